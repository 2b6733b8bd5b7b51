//! The aggregating functions.

use cydiff_model::{Aggregator, Error, Graphlet, Value};

use super::Executor;
use super::items::Items;
use super::sum::Sums;
use crate::budget::Result;
use crate::column::Column;
use crate::expression::{Abbreviation, combine_graphlets, order};

/// What each group has seen of one aggregate's values.
#[derive(Clone)]
pub struct Accumulators {
    aggregator: Aggregator,
    state: State,
}

#[derive(Clone)]
enum State {
    Counts(Vec<u64>),
    Sums(Sums),
    /// The least or the greatest, which is null at first; and a rank that it is known to reach.
    Extremes(Vec<Value>, Vec<Option<Abbreviation>>),
    Items(Items),
    Graphlets(Vec<Option<Graphlet>>),
}

/// The group of each row, and how often it occurs.
#[derive(Clone, Copy)]
pub struct Rows<'a> {
    pub groups: &'a [u32],
    pub weights: Option<&'a [u64]>,
}

impl Rows<'_> {
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = (usize, u64)> {
        let groups = self.groups.iter().enumerate();
        groups.map(move |(row, &group)| (group as usize, self.weights.map_or(1, |it| it[row])))
    }
}

/// A count as an integer.
pub fn count_value(count: u64) -> Result<i64> {
    Ok(i64::try_from(count).map_err(|_| Error::integer_overflow())?)
}

impl Accumulators {
    pub fn new(aggregator: Aggregator) -> Self {
        let state = match aggregator {
            Aggregator::Count => State::Counts(Vec::new()),
            Aggregator::Sum | Aggregator::Avg => State::Sums(Sums::default()),
            Aggregator::Min | Aggregator::Max => State::Extremes(Vec::new(), Vec::new()),
            Aggregator::GraphletUnion | Aggregator::GraphletIntersection => {
                State::Graphlets(Vec::new())
            }
            _ => State::Items(Items::default()),
        };
        Self { aggregator, state }
    }

    /// Makes room for so many groups.
    pub fn cover(&mut self, groups: usize) {
        match &mut self.state {
            State::Counts(counts) => counts.resize(groups, 0),
            State::Sums(sums) => sums.groups = groups,
            State::Extremes(extremes, _) => extremes.resize(groups, Value::Null),
            State::Items(items) => items.percentiles.resize(groups, None),
            State::Graphlets(graphlets) => graphlets.resize(groups, None),
        }
    }

    pub fn count(&mut self, rows: Rows) {
        let State::Counts(counts) = &mut self.state else { return };
        match (&mut counts[..], rows.weights) {
            ([only], None) => *only = only.saturating_add(rows.groups.len() as u64),
            (counts, _) => rows
                .iter()
                .for_each(|(group, times)| counts[group] = counts[group].saturating_add(times)),
        }
    }

    pub fn set_percentile(&mut self, group: u32, percentile: &Value) -> Result {
        let State::Items(items) = &mut self.state else { return Ok(()) };
        items.set_percentile(group, percentile)
    }

    /// No value is null.
    pub fn add(&mut self, executor: &Executor, values: &Column, rows: Rows) -> Result {
        let aggregator = self.aggregator;
        match &mut self.state {
            State::Counts(_) => self.count(rows),
            State::Sums(sums) if !rows.groups.is_empty() => {
                sums.add(values, rows, executor.budget)?
            }
            State::Extremes(best, ranks) => {
                let least = aggregator == Aggregator::Min;
                keep_extremes(best, ranks, values, rows.groups, least, executor)?;
            }
            State::Items(items) => items.add(executor, values, rows)?,
            State::Graphlets(graphlets) => {
                let union = aggregator == Aggregator::GraphletUnion;
                for (row, (group, _)) in rows.iter().enumerate() {
                    let (value, so_far) = (values.at(row), graphlets[group].take());
                    executor.budget.spend_on(&value)?;
                    graphlets[group] =
                        Some(combine_graphlets(executor.store, union, so_far, &value)?);
                }
            }
            State::Sums(_) => {}
        }
        Ok(())
    }

