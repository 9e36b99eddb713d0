//! Destination-passing conversion and the analysis of store agnosticism, on whole files.

use super::header;
use super::script::{REPORTED_FLAWS, check_size};
use super::{Chains, Parser, Script};
use crate::il::condition::show;
use crate::il::{Binding, Conversion, Environment, Machine, Phrase, Reference, Witness};
use crate::limits;
use crate::notation::{Detail, Glossary, Source, Span, read_file};
use crate::report::{Diagnostic, DiagnosticKind, difference};

/// Calls `each` on a file's `run` items or, if it has none, on the programs that its derivations
/// start from. Gives the results and whether the file is `live`, or every reason why there are none.
fn programs<T>(
    source: &Source,
    mut each: impl FnMut(&Parser, &Script) -> Result<T, Box<Diagnostic>>,
) -> Result<(Vec<T>, bool), Vec<Diagnostic>> {
    let mut chains = Chains::default();
    let (_, parser) = read_file(source, &mut chains, None).map_err(|error| vec![*error])?;
    let scripts = if chains.scripts.is_empty() { &chains.derived } else { &chains.scripts };
    if scripts.is_empty() {
        return Err(vec![
            *Diagnostic::error("this file has no program")
                .help("add one: `run NAME: store, environment, program`"),
        ]);
    }
    let mut flaws = Vec::new();
    for Script { program, span: item, .. } in scripts {
        check_size(program, *item).and_then(|()| parser.check_budget(*item)).map_err(|error| vec![*error])?;
        flaws.extend(parser.flaws(&program.flaws(), program, *item));
    }
    if !flaws.is_empty() {
        flaws.dedup();
        return Err(flaws);
    }
    let results: Result<_, _> = scripts.iter().map(|script| each(&parser, script)).collect();
    Ok((results.map_err(|error| vec![*error])?, chains.live))
}

/// A file with a `run` item for each of this file's programs, in destination-passing style.
/// The errors are why the file cannot be read, or why its programs are not well-formed.
pub fn convert(source: &Source, conversion: Conversion) -> Result<String, Vec<Diagnostic>> {
    let mut glossary = Glossary::new(source.text());
    let (items, live) = programs(source, |parser, script| {
        let flaw = |flaws: Vec<_>| parser.flaw(&flaws[0], &script.program, script.span);
        let program = script.program.to_dps_until(conversion, &|| parser.budget.is_spent()).map_err(flaw)?;
        parser.check_budget(script.span)?;
        let text = Script { program, ..script.clone() }.to_item(&mut glossary);
        parser.check_budget(script.span).map(|()| text)
    })?;

    Ok(format!(
        "# Each program returns a block that holds the original's results.\n{}\n{}\n",
        header(live),
        items.join("\n\n")
    ))
}

/// For each `run` item of a file, whether the analysis shows its program to be store agnostic. For
/// one that is not well-formed, or is too large, the reports that say so.
pub fn analyse(source: &Source) -> Result<Vec<(Script, Analysis)>, Box<Diagnostic>> {
    let mut chains = Chains::default();
    let (_, parser) = read_file(source, &mut chains, None)?;
    let analysis = |Script { program, span, .. }: &Script| {
        check_size(program, *span).map_err(|error| vec![*error])?;
        let reports = |flaws: Vec<_>| parser.flaws(&flaws, program, *span);
        let suspects = program.suspect_updates_until(|| parser.budget.is_spent()).map_err(reports)?;
        parser.check_budget(*span).map_err(|error| vec![*error])?;
        Ok(suspects.first().map(|update| parser.span_of(update, *span)))
    };
    Ok(chains.scripts.iter().map(|script| (script.clone(), analysis(script))).collect())
}

/// Where the first update is written that may not be store agnostic, or why that was not looked for.
pub type Analysis = Result<Option<Span>, Vec<Diagnostic>>;

