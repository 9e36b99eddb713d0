//! The demand-driven engine, through its public interface.

use adjudge_engine::demand::{Cell, Context, Engine, Thunk};
use adjudge_engine::{Error, Result};
use quickcheck::{Arbitrary, Gen};
use std::cell::RefCell;
use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

const CELLS: usize = 6;
const NODES: usize = 30;

/// The cells come first, and then formulas. Each step of a formula uses one of two nodes, as the sum so far
/// decides. Results are small, so that many stay the same.
struct Sheet {
    cells: Vec<Cell<usize>>,
    formulas: Vec<Vec<[usize; 2]>>,
    runs: RefCell<Vec<usize>>,
}

impl Sheet {
    fn calculate(&self, node: usize, mut value_of: impl FnMut(usize) -> Result<usize>) -> Result<usize> {
        self.formulas[node - CELLS]
            .iter()
            .try_fold(node, |sum, step| Ok((sum + value_of(step[sum % 2])?) % 3))
    }
}

#[derive(Clone)]
struct Node(Rc<Sheet>, usize);

impl PartialEq for Node {
    fn eq(&self, other: &Node) -> bool {
        self.1 == other.1
    }
}

impl Eq for Node {}

/// Keys collide on purpose.
impl std::hash::Hash for Node {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write_usize(self.1 % 5);
    }
}

fn thunk_of(cx: &mut Context, sheet: &Rc<Sheet>, node: usize) -> Thunk<usize> {
    if node < CELLS {
        return sheet.cells[node].clone().into();
    }
    cx.memo(Node(sheet.clone(), node), |cx, Node(sheet, node)| {
        sheet.runs.borrow_mut().push(*node);
        sheet.calculate(*node, |used| {
            let thunk = thunk_of(cx, sheet, used);
            cx.force(&thunk)
        })
    })
}

/// What each formula that is demanded uses, and the values that it sees.
type Uses = HashMap<usize, Vec<(usize, usize)>>;

fn from_scratch(
    sheet: &Sheet,
    cells: &[usize],
    node: usize,
    above: &[usize],
    uses: &mut Uses,
) -> Result<usize> {
    if node < CELLS {
        return Ok(cells[node]);
    } else if above.contains(&node) {
        return Err(Error::Cycle);
    }
    let (above, mut own) = ([above, &[node]].concat(), Vec::new());
    let value = sheet.calculate(node, |used| {
        from_scratch(sheet, cells, used, &above, uses).inspect(|&value| own.push((used, value)))
    });
    uses.insert(node, own);
    value
}

/// Gives the number of demands that were answered before a cycle, if there was one.
fn follow_model(seed: u64, holds_all: bool) -> Option<usize> {
    let mut random = Gen::from_size_and_seed(100, seed);
    let mut below = move |bound: usize| u32::arbitrary(&mut random) as usize / 7 % bound;
    let (mut engine, mut cells) = (Engine::new(), [0; CELLS]);
    let mut formula = |node| {
        let steps = 0..1 + below(3);
        let mut used = || if below(40) == 0 { below(NODES) } else { below(node) };
        steps.map(|_| [used(), used()]).collect()
    };
    let formulas = (CELLS..NODES).map(&mut formula).collect();
    let sheet =
        Rc::new(Sheet { cells: cells.map(|n| engine.cell(n)).into(), formulas, runs: RefCell::default() });
    let (mut held, mut last, mut answered) = (HashMap::new(), Uses::new(), 0);
    if holds_all {
        held.extend((0..NODES).map(|node| (node, engine.run(|cx| Ok(thunk_of(cx, &sheet, node))).unwrap())));
    }
    for _ in 0..300 {
        let node = below(NODES);
        if below(2) == 0 {
            cells[node % CELLS] = below(3);
            engine.set(&sheet.cells[node % CELLS], cells[node % CELLS]).unwrap();
            continue;
        }
        let (thunk, mut uses) = (engine.run(|cx| Ok(thunk_of(cx, &sheet, node))).unwrap(), Uses::new());
        let expected = from_scratch(&sheet, &cells, node, &[], &mut uses);
        assert_eq!(engine.force(&thunk), expected, "seed {seed}");
        if expected.is_err() {
            return Some(answered);
        }
        answered += 1;
        let mut runs = sheet.runs.take();
        if holds_all {
            let mut needed = Vec::from_iter(uses.keys().copied().filter(|it| last.get(it) != uses.get(it)));
            runs.sort_unstable();
            needed.sort_unstable();
            assert_eq!(runs, needed, "seed {seed}");
            last.extend(uses);
        } else {
            assert!(runs.iter().all(|node| uses.remove(node).is_some()), "seed {seed}");
            held.insert(below(3), thunk);
        }
    }
    drop((held, sheet));
    assert_eq!(holdings(&mut engine), [0; 3], "seed {seed}");
    None
}

