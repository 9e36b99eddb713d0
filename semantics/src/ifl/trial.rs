//! Random derivations of IFL's judgments.

use super::forms::{LOOK_UP, STABLE, STABLE_PROPAGATION};
use super::rules::*;
use super::{
    Branch, Case, Copies, Expr, ExprForm as E, Identifier, Ifl, Inference, Judgment, Memory, Phrase, Rule,
    StableEvaluation, StablePropagation, State, Store, Trace, TraceForm as T, Value, lift, lift_value, pure,
};
use crate::CalculusName;
use crate::big_step::{self, Chooser, Generated, Sampled, any_of};
use crate::inference::{Judgment as _, JudgmentForm};
use crate::replay::{Attempt, Halt, Variant, assume, ensure};
use crate::term::{Phrase as _, Summarize};
use crate::typing::Assumptions;
use quickcheck::Gen;
use smallvec::SmallVec;

/// Draws the random derivations of one [`Case`]: with any new locations, and with or without the cutoff rules.
pub type Trial = big_step::Trial<Ifl>;

/// Where a history has got to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Round {
    /// The input, with the changes so far.
    pub input: Store,
    /// The first round's value, which stays the answer.
    pub answer: Value,
    /// The final state.
    pub memory: Memory,
    /// The latest trace.
    pub trace: Trace,
}

const CUTOFFS: &[Rule] = &[
    Rule::StableExpr(StableExprRule::ReturnCutoff),
    Rule::ChangeableExpr(ChangeableExprRule::ReturnCutoff),
    Rule::ChangeablePropagation(ChangeablePropagationRule::ReadCutoff),
];

/// More than any program takes whose derivation was found.
pub(super) const PURE_STEPS: usize = 1_000_000;

/// Look-up tries both rules for a `let`, so its search is kept to traces of this size.
const SEARCHED_NODES: u64 = 400;

impl Trial {
    /// Any `(α, 0, {}, eps), ts ==> v, σ', Ts`.
    pub fn evaluate(&mut self, store: &Store, term: &Expr) -> Attempt<StableEvaluation> {
        let goal = goal(&STABLE, [State::new(store.clone()).into(), term.clone().into()]);
        if let Judgment::Stable(run) = self.draw_aside(goal)? { Ok(run) } else { Err(Halt::Unmet) }
    }

    /// Any `ς, Ts ~> ς', Ts'`.
    pub fn propagate(&mut self, memory: &Memory, trace: &Trace) -> Attempt<StablePropagation> {
        let goal = goal(&STABLE_PROPAGATION, [memory.clone().into(), trace.clone().into()]);
        if let Judgment::StablePropagation(repair) = self.draw(goal)? { Ok(repair) } else { Err(Halt::Unmet) }
    }

    /// Evaluates the case's program, and propagates each of its changes. `judge` sees every round.
    pub fn history(&mut self, case: &Case, mut judge: impl FnMut(&Round) -> Attempt) -> Attempt<Round> {
        let avoided = if self.rolls().chance(65) { &[] } else { CUTOFFS };
        let first = self.evaluate(&case.store, &case.program)?;
        let (input, memory) = (case.store.clone(), first.final_state.memory);
        let mut round = Round { input, answer: first.value, memory, trace: first.trace };
        judge(&round)?;
        for change in &case.changes {
            assume(change.unordered().all(|(cell, _)| !round.trace.allocated().contains(cell)))?;
            let repair =
                self.avoiding(avoided, |trial| trial.propagate(&round.memory.after(change), &round.trace))?;
            let (input, memory, trace) =
                (change.union(&round.input), repair.final_memory, repair.final_trace);
            round = Round { input, memory, trace, ..round };
            judge(&round)?;
        }
        Ok(round)
    }

    /// The inputs of some look-up in a part of `whole`: mostly for one of the calls in `whole`.
    pub(super) fn sought(&mut self, whole: &Trace) -> Attempt<(Identifier, Branch, Trace)> {
        let (mut parts, mut pending) = (Vec::new(), vec![whole.clone()]);
        while let Some(part) = pending.pop() {
            let inside = Phrase::from(part.clone()).children().into_iter();
            pending.extend(
                inside.filter_map(|it| if let Phrase::Trace(it) = it.phrase { Some(it) } else { None }),
            );
            parts.push(part);
        }
        let calls = parts.iter().filter_map(|part| match part.form() {
            T::Memo(function, branch, ..) => Some((*function, branch.clone())),
            _ => None,
        });
        let calls: Vec<_> = calls.chain([(Identifier(0), Branch::new())]).collect();
        let (function, branch) = self.rolls().pick(&calls).ok_or(Halt::Unmet)?.clone();
        parts.retain(|part| part.summary().size() <= SEARCHED_NODES);
        parts.sort_by_key(|part| std::cmp::Reverse(part.summary().size()));
        Ok((function, branch, self.rolls().pick(&parts[..parts.len().min(4)]).ok_or(Halt::Unmet)?.clone()))
    }
}

/// Concludes that `answer` lifts, in the final `store`, to the pure result of `program` on `input`.
pub fn confirm_pure(program: &Expr, input: &Store, answer: &Value, store: &Store) -> Attempt {
    let expected = pure(&lift(input, program).ok_or(Halt::Unmet)?, PURE_STEPS);
    let found = lift_value(store, answer);
    let show = |it: &Option<Value>| it.as_ref().map_or("nothing".to_owned(), |it| format!("{it:?}"));
    ensure(found.is_some() && found == expected, || {
        format!("the answer lifts to {}, but the pure semantics gives {}", show(&found), show(&expected))
    })
}

/// The judgment of `form` with these inputs, and with blanks for its results.
fn goal<const N: usize>(form: &JudgmentForm, inputs: [Phrase; N]) -> Judgment {
    Judgment::partial(form, |slot| inputs.get(slot).cloned())
}

