//! Three-valued logic.

use cydiff_model::{Types, Value};
use cydiff_syntax::ast::{BinaryOp, Expr, ExprKind, UnaryOp};

use crate::Result;
use crate::open::{Evaluator, Point, Record, Truth};
use crate::store::wrong_type;

/// `NOT`, `AND` and `OR` are given. The rest follows from them.
impl Truth {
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
}

impl Evaluator<'_> {
    /// ⟦e⟧(u) for a predicate. Every operand is evaluated, since an engine may take any first.
    pub fn truth(&self, expr: &Expr, record: &Record) -> Result<Truth> {
        let truth = |expr| self.truth(expr, record);
        self.lazily(match &expr.kind {
            ExprKind::Unary(UnaryOp::Not, operand) => Ok(truth(operand)?.not()),
            ExprKind::Binary(BinaryOp::And, left, right) => Ok(truth(left)?.and(truth(right)?)),
            ExprKind::Binary(BinaryOp::Or, left, right) => Ok(truth(left)?.or(truth(right)?)),
            ExprKind::Binary(BinaryOp::Xor, left, right) => Ok(truth(left)?.xor(truth(right)?)),
            ExprKind::Binary(BinaryOp::In, item, list) => {
                self.is_in(&self.term(item, record)?, self.term(list, record)?)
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
        match self.type_of(value)? {
            Types::NULL => Ok(Truth::NULL),
            Types::BOOLEAN => Ok((self.look(value)? == true.into()).into()),
            Types::LIST => {
                let has_items = self.list(value)?.len() > 0;
                let answers = [Ok(has_items.into()), Err(wrong_type("a boolean", Types::LIST))];
                self.disputed(Point::ListAsBoolean, answers)
            }
            other => Err(wrong_type("a boolean", other)),
        }
    }

    /// Whether it is true; false and null are alike here.
    pub fn holds(&self, truth: Truth) -> Result<bool> {
        Ok(self.look(&truth.is_true().into())? == true.into())
    }
}
