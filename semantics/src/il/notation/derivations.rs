//! A file's derivations as data, and runs as files.

use super::Chains;
use super::chain::Steps;
use super::header;
use super::items::Claim;
use crate::il::Derivation;
use crate::il::judgment::LIVE;
use crate::il::{Il, Judgment, Machine, Phrase, Rule, Run};
use crate::inference::{Components as _, Judgment as _};
use crate::notation::{Chain, Detail, Glossary, Source, Writer, chain_item, read_file};
use crate::notation::{Checked, Outcome, Parsed};
use crate::report::Diagnostic;
use crate::term::Name;
use crate::term::Phrase as _;
use crate::term::{Sort, Summarize};

/// A file's derivations, valid or not, in the order of [`crate::check`]'s outcomes. `None` is one with
/// a hole, an unknown rule, or a blank that cannot be filled.
pub fn derivations(source: &Source) -> Result<Vec<Option<Derivation>>, Box<Diagnostic>> {
    Ok(checked_derivations(source)?.into_iter().map(|(_, derivation)| derivation).collect())
}

/// [`derivations`], each with its outcome. The file is read once.
pub fn checked_derivations(source: &Source) -> Result<Vec<Checked<Derivation>>, Box<Diagnostic>> {
    Ok(kept(source)?.map(|(outcome, (steps, claim))| (outcome, derivation(&steps, claim))).collect())
}

/// [`derivations`], as runs of `M`. A run of another machine is `None` too.
pub fn runs<M: Machine>(source: &Source) -> Result<Vec<Option<Run<M>>>, Box<Diagnostic>> {
    Ok(kept(source)?.map(|(_, (steps, _))| run(&steps)).collect())
}

fn kept(source: &Source) -> Parsed<impl Iterator<Item = (Outcome, (Steps, Option<Claim>))>> {
    let mut chains = Chains::default();
    chains.keeps_runs = true;
    let (outcomes, _) = read_file(source, &mut chains, None)?;
    Ok(outcomes.into_iter().zip(chains.runs))
}

fn is_known(judgment: &Judgment) -> bool {
    judgment.components().all(|phrase| !phrase.summary().has_unknown())
}

fn run<M: Machine>(steps: &Steps) -> Option<Run<M>> {
    let mut splits =
        steps.iter().map(|(judgment, rule, _)| M::split(judgment, *rule).filter(|_| is_known(judgment)));
    let start = splits.next()??.0.before.clone();
    let steps = splits.map(|split| split.and_then(|(step, rule)| Some((rule?, step.after.clone()))));
    Some(Run { start, steps: steps.collect::<Option<_>>()? })
}

fn derivation(steps: &Steps, claim: Option<Claim>) -> Option<Derivation> {
    let plain = match (&steps[0].0, &steps[1..]) {
        (Judgment::Reference(_), _) => Derivation::Reference(run(steps)?),
        (Judgment::Tracing(_), _) => Derivation::Tracing(run(steps)?),
        (Judgment::Live(_), _) => Derivation::Live(run(steps)?),
        (Judgment::Store(_), [(whole @ Judgment::Store(step), Some(Rule::Store(rule)), _)])
            if is_known(whole) =>
        {
            Derivation::Store(step.clone(), *rule)
        }
        (whole @ Judgment::Rewinding(first), rest) if is_known(whole) => {
            let step = |step: &(Judgment, _, _)| match step {
                (whole @ Judgment::Rewinding(step), Some(Rule::Rewinding(rule)), _) if is_known(whole) => {
                    Some((*rule, step.after.clone()))
                }
                _ => None,
            };
            Derivation::Rewinding(first.before.clone(), rest.iter().map(step).collect::<Option<_>>()?)
        }
        _ => return None,
    };
    match claim {
        None => Some(plain),
        Some((claim, rule)) => {
            (rule.is_some() && is_known(&claim)).then(|| Derivation::Balanced(claim, Box::new(plain)))
        }
    }
}

impl Writer<Il> {
    /// Asks for the live-variable variant in the header. Call it before the first item.
    pub fn live(&mut self) {
        self.text = header(true);
    }

