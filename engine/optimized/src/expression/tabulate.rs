//! An operator whose one varying operand is coded is applied once to each value of the dictionary.
//! That is done when it has met as many rows as there are values, so it at most doubles the work.

use std::collections::BTreeMap;
use std::sync::Arc;

use cydiff_model::Value;
use itertools::Itertools;

use super::Op;
use crate::budget::Result;
use crate::column::{Code, Column, Dictionary};
use crate::execute::Executor;

/// By the operator's address in the plan.
pub type Tables = BTreeMap<usize, Table>;

pub struct Table {
    /// What it is for: the coded operand with no rows, and the constants.
    operands: Vec<Column>,
    state: State,
}

enum State {
    /// The rows that have been met.
    Counting(usize),
    /// By code.
    Results(Column),
    /// Some value raises an error, which counts only if a row has it.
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
    pub(super) fn tabulated(&self, op: &Op, operands: &[&Column]) -> Result<Option<Column>> {
        let varying = operands.iter().filter(|operand| !matches!(operand, Column::Constant(_)));
        let (Ok(Column::Coded(dictionary, codes)), true) =
            (varying.exactly_one(), self.settings().rewrites.tabulation)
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
            *rows += codes.len();
            if *rows >= dictionary.values().len() {
                table.state = self.tabulate(op, &table.operands, dictionary.values().len())?;
            }
        }
        Ok(if let State::Results(results) = &table.state {
            Some(results.take(codes))
        } else {
            None
        })
    }

    fn tabulate(&self, op: &Op, operands: &[Column], values: usize) -> Result<State> {
        let whole = operands.iter().map(|operand| match operand {
            Column::Coded(dictionary, _) => {
                Column::Coded(dictionary.clone(), (0..values as Code).collect())
            }
            constant => constant.clone(),
        });
        Ok(match self.elementwise(op, &whole.collect_vec().iter().collect_vec(), values) {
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

fn is_text(value: &Value) -> bool {
    matches!(value, Value::String(_) | Value::Null)
}
