//! Expressions that bind variables: comprehensions, quantifiers, `reduce` and subqueries.

use cydiff_model::limits::Gauge;
use cydiff_model::{Name, Value};
use cydiff_syntax::ast::{Expr, Quantifier, Query, Source, SubqueryKind};

use super::Truth;
use crate::Result;
use crate::clause::columns;
use crate::evaluator::Evaluator;
use crate::store::wrong_type;
use crate::table::Record;

impl Evaluator<'_> {
    /// `[x IN list WHERE filter | map]`
    pub(super) fn comprehension(
        &self,
        source: &Source,
        filter: Option<&Expr>,
        map: Option<&Expr>,
        record: &Record,
    ) -> Result<Value> {
        let list = self.shape(&source.list, record)?;
        if list.is_null() {
            return Ok(Value::Null);
        }
        let mut gauge = Gauge::default();
        self.checked(self.open.filter_map(&list, |item| {
            let inner = record.with(&source.variable.name, item.clone());
            if let Some(filter) = filter
                && !self.holds(self.truth(filter, &inner)?)?
            {
                return Ok(None);
            }
            let mapped = map.map_or(Ok(item.clone()), |map| self.term(map, &inner))?;
            gauge.add(&mapped)?;
            Ok(Some(mapped))
        })?)
    }

    /// `all` is the conjunction over the items, and `any` the disjunction.
    pub(super) fn quantify(
        &self,
        quantifier: Quantifier,
        source: &Source,
        predicate: &Expr,
        record: &Record,
    ) -> Result<Truth> {
        let list = self.term(&source.list, record)?;
        let Some(items) = self.open.members(&list)? else {
            return if list.is_null() { Ok(Truth::NULL) } else { Err(wrong_type("a list", &list)) };
        };
        let truths = items
            .into_iter()
            .map(|item| self.truth(predicate, &record.with(&source.variable.name, item)));
        match quantifier {
            Quantifier::All => Truth::all(truths),
            Quantifier::Any => Truth::any(truths),
            Quantifier::None => Ok(Truth::any(truths)?.not()),
            Quantifier::Single => Truth::single(truths),
        }
    }

    /// `reduce(total = initial, x IN list | step)`
    pub(super) fn reduce(
        &self,
        accumulator: &Name,
        initial: Value,
        source: &Source,
        step: &Expr,
        record: &Record,
    ) -> Result<Value> {
        let list = self.shape(&source.list, record)?;
        if list.is_null() {
            return Ok(Value::Null);
        }
        self.open.items(&list)?.into_iter().try_fold(initial, |total, item| {
            self.term(step, &record.with(accumulator, total).with(&source.variable.name, item))
        })
    }

    /// Whether ⟦Q⟧({u}) has rows, how many, or their values.
    pub(super) fn subquery_value(
        &self,
        kind: SubqueryKind,
        query: &Query,
        record: &Record,
    ) -> Result<Value> {
        let table = self.query(query, &record.trusted())?;
        match kind {
            SubqueryKind::Exists => {
                let failures =
                    self.open.rows(table, |row| row.failure)?.into_iter().map(|row| row.failure);
                let surest = failures.min();
                self.open.raise(surest.flatten())?;
                Ok(surest.is_some().into())
            }
            SubqueryKind::Count => {
                let rows = self.open.rows(table, |row| row.failure)?;
                self.open.raise(rows.iter().find_map(|row| row.failure))?;
                Ok((rows.len() as i64).into())
            }
            SubqueryKind::Collect => {
                let columns = columns(query);
                let value = |row: &Record| columns.first().and_then(|name| row.get(name)).cloned();
                let mut placed = Vec::new();
                for (place, tie) in self
                    .open
                    .ties(self.open.arrange(table.needing_order()?)?, |row| {
                        (value(row), row.failure)
                    })?
                    .iter()
                    .enumerate()
                {
                    self.open.raise(tie.iter().find_map(|row| row.failure))?;
                    placed.extend(tie.iter().map(|row| (place, value(row).unwrap_or_default())));
                }
                self.open.list(placed)
            }
        }
    }
}
