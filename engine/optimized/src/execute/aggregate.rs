//! Grouping, and `DISTINCT`.

use std::borrow::Cow;

use cydiff_model::{Value, limits};

use super::accumulate::Accumulator;
use super::key_set::KeySet;
use super::sink::Sink;
use super::{Batch, Column, Executor};
use crate::bitset::Bitset;
use crate::budget::{Halt, Holdings, Result};
use crate::plan::{Aggregation, Grouping};

#[derive(Clone)]
pub struct Groups<'a> {
    grouping: &'a Grouping,
    keys: KeySet,
    tallies: Vec<Tally<'a>>,
    holdings: Holdings,
}

/// One aggregate, for all groups.
#[derive(Clone)]
struct Tally<'a> {
    aggregation: &'a Aggregation,
    accumulators: Vec<Accumulator>,
    /// Under `DISTINCT`: each group's number, with each value that it has had.
    seen: KeySet,
    holdings: Holdings,
}

impl<'a> Groups<'a> {
    pub fn new(grouping: &'a Grouping) -> Self {
        let tally = |aggregation| Tally {
            aggregation,
            accumulators: Vec::new(),
            seen: KeySet::new(2),
            holdings: Holdings::default(),
        };
        let (keys, tallies) =
            (KeySet::new(grouping.keys.len()), grouping.aggregations.iter().map(tally).collect());
        let mut groups = Self { grouping, keys, tallies, holdings: Holdings::default() };
        if grouping.keys.is_empty() && !grouping.aggregations.is_empty() {
            groups.keys.insert(&[]);
            groups.tallies.iter_mut().for_each(|tally| tally.cover(1));
        }
        groups
    }

    /// The group of each row.
    fn assign(&mut self, executor: &Executor, batch: &Batch) -> Result<Vec<usize>> {
        let columns = self
            .grouping
            .keys
            .iter()
            .map(|(_, key)| executor.column(key, batch))
            .collect::<Result<Vec<_>>>()?;
        match Vec::from_iter(columns.iter().map(Cow::as_ref))[..] {
            [] => return Ok(vec![self.keys.insert(&[]); batch.len]),
            [Column::Integers(keys)] => {
                return Ok(keys.iter().map(|&key| self.keys.insert_integers([key])).collect());
            }
            [Column::Integers(firsts), Column::Integers(seconds)] => {
                let keys = firsts.iter().zip(seconds).map(|(&first, &second)| [first, second]);
                return Ok(keys.map(|key| self.keys.insert_integers(key)).collect());
            }
            _ => {}
        }
        let (mut groups, mut key) = (Vec::with_capacity(batch.len), Vec::new());
        for index in 0..batch.len {
            key.clear();
            key.extend(columns.iter().map(|column| column.get(index)));
            key.iter().try_for_each(|value| executor.budget.spend_on(value))?;
            let known = self.keys.len();
            groups.push(self.keys.insert(&key));
            if self.keys.len() > known {
                key.iter().try_for_each(|value| self.holdings.add(value))?;
            }
        }
        Ok(groups)
    }

    /// A subquery's outer row supplies the slots that pass through.
    pub fn finish(
        mut self,
        executor: &Executor,
        outer: &Batch,
        keep: &Bitset,
    ) -> Result<Vec<Batch>> {
        let (mut batches, size) = (Vec::new(), executor.settings().batch_size);
        for first in (0..self.keys.len()).step_by(size) {
            let groups = first..self.keys.len().min(first + size);
            let mut batch = outer.take(&vec![0; groups.len()], keep);
            for (position, (slot, _)) in self.grouping.keys.iter().enumerate() {
                batch.put(
                    *slot,
                    Vec::from_iter(
                        groups.clone().map(|group| self.keys.get(group)[position].clone()),
                    )
                    .into(),
                );
            }
            for Tally { aggregation, accumulators, .. } in &mut self.tallies {
                let results = accumulators[groups.clone()]
                    .iter_mut()
                    .map(|accumulator| accumulator.finish(aggregation.aggregator));
                batch.put(aggregation.slot, results.collect::<Result<Vec<_>>>()?.into());
            }
            batches.push(batch);
        }
        Ok(batches)
    }
}

