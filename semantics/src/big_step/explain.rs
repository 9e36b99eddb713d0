//! The words for each side condition that fails.

use super::{Condition, Language, Phrase};
use crate::report::whole;
use crate::report::{Explain, Explanation, difference, path_to, quote};
use crate::term::{Location, Phrase as _, Sort, Summarize};

const TRACES: &[Sort] = &[Sort::Trace, Sort::StableTrace, Sort::ChangeableTrace];

impl<L: Language> Explain<Phrase<L>> for Condition<L> {
    fn is_certain(&self, unknown: &[Sort]) -> bool {
        match self {
            Condition::DivisionByZero | Condition::NotLocationFree(_) => true,
            Condition::NotUnit(value) => !value.summary().is_unknown(),
            Condition::AllocatedTwice(location) | Condition::TargetAllocated(location) => {
                *location != Location::UNKNOWN
            }
            _ => unknown.is_empty(),
        }
    }

    fn leaves_results(&self) -> bool {
        !matches!(self, Condition::Changed { .. } | Condition::Unchanged(..) | Condition::NotInStore(_))
    }

    fn explain(&self, out: &mut Explanation<'_, Phrase<L>>) {
        let (subject, store) = (out.subject(), out.find(None, &[Sort::Store]));
        let trace_of = |out: &Explanation<'_, Phrase<L>>, premise| out.find(Some(premise), TRACES);
        out.side_condition(self.signs());
        match self {
            Condition::DivisionByZero => {
                out.title("has no result for a division by zero");
                out.mark(subject, "the divisor is 0", child(1));
            }
            Condition::NotInStore(location) => {
                out.title(format!("needs the contents of {location}, which is not in the store"));
                out.mark(subject, format!("looks up {location}"), mention(*location));
                out.mark(store, format!("no entry for {location}"), whole);
            }
            Condition::Changed { location, recorded, current } => {
                let (recorded, current) = (Phrase::from(recorded.clone()), Phrase::from(current.clone()));
                let ([now, then], is_inside) = out.contrast(&current, &recorded);
                let holder = if is_inside { format!("a part of {location}") } else { location.to_string() };
                let inside = |recorded: &Phrase<L>| difference(&current, recorded).filter(|_| is_inside);
                out.title(format!(
                    "needs an unchanged value: {holder} holds {now} here, but the trace recorded {then}"
                ));
                out.mark(subject, format!("recorded {then}"), |trace| {
                    let written = child(1)(trace);
                    written.first().and_then(inside).map_or(written, |inside| inside.path)
                });
                out.mark(store, format!("{holder} holds {now}"), entry(*location));
            }
            Condition::Unchanged(location, value) => {
                let value = quote(&Phrase::from(value.clone()));
                out.title(format!(
                    "needs a changed value: {location} still holds {value}, as the trace recorded"
                ));
                out.mark(subject, format!("recorded {value}"), child(1));
                out.mark(store, format!("{location} still holds {value}"), entry(*location));
            }
            Condition::NotUnit(value) => {
                let value = quote(&Phrase::from(value.clone()));
                out.title(format!("needs a body that returns `()`, but this one returns {value}"));
                out.mark(out.find(Some(0), &[Sort::Value]), "should be `()`", whole);
                out.note("the body of a read can pass on a result only by writing it to a modifiable");
            }
            Condition::AllocatedTwice(location) => {
                out.title(format!("needs disjoint allocations, but both traces allocate {location}"));
                out.mark(trace_of(out, 1), format!("allocates {location} again"), whole);
                out.mark(trace_of(out, 0), format!("allocates {location}"), whole);
                out.help("choose another location in one of the two `mod` steps");
            }
            Condition::TargetAllocated(location) => {
                out.title(format!(
                    "forbids allocating {location} inside the computation that has it as its target"
                ));
                out.mark(trace_of(out, 0), format!("allocates {location}"), whole);
                out.help("choose another location in the inner `mod` step");
            }
            Condition::Dangling(path) => {
                out.title(format!(
                    "needs every reachable location to be in the store, but {} is missing",
                    end(path)
                ));
                out.mark(subject, format!("reaches {}", end(path)), mention(path[0]));
                out.mark(store, format!("no entry for {}", end(path)), whole);
                out.note(show_path(path));
            }
            Condition::Cycle(path) => {
                out.title(format!(
                    "needs a well-formed expression, but this one reaches a cycle through {}",
                    end(path)
                ));
                out.mark(subject, "reaches a cycle", mention(path[0]));
                out.mark(store, format!("leads back to {}", end(path)), entry(path[path.len() - 2]));
                out.note(show_path(path));
            }
            Condition::ReachableAllocated(path) => {
                out.title(format!(
                    "forbids allocating {}, since the expression can already reach it",
                    end(path)
                ));
                out.mark(subject, format!("reaches {}", end(path)), mention(path[0]));
                out.mark(trace_of(out, 0), format!("allocates {}", end(path)), whole);
                out.note(show_path(path));
                out.help("allocate a location that the expression cannot reach");
            }
            Condition::ReachableTarget(path) => {
                out.title(format!("forbids the target {}, since the expression can reach it", end(path)));
                out.mark(subject, format!("reaches {}", end(path)), mention(path[0]));
                out.mark(out.find(None, &[Sort::Location]), "the target", whole);
                out.note(show_path(path));
            }
            Condition::NotLocationFree(location) => {
                out.title(format!("needs an expression without locations, but found {location}"));
                out.mark(subject, "the pure semantics has no store", mention(*location));
                out.help("lift the expression first: `σ, e ==>wf e', L`");
            }
        }
    }
}