/// The nodes, edges and memo entries.
fn holdings(engine: &mut Engine) -> [usize; 3] {
    engine.reclaim().unwrap();
    let now = engine.statistics();
    [now.nodes, now.edges, now.memo_entries]
}

#[test]
fn random_sheets_agree_with_the_model_and_run_just_what_has_changed() {
    let cycles: Vec<_> = (0..200).filter_map(|seed| follow_model(seed, seed % 2 == 0)).collect();
    assert!((10..150).contains(&cycles.len()) && cycles.iter().any(|&answered| answered > 20), "{cycles:?}");
}

#[derive(Clone, PartialEq)]
struct Link(Option<(i64, Thunk<Link>)>);

fn link(head: i64, tail: &Cell<Link>) -> Link {
    Link(Some((head, tail.clone().into())))
}

/// Cell `n` holds the item `n`, and one more ends the list.
fn list(engine: &mut Engine, length: i64) -> Vec<Cell<Link>> {
    let mut cells = vec![engine.cell(Link(None))];
    for head in (0..length).rev() {
        cells.push(engine.cell(link(head, &cells[cells.len() - 1])));
    }
    cells.reverse();
    cells
}

fn scaled(cx: &mut Context, factor: i64, list: Thunk<Link>) -> Thunk<Link> {
    cx.memo((factor, list), |cx, &(factor, ref list)| {
        Ok(Link(cx.force(list)?.0.map(|(head, tail)| (factor * head, scaled(cx, factor, tail)))))
    })
}

fn scaling(engine: &mut Engine, factor: i64, list: &Cell<Link>) -> Thunk<Link> {
    engine.run(|cx| Ok(scaled(cx, factor, list.clone().into()))).unwrap()
}

/// The first items, and how many thunks ran for them: for the first time, and again.
fn demand(engine: &mut Engine, list: &Thunk<Link>, count: usize) -> (Vec<i64>, [u64; 2]) {
    let (before, mut items, mut rest) = (engine.statistics(), Vec::new(), list.clone());
    while items.len() < count
        && let Link(Some((head, tail))) = engine.force(&rest).unwrap()
    {
        items.push(head);
        rest = tail;
    }
    let now = engine.statistics();
    (items, [now.evaluations - before.evaluations, now.reruns - before.reruns])
}

#[test]
fn only_what_is_demanded_runs_and_all_who_ask_share_it() {
    let mut engine = Engine::new();
    let cells = list(&mut engine, 100);
    let output = scaling(&mut engine, 2, &cells[0]);
    assert_eq!(demand(&mut engine, &output, 3), (vec![0, 2, 4], [3, 0]));
    let suffix = scaling(&mut engine, 2, &cells[1]);
    assert_eq!(demand(&mut engine, &suffix, 3), (vec![2, 4, 6], [1, 0]));
    engine.set(&cells[2], link(50, &cells[3])).unwrap();
    assert_eq!(demand(&mut engine, &output, 2), (vec![0, 2], [0, 0]));
    assert_eq!(demand(&mut engine, &output, 4), (vec![0, 2, 100, 6], [0, 1]));
    assert_eq!(demand(&mut engine, &suffix, 3), (vec![2, 100, 6], [0, 0]));
}

#[test]
fn swapping_the_halves_of_a_list_runs_three_thunks() {
    let mut engine = Engine::new();
    let cells = list(&mut engine, 100);
    let output = scaling(&mut engine, 1, &cells[0]);
    demand(&mut engine, &output, usize::MAX);
    for (cell, head, tail) in [(0, 0, 50), (99, 99, 1), (49, 49, 100)] {
        engine.set(&cells[cell], link(head, &cells[tail])).unwrap();
    }
    let swapped = [0].into_iter().chain(50..100).chain(1..50).collect();
    assert_eq!(demand(&mut engine, &output, usize::MAX), (swapped, [0, 3]));
}

#[test]
fn switching_back_reuses_what_is_held_or_kept_and_nothing_else() {
    for (is_held, kept_for, work) in
        [(true, 0, [0, 2]), (false, 0, [10, 1]), (false, 1, [10, 1]), (false, 2, [0, 2])]
    {
        let mut engine = Engine::new();
        engine.keep_unheld(kept_for);
        let (cells, factor) = (list(&mut engine, 10), engine.cell(2));
        let _held = is_held.then(|| scaling(&mut engine, 2, &cells[0]));
        let (first, chosen) = (cells[0].clone(), factor.clone());
        let output = engine.thunk(move |cx| {
            let factor = cx.get(&chosen)?;
            let output = scaled(cx, factor, first.clone().into());
            cx.force(&output)
        });
        demand(&mut engine, &output, 10);
        engine.set(&factor, 3).unwrap();
        assert_eq!(demand(&mut engine, &output, 2), (vec![0, 3], [2, 1]));
        engine.set(&cells[1], link(7, &cells[2])).unwrap();
        engine.set(&factor, 2).unwrap();
        assert_eq!(demand(&mut engine, &output, 10), (vec![0, 14, 4, 6, 8, 10, 12, 14, 16, 18], work));
    }
}