impl Sink for Groups<'_> {
    fn add(&mut self, executor: &Executor, batch: Batch) -> Result {
        let counts_rows = |tally: &Tally| tally.aggregation.arguments.is_empty();
        if self.grouping.keys.is_empty()
            && !self.tallies.is_empty()
            && self.tallies.iter().all(counts_rows)
        {
            self.tallies
                .iter_mut()
                .for_each(|tally| tally.accumulators[0].count(batch.total_weight()));
            return Ok(());
        }
        let groups = self.assign(executor, &batch)?;
        limits::check_rows(self.keys.len())?;
        for tally in &mut self.tallies {
            tally.cover(self.keys.len());
            tally.add(executor, &batch, &groups)?;
        }
        if self.grouping.enough.is_some_and(|enough| self.keys.len() >= enough) {
            Err(Halt::Enough)
        } else {
            Ok(())
        }
    }

    fn merge(&mut self, executor: &Executor, other: Self) -> Result {
        let groups: Vec<_> =
            (0..other.keys.len()).map(|group| self.keys.insert(other.keys.get(group))).collect();
        for (tally, theirs) in self.tallies.iter_mut().zip(other.tallies) {
            tally.cover(self.keys.len());
            tally.merge(executor, theirs, &groups)?;
        }
        Ok(limits::check_rows(self.keys.len())?)
    }

    fn stops_early(&self) -> bool {
        self.grouping.enough.is_some()
    }
}

impl Tally<'_> {
    fn cover(&mut self, groups: usize) {
        self.accumulators.resize_with(groups, || Accumulator::new(self.aggregation.aggregator));
    }

    fn add(&mut self, executor: &Executor, batch: &Batch, groups: &[usize]) -> Result {
        let arguments =
            self.aggregation.arguments.iter().map(|argument| executor.column(argument, batch));
        let arguments: Vec<Cow<Column>> = arguments.collect::<Result<_>>()?;
        let Some(values) = arguments.first() else {
            groups
                .iter()
                .enumerate()
                .for_each(|(index, &group)| self.accumulators[group].count(batch.weight(index)));
            return Ok(());
        };
        if let Column::Integers(integers) = &**values
            && self.accumulators.first().is_some_and(Accumulator::takes_integers)
        {
            return self.add_integers(integers, batch, groups);
        }
        for (index, &group) in groups.iter().enumerate() {
            let value = values.at(index);
            if !value.is_null() {
                if let Some(percentiles) = arguments.get(1) {
                    self.accumulators[group].set_percentile(percentiles.get(index))?;
                }
                self.add_value(executor, group, &value, batch.weight(index))?;
            }
        }
        Ok(())
    }

    fn add_integers(&mut self, integers: &[i64], batch: &Batch, groups: &[usize]) -> Result {
        let Aggregation { aggregator, distinct, .. } = *self.aggregation;
        if let [only] = &mut self.accumulators[..]
            && !distinct
            && batch.weights.is_none()
        {
            return only.add_integers(aggregator, integers);
        }
        let known = self.seen.len();
        for (index, (&integer, &group)) in integers.iter().zip(groups).enumerate() {
            let is_new =
                |seen: &mut KeySet| seen.len() == seen.insert_integers([group as i64, integer]);
            if !distinct || is_new(&mut self.seen) {
                let times = if distinct { 1 } else { batch.weight(index) };
                self.accumulators[group].add_integer(aggregator, integer, times)?;
            }
        }
        self.holdings.grow(self.seen.len() - known)
    }

    #[inline]
    fn add_value(
        &mut self,
        executor: &Executor,
        group: usize,
        value: &Value,
        mut times: u64,
    ) -> Result {
        executor.budget.spend_on(value)?;
        if self.aggregation.distinct {
            let known = self.seen.len();
            if self.seen.insert(&[Value::Integer(group as i64), value.clone()]) < known {
                return Ok(());
            }
            times = 1;
        }
        if self.aggregation.distinct || matches!(self.accumulators[group], Accumulator::Items(_)) {
            self.holdings.add(value)?;
        }
        self.accumulators[group].add(executor, self.aggregation.aggregator, value, times)
    }

    fn merge(&mut self, executor: &Executor, other: Self, groups: &[usize]) -> Result {
        let Aggregation { aggregator, distinct, .. } = *self.aggregation;
        for (theirs, &group) in other.accumulators.into_iter().zip(groups) {
            theirs
                .percentile()
                .into_iter()
                .try_for_each(|percentile| self.accumulators[group].set_percentile(percentile))?;
            if !distinct {
                self.accumulators[group].merge(executor, aggregator, theirs)?;
            }
        }
        for number in 0..other.seen.len() {
            if let [Value::Integer(group), value] = other.seen.get(number) {
                self.add_value(executor, groups[*group as usize], value, 1)?;
            }
        }
        Ok(())
    }
}
