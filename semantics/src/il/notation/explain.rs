//! Where to point, and what to add, when a rule does not apply.

use crate::il::condition::cell;
use crate::il::judgment::{REFERENCE, TRACING};
use crate::il::{Action, ActionForm, Condition, Judgment, Machine, Phrase, Reference, Tracing};
use crate::inference::{Judgment as _, Place};
use crate::report::whole;
use crate::report::{Explain, Explanation, difference};
use crate::term::{Phrase as _, Sort, Summarize};

impl Condition {
    /// The components that the failure rests on, the one most at fault first.
    fn rests_on(&self) -> &'static [Sort] {
        use Condition::*;
        use Sort::{Command, Context, Environment, Stack, Store, Trace};
        match self {
            OtherCommand | NoResult | NoLocation => &[Command],
            OtherAction { .. } | TraceEmpty => &[Trace],
            TraceLeft(_) => &[Trace, Context],
            OtherEntry { .. } | OtherMark { .. } => &[Context],
            StackEmpty | StackNotEmpty(_) => &[Stack],
            EnvironmentNotEmpty => &[Environment],
            OtherBranch(_) | NotAWord(_) | NotAnInteger(_) | NotALocation(_) | DivisionByZero => {
                &[Command, Environment]
            }
            NegativeSize(_) => &[Command, Environment, Trace],
            Unbound(_) | NotAFunction(_) | Arity { .. } => &[Command, Environment, Stack],
            MemoMismatch { .. } => &[Trace, Command, Environment],
            Changed { .. } => &[Trace, Store],
            NotFresh(_) | NotInStore(_) | Garbage(_) | OutOfBounds { .. } | Uninitialised(..) => {
                &[Store, Command, Environment, Trace]
            }
        }
    }
}

impl Explain<Phrase> for Condition {
    fn is_certain(&self, unknown: &[Sort]) -> bool {
        !self.rests_on().iter().any(|sort| unknown.contains(sort))
    }

    fn leaves_results(&self) -> bool {
        false
    }

    fn is_near_miss(&self) -> bool {
        !self.is_other_case()
    }

    fn explain_subject(subject: &Phrase, out: &mut Explanation<'_, Phrase>) {
        match subject {
            Phrase::Prop if out.rule().starts_with("U.") => {
                out.title("cannot apply: nothing can be undone while propagating");
                out.side_condition(&["≠ prop"]);
            }
            Phrase::Prop if out.rule() == "balanced" => {
                out.help("a run that starts with `prop` is summed up as `T, σ ~> T', σ', vals(ν, …)`");
            }
            _ => {}
        }
    }

    fn final_result(inputs: &[Phrase]) -> Option<Phrase> {
        let form = [&REFERENCE, &TRACING]
            .into_iter()
            .find(|form| form.inputs == inputs.len() && inputs[0].has_sort(form.slots[0].sort))?;
        let result = match Judgment::build(form, |slot| inputs[slot % inputs.len()].clone()) {
            Judgment::Reference(step) => Reference::result(&step.before),
            Judgment::Tracing(step) => Tracing::result(&step.before),
            _ => None,
        };
        result.filter(|_| !inputs.iter().any(|input| input.summary().has_unknown())).map(Phrase::from)
    }

