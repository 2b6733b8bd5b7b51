//! `WITH` and `RETURN`.

use cydiff_model::{Detail, Error, ErrorKind, Name, Value};
use cydiff_syntax::ast::{Expr, Item, Paging, Projection, SortKey};

use crate::Result;
use crate::open::{Evaluator, Record, Table};

impl Evaluator<'_> {
    /// ⟦WITH …⟧ = ⟦RETURN …⟧, except that an order that `WITH` was given goes no further.
    pub(super) fn with(&self, clause: &Projection, table: Table, outer: &Record) -> Result<Table> {
        let table = self.r#return(clause, table, outer)?;
        Ok(if clause.paging.order.is_empty() { table.unordered() } else { table })
    }

    /// ⟦RETURN …⟧ = ⟦WHERE⟧ ∘ ⟦SKIP, LIMIT⟧ ∘ ⟦ORDER BY⟧ ∘ ⟦DISTINCT⟧ ∘ ⟦e₁ AS a₁, …⟧. Only then do
    /// the input's variables go out of scope.
    pub(super) fn r#return(
        &self,
        clause: &Projection,
        table: Table,
        outer: &Record,
    ) -> Result<Table> {
        let aliases = aliases(&clause.items);
        let mut table = match clause.items.iter().any(|item| item.expr.has_aggregate()) {
            true => self.aggregate(&clause.items, table, outer)?,
            false => table.map(|record| self.project(&clause.items, &record))?,
        };
        if clause.distinct {
            table = self.distinct(table, &aliases, outer)?;
        }
        let table = self.r#where(&clause.filter, self.page(&clause.paging, table, outer)?)?;
        table.map(|record| Ok(record.restricted(&aliases, outer)))
    }

    /// ⟦e₁ AS a₁, …, eₘ AS aₘ⟧({u}) = {(u, a₁ : ⟦e₁⟧(u), …, aₘ : ⟦eₘ⟧(u))}
    pub(super) fn project<'q>(
        &self,
        items: impl IntoIterator<Item = &'q Item>,
        record: &Record,
    ) -> Result<Record> {
        items.into_iter().try_fold(record.clone(), |projected, item| {
            let value = self.term(&item.expr, record)?;
            Ok(projected.with_all(item.alias.as_ref().map(|alias| (&alias.name, value))))
        })
    }

    /// distinct(T): one record for each class of equivalent ones.
    pub(super) fn distinct(
        &self,
        table: Table,
        columns: &[&Name],
        outer: &Record,
    ) -> Result<Table> {
        let table = table.map(|record| Ok(record.restricted(columns, outer)))?;
        self.partition(table, columns, outer)?.unordered().map(|class| Ok(class.key))
    }

    /// `ORDER BY` sorts, `SKIP` drops the first rows, and `LIMIT` keeps the first of the rest.
    fn page(&self, paging: &Paging, mut table: Table, outer: &Record) -> Result<Table> {
        let bound = |count: &Option<Expr>| match count {
            Some(count) => self.must(self.count(count, outer)),
            None => Ok(None),
        };
        let (skip, limit) = (bound(&paging.skip)?, bound(&paging.limit)?);
        let (first, length) = (skip.unwrap_or(0), limit.unwrap_or(usize::MAX));
        if !paging.order.is_empty() {
            table = self.order_by(&paging.order, first.saturating_add(length), table)?;
        }
        if skip.or(limit).is_some() { self.window(table, first, length) } else { Ok(table) }
    }

    /// Each key sorts the ties that the keys before it leave. Only the first `wanted` rows are used.
    fn order_by(&self, keys: &[SortKey], wanted: usize, table: Table) -> Result<Table> {
        let values = |record: &Record| keys.iter().map(|it| self.term(&it.expr, record)).collect();
        self.sort(table, wanted, values, |key, left, right| {
            let order = self.order(left, right)?;
            Ok(if keys[key].descending { order.reverse() } else { order })
        })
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

pub fn aliases<'q>(items: impl IntoIterator<Item = &'q Item>) -> Vec<&'q Name> {
    items.into_iter().filter_map(|item| Some(&item.alias.as_ref()?.name)).collect()
}
