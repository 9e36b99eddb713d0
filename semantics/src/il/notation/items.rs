//! The items of an IL file, and the balanced reduction that may sum a run up.

use super::Parser;
use super::answer::Opening;
use super::chain::{Reading, Steps, confirm, explain, reread};
use super::listing::{components, listed};
use super::script::{Script, warnings};
use crate::il::checker::start_of;
use crate::il::judgment::BALANCED;
use crate::il::judgment::{LIVE, TRACING};
use crate::il::{Condition, Il, Judgment, Phrase, Program, Rule};
use crate::inference::{Components as _, Fault, Judgment as _};
use crate::notation::outline::{MOST_STEPS, Outliner};
use crate::notation::{
    DraftStep, Edits, Ending, Glossary, Goal, Item, Items, Outcome, Parsed, RuleNames, Span, Token, fill_in,
    settle,
};
use crate::report::{Diagnostic, DiagnosticKind, Explain, Problem, list};
use rustc_hash::FxHashSet;

/// Reads the items of an IL file.
#[derive(Default)]
pub(crate) struct Chains {
    /// Whether the header asks for the live-variable variant.
    pub(super) live: bool,
    /// Whether to keep the steps of each derivation.
    pub(super) keeps_runs: bool,
    /// Each derivation's steps, and the judgment that sums them up if there is one.
    pub(super) runs: Vec<(Steps, Option<Claim>)>,
    pub(super) scripts: Vec<Script>,
    /// The programs that derivations start from.
    pub(super) derived: Vec<Script>,
    /// The derivations' outlines, if they are wanted.
    pub(crate) outliner: Option<Outliner<Phrase>>,
    /// How the latest run begins.
    pub(super) opening: Opening,
    warned: FxHashSet<Program>,
}

pub(super) type Claim = (Judgment, Option<Rule>);

impl Items for Chains {
    type Calculus = Il;

    fn fresh(&self) -> Self {
        Chains { live: self.live, ..Chains::default() }
    }

    fn header(&mut self, parser: &mut Parser) {
        let is_joined = parser.token() == Token::Minus && parser.peek(1).1.eq_ignore_ascii_case("live");
        if is_joined {
            parser.advance();
        }
        self.live = parser.word().eq_ignore_ascii_case("live");
        if self.live {
            parser.advance();
        }
    }

    fn run(&mut self, parser: &mut Parser, item: &Item) -> Parsed<()> {
        let script = parser.script(item, self.live)?;
        parser.end_item().map(|()| self.scripts.push(script))
    }

    fn exercise(&mut self, parser: &mut Parser) -> Parsed<Goal<Il>> {
        let Some((form, mut components)) = parser.first_configuration(self.live)? else {
            let (form, components) = parser.judgment(&BALANCED)?;
            return parser.end_item().map(|()| Goal::new(form, &components));
        };
        parser.expect(Token::Steps, "`-->*`")?;
        let is_starred = parser.eat(Token::Times);
        components.extend(parser.configuration(form, true)?);
        parser.end_item()?;
        Ok(Goal { is_starred, ..Goal::new(form, &components) })
    }

    fn derive(
        &mut self,
        parser: &mut Parser,
        names: &RuleNames,
        item: &Item,
        glossary: Option<&mut Glossary<Phrase>>,
    ) -> Parsed<(Outcome, Edits)> {
        let keeps = self.keeps_runs || glossary.is_some() || self.outliner.is_some();
        let start = parser.start();
        let (mut run, claim) = match parser.first_configuration(self.live)? {
            Some((form, first)) => (Reading::read(parser, names, form, (start, first), keeps)?, None),
            None => self.balanced(parser, names, keeps).map(|(run, claim)| (run, Some(claim)))?,
        };
        parser.end_item()?;
        self.opening = run.opening;
        let mut outcome = Outcome::new(item.name, run.steps, std::mem::take(&mut run.diagnostics));
        outcome.ending = outcome.diagnostics.is_empty().then(|| run.ending()).flatten();
        if let Some(script) = Script::starting(item, self.live, &run.first) {
            if self.warned.insert(script.program.clone()) {
                outcome.warnings = warnings(parser, &script.program, item.head);
            }
            self.derived.push(script);
        }
        let steps = run.kept.as_deref().filter(|_| run.is_written).unwrap_or_default();
        let summary = claim.as_ref().map(|claim| (start, claim));
        if let Some(outliner) = &mut self.outliner {
            let listed = listed(parser, summary, run.offsets[0], steps, MOST_STEPS)?;
            let total = usize::from(summary.is_some()) + steps.len();
            outliner.add(parser, (item, &outcome), (&listed, total), components)?;
        }
        let mut edits = Edits::default();
        if let Some(glossary) = glossary {
            let listed = listed(parser, summary, run.offsets[0], steps, usize::MAX)?;
            edits = fill_in(parser, glossary, item, &listed, components)?;
        }
        let claim = claim.map(|claim| (claim.judgment, claim.rule));
        self.runs.extend(run.kept.filter(|_| self.keeps_runs).map(|steps| (steps, claim)));
        Ok((outcome, edits))
    }
}