impl<L: Language> Condition<L> {
    /// What tells this condition from the others in a rule's figure.
    fn signs(&self) -> &'static [&'static str] {
        match self {
            Condition::DivisionByZero => &[" op "],
            Condition::NotInStore(_) => &["∈ dom", "(@a) ="],
            Condition::Changed { .. } | Condition::Unchanged(..) => &["σ(@"],
            Condition::AllocatedTwice(_) => &["∩ alloc"],
            Condition::TargetAllocated(_) | Condition::ReachableTarget(_) => &["∉"],
            Condition::Dangling(_) | Condition::Cycle(_) => &["⊆ dom", "well-formed"],
            Condition::ReachableAllocated(_) => &["∩ reach"],
            Condition::NotUnit(_) | Condition::NotLocationFree(_) => &[],
        }
    }
}

pub(crate) fn child<L: Language>(index: usize) -> impl FnOnce(&Phrase<L>) -> Vec<Phrase<L>> {
    move |phrase| phrase.children().into_iter().skip(index).take(1).map(|child| child.phrase).collect()
}

pub(crate) fn mention<L: Language>(location: Location) -> impl FnOnce(&Phrase<L>) -> Vec<Phrase<L>> {
    move |phrase| {
        path_to(phrase, |part| matches!(part, Phrase::Value(_)) && part.as_location() == Some(location))
    }
}

pub(crate) fn entry<L: Language>(location: Location) -> impl FnOnce(&Phrase<L>) -> Vec<Phrase<L>> {
    move |phrase| match phrase {
        Phrase::Store(store) => store.get(location).map(L::contents).into_iter().collect(),
        _ => Vec::new(),
    }
}

fn end(path: &[Location]) -> Location {
    path[path.len() - 1]
}

fn show_path(path: &[Location]) -> String {
    const KEPT: usize = 6;
    let show = |part: &[Location]| part.iter().map(Location::to_string).collect::<Vec<_>>().join(" -> ");
    match path.len().saturating_sub(2 * KEPT) {
        0 | 1 => format!("the path is: the expression -> {}", show(path)),
        left_out => {
            let (head, tail) = (show(&path[..KEPT]), show(&path[KEPT + left_out..]));
            format!("the path is: the expression -> {head} -> … {left_out} more … -> {tail}")
        }
    }
}
