//! The programs for the demand-driven engine. Each cell of their lists is computed only if it is forced.

pub mod lists;
pub mod sorts;
pub mod trees;

use crate::runtime::Runtime;
use adjudge_engine::demand::{Cell, Context, Engine, Thunk};
use adjudge_engine::{Data, Result};

#[derive(Clone, PartialEq)]
pub struct Demand;

impl Runtime for Demand {
    type Engine = Engine;
    type Context = Context;
    type Input<T: 'static> = Cell<T>;
    type Source<T: 'static> = Thunk<T>;

    fn input<T: Data>(engine: &mut Engine, value: T) -> Cell<T> {
        engine.cell(value)
    }

    fn source<T: 'static>(input: &Cell<T>) -> Thunk<T> {
        input.clone().into()
    }

    fn change<T: Data>(engine: &mut Engine, input: &Cell<T>, value: T) -> Result<()> {
        engine.set(input, value)
    }

    /// Dropping the handle is enough.
    fn discard<T: 'static>(_: &mut Engine, _: Cell<T>) -> Result<()> {
        Ok(())
    }

    /// One round sets two cells.
    fn prepare_to_switch(engine: &mut Engine) {
        engine.keep_unheld(2);
    }

    fn run<R>(engine: &mut Engine, main: impl FnOnce(&mut Context) -> Result<R>) -> Result<R> {
        engine.run(main)
    }

    fn get<T: Data>(engine: &mut Engine, source: &Thunk<T>) -> Result<T> {
        engine.force(source)
    }

    fn work(engine: &Engine) -> u64 {
        let statistics = engine.statistics();
        statistics.evaluations + statistics.reruns + statistics.dirtied
    }

    fn held(engine: &Engine) -> usize {
        let statistics = engine.statistics();
        statistics.nodes + statistics.edges + statistics.memo_entries
    }
}
