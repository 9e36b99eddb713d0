//! Coq's `Z`.

use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;

use super::limits::{Exhausted, absurd, allow_integer, stop};

/// An integer of any size.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Z(Size);

/// `Big` holds only what `Small` cannot, so equal integers are equal here.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Size {
    Small(i64),
    Big(Rc<BigInt>),
}

impl Z {
    /// The integer, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Size::Small(n) => Some(n),
            Size::Big(_) => None,
        }
    }

    /// The integer.
    pub fn to_bigint(&self) -> BigInt {
        match &self.0 {
            Size::Small(n) => BigInt::from(*n),
            Size::Big(n) => BigInt::clone(n),
        }
    }
}

impl From<i64> for Z {
    #[inline]
    fn from(n: i64) -> Self {
        Self(Size::Small(n))
    }
}

impl From<BigInt> for Z {
    fn from(n: BigInt) -> Self {
        Self(i64::try_from(&n).map_or_else(|_| Size::Big(Rc::new(n)), Size::Small))
    }
}

impl Ord for Z {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.to_i64(), other.to_i64()) {
            (Some(a), Some(b)) => a.cmp(&b),
            _ => self.to_bigint().cmp(&other.to_bigint()),
        }
    }
}

impl PartialOrd for Z {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Z {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_bigint().fmt(f)
    }
}

/// Computes by `small` where that has an answer, and by `big` otherwise.
#[inline]
fn operate(a: &Z, b: &Z, small: impl Fn(i64, i64) -> Option<i64>, big: fn(BigInt, BigInt) -> BigInt) -> Z {
    #[cold]
    fn slowly(a: &Z, b: &Z, big: fn(BigInt, BigInt) -> BigInt) -> Z {
        let result = Z::from(big(a.to_bigint(), b.to_bigint()));
        if let Size::Big(n) = &result.0 {
            allow_integer(n.bits());
        }
        result
    }
    a.to_i64().zip(b.to_i64()).and_then(|(a, b)| small(a, b)).map_or_else(|| slowly(a, b, big), Z::from)
}

/// `Zpos`
#[inline]
pub fn z_pos(p: &u64) -> Z {
    match i64::try_from(*p) {
        Ok(0) => absurd(),
        Ok(n) => Z::from(n),
        Err(_) => Z::from(BigInt::from(*p)),
    }
}

/// `Z.of_nat`
pub fn z_of_nat(n: &u64) -> Z {
    Z::from(BigInt::from(*n))
}

/// `Zneg`
pub fn z_neg(p: &u64) -> Z {
    z_sub(&Z::from(0), &z_pos(p))
}

/// `Z.to_pos`: 1 for what is not positive.
pub fn z_to_pos(n: &Z) -> u64 {
    if *n <= Z::from(0) {
        return 1;
    }
    let fits = n.to_i64().map(i64::unsigned_abs).or_else(|| u64::try_from(n.to_bigint()).ok());
    fits.unwrap_or_else(|| stop(Exhausted::Counter))
}

/// `Z.add`
#[inline]
pub fn z_add(a: &Z, b: &Z) -> Z {
    operate(a, b, i64::checked_add, |a, b| a + b)
}

/// `Z.sub`
#[inline]
pub fn z_sub(a: &Z, b: &Z) -> Z {
    operate(a, b, i64::checked_sub, |a, b| a - b)
}

/// `Z.mul`
#[inline]
pub fn z_mul(a: &Z, b: &Z) -> Z {
    operate(a, b, i64::checked_mul, |a, b| a * b)
}

/// `Z.div`: rounds towards minus infinity, and `a / 0` is 0.
#[inline]
pub fn z_div(a: &Z, b: &Z) -> Z {
    if b.to_i64() == Some(0) {
        return Z::from(0);
    }
    operate(a, b, |a, b| (b > 0).then(|| a.div_euclid(b)), |a, b| a.div_floor(&b))
}

/// `Z.modulo`: has the sign of `b`, and `a mod 0` is `a`.
#[inline]
pub fn z_modulo(a: &Z, b: &Z) -> Z {
    if b.to_i64() == Some(0) {
        return a.clone();
    }
    operate(a, b, |a, b| (b > 0).then(|| a.rem_euclid(b)), |a, b| a.mod_floor(&b))
}