    fn explain(&self, out: &mut Explanation<'_, Phrase>) {
        use Condition::*;
        out.title(format!("cannot apply: {self}"));
        let at_fault = place(out, self.rests_on()[0]).or(out.subject());

        match self {
            Changed { location, offset, recorded, current } => {
                let first = |trace: &Phrase| first_action(trace).into_iter().flat_map(last_part).collect();
                let ([now, then], _) = out.contrast(&current.clone().into(), &recorded.clone().into());
                out.mark(at_fault, format!("recorded {then}"), first);
                let contents = |store: &Phrase| match store {
                    Phrase::Store(store) => store
                        .get(*location)
                        .and_then(|block| block.get(offset))
                        .cloned()
                        .map(Phrase::from)
                        .into_iter()
                        .collect(),
                    _ => Vec::new(),
                };
                out.mark(
                    place(out, Sort::Store),
                    format!("{} holds {now}", cell(*location, offset)),
                    contents,
                );
                out.note("a changed read is repaired by P.E, at the update point before it");
            }
            MemoMismatch { recorded, current } => {
                out.mark(at_fault, "recorded here", to_first_action);
                if let Some(difference) = difference(&Phrase::from(recorded.clone()), &current.clone().into())
                {
                    out.title(format!("needs the recorded memo point, but here {}", difference.as_change()));
                }
                if is_dead_difference(recorded, current) {
                    out.help("they differ in dead variables only, which `calculus il live` leaves out");
                }
            }
            NotFresh(location)
            | Garbage(location)
            | OutOfBounds { location, .. }
            | Uninitialised(location, _) => {
                let block = |store: &Phrase| match store {
                    Phrase::Store(store) => {
                        store.get(*location).cloned().map(Phrase::from).into_iter().collect()
                    }
                    _ => Vec::new(),
                };
                out.mark(at_fault, format!("{location} in the store before the step"), block);
                match self {
                    NotFresh(_) => out.note("a location counts as taken even when it is garbage"),
                    OutOfBounds { .. } => out.note("offsets start at 0"),
                    _ => {}
                }
            }
            NotInStore(location) => out.mark(at_fault, format!("no entry for {location}"), whole),
            OtherAction { .. } => {
                out.mark(at_fault, "the reuse trace", to_first_action);
            }
            TraceLeft(_) => {
                out.mark(at_fault, "the reuse trace", whole);
                match out.rule() {
                    "P.7" => out.note("a `vals` must be the last action of its trace"),
                    "rewind/undone" => {}
                    _ => out.note("U.1 to U.4 discard what is not reused, including what a `boxminus` holds"),
                }
            }
            OtherEntry { found, .. } => {
                out.mark(at_fault, "the end of the context", |_| {
                    found.iter().cloned().map(Phrase::from).collect()
                });
            }
            Unbound(_) | NotAFunction(_) | Arity { .. } if matches!(out.rule(), "R.11" | "E.8") => {
                let text = "the function is looked up in the top frame's own environment";
                out.mark(place(out, Sort::Stack), text, whole);
            }
            _ => {
                let name = at_fault.map_or("", |place| out.slot_name(place));
                out.mark(at_fault, format!("the {name}"), whole);
            }
        }
    }
}

/// A balanced reduction's conditions are about the end of its run; any other's are about its inputs.
fn place(out: &Explanation<'_, Phrase>, sort: Sort) -> Option<Place> {
    let find = |sort| out.find(Some(0), &[sort]).or(out.find(None, &[sort]));
    match sort {
        Sort::Trace => {
            find(Sort::Context).map(|context| Place { component: context.component + 1, ..context })
        }
        _ => find(sort),
    }
}

fn first_action(trace: &Phrase) -> Option<Action> {
    if let Phrase::Trace(trace) = trace { trace.iter().next().cloned() } else { None }
}

fn to_first_action(trace: &Phrase) -> Vec<Phrase> {
    first_action(trace).map(Phrase::from).into_iter().collect()
}

fn last_part(action: Action) -> Vec<Phrase> {
    let word = if let ActionForm::Read(.., word) = action.form() { Some(word.clone().into()) } else { None };
    [action.into()].into_iter().chain(word).collect()
}

fn is_dead_difference(recorded: &Action, current: &Action) -> bool {
    match (recorded.form(), current.form()) {
        (ActionForm::Memo(then, body), ActionForm::Memo(now, same)) => {
            body == same && then.live_part(body) == now.live_part(body) && *now != now.live_part(body)
        }
        _ => false,
    }
}
