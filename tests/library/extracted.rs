//! The extracted algorithms of AML and SAIL, on long lists. The obligations try them on generated programs.

use adjudge_extracted::{Extracted, FUEL, Round};
use adjudge_semantics::common::{Value, ValueForm};
use adjudge_semantics::{Source, aml::Aml, sail::Sail, scripts};
use adjudge_tests::workloads::map_with_insertion;

fn rounds<L: Extracted>(text: &str) -> Vec<Round<L>> {
    let script = &scripts::<L>(&Source::new(text).unwrap()).expect(text)[0];
    let execution = L::execute(script, FUEL, false);
    assert_eq!((execution.failure, execution.rounds.len()), (None, 1 + script.changes.len()), "{text}");
    execution.rounds
}

fn items<L: Extracted>(round: &Round<L>) -> Vec<Value<L>> {
    let (mut items, mut list) = (Vec::new(), &round.value);
    while let ValueForm::Loc(cell) = list.form()
        && let ValueForm::Inr(cons) = round.output.get(*cell).unwrap().form()
        && let ValueForm::Pair(head, tail) = cons.form()
    {
        items.push(head.clone());
        list = tail;
    }
    items
}

/// What the insertion costs: reads re-evaluated, new reads, hits, misses and allocations.
fn insertion<L: Extracted>(cells: usize) -> [u64; 5] {
    let rounds = rounds::<L>(&map_with_insertion(L::NAME, cells));
    let mut squares: Vec<_> = (0..cells as i64).map(|n| Value::int(n * n)).collect();
    assert!(items(&rounds[0]) == squares);
    squares.insert(cells / 2, Value::int(49));
    let second = &rounds[1];
    assert!(items(second) == squares);
    assert_eq!([rounds[0].reads_new, second.reads_reused], [cells as u64 + 1, cells as u64]);
    [second.reads_reevaluated, second.reads_new, second.memo_hits, second.memo_misses, second.allocations]
}

#[test]
fn an_insertion_into_map_evaluates_two_reads_at_any_length() {
    for cells in [100, 1_000] {
        assert_eq!(insertion::<Aml>(cells), [1, 1, 1, 1, 2]);
        assert_eq!(insertion::<Sail>(cells), [1, 1, 1, 1, 1]);
    }
}

#[test]
fn map_over_100_000_cells_does_not_overflow_the_stack() {
    assert_eq!([insertion::<Aml>(100_000)[0], insertion::<Sail>(100_000)[0]], [1, 1]);
}
