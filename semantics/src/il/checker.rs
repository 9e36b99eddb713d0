//! What each rule requires of a judgment: that it ends where the machine's own step does.

use super::condition::Stepped;
use super::judgment::TRACING;
use super::reference::perform;
use super::{
    ActionForm, Binding, Command, Condition, Configuration, Context, ContextEntry, Environment, ExprForm, Il,
    Instruction, Judgment, Live, Machine, Phrase, Reference, Rewinding, RewindingRule, Rule, Stack, Store,
    StoreRule, StoreStep, Tracing, TracingConfiguration, Transition,
};
use crate::inference::{self, Components, Flow, Judgment as _, Rules, Stop};
use crate::term::{Location, Sort, Summarize, Summary};

type Step<'a> = inference::Step<'a, Il>;

impl Rules for Il {
    fn infer(step: &mut Step, judgment: &Judgment, rule: Rule) -> Flow {
        use Judgment as J;
        let outcome = match (judgment, rule) {
            (J::Reference(j), Rule::Reference(rule)) => {
                Reference::step(&j.before, rule, judgment.allocated()).map(|after| step.reaches::<4>(&after))
            }
            (J::Tracing(j), Rule::Tracing(rule)) => {
                Tracing::step(&j.before, rule, judgment.allocated()).map(|after| step.reaches::<6>(&after))
            }
            (J::Live(j), Rule::Live(rule)) => {
                Live::step(&j.before, rule, judgment.allocated()).map(|after| step.reaches::<6>(&after))
            }
            (J::Store(j), Rule::Store(rule)) => store_step(j, rule).map(|results| step.conclude(results)),
            (J::Rewinding(j), Rule::Rewinding(rule)) => {
                rewind(&j.before, rule).map(|after| step.reaches::<3>(&after))
            }
            (J::BalancedEvaluation(j), Rule::BalancedEvaluation(_)) => match j.command {
                Command::Prop => Err(Condition::OtherCommand),
                _ => Ok(step.balanced(judgment)),
            },
            (J::BalancedPropagation(_), Rule::BalancedPropagation(_)) => Ok(step.balanced(judgment)),
            _ => return Err(step.foreign_rule()),
        };
        outcome.unwrap_or_else(|condition| Err(step.fails(judgment, condition)))
    }

    fn chosen_result(_: Rule) -> Option<usize> {
        None
    }
}

fn store_step(j: &StoreStep, rule: StoreRule) -> Stepped<[Phrase; 2]> {
    use {Instruction as I, StoreRule as R};
    let ((R::S1, I::Alloc(_)) | (R::S2, I::Read(..)) | (R::S3, I::Write(..))) = (rule, &j.instruction) else {
        return Err(Condition::OtherCommand);
    };
    let written = j.word.location().filter(|&location| location != Location::UNKNOWN);
    let fresh = written.or_else(|| new_location([&j.store, &j.final_store]));
    let (store, word, _) = perform(&j.store, &j.environment, &j.instruction, fresh)?;
    Ok([store.into(), word.into()])
}

fn rewind(before: &Rewinding, rule: RewindingRule) -> Stepped<Rewinding> {
    use RewindingRule as R;
    match (rule, before.step()) {
        (_, Some((own, after))) if own == rule => Ok(after),
        (R::Undone, Some((R::Leftover, _))) => Err(Condition::TraceLeft(before.trace.clone())),
        (R::Leftover, Some((R::Undone, _))) => Err(Condition::TraceEmpty),
        _ => {
            let expected = if rule == R::Action { "an action" } else { "a `boxminus`" };
            Err(Condition::OtherEntry { expected, found: before.context.iter().next().cloned() })
        }
    }
}