pub(super) fn looking_up((function, branch, trace): (Identifier, Branch, Trace)) -> Judgment {
    goal(&LOOK_UP, [function.into(), branch.into(), trace.into()])
}

impl Sampled for Ifl {
    const CALCULUS: CalculusName = CalculusName::Ifl;
    const HITS: &[Rule] = &[
        Rule::StableExpr(StableExprRule::ReturnHit),
        Rule::ChangeableExpr(ChangeableExprRule::ReturnHit),
        CUTOFFS[0],
        CUTOFFS[1],
    ];
    const REEVALUATIONS: &[Rule] =
        &[Rule::ChangeablePropagation(ChangeablePropagationRule::ReadCh), CUTOFFS[2]];
    const MUTANTS: &[Variant<Ifl>] = super::mutants::MUTANTS;
    const EFFORT: usize = 2;
    const REROLLS: u64 = 1;

    fn generate(random: &mut Gen) -> Generated<Ifl> {
        super::generators::generate(random)
    }

    /// Whether a `return` hits is no choice, so its miss comes first, and the chooser leaves no rule out.
    fn rules_for(goal: &Judgment) -> SmallVec<[Rule; 2]> {
        use {ChangeablePropagationRule as Q, ChangeableRule as C, LookUpRule as L};
        use {StableExprRule as X, StablePropagationRule as P, StableRule as S};
        let of_expression = |expr: &Expr| -> &[X] {
            match expr.form() {
                E::Return(_) => &[X::ReturnMiss, X::ReturnHit, X::ReturnCutoff],
                E::MLet(..) => &[X::Let],
                E::LetBang(..) => &[X::LetBang],
                E::LetQuestion(..) => &[X::LetQuestion],
                E::MLetStar(..) => &[X::LetStar],
                _ => &[X::CaseInl, X::CaseInr],
            }
        };
        match goal {
            Judgment::Stable(j) => any_of(match j.term.form() {
                E::Value(_) => &[S::Value],
                E::Prim(..) => &[S::Prim],
                E::Unfold(_) => &[S::Unfold],
                E::NewMemoFun(_) => &[S::MsFun, S::McFun],
                E::Apply(..) => &[S::Apply],
                E::MemoApply(..) => &[S::MemoApply],
                E::Mod(_) => &[S::Mod],
                E::Let(..) => &[S::Let],
                _ => &[S::LetStar, S::CaseInl, S::CaseInr],
            }),
            Judgment::Changeable(j) => any_of(match j.term.form() {
                E::Write(_) => &[C::Write],
                E::Read(..) => &[C::Read],
                E::Apply(..) | E::MemoApply(..) => &[C::Apply, C::MemoApply],
                E::Let(..) => &[C::Let],
                _ => &[C::LetStar, C::CaseInl, C::CaseInr],
            }),
            Judgment::StableExpr(j) => any_of(of_expression(&j.expr)),
            Judgment::ChangeableExpr(j) => of_expression(&j.expr)
                .iter()
                .map(|&rule| ChangeableExprRule::ALL[rule as usize].into())
                .collect(),
            Judgment::StablePropagation(j) => any_of(match j.trace.form() {
                T::Mod(..) => &[P::Mod],
                T::Let(..) => &[P::Let],
                T::Memo(..) => &[P::Memo],
                _ => &[P::Empty],
            }),
            Judgment::ChangeablePropagation(j) => any_of(match j.trace.form() {
                T::Read(..) => &[Q::ReadNoCh, Q::ReadCh, Q::ReadCutoff],
                T::Let(..) => &[Q::Let],
                T::Memo(..) => &[Q::Memo],
                _ => &[Q::Write],
            }),
            Judgment::LookUp(j) => any_of(match j.trace.form() {
                T::Let(..) => &[L::LetRight, L::LetLeft],
                T::Memo(..) => &[L::MemoMatch, L::MemoInside],
                _ => &[L::Empty, L::Write, L::Mod, L::Read],
            }),
            _ => SmallVec::new(),
        }
    }

    fn result(chooser: &mut Chooser<Ifl>, goal: &Judgment) -> Option<Phrase> {
        match goal {
            Judgment::Stable(j) => chooser.allocation(&j.state.memory.store).map(Phrase::from),
            Judgment::Copying(j) => {
                let copies =
                    j.branch.unmatched().into_iter().map(|_| chooser.allocation(&j.state.memory.store));
                copies.collect::<Option<Copies>>().map(Phrase::from)
            }
            _ => None,
        }
    }

    fn tour(case: &Case, trial: &mut Trial) -> Attempt {
        let last = trial.history(case, |_| Ok(()))?;
        if trial.rolls().chance(40) {
            let sought = trial.sought(&last.trace)?;
            trial.attempt(looking_up(sought));
        }
        // Typing takes a step for each node, so most cases are spared it. Only evaluation makes an `ms_fun[m]`.
        if trial.rolls().chance(40) {
            let steps = trial.derivations().next().into_iter().flat_map(|first| first.steps().take(8));
            let terms = steps.filter_map(|it| {
                if let Judgment::Stable(j) = &it.conclusion { Some(j.term.clone()) } else { None }
            });
            let terms: Vec<_> = terms.collect();
            let mut inference = Inference::new(&Assumptions::default());
            let term = trial.rolls().pick(&terms).ok_or(Halt::Unmet)?;
            inference.expr(term, None).and_then(|it| it.store(&case.store)).map_err(|_| Halt::Unmet)?;
            let typings = inference.solve().map_err(|_| Halt::Unmet)?.derivations();
            typings.into_iter().take(3).for_each(|typing| trial.keep(typing));
        }
        Ok(())
    }
}
