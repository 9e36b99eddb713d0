//! Unbounded integers that cost nothing while they are small.

use super::{Summarize, Summary, meter};
use num_bigint::BigInt;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;
use std::str::FromStr;

/// An unbounded integer.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Integer(Representation);

/// `Large` holds only what `Small` cannot, so that the derived equality is right.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Representation {
    Small(i64),
    Large(Rc<BigInt>),
}

impl Integer {
    /// The integer as an `i64`, if it fits.
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Representation::Small(small) => Some(small),
            Representation::Large(_) => None,
        }
    }

    /// The integer, whatever its size.
    pub fn to_bigint(&self) -> BigInt {
        self.widen().into_owned()
    }

    /// The size of its magnitude.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Representation::Small(small) => (u64::BITS - small.unsigned_abs().leading_zeros()).into(),
            Representation::Large(large) => large.bits(),
        }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.to_i64() == Some(0)
    }

    pub(crate) fn is_negative(&self) -> bool {
        *self < Integer::from(0)
    }

    pub(crate) fn plus(&self, other: &Integer) -> Integer {
        self.combine(other, i64::checked_add, |a, b| a + b)
    }

    pub(crate) fn minus(&self, other: &Integer) -> Integer {
        self.combine(other, i64::checked_sub, |a, b| a - b)
    }

    /// Applies `small` where it has a result, and `large` otherwise.
    pub(super) fn combine(
        &self,
        other: &Integer,
        small: impl Fn(i64, i64) -> Option<i64>,
        large: impl Fn(&BigInt, &BigInt) -> BigInt,
    ) -> Integer {
        match self.to_i64().zip(other.to_i64()).and_then(|(a, b)| small(a, b)) {
            Some(result) => result.into(),
            None => {
                let (a, b) = (self.widen(), other.widen());
                meter::spend((a.bits() >> 10) * (b.bits() >> 10));
                Integer::narrow(large(&a, &b))
            }
        }
    }

    fn widen(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Representation::Small(small) => Cow::Owned((*small).into()),
            Representation::Large(large) => Cow::Borrowed(large),
        }
    }

    fn narrow(large: BigInt) -> Integer {
        meter::spend(large.bits() >> 7);
        match i64::try_from(&large) {
            Ok(small) => small.into(),
            Err(_) => Integer(Representation::Large(Rc::new(large))),
        }
    }
}

impl From<i64> for Integer {
    fn from(small: i64) -> Integer {
        Integer(Representation::Small(small))
    }
}

impl From<BigInt> for Integer {
    fn from(large: BigInt) -> Integer {
        Integer::narrow(large)
    }
}

/// The text is not a decimal integer.
#[derive(Debug, thiserror::Error)]
#[error("not a decimal integer")]
pub struct NotAnInteger;

impl FromStr for Integer {
    type Err = NotAnInteger;

    fn from_str(text: &str) -> Result<Integer, NotAnInteger> {
        match text.parse::<i64>() {
            Ok(small) => Ok(small.into()),
            Err(_) => text.parse().map(Integer::narrow).map_err(|_| NotAnInteger),
        }
    }
}

impl Ord for Integer {
    fn cmp(&self, other: &Integer) -> Ordering {
        match self.to_i64().zip(other.to_i64()) {
            Some((a, b)) => a.cmp(&b),
            None => self.widen().cmp(&other.widen()),
        }
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Integer) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Representation::Small(small) => small.fmt(f),
            Representation::Large(large) => {
                meter::spend((large.bits() >> 10).pow(2));
                large.fmt(f)
            }
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Summarize for Integer {
    fn summary(&self) -> Summary {
        match &self.0 {
            Representation::Small(_) => Summary::NOTHING,
            Representation::Large(large) => Summary::integer(large.bits()),
        }
    }
}
