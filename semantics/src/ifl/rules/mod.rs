//! The rules' names, figures and purposes. What they mean is in `checker/`.
//!
//! A purpose ends by saying so if the rule is not as the paper prints it. It is *rebuilt* if our copy of the
//! paper has lost or damaged it, *repaired* if the printed one is wrong, *changed* if ours differs on
//! purpose, and an *extension* if it is new.

mod expressions;
mod terms;
mod traces;
mod typing;

pub use expressions::{ChangeableExprRule, CopyingRule, StableExprRule};
pub use terms::{ChangeableRule, StableRule};
pub use traces::{ChangeablePropagationRule, LookUpRule, StablePropagationRule};
pub use typing::{
    ChangeableExprTypingRule, ChangeableTypingRule, StableExprTypingRule, StableTypingRule, ValueTypingRule,
};
