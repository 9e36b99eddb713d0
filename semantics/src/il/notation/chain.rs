//! Small-step derivations: `configuration --> configuration by RULE --> …`.
//!
//! Each step is filled and checked as it is read, so a run of any length is checked in the memory
//! that its last configuration needs.

use super::Parser;
use super::answer::Opening;

use crate::il::judgment::LIVE;
use crate::il::machine::balanced;
use crate::il::{Il, Judgment, Live, Machine, Phrase, Reference, Rule, Tracing};
use crate::inference::{Components as _, Fault, Judgment as _, JudgmentForm, Rule as _, check_step};
use crate::notation::{
    Components, DraftStep, Ending, Parsed, Reread, RuleNames, Span, Token, Written, disagreement, settle,
};
use crate::report::{Diagnostic, Problem, Site};
use crate::term::meter::{spent, unmetered};
use crate::term::{Phrase as _, Sort, Summary};

/// A step, its rule, and where that is named.
pub(super) type Step = (Judgment, Option<Rule>, Span);
/// The steps of a run. The first has the start on both sides, and no rule.
pub(super) type Steps = Vec<Step>;

/// A run, as far as it has been read.
pub(super) struct Reading {
    form: &'static JudgmentForm,
    /// The last step. Before the first, the start is on both of its sides.
    pub(super) last: Judgment,
    pub(super) first: Judgment,
    /// False after a blank input, whether the run's own or that of the judgment that sums it up.
    starts_known: bool,
    /// False for the run that a hole stands for.
    pub(super) is_written: bool,
    /// Where the first and the last configuration are written.
    pub(super) offsets: [u32; 2],
    pub(super) steps: usize,
    pub(super) opening: Opening,
    pub(super) kept: Option<Steps>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

/// [`settle`] after a gap or a fault. A few rules would give known results for an unknown input,
/// and those are guesses that nothing should be blamed for.
fn settle_in_doubt(step: &mut DraftStep<Il>) -> Option<Problem<Il>> {
    let (form, problem) = (step.judgment.form(), settle(step, &[]));
    let needed = match step.rule.map_or("", |rule| rule.sheet().name) {
        "R.6" | "S.1" | "E.1" => Sort::Store,
        "E.4" | "E.5" if *form == LIVE => Sort::Environment,
        "rewind/action" => Sort::Context,
        _ => return problem,
    };
    if !step.judgment.unknown_sorts(0..form.inputs).contains(&needed) {
        return problem;
    }
    for slot in form.inputs..form.slots.len() {
        if step.is_blank(slot) {
            step.judgment.set(slot, Phrase::unknown(form.slots[slot].sort));
        }
    }
    problem.filter(|problem| {
        !matches!(problem, Problem::Fault(fault) if matches!(**fault, Fault::Mismatch { .. } | Fault::Shape { .. }))
    })
}

/// Checks the limits after a right step, which began when [`spent`] was `work`.
fn pay_for_step(parser: &mut Parser, work: u64, reached: &[Summary], span: Span) -> Parsed<()> {
    parser.budget.allow_step(work);
    reached.iter().try_for_each(|&summary| parser.check_summary(summary, span))?;
    parser.check_budget(span)
}

/// The report on `step`, whose `judgments` are its conclusion and then any premise.
pub(super) fn explain(
    parser: &Parser,
    step: &DraftStep<Il>,
    judgments: Vec<(&Judgment, Reread<Phrase>)>,
    problem: &Problem<Il>,
) -> Diagnostic {
    let (rule, rule_span) = (step.rule, step.rule_span);
    let site = Site::<Il> { judgments, rule, rule_span, rule_text: parser.slice(rule_span) };
    *site.explain_with(problem, &crate::notation::Abridger::new(parser, rule_span))
}

/// Only the checker says "valid".
pub(super) fn confirm(step: &DraftStep<Il>, premises: &[&Judgment]) -> Parsed<()> {
    // Filling has paid for this work once already.
    let is_valid =
        step.rule.is_some_and(|rule| unmetered(|| check_step::<Il>(&step.judgment, rule, premises)).is_ok());
    if is_valid { Ok(()) } else { Err(disagreement(step.rule_span)) }
}

/// Reads the configurations at `offsets` again, as the two sides of a step that begins at `start`.
pub(super) fn reread(
    parser: &mut Parser,
    form: &JudgmentForm,
    start: u32,
    offsets: [u32; 2],
) -> Parsed<Reread<Phrase>> {
    parser.reread(start, |parser| {
        parser.jump(offsets[0]);
        let mut components = parser.configuration(form, false)?;
        parser.jump(offsets[1]);
        components.extend(parser.configuration(form, offsets[0] != offsets[1])?);
        Ok(components)
    })
}

impl Reading {
    /// The run of no steps from the configuration `first`, which is written at `start` if anywhere.
    pub(super) fn new(
        form: &'static JudgmentForm,
        first: &[Option<Phrase>],
        start: Option<u32>,
        keeps: bool,
    ) -> Reading {
        let repeats = form.slots.len() == 2 * form.inputs;
        let begun = Judgment::partial(form, |slot| {
            first.get(if repeats { slot % form.inputs } else { slot })?.clone()
        });
        Reading {
            form,
            starts_known: begun.unknown_sorts(0..form.inputs).is_empty(),
            kept: keeps.then(|| vec![(begun.clone(), None, Span::default())]),
            last: begun.clone(),
            first: begun,
            is_written: start.is_some(),
            offsets: [start.unwrap_or_default(); 2],
            steps: 0,
            opening: Opening::default(),
            diagnostics: Vec::new(),
        }
    }

