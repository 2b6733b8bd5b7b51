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
        if !clause.paging.order.is_empty() {
            table = self.order_by(&clause.paging.order, table)?;
        }
        table = self.page(&clause.paging, table, outer)?;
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

    /// Records whose keys are equivalent are tied.
    fn order_by(&self, keys: &[SortKey], table: Table) -> Result<Table> {
        let keyed = self.open.rows(table, Record::signature)?.into_iter().map(|record| {
            let values = keys.iter().map(|key| self.term(&key.expr, &record));
            Ok((values.collect::<Result<Vec<_>>>()?, record))
        });
        let keyed = keyed.collect::<Result<Vec<_>>>()?;
        let sorted = self.sort(keyed.iter().collect(), &|(left, _), (right, _)| {
            self.order_lexically(left, right, |position| keys[position].descending)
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

    /// `SKIP` drops the first rows, and `LIMIT` keeps the first of the rest.
    fn page(&self, paging: &Paging, table: Table, outer: &Record) -> Result<Table> {
        if paging.skip.is_none() && paging.limit.is_none() {
            return Ok(table);
        }
        let bound = |count: &Option<Expr>| match count {
            Some(count) => self.open.require(self.count(count, outer)),
            None => Ok(None),
        };
        let (skip, limit) = (bound(&paging.skip)?, bound(&paging.limit)?);
        let (skip, limit) = (skip.unwrap_or(0), limit.unwrap_or(usize::MAX));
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
