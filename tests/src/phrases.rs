//! Random closed phrases that are grammatical but otherwise meaningless, with awkward names.

use adjudge_semantics::{Integer, Location, Operator, Scope};
use quickcheck::{Arbitrary, Gen};
use std::fmt::{Debug, Display};
use std::str::FromStr;

/// Keywords, item words, marks, invented abbreviations, and spellings that read as something else.
const BINDERS: &[&str] = &[
    "x", "x", "x", "x'", "x'1", "y", "_", "_", "let", "in", "by", "end", "fn", "memo", "apply", "is", "fst",
    "eps", "true", "def", "run", "derive", "change", "ok", "wf", "e_1", "v_2", "s_1", "x1", "x₁", "é",
    "e\u{301}", "λ", "λx", "ℓ1", "ε", "ϵ", "変数", "7", "7a", "", "a b",
];

const LOCATIONS: &[&str] = &["a", "b", "1", "17", "in", "l'", "_", "ℓ", "ячейка"];

const INTEGERS: &[&str] = &[
    "0",
    "1",
    "7",
    "-1",
    "-7",
    "-9223372036854775808",
    "9223372036854775808",
    "-340282366920938463463374607431768211457",
];

/// Panics unless the phrase is read back from its text.
#[track_caller]
pub fn parses_back<T: Display + PartialEq + FromStr<Err: Debug>>(phrase: T) {
    let text = phrase.to_string();
    let parsed: T = text.parse().unwrap_or_else(|error| panic!("{error:?}\n{text}"));
    assert!(parsed == phrase, "{text}\nis read as\n{parsed}");
}

/// One of `choices`.
pub fn pick<T: Clone>(random: &mut Gen, choices: &[T]) -> T {
    random.choose(choices).expect("there is a choice").clone()
}

/// A number under `bound`.
pub fn below(random: &mut Gen, bound: usize) -> usize {
    // `usize::arbitrary` favours the extremes, which would skew the remainder.
    (0..20).fold(0, |bits, _| 2 * bits + usize::from(bool::arbitrary(random))) % bound
}

/// A location, out of a few.
pub fn location(random: &mut Gen) -> Location {
    Location::new(pick(random, LOCATIONS))
}

fn integer(random: &mut Gen) -> Integer {
    pick(random, INTEGERS).parse().expect("these are integers")
}

/// How deep a phrase may still go, and how many variables it may mention.
#[derive(Clone, Copy)]
pub struct Room {
    depth: usize,
    binders: usize,
}

impl Room {
    /// Room for a closed phrase.
    pub fn closed(depth: usize) -> Room {
        Room { depth, binders: 0 }
    }

    /// One of `forms` forms, of which the first `leaves` do not recurse, and the room for its parts.
    fn form(self, random: &mut Gen, leaves: usize, forms: usize) -> (usize, Room) {
        let form = below(random, if self.depth == 0 { leaves } else { forms });
        (form, Room { depth: self.depth.saturating_sub(1), ..self })
    }

    fn scope<T, const N: usize>(
        self,
        random: &mut Gen,
        body: impl FnOnce(&mut Gen, Room) -> T,
    ) -> Scope<T, N> {
        let names = [(); N].map(|()| pick(random, BINDERS));
        Scope::new(names, body(random, Room { binders: self.binders + N, ..self }))
    }
}

/// The generators of values and stores, given the calculus's `function`.
macro_rules! values_and_stores {
    () => {
        /// A value.
        pub fn value(g: &mut Gen, room: Room) -> Value {
            match room.form(g, 5, 10) {
                (0..=2, room) if room.binders > 0 => Value::var(below(g, room.binders) as u32),
                (0, _) => Value::unit(),
                (1..=3, _) => Value::int(integer(g)),
                (4, _) => Value::loc(location(g)),
                (5, room) => Value::pair(value(g, room), value(g, room)),
                (6, room) => Value::inl(value(g, room)),
                (7, room) => Value::inr(value(g, room)),
                (_, room) => Value::fun(function(g, room)),
            }
        }

        /// A store.
        pub fn store(g: &mut Gen, room: Room) -> Store {
            (0..below(g, 5)).map(|_| (location(g), value(g, room))).collect()
        }
    };
}

