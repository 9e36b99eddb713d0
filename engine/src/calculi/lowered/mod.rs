//! Terms that are lowered once, and values that are closures over environments.

mod code;
mod fingerprint;
mod lowering;
mod values;

pub(super) use code::{Calling, Code, Op, Part, Tag};
pub(super) use lowering::{Lowered, Lowering};
pub(super) use values::{Env, Place, Shape, Val, spelling_steps};
