//! Truth values that may depend on a failed expression.

use cydiff_model::Value;

use super::Failure;

/// In this order, `AND` is the lesser and `OR` the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Ternary {
    False,
    Null,
    True,
}

/// A truth value. One that depends on a failed expression is only known to lie in a range, and
/// the error must be raised only if the range matters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Truth {
    least: Ternary,
    most: Ternary,
    pub(super) failure: Option<Failure>,
}

impl Truth {
    pub const NULL: Self = Self::exactly(Ternary::Null);

    const fn exactly(value: Ternary) -> Self {
        Self { least: value, most: value, failure: None }
    }

    fn between(least: Ternary, most: Ternary, failure: Option<Failure>) -> Self {
        Self { least, most, failure: failure.filter(|_| least != most) }
    }

    pub fn not(self) -> Self {
        let not = |value| match value {
            Ternary::False => Ternary::True,
            Ternary::Null => Ternary::Null,
            Ternary::True => Ternary::False,
        };
        Self::between(not(self.most), not(self.least), self.failure)
    }

    pub fn and(self, other: Self) -> Self {
        let failure = self.failure.or(other.failure);
        Self::between(self.least.min(other.least), self.most.min(other.most), failure)
    }

    pub fn or(self, other: Self) -> Self {
        self.not().and(other.not()).not()
    }

    /// `IS TRUE`: false in the place of null.
    pub fn is_true(self) -> Self {
        let is_true = |value| if value == Ternary::True { value } else { Ternary::False };
        Self::between(is_true(self.least), is_true(self.most), self.failure)
    }

    pub fn is(self, value: bool) -> bool {
        self == value.into()
    }
}

impl From<Failure> for Truth {
    fn from(failure: Failure) -> Self {
        Self::between(Ternary::False, Ternary::True, Some(failure))
    }
}

impl From<Truth> for Value {
    fn from(truth: Truth) -> Self {
        match truth.failure {
            Some(failure) => failure.into(),
            None => (truth != Truth::NULL).then_some(truth.is(true)).into(),
        }
    }
}

impl From<bool> for Truth {
    fn from(value: bool) -> Self {
        Self::exactly(if value { Ternary::True } else { Ternary::False })
    }
}