    /// Reads the steps after the configuration `first`, which is written at `start`.
    pub(super) fn read(
        parser: &mut Parser,
        names: &RuleNames,
        form: &'static JudgmentForm,
        (start, first): (u32, Components<Phrase>),
        keeps: bool,
    ) -> Parsed<Reading> {
        let first: Vec<_> = first.into_iter().map(|written| written.phrase).collect();
        let (mut run, repeats) =
            (Reading::new(form, &first, Some(start), keeps), form.slots.len() == 2 * form.inputs);
        if let Some(slot) = first.iter().position(Option::is_none) {
            let judgments = vec![(&run.first, reread(parser, form, start, run.offsets)?)];
            let site = Site::<Il> { judgments, rule: None, rule_span: parser.since(start), rule_text: "?" };
            run.diagnostics.push(*site.explain(&Problem::BlankInput(slot)));
        }
        // A word processor may have shortened the arrow.
        while matches!(parser.token(), Token::Steps | Token::MapsTo) && (repeats || run.steps == 0) {
            let arrow = parser.start();
            if !run.blank_step(parser, names)? {
                run.step(parser, names, arrow)?;
            }
            while parser.eat(Token::Semicolon) {}
        }
        let has_ended =
            parser.at_item_boundary() || matches!(parser.token(), Token::CloseBrace | Token::Semicolon);
        if parser.token() == Token::OpenBrace && run.steps > 0 {
            return Err(Diagnostic::error("a step of a run has no premises")
                .at(parser.span(), "remove these braces, and what is in them")
                .note("what a rule has above its bar, such as the store step of `R.6`, is a side condition, which is computed"));
        }
        // A store instruction alone is no judgment.
        if !has_ended || !repeats && run.steps == 0 {
            return Err(parser.unexpected(if repeats || run.steps == 0 {
                "`-->` and the next step"
            } else {
                "the next item"
            }));
        }
        Ok(run)
    }

    /// Reads the arrow, and then `_ by RULE` if that is a right step of a run with no fault so far.
    /// Long runs are mostly such steps, and the machine's own step leaves nothing to fill or compare.
    fn blank_step(&mut self, parser: &mut Parser, names: &RuleNames) -> Parsed<bool> {
        parser.advance();
        let (start, work) = (parser.start(), spent());
        if self.steps == 0 || !self.diagnostics.is_empty() || parser.slice(parser.span()) != "_" {
            return Ok(false);
        }
        parser.advance();
        if parser.word() == "by" {
            let span = parser.rule_name(names)?;
            let rule = names.find(parser.slice(span), self.form).map(|index| Rule::of(self.form, index));
            if let Some((next, summaries)) = rule.and_then(|rule| self.last.followed_by(rule, None)) {
                parser.check_steps(self.steps, span)?;
                pay_for_step(parser, work, &summaries, span)?;
                self.opening.blank.get_or_insert((self.steps, span));
                self.keep(next, rule, span, start);
                return Ok(true);
            }
        }
        parser.jump(start);
        Ok(false)
    }

