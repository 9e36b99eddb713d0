//! The Rust half of the mappings in `proofs/Native.v`, and what the generated code runs on. It is trusted.
//!
//! `nat` and `positive` are `u64`, and a `positive` is never 0.

mod integer;
mod limits;
mod shared;

pub use integer::{Z, z_add, z_div, z_modulo, z_mul, z_neg, z_of_nat, z_pos, z_sub, z_to_pos};
pub use limits::{Exhausted, Limits, absurd, call, spend, within};
pub use shared::{List, Shared};

use limits::stop;

/// `Nat.eqb`, `Pos.eqb`, `Z.eqb`, and the functions that decide equality.
#[inline]
pub fn equal<T: PartialEq>(a: &T, b: &T) -> bool {
    a == b
}

/// `Nat.leb` and `Z.leb`.
#[inline]
pub fn at_most<T: Ord>(a: &T, b: &T) -> bool {
    a <= b
}

/// `Nat.ltb` and `Z.ltb`.
#[inline]
pub fn less<T: Ord>(a: &T, b: &T) -> bool {
    a < b
}

/// `Pos.max`
#[inline]
pub fn max(a: &u64, b: &u64) -> u64 {
    *a.max(b)
}

/// `Nat.add`
#[inline]
pub fn add(a: &u64, b: &u64) -> u64 {
    a.checked_add(*b).unwrap_or_else(|| stop(Exhausted::Counter))
}

/// `S` and `Pos.succ`.
#[inline]
pub fn succ(n: &u64) -> u64 {
    add(n, &1)
}

/// `xO`
#[inline]
pub fn double(p: &u64) -> u64 {
    add(p, p)
}

/// `xI`
#[inline]
pub fn double_and_succ(p: &u64) -> u64 {
    succ(&double(p))
}

/// What a match on a `nat` sees: `O` is `None`.
#[inline]
pub fn predecessor(n: &u64) -> Option<u64> {
    n.checked_sub(1)
}

/// What a match on a `positive` sees.
#[derive(Clone, Copy, Debug)]
pub enum Positive {
    /// `xH`
    One,
    /// `xO`
    Even(u64),
    /// `xI`
    Odd(u64),
}

/// Takes the lowest bit off a `positive`.
#[inline]
pub fn halve(p: &u64) -> Positive {
    match p {
        0 => absurd(),
        1 => Positive::One,
        _ if p & 1 == 0 => Positive::Even(p >> 1),
        _ => Positive::Odd(p >> 1),
    }
}
