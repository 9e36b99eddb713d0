//! The stories of AML, SAIL and IFL, in which propagation goes through the last round's trace in order.
//!
//! The tree has a node for each memo point, although only IFL's traces do. So a hit can point at what it reuses.

mod aml;
mod ifl;
mod sail;

use super::stage::{Cut, Stage, TOP, Told};
use super::words::{PHRASE, clip, count, listed, start_of};
use super::{State, Store, Teller};
use crate::deep;
use crate::report::Performer;
use adjudge_semantics::common::{Phrase, Value};
use adjudge_semantics::{Derivation, Location};

/// What differs between the calculi.
pub(super) trait Traced: Performer {
    /// What a memo point is looked up by.
    type Key: Clone + PartialEq;

    /// Whether a read records its value. If not, propagation goes by marks.
    const RECORDS_VALUES: bool;

    /// The first and the last store of a round's conclusion.
    fn stores(judgment: &Self::Judgment) -> Option<[&Store<Self>; 2]>;

    /// Tells one step with its premises.
    fn follow(step: &Derivation<Self>, walk: &mut Walk<Self>) -> Told;
}

#[derive(Clone, PartialEq)]
enum Action<K> {
    Mod(Location),
    Read(Location),
    Write,
    Memo(K),
    /// No action: the top of the tree, or a hit's link.
    Place,
}

/// The last round's trace: each action with its label and its depth, before those inside it.
pub(super) struct History<L: Traced>(Vec<(Action<L::Key>, String, usize)>);

impl<L: Traced> Default for History<L> {
    fn default() -> Self {
        History(Vec::new())
    }
}

impl<L: Traced> Teller<L> for History<L> {
    fn tell(&mut self, derivation: &Derivation<L>, stage: &mut Stage<Store<L>>) -> Told {
        let [first, last] = L::stores(&derivation.conclusion).ok_or(Cut::Lost)?;
        stage.start_in(first);
        let mut walk = Walk::over(std::mem::take(self), stage)?;
        L::follow(derivation, &mut walk)?;
        walk.keep_until(walk.ends[TOP])?;
        *self = walk.history();
        stage.end_in(last, "").map(drop)
    }
}

/// A rule's name, and the premises that evaluate or propagate.
type Step<'d, L> = (&'static str, &'d [Derivation<L>]);

/// The recorded rows are numbered in order, so each one's inside is a range.
pub(super) struct Walk<'s, L: Traced> {
    stage: &'s mut Stage<Store<L>>,
    /// Each row's action, with its label for the next round.
    actions: Vec<(Action<L::Key>, String)>,
    /// Where each recorded row's inside ends.
    ends: Vec<usize>,
    /// The first recorded row that is still pending.
    next: usize,
    /// The end of the read that is being re-evaluated: a hit must come before it.
    limit: usize,
    /// The row in which evaluation makes its own.
    parent: usize,
}

impl<'s, L: Traced> Walk<'s, L> {
    fn over(history: History<L>, stage: &'s mut Stage<Store<L>>) -> Told<Self> {
        let mut ends = vec![history.0.len() + 1; history.0.len() + 1];
        let (mut actions, mut open) = (vec![(Action::Place, String::new())], vec![TOP]);
        for (action, label, depth) in history.0 {
            open.drain(depth + 1..).for_each(|closed| ends[closed] = actions.len());
            open.push(stage.record(open[depth], label.clone())?);
            actions.push((action, label));
        }
        Ok(Walk { stage, actions, ends, next: TOP + 1, limit: TOP, parent: TOP })
    }

    fn history(&self) -> History<L> {
        let (mut history, mut pending) = (Vec::new(), vec![(TOP, 0)]);
        while let Some((id, depth)) = pending.pop() {
            let id = self.stage.rows[id].link.unwrap_or(id);
            let row = &self.stage.rows[id];
            let inside = if row.made.is_empty() && row.state != State::Reevaluated {
                &row.recorded
            } else {
                &row.made
            };
            pending.extend(inside.iter().rev().map(|&row| (row, depth + 1)));
            if id != TOP {
                let (action, label) = self.actions[id].clone();
                history.push((action, label, depth - 1));
            }
        }
        History(history)
    }

