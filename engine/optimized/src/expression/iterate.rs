//! Expressions that go over a list, or over the rows of a subquery.

use cydiff_model::Value;
use cydiff_model::limits::Gauge;
use cydiff_syntax::ast::{Quantifier, SubqueryKind};

use super::arithmetic::items_after_in;
use super::logic::{Truth, truth};
use super::{Expr, Row, Subquery};
use crate::budget::{Halt, Result, until_enough};
use crate::column::Column;
use crate::execute::{Batch, Executor, count_value};
use crate::plan::Slot;

impl Executor<'_> {
    pub(super) fn comprehension(
        &self,
        slot: Slot,
        list: &Expr,
        filter: &Expr,
        result: &Expr,
        row: &mut Row,
    ) -> Result<Value> {
        let list = self.evaluate(list, row)?;
        let Some(items) = items_after_in(&list, self.rules())? else { return Ok(Value::Null) };
        let (mut results, mut gauge) = (Vec::new(), Gauge::default());
        for item in items {
            if truth(&self.evaluate_with([(slot, item.clone())], filter, row)?)? == Some(true) {
                let value = self.evaluate_with([(slot, item.clone())], result, row)?;
                gauge.add(&value)?;
                results.push(value);
            }
        }
        Ok(results.into())
    }

    pub(super) fn quantified(
        &self,
        quantifier: Quantifier,
        slot: Slot,
        list: &Expr,
        predicate: &Expr,
        row: &mut Row,
    ) -> Result<Truth> {
        let list = self.evaluate(list, row)?;
        let Some(items) = items_after_in(&list, self.rules())? else { return Ok(None) };
        // The result is settled once `decisive` items have given `sought`.
        let sought = quantifier != Quantifier::All;
        let decisive = if quantifier == Quantifier::Single { 2 } else { 1 };
        let (mut found, mut unknown) = (0, false);
        for item in items {
            match truth(&self.evaluate_with([(slot, item.clone())], predicate, row)?)? {
                Some(known) => found += usize::from(known == sought),
                None => unknown = true,
            }
            if found == decisive {
                return Ok(Some(quantifier == Quantifier::Any));
            }
        }
        Ok((!unknown).then_some(match quantifier {
            Quantifier::All | Quantifier::None => true,
            Quantifier::Any | Quantifier::Single => found == 1,
        }))
    }

    pub(super) fn reduce(
        &self,
        [accumulator, slot]: [Slot; 2],
        list: &Expr,
        initial: &Expr,
        step: &Expr,
        row: &mut Row,
    ) -> Result<Value> {
        let initial = self.evaluate(initial, row)?;
        let list = self.evaluate(list, row)?;
        let Some(items) = items_after_in(&list, self.rules())? else { return Ok(Value::Null) };
        items.iter().try_fold(initial, |so_far, item| {
            self.evaluate_with([(accumulator, so_far), (slot, item.clone())], step, row)
        })
    }

    pub(super) fn subquery(&self, subquery: &Subquery, row: &Row) -> Result<Value> {
        let mut input = Batch::unit();
        for slot in subquery.reads.iter() {
            input.put(slot, Column::Constant(row.get(slot)?));
        }
        let stops = subquery.kind == SubqueryKind::Exists && self.settings().rewrites.early_stop;
        let (mut count, mut collected, mut gauge) = (0u64, Vec::new(), Gauge::default());
        until_enough(self.run(&subquery.body.steps, input, &mut |batch| {
            count = count.saturating_add(batch.total_weight());
            if let Some(result) = subquery.result {
                let column = batch.column(result)?;
                for value in batch.repeated_rows().map(|index| column.get(index)) {
                    self.budget.spend_on(&value)?;
                    gauge.add(&value)?;
                    collected.push(value);
                }
            }
            if stops { Err(Halt::Enough) } else { Ok(()) }
        }))?;
        match subquery.kind {
            SubqueryKind::Exists => Ok((count > 0).into()),
            SubqueryKind::Count => Ok(count_value(count)?.into()),
            SubqueryKind::Collect => Ok(collected.into()),
        }
    }

    /// An `EXISTS` or `COUNT` for all rows at once: a semi join, or a counting one.
    pub(super) fn subquery_column(
        &self,
        subquery: &Subquery,
        origin: Slot,
        batch: &Batch,
    ) -> Result<Column> {
        let mut counts = vec![0u64; batch.len];
        let input = batch.only(&subquery.reads).numbered(origin);
        self.run(&subquery.body.steps, input, &mut |found| {
            for (index, &row) in found.origins(origin)?.iter().enumerate() {
                counts[row as usize] = counts[row as usize].saturating_add(found.weight(index));
            }
            Ok(())
        })?;
        Ok(match subquery.kind {
            SubqueryKind::Exists => {
                Column::Truths(counts.iter().map(|&count| Some(count > 0)).collect())
            }
            _ => Column::Integers(counts.into_iter().map(count_value).collect::<Result<_>>()?),
        })
    }
}