    /// The machine's own step, if `step` has blanks and agrees with it elsewhere. Unlike what is
    /// written, its components share their memory with those of the step before.
    fn own_step(&self, step: &DraftStep<Il>) -> Option<(Judgment, [Summary; 6])> {
        let mut results = self.form.inputs..self.form.slots.len();
        if self.steps == 0 || !results.clone().any(|slot| step.is_blank(slot)) {
            return None;
        }
        let (own, summaries) = self.last.followed_by(step.rule?, step.judgment.allocated())?;
        let agrees = results.all(|slot| step.is_blank(slot) || own.get(slot) == step.judgment.get(slot));
        (agrees && !summaries.iter().any(|summary| summary.has_unknown())).then_some((own, summaries))
    }

    fn keep(&mut self, step: Judgment, rule: Option<Rule>, rule_span: Span, offset: u32) {
        if let Some(kept) = &mut self.kept {
            kept.push((step.clone(), rule, rule_span));
        }
        self.opening.right += usize::from(self.starts_known && self.diagnostics.is_empty());
        (self.last, self.offsets[1], self.steps) = (step, offset, self.steps + 1);
    }

    /// Reads what follows the arrow at `start`.
    fn step(&mut self, parser: &mut Parser, names: &RuleNames, start: u32) -> Parsed<()> {
        let (form, work) = (self.form, spent());
        if parser.token() == Token::Times {
            return Err(parser
                .unexpected("a configuration")
                .help("only an `exercise` has `-->*`: a derivation writes `-->` before each step"));
        }
        let offsets = [self.offsets[1], parser.start()];
        let after = parser.configuration(form, true)?;
        let before = if self.steps == 0 { 0 } else { form.inputs };
        let given = (0..form.inputs)
            .map(|slot| Written { phrase: Some(self.last.get(before + slot)), span: Span::default() });
        let components: smallvec::SmallVec<[_; 12]> = given.chain(after).collect();
        let mut step = DraftStep::<Il>::finish(parser, names, start, form, &components)?;
        parser.check_steps(self.steps, step.rule_span)?;
        if step.has_blank() {
            self.opening.blank.get_or_insert((self.steps, step.rule_span));
        }
        let is_sound = self.starts_known && self.diagnostics.is_empty();
        if is_sound && let Some((own, summaries)) = self.own_step(&step) {
            pay_for_step(parser, work, &summaries, step.rule_span)?;
            self.keep(own, step.rule, step.rule_span, offsets[1]);
            return Ok(());
        }
        let problem = if is_sound { settle(&mut step, &[]) } else { settle_in_doubt(&mut step) };
        if problem.is_none() {
            parser.budget.allow_step(work);
        }
        parser.check_step_limits(&step)?;
        match problem {
            Some(problem) => {
                let judgments = vec![(&step.judgment, reread(parser, form, start, offsets)?)];
                self.diagnostics.push(explain(parser, &step, judgments, &problem));
            }
            None if is_sound => confirm(&step, &[])?,
            None => {}
        }
        self.keep(step.judgment, step.rule, step.rule_span, offsets[1]);
        Ok(())
    }

    pub(super) fn ending(&self) -> Option<Ending> {
        Some(match (&self.first, &self.last) {
            (_, Judgment::Reference(last)) => ending::<Reference>(&last.after, false),
            (Judgment::Tracing(first), Judgment::Tracing(last)) => {
                ending::<Tracing>(&last.after, balanced(&first.before, &last.after).is_some())
            }
            (Judgment::Live(first), Judgment::Live(last)) => {
                ending::<Live>(&last.after, balanced(&first.before, &last.after).is_some())
            }
            _ => return None,
        })
    }
}

fn ending<M: Machine>(end: &M::Configuration, balanced: bool) -> Ending {
    if let Some(result) = M::result(end) {
        return Ending::Complete { result: Phrase::from(result).to_line(), balanced };
    }
    match M::why_stuck(end) {
        None => Ending::Unfinished {
            enabled: M::enabled_rules(end).into_iter().map(|rule| M::rule(rule).sheet().name).collect(),
        },
        Some(obstacles) => {
            let reason = obstacles.first().map(|(_, condition)| condition.to_string());
            Ending::Stuck { reason: reason.unwrap_or("this machine has no rule for `prop`".to_owned()) }
        }
    }
}
