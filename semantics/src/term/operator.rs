//! The binary operators, which mean the same in every calculus.

use super::{Integer, Summarize, Summary};
use num_integer::Integer as _;
use std::fmt;

/// A binary primitive operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`, rounding towards minus infinity.
    Divide,
    /// `%`, the remainder of `/`.
    Remainder,
    /// `=`
    Equal,
    /// `!=`
    NotEqual,
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `>`
    Greater,
    /// `>=`
    GreaterOrEqual,
}

/// What an operator gives. Each calculus has its own encoding of truth.
pub enum Outcome {
    /// The result of arithmetic.
    Number(Integer),
    /// The result of a comparison.
    Truth(bool),
}

impl Operator {
    /// Every operator.
    pub const ALL: &[Operator] = {
        use Operator::*;
        &[
            Add,
            Subtract,
            Multiply,
            Divide,
            Remainder,
            Equal,
            NotEqual,
            Less,
            LessOrEqual,
            Greater,
            GreaterOrEqual,
        ]
    };

    /// Whether it gives a truth, and not a number.
    pub(crate) fn is_comparison(self) -> bool {
        use Operator::{Add, Divide, Multiply, Remainder, Subtract};
        !matches!(self, Add | Subtract | Multiply | Divide | Remainder)
    }

    /// `None` for a zero divisor.
    pub fn apply(self, a: &Integer, b: &Integer) -> Option<Outcome> {
        use Outcome::{Number, Truth};
        // `i64::MIN / -1` is the one quotient that overflows.
        let fits = |a: i64, b: i64| a.checked_div(b).is_some();
        Some(match self {
            Operator::Divide | Operator::Remainder if b.is_zero() => return None,
            Operator::Add => Number(a.plus(b)),
            Operator::Subtract => Number(a.minus(b)),
            Operator::Multiply => Number(a.combine(b, i64::checked_mul, |a, b| a * b)),
            Operator::Divide => Number(a.combine(
                b,
                |a, b| fits(a, b).then(|| num_integer::div_floor(a, b)),
                |a, b| a.div_floor(b),
            )),
            Operator::Remainder => Number(a.combine(
                b,
                |a, b| fits(a, b).then(|| num_integer::mod_floor(a, b)),
                |a, b| a.mod_floor(b),
            )),
            Operator::Equal => Truth(a == b),
            Operator::NotEqual => Truth(a != b),
            Operator::Less => Truth(a < b),
            Operator::LessOrEqual => Truth(a <= b),
            Operator::Greater => Truth(a > b),
            Operator::GreaterOrEqual => Truth(a >= b),
        })
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
            Operator::Remainder => "%",
            Operator::Equal => "=",
            Operator::NotEqual => "!=",
            Operator::Less => "<",
            Operator::LessOrEqual => "<=",
            Operator::Greater => ">",
            Operator::GreaterOrEqual => ">=",
        })
    }
}

impl Summarize for Operator {
    fn summary(&self) -> Summary {
        Summary::NOTHING
    }
}
