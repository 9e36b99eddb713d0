//! The programs for the eager engine.

pub mod graphs;
pub mod hull;
pub mod lists;
pub mod sorts;
pub mod trees;

use crate::runtime::Runtime;
use adjudge_engine::eager::{Context, Engine, Mod};
use adjudge_engine::{Data, Result};

#[derive(Clone, PartialEq)]
pub struct Eager;

impl Runtime for Eager {
    type Engine = Engine;
    type Context = Context;
    type Input<T: 'static> = Mod<T>;
    type Source<T: 'static> = Mod<T>;

    fn input<T: Data>(engine: &mut Engine, value: T) -> Mod<T> {
        engine.input(value)
    }

    fn source<T: 'static>(input: &Mod<T>) -> Mod<T> {
        *input
    }

    fn change<T: Data>(engine: &mut Engine, input: &Mod<T>, value: T) -> Result<()> {
        engine.change(*input, value)
    }

    fn discard<T: 'static>(engine: &mut Engine, input: Mod<T>) -> Result<()> {
        engine.discard(input)
    }

    fn run<R>(engine: &mut Engine, main: impl FnOnce(&mut Context) -> Result<R>) -> Result<R> {
        engine.run(main)
    }

    fn get<T: Data>(engine: &mut Engine, source: &Mod<T>) -> Result<T> {
        engine.get(*source)
    }

    fn work(engine: &Engine) -> u64 {
        engine.statistics().reads
    }

    fn held(engine: &Engine) -> usize {
        let statistics = engine.statistics();
        statistics.actions + statistics.stamps
    }
}
