//! ⟦e⟧(u): the value of an expression on a record.

mod access;
mod arithmetic;
mod comparison;
mod function;
mod iteration;
mod logic;
mod ordering;

pub use arithmetic::as_float;
use cydiff_model::{Map, Name, Stop, Types, Value};
use cydiff_syntax::ast::{BinaryOp, Case, CaseArm, Expr, ExprKind, UnaryOp};
pub use ordering::sort_into_ties;

use crate::Result;
use crate::clause::aggregation::aggregate_name;
use crate::open::{Evaluator, Record, Truth};
use crate::store::wrong_type;

impl Evaluator<'_> {
    /// ⟦e⟧(u), by the form of e.
    pub fn expression_rule(&self, expr: &Expr, record: &Record) -> Result<Value> {
        let term = |expr| self.term(expr, record);
        match &expr.kind {
            ExprKind::Literal(value) => Ok(value.clone()),
            ExprKind::Parameter(name) => bound(self.context.parameters.get(name)),
            ExprKind::Variable(name) => bound(record.get(name)),
            ExprKind::Aggregate { .. } => bound(record.get(&aggregate_name(expr))),
            ExprKind::List(items) => Ok(self.terms(items, record)?.into()),
            ExprKind::Map(entries) => self.map(entries, record),
            ExprKind::MapProjection(owner, selectors) => {
                self.map_projection(owner, selectors, record)
            }
            ExprKind::Property(owner, key) => self.property(&term(owner)?, key),
            ExprKind::Index(owner, index) => self.index(&term(owner)?, &term(index)?),
            ExprKind::Slice { list, from, to } => self.slice(list, [from, to], record),
            ExprKind::HasLabels(entity, labels) => {
                self.is_labelled(self.value(entity, record)?, labels)
            }
            ExprKind::Unary(UnaryOp::IsNull, it) => Ok(self.is_null(&term(it)?)?.into()),
            ExprKind::Unary(UnaryOp::IsNotNull, it) => Ok((!self.is_null(&term(it)?)?).into()),
            ExprKind::Unary(UnaryOp::Not, _)
            | ExprKind::Binary(BinaryOp::And | BinaryOp::Or | BinaryOp::Xor | BinaryOp::In, ..)
            | ExprKind::Comparison(..)
            | ExprKind::Quantified { .. } => Ok(self.truth(expr, record)?.into()),
            ExprKind::Unary(sign, operand) => self.signed(*sign, term(operand)?),
            ExprKind::Binary(op, left, right) => self.operate(*op, term(left)?, term(right)?),
            ExprKind::Case(case) => self.case(case, record),
            ExprKind::Function(function, arguments) => {
                self.call(*function, &self.terms(arguments, record)?)
            }
            ExprKind::ListComprehension { source, filter, map } => {
                self.comprehension(source, filter.as_deref(), map.as_deref(), record)
            }
            ExprKind::Reduce { accumulator, initial, source, step } => {
                self.reduce(&accumulator.name, term(initial)?, source, step, record)
            }
            ExprKind::Subquery(kind, query) => self.subquery_value(*kind, query, record),
            ExprKind::Pattern(_) | ExprKind::PatternComprehension { .. } => {
                Err(Stop::Impossible("a pattern that is not a subquery"))
            }
        }
    }

    /// ⟦e⟧(u), for a rule that takes it apart.
    pub fn value(&self, expr: &Expr, record: &Record) -> Result<Value> {
        self.look(&self.term(expr, record)?)
    }

    pub fn terms(&self, exprs: &[Expr], record: &Record) -> Result<Vec<Value>> {
        exprs.iter().map(|expr| self.term(expr, record)).collect()
    }

    /// ⟦{k₁: e₁, …}⟧(u) = {k₁: ⟦e₁⟧(u), …}
    fn map(&self, entries: &[(Name, Expr)], record: &Record) -> Result<Value> {
        let entries = entries.iter().map(|(key, expr)| Ok((key.clone(), self.term(expr, record)?)));
        Ok(entries.collect::<Result<Map>>()?.into())
    }

    /// The first arm that applies, or else the default, or else null.
    fn case(&self, case: &Case, record: &Record) -> Result<Value> {
        let operand = case.operand.as_ref().map(|it| self.term(it, record)).transpose()?;
        for arm in &case.arms {
            if self.holds(self.applies(arm, operand.as_ref(), record)?)? {
                return self.term(&arm.then, record);
            }
        }
        case.otherwise.as_ref().map_or(Ok(Value::Null), |default| self.term(default, record))
    }

    /// `CASE x WHEN a, b` asks whether `x = a OR x = b`.
    pub fn applies(
        &self,
        arm: &CaseArm,
        operand: Option<&Value>,
        record: &Record,
    ) -> Result<Truth> {
        Truth::any(arm.when.iter().map(|when| match operand {
            Some(operand) => self.equal(operand, &self.term(when, record)?),
            None => self.truth(when, record),
        }))
    }

    pub fn is_null(&self, value: &Value) -> Result<bool> {
        Ok(self.type_of(value)? == Types::NULL)
    }

    /// Fails unless the value is null, or of one of these types.
    pub fn expect(&self, value: &Value, types: Types) -> Result<()> {
        match self.type_of(value)? {
            found if (types | Types::NULL).intersects(found) => Ok(()),
            found => Err(wrong_type(&types.to_string(), found)),
        }
    }

    /// Null in, null out. An engine may first refuse another operand for its type.
    fn null_beside<'v>(
        &self,
        operands: impl IntoIterator<Item = (&'v Value, Types)>,
    ) -> Result<Value> {
        operands.into_iter().try_for_each(|(it, types)| self.may(self.expect(it, types)))?;
        Ok(Value::Null)
    }
}

fn bound(value: Option<&Value>) -> Result<Value> {
    value.cloned().ok_or(Stop::Impossible("a name that is not bound"))
}
