//! Lists of random elements.

use super::{Pattern, Started, Subject};
use crate::elements::{Element, Order};
use crate::runtime::{Link, List, Runtime, cons};
use crate::support::{Random, timed};
use adjudge_engine::{Data, Result};
use std::collections::LinkedList;

/// Only the programs that switch look at the order.
pub type Conventional<T> = fn(&LinkedList<T>, Order) -> LinkedList<T>;
pub type Adjusting<E, T> =
    fn(&mut <E as Runtime>::Context, List<E, T>, <E as Runtime>::Source<Order>) -> Result<List<E, T>>;

pub struct Lists<E: Runtime, T: Element> {
    engine: E::Engine,
    elements: Vec<T>,
    /// One for each element, and one for the end.
    cells: Vec<E::Input<Link<E, T>>>,
    order: E::Input<Order>,
    output: List<E, T>,
    pattern: Pattern,
    conventional: Conventional<T>,
}

pub fn start<E: Runtime, T: Element>(
    size: usize,
    pattern: Pattern,
    conventional: Conventional<T>,
    adjusting: Adjusting<E, T>,
) -> Started {
    let (lists, seconds) = Lists::<E, T>::new(size, pattern, conventional, adjusting)?;
    Ok((Box::new(lists), seconds))
}

/// Visits the elements of `list`, up to `limit` of them.
pub fn walk<E: Runtime, T: Data>(
    engine: &mut E::Engine,
    list: &List<E, T>,
    limit: usize,
    mut visit: impl FnMut(T),
) -> Result<()> {
    let mut rest = list.clone();
    for _ in 0..limit {
        let Link(Some((head, tail))) = E::get(engine, &rest)? else { break };
        visit(head);
        rest = tail;
    }
    Ok(())
}

impl<E: Runtime, T: Element> Lists<E, T> {
    pub fn new(
        size: usize,
        pattern: Pattern,
        conventional: Conventional<T>,
        adjusting: Adjusting<E, T>,
    ) -> Result<(Self, f64)> {
        let (mut random, mut engine) = (Random(1), E::Engine::default());
        if pattern == Pattern::Switch {
            E::prepare_to_switch(&mut engine);
        }
        let elements = (0..size).map(|_| T::random(&mut random)).collect();
        let cells: Vec<_> = (0..=size).map(|_| E::input(&mut engine, Link(None))).collect();
        let (order, input) = (E::input(&mut engine, Order::Up), E::source(&cells[0]));
        let mut lists =
            Lists { engine, elements, cells, order, output: input.clone(), pattern, conventional };
        (0..size).try_for_each(|position| lists.link(position, position))?;
        let (result, time) = timed(|| {
            lists.output = E::run(&mut lists.engine, |cx| adjusting(cx, input, E::source(&lists.order)))?;
            lists.demand()
        });
        result?;
        // The first switch starts the other sort from scratch, which is no update.
        if pattern == Pattern::Switch {
            lists.change(size - 1)?;
            lists.restore(size - 1)?;
        }
        Ok((lists, time.cpu))
    }

    /// Replaces an element, and the cell after it by a fresh one.
    pub fn replace(&mut self, position: usize, element: T) -> Result<()> {
        let next = self.suffix(position + 1);
        let fresh = E::input(&mut self.engine, next);
        let old = std::mem::replace(&mut self.cells[position + 1], fresh);
        self.elements[position] = element;
        self.link(position, position)?;
        E::discard(&mut self.engine, old)?;
        self.demand()
    }

    pub fn held(&self) -> usize {
        E::held(&self.engine)
    }

    /// The first link of the unchanged list from `position` on.
    fn suffix(&self, position: usize) -> Link<E, T> {
        let head = self.elements.get(position);
        head.map_or(Link(None), |head| cons(head.clone(), E::source(&self.cells[position + 1])))
    }

    /// Makes the list go on from `cell` with the element at `position`.
    fn link(&mut self, cell: usize, position: usize) -> Result<()> {
        let link = self.suffix(position);
        E::change(&mut self.engine, &self.cells[cell], link)
    }

    fn update(&mut self, position: usize, is_changed: bool) -> Result<()> {
        if self.pattern == Pattern::Swap {
            let (middle, end) = (self.elements.len() / 2, self.elements.len());
            for (cell, swapped) in [(0, middle), (end, 0), (middle, end)] {
                self.link(cell, if is_changed { swapped } else { cell })?;
            }
        } else {
            self.link(position, position + usize::from(is_changed))?;
        }
        if self.pattern == Pattern::Switch {
            E::change(&mut self.engine, &self.order, order(is_changed))?;
        }
        self.demand()
    }

    fn demand(&mut self) -> Result<()> {
        let limit = if matches!(self.pattern, Pattern::Batch | Pattern::Swap) { usize::MAX } else { 1 };
        walk::<E, T>(&mut self.engine, &self.output, limit, drop)
    }
}

fn order(is_changed: bool) -> Order {
    if is_changed { Order::Down } else { Order::Up }
}

impl<E: Runtime, T: Element> Subject for Lists<E, T> {
    fn positions(&self) -> usize {
        self.elements.len()
    }

    fn change(&mut self, position: usize) -> Result<()> {
        self.update(position, true)
    }

    fn restore(&mut self, position: usize) -> Result<()> {
        self.update(position, false)
    }

    fn is_right(&mut self, changed: Option<usize>, is_whole: bool) -> Result<bool> {
        let mut elements = self.elements.clone();
        match changed {
            Some(_) if self.pattern == Pattern::Swap => elements.rotate_left(self.elements.len() / 2),
            Some(position) => drop(elements.remove(position)),
            None => {}
        }
        let expected = (self.conventional)(&elements.into_iter().collect(), order(changed.is_some()));
        let is_first_only = !is_whole && matches!(self.pattern, Pattern::Lazy | Pattern::Switch);
        let (limit, mut output) = (if is_first_only { 1 } else { expected.len() + 1 }, Vec::new());
        walk::<E, T>(&mut self.engine, &self.output, limit, |element| output.push(element))?;
        Ok(expected.into_iter().take(limit).eq(output))
    }

    fn time_conventional(&self) -> f64 {
        let input = self.elements.iter().cloned().collect();
        timed(|| (self.conventional)(&input, Order::Up)).1.cpu
    }

    fn work(&self) -> u64 {
        E::work(&self.engine)
    }
}