    /// Adds the item `derive name: …`.
    pub fn run<M: Machine>(&mut self, name: &str, run: &Run<M>) {
        let item = run.to_item(name, self.detail, &mut self.glossary);
        self.text.extend(["\n", &item, "\n"]);
    }
}

impl<M: Machine> Run<M> {
    /// A file whose one item is this run. A long one is written with abbreviations, so that the file
    /// grows with the number of steps and not with its square.
    pub fn to_file(&self, name: &str) -> String {
        let start = self.at_start();

        // An invented name must not be one of the program's, and no run brings in a new one.
        let names: String = start.inputs().map(|input| names_in(&input)).collect();
        format!(
            "{}\n{}\n",
            header(*start.form() == LIVE),
            self.to_item(name, Detail::Explicit, &mut Glossary::new(&names))
        )
    }

    pub(super) fn to_item(&self, name: &str, detail: Detail, glossary: &mut Glossary<Phrase>) -> String {
        let (start, mut judgments) = (self.at_start(), self.judgments().collect::<Vec<_>>());
        if let ([between @ .., _], Detail::Blanks) = (&mut judgments[..], detail) {
            let blank = Judgment::unknown(start.form());
            between
                .iter_mut()
                .for_each(|(judgment, _)| *judgment = with_choice_only(judgment, blank.clone()));
        }
        let steps = judgments.iter().map(|(judgment, rule)| (judgment, rule.sheet().name)).collect();
        chain_item(name, &Chain { claim: None, start: &start, steps }, glossary)
    }
}

/// `blank`, with a component of `step` that names the location that it allocates, if it does.
pub(super) fn with_choice_only(step: &Judgment, mut blank: Judgment) -> Judgment {
    use crate::il::{ExprForm, Instruction};
    /// A larger store is longer to write than an environment.
    const SMALL_STORE: u64 = 100;
    let form = step.form();
    let after = |sort| form.slots.iter().rposition(|slot| slot.sort == sort).unwrap_or_default();
    if let Phrase::Expr(command) = step.get(form.inputs - 1)
        && let ExprForm::Store(name, Instruction::Alloc(_), _) = command.form()
        && step.get(form.slots.len() - 1) != Phrase::Expr(command.clone())
    {
        let is_in_store =
            *name == crate::Name::BLANK || step.get(after(Sort::Store)).summary().size() <= SMALL_STORE;
        let slot = after(if is_in_store { Sort::Store } else { Sort::Environment });
        blank.set(slot, step.get(slot));
    }
    blank
}

/// The names of variables and functions in a phrase, with spaces after them.
pub(super) fn names_in(phrase: &Phrase) -> String {
    let (mut names, mut seen, mut pending) =
        (String::new(), rustc_hash::FxHashSet::default(), vec![phrase.clone()]);
    while let Some(phrase) = pending.pop() {
        if phrase.address().is_some_and(|address| !seen.insert(address)) {
            continue;
        }
        let mut own: Vec<Name> = Vec::new();
        match &phrase {
            Phrase::Expr(expr) => own.extend(
                expr.operands()
                    .iter()
                    .filter_map(|atom| atom.variable())
                    .chain(expr.binder())
                    .chain(expr.callee()),
            ),
            Phrase::Function(function) => {
                own.extend(function.form().parameters.iter().chain([&function.form().name]))
            }
            Phrase::Frame(frame) => own.push(frame.function),
            Phrase::Environment(environment) => environment.unordered().for_each(|(name, binding)| {
                own.push(name);
                pending.push(binding.clone().into());
            }),
            Phrase::Stack(stack) => pending.extend(
                stack.split().into_iter().flat_map(|(top, rest)| [top.clone().into(), rest.clone().into()]),
            ),
            Phrase::Trace(trace) => pending.extend(
                trace
                    .split()
                    .into_iter()
                    .flat_map(|(first, rest)| [first.clone().into(), rest.clone().into()]),
            ),
            Phrase::Context(context) => pending.extend(
                context
                    .split()
                    .into_iter()
                    .flat_map(|(last, rest)| [last.clone().into(), rest.clone().into()]),
            ),
            _ => {}
        }
        names.extend(own.iter().flat_map(|name| [name.as_str(), " "]));
        pending.extend(phrase.children().into_iter().map(|child| child.phrase));
    }
    names
}
