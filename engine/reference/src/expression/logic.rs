//! Three-valued logic.

use cydiff_model::{Types, Value};
use cydiff_syntax::ast::{BinaryOp, Expr, ExprKind, UnaryOp};

use crate::Result;
use crate::evaluator::Evaluator;
use crate::open::{Failure, Point};
use crate::store::wrong_type;
use crate::table::Record;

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
    failure: Option<Failure>,
}

impl Truth {
    pub const NULL: Self = Self::exactly(Ternary::Null);

    const fn exactly(value: Ternary) -> Self {
        Self { least: value, most: value, failure: None }
    }

    fn between(least: Ternary, most: Ternary, failure: Option<Failure>) -> Self {
        Self { least, most, failure: failure.filter(|_| least != most) }
    }

    pub fn failed(failure: Failure) -> Self {
        Self::between(Ternary::False, Ternary::True, Some(failure))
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

    fn xor(self, other: Self) -> Self {
        if [self, other].contains(&Self::NULL) {
            return Self::NULL;
        }
        self.and(other.not()).or(self.not().and(other))
    }

    pub fn all(truths: impl IntoIterator<Item = Result<Self>>) -> Result<Self> {
        truths.into_iter().try_fold(true.into(), |all: Self, truth| Ok(all.and(truth?)))
    }

    pub fn any(truths: impl IntoIterator<Item = Result<Self>>) -> Result<Self> {
        truths.into_iter().try_fold(false.into(), |any: Self, truth| Ok(any.or(truth?)))
    }

    /// Some are true, and no two are.
    pub fn single(truths: impl IntoIterator<Item = Result<Self>>) -> Result<Self> {
        let (mut one, mut two) = (Self::from(false), Self::from(false));
        for truth in truths {
            let truth = truth?;
            (one, two) = (one.or(truth), two.or(one.and(truth)));
        }
        Ok(one.and(two.not()))
    }

    pub fn is(self, value: bool) -> bool {
        self == value.into()
    }

    /// The record, unless the truth is surely not true.
    pub fn keep(self, record: Record) -> Option<Record> {
        (self.most == Ternary::True).then(|| record.depending_on(self.failure))
    }
}

impl From<bool> for Truth {
    fn from(value: bool) -> Self {
        Self::exactly(if value { Ternary::True } else { Ternary::False })
    }
}

impl Evaluator<'_> {
    /// ⟦e⟧(u) for a predicate. Every operand is evaluated, since an engine may take any first.
    pub fn truth(&self, expr: &Expr, record: &Record) -> Result<Truth> {
        let truth = |expr| self.truth(expr, record);
        self.or_unknown(match &expr.kind {
            ExprKind::Unary(UnaryOp::Not, operand) => Ok(truth(operand)?.not()),
            ExprKind::Binary(BinaryOp::And, left, right) => Ok(truth(left)?.and(truth(right)?)),
            ExprKind::Binary(BinaryOp::Or, left, right) => Ok(truth(left)?.or(truth(right)?)),
            ExprKind::Binary(BinaryOp::Xor, left, right) => Ok(truth(left)?.xor(truth(right)?)),
            ExprKind::Binary(BinaryOp::In, item, list) => {
                self.is_in(&self.term(item, record)?, &self.term(list, record)?)
            }
            ExprKind::Comparison(first, rest) => self.chain(first, rest, record),
            ExprKind::Quantified { quantifier, source, predicate } => {
                self.quantify(*quantifier, source, predicate, record)
            }
            _ => self.as_truth(&self.term(expr, record)?),
        })
    }

    /// A list stands for whether it has items.
    fn as_truth(&self, value: &Value) -> Result<Truth> {
        if self.open.type_of(value)? == Types::LIST {
            let refusal = Err(wrong_type("a boolean", &Value::List([].into())));
            let has_items = self.open.len(value)? > 0;
            return self.disputed(Point::ListAsBoolean, Ok(has_items.into()), refusal);
        }
        match self.open.settle(value)? {
            Value::Boolean(value) => Ok(value.into()),
            Value::Null => Ok(Truth::NULL),
            other => Err(wrong_type("a boolean", &other)),
        }
    }

    /// Turns an error into a truth that could be anything.
    pub fn or_unknown(&self, truth: Result<Truth>) -> Result<Truth> {
        Ok(self.open.attempt(truth)?.unwrap_or_else(Truth::failed))
    }

    /// The truth as a boolean or null.
    pub fn decided(&self, truth: Truth) -> Result<Option<bool>> {
        self.open.raise(truth.failure)?;
        Ok((truth != Truth::NULL).then_some(truth.is(true)))
    }

    /// Whether it is true; false and null are alike here.
    pub fn holds(&self, truth: Truth) -> Result<bool> {
        Ok(truth.most == Ternary::True && self.decided(truth)? == Some(true))
    }
}
