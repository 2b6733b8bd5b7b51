//! Grouping, and `DISTINCT`.

use std::borrow::Cow;

use cydiff_model::{Aggregator, limits};
use itertools::Itertools;

use super::accumulate::{Accumulators, Rows};
use super::key_set::KeySet;
use super::sink::Sink;
use super::{Batch, Executor};
use crate::bitset::Bitset;
use crate::budget::{Halt, Result};
use crate::column::{Column, all, positions, take};
use crate::plan::{Aggregation, Grouping};

#[derive(Clone)]
pub struct Groups<'a> {
    grouping: &'a Grouping,
    keys: KeySet,
    tallies: Vec<Tally<'a>>,
}

/// One aggregate, for all groups.
#[derive(Clone)]
struct Tally<'a> {
    aggregation: &'a Aggregation,
    accumulators: Accumulators,
    /// Where `DISTINCT` matters: each value that has come, with its group if there are keys.
    seen: Option<KeySet>,
    has_keys: bool,
}

impl<'a> Groups<'a> {
    pub fn new(grouping: &'a Grouping) -> Self {
        let has_keys = !grouping.keys.is_empty();
        let tally = |aggregation: &'a Aggregation| {
            let is_extreme = matches!(aggregation.aggregator, Aggregator::Min | Aggregator::Max);
            let seen = (aggregation.distinct && !is_extreme)
                .then(|| KeySet::new(1 + usize::from(has_keys)));
            Tally {
                aggregation,
                accumulators: Accumulators::new(aggregation.aggregator),
                seen,
                has_keys,
            }
        };
        let tallies = grouping.aggregations.iter().map(tally).collect();
        Self { grouping, keys: KeySet::new(grouping.keys.len()), tallies }
    }

    /// The group of each row.
    fn assign(&mut self, executor: &Executor, keys: &[&Column], rows: usize) -> Result<Vec<u32>> {
        let groups = self.keys.insert(executor, keys, rows)?.numbers;
        limits::check_rows(self.keys.len())?;
        self.tallies.iter_mut().for_each(|tally| tally.accumulators.cover(self.keys.len()));
        Ok(groups)
    }

    /// A subquery's outer row supplies the slots that pass through.
    pub fn finish(
        mut self,
        executor: &Executor,
        outer: &Batch,
        keep: &Bitset,
    ) -> Result<Vec<Batch>> {
        if self.grouping.keys.is_empty() && !self.tallies.is_empty() {
            self.assign(executor, &[], 1)?;
        }
        let mut whole = outer.take(&vec![0; self.keys.len()], keep);
        for ((slot, _), column) in self.grouping.keys.iter().zip(self.keys.into_columns()) {
            whole.put(*slot, column);
        }
        for Tally { aggregation, accumulators, .. } in self.tallies {
            whole.put(aggregation.slot, accumulators.finish(executor)?);
        }
        Ok(whole.split(executor.settings().batch_size))
    }
}

impl Sink for Groups<'_> {
    fn add(&mut self, executor: &Executor, batch: Batch) -> Result {
        let counts_rows = |tally: &Tally| tally.aggregation.arguments.is_empty();
        if self.grouping.keys.is_empty()
            && !self.tallies.is_empty()
            && self.tallies.iter().all(counts_rows)
        {
            let groups = &self.assign(executor, &[], 1)?;
            let rows = Rows { groups, weights: Some(&[batch.total_weight()]) };
            self.tallies.iter_mut().for_each(|tally| tally.accumulators.count(rows));
            return Ok(());
        }
        let keys: Vec<_> =
            self.grouping.keys.iter().map(|(_, key)| executor.column(key, &batch)).try_collect()?;
        let groups =
            &self.assign(executor, &keys.iter().map(Cow::as_ref).collect_vec(), batch.len)?;
        for tally in &mut self.tallies {
            tally.add(executor, &batch, Rows { groups, weights: batch.weights.as_deref() })?;
        }
        let is_enough = self.grouping.enough.is_some_and(|enough| self.keys.len() >= enough);
        if is_enough { Err(Halt::Enough) } else { Ok(()) }
    }

    fn merge(&mut self, executor: &Executor, other: Self) -> Result {
        let (rows, keys) = (other.keys.len(), other.keys.into_columns());
        let groups = self.assign(executor, &keys.iter().collect_vec(), rows)?;
        let mut tallies = self.tallies.iter_mut().zip(other.tallies);
        tallies.try_for_each(|(tally, theirs)| tally.merge(executor, theirs, &groups))
    }

    fn stops_early(&self) -> bool {
        self.grouping.enough.is_some()
    }
}

impl Tally<'_> {
    fn add(&mut self, executor: &Executor, batch: &Batch, rows: Rows) -> Result {
        let mut arguments = self.aggregation.arguments.iter().map(|it| executor.column(it, batch));
        let Some(values) = arguments.next().transpose()? else {
            self.accumulators.count(rows);
            return Ok(());
        };
        let present = values.presence(batch.len).filter(|present| !all(present.iter().copied()));
        if let Some(percentiles) = arguments.next().transpose()? {
            for row in (0..batch.len).filter(|&row| present.as_ref().is_none_or(|it| it[row])) {
                self.accumulators.set_percentile(rows.groups[row], &percentiles.at(row))?;
            }
        }
        let Some(present) = present else { return self.add_present(executor, &values, rows) };
        let kept = positions(present.iter().copied());
        let (groups, weights) = (&take(rows.groups, &kept), rows.weights.map(|it| take(it, &kept)));
        self.add_present(
            executor,
            &values.take(&kept),
            Rows { groups, weights: weights.as_deref() },
        )
    }

    /// No value is null.
    fn add_present(&mut self, executor: &Executor, values: &Column, rows: Rows) -> Result {
        let Some(seen) = &mut self.seen else {
            return self.accumulators.add(executor, values, rows);
        };
        let groups = self
            .has_keys
            .then(|| Column::Integers(rows.groups.iter().map(|&it| it.into()).collect()));
        let tuples = [values].into_iter().chain(&groups).collect_vec();
        let firsts = seen.insert(executor, &tuples, rows.groups.len())?.firsts;
        let rows = Rows { groups: &take(rows.groups, &firsts), weights: None };
        self.accumulators.add(executor, &values.take(&firsts), rows)
    }

    /// `groups` has the number here of each of the other's groups.
    fn merge(&mut self, executor: &Executor, other: Self, groups: &[u32]) -> Result {
        self.accumulators.merge_percentiles(&other.accumulators, groups);
        let Some(seen) = other.seen else {
            return self.accumulators.merge(executor, other.accumulators, groups);
        };
        let (rows, columns) = (seen.len(), seen.into_columns());
        let theirs = |row| match columns.get(1).map(|groups| groups.get(row)) {
            Some(cydiff_model::Value::Integer(group)) => group as usize,
            _ => 0,
        };
        let groups = &(0..rows).map(|row| groups[theirs(row)]).collect_vec();
        self.add_present(executor, &columns[0], Rows { groups, weights: None })
    }
}
