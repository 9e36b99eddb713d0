//! The patterns and the side conditions of the reductions and of propagation.

use super::Step;
use crate::adapton::{
    Condition, Expr, ExprForm, Knowledge, OwnValue, Store, Trace, TraceForm, Value, ValueForm,
};
use crate::big_step::Scope;
use crate::inference::Flow;
use crate::term::Location;

/// Where the two traces of a propagation stand.
const TRACES: [usize; 2] = [2, 4];

impl Step<'_> {
    pub(crate) fn thunk<'v>(&mut self, value: &'v Value) -> Flow<&'v Expr> {
        value.suspended().ok_or_else(|| self.needs("a thunk", value))
    }

    pub(super) fn inside_fold<'v>(&mut self, value: &'v Value) -> Flow<&'v Value> {
        match value.form() {
            ValueForm::Own(OwnValue::Fold(inside)) => Ok(inside),
            _ => Err(self.needs("a value `fold v`", value)),
        }
    }

    /// The body of the function that the last premise ends in, at `slot`.
    pub(super) fn function<'e>(&mut self, slot: usize, result: &'e Expr) -> Flow<&'e Scope<Expr>> {
        match result.form() {
            ExprForm::Lam(body) => Ok(body),
            _ => Err(self.needs_of_premise(slot, "a first premise that ends in a function", result)),
        }
    }

    /// The value that the last premise returns, at `slot`.
    pub(crate) fn returned<'e>(&mut self, slot: usize, result: &'e Expr) -> Flow<&'e Value> {
        match result.form() {
            ExprForm::Ret(value) => Ok(value),
            _ => Err(self.needs_of_premise(slot, "a first premise that ends in `ret v`", result)),
        }
    }

    /// The address that `ref` returns, in the conclusion's component `slot`, and `@a ∉ dom(S)`.
    pub(crate) fn fresh_address(&mut self, slot: usize, result: &Expr, store: &Store) -> Flow<Location> {
        self.choice(slot);
        if let ExprForm::Ret(value) = result.form()
            && let ValueForm::Loc(address) = *value.form()
        {
            if store.contains(address) {
                self.violates(Condition::InUse(address));
            }
            return Ok(address);
        }
        Err(self.needs_at(slot, "`ret @a` as its result", result))
    }

    /// `S(@a) = e`, giving both.
    pub(crate) fn contents<'s>(&mut self, store: &'s Store, source: &Value) -> Flow<(Location, &'s Expr)> {
        let address = self.location(source)?;
        let entry = self.lookup(store, address)?;
        Ok((address, self.thunk(entry)?))
    }

    /// `S(@a) = e`, for a given `e`.
    pub(crate) fn still_holds(&mut self, store: &Store, address: Location, recorded: &Expr) {
        if let Ok((_, current)) = self.contents(store, &Value::loc(address))
            && current != recorded
        {
            self.violates(Condition::Changed {
                address,
                recorded: recorded.clone(),
                current: current.clone(),
            });
        }
    }

    /// `trm(T) = ẽ`
    pub(crate) fn ends_in(&mut self, trace: &Trace, recorded: &Expr) {
        if trace.terminal() != recorded {
            self.violates(Condition::OtherResult {
                recorded: recorded.clone(),
                current: trace.terminal().clone(),
            });
        }
    }

    /// `force(e, ẽ1, T1) ∈ K`, for the trace that the last premise starts from.
    pub(crate) fn knows(&mut self, knowledge: &Knowledge, thunk: &Expr, earlier: &Trace) -> Flow {
        self.force_of(TRACES[0], thunk, earlier)?;
        if !knowledge.knows(earlier) {
            self.violates(Condition::NotKnown(earlier.clone()));
        }
        Ok(())
    }

    /// The `T2` of `force(e, ẽ2, T2)`, which the last premise ends with.
    pub(crate) fn body_of_force<'t>(&mut self, thunk: &Expr, trace: &'t Trace) -> Flow<&'t Trace> {
        self.force_of(TRACES[1], thunk, trace)
    }

    fn force_of<'t>(&mut self, slot: usize, thunk: &Expr, trace: &'t Trace) -> Flow<&'t Trace> {
        match trace.form() {
            TraceForm::Force(own, _, body) if own == thunk => Ok(body),
            TraceForm::Force(own, ..) => Err(self.stuck(Condition::OtherForce {
                component: slot,
                wanted: thunk.clone(),
                found: own.clone(),
            })),
            _ => Err(self.needs_of_premise(slot, "a trace `force(e, ẽ, T)`", trace)),
        }
    }
}
