//! One step of a derivation: what its rule requires, and whether that holds.

use super::{Calculus, Components, Fault, Judgment, JudgmentForm, Place, Rule};
use crate::term::{Phrase, Summarize};
use smallvec::SmallVec;

/// One thing that a rule asks of a step.
pub enum Requirement<C: Calculus> {
    /// This premise has this form.
    Premise(usize, &'static JudgmentForm),
    /// This component is this phrase.
    Equal(Place, C::Phrase),
    /// The rule leaves this component to the derivation's author.
    Choice(Place),
    /// Something that the rule asked for is already known to fail.
    Failed(Box<Fault<C>>),
}

pub(crate) type Requirements<C> = SmallVec<[Requirement<C>; 12]>;

/// The rule cannot go on: it does not apply, or the premise that it asks for is not there.
pub struct Stop;

/// The result of following a rule, or a part of one.
pub type Flow<T = ()> = Result<T, Stop>;

/// An input for [`Step::premise`] that the rule determines.
pub(crate) fn given<P>(input: &(impl Clone + Into<P>)) -> Option<P> {
    Some(input.clone().into())
}

/// Collects a rule's requirements, in the order in which the rule states them.
pub struct Step<'a, C: Calculus> {
    form: &'static JudgmentForm,
    premises: Premises<'a, C>,
    next_premise: usize,
    requirements: Requirements<C>,
}

/// Derives the premise that the requirements so far end with.
type Seek<'a, C> = &'a mut dyn FnMut(&[Requirement<C>]) -> Option<&'a <C as Calculus>::Judgment>;

enum Premises<'a, C: Calculus> {
    /// Those of a step that is checked or filled.
    Given(&'a [&'a C::Judgment]),
    /// Those of a step that a search is building.
    Sought(Seek<'a, C>),
}

impl<'a, C: Calculus> Step<'a, C> {
    fn new(form: &'static JudgmentForm, premises: Premises<'a, C>) -> Self {
        Step { form, premises, next_premise: 0, requirements: SmallVec::new() }
    }

    pub(super) fn seeking(form: &'static JudgmentForm, seek: Seek<'a, C>) -> Self {
        Step::new(form, Premises::Sought(seek))
    }

    pub(super) fn into_requirements(self) -> Requirements<C> {
        self.requirements
    }

    /// Asks for the next premise, with these inputs; `None` leaves an input free. They may go on into
    /// its results, where `None` asks for nothing.
    pub(crate) fn premise<const N: usize>(
        &mut self,
        form: &'static JudgmentForm,
        inputs: [Option<C::Phrase>; N],
    ) -> Flow<&'a C::Judgment> {
        let index = self.next_premise;
        self.next_premise += 1;
        self.requirements.push(Requirement::Premise(index, form));
        for (slot, input) in inputs.into_iter().enumerate() {
            let place = Place::premise(index, slot);
            self.requirements.push(match input {
                Some(phrase) => Requirement::Equal(place, phrase),
                None if slot >= form.inputs => continue,
                None => Requirement::Choice(place),
            });
        }
        match &mut self.premises {
            Premises::Given(premises) => premises.get(index).copied().ok_or(Stop),
            Premises::Sought(seek) => seek(&self.requirements).ok_or(Stop),
        }
    }

    /// The premise that [`Step::premise`] would give, if it is there.
    pub(crate) fn next_premise(&self) -> Option<&'a C::Judgment> {
        let Premises::Given(premises) = self.premises else { return None };
        premises.get(self.next_premise).copied()
    }

    /// Ends the rule with the results of its conclusion.
    pub(crate) fn conclude<const N: usize>(&mut self, results: [C::Phrase; N]) -> Flow {
        debug_assert_eq!(self.form.inputs + N, self.form.slots.len());
        for (slot, phrase) in (self.form.inputs..).zip(results) {
            self.requirements.push(Requirement::Equal(Place::conclusion(slot), phrase));
        }
        Ok(())
    }

    /// Leaves a result of the conclusion to the author.
    pub(crate) fn choice(&mut self, slot: usize) {
        self.requirements.push(Requirement::Choice(Place::conclusion(slot)));
    }

    /// Records a failed side condition, after which the rule still makes sense.
    pub(crate) fn violates(&mut self, condition: C::Condition) {
        self.fail(Fault::Condition(condition));
    }

    /// Records a failed side condition without which the rule has no result.
    pub(crate) fn stuck(&mut self, condition: C::Condition) -> Stop {
        self.fail(Fault::Condition(condition))
    }

    /// Records that a part of the conclusion's component `slot` is not of the form `expected`.
    pub(crate) fn needs_at(
        &mut self,
        slot: usize,
        expected: &'static str,
        found: &(impl Clone + Into<C::Phrase>),
    ) -> Stop {
        self.fail(Fault::Shape { place: Place::conclusion(slot), expected, found: found.clone().into() })
    }

    /// [`Step::needs_at`] the input that the judgment's rules take apart.
    pub(crate) fn needs(&mut self, expected: &'static str, found: &(impl Clone + Into<C::Phrase>)) -> Stop {
        self.needs_at(self.form.subject(), expected, found)
    }

    /// [`Step::needs_at`] a component of the premise that was last asked for.
    pub(crate) fn needs_of_premise(
        &mut self,
        slot: usize,
        expected: &'static str,
        found: &(impl Clone + Into<C::Phrase>),
    ) -> Stop {
        let place = Place::premise(self.next_premise - 1, slot);
        self.fail(Fault::Shape { place, expected, found: found.clone().into() })
    }

    /// Records that the rule is about another form of expression or trace.
    pub(crate) fn other_subject(&mut self, subject: &(impl Clone + Into<C::Phrase>)) -> Stop {
        self.fail(Fault::OtherSubject(subject.clone().into()))
    }

    pub(crate) fn foreign_rule(&mut self) -> Stop {
        self.fail(Fault::ForeignRule)
    }

    fn fail(&mut self, fault: Fault<C>) -> Stop {
        self.requirements.push(Requirement::Failed(Box::new(fault)));
        Stop
    }
}

