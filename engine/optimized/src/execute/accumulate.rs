//! The aggregating functions.

use cydiff_model::limits::Gauge;
use cydiff_model::{Aggregator, Detail, Error, ErrorKind, Graphlet, Value};

use super::Executor;
use super::sum::Sums;
use crate::budget::{Holdings, Result};
use crate::column::Column;
use crate::expression::{combine_graphlets, expected, float, order};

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
    /// The least or the greatest; null at first.
    Extremes(Vec<Value>),
    Items(Vec<Items>, Holdings),
    Graphlets(Vec<Option<Graphlet>>),
}

#[derive(Clone, Default)]
struct Items {
    values: Vec<Value>,
    gauge: Gauge,
    percentile: Option<f64>,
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
            Aggregator::Min | Aggregator::Max => State::Extremes(Vec::new()),
            Aggregator::GraphletUnion | Aggregator::GraphletIntersection => {
                State::Graphlets(Vec::new())
            }
            _ => State::Items(Vec::new(), Holdings::default()),
        };
        Self { aggregator, state }
    }

    /// Makes room for so many groups.
    pub fn cover(&mut self, groups: usize) {
        match &mut self.state {
            State::Counts(counts) => counts.resize(groups, 0),
            State::Sums(sums) => sums.groups = groups,
            State::Extremes(extremes) => extremes.resize(groups, Value::Null),
            State::Items(items, _) => items.resize_with(groups, Items::default),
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

    /// A group's first one counts.
    pub fn set_percentile(&mut self, group: u32, percentile: &Value) -> Result {
        let State::Items(items, _) = &mut self.state else { return Ok(()) };
        let held = &mut items[group as usize].percentile;
        match float(percentile) {
            _ if held.is_some() => {}
            Some(fraction @ 0.0..=1.0) => *held = Some(fraction),
            None if !percentile.is_null() => {
                return Err(expected("a percentile", percentile).into());
            }
            _ => {
                let message = format!("a percentile must be from 0 to 1, but is {percentile}");
                let kind = ErrorKind::ArgumentError;
                return Err(Error::runtime(kind, Detail::NumberOutOfRange, message).into());
            }
        }
        Ok(())
    }

    /// No value is null.
    pub fn add(&mut self, executor: &Executor, values: &Column, rows: Rows) -> Result {
        let aggregator = self.aggregator;
        match &mut self.state {
            State::Counts(_) => self.count(rows),
            State::Sums(sums) if !rows.groups.is_empty() => {
                sums.add(values, rows, executor.budget)?
            }
            State::Extremes(best) => {
                keep_extremes(best, values, rows.groups, aggregator == Aggregator::Min, executor)?;
            }
            State::Items(items, holdings) => {
                for (row, (group, times)) in rows.iter().enumerate() {
                    let (value, items) = (values.at(row), &mut items[group]);
                    if aggregator != Aggregator::Collect && float(&value).is_none() {
                        return Err(expected("a number", &value).into());
                    }
                    for _ in 0..times {
                        executor.budget.spend_on(&value)?;
                        holdings.add(&value, executor.budget)?;
                        items.gauge.add(&value)?;
                        items.values.push((*value).clone());
                    }
                }
            }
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
        if let (State::Items(own, _), State::Items(theirs, _)) = (&mut self.state, &other.state) {
            for (theirs, &group) in theirs.iter().zip(groups) {
                let own = &mut own[group as usize].percentile;
                *own = own.or(theirs.percentile);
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
            (_, State::Items(items, _)) => {
                let each = groups.iter().zip(items);
                each.flat_map(|(&group, items)| items.values.into_iter().map(move |it| (group, it)))
                    .collect()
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
            State::Extremes(best) => best,
            State::Graphlets(graphlets) => graphlets.into_iter().map(Value::from).collect(),
            State::Items(items, _) => {
                let as_neo4j = executor.rules().as_neo4j;
                items.into_iter().map(|items| items.finish(aggregator, as_neo4j)).collect()
            }
        };
        Ok(values.into())
    }
}

impl Items {
    fn finish(self, aggregator: Aggregator, as_neo4j: bool) -> Value {
        match (aggregator, self.percentile) {
            (Aggregator::Collect, _) => self.values.into(),
            _ if self.values.is_empty() && as_neo4j => Value::Null,
            (Aggregator::StDev, _) => deviation(&self.values, 1).into(),
            (Aggregator::StDevP, _) => deviation(&self.values, 0).into(),
            (_, Some(fraction)) => {
                percentile(self.values, fraction, aggregator == Aggregator::PercentileCont)
            }
            (_, None) => Value::Null,
        }
    }
}

fn keep_extremes(
    best: &mut [Value],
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
            for (row, group) in groups.enumerate() {
                let value = values.at(row);
                executor.budget.spend_on(&value)?;
                keep_better(&mut best[group], &value);
            }
        }
    }
    Ok(())
}

/// The standard deviation, with `lost` degrees of freedom taken away.
fn deviation(values: &[Value], lost: usize) -> f64 {
    if values.len() <= lost {
        return 0.0;
    }
    let numbers = || values.iter().filter_map(float);
    let mean = numbers().sum::<f64>() / values.len() as f64;
    (numbers().map(|number| (number - mean).powi(2)).sum::<f64>() / (values.len() - lost) as f64)
        .sqrt()
}

/// There is at least one value.
fn percentile(mut values: Vec<Value>, fraction: f64, continuous: bool) -> Value {
    let count = values.len() as f64;
    let mut nth = |position: f64| values.select_nth_unstable_by(position as usize, order).1.clone();
    if !continuous {
        return nth((fraction * count).ceil() - 1.0);
    }
    let position = fraction * (count - 1.0);
    let [below, above] =
        [position.floor(), position.ceil()].map(|it| float(&nth(it)).unwrap_or_default());
    Value::Float(if position.fract() == 0.0 {
        below
    } else {
        below + position.fract() * (above - below)
    })
}
