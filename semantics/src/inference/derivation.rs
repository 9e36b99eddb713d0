//! Derivation trees, which may be as deep as a run is long.

use super::{Calculus, Invalid, check_step};
use crate::term::deep;
use smallvec::SmallVec;
use std::fmt;
use std::hash::{Hash, Hasher};

/// A judgment, the rule said to give it, and derivations of that rule's premises.
///
/// Any such tree can be built; [`Derivation::check`] says whether it is right.
pub struct Derivation<C: Calculus> {
    /// What is derived.
    pub conclusion: C::Judgment,
    /// The last rule.
    pub rule: C::Rule,
    /// The premises, in the paper's order, without the side conditions.
    pub premises: Vec<Derivation<C>>,
}

impl<C: Calculus> Derivation<C> {
    /// The derivation of `conclusion` by `rule` from `premises`.
    pub fn new(conclusion: C::Judgment, rule: impl Into<C::Rule>, premises: Vec<Self>) -> Self {
        Derivation { conclusion, rule: rule.into(), premises }
    }

    /// Checks every step against its premises as they stand, and lists each faulty one.
    pub fn check(&self) -> Result<(), Vec<Invalid<C>>> {
        let mut faults = Vec::new();
        for (step, Derivation { conclusion, rule, premises }) in self.steps().enumerate() {
            let premises: SmallVec<[_; 4]> = premises.iter().map(|p| &p.conclusion).collect();
            if let Err(fault) = check_step(conclusion, *rule, &premises) {
                faults.push(Invalid { step, rule: *rule, fault });
            }
        }
        if faults.is_empty() { Ok(()) } else { Err(faults) }
    }

    /// Every step, in the order in which a file lists them: a conclusion before its premises.
    pub fn steps(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let step = pending.pop()?;
            pending.extend(step.premises.iter().rev());
            Some(step)
        })
    }

    /// The steps with their numbers of premises, which is enough to rebuild the tree.
    fn flattened(&self) -> impl Iterator<Item = (&C::Judgment, C::Rule, usize)> {
        self.steps().map(|step| (&step.conclusion, step.rule, step.premises.len()))
    }
}

impl<C: Calculus> Clone for Derivation<C> {
    fn clone(&self) -> Self {
        Derivation::new(self.conclusion.clone(), self.rule, deep(|| self.premises.clone()))
    }
}

impl<C: Calculus> PartialEq for Derivation<C> {
    fn eq(&self, other: &Self) -> bool {
        self.flattened().eq(other.flattened())
    }
}

impl<C: Calculus> Eq for Derivation<C> {}

impl<C: Calculus> Hash for Derivation<C> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.flattened().for_each(|step| step.hash(state));
    }
}

impl<C: Calculus> fmt::Debug for Derivation<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.flattened()).finish()
    }
}

impl<C: Calculus> Drop for Derivation<C> {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.premises);
        while let Some(mut step) = pending.pop() {
            pending.append(&mut step.premises);
        }
    }
}
