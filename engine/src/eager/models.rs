//! Tests the ordered structures against plain vectors.

use super::queue::Queue;
use super::time_set::TimeSet;
use super::timeline::{ORIGIN, Timeline};
use super::{Id, NONE};
use quickcheck::{Arbitrary, Gen, QuickCheck};

/// Some insertions or removals, near a place.
#[derive(Clone, Debug)]
struct Burst {
    place: usize,
    length: usize,
    kind: Kind,
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    /// Each after the last, as a re-run inserts.
    Forwards,
    /// Each after the same action, which uses up the labels soonest.
    Backwards,
    /// Each beside the last, on alternating sides.
    Inwards,
    Append,
    Remove,
}

impl Arbitrary for Burst {
    fn arbitrary(random: &mut Gen) -> Burst {
        use Kind::*;
        let kind = *random.choose(&[Forwards, Backwards, Inwards, Append, Remove]).unwrap();
        Burst {
            place: u16::arbitrary(random).into(),
            length: *random.choose(&[1, 1, 3, 40, 200]).unwrap(),
            kind,
        }
    }
}

/// A time line, and its actions in order.
struct Model {
    line: Timeline<()>,
    order: Vec<Id>,
}

impl Model {
    fn new(shares: bool) -> Model {
        let mut line = Timeline::new();
        line.shares = shares;
        Model { line, order: vec![ORIGIN] }
    }

    /// `leave` hears of each action that is about to be removed.
    fn apply(&mut self, burst: &Burst, mut leave: impl FnMut(Id, &mut Timeline<()>)) {
        let start = burst.place % self.order.len();
        for step in 0..burst.length {
            let after = match burst.kind {
                Kind::Forwards => start + step,
                Kind::Backwards => start,
                Kind::Inwards => start + step / 2,
                Kind::Append => self.order.len() - 1,
                Kind::Remove if start + 1 == self.order.len() => return,
                Kind::Remove => {
                    let id = self.order.remove(start + 1);
                    leave(id, &mut self.line);
                    self.line.unlink(id);
                    self.line.free(id);
                    continue;
                }
            };
            self.order.insert(after + 1, self.line.insert_after(self.order[after], ()));
        }
    }

    fn assert_agrees(&self) {
        let Model { line, order } = self;
        for pair in order.windows(2) {
            assert!(line.is_before(pair[0], pair[1]) && !line.is_before(pair[1], pair[0]));
            assert_eq!((line[pair[0]].next, line[pair[1]].previous), (pair[1], pair[0]));
        }
        assert_eq!((line[order[order.len() - 1]].next, line.len()), (NONE, order.len() - 1));
        assert!(if line.shares { line.stamps() <= line.len() } else { line.stamps() == line.len() });
    }

    fn pick(&self, place: usize) -> Id {
        self.order[place % self.order.len()]
    }

    /// Those of `members` that are strictly between the bounds, in order.
    fn sorted(&self, members: &[Id], [start, end]: [Option<Id>; 2]) -> Vec<Id> {
        let rank = |id| self.order.iter().position(|&own| own == id).unwrap();
        let range = start.map_or(0, |start| rank(start) + 1)..end.map_or(self.order.len(), rank);
        self.order.get(range).unwrap_or_default().iter().copied().filter(|id| members.contains(id)).collect()
    }
}

type Script = Vec<(Burst, Vec<u16>)>;

fn check(property: fn(bool, Script)) {
    QuickCheck::new().rng(Gen::from_size_and_seed(30, 1)).tests(60).quickcheck(property);
}

#[test]
fn the_time_line_keeps_its_order() {
    check(|shares, script| {
        let mut model = Model::new(shares);
        for (burst, _) in script {
            model.apply(&burst, |_, _| ());
            model.assert_agrees();
        }
    });
}

#[test]
fn the_order_survives_many_insertions_at_one_place() {
    for shares in [false, true] {
        for kind in [Kind::Forwards, Kind::Backwards, Kind::Inwards] {
            let mut model = Model::new(shares);
            model.apply(&Burst { place: 0, length: 100, kind: Kind::Append }, |_, _| ());
            model.apply(&Burst { place: 50, length: 20_000, kind }, |_, _| ());
            model.assert_agrees();
            assert!(!shares || model.line.stamps() < model.line.len() / 30);
        }
    }
}

#[test]
fn a_time_set_finds_its_members() {
    check(|shares, script| {
        let (mut model, mut set, mut members) = (Model::new(shares), TimeSet::EMPTY, Vec::new());
        for (burst, places) in script {
            model.apply(&burst, |id, line| {
                if members.extract_if(.., |&mut member| member == id).count() > 0 {
                    set = set.without(id, line);
                }
            });
            for id in places.iter().map(|&place| model.pick(place.into())).collect::<Vec<_>>() {
                if members.extract_if(.., |&mut member| member == id).count() > 0 {
                    set = set.without(id, &mut model.line);
                } else {
                    members.push(id);
                    set = set.with(id, &mut model.line);
                }
            }
            let [time, end] = [burst.place, burst.place * 7].map(|place| model.pick(place));
            let all = model.sorted(&members, [None; 2]);
            let (earlier, later) = all.split_at(all.len() - model.sorted(&members, [Some(time), None]).len());
            assert_eq!(set.around(time, &model.line), [earlier.last().copied(), later.first().copied()]);
            for bounds in [[None, None], [Some(time), None], [None, Some(end)], [Some(time), Some(end)]] {
                let mut visited = Vec::new();
                set.visit(bounds, &mut model.line, &mut |id, _| visited.push(id));
                assert_eq!(visited, model.sorted(&members, bounds));
            }
        }
    });
}

#[test]
fn the_queue_gives_the_earliest_first() {
    check(|shares, script| {
        let (mut model, mut queue, mut members) = (Model::new(shares), Queue::default(), Vec::new());
        for (burst, places) in script {
            model.apply(&burst, |id, line| {
                members.retain(|&member| member != id);
                queue.remove(id, line);
            });
            for place in places {
                members.push(model.pick(place.into()));
                queue.insert(model.pick(place.into()), &mut model.line);
            }
            for first in model.sorted(&members, [None; 2]).into_iter().take(5) {
                assert_eq!(queue.first(), Some(first));
                members.retain(|&member| member != first);
                queue.remove(first, &mut model.line);
            }
            assert_eq!(queue.first().is_none(), members.is_empty());
        }
    });
}

#[test]
fn a_slot_is_retired_before_its_generations_repeat() {
    let mut line = Timeline::new();
    let id = line.hold(());
    line[id].generation = u32::MAX - 2;
    for is_reused in [true, false] {
        line.unlink(id);
        line.free(id);
        assert_eq!(line.hold(()) == id, is_reused);
    }
}