#[test]
fn what_is_kept_stays_while_it_is_used_and_no_longer() {
    let mut engine = Engine::new();
    engine.keep_unheld(3);
    let (key, mut most) = (engine.cell(0), 0);
    let chosen = key.clone();
    let output = engine.thunk(move |cx| {
        let key = cx.get(&chosen)?;
        let echo = cx.memo(key, |_, &key| Ok(key));
        cx.force(&echo)
    });
    // The even rounds come back to one key, and the odd ones never do.
    for value in (0..1000).map(|round| round % 2 * round) {
        engine.set(&key, value).unwrap();
        assert_eq!(engine.force(&output), Ok(value));
        most = most.max(engine.statistics().memo_entries);
    }
    assert_eq!(engine.statistics().memo_misses, 501);
    assert!(most <= 5, "{most}");
    engine.reclaim().unwrap();
    assert_eq!(engine.statistics().memo_entries, 1);
}

/// Each thunk adds one to the last, and the first halves what `cell` holds.
fn chain(engine: &mut Engine, cell: &Cell<u32>, length: u32) -> Thunk<u32> {
    let cell = cell.clone();
    let first = engine.thunk(move |cx| Ok(cx.get(&cell)? / 2));
    (1..length).fold(first, |last, _| engine.thunk(move |cx| Ok(cx.force(&last)? + 1)))
}

#[test]
fn dirtying_stops_at_what_is_dirty_and_repair_at_what_is_equal() {
    let mut engine = Engine::new();
    let cell = engine.cell(0);
    let last = chain(&mut engine, &cell, 10);
    let mut after = |values: &[u32]| {
        let before = engine.statistics();
        values.iter().for_each(|&value| engine.set(&cell, value).unwrap());
        let (result, now) = (engine.force(&last).unwrap(), engine.statistics());
        (result, [now.dirtied - before.dirtied, now.checked - before.checked, now.reruns - before.reruns])
    };
    assert_eq!(after(&[]), (9, [0, 0, 0]));
    assert_eq!(after(&[0]), (9, [0, 0, 0]));
    assert_eq!(after(&[7, 8, 0]), (9, [10, 10, 0]));
    assert_eq!(after(&[1]), (9, [10, 10, 1]));
    assert_eq!(after(&[2]), (10, [10, 10, 10]));
}

#[test]
fn a_chain_of_a_million_is_forced_dirtied_repaired_and_dropped() {
    const LENGTH: u32 = 1_000_000;
    let mut engine = Engine::new();
    let cell = engine.cell(2);
    let last = chain(&mut engine, &cell, LENGTH);
    assert_eq!(engine.force(&last), Ok(LENGTH));
    engine.set(&cell, 4).unwrap();
    assert_eq!(engine.force(&last), Ok(LENGTH + 1));
    drop(last);
    assert_eq!(holdings(&mut engine), [1, 0, 0]);
    let outliving = chain(&mut engine, &cell, LENGTH);
    drop((engine, outliving));
}

#[test]
fn each_of_many_dependents_is_dirtied_once() {
    const MANY: usize = 100_000;
    let mut engine = Engine::new();
    let cell = engine.cell(0);
    let mut readers: Vec<_> = (0..MANY).map(|_| chain(&mut engine, &cell, 1)).collect();
    assert!(readers.iter().all(|reader| engine.force(reader) == Ok(0)));
    readers.drain(..MANY / 2);
    (1..=MANY as u32).for_each(|value| engine.set(&cell, value).unwrap());
    assert!(readers.iter().all(|reader| engine.force(reader) == Ok(MANY as u32 / 2)));
    assert_eq!(engine.statistics().dirtied, MANY as u64 / 2);
}

#[test]
fn memory_is_flat_over_a_million_changes_with_fresh_cells() {
    let mut engine = Engine::new();
    let cells = list(&mut engine, 3);
    let output = scaling(&mut engine, 2, &cells[0]);
    for number in 0..1_000_000 {
        let fresh = engine.cell(link(number, &cells[2]));
        engine.set(&cells[0], link(0, &fresh)).unwrap();
        assert_eq!(demand(&mut engine, &output, 3).0, [0, 2 * number, 4]);
        // The last change's cell and thunk wait for the next one.
        let (now, spare) = (engine.statistics(), usize::from(number > 0));
        assert_eq!([now.nodes, now.edges, now.memo_entries], [9 + 2 * spare, 3 + spare, 4 + spare]);
    }
}

