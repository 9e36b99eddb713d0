//! The extracted algorithm and checker of AML or SAIL, on the types of `semantics`.

use crate::bridge::{Bridge, Mirror};
use crate::gallina::Gallina;
use adjudge_generated::common::inference::DerivationOf;
use adjudge_generated::common::strategy::{self, Event, State};
use adjudge_generated::native::{Exhausted, List, Shared, within};
use adjudge_semantics::common::{Choice, Language, NoDerivation, Phrase, Store, Value};
use adjudge_semantics::limits::STEPS;
use adjudge_semantics::{Calculus, Derivation, Location, Script};
use thiserror::Error;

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
    /// Whether the input is one that the consistency theorems cover.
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
    /// The fresh locations that were taken.
    pub allocations: u64,
    /// The derivation with the algorithm's own choices, if it was asked for.
    pub derivation: Option<Derivation<L>>,
}

/// Why a round has no result.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Failure {
    /// No rule applies.
    #[error("is stuck at `{at}`")]
    #[non_exhaustive]
    Stuck {
        /// The start of the expression or the command.
        at: String,
        /// What stops the rule that comes closest.
        reason: String,
    },
    /// It has taken all the steps that it may.
    #[error("is out of fuel")]
    OutOfFuel,
    /// It has passed another limit.
    #[error("passes a limit: {0}")]
    Exhausted(Exhausted),
    /// With its derivation, those of the script would have more steps than one derivation may.
    #[error("passes a limit: the derivations have more than {STEPS} steps")]
    TooLong,
    /// The algorithm's choices give no derivation, or another result. That is a bug.
    #[error("has no derivation with the algorithm's choices: {0}")]
    Inconsistent(String),
}

/// What the code below needs to know of a calculus.
pub(crate) trait Generated: Extracted<Judgment: Mirror<Coq: 'static>, Rule: RuleName> {
    /// The Coq module that has the checker's theorems.
    const MODULE: &str;
    type History;

    /// Adds the choices of the evaluation that a history records, in which every memo misses.
    fn push_choices(history: &Self::History, bridge: &mut Bridge, choices: &mut Vec<Choice<Self>>);

    /// The hit on a memo point.
    fn hit(point: &Self::History, bridge: &mut Bridge) -> Option<(Choice<Self>, Self::History)>;

    /// The evaluation of `expr`, or else the propagation of the trace that `last` ends with, in `store`.
    fn goal(
        store: &Store<Self>,
        expr: &adjudge_semantics::Shared<Self::Expr>,
        last: Option<&Self::Judgment>,
    ) -> Self::Judgment;

    fn ends(judgment: &Self::Judgment) -> Option<Ends<'_, Self>>;
}

/// The first and the last store of a judgment, and its value.
type Ends<'j, L> = ([&'j Store<L>; 2], Option<&'j Value<L>>);

/// A rule, as the Gallina checker names it.
pub(crate) trait RuleName: Copy + std::fmt::Debug {
    type Coq: 'static;

    fn encode(self) -> Self::Coq;

    /// The judgment's name and the rule's, as in `Stable` and `MemoHit`.
    fn names(self) -> (String, String) {
        let both = format!("{self:?}");
        let (judgment, rule) = both.trim_end_matches(')').split_once('(').unwrap_or_default();
        (judgment.to_owned(), rule.to_owned())
    }
}

type Coq<T> = <T as Mirror>::Coq;
type Program<L> = adjudge_semantics::Shared<<L as Language>::Expr>;
type Change<L> = Shared<List<(u64, Coq<Value<L>>)>>;
type Outcome<L, R> = strategy::Result<Coq<Store<L>>, Coq<Program<L>>, R>;
/// Whether a round's input is valid, and its value, its final store and its final state.
type Parts<L> = (bool, Coq<Value<L>>, Coq<Store<L>>, State<<L as Generated>::History>);

