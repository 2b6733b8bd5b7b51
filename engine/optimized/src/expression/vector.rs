//! The value of an expression in every row of a batch. Typed columns take tight loops, which the
//! compiler can vectorize; anything else goes row by row.

use std::borrow::Cow;

use cydiff_model::Value;
use cydiff_syntax::ast::{BinaryOp, ComparisonOp, UnaryOp};

use super::arithmetic::{binary, on_integers};
use super::compare::compare;
use super::logic::{Truth, and, not, or, truth};
use super::{Expr, Op, Row};
use crate::budget::{Holdings, Result};
use crate::execute::{Batch, Column, Executor, positions};
use crate::storage::{Entity, NULL};

impl Executor<'_> {
    pub fn column<'b>(&self, expr: &Expr, batch: &'b Batch) -> Result<Cow<'b, Column>> {
        self.budget.spend(batch.len)?;
        let vectors = self.settings().rewrites.vectors;
        let column = match (&expr.op, &expr.operands[..]) {
            (Op::Slot(slot), _) => return batch.column(*slot).map(Cow::Borrowed),
            (Op::Constant(value), _) => Column::Constant(value.clone()),
            (Op::Subquery(subquery), _) if let Some(origin) = subquery.origin => {
                self.subquery_column(subquery, origin, batch)?
            }
            (Op::Binary(op @ (BinaryOp::And | BinaryOp::Or)), [left, right]) if vectors => {
                self.connective(*op == BinaryOp::Or, left, right, batch)?
            }
            (op @ (Op::Property(_) | Op::HasLabels(_) | Op::Unary(_)), [operand]) if vectors => {
                let operand = self.column(operand, batch)?;
                match self.unary_kernel(op, &operand) {
                    Some(column) => column,
                    None => self.elementwise(op, [&operand], batch.len)?,
                }
            }
            (op, [left, right])
                if vectors && let Some(truths) = self.text_test(op, left, right, batch) =>
            {
                Column::Truths(truths)
            }
            (op @ (Op::Compare(_) | Op::Binary(_) | Op::Index), [left, right]) if vectors => {
                let (left, right) = (self.column(left, batch)?, self.column(right, batch)?);
                match binary_kernel(op, &left, &right) {
                    Some(column) => column,
                    None => self.elementwise(op, [&left, &right], batch.len)?,
                }
            }
            _ => {
                let mut row = Row::new(batch, 0);
                gather(batch.len, |index| {
                    row.index = index;
                    self.evaluate(expr, &mut row)
                })?
            }
        };
        Ok(Cow::Owned(column))
    }

    pub fn truths(&self, predicate: &Expr, batch: &Batch) -> Result<Vec<Truth>> {
        match self.column(predicate, batch)?.into_owned() {
            Column::Truths(truths) => Ok(truths),
            Column::Constant(value) => Ok(vec![truth(&value)?; batch.len]),
            column => (0..batch.len).map(|index| truth(&column.get(index))).collect(),
        }
    }

    /// `AND` or `OR`. The right side sees only the rows that the left leaves undecided.
    fn connective(&self, is_or: bool, left: &Expr, right: &Expr, batch: &Batch) -> Result<Column> {
        let mut truths = self.truths(left, batch)?;
        let undecided = positions(truths.iter().map(|truth| *truth != Some(is_or)));
        if !undecided.is_empty() {
            let more = self.truths(right, &batch.take(&undecided, &right.reads()))?;
            for (&index, right) in undecided.iter().zip(more) {
                let left = &mut truths[index as usize];
                *left = if is_or { or(*left, right) } else { and(*left, right) };
            }
        }
        Ok(Column::Truths(truths))
    }

    /// A stored property against a constant string, read where it lies.
    fn text_test(&self, op: &Op, left: &Expr, right: &Expr, batch: &Batch) -> Option<Vec<Truth>> {
        let (Op::Property(key), Some(constant @ Value::String(part))) =
            (&left.op, right.as_constant())
        else {
            return None;
        };
        let Column::Ids(entity, ids) = batch.find(left.operands[0].as_slot()?)? else {
            return None;
        };
        let values = self.store.column(*entity, key.symbol)?.values(ids)?;
        let test: fn(&str, &str) -> bool = match op {
            Op::Compare(op) => {
                return Some(values.map(|it| compare(*op, it, constant, false)).collect());
            }
            Op::Binary(BinaryOp::StartsWith) => |text, part| text.starts_with(part),
            Op::Binary(BinaryOp::EndsWith) => |text, part| text.ends_with(part),
            Op::Binary(BinaryOp::Contains) => |text, part| text.contains(part),
            _ => return None,
        };
        let passes = |value: &Value| {
            if let Value::String(text) = value { Some(test(text, part)) } else { None }
        };
        Some(values.map(passes).collect())
    }

    fn elementwise<const N: usize>(
        &self,
        op: &Op,
        operands: [&Column; N],
        len: usize,
    ) -> Result<Column> {
        let nulls_equal = self.nulls_equal();
        let at = |index| {
            let values = operands.map(|operand| operand.at(index));
            values.iter().try_for_each(|value| self.budget.spend_on(value))?;
            match (op, &values[..]) {
                (Op::Binary(op), [left, right]) => binary(*op, left, right, nulls_equal),
                (Op::Compare(op), [left, right]) => {
                    Ok(compare(*op, left, right, nulls_equal).into())
                }
                _ => self.apply(op, &values.map(Cow::into_owned)),
            }
        };
        if operands.iter().all(|operand| matches!(operand, Column::Constant(_))) {
            return at(0).map(Column::Constant);
        }
        gather(len, at)
    }

    fn unary_kernel(&self, op: &Op, operand: &Column) -> Option<Column> {
        let store = self.store;
        Some(match (op, operand) {
            (Op::Property(key), Column::Ids(entity, ids)) => {
                let column = store.column(*entity, key.symbol)?;
                let integers = column.integers(ids).map(Column::Integers);
                let numbers = integers.or_else(|| column.floats(ids).map(Column::Floats));
                return numbers
                    .or_else(|| Some(Vec::from_iter(column.values(ids)?.cloned()).into()));
            }
            (Op::Property(key), Column::Values(values)) => {
                let entry = |value: &Value| match value {
                    Value::Map(map) => Some(map.get(&key.name).cloned().unwrap_or_default()),
                    _ => None,
                };
                values.iter().map(entry).collect::<Option<Vec<_>>>()?.into()
            }
            (Op::HasLabels(test), Column::Ids(Entity::Node, nodes))
                if self.all_alive(Entity::Node, nodes) =>
            {
                if store.all_nodes_pass(test) {
                    return Some(Column::Constant(true.into()));
                }
                Column::Truths(
                    nodes.iter().map(|&node| Some(store.node_passes(node, test))).collect(),
                )
            }
            (Op::Unary(UnaryOp::Not), Column::Truths(truths)) => {
                Column::Truths(truths.iter().copied().map(not).collect())
            }
            (Op::Unary(op @ (UnaryOp::IsNull | UnaryOp::IsNotNull)), Column::Ids(_, ids)) => {
                let wanted = *op == UnaryOp::IsNull;
                Column::Truths(ids.iter().map(|&id| Some((id == NULL) == wanted)).collect())
            }
            _ => return None,
        })
    }
}

