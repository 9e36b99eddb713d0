//! The rounds of AML's or SAIL's extracted algorithm, on the types of `semantics`. IFL's have the same form.

mod report;

use crate::bridge::{Bridge, Mirror};
use crate::rounds::{self, Allowance, Failure};
use crate::sharing::Sharing;
use adjudge_generated::common::strategy::{self, Event, State};
use adjudge_generated::native::{Exhausted, List, Shared, within};
use adjudge_semantics::common::{Choice, Language, Phrase, Store, Value};
use adjudge_semantics::runs::{Ends, Runnable};
use adjudge_semantics::{Calculus, Derivation, Location, Script};

/// A calculus with an extracted algorithm and an extracted checker.
pub trait Extracted: Language + Calculus<Phrase = Phrase<Self>> {
    /// Evaluates the script's program, then propagates each change. A round may take `fuel` steps.
    fn execute(script: &Script<Self>, fuel: u64, derive: bool) -> Execution<Self>;

    /// Whether the extracted checker accepts the derivation. Its terms must be closed and grammatical.
    fn verify(derivation: &Derivation<Self>) -> Result<bool, Exhausted>;
}

/// The rounds of one script.
#[derive(Debug)]
#[non_exhaustive]
pub struct Execution<L: Extracted> {
    /// The evaluation, and the propagations after it, as far as they succeeded.
    pub rounds: Vec<Round<L>>,
    /// Why the next round did not.
    pub failure: Option<Failure>,
}

/// One evaluation or propagation.
#[derive(Debug)]
#[non_exhaustive]
pub struct Round<L: Extracted> {
    /// The store that it starts in.
    pub input: Store<L>,
    /// The program's value, which no change alters.
    pub value: Value<L>,
    /// The store that it ends in.
    pub output: Store<L>,
    /// Whether the input is one that the consistency theorems cover. For IFL, every input so far is well typed.
    pub is_valid: bool,
    /// The reads that were kept as they were recorded.
    pub reads_reused: u64,
    /// The recorded reads whose value had changed.
    pub reads_reevaluated: u64,
    /// The reads that evaluation came to.
    pub reads_new: u64,
    /// The memo points that were reused.
    pub memo_hits: u64,
    /// The memo points whose body was evaluated.
    pub memo_misses: u64,
    /// The fresh locations that `mod` took.
    pub allocations: u64,
    /// For IFL: the local copies that were made, or filled again.
    pub copies: u64,
    /// For IFL: the re-evaluated reads that left their target as it was, and so did not mark it.
    pub cutoffs: u64,
    /// The derivation with the algorithm's own choices, if it was asked for.
    pub derivation: Option<Derivation<L>>,
}

/// What the code below needs to know of a calculus.
pub(crate) trait Generated: Extracted + Runnable {
    type History;

    /// Adds the choices of the evaluation that a history records, in which every memo misses.
    fn push_choices(history: &Self::History, bridge: &mut Bridge, choices: &mut Vec<Choice<Self>>);

    /// The hit on a memo point.
    fn hit(point: &Self::History, bridge: &mut Bridge) -> Option<(Choice<Self>, Self::History)>;
}

type Coq<T> = <T as Mirror>::Coq;
type Program<L> = adjudge_semantics::Shared<<L as Language>::Expr>;
type Change<L> = rounds::Change<Value<L>>;
type Outcome<L, R> = strategy::Result<Coq<Store<L>>, Coq<Program<L>>, R>;
/// Whether a round's input is valid, and its value, its final store and its final state.
type Parts<L> = (bool, Coq<Value<L>>, Coq<Store<L>>, State<<L as Generated>::History>);

/// Performs the rounds of `script`, given the parts of the extracted `run`.
pub(crate) fn execute<L: Generated, R>(
    script: &Script<L>,
    fuel: u64,
    mut allowance: Allowance,
    first_round: impl Fn(&Coq<Store<L>>, &Coq<Program<L>>, &Shared<List<Change<L>>>) -> Outcome<L, R>,
    next_round: impl Fn(&Coq<Program<L>>, &R, &Change<L>) -> Outcome<L, R>,
    parts: impl Fn(&Coq<Program<L>>, &R) -> Parts<L>,
) -> Execution<L>
where
    Store<L>: Mirror,
    Value<L>: Mirror,
    Program<L>: Mirror,
{
    let bridge = &mut Bridge::for_running(script);
    let (store, program) = (script.store.encode(bridge), script.program.encode(bridge));
    let changes = rounds::changes::<L, Value<L>>(script, bridge);
    let mut inputs = script.stores();
    let (rounds, failure) = rounds::perform(
        fuel,
        &changes,
        || first_round(&store, &program, &changes),
        |previous, change| next_round(&program, previous, change),
        Sharing::of(script),
        |outcome, last: Option<&Round<L>>| {
            let this = rounds::done(outcome, |store, expr| {
                stuck::<L>(&Mirror::decode(store, bridge), Mirror::decode(expr, bridge))
            })?;
            let (is_valid, value, output, State::State(.., events)) =
                within(crate::limits(fuel), || parts(&program, &this))?;
            let (value, output) = (Mirror::decode(&value, bridge), Mirror::decode(&output, bridge));
            let input = inputs.next().expect("each round has a store");
            let mut round = Round::new(input, value, output, is_valid);
            round.count(&events);
            if let Some(allowance) = &mut allowance {
                let last = last.and_then(|last| last.derivation.as_ref());
                round = round.derived(script, last, &events, allowance, bridge)?;
            }
            Ok((this, round))
        },
    );
    Execution { rounds, failure }
}