/// Whether a program is compositionally store agnostic (Definition 4.2).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Agnosticism {
    /// The analysis shows that it is, in every store.
    Agnostic,
    /// The search shows that it is not.
    NotAgnostic(Box<Witness>),
    /// Neither settles it.
    Unknown,
}

/// What [`agnosticism`] finds out about one program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The item's name.
    pub name: String,
    /// The answer.
    pub verdict: Agnosticism,
    /// The update with the two stores, or the updates that are in doubt.
    pub diagnostics: Vec<Diagnostic>,
    /// For a witness, two `derive` items with its runs; otherwise empty.
    pub derivations: String,
}

/// Analyses each program of a file, and searches in each of its stores where that is not enough.
pub fn agnosticism(source: &Source) -> Result<Vec<Finding>, Vec<Diagnostic>> {
    let mut glossary = Glossary::new(source.text());
    let mut fuel = limits::SEARCH_STEPS * 4;
    let finding = |parser: &Parser, script: &Script| {
        let &Script { ref name, ref program, span: item, .. } = script;
        let suspects = program.suspect_updates_until(|| parser.budget.is_spent()).unwrap_or_default();
        parser.check_budget(item)?;
        let share = limits::SEARCH_STEPS / (1 + script.changes.len()).min(4);
        let search = |store| {
            fuel = fuel.checked_sub(share)?;
            crate::term::meter::unmetered(|| program.find_witness(&store, &suspects, share))
        };
        let witness = script.stores().take(4).filter(|_| !suspects.is_empty()).find_map(search);
        let mut derivations = String::new();
        let (verdict, diagnostics) = match witness {
            Some(witness) => {
                for (run, number) in witness.runs.iter().zip(1..) {
                    derivations += &format!(
                        "\n{}\n",
                        run.to_item(&format!("{name}_{number}"), Detail::Explicit, &mut glossary)
                    );
                }
                let report = evidence(&witness, parser.span_of(&witness.update, item));
                (Agnosticism::NotAgnostic(Box::new(witness)), vec![report])
            }
            None if suspects.is_empty() => (Agnosticism::Agnostic, Vec::new()),
            None => (
                Agnosticism::Unknown,
                suspects
                    .iter()
                    .take(REPORTED_FLAWS)
                    .map(|update| doubt(parser.span_of(update, item)))
                    .collect(),
            ),
        };
        Ok(Finding { name: name.clone(), verdict, diagnostics, derivations })
    };
    programs(source, finding).map(|(findings, _)| findings)
}

const ADVICE: &str = "`adjudge dps` makes any well-formed program store agnostic";

fn evidence(witness: &Witness, span: Span) -> Diagnostic {
    let [first, second] = witness
        .runs
        .each_ref()
        .map(|run| Reference::result(run.end()).as_ref().map(show).unwrap_or_default());
    let bindings = witness.runs[0].start.environment.unordered();
    let variables: Environment = bindings
        .filter(|(_, it)| matches!(it, Binding::Word(_)))
        .map(|(name, it)| (name, it.clone()))
        .collect();
    let [one, other] = witness.runs.each_ref().map(|run| &run.start.store);
    let mut report = Diagnostic::error("what this `update` returns depends on the store")
        .at(span, format!("returns {first} in one store, and {second} in another"))
        .note(format!("its live variables are {}", show(&variables)))
        .note(format!("the first store is {}", show(one)));
    if let Some(change) = difference(&Phrase::from(one.clone()), &other.clone().into()) {
        report = report.note(format!("in the second, {}", change.as_change()));
    }
    Diagnostic { kind: DiagnosticKind::Fault, ..*report.help(ADVICE) }
}

fn doubt(span: Span) -> Diagnostic {
    let report = Diagnostic::error("what this `update` returns may depend on the store")
        .at(span, "a word that it reads or allocates can reach its result")
        .note("the search found no two stores that give different results");
    Diagnostic { kind: DiagnosticKind::Warning, ..*report.help(ADVICE) }
}