    fn through(&mut self, premises: &[Derivation<L>]) -> Told {
        premises.iter().try_for_each(|premise| deep(|| L::follow(premise, self)))
    }

    fn inside(&mut self, row: usize, premises: &[Derivation<L>]) -> Told {
        let outer = std::mem::replace(&mut self.parent, row);
        self.through(premises)?;
        self.parent = outer;
        Ok(())
    }

    fn make(&mut self, parent: usize, action: Action<L::Key>, label: String) -> usize {
        self.actions.push((action, label.clone()));
        self.stage.make(parent, label, State::New)
    }

    /// `store` is the one in which the body starts, or the final one if there is no body.
    fn allocate(
        &mut self,
        (rule, body): Step<L>,
        cell: Location,
        contents: Option<&Value<L>>,
        store: &Store<L>,
    ) -> Told {
        let (label, sentence) = match contents.map(words) {
            Some(contents) => {
                (format!("mod {cell} <- {contents}"), format!("{cell} is allocated, and holds {contents}"))
            }
            None => (
                format!("mod {cell}"),
                format!("{cell} is allocated, as the target of the computation inside"),
            ),
        };
        let row = self.make(self.parent, Action::Mod(cell), label);
        self.stage.show_in(store, rule, &sentence)?.at(row).touching(cell).counting(&["allocations"]);
        self.inside(row, body)
    }

    fn write(&mut self, rule: &'static str, label: String, cell: Location, store: &Store<L>) -> Told {
        let row = self.make(self.parent, Action::Write, label);
        let sentence = format!("{cell} now holds {}", held(store, cell)?);
        self.stage.show_in(store, rule, &sentence)?.at(row).touching(cell);
        Ok(())
    }

    fn read(&mut self, (rule, body): Step<L>, cell: Location) -> Told {
        let contents = held(&self.stage.store, cell)?;
        let row = self.make(self.parent, Action::Read(cell), read_label::<L>(cell, &contents));
        let sentence =
            format!("{cell} holds {contents}, and the read is recorded with the code that uses it");
        self.stage.show(rule, &sentence)?.at(row).touching(cell).counting(&["new reads"]);
        self.inside(row, body)
    }

    fn miss(&mut self, (rule, body): Step<L>, key: L::Key, label: String) -> Told {
        let row = self.make(self.parent, Action::Memo(key), label);
        let sentence = if self.next < self.limit {
            "no memo point in what is left of the old trace matches, so the body is evaluated"
        } else {
            "there is nothing to reuse here, so the body is evaluated"
        };
        self.stage.show(rule, sentence)?.at(row).counting(&["memo misses"]);
        self.inside(row, body)
    }

    /// The algorithms take the first match that is still pending. The premises propagate its inside.
    fn hit(&mut self, (rule, propagation): Step<L>, key: L::Key) -> Told {
        let wanted = Action::Memo(key);
        let found = (self.next..self.limit).find(|&row| self.actions[row].0 == wanted).ok_or(Cut::Lost)?;
        self.actions.push((Action::Place, String::new()));
        let link = self.stage.link(self.parent, found);
        let sentence = "the old trace has this very computation, so that is propagated instead of evaluated";
        self.stage.show(rule, sentence)?.at(link).at(found).counting(&["memo hits"]);
        self.discard_until(found, rule, "that the hit jumps over")?;
        self.next = found + 1;
        self.through(propagation)?;
        self.keep_until(self.ends[found])
    }

    /// Takes the next recorded action, which the derivation says is `action`.
    fn take(&mut self, action: &Action<L::Key>, state: State) -> Told<usize> {
        let found =
            (self.next..self.ends[TOP]).find(|&row| self.actions[row].0 == *action).ok_or(Cut::Lost)?;
        self.keep_until(found)?;
        self.stage.set(found, state);
        self.next = found + 1;
        Ok(found)
    }

    /// Passes the memo points that a trace does not have, and that no rule therefore propagates.
    fn keep_until(&mut self, end: usize) -> Told {
        for row in std::mem::replace(&mut self.next, end)..end {
            let Action::Memo(_) = self.actions[row].0 else { return Err(Cut::Lost) };
            self.stage.set(row, State::Reused);
        }
        Ok(())
    }