/// SAIL's phrases.
pub mod sail {
    use super::*;
    use adjudge_semantics::sail::{Expr, Function, Store, Trace, Value};

    values_and_stores!();

    fn function(g: &mut Gen, room: Room) -> Function {
        room.scope(g, expr)
    }

    /// An expression.
    pub fn expr(g: &mut Gen, room: Room) -> Expr {
        let (form, room) = room.form(g, 7, 15);
        match form {
            0 => Expr::value(value(g, room)),
            1 => Expr::prim(pick(g, Operator::ALL), value(g, room), value(g, room)),
            2 => Expr::apply(value(g, room), value(g, room)),
            3 => Expr::modifiable(value(g, room)),
            4 => Expr::write(value(g, room), value(g, room)),
            5 => Expr::fst(value(g, room)),
            6 => Expr::snd(value(g, room)),
            7 => Expr::memo(expr(g, room)),
            8 | 9 => Expr::read(value(g, room), room.scope(g, expr)),
            10..=12 => Expr::let_in(expr(g, room), room.scope(g, expr)),
            _ => Expr::case(value(g, room), room.scope(g, expr), room.scope(g, expr)),
        }
    }

    /// A trace.
    pub fn trace(g: &mut Gen, room: Room) -> Trace {
        let (form, room) = room.form(g, 3, 7);
        match form {
            0 => Trace::empty(),
            1 => Trace::modifiable(location(g), value(g, room)),
            2 => Trace::write(location(g), value(g, room)),
            3 | 4 => Trace::let_in(trace(g, room), trace(g, room)),
            _ => Trace::read(location(g), value(g, room), room.scope(g, expr), trace(g, room)),
        }
    }
}

/// AML's phrases.
pub mod aml {
    use super::*;
    use adjudge_semantics::aml::Mode::{self, Changeable, Stable};
    use adjudge_semantics::aml::{Expr, Function, Store, Trace, Value};

    values_and_stores!();

    /// Either mode.
    pub fn mode(g: &mut Gen) -> Mode {
        pick(g, &[Stable, Changeable])
    }

    fn function(g: &mut Gen, room: Room) -> Function {
        let mode = mode(g);
        body(g, room, mode)
    }

    fn body<const N: usize>(g: &mut Gen, room: Room, mode: Mode) -> Scope<Expr, N> {
        room.scope(g, |g, room| expr(g, room, mode))
    }

    /// An expression.
    pub fn expr(g: &mut Gen, room: Room, mode: Mode) -> Expr {
        let (form, room) = room.form(g, 4, 12);
        match (form, mode) {
            (0, _) => Expr::apply(mode, value(g, room), value(g, room)),
            (1..=3, Changeable) => Expr::write(value(g, room)),
            (1, Stable) => Expr::value(value(g, room)),
            (2, Stable) => Expr::prim(pick(g, Operator::ALL), value(g, room), value(g, room)),
            (3, Stable) => Expr::negation(value(g, room)),
            (4 | 5, Stable) => Expr::modifiable(expr(g, room, Changeable)),
            (4 | 5, Changeable) => Expr::read(value(g, room), body(g, room, mode)),
            (6, _) => Expr::memo(expr(g, room, mode)),
            (7 | 8, _) => Expr::let_in(expr(g, room, Stable), body(g, room, mode)),
            (9, _) => Expr::let_star(value(g, room), body(g, room, mode)),
            _ => Expr::case(value(g, room), body(g, room, mode), body(g, room, mode)),
        }
    }

    /// A trace.
    pub fn trace(g: &mut Gen, room: Room, mode: Mode) -> Trace {
        let (form, room) = room.form(g, 1, 5);
        match (form, mode) {
            (0, Stable) => Trace::empty(),
            (0, Changeable) => Trace::write(value(g, room)),
            (1 | 2, _) => Trace::let_in(trace(g, room, Stable), trace(g, room, mode)),
            (_, Stable) => Trace::modifiable(location(g), trace(g, room, Changeable)),
            (_, Changeable) => {
                Trace::read(location(g), value(g, room), body(g, room, mode), trace(g, room, mode))
            }
        }
    }
}
