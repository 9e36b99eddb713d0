//! What the printer writes of any IL phrase parses back to that phrase.

use adjudge_semantics::il::*;
use adjudge_semantics::{Integer, Location, Name, Operator};
use adjudge_tests::phrases::{parses_back, pick};
use quickcheck::{Arbitrary, Gen, QuickCheck};

/// Names that are words of the notation elsewhere.
const NAMES: &[&str] = &["x", "f'", "A", "R", "M", "box", "bot", "vals", "prop", "eps", "live", "run", "é"];

fn few<T, C: FromIterator<T>>(random: &mut Gen, mut item: impl FnMut(&mut Gen) -> T) -> C {
    (0..pick(random, &[0, 1, 2, 3])).map(|_| item(random)).collect()
}

fn name(random: &mut Gen) -> Name {
    pick(random, NAMES).into()
}

fn binder(random: &mut Gen) -> Name {
    if pick(random, &[0, 1, 2]) == 0 { Name::BLANK } else { name(random) }
}

fn integer(random: &mut Gen) -> Integer {
    pick(random, &["0", "7", "-1", "99999999999999999999", "-99999999999999999999"]).parse().unwrap()
}

fn location(random: &mut Gen) -> Location {
    pick(random, &["a", "1", "in"]).into()
}

fn atom(random: &mut Gen) -> Atom {
    if bool::arbitrary(random) { name(random).into() } else { Atom::Int(integer(random)) }
}

fn word(random: &mut Gen) -> Word {
    if bool::arbitrary(random) { Word::loc(location(random)) } else { Word::int(integer(random)) }
}

fn function(g: &mut Gen, depth: u32) -> Function {
    Function::define(name(g), few(g, binder), expr(g, depth))
}

fn expr(g: &mut Gen, depth: u32) -> Expr {
    let rest = |g: &mut Gen| expr(g, depth - 1);
    match u32::arbitrary(g) % if depth == 0 { 2 } else { 11 } {
        0 => Expr::pop(few(g, atom)),
        1 => Expr::call(name(g), few(g, atom)),
        2 => Expr::let_fun(function(g, depth - 1), rest(g)),
        3 => Expr::prim(binder(g), pick(g, Operator::ALL), atom(g), atom(g), rest(g)),
        4 => Expr::branch(atom(g), rest(g), rest(g)),
        5 => Expr::store(binder(g), Instruction::Alloc(atom(g)), rest(g)),
        6 => Expr::store(binder(g), Instruction::Read(atom(g), atom(g)), rest(g)),
        7 => Expr::store(binder(g), Instruction::Write(atom(g), atom(g), atom(g)), rest(g)),
        8 => Expr::memo(rest(g)),
        9 => Expr::update(rest(g)),
        _ => Expr::push(name(g), rest(g)),
    }
}

fn environment(g: &mut Gen) -> Environment {
    few(g, |g| (name(g), if bool::arbitrary(g) { word(g).into() } else { function(g, 1).into() }))
}

fn block(g: &mut Gen) -> Block {
    let sparse = |g: &mut Gen| Block::uninitialised(integer(g))?.with(&integer(g), Some(word(g)));
    match pick(g, &[0, 1, 2]) {
        0 => sparse(g).unwrap_or_else(Block::garbage),
        _ => few(g, |g| bool::arbitrary(g).then(|| word(g))),
    }
}

fn trace(g: &mut Gen, depth: u32) -> Trace {
    few(g, |g| action(g, depth))
}

fn action(g: &mut Gen, depth: u32) -> Action {
    match u32::arbitrary(g) % if depth == 0 { 6 } else { 7 } {
        0 => Action::alloc(location(g), integer(g)),
        1 => Action::read(location(g), integer(g), word(g)),
        2 => Action::write(location(g), integer(g), word(g)),
        3 => Action::memo(environment(g), expr(g, 1)),
        4 => Action::update(environment(g), expr(g, 1)),
        5 => Action::vals(few(g, word)),
        _ => Action::push(trace(g, depth - 1)),
    }
}

fn entry(g: &mut Gen) -> ContextEntry {
    match pick(g, &[0, 1, 2, 3]) {
        0 => ContextEntry::Box,
        1 => ContextEntry::BoxPlus(trace(g, 1)),
        2 => ContextEntry::BoxMinus(trace(g, 1)),
        _ => action(g, 1).into(),
    }
}

#[test]
fn each_sort_parses_back() {
    fn property(seed: u64) {
        let g = &mut Gen::from_size_and_seed(100, seed);
        parses_back(expr(g, 4));
        parses_back(environment(g));
        parses_back::<Store>(few(g, |g| (location(g), block(g))));
        parses_back::<Stack>(few(g, |g| Frame { environment: environment(g), function: name(g) }));
        parses_back(action(g, 2));
        parses_back(trace(g, 2));
        parses_back::<Context>(few(g, entry));
    }
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 1)).tests(1000).quickcheck(property as fn(u64));
}