    fn discard_until(&mut self, end: usize, rule: &'static str, which: &str) -> Told {
        let rows = std::mem::replace(&mut self.next, end)..end;
        rows.clone().for_each(|row| self.stage.set(row, State::Discarded));
        if !rows.is_empty() {
            let verb = if rows.len() == 1 { "is" } else { "are" };
            let sentence = format!("{} {which} {verb} discarded", count(rows.len(), "old action"));
            self.stage.show(rule, &sentence)?.at(rows.start);
        }
        Ok(())
    }

    fn keep_mod(&mut self, (rule, body): Step<L>, cell: Location, store: &Store<L>) -> Told {
        let row = self.take(&Action::Mod(cell), State::Reused)?;
        let sentence = match body {
            [] => format!("the allocation of {cell} is replayed, so it holds {}", held(store, cell)?),
            _ => {
                format!("{cell} keeps its location, and propagation goes into the computation that fills it")
            }
        };
        self.stage.show_in(store, rule, &sentence)?.at(row).touching(cell);
        self.through(body)
    }

    fn keep_write(&mut self, rule: &'static str, cell: Location, store: &Store<L>) -> Told {
        let (row, contents) = (self.take(&Action::Write, State::Reused)?, held(store, cell)?);
        let sentence = match L::RECORDS_VALUES {
            true => format!("the write is replayed, so {cell} holds {contents}"),
            false => format!("the write is kept, since {cell} already holds {contents}"),
        };
        self.stage.show_in(store, rule, &sentence)?.at(row).touching(cell);
        Ok(())
    }

    fn keep_read(&mut self, (rule, body): Step<L>, cell: Location) -> Told {
        let row = self.take(&Action::Read(cell), State::Reused)?;
        let sentence = match L::RECORDS_VALUES {
            true => format!("{cell} still holds {}, so the read is kept", held(&self.stage.store, cell)?),
            false => format!("{cell} is not marked as changed, so the read is kept"),
        };
        self.stage.show(rule, &sentence)?.at(row).touching(cell).counting(&["reads reused"]);
        self.through(body)
    }

    /// Gives the read's row.
    fn read_again(&mut self, (rule, body): Step<L>, cell: Location) -> Told<usize> {
        let row = self.take(&Action::Read(cell), State::Reevaluated)?;
        let contents = held(&self.stage.store, cell)?;
        self.stage.rows[row].sequel = Some(format!("now {contents}"));
        self.actions[row].1 = read_label::<L>(cell, &contents);
        let how = if L::RECORDS_VALUES { "has changed, and now" } else { "is marked as changed, and" };
        let sentence = format!("{cell} {how} holds {contents}, so the read runs its body again");
        self.stage.show(rule, &sentence)?.at(row).touching(cell).counting(&["reads re-evaluated"]);
        let outer = std::mem::replace(&mut self.limit, self.ends[row]);
        self.inside(row, body)?;
        self.limit = outer;
        self.discard_until(self.ends[row], rule, &format!("that the read of {cell} has not reused"))?;
        Ok(row)
    }
}

fn words<L: Traced>(value: &Value<L>) -> String {
    clip(&Phrase::<L>::Value(value.clone()).to_line(), PHRASE)
}

/// The uses of one `memo` mostly differ in their locations, so it names those that its start does not show.
fn memo_label<L: Traced>(memo: &Phrase<L>) -> String {
    let start = start_of(memo);
    let start = if start.len() <= PHRASE { start } else { clip(&start, PHRASE * 2 / 3) };
    let shown: Vec<_> = start.split([' ', '(', ')', ',']).collect();
    let mut hidden: Vec<_> = memo.locations().iter().map(Location::to_string).collect();
    hidden.retain(|cell| !shown.contains(&cell.as_str()));
    if hidden.is_empty() { start } else { format!("{start} with {}", listed(&hidden)) }
}

fn held<L: Traced>(store: &Store<L>, cell: Location) -> Told<String> {
    store.get(cell).map(words).ok_or(Cut::Lost)
}

fn read_label<L: Traced>(cell: Location, contents: &str) -> String {
    if L::RECORDS_VALUES { format!("read {cell} = {contents}") } else { format!("read {cell}") }
}