impl Chains {
    /// Reads `judgment by balanced { run }`.
    fn balanced(
        &self,
        parser: &mut Parser,
        names: &RuleNames,
        keeps: bool,
    ) -> Parsed<(Reading, DraftStep<Il>)> {
        let start = parser.start();
        let (form, components) = parser.judgment(&BALANCED)?;
        let mut claim = DraftStep::<Il>::finish(parser, names, start, form, &components)?;
        let blank_input = (0..form.inputs).find(|&slot| claim.is_blank(slot)).map(Problem::BlankInput);
        let reread_claim =
            |parser: &mut Parser| parser.reread(start, |parser| Ok(parser.judgment(&BALANCED)?.1));
        let run_form = if self.live { &LIVE } else { &TRACING };
        let is_empty = (parser.token(), parser.peek(1).0) == (Token::OpenBrace, Token::CloseBrace);
        // Until a rule is named, nothing calls for a run.
        if claim.rule.is_none() && (is_empty || parser.token() != Token::OpenBrace) {
            if is_empty {
                parser.advance();
                parser.advance();
            }
            let mut run = Reading::new(run_form, &start_of(&claim.judgment).map(Some), None, keeps);
            let judgments = vec![(&claim.judgment, reread_claim(parser)?)];
            run.diagnostics.push(explain(parser, &claim, judgments, &blank_input.unwrap_or(Problem::NoRule)));
            return Ok((run, claim));
        }
        let open = parser.expect(Token::OpenBrace, "`{` and the run that the judgment sums up")?;
        let run_start = parser.start();
        let mut first = parser.configuration(run_form, false)?;
        let blank = first.iter().find(|it| it.phrase.is_none()).map(|it| it.span);
        for (written, wanted) in first.iter_mut().zip(start_of(&claim.judgment)) {
            written.phrase.get_or_insert(wanted);
        }
        let mut run = Reading::read(parser, names, run_form, (run_start, first), keeps)?;
        let close = parser.span();
        parser.close(open)?;
        let blank = claim.has_blank().then_some(claim.rule_span).or(blank);
        run.opening.blank = blank.map(|span| (0, span)).or(run.opening.blank);
        let ends = DraftStep::<Il>::given(Judgment::build(&TRACING, |slot| {
            if slot < 6 { &run.first } else { &run.last }.get(slot)
        }));
        // The rule's conditions are about the end of the run, which an earlier gap may have left unknown.
        let unknown = ends.judgment.unknown_sorts(6..12);
        let stands = |problem: &Problem<Il>| match problem {
            Problem::Fault(fault) => !matches!(&**fault, Fault::Condition(it) if !it.is_certain(&unknown)),
            _ => true,
        };
        let problem = settle(&mut claim, &[&ends])
            .filter(stands)
            .filter(|problem| blank_input.is_none() || matches!(problem, Problem::Fault(_)))
            .or(blank_input);
        if let Some(Problem::Fault(fault)) = &problem
            && let Fault::Condition(unmet) = &**fault
            && unknown.is_empty()
            && let Some(Ending::Unfinished { enabled }) = run.ending()
        {
            run.diagnostics.insert(0, unfinished(reread_claim(parser)?.span, close, unmet, &enabled));
            return Ok((run, claim));
        }
        match problem {
            Some(problem) => {
                let judgments = vec![
                    (&claim.judgment, reread_claim(parser)?),
                    (&ends.judgment, reread(parser, run_form, run.offsets[0], run.offsets)?),
                ];
                run.diagnostics.insert(0, explain(parser, &claim, judgments, &problem));
            }
            None if run.diagnostics.is_empty() => confirm(&claim, &[&ends.judgment])?,
            None => {}
        }
        Ok((run, claim))
    }
}

/// The gap in the balanced reduction at `claim`, whose run stops at `close` although it can go on.
fn unfinished(claim: Span, close: Span, unmet: &Condition, enabled: &[&str]) -> Diagnostic {
    let rules = list(enabled.iter().map(|rule| format!("`{rule}`")), "or");
    let report = Diagnostic::error("this run is not finished")
        .at(close, "it stops here")
        .note(format!("for `balanced`, {unmet}"))
        .help(format!("it can go on by {rules}"));
    Diagnostic { kind: DiagnosticKind::Gap, span: Some(claim), rule: Some("balanced".to_owned()), ..*report }
}