pub(crate) fn stuck<L: Runnable>(store: &Store<L>, expr: Program<L>) -> Failure {
    Failure::stuck(&Phrase::<L>::Expr(expr.clone()), L::obstacle(store, &expr))
}

impl<L: Extracted> Round<L> {
    /// A round that has done nothing yet.
    pub(crate) fn new(input: Store<L>, value: Value<L>, output: Store<L>, is_valid: bool) -> Self {
        Round {
            input,
            value,
            output,
            is_valid,
            reads_reused: 0,
            reads_reevaluated: 0,
            reads_new: 0,
            memo_hits: 0,
            memo_misses: 0,
            allocations: 0,
            copies: 0,
            cutoffs: 0,
            derivation: None,
        }
    }

    fn count<H>(&mut self, events: &List<Event<H>>) {
        for event in events.iter() {
            *match event {
                Event::ReadKept(_) => &mut self.reads_reused,
                Event::ReadChanged(_) => &mut self.reads_reevaluated,
                Event::ReadAfresh(_) => &mut self.reads_new,
                Event::Hit(_) => &mut self.memo_hits,
                Event::Missed => &mut self.memo_misses,
                Event::Allocated(_) => &mut self.allocations,
            } += 1;
        }
    }

    /// Follows the algorithm's choices on the user's own terms, which have names.
    fn derived(
        self,
        script: &Script<L>,
        last: Option<&Derivation<L>>,
        events: &List<Event<L::History>>,
        allowance: &mut usize,
        bridge: &mut Bridge,
    ) -> Result<Self, Failure>
    where
        L: Generated,
    {
        let mut choices = Vec::new();
        for event in events.iter().collect::<Vec<_>>().into_iter().rev() {
            match event {
                Event::Allocated(number) => choices.push(Choice::Allocate(Location::decode(number, bridge))),
                Event::Missed => choices.push(Choice::Miss),
                Event::Hit(point) => {
                    if let Some((hit, earlier)) = L::hit(point, bridge) {
                        choices.push(hit);
                        L::push_choices(&earlier, bridge, &mut choices);
                    }
                }
                Event::ReadAfresh(_) | Event::ReadKept(_) | Event::ReadChanged(_) => {}
            }
            if choices.len() > *allowance {
                return Err(Failure::TooLong);
            }
        }
        let next = last.and_then(|last| L::next_goal(&last.conclusion, &self.input, &Store::<L>::new()));
        let goal = next.unwrap_or_else(|| L::first_goal(&self.input, &script.program, 0));
        let mut choices = choices.into_iter();
        let derivation = Derivation::following(&goal, &mut choices, allowance)?;
        let agrees =
            |ends: Ends<'_, L>| *ends.stores[1] == self.output && ends.value.is_none_or(|v| *v == self.value);
        if choices.next().is_some() || !L::ends(&derivation.conclusion).is_some_and(agrees) {
            return Err(Failure::another_result());
        }
        Ok(Round { derivation: Some(derivation), ..self })
    }
}

/// Mirrors a calculus's values, whose forms are the same in both but for the variables.
macro_rules! mirror_values {
    () => {
        $crate::bridge::mirror! {
            ValueForm as syntax::Value = "value" {
                Unit = Unit, Int(n) = Int, Var(x) = Var, Loc(l) = Loc, Pair(a, b) = Pair, Inl(v) = Inl, Inr(v) = Inr,
                Fun(body) = Fun,
            }
        }
        $crate::bridge::mirror_nodes!(ValueForm, ExprForm, TraceForm);
        $crate::bridge::mirror_map!(Store = "store": Location => Value);
    };
}

pub(crate) use mirror_values;
