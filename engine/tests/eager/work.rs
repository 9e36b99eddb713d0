//! How much work a change takes, and how much stays in memory.

use adjudge_engine::Result;
use adjudge_engine::eager::{Context, Engine, Mod};
use std::rc::Rc;

#[derive(Clone, PartialEq)]
struct Link(Option<(i64, List)>);

type List = Mod<Link>;

/// The cells of the list from 0 to `length - 1`, and its end.
fn list(engine: &mut Engine, length: i64) -> Vec<List> {
    let mut cells = vec![engine.input(Link(None))];
    for head in (0..length).rev() {
        cells.push(engine.input(Link(Some((head, cells[cells.len() - 1])))));
    }
    cells.reverse();
    cells
}

fn items(engine: &mut Engine, list: List) -> Vec<i64> {
    let mut next = |list: List| engine.get(list).unwrap().0;
    std::iter::successors(next(list), |&(_, tail)| next(tail)).map(|(head, _)| head).collect()
}

fn negated(cx: &mut Context, list: List) -> Result<List> {
    cx.memo(list, |cx, &list| {
        cx.compute(move |cx| {
            let Link(Some((head, tail))) = cx.read(list)? else { return Ok(Link(None)) };
            Ok(Link(Some((-head, negated(cx, tail)?))))
        })
    })
}

/// The re-runs, reads and hits that `change` leads to.
fn work(engine: &mut Engine, change: impl FnOnce(&mut Engine) -> Result<()>) -> [u64; 3] {
    let before = engine.statistics();
    change(engine).and_then(|()| engine.propagate()).unwrap();
    let after = engine.statistics();
    [after.reruns - before.reruns, after.reads - before.reads, after.memo_hits - before.memo_hits]
}

#[test]
fn a_change_to_a_long_list_takes_constant_work_and_its_loss_frees_everything() {
    const LENGTH: i64 = 200_000;
    let mut engine = Engine::new();
    let cells = list(&mut engine, LENGTH);
    let output = engine.run(|cx| negated(cx, cells[0])).unwrap();
    assert_eq!(work(&mut engine, |it| it.change(cells[7], Link(Some((1007, cells[1008]))))), [1, 1, 1]);
    assert_eq!(items(&mut engine, output), (0..7).chain(1007..LENGTH).map(|n| -n).collect::<Vec<_>>());
    assert_eq!(work(&mut engine, |it| it.change(cells[0], Link(None))), [1, 1, 0]);
    assert_eq!(engine.statistics().actions, cells.len() + 5);
}

#[test]
fn calls_are_reused_in_their_old_order_only() {
    let mut engine = Engine::new();
    let keys = engine.input([1, 2, 3, 4]);
    let calls =
        move |cx: &mut Context| cx.read(keys)?.into_iter().try_for_each(|key| cx.memo(key, |_, _| Ok(())));
    engine.run(|cx| cx.update(calls)).unwrap();
    for (new, hits) in [([1, 9, 3, 4], 3), ([4, 1, 9, 3], 1), ([4, 4, 4, 4], 1), ([4, 4, 0, 4], 3)] {
        assert_eq!(work(&mut engine, |it| it.change(keys, new))[2], hits, "{new:?}");
    }
}

#[test]
fn two_functions_do_not_share_a_key() {
    let mut engine = Engine::new();
    let flag = engine.input(true);
    let either = move |cx: &mut Context| match cx.read(flag)? {
        true => cx.memo(1, |_, key| Ok(key + 1)),
        false => cx.memo(1, |_, key| Ok(key - 1)),
    };
    let result = engine.run(|cx| cx.compute(either)).unwrap();
    assert_eq!(engine.change(flag, false).and_then(|()| engine.get(result)), Ok(0));
}