/// The loop of the extracted `run`, taken a round at a time. So each round has its own limits, one that
/// passes them does not lose those before it, and only the last history stays in memory.
pub(crate) fn execute<L: Generated, R>(
    script: &Script<L>,
    fuel: u64,
    derive: bool,
    first_round: impl Fn(&Coq<Store<L>>, &Coq<Program<L>>, &Shared<List<Change<L>>>) -> Outcome<L, R>,
    next_round: impl Fn(&Coq<Program<L>>, &R, &Change<L>) -> Outcome<L, R>,
    parts: impl Fn(&Coq<Program<L>>, &R) -> Parts<L>,
) -> Execution<L>
where
    Store<L>: Mirror,
    Value<L>: Mirror,
    Program<L>: Mirror,
{
    let bridge = &mut Bridge::default();
    let (store, program) = (script.store.encode(bridge), script.program.encode(bridge));
    let change = |change: &Store<L>| {
        change.entries().into_iter().map(|(l, value)| (l.encode(bridge), value.encode(bridge))).collect()
    };
    let changes: Shared<List<Change<L>>> = script.changes.iter().map(change).collect();
    let (mut rounds, mut previous, mut allowance) = (Vec::<Round<L>>::new(), None, STEPS);
    let perform = |(input, change): (Store<L>, Option<&Change<L>>)| {
        let outcome = within(crate::limits(fuel), || match previous.as_ref().zip(change) {
            None => first_round(&store, &program, &changes),
            Some((previous, change)) => next_round(&program, previous, change),
        });
        let this = match outcome.map_err(Failure::Exhausted)? {
            strategy::Result::Done(this) => previous.insert(this),
            strategy::Result::Stuck(store, expr) => {
                return Err(stuck::<L>(&Mirror::decode(&store, bridge), Mirror::decode(&expr, bridge)));
            }
            strategy::Result::OutOfFuel => return Err(Failure::OutOfFuel),
        };
        let (is_valid, value, output, State::State(.., events)) =
            within(crate::limits(fuel), || parts(&program, this)).map_err(Failure::Exhausted)?;
        let (value, output) = (Mirror::decode(&value, bridge), Mirror::decode(&output, bridge));
        let mut round = Round::counted(input, value, output, is_valid, &events);
        if derive {
            let last = rounds.last().and_then(|last| last.derivation.as_ref());
            round = round.derived(script, last, &events, &mut allowance, bridge)?;
        }
        rounds.push(round);
        Ok(())
    };
    let failure =
        script.stores().zip([None].into_iter().chain(changes.iter().map(Some))).try_for_each(perform).err();
    Execution { rounds, failure }
}

fn stuck<L: Generated>(store: &Store<L>, expr: adjudge_semantics::Shared<L::Expr>) -> Failure {
    let obstacle = Derivation::<L>::obstacle(&L::goal(store, &expr, None));
    // The one condition that is about a premise's result, and not about the expression.
    let reason =
        obstacle.map_or("the body of a read must return `()`".to_owned(), |obstacle| obstacle.to_string());
    Failure::Stuck { at: format!("{:?}", Phrase::<L>::Expr(expr)).trim_matches('`').to_owned(), reason }
}

impl<L: Extracted> Round<L> {
    fn counted<H>(
        input: Store<L>,
        value: Value<L>,
        output: Store<L>,
        is_valid: bool,
        events: &List<Event<H>>,
    ) -> Self {
        let mut counts = [0; 6];
        for event in events.iter() {
            counts[match event {
                Event::ReadKept(_) => 0,
                Event::ReadChanged(_) => 1,
                Event::ReadAfresh(_) => 2,
                Event::Hit(_) => 3,
                Event::Missed => 4,
                Event::Allocated(_) => 5,
            }] += 1;
        }
        let [reads_reused, reads_reevaluated, reads_new, memo_hits, memo_misses, allocations] = counts;
        Round {
            input,
            value,
            output,
            is_valid,
            reads_reused,
            reads_reevaluated,
            reads_new,
            memo_hits,
            memo_misses,
            allocations,
            derivation: None,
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
        let goal = L::goal(&self.input, &script.program, last.map(|last| &last.conclusion));
        let mut choices = choices.into_iter();
        let derivation = Derivation::following(&goal, &mut choices, allowance).map_err(|why| match why {
            NoDerivation::TooLong => Failure::TooLong,
            why => Failure::Inconsistent(why.to_string()),
        })?;
        let agrees = |([_, output], value): Ends<'_, L>| {
            *output == self.output && value.is_none_or(|v| *v == self.value)
        };
        if choices.next().is_some() || !L::ends(&derivation.conclusion).is_some_and(agrees) {
            return Err(Failure::Inconsistent("they lead to another result".to_owned()));
        }
        Ok(Round { derivation: Some(derivation), ..self })
    }
}

