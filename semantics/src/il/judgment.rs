//! Configurations, and the judgments about them.

use super::rules::LIVE_SHEETS;
use super::{
    BalancedEvaluationRule, BalancedPropagationRule, Command, Context, Environment, Instruction, Phrase,
    ReferenceRule, RewindingRule, Stack, Store, StoreRule, Trace, TracingRule, Word, Words,
};
use crate::inference::{Components, JudgmentForm, Slot, components, judgments};
use crate::term::Sort;

components! {
    /// `σ, κ, ρ, α`
    pub struct Configuration in Phrase {
        /// `σ`
        0 store: Store,
        /// `κ`
        1 stack: Stack,
        /// `ρ`
        2 environment: Environment,
        /// `α`
        3 command: Command,
    }
}

components! {
    /// `(Π, T), σ, κ, ρ, α`
    pub struct TracingConfiguration in Phrase {
        /// `Π`
        0 context: Context,
        /// `T`, the reuse trace.
        1 trace: Trace,
        /// `σ`
        2 store: Store,
        /// `κ`
        3 stack: Stack,
        /// `ρ`
        4 environment: Environment,
        /// `α`
        5 command: Command,
    }
}

components! {
    /// `(Π, T), T'`: a zipper on its way back.
    pub struct Rewinding in Phrase {
        /// `Π`
        0 context: Context,
        /// `T`
        1 trace: Trace,
        /// `T'`, the actions passed so far.
        2 gathered: Trace,
    }
}

components! {
    /// `σ, ρ, ι --> σ', ν`
    pub struct StoreStep in Phrase {
        /// `σ`
        0 store: Store,
        /// `ρ`
        1 environment: Environment,
        /// `ι`
        2 instruction: Instruction,
        /// `σ'`
        3 final_store: Store,
        /// `ν`
        4 word: Word,
    }
}

components! {
    /// `T, σ, ρ, α ==> T', σ', vals(ν, …)`
    pub struct BalancedEvaluation in Phrase {
        /// `T`
        0 trace: Trace,
        /// `σ`
        1 store: Store,
        /// `ρ`
        2 environment: Environment,
        /// `α`, which is not `prop`.
        3 command: Command,
        /// `T'`
        4 final_trace: Trace,
        /// `σ'`
        5 final_store: Store,
        /// `ν, …`
        6 result: Words,
    }
}

components! {
    /// `T, σ ~> T', σ', vals(ν, …)`
    pub struct BalancedPropagation in Phrase {
        /// `T`
        0 trace: Trace,
        /// `σ`
        1 store: Store,
        /// `T'`
        2 final_trace: Trace,
        /// `σ'`
        3 final_store: Store,
        /// `ν, …`
        4 result: Words,
    }
}

/// `before --> after`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Transition<C> {
    /// The configuration before the step.
    pub before: C,
    /// The configuration after it.
    pub after: C,
}

/// Numbers the components of both configurations in one row.
macro_rules! transitions {
    ($($alias:ident = $configuration:ident of $width:literal;)+) => {$(
        pub type $alias = Transition<$configuration>;

        impl $alias {
            fn build(mut component: impl FnMut(usize) -> Phrase) -> Self {
                let before = $configuration::build(&mut component);
                Transition { before, after: $configuration::build(|slot| component($width + slot)) }
            }
        }

        impl Components<Phrase> for $alias {
            fn get(&self, slot: usize) -> Phrase {
                if slot < $width { self.before.get(slot) } else { self.after.get(slot - $width) }
            }

            fn set(&mut self, slot: usize, phrase: Phrase) {
                if slot < $width { self.before.set(slot, phrase) } else { self.after.set(slot - $width, phrase) }
            }
        }
    )+};
}

transitions! {
    ReferenceStep = Configuration of 4;
    TracingStep = TracingConfiguration of 6;
    RewindingStep = Rewinding of 3;
}

judgments! {
    in Phrase;
    /// A step of the reference machine.
    Reference(ReferenceStep) by ReferenceRule = REFERENCE,
    /// A store instruction.
    Store(StoreStep) by StoreRule = STORE_STEP,
    /// A step of the tracing machine.
    Tracing(TracingStep) by TracingRule = TRACING,
    /// A step of the tracing machine whose `M` and `U` keep live variables only.
    Live(TracingStep) by TracingRule = LIVE too,
    /// A step of rewinding.
    Rewinding(RewindingStep) by RewindingRule = REWINDING,
    /// A balanced reduction that starts by evaluating.
    BalancedEvaluation(BalancedEvaluation) by BalancedEvaluationRule = BALANCED_EVALUATION,
    /// A balanced reduction that starts by propagating.
    BalancedPropagation(BalancedPropagation) by BalancedPropagationRule = BALANCED_PROPAGATION,
}

