//! What the benchmarks need of either engine from outside, and the lists and trees that both work on.

use adjudge_engine::{Data, Result};

pub trait Runtime: Data {
    type Engine: Default;
    type Context;
    /// What can be changed.
    type Input<T: 'static>;
    /// What can be read: an input or a result.
    type Source<T: 'static>: Data;

    fn input<T: Data>(engine: &mut Self::Engine, value: T) -> Self::Input<T>;
    fn source<T: 'static>(input: &Self::Input<T>) -> Self::Source<T>;
    fn change<T: Data>(engine: &mut Self::Engine, input: &Self::Input<T>, value: T) -> Result<()>;
    fn discard<T: 'static>(engine: &mut Self::Engine, input: Self::Input<T>) -> Result<()>;
    fn prepare_to_switch(_: &mut Self::Engine) {}

    fn run<R>(engine: &mut Self::Engine, main: impl FnOnce(&mut Self::Context) -> Result<R>) -> Result<R>;
    /// Its value after all the changes so far.
    fn get<T: Data>(engine: &mut Self::Engine, source: &Self::Source<T>) -> Result<T>;
    /// A count of what the engine has done.
    fn work(engine: &Self::Engine) -> u64;
    /// A count of what it holds.
    fn held(engine: &Self::Engine) -> usize;
}

pub type List<E, T> = <E as Runtime>::Source<Link<E, T>>;

#[derive(Clone, PartialEq)]
pub struct Link<E: Runtime, T: 'static>(pub Option<(T, List<E, T>)>);

pub fn cons<E: Runtime, T>(head: T, tail: List<E, T>) -> Link<E, T> {
    Link(Some((head, tail)))
}

pub type Tree<E> = <E as Runtime>::Source<Node<E>>;

#[derive(Clone, PartialEq)]
pub enum Node<E: Runtime> {
    Leaf(i64),
    Operation(Sign, Tree<E>, Tree<E>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Sign {
    Plus,
    Minus,
}

impl Sign {
    pub fn apply(self, a: i64, b: i64) -> i64 {
        if self == Sign::Plus { a + b } else { a - b }
    }
}