fn gather(len: usize, mut at: impl FnMut(usize) -> Result<Value>) -> Result<Column> {
    if len == 1 {
        return at(0).map(Column::Constant);
    }
    let (mut values, mut holdings) = (Vec::with_capacity(len), Holdings::default());
    for index in 0..len {
        let value = at(index)?;
        holdings.add(&value)?;
        values.push(value);
    }
    Ok(values.into())
}

/// One side of a typed operation.
#[derive(Clone, Copy)]
enum Side<'a, T> {
    Each(&'a [T]),
    All(T),
}

fn integers(column: &Column) -> Option<Side<'_, i64>> {
    match column {
        Column::Integers(integers) => Some(Side::Each(integers)),
        Column::Constant(Value::Integer(integer)) => Some(Side::All(*integer)),
        _ => None,
    }
}

fn floats(column: &Column) -> Option<Side<'_, f64>> {
    match column {
        Column::Floats(floats) => Some(Side::Each(floats)),
        Column::Constant(Value::Float(float)) => Some(Side::All(*float)),
        Column::Constant(Value::Integer(exact)) if exact.unsigned_abs() <= 1 << 53 => {
            Some(Side::All(*exact as f64))
        }
        _ => None,
    }
}

fn pairwise<T: Copy, R>(
    left: Side<T>,
    right: Side<T>,
    mut combine: impl FnMut(T, T) -> R,
) -> Option<Vec<R>> {
    Some(match (left, right) {
        (Side::Each(left), Side::Each(right)) => {
            left.iter().zip(right).map(|(&left, &right)| combine(left, right)).collect()
        }
        (Side::Each(left), Side::All(right)) => {
            left.iter().map(|&left| combine(left, right)).collect()
        }
        (Side::All(left), Side::Each(right)) => {
            right.iter().map(|&right| combine(left, right)).collect()
        }
        (Side::All(_), Side::All(_)) => return None,
    })
}

fn compare_sides<T: Copy + PartialOrd>(
    op: ComparisonOp,
    left: Side<T>,
    right: Side<T>,
) -> Option<Column> {
    let truths = match op {
        ComparisonOp::Equal => pairwise(left, right, |left, right| Some(left == right)),
        ComparisonOp::NotEqual => pairwise(left, right, |left, right| Some(left != right)),
        ComparisonOp::Less => pairwise(left, right, |left, right| Some(left < right)),
        ComparisonOp::LessOrEqual => pairwise(left, right, |left, right| Some(left <= right)),
        ComparisonOp::Greater => return compare_sides(ComparisonOp::Less, right, left),
        ComparisonOp::GreaterOrEqual => {
            return compare_sides(ComparisonOp::LessOrEqual, right, left);
        }
    };
    truths.map(Column::Truths)
}

fn binary_kernel(op: &Op, left: &Column, right: &Column) -> Option<Column> {
    match (op, left, right) {
        (Op::Compare(op), Column::Ids(one, left), Column::Ids(other, right)) => {
            let has_null = left.contains(&NULL) || right.contains(&NULL);
            (one == other && !has_null)
                .then(|| compare_sides(*op, Side::Each(left), Side::Each(right)))?
        }
        (Op::Compare(op), ..) => match integers(left).zip(integers(right)) {
            Some((left, right)) => compare_sides(*op, left, right),
            None => compare_sides(*op, floats(left)?, floats(right)?),
        },
        (Op::Binary(op), ..) => {
            // A failure is found again row by row, where it gets its message.
            let mut failed = false;
            let results = pairwise(integers(left)?, integers(right)?, |left, right| {
                let result = on_integers(*op, left, right);
                failed |= result.is_none();
                result.unwrap_or_default()
            })?;
            (!failed).then_some(Column::Integers(results))
        }
        _ => None,
    }
}