impl<C: Calculus> Requirement<C> {
    /// How the requirement fails in a step with this conclusion and these premises, if it does.
    pub(crate) fn fault(&self, conclusion: &C::Judgment, premises: &[&C::Judgment]) -> Option<Fault<C>> {
        match self {
            Requirement::Premise(premise, form) => (premises.get(*premise)?.form() != *form)
                .then_some(Fault::PremiseForm { premise: *premise, expected: form }),
            Requirement::Equal(place, expected) => {
                let judgment = match place.premise {
                    Some(premise) => premises.get(premise)?,
                    None => conclusion,
                };
                let found = judgment.get(place.component);
                (found != *expected).then(|| Fault::Mismatch {
                    place: *place,
                    expected: expected.clone(),
                    found,
                })
            }
            Requirement::Choice(_) => None,
            Requirement::Failed(fault) => Some((**fault).clone()),
        }
    }
}

/// What `rule` requires, as far as it can be followed with these premises.
pub(crate) fn requirements<C: Calculus>(
    conclusion: &C::Judgment,
    rule: C::Rule,
    premises: &[&C::Judgment],
) -> Requirements<C> {
    let mut step = Step::new(conclusion.form(), Premises::Given(premises));
    if C::infer(&mut step, conclusion, rule).is_ok() {
        debug_assert_eq!(step.next_premise, rule.sheet().premises.len(), "{rule:?} and its figure");
    }
    step.requirements
}

/// The premise that `rule` asks for after those that are `done`, with a blank for all that it does not determine.
pub(crate) fn next_goal<C: Calculus>(
    conclusion: &C::Judgment,
    rule: C::Rule,
    done: &[&C::Judgment],
) -> Option<C::Judgment> {
    let mut goal = None;
    for requirement in requirements::<C>(conclusion, rule, done) {
        match (requirement, &mut goal) {
            (Requirement::Premise(index, form), _) if index == done.len() => {
                goal = Some(C::Judgment::unknown(form))
            }
            (Requirement::Equal(place, phrase), Some(goal)) if place.premise == Some(done.len()) => {
                let sort = goal.form().slots[place.component].sort;
                if phrase.has_sort(sort) && phrase.summary().is_grammatical() {
                    goal.set(place.component, phrase);
                }
            }
            _ => {}
        }
    }
    goal
}

/// What is known to fail in `rule`, before any premise is looked at.
pub(crate) fn failures<C: Calculus>(
    conclusion: &C::Judgment,
    rule: C::Rule,
) -> impl Iterator<Item = Fault<C>> {
    requirements::<C>(conclusion, rule, &[]).into_iter().filter_map(|requirement| match requirement {
        Requirement::Failed(fault) => Some(*fault),
        _ => None,
    })
}

/// The first component that is open or ungrammatical.
pub(crate) fn inadmissible<C: Calculus>(judgment: &C::Judgment) -> Option<Place> {
    let form = judgment.form();
    let admissible = |slot: usize| {
        let phrase = judgment.get(slot);
        let summary = phrase.summary();
        let closed = summary.open() == 0 && (form.open || !summary.has_free_name());
        closed && summary.is_grammatical() && phrase.has_sort(form.slots[slot].sort)
    };
    (0..form.slots.len()).find(|&slot| !admissible(slot)).map(Place::conclusion)
}

/// Checks that `conclusion` follows from `premises` by `rule`, whether or not the premises hold.
pub fn check_step<C: Calculus>(
    conclusion: &C::Judgment,
    rule: C::Rule,
    premises: &[&C::Judgment],
) -> Result<(), Fault<C>> {
    if let Some(place) = inadmissible::<C>(conclusion) {
        return Err(Fault::Malformed(place));
    }
    let (expected, found) = (rule.sheet().premises.len(), premises.len());
    // A rule that does not apply at all is the more useful fault, so look for that first.
    let premises = if found == expected { premises } else { &[] };
    let required = requirements::<C>(conclusion, rule, premises);
    let mut faults = required.iter().filter_map(|requirement| requirement.fault(conclusion, premises));
    if found != expected {
        let inapplicable = faults.find(|fault| !matches!(fault, Fault::Mismatch { .. }));
        return Err(inapplicable.unwrap_or(Fault::PremiseCount { expected, found }));
    }
    faults.next().map_or(Ok(()), Err)
}
