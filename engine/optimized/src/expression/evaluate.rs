//! The value of an expression in one row.

use cydiff_model::{Function, Map, Value, limits};
use cydiff_syntax::ast::{BinaryOp, ComparisonOp};

use super::compare::compare;
use super::logic::{Truth, and, truth};
use super::{Expr, Op, access, binary, equals, expected, unary};
use crate::budget::{Halt, Result};
use crate::execute::{Batch, Executor};
use crate::plan::Slot;

/// One row of a batch, and the slots that have been bound on top of it.
pub struct Row<'a> {
    batch: &'a Batch,
    pub index: usize,
    pub locals: Vec<(Slot, Value)>,
}

impl<'a> Row<'a> {
    pub fn new(batch: &'a Batch, index: usize) -> Self {
        Self { batch, index, locals: Vec::new() }
    }

    #[inline]
    pub fn get(&self, slot: Slot) -> Result<Value> {
        match self.locals.iter().rfind(|(local, _)| *local == slot) {
            Some((_, value)) => Ok(value.clone()),
            None => Ok(self.batch.column(slot)?.get(self.index)),
        }
    }
}

impl Executor<'_> {
    pub fn evaluate(&self, expr: &Expr, row: &mut Row) -> Result<Value> {
        let value = self.compute(expr, row)?;
        self.budget.spend_on(&value)?;
        Ok(value)
    }

    pub fn evaluate_all(&self, exprs: &[Expr], row: &mut Row) -> Result<Vec<Value>> {
        let mut values = Vec::with_capacity(exprs.len());
        for expr in exprs {
            values.push(self.evaluate(expr, row)?);
        }
        Ok(values)
    }

    pub fn holds(&self, predicate: &Expr, row: &mut Row) -> Result<bool> {
        Ok(truth(&self.evaluate(predicate, row)?)? == Some(true))
    }

    /// The operators that choose which operands to evaluate, and how often.
    fn compute(&self, expr: &Expr, row: &mut Row) -> Result<Value> {
        match (&expr.op, &expr.operands[..]) {
            (Op::Constant(value), _) => Ok(value.clone()),
            (Op::Slot(slot), _) => row.get(*slot),
            (Op::Binary(op @ (BinaryOp::And | BinaryOp::Or)), [left, right]) => {
                let left = truth(&self.evaluate(left, row)?)?.into();
                if truth(&left)? == Some(*op == BinaryOp::Or) {
                    return Ok(left);
                }
                binary(*op, &left, &self.evaluate(right, row)?, self.rules())
            }
            (Op::Chain(ops), [first, rest @ ..]) => Ok(self.chain(ops, first, rest, row)?.into()),
            (Op::Case { has_operand }, operands) => self.case(*has_operand, operands, row),
            (Op::Function(Function::Coalesce), operands) => {
                let mut values = operands.iter().map(|operand| self.evaluate(operand, row));
                values.find(|value| !matches!(value, Ok(Value::Null))).unwrap_or(Ok(Value::Null))
            }
            (Op::MapProjection { subject, all }, [source, selected]) => {
                let source = self.evaluate(source, row)?;
                self.project_map((*subject, source), *all, selected, row)
            }
            (Op::Comprehension(item), [list, filter, result]) => {
                self.comprehension(*item, list, filter, result, row)
            }
            (Op::Quantified(quantifier, item), [list, predicate]) => {
                Ok(self.quantified(*quantifier, *item, list, predicate, row)?.into())
            }
            (Op::Reduce { accumulator, item }, [list, initial, step]) => {
                self.reduce([*accumulator, *item], list, initial, step, row)
            }
            (Op::Subquery(subquery), _) => self.subquery(subquery, row),
            (op, [only]) => self.apply(op, &[self.evaluate(only, row)?]),
            (op, [left, right]) => {
                self.apply(op, &[self.evaluate(left, row)?, self.evaluate(right, row)?])
            }
            (op, operands) => self.apply(op, &self.evaluate_all(operands, row)?),
        }
    }

    /// The operators that take the values of all their operands.
    pub fn apply(&self, op: &Op, operands: &[Value]) -> Result<Value> {
        let rules = self.rules();
        Ok(match (op, operands) {
            (Op::List, items) => limits::check_value(Value::List(items.into()))?,
            (Op::Map(keys), values) => {
                let entries: Map = keys.iter().cloned().zip(values.iter().cloned()).collect();
                limits::check_value(entries.into())?
            }
            (Op::Property(key), [subject]) => self.property(subject, key)?,
            (Op::Index, [subject, index]) => self.index(subject, index)?,
            (Op::Slice, [list, from, to]) => access::slice(list, from, to)?,
            (Op::HasLabels(test), [subject]) => self.has_labels(subject, test)?.into(),
            (Op::Unary(op), [operand]) => unary(*op, operand)?,
            (Op::Binary(op), [left, right]) => binary(*op, left, right, rules)?,
            (Op::Compare(op), [left, right]) => compare(*op, left, right, rules).into(),
            (Op::Function(function), arguments) => self.function(*function, arguments)?,
            (Op::Path, parts) => self.path(parts),
            (Op::Agrees, [relationships, maps]) => self.all_agree(relationships, maps)?.into(),
            _ => return Err(Halt::impossible("an operator has the wrong operands")),
        })
    }

    fn chain(
        &self,
        ops: &[ComparisonOp],
        first: &Expr,
        rest: &[Expr],
        row: &mut Row,
    ) -> Result<Truth> {
        let mut left = self.evaluate(first, row)?;
        let mut so_far = Some(true);
        for (op, right) in ops.iter().zip(rest) {
            let right = self.evaluate(right, row)?;
            so_far = and(so_far, compare(*op, &left, &right, self.rules()));
            if so_far == Some(false) {
                break;
            }
            left = right;
        }
        Ok(so_far)
    }

    fn case(&self, has_operand: bool, operands: &[Expr], row: &mut Row) -> Result<Value> {
        let (operand, rest) = operands.split_at(usize::from(has_operand));
        let operand = operand.first().map(|operand| self.evaluate(operand, row)).transpose()?;
        let (arms, otherwise) = rest.as_chunks();
        for [test, result] in arms {
            let chosen = match &operand {
                Some(operand) => self.equals_any(operand, &test.operands, row)?,
                None => self.holds(test, row)?,
            };
            if chosen {
                return self.evaluate(result, row);
            }
        }
        otherwise.first().map_or(Ok(Value::Null), |otherwise| self.evaluate(otherwise, row))
    }

    fn equals_any(&self, value: &Value, alternatives: &[Expr], row: &mut Row) -> Result<bool> {
        for alternative in alternatives {
            if equals(value, &self.evaluate(alternative, row)?, self.rules().nulls_equal)
                == Some(true)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn project_map(
        &self,
        subject: (Slot, Value),
        all: bool,
        selected: &Expr,
        row: &mut Row,
    ) -> Result<Value> {
        let mut entries = match &subject.1 {
            Value::Null => return Ok(Value::Null),
            Value::Map(_) | Value::Node(_) | Value::Relationship(_) if !all => Map::new(),
            source => (*self.entries(source)?.ok_or_else(|| expected("a map", source))?).clone(),
        };
        if let Value::Map(selected) = self.evaluate_with([subject], selected, row)? {
            entries.extend(selected.iter().map(|(key, value)| (key.clone(), value.clone())));
        }
        Ok(limits::check_value(entries.into())?)
    }

    pub fn evaluate_with<const N: usize>(
        &self,
        bindings: [(Slot, Value); N],
        expr: &Expr,
        row: &mut Row,
    ) -> Result<Value> {
        row.locals.extend(bindings);
        let value = self.evaluate(expr, row);
        row.locals.truncate(row.locals.len() - N);
        value
    }
}
