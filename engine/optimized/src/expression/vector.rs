//! The value of an expression in every row of a batch: by a kernel where the columns are typed, from
//! a table where one is coded, and else row by row.

use std::borrow::Cow;

use cydiff_model::{Function, Value};
use cydiff_syntax::ast::BinaryOp;
use itertools::Itertools;

use super::arithmetic::binary;
use super::compare::compare;
use super::kernel::kernel;
use super::logic::{Truth, truth};
use super::text::text_kernel;
use super::{Expr, Op, Row};
use crate::budget::{Holdings, Result};
use crate::column::Column;
use crate::execute::{Batch, Executor};
use crate::storage::{Entity, Id, NULL, Token};

impl Executor<'_> {
    pub fn column<'b>(&self, expr: &Expr, batch: &'b Batch) -> Result<Cow<'b, Column>> {
        self.budget.spend(batch.len)?;
        let column = match (&expr.op, &expr.operands[..]) {
            (Op::Slot(slot), _) => return batch.column(*slot).map(Cow::Borrowed),
            (Op::Constant(value), _) => Column::Constant(value.clone()),
            (Op::Subquery(subquery), _) if let Some(origin) = subquery.origin => {
                self.subquery_column(subquery, origin, batch)?
            }
            _ if !self.settings().rewrites.vectors => self.column_by_rows(expr, batch)?,
            (Op::Binary(op @ (BinaryOp::And | BinaryOp::Or)), [left, right]) => {
                self.connective(*op == BinaryOp::Or, left, right, batch)?
            }
            (Op::Chain(ops), operands) => self.chain_column(ops, operands, batch)?,
            (Op::Case { has_operand }, operands) => {
                self.case_column(*has_operand, operands, batch)?
            }
            (Op::Function(Function::Coalesce), operands) => {
                self.coalesce_column(operands, batch)?
            }
            (op, [only]) if op.is_strict() => {
                self.operate(op, &[&*self.column(only, batch)?], batch.len)?
            }
            (op, [left, right]) if op.is_strict() => self.operate(
                op,
                &[&*self.column(left, batch)?, &*self.column(right, batch)?],
                batch.len,
            )?,
            (op, operands @ [_, ..]) if op.is_strict() => {
                let columns: Vec<_> =
                    operands.iter().map(|it| self.column(it, batch)).try_collect()?;
                self.operate(op, &columns.iter().map(Cow::as_ref).collect_vec(), batch.len)?
            }
            _ => self.column_by_rows(expr, batch)?,
        };
        Ok(Cow::Owned(column))
    }

    pub fn truths(&self, predicate: &Expr, batch: &Batch) -> Result<Vec<Truth>> {
        truths_of(self.column(predicate, batch)?.into_owned(), batch.len)
    }

    fn column_by_rows(&self, expr: &Expr, batch: &Batch) -> Result<Column> {
        let mut row = Row::new(batch, 0);
        self.gather(batch.len, |index| {
            row.index = index;
            self.evaluate(expr, &mut row)
        })
    }

    /// Applies an operator that takes the values of all its operands.
    pub(super) fn operate(&self, op: &Op, operands: &[&Column], len: usize) -> Result<Column> {
        if operands.iter().all(|operand| matches!(operand, Column::Constant(_))) {
            return self.elementwise(op, operands, 1);
        }
        if let Some(column) = self.read(op, operands).or_else(|| kernel(op, operands, len)) {
            return Ok(column);
        }
        self.tabulated(op, operands, len)?.map_or_else(|| self.elementwise(op, operands, len), Ok)
    }

    pub(super) fn elementwise(&self, op: &Op, operands: &[&Column], len: usize) -> Result<Column> {
        if let Some(column) = text_kernel(op, operands) {
            return Ok(column);
        }
        let rules = self.rules();
        // Threads would contend for the count of a constant that was copied for each row.
        let mut arguments = Vec::new();
        self.gather(len, |index| {
            let at = |operand: usize| -> Result<_> {
                let value = operands[operand].at(index);
                self.budget.spend_on(&value).map(|()| value)
            };
            let value = match (op, operands.len()) {
                (Op::Binary(op), 2) => binary(*op, &*at(0)?, &*at(1)?, rules)?,
                (Op::Compare(op), 2) => compare(*op, &*at(0)?, &*at(1)?, rules).into(),
                (_, 1) => self.apply(op, std::slice::from_ref(&*at(0)?))?,
                (_, count) => {
                    arguments.resize(count, Value::Null);
                    for (operand, argument) in arguments.iter_mut().enumerate() {
                        let value = at(operand)?;
                        if index == 0 || !matches!(operands[operand], Column::Constant(_)) {
                            *argument = value.into_owned();
                        }
                    }
                    self.apply(op, &arguments)?
                }
            };
            self.budget.spend_on(&value).map(|()| value)
        })
    }

    fn gather(&self, len: usize, mut at: impl FnMut(usize) -> Result<Value>) -> Result<Column> {
        if len == 1 {
            return at(0).map(Column::Constant);
        }
        let (mut values, mut holdings) = (Vec::with_capacity(len), Holdings::default());
        for index in 0..len {
            let value = at(index)?;
            holdings.add(&value, self.budget)?;
            values.push(value);
        }
        Ok(values.into())
    }

    /// The kernels that look into the graph, or into maps.
    fn read(&self, op: &Op, operands: &[&Column]) -> Option<Column> {
        let store = self.store;
        match (op, operands) {
            (Op::Property(key), [Column::Ids(entity, ids)]) => self.properties(*entity, ids, key),
            (Op::Property(key), [Column::Values(values)]) => {
                let entry = |value: &Value| match value {
                    Value::Map(map) => Some(map.get(&key.name).cloned().unwrap_or_default()),
                    _ => None,
                };
                values.iter().map(entry).collect::<Option<Vec<_>>>().map(Column::from)
            }
            (Op::HasLabels(test), [Column::Ids(Entity::Node, nodes)]) => {
                self.all_alive(Entity::Node, nodes).then(|| store.nodes_passing(nodes, test))
            }
            (Op::Function(Function::Type), [Column::Ids(Entity::Relationship, ids)]) => {
                store.type_names(ids)
            }
            _ => None,
        }
    }

    /// `None` if an entity has been deleted, which is an error.
    fn properties(&self, entity: Entity, ids: &[Id], key: &Token) -> Option<Column> {
        let (column, is_complete) = match self.store.column(entity, key.symbol) {
            Some(properties) => properties.gather(ids),
            None => (Column::Constant(Value::Null), false),
        };
        let may_be_read = |&id: &Id| id == NULL || self.store.alive(entity).ids.contains(id);
        (is_complete || self.all_alive(entity, ids) || ids.iter().all(may_be_read))
            .then_some(column)
    }
}

pub(super) fn truths_of(column: Column, len: usize) -> Result<Vec<Truth>> {
    match column {
        Column::Truths(truths) => Ok(truths),
        Column::Constant(value) => Ok(vec![truth(&value)?; len]),
        Column::Coded(dictionary, codes)
            if dictionary.values().len() <= len
                && let Ok(truths) =
                    dictionary.values().iter().map(truth).collect::<Result<Vec<_>>>() =>
        {
            Ok(crate::column::take(&truths, &codes))
        }
        column => (0..len).map(|index| truth(&column.at(index))).collect(),
    }
}
