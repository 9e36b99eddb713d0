//! Theorems A.1 to A.3, as `docs/adapton-cbv.md` states them, as properties.

#![allow(non_snake_case, reason = "the names are the paper's")]

use super::translation::{Translation, Translator};
use super::typing::Derivation;
use super::{Case, Program, TermForm, Trial};
use crate::replay::{Attempt, Obligation, ensure, statements};

pub(crate) fn obligations() -> Vec<Obligation> {
    statements! {
        Tested theorem_A_1: "A call-by-value evaluation that spares the context keeps the types of its term and store.";
        Tested theorem_A_2: "A typed call-by-value term, value or store translates to a typed one of the core.";
        Tested theorem_A_3: "A call-by-value term's translation reduces to that of its value and its final store.";
    }
}

fn theorem_A_1(case: &Case, trial: &mut Trial) -> Attempt {
    let typed = trial.infer(&case.program)?;
    let end = trial.evaluate(&Program { context: typed.context().clone(), ..case.program.clone() })?;
    trial.retype(&end, typed.result()).map(drop)
}

/// The theorem is about open terms too, so it is also tried on one part, under the variables around that.
fn theorem_A_2(case: &Case, trial: &mut Trial) -> Attempt {
    let typed = trial.infer(&case.program)?;
    let Translation { context, store, expr, result } = trial.translate(&typed);
    trial.confirm(&context, |core| core.store(&store)?.expr(&expr, Some(&result)))?;

    let mut translator = Translator::new(typed.context());
    let Derivation { layer, term, result, .. } = descend(&typed.derivation, case.focus, &mut translator);
    let (context, term) = (translator.context.clone(), trial.reading.rewritten(term));
    if let Some(value) = translator.value(*layer, &term) {
        trial.confirm(&context, |core| core.value(&value, Some(&translator.value_type(result))))?;
    }
    let expr = translator.computation(*layer, &term);
    trial.confirm(&context, |core| core.expr(&expr, Some(&translator.computation_type(*layer, result))))
}

/// The step that the digits of `path` lead to. `translator` gets its context.
fn descend<'d>(mut step: &'d Derivation, mut path: usize, translator: &mut Translator) -> &'d Derivation {
    while path > 0 && !step.premises.is_empty() {
        if let TermForm::Inner(_) = step.term.form() {
            translator.context = translator.context.unrestricted();
        }
        let count = step.premises.len();
        (step, path) = (&step.premises[path % count], path / count.max(2));
        step.assumes.iter().for_each(|variable| translator.assume(variable));
    }
    step
}

/// The evaluation is of the marked program, so that the marks pick the typing of the result that is translated.
/// The two sides must be the same terms, and not just behave alike.
fn theorem_A_3(case: &Case, trial: &mut Trial) -> Attempt {
    let typed = trial.infer(&case.program)?;
    let run = trial.run(&typed.program)?;
    let reduction = trial.reduce(&trial.translate(&typed), &run.allocated)?;
    let end = trial.translate(&trial.retype(&run.end, typed.result())?);
    ensure(reduction.result == end.expr, || {
        format!(
            "the translation reduces to {:?}, but the value translates to {:?}",
            reduction.result, end.expr
        )
    })?;
    ensure(reduction.final_store == end.store, || {
        format!(
            "the translation leaves {:?}, but the final store translates to {:?}",
            reduction.final_store, end.store
        )
    })
}
