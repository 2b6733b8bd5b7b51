//! The expressions that choose which operands to evaluate, for a batch. Each operand sees only the
//! rows that get so far.

use std::borrow::Cow;
use std::sync::Arc;

use cydiff_model::{Types, Value};
use cydiff_syntax::ast::ComparisonOp;

use super::logic::{Truth, and, or};
use super::vector::truths_of;
use super::{Expr, Op};
use crate::budget::Result;
use crate::column::{Column, Dictionary, NULL_CODE, positions, take};
use crate::execute::{Batch, Executor};

/// Some rows of a batch, ascending, and a value for each.
type Piece = (Vec<u32>, Column);

impl Executor<'_> {
    /// The rows ascend.
    fn column_at<'b>(
        &self,
        expr: &Expr,
        batch: &'b Batch,
        rows: &[u32],
    ) -> Result<Cow<'b, Column>> {
        if rows.len() == batch.len || expr.as_constant().is_some() {
            return self.column(expr, batch);
        }
        Ok(Cow::Owned(self.column(expr, &batch.take(rows, &expr.reads()))?.into_owned()))
    }

    /// `AND` or `OR`.
    pub(super) fn connective(
        &self,
        is_or: bool,
        left: &Expr,
        right: &Expr,
        batch: &Batch,
    ) -> Result<Column> {
        let mut truths = self.truths(left, batch)?;
        let undecided = positions(truths.iter().map(|truth| *truth != Some(is_or)));
        if !undecided.is_empty() {
            let more = self.column_at(right, batch, &undecided)?.into_owned();
            for (&index, right) in undecided.iter().zip(truths_of(more, undecided.len())?) {
                let left = &mut truths[index as usize];
                *left = if is_or { or(*left, right) } else { and(*left, right) };
            }
        }
        Ok(Column::Truths(truths))
    }

    fn compare_columns(
        &self,
        op: ComparisonOp,
        sides: [&Column; 2],
        len: usize,
    ) -> Result<Vec<Truth>> {
        // An operator that is no part of the plan has no address to keep a table under.
        let op = Op::Compare(op);
        let typed = super::kernel::kernel(&op, &sides, len);
        truths_of(typed.map_or_else(|| self.elementwise(&op, &sides, len), Ok)?, len)
    }

    pub(super) fn chain_column(
        &self,
        ops: &[ComparisonOp],
        operands: &[Expr],
        batch: &Batch,
    ) -> Result<Column> {
        let (mut truths, mut open) = (vec![Some(true); batch.len], every_row(batch));
        let mut left = self.column(&operands[0], batch)?.into_owned();
        for (op, right) in ops.iter().zip(&operands[1..]) {
            if open.is_empty() {
                break;
            }
            let right = self.column_at(right, batch, &open)?;
            let more = self.compare_columns(*op, [&left, &right], open.len())?;
            for (&row, &truth) in open.iter().zip(&more) {
                truths[row as usize] = and(truths[row as usize], truth);
            }
            let staying = positions(more.iter().map(|truth| *truth != Some(false)));
            (open, left) = (take(&open, &staying), right.take(&staying));
        }
        Ok(Column::Truths(truths))
    }

    pub(super) fn case_column(
        &self,
        has_operand: bool,
        operands: &[Expr],
        batch: &Batch,
    ) -> Result<Column> {
        let (operand, rest) = operands.split_at(usize::from(has_operand));
        let operand = operand.first().map(|operand| self.column(operand, batch)).transpose()?;
        let ((arms, otherwise), mut open, mut pieces) =
            (rest.as_chunks(), every_row(batch), Vec::new());
        let mut choose = |rows: Vec<u32>, result: &Expr| -> Result {
            if !rows.is_empty() {
                let values = self.column_at(result, batch, &rows)?.into_owned();
                pieces.push((rows, values));
            }
            Ok(())
        };
        for [test, result] in arms {
            for test in if has_operand { &test.operands } else { std::slice::from_ref(test) } {
                if open.is_empty() {
                    break;
                }
                let tested = self.column_at(test, batch, &open)?.into_owned();
                let truths = match &operand {
                    Some(operand) => {
                        let sides = [&operand.take(&open), &tested];
                        self.compare_columns(ComparisonOp::Equal, sides, open.len())?
                    }
                    None => truths_of(tested, open.len())?,
                };
                let rows = |chosen| {
                    take(&open, &positions(truths.iter().map(|it| (*it == Some(true)) == chosen)))
                };
                choose(rows(true), result)?;
                open = rows(false);
            }
        }
        otherwise.first().map_or(Ok(()), |otherwise| choose(open, otherwise))?;
        Ok(assemble(pieces, batch.len))
    }

    pub(super) fn coalesce_column(&self, operands: &[Expr], batch: &Batch) -> Result<Column> {
        let (mut open, mut pieces) = (every_row(batch), Vec::new());
        for operand in operands {
            let values = self.column_at(operand, batch, &open)?.into_owned();
            let absent = values.presence(open.len()).map(|it| positions(it.iter().map(|it| !it)));
            let rest = take(&open, &absent.unwrap_or_default());
            pieces.push((std::mem::replace(&mut open, rest), values));
            if open.is_empty() {
                break;
            }
        }
        Ok(assemble(pieces, batch.len))
    }
}