impl Judgment {
    /// The machine's step by `rule` from where this one ends, if that applies, with the summaries of
    /// what it reaches. An `alloc` takes the location `fresh`.
    pub(super) fn followed_by(
        &self,
        rule: Rule,
        fresh: Option<Location>,
    ) -> Option<(Judgment, [Summary; 6])> {
        fn next<M: Machine>(
            last: &Transition<M::Configuration>,
            rule: M::Rule,
            fresh: Option<Location>,
            summaries: impl Fn(&M::Configuration) -> [Summary; 6],
        ) -> Option<(Judgment, [Summary; 6])> {
            let after = M::step(&last.after, rule, fresh).ok()?;
            let summaries = summaries(&after);
            Some((M::judgment(Transition { before: last.after.clone(), after }), summaries))
        }
        let untraced = |Configuration { store, stack, environment, command }: &_| {
            let none = Summary::NOTHING;
            [none, none, store.summary(), stack.summary(), environment.summary(), command.summary()]
        };
        let traced = |TracingConfiguration { context, trace, store, stack, environment, command }: &_| {
            [
                context.summary(),
                trace.summary(),
                store.summary(),
                stack.summary(),
                environment.summary(),
                command.summary(),
            ]
        };
        match (self, rule) {
            (Judgment::Reference(last), Rule::Reference(rule)) => {
                next::<Reference>(last, rule, fresh, untraced)
            }
            (Judgment::Tracing(last), Rule::Tracing(rule)) => next::<Tracing>(last, rule, fresh, traced),
            (Judgment::Live(last), Rule::Live(rule)) => next::<Live>(last, rule, fresh, traced),
            _ => None,
        }
    }

    /// The location that a machine's step chose, if it is from an `alloc`.
    pub(super) fn allocated(&self) -> Option<Location> {
        match self {
            Judgment::Reference(Transition { before, after }) => {
                allocated(&before.command, [&before.store, &after.store], &after.environment, None)
            }
            Judgment::Tracing(Transition { before, after })
            | Judgment::Live(Transition { before, after }) => allocated(
                &before.command,
                [&before.store, &after.store],
                &after.environment,
                Some(&after.context),
            ),
            _ => None,
        }
    }
}

/// The location that a step from an `alloc` chose, going by the configuration after it. In a valid
/// step all three places agree, and all three are compared with the rule's result afterwards.
fn allocated(
    command: &Command,
    stores: [&Store; 2],
    environment: &Environment,
    context: Option<&Context>,
) -> Option<Location> {
    let Command::Expr(expr) = command else { return None };
    let ExprForm::Store(name, Instruction::Alloc(_), _) = expr.form() else { return None };
    let bound = match environment.get(*name) {
        Some(Binding::Word(word)) if *name != crate::Name::BLANK => word.location(),
        _ => None,
    };
    let recorded = || match context?.iter().next()? {
        ContextEntry::Action(action) => match action.form() {
            ActionForm::Alloc(location, _) => Some(*location),
            _ => None,
        },
        _ => None,
    };
    new_location(stores)
        .filter(|&new| !stores[0].contains(new))
        .or(bound)
        .or_else(recorded)
        .or_else(|| new_location(stores))
}

/// A location at which the second store differs from the first: a new one if there is one.
fn new_location([before, after]: [&Store; 2]) -> Option<Location> {
    if after.summary().has_unknown() {
        return None;
    }
    before
        .unequal_keys(after)
        .into_iter()
        .filter(|&key| after.contains(key))
        .min_by_key(|&key| before.contains(key))
}

/// The configuration that a balanced reduction starts from.
pub(super) fn start_of(balanced: &Judgment) -> [Phrase; 6] {
    let (environment, command) = match balanced {
        Judgment::BalancedEvaluation(j) => (j.environment.clone(), j.command.clone()),
        _ => (Environment::new(), Command::Prop),
    };
    [
        Context::new().into(),
        balanced.get(0),
        balanced.get(1),
        Stack::new().into(),
        environment.into(),
        command.into(),
    ]
}

impl Step<'_> {
    /// The conclusion `… --> after`.
    fn reaches<const N: usize>(&mut self, after: &impl Components<Phrase>) -> Flow {
        self.conclude::<N>(std::array::from_fn(|slot| after.get(slot)))
    }

    /// Definition 4.3. The premise is the first and the last configuration of a run.
    fn balanced(&mut self, judgment: &Judgment) -> Flow {
        let start = start_of(judgment);
        let Judgment::Tracing(Transition { after, .. }) = self.premise(&TRACING, start.map(Some))? else {
            return Err(Stop);
        };
        match after.finish() {
            Ok((trace, words)) => self.conclude([trace.into(), after.store.clone().into(), words.into()]),
            Err(condition) => Err(self.stuck(condition)),
        }
    }

    fn fails(&mut self, judgment: &Judgment, condition: Condition) -> Stop {
        let form = judgment.form();
        match (condition, form.slots.iter().rposition(|slot| slot.sort == Sort::Store)) {
            (Condition::OtherCommand, _) => self.other_subject(&judgment.get(form.inputs - 1)),
            (Condition::NoLocation, Some(store)) => {
                self.choice(store);
                self.needs_at(store, "a store with the new block", &judgment.get(store))
            }
            (condition, _) => self.stuck(condition),
        }
    }
}