type CoqDerivation<L> = Shared<
    DerivationOf<<<L as Calculus>::Judgment as Mirror>::Coq, <<L as Calculus>::Rule as RuleName>::Coq>,
>;

/// Stores are carried over in the order of evaluation, in which each is a small update of the last.
fn encode<L: Generated>(step: &Derivation<L>, bridge: &mut Bridge) -> CoqDerivation<L>
where
    Store<L>: Mirror,
{
    if let Some(([first, _], _)) = L::ends(&step.conclusion) {
        first.encode(bridge);
    }
    let premises = step.premises.iter().map(|premise| crate::deep(|| encode(premise, bridge))).collect();
    Shared::new(DerivationOf::Step(step.conclusion.encode(bridge), step.rule.encode(), premises))
}

pub(crate) fn verify<L: Generated>(
    derivation: &Derivation<L>,
    check: fn(&CoqDerivation<L>) -> bool,
) -> Result<bool, Exhausted>
where
    Store<L>: Mirror,
{
    let encoded = encode(derivation, &mut Bridge::default());
    within(crate::limits(crate::FUEL), || check(&encoded))
}

pub(crate) fn print<L: Generated>(step: &Derivation<L>, file: &mut Gallina) -> String
where
    Store<L>: Mirror,
{
    if let Some(([first, _], _)) = L::ends(&step.conclusion) {
        first.print(file);
    }
    let premises = step.premises.iter().map(|premise| crate::deep(|| print(premise, file))).collect();
    let arguments = vec![
        step.conclusion.print(file),
        format!("By{}", step.rule.names().1),
        file.list("derivation", premises),
    ];
    file.apply("derivation", "Step", arguments)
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

impl Mirror for adjudge_semantics::Variable {
    type Coq = u64;

    /// No binder has the index that a free name gets.
    fn encode(&self, _: &mut Bridge) -> u64 {
        if let Self::Bound(index) = self { (*index).into() } else { u32::MAX.into() }
    }

    fn decode(&index: &u64, _: &mut Bridge) -> Self {
        Self::Bound(index as u32)
    }

    fn print(&self, file: &mut Gallina) -> String {
        self.encode(&mut Bridge::default()).print(file)
    }
}

/// Mirrors a calculus's judgments and rules. Each line is a variant of both, with the judgment's fields,
/// its Coq constructor, and its rules.
macro_rules! mirror_judgments {
    ($($variant:ident($type:ident { $($field:ident),+ }) = $constructor:ident by $rules:ident { $($rule:ident = $name:ident),+ },)+) => {
        impl Mirror for Judgment {
            type Coq = derivation::Judgment;

            fn encode(&self, bridge: &mut Bridge) -> Self::Coq {
                match self {
                    $(Judgment::$variant(j) => derivation::Judgment::$constructor($(j.$field.encode(bridge)),+),)+
                    _ => unreachable!("each judgment is listed"),
                }
            }

            fn decode(coq: &Self::Coq, bridge: &mut Bridge) -> Self {
                match coq {
                    $(derivation::Judgment::$constructor($($field),+) => {
                        Judgment::$variant($type { $($field: Mirror::decode($field, bridge)),+ })
                    })+
                }
            }

            fn print(&self, file: &mut Gallina) -> String {
                match self {
                    $(Judgment::$variant(j) => {
                        format!("({} {})", stringify!($constructor), [$(j.$field.print(file)),+].join(" "))
                    })+
                    _ => unreachable!("each judgment is listed"),
                }
            }
        }

        impl $crate::big_step::RuleName for Rule {
            type Coq = derivation::Rule;

            fn encode(self) -> derivation::Rule {
                match self {
                    $($(Rule::$variant($rules::$rule) => derivation::Rule::$name,)+)+
                    _ => unreachable!("each rule is listed"),
                }
            }
        }
    };
}

pub(crate) use {mirror_judgments, mirror_values};