fn every_row(batch: &Batch) -> Vec<u32> {
    (0..batch.len as u32).collect()
}

/// A later piece overwrites an earlier one's nulls. A row that is in none is null.
fn assemble(mut pieces: Vec<Piece>, len: usize) -> Column {
    pieces.retain(|(_, values)| !matches!(values, Column::Constant(Value::Null)));
    if let [(rows, _)] = &pieces[..]
        && rows.len() == len
    {
        return pieces.remove(0).1;
    }
    let typed = assemble_numbers(&pieces, len).or_else(|| assemble_strings(&pieces, len));
    typed.unwrap_or_else(|| {
        let mut all = vec![Value::Null; len];
        for (rows, values) in &pieces {
            scatter(&mut all, rows, (0..).map(|index| values.get(index)));
        }
        all.into()
    })
}

fn scatter<T>(all: &mut [T], rows: &[u32], items: impl IntoIterator<Item = T>) {
    rows.iter().zip(items).for_each(|(&row, item)| all[row as usize] = item);
}

fn assemble_numbers(pieces: &[Piece], len: usize) -> Option<Column> {
    let mut all = match number_type(&pieces.first()?.1) {
        Types::INTEGER => Column::Integers(vec![1; len]),
        Types::FLOAT => Column::Floats(vec![1.0; len]),
        _ => return None,
    };
    let mut present = vec![false; len];
    for (rows, values) in pieces {
        let numbers = if let Column::Partial(numbers, own) = values {
            scatter(&mut present, rows, own.iter().copied());
            numbers
        } else {
            scatter(&mut present, rows, std::iter::repeat(true));
            values
        };
        match (&mut all, numbers) {
            (Column::Integers(all), Column::Integers(own)) => {
                scatter(all, rows, own.iter().copied())
            }
            (Column::Floats(all), Column::Floats(own)) => scatter(all, rows, own.iter().copied()),
            (Column::Integers(all), &Column::Constant(Value::Integer(own))) => {
                scatter(all, rows, std::iter::repeat(own))
            }
            (Column::Floats(all), &Column::Constant(Value::Float(own))) => {
                scatter(all, rows, std::iter::repeat(own))
            }
            _ => return None,
        }
    }
    Some(all.masked(present))
}

fn number_type(column: &Column) -> Types {
    match column {
        Column::Integers(_) => Types::INTEGER,
        Column::Floats(_) => Types::FLOAT,
        Column::Partial(numbers, _) => number_type(numbers),
        Column::Constant(value) => value.type_of(),
        _ => Types::ANY,
    }
}

/// If each piece is one string.
fn assemble_strings(pieces: &[Piece], len: usize) -> Option<Column> {
    let (mut dictionary, mut codes) = (Dictionary::default(), vec![NULL_CODE; len]);
    for (rows, values) in pieces {
        let Column::Constant(text @ Value::String(_)) = values else { return None };
        scatter(&mut codes, rows, std::iter::repeat(dictionary.intern(text)));
    }
    Some(Column::Coded(Arc::new(dictionary), codes))
}
