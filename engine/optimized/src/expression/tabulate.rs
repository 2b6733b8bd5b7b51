//! An operator whose varying operands are all coded is applied once to each combination of their
//! dictionaries' values. That is done when it has met as many rows as there are combinations, so it
//! at most doubles the work.

use std::collections::BTreeMap;
use std::sync::Arc;

use cydiff_model::Value;
use itertools::Itertools;

use super::Op;
use crate::budget::Result;
use crate::column::{Code, Column, Dictionary};
use crate::execute::Executor;

/// A larger table would hold too much memory, and miss the cache at each row.
const MOST_COMBINATIONS: usize = 1 << 20;

/// By the operator's address in the plan.
pub type Tables = BTreeMap<usize, Table>;

pub struct Table {
    /// What it is for: the coded operands with no rows, and the constants.
    operands: Vec<Column>,
    state: State,
}

enum State {
    /// The rows that have been met.
    Counting(usize),
    /// By combination: a number whose digits are the codes, the last operand's lowest.
    Results(Column),
    /// Some combination raises an error, which counts only if a row has it.
    Failed,
}

impl Table {
    fn is_for(&self, operands: &[&Column]) -> bool {
        self.operands.iter().zip(operands).all(|pair| match pair {
            (Column::Coded(own, _), Column::Coded(other, _)) => Arc::ptr_eq(own, other),
            (Column::Constant(Value::List(own)), Column::Constant(Value::List(other))) => {
                Arc::ptr_eq(own, other)
            }
            (Column::Constant(own), Column::Constant(other)) => own == other,
            _ => false,
        })
    }
}

impl Executor<'_> {
    pub(super) fn tabulated(
        &self,
        op: &Op,
        operands: &[&Column],
        len: usize,
    ) -> Result<Option<Column>> {
        let (Some(size), true) = (combinations(operands), self.settings().rewrites.tabulation)
        else {
            return Ok(None);
        };
        let fresh = || Table {
            operands: operands.iter().map(|operand| operand.take(&[])).collect(),
            state: State::Counting(0),
        };
        let mut tables = self.tables.borrow_mut();
        let table = tables.entry(std::ptr::from_ref(op).addr()).or_insert_with(fresh);
        if !table.is_for(operands) {
            *table = fresh();
        }
        if let State::Counting(rows) = &mut table.state {
            *rows += len;
            if *rows >= size {
                table.state = self.tabulate(op, &table.operands, size)?;
            }
        }
        let State::Results(results) = &table.state else { return Ok(None) };
        let mut places = vec![0; len];
        for operand in operands {
            if let Column::Coded(dictionary, codes) = operand {
                let base = dictionary.values().len() as Code;
                places
                    .iter_mut()
                    .zip(codes)
                    .for_each(|(place, code)| *place = *place * base + code);
            }
        }
        Ok(Some(results.take(&places)))
    }

    fn tabulate(&self, op: &Op, operands: &[Column], size: usize) -> Result<State> {
        let mut stride = size;
        let whole = operands.iter().map(|operand| match operand {
            Column::Coded(dictionary, _) => {
                let base = dictionary.values().len();
                stride /= base;
                let digits = (0..base as Code).flat_map(|code| std::iter::repeat_n(code, stride));
                Column::Coded(dictionary.clone(), digits.cycle().take(size).collect())
            }
            constant => constant.clone(),
        });
        Ok(match self.elementwise(op, &whole.collect_vec().iter().collect_vec(), size) {
            Err(halt) if halt.is_error() => State::Failed,
            Ok(Column::Values(results)) if results.iter().all(is_text) => {
                let mut dictionary = Dictionary::default();
                let codes = results.iter().map(|text| dictionary.intern(text)).collect();
                State::Results(Column::Coded(Arc::new(dictionary), codes))
            }
            results => State::Results(results?),
        })
    }
}

/// `None` unless each operand is coded or constant, and the combinations are few.
fn combinations(operands: &[&Column]) -> Option<usize> {
    operands.iter().try_fold(1, |size: usize, operand| match operand {
        Column::Constant(_) => Some(size),
        Column::Coded(dictionary, _) => {
            size.checked_mul(dictionary.values().len()).filter(|&size| size <= MOST_COMBINATIONS)
        }
        _ => None,
    })
}

fn is_text(value: &Value) -> bool {
    matches!(value, Value::String(_) | Value::Null)
}
