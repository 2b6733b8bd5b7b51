//! ⟦e⟧(u): the value of an expression on a record.
//!
//! A rule asks for as much of a value as it needs: its [`term`](Evaluator::term) to pass it on,
//! its [`shape`](Evaluator::shape) to see whether it is null or what a list holds, or the whole
//! [`value`](Evaluator::value). Whatever no rule looks at stays open.

mod access;
mod arithmetic;
mod comparison;
mod function;
mod iteration;
mod logic;
mod ordering;

use cydiff_model::{Map, Name, Stop, Value, limits};
use cydiff_syntax::ast::{BinaryOp, Case, CaseArm, Expr, ExprKind, UnaryOp};
pub use logic::Truth;

use crate::Result;
use crate::clause::aggregation::aggregate_name;
use crate::evaluator::Evaluator;
use crate::table::Record;

impl Evaluator<'_> {
    /// A value that may be open, or may stand for an error that no rule has needed to raise yet.
    pub fn term(&self, expr: &Expr, record: &Record) -> Result<Value> {
        self.budget.acts(2)?;
        self.open.defer(self.rule(expr, record))
    }

    /// A term that did not fail.
    pub fn shape(&self, expr: &Expr, record: &Record) -> Result<Value> {
        self.open.shape(&self.term(expr, record)?)
    }

    /// A value with nothing open in it.
    pub fn value(&self, expr: &Expr, record: &Record) -> Result<Value> {
        self.open.settle(&self.term(expr, record)?)
    }

    fn terms(&self, exprs: &[Expr], record: &Record) -> Result<Vec<Value>> {
        exprs.iter().map(|expr| self.term(expr, record)).collect()
    }

    fn rule(&self, expr: &Expr, record: &Record) -> Result<Value> {
        let term = |expr| self.term(expr, record);
        match &expr.kind {
            ExprKind::Literal(value) => Ok(value.clone()),
            ExprKind::Parameter(name) => bound(self.context.parameters.get(name)),
            ExprKind::Variable(name) => bound(record.get(name)),
            ExprKind::Aggregate { .. } => bound(record.get(&aggregate_name(expr))),
            ExprKind::List(items) => self.checked(self.terms(items, record)?.into()),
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
            ExprKind::Unary(UnaryOp::IsNull, it) => Ok(self.shape(it, record)?.is_null().into()),
            ExprKind::Unary(UnaryOp::IsNotNull, it) => {
                Ok((!self.shape(it, record)?.is_null()).into())
            }
            ExprKind::Unary(UnaryOp::Not, _)
            | ExprKind::Binary(BinaryOp::And | BinaryOp::Or | BinaryOp::Xor | BinaryOp::In, ..)
            | ExprKind::Comparison(..)
            | ExprKind::Quantified { .. } => Ok(self.decided(self.truth(expr, record)?)?.into()),
            ExprKind::Unary(sign, operand) => self.signed(*sign, term(operand)?),
            ExprKind::Binary(op, left, right) => self.operate(*op, term(left)?, term(right)?),
            ExprKind::Case(case) => self.case(case, record),
            ExprKind::Function(function, arguments) => {
                self.call(*function, self.terms(arguments, record)?)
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

    fn map(&self, entries: &[(Name, Expr)], record: &Record) -> Result<Value> {
        let entries = entries.iter().map(|(key, expr)| Ok((key.clone(), self.term(expr, record)?)));
        self.checked(entries.collect::<Result<Map>>()?.into())
    }

    /// The first arm that applies, or else the default, or else null.
    fn case(&self, case: &Case, record: &Record) -> Result<Value> {
        self.speculate_on_branches(case, record)?;
        let operand = case.operand.as_ref().map(|it| self.term(it, record)).transpose()?;
        for arm in &case.arms {
            if self.holds(self.applies(arm, operand.as_ref(), record)?)? {
                return self.term(&arm.then, record);
            }
        }
        case.otherwise.as_ref().map_or(Ok(Value::Null), |default| self.term(default, record))
    }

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

    /// Refuses a new list or map that is too large or too deep.
    fn checked(&self, value: Value) -> Result<Value> {
        self.open.weigh(&value, limits::VALUE_DEPTH)?;
        Ok(limits::check_value(value)?)
    }
}

fn bound(value: Option<&Value>) -> Result<Value> {
    value.cloned().ok_or(Stop::Impossible("a name that is not bound"))
}