const CONTEXT: Slot = Slot::new("context", Sort::Context);
const TRACE: Slot = Slot::new("reuse trace", Sort::Trace);
const GATHERED: Slot = Slot::new("gathered trace", Sort::Trace);
const STORE: Slot = Slot::new("store", Sort::Store);
const STACK: Slot = Slot::new("stack", Sort::Stack);
const ENVIRONMENT: Slot = Slot::new("environment", Sort::Environment);
const COMMAND: Slot = Slot::new("command", Sort::Command);
const FINAL_TRACE: Slot = Slot::new("final trace", Sort::Trace);
const FINAL_STORE: Slot = Slot::new("final store", Sort::Store);
const RESULT: Slot = Slot::new("result", Sort::Words);

pub(super) static REFERENCE: JudgmentForm = JudgmentForm {
    name: "reference step",
    schema: "σ, κ, ρ, α --> σ', κ', ρ', α'",
    source: "Figure 11",
    arrow: "-->",
    template: "",
    slots: &[STORE, STACK, ENVIRONMENT, COMMAND, STORE, STACK, ENVIRONMENT, COMMAND],
    inputs: 4,
    open: false,
    rules: ReferenceRule::SHEETS,
};

pub(super) static STORE_STEP: JudgmentForm = JudgmentForm {
    name: "store step",
    schema: "σ, ρ, ι --> σ', ν",
    source: "Figure 12",
    slots: &[
        STORE,
        ENVIRONMENT,
        Slot::new("instruction", Sort::Instruction),
        STORE,
        Slot::new("word", Sort::Word),
    ],
    inputs: 3,
    rules: StoreRule::SHEETS,
    ..REFERENCE
};

pub(super) static TRACING: JudgmentForm = JudgmentForm {
    name: "tracing step",
    schema: "(Π, T), σ, κ, ρ, α --> (Π', T'), σ', κ', ρ', α'",
    source: "Figure 16",
    slots: &[
        CONTEXT,
        TRACE,
        STORE,
        STACK,
        ENVIRONMENT,
        COMMAND,
        CONTEXT,
        TRACE,
        STORE,
        STACK,
        ENVIRONMENT,
        COMMAND,
    ],
    inputs: 6,
    rules: TracingRule::SHEETS,
    ..REFERENCE
};

pub(super) static LIVE: JudgmentForm = JudgmentForm {
    name: "tracing step with live variables",
    source: "section 6.2; after `calculus il live`",
    rules: &LIVE_SHEETS,
    ..TRACING
};

pub(super) static REWINDING: JudgmentForm = JudgmentForm {
    name: "rewinding step",
    schema: "(Π, T), T1 --> (Π', T'), T1'",
    source: "section 3.6",
    slots: &[CONTEXT, TRACE, GATHERED, CONTEXT, TRACE, GATHERED],
    inputs: 3,
    rules: RewindingRule::SHEETS,
    ..REFERENCE
};

pub(super) static BALANCED: [&JudgmentForm; 2] = [&BALANCED_EVALUATION, &BALANCED_PROPAGATION];

pub(super) static BALANCED_EVALUATION: JudgmentForm = JudgmentForm {
    name: "balanced evaluation",
    schema: "T, σ, ρ, α ==> T', σ', vals(ν, …)",
    source: "Definition 4.3",
    arrow: "==>",
    template: "",
    slots: &[TRACE, STORE, ENVIRONMENT, COMMAND, FINAL_TRACE, FINAL_STORE, RESULT],
    inputs: 4,
    open: false,
    rules: BalancedEvaluationRule::SHEETS,
};

pub(super) static BALANCED_PROPAGATION: JudgmentForm = JudgmentForm {
    name: "balanced propagation",
    schema: "T, σ ~> T', σ', vals(ν, …)",
    arrow: "~>",
    template: "",
    slots: &[TRACE, STORE, FINAL_TRACE, FINAL_STORE, RESULT],
    inputs: 2,
    rules: BalancedPropagationRule::SHEETS,
    ..BALANCED_EVALUATION
};