#[test]
fn a_call_with_local_copies_is_reused_for_another_argument() {
    fn append(cx: &mut Context, list: List, rest: List) -> Result<List> {
        cx.memo_with_copies(list, [rest], |cx, &list, [rest]| {
            cx.compute(move |cx| match cx.read(list)? {
                Link(Some((head, tail))) => Ok(Link(Some((head, append(cx, tail, rest)?)))),
                Link(None) => cx.read(rest),
            })
        })
    }
    let mut engine = Engine::new();
    let [front, short, empty, also_empty] = [50, 2, 0, 0].map(|length| list(&mut engine, length)[0]);
    let chosen = engine.input(empty);
    let outer =
        engine.run(|cx| cx.compute(move |cx| cx.read(chosen).and_then(|it| append(cx, front, it)))).unwrap();
    let output = engine.get(outer).unwrap();
    assert_eq!(work(&mut engine, |it| it.change(chosen, also_empty)), [1, 2, 1]);
    assert_eq!(work(&mut engine, |it| it.change(chosen, short))[2], 1);
    assert_eq!(items(&mut engine, output), (0..50).chain(0..2).collect::<Vec<_>>());
}

#[test]
fn an_equal_value_wakes_nobody() {
    let mut engine = Engine::new();
    let (input, parity) = (engine.input(1), engine.input(0));
    engine.run(|cx| cx.update(move |cx| cx.read(input).and_then(|n| cx.write(parity, n % 2)))).unwrap();
    engine.run(|cx| (0..100).try_for_each(|_| cx.update(move |cx| cx.read(parity).map(drop)))).unwrap();
    assert_eq!(work(&mut engine, |it| it.change(input, 1)), [0; 3]);
    assert_eq!(work(&mut engine, |it| it.change(input, 2).and_then(|()| it.change(input, 1))), [0; 3]);
    assert_eq!(work(&mut engine, |it| it.change(parity, 7)), [0; 3]);
    assert_eq!(work(&mut engine, |it| it.change(input, 3)), [1, 1, 0]);
    assert_eq!(work(&mut engine, |it| it.change(input, 4)), [101, 101, 0]);
}

#[test]
fn a_write_affects_only_the_reads_before_the_next_one() {
    let mut engine = Engine::new();
    let (cell, values) = (engine.input(0), [(); 1000].map(|()| engine.input(0)));
    let relay = |cx: &mut Context, value| {
        cx.update(move |cx| cx.read(value).and_then(|it| cx.write(cell, it)))?;
        cx.compute(move |cx| cx.read(cell))
    };
    let seen: Vec<_> = engine.run(|cx| values.iter().map(|&value| relay(cx, value)).collect()).unwrap();
    assert_eq!(work(&mut engine, |it| it.change(values[500], 1)), [2, 2, 0]);
    assert_eq!([499, 500, 501].map(|at| engine.get(seen[at])), [Ok(0), Ok(1), Ok(0)]);
}

#[test]
fn memory_is_flat_while_cells_come_and_go() {
    let mut engine = Engine::new();
    let mut cells = list(&mut engine, 100);
    let output = engine.run(|cx| negated(cx, cells[0])).unwrap();
    let first = engine.statistics();
    for round in 0..50_000 {
        let at = 1 + round * 37 % 99;
        let new = engine.input(Link(Some((at as i64, cells[at + 1]))));
        engine.change(cells[at - 1], Link(Some((at as i64 - 1, new)))).unwrap();
        engine.discard(std::mem::replace(&mut cells[at], new)).and_then(|()| engine.propagate()).unwrap();
        assert_eq!(engine.statistics().actions, first.actions);
    }
    assert!(engine.statistics().stamps <= first.actions);
    assert_eq!(items(&mut engine, output), (0..100).map(|n| -n).collect::<Vec<_>>());
}

#[test]
fn what_is_undone_is_dropped_at_once() {
    let (mut engine, token) = (Engine::new(), Rc::new(()));
    let input = engine.input(Some(token.clone()));
    let hoard = move |cx: &mut Context| {
        let Some(token) = cx.read(input)? else { return Ok(()) };
        let cell = cx.allocate(token.clone());
        cx.write(cell, token.clone())?;
        cx.memo_with_copies(token.clone(), [cell], |_, key, _| Ok(key.clone()))?;
        cx.update(move |cx| cx.read(cell).map(|seen| assert_eq!(seen, token)))
    };
    engine.run(|cx| cx.update(hoard)).unwrap();
    assert!(Rc::strong_count(&token) > 8);
    engine.change(input, None).and_then(|()| engine.propagate()).unwrap();
    assert_eq!(Rc::strong_count(&token), 1);
}