#[test]
fn a_thunk_that_is_not_memoized_goes_without_a_change() {
    let mut engine = Engine::new();
    let cell = engine.cell(0);
    for _ in 0..10 {
        let query = chain(&mut engine, &cell, 3);
        assert_eq!((engine.force(&query), engine.statistics().nodes), (Ok(2), 4));
    }
}

#[test]
fn a_ring_of_handles_goes_with_its_engine() {
    let (mut engine, witness) = (Engine::new(), Rc::new(()));
    let cell = engine.cell(None);
    let captured = (cell.clone(), witness.clone());
    let thunk = engine.thunk(move |cx| cx.get(&captured.0).map(|_| Rc::strong_count(&captured.1)));
    engine.set(&cell, Some(thunk)).unwrap();
    drop((cell, engine));
    assert_eq!(Rc::strong_count(&witness), 1);
}

#[test]
fn an_edge_may_turn_round_but_not_close_a_cycle() {
    let mut engine = Engine::new();
    let targets = [(); 2].map(|()| engine.cell(None::<Thunk<u32>>));
    let [a, b] = targets.clone().map(|target| {
        engine.thunk(move |cx| cx.get(&target)?.map_or(Ok(0), |other| Ok(cx.force(&other)? + 1)))
    });
    engine.set(&targets[0], Some(b.clone())).unwrap();
    assert_eq!(engine.force(&a), Ok(1));
    engine.set(&targets[0], None).unwrap();
    engine.set(&targets[1], Some(a.clone())).unwrap();
    assert_eq!(engine.force(&b), Ok(1));
    engine.set(&targets[0], Some(b.clone())).unwrap();
    assert_eq!([engine.force(&a), engine.force(&b)], [Err(Error::Cycle), Err(Error::Poisoned)]);
}

#[test]
fn a_foreign_handle_is_refused_and_poisons_only_a_computation() {
    let (mut engine, mut other) = (Engine::new(), Engine::new());
    let (own, cell) = (engine.cell(1), other.cell(2));
    let thunk = other.thunk(|_| Ok(3));
    assert_ne!(own, cell);
    assert_eq!([engine.get(&cell), engine.force(&thunk)], [Err(Error::ForeignHandle); 2]);
    assert_eq!((engine.set(&cell, 4), engine.get(&own)), (Err(Error::ForeignHandle), Ok(1)));
    let reader = engine.thunk(move |cx| cx.get(&cell));
    assert_eq!([engine.force(&reader), engine.get(&own)], [Err(Error::ForeignHandle), Err(Error::Poisoned)]);
}

#[test]
fn an_error_or_a_panic_poisons_the_engine_although_it_is_swallowed() {
    type Body = fn(&mut Context, &Thunk<i32>) -> Result<i32>;
    let passes_on: Body = |cx, thunk| cx.force(thunk);
    let swallows: Body =
        |cx, thunk| catch_unwind(AssertUnwindSafe(|| cx.force(thunk))).map_or(Ok(0), |it| it.or(Ok(0)));
    for (panics, outer, answer) in [
        (false, passes_on, Some(Error::GaveUp)),
        (false, swallows, Some(Error::GaveUp)),
        (true, passes_on, None),
        (true, swallows, Some(Error::Poisoned)),
    ] {
        let mut engine = Engine::new();
        let cell = engine.cell(1);
        let failing = engine.thunk(move |_| if panics { panic!("on purpose") } else { Err(Error::GaveUp) });
        let root = engine.thunk(move |cx| outer(cx, &failing));
        assert_eq!(catch_unwind(AssertUnwindSafe(|| engine.force(&root))).ok(), answer.map(Err));
        assert_eq!([engine.force(&root), engine.get(&cell)], [Err(Error::Poisoned); 2]);
        assert_eq!(engine.set(&cell, 2), Err(Error::Poisoned));
    }
}

#[test]
fn a_comparison_that_panics_poisons_the_engine() {
    #[derive(Clone)]
    struct Touchy;

    impl PartialEq for Touchy {
        fn eq(&self, _: &Touchy) -> bool {
            panic!("on purpose")
        }
    }

    let mut engine = Engine::new();
    let cell = engine.cell(Touchy);
    assert!(catch_unwind(AssertUnwindSafe(|| engine.set(&cell, Touchy))).is_err());
    assert_eq!(engine.get(&cell).err(), Some(Error::Poisoned));
}

#[test]
fn two_engines_that_trade_contexts_are_both_poisoned() {
    let (mut one, mut other) = (Engine::new(), Engine::new());
    let traded = one.run(|own| {
        let trade = |foreign: &mut Context| {
            std::mem::swap(own, foreign);
            Ok(())
        };
        Ok(other.run(trade))
    });
    assert_eq!([traded.err(), one.reclaim().err(), other.reclaim().err()], [Some(Error::Poisoned); 3]);
}
