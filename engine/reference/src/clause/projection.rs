//! `WITH` and `RETURN`.

use cydiff_model::{Detail, Error, ErrorKind, Name, Value};
use cydiff_syntax::ast::{Expr, Paging, Projection, SortKey};

use crate::Result;
use crate::evaluator::Evaluator;
use crate::table::{Record, Table};

impl Evaluator<'_> {
    /// An order that `WITH` was given goes no further than `WITH` itself.
    pub(super) fn with(&self, clause: &Projection, table: Table, outer: &Record) -> Result<Table> {
        let table = self.r#return(clause, table, outer)?;
        Ok(match clause.paging.order.is_empty() {
            true => Table { ordered: false, order_failure: None, ..table },
            false => table,
        })
    }

    /// Project, sort, page and filter. Only then do the input's variables go out of scope.
    pub(super) fn r#return(
        &self,
        clause: &Projection,
        table: Table,
        outer: &Record,
    ) -> Result<Table> {
        let aliases = aliases(clause);
        let mut table = match clause.items.iter().any(|item| item.expr.has_aggregate()) {
            true => self.aggregate(&clause.items, table, outer)?,
            false => table.map(|record| self.project(clause, &record))?,
        };
        if clause.distinct {
            table = self.distinct(table, &aliases, outer)?;
        }
        let (skip, limit) = self.extent(&clause.paging, outer)?;
        if !clause.paging.order.is_empty() {
            table = self.order_by(&clause.paging.order, skip.saturating_add(limit), table)?;
        }
        if clause.paging.skip.is_some() || clause.paging.limit.is_some() {
            table = self.page(skip, limit, table)?;
        }
        if clause.filter.is_some() {
            let order_failure = table.order_failure;
            let ties = self.open.ties(table, Record::signature)?.into_iter();
            let kept = ties.map(|tie| self.select(clause.filter.as_ref(), tie));
            table = Table { order_failure, ..Table::sequence(kept.collect::<Result<_>>()?) };
        }
        table.map(|record| Ok(restrict(&record, &aliases, outer)))
    }

    /// (u, a₁ : ⟦e₁⟧(u), …, aₘ : ⟦eₘ⟧(u))
    fn project(&self, clause: &Projection, record: &Record) -> Result<Record> {
        let values = clause.items.iter().map(|item| self.term(&item.expr, record));
        let values = values.collect::<Result<Vec<_>>>()?;
        Ok(record.with_all(aliases(clause).into_iter().zip(values)))
    }

    /// One record for each class of equivalent ones.
    pub(super) fn distinct(
        &self,
        table: Table,
        columns: &[&Name],
        outer: &Record,
    ) -> Result<Table> {
        let keyed = table.map(|record| {
            let key = columns.iter().map(|name| record.get(name).cloned().unwrap_or_default());
            Ok(super::aggregation::Keyed::new(key.collect(), (), record.failure))
        })?;
        let classes = self.partition(keyed)?.into_iter().map(|class| {
            outer.with_all(columns.iter().copied().zip(class.key)).depending_on(class.failure)
        });
        Ok(Table::bag(classes.collect()))
    }

    /// Each key sorts the ties that the keys before it leave. Only the first `wanted` rows are used.
    fn order_by(&self, keys: &[SortKey], wanted: usize, table: Table) -> Result<Table> {
        let keyed = self.open.rows(table, Record::signature)?.into_iter().map(|record| {
            let values = keys.iter().map(|key| self.term(&key.expr, &record));
            Ok((values.collect::<Result<Vec<_>>>()?, record))
        });
        let keyed = keyed.collect::<Result<Vec<_>>>()?;
        let all = vec![keyed.iter().collect()];
        let sorted = keys.iter().enumerate().try_fold(all, |ties, (position, key)| {
            self.refine(ties, wanted, &|(left, _): &(Vec<Value>, _), (right, _)| {
                let order = self.order(&left[position], &right[position])?;
                Ok(if key.descending { order.reverse() } else { order })
            })
        });
        let records = |tie: Vec<&(_, Record)>| tie.iter().map(|it| it.1.clone()).collect();
        Ok(match self.open.attempt(sorted)? {
            Ok(ties) => Table::sequence(ties.into_iter().map(records).collect()),
            Err(failure) => {
                let records = keyed.into_iter().map(|(_, record)| record).collect();
                Table { order_failure: Some(failure), ..Table::bag(records) }
            }
        })
    }

    /// `SKIP` and `LIMIT`, as numbers.
    fn extent(&self, paging: &Paging, outer: &Record) -> Result<(usize, usize)> {
        let bound = |count: &Option<Expr>| match count {
            Some(count) => self.open.require(self.count(count, outer)),
            None => Ok(None),
        };
        Ok((bound(&paging.skip)?.unwrap_or(0), bound(&paging.limit)?.unwrap_or(usize::MAX)))
    }

    /// `SKIP` drops the first rows, and `LIMIT` keeps the first of the rest.
    fn page(&self, skip: usize, limit: usize, table: Table) -> Result<Table> {
        let cuts = skip > 0 || limit < table.candidates().count();
        self.open.window(if cuts { table.needing_order()? } else { table }, skip, limit)
    }

    /// A number of rows, paths or repetitions.
    pub fn count(&self, count: &Expr, record: &Record) -> Result<usize> {
        let invalid = |detail, message| Error::runtime(ErrorKind::SyntaxError, detail, message);
        match self.value(count, record)? {
            Value::Integer(count) => Ok(usize::try_from(count)
                .map_err(|_| invalid(Detail::NegativeIntegerArgument, "a count is negative"))?),
            _ => Err(invalid(Detail::InvalidArgumentType, "a count is not an integer").into()),
        }
    }
}

pub fn aliases(projection: &Projection) -> Vec<&Name> {
    projection.items.iter().filter_map(|item| Some(&item.alias.as_ref()?.name)).collect()
}

fn restrict(record: &Record, names: &[&Name], outer: &Record) -> Record {
    let kept = names.iter().filter_map(|&name| Some((name, record.get(name)?.clone())));
    outer.with_all(kept).depending_on(record.failure)
}