    /// `groups` has the number here of each of the other's groups.
    pub fn merge_percentiles(&mut self, other: &Self, groups: &[u32]) {
        if let (State::Items(own), State::Items(theirs)) = (&mut self.state, &other.state) {
            for (theirs, &group) in theirs.percentiles.iter().zip(groups) {
                let own = &mut own.percentiles[group as usize];
                *own = own.or(*theirs);
            }
        }
    }

    /// `groups` has the number here of each of the other's groups.
    pub fn merge(&mut self, executor: &Executor, other: Self, groups: &[u32]) -> Result {
        let values: Vec<(u32, Value)> = match (&mut self.state, other.state) {
            (State::Sums(sums), State::Sums(theirs)) => return sums.merge(&theirs, groups),
            (_, State::Counts(counts)) => {
                self.count(Rows { groups, weights: Some(&counts) });
                return Ok(());
            }
            (State::Items(items), State::Items(theirs)) => {
                items.merge(theirs, groups);
                return Ok(());
            }
            (_, state) => {
                let results = Self { state, ..other }.finish(executor)?;
                let each = groups.iter().enumerate().map(|(row, &group)| (group, results.get(row)));
                each.filter(|(_, value)| !value.is_null()).collect()
            }
        };
        let (groups, values): (Vec<_>, Vec<_>) = values.into_iter().unzip();
        self.add(executor, &Column::Values(values), Rows { groups: &groups, weights: None })
    }

    pub fn finish(self, executor: &Executor) -> Result<Column> {
        let aggregator = self.aggregator;
        let values: Vec<Value> = match self.state {
            State::Counts(counts) => {
                return counts
                    .into_iter()
                    .map(count_value)
                    .collect::<Result<_>>()
                    .map(Column::Integers);
            }
            State::Sums(sums) => {
                let average = aggregator == Aggregator::Avg;
                (0..sums.groups).map(|group| sums.finish(group, average)).collect::<Result<_>>()?
            }
            State::Extremes(best, _) => best,
            State::Graphlets(graphlets) => graphlets.into_iter().map(Value::from).collect(),
            State::Items(items) => items.finish(executor, aggregator)?,
        };
        Ok(values.into())
    }
}

fn keep_extremes(
    best: &mut [Value],
    ranks: &mut Vec<Option<Abbreviation>>,
    values: &Column,
    groups: &[u32],
    least: bool,
    executor: &Executor,
) -> Result {
    let keep_better = |best: &mut Value, value: &Value| {
        let order = order(value, best);
        if best.is_null() || if least { order.is_lt() } else { order.is_gt() } {
            best.clone_from(value);
        }
    };
    let groups = groups.iter().map(|&group| group as usize);
    match values {
        Column::Integers(integers) => {
            groups.zip(integers).for_each(|(group, &new)| match &mut best[group] {
                Value::Integer(old) => *old = if least { new.min(*old) } else { new.max(*old) },
                other => keep_better(other, &new.into()),
            })
        }
        Column::Floats(floats) => {
            groups.zip(floats).for_each(|(group, &new)| match &mut best[group] {
                Value::Float(old) if (least && *old <= new) || (!least && *old >= new) => {}
                other => keep_better(other, &new.into()),
            })
        }
        _ => {
            ranks.resize(best.len(), None);
            for (row, group) in groups.enumerate() {
                let rank = values.abbreviation(row).directed(!least);
                if ranks[group].is_some_and(|best| best < rank || best == rank && rank.is_exact()) {
                    continue;
                }
                ranks[group] = Some(rank);
                let value = values.at(row);
                executor.budget.spend_on(&value)?;
                keep_better(&mut best[group], &value);
            }
        }
    }
    Ok(())
}
