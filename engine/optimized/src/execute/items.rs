//! The aggregates that need all their values: `collect`, the deviations and the percentiles. The
//! values of all groups are piled up as they come, and told apart at the end.

use cydiff_model::{Aggregator, Detail, Error, ErrorKind, Value, limits};

use super::Executor;
use super::accumulate::Rows;
use crate::budget::{Holdings, Result};
use crate::column::{Column, Pile, take};
use crate::expression::{expected, float, order};

#[derive(Clone, Default)]
pub struct Items {
    values: Pile,
    /// The group of each value.
    groups: Vec<u32>,
    /// By group.
    pub percentiles: Vec<Option<f64>>,
    holdings: Holdings,
}

impl Items {
    /// A group's first one counts.
    pub fn set_percentile(&mut self, group: u32, percentile: &Value) -> Result {
        let held = &mut self.percentiles[group as usize];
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

    pub fn add(&mut self, executor: &Executor, values: &Column, rows: Rows) -> Result {
        let total = rows.iter().fold(0usize, |sum, (_, times)| sum.saturating_add(times as usize));
        executor.budget.spend(total)?;
        if self.percentiles.len() == 1 {
            limits::check_list(total.saturating_add(self.groups.len()))?;
        }
        self.holdings.grow(total, executor.budget)?;
        let mut repeated = Vec::with_capacity(total);
        for (row, (_, times)) in rows.iter().enumerate() {
            repeated.extend(std::iter::repeat_n(row as u32, times as usize));
        }
        let values = values.take(&repeated);
        executor.hold(&values, total, &mut self.holdings)?;
        self.values.push(values, total);
        self.groups.extend(take(rows.groups, &repeated));
        Ok(())
    }

    /// `groups` has the number here of each of the other's groups.
    pub fn merge(&mut self, other: Self, groups: &[u32]) {
        self.values.absorb(other.values);
        self.groups.extend(take(groups, &other.groups));
    }

    pub fn finish(mut self, executor: &Executor, aggregator: Aggregator) -> Result<Vec<Value>> {
        let (values, mut starts) = (self.values.drain(), vec![0; self.percentiles.len() + 1]);
        // A counting sort, from the back.
        self.groups.iter().for_each(|&group| starts[group as usize] += 1);
        (1..starts.len()).for_each(|group| starts[group] += starts[group - 1]);
        let mut rows = vec![0; self.groups.len()];
        for (row, &group) in self.groups.iter().enumerate().rev() {
            starts[group as usize] -= 1;
            rows[starts[group as usize]] = row as u32;
        }
        let result = |(span, &fraction): (&[usize], &Option<f64>)| {
            limits::check_list(span[1] - span[0])?;
            let own = rows[span[0]..span[1]].iter().map(|&row| values.get(row as usize));
            if aggregator != Aggregator::Collect {
                return statistic(aggregator, own.collect(), fraction, executor.rules().as_neo4j);
            }
            let list = limits::check_value(own.collect())?;
            executor.budget.spend_on(&list).map(|()| list)
        };
        starts.windows(2).zip(&self.percentiles).map(result).collect()
    }
}

fn statistic(
    aggregator: Aggregator,
    values: Vec<Value>,
    fraction: Option<f64>,
    as_neo4j: bool,
) -> Result<Value> {
    if let Some(other) = values.iter().find(|value| float(value).is_none()) {
        return Err(expected("a number", other).into());
    }
    Ok(match (aggregator, fraction) {
        _ if values.is_empty() && as_neo4j => Value::Null,
        (Aggregator::StDev, _) => deviation(&values, 1).into(),
        (Aggregator::StDevP, _) => deviation(&values, 0).into(),
        (_, Some(fraction)) => {
            percentile(values, fraction, aggregator == Aggregator::PercentileCont)
        }
        (_, None) => Value::Null,
    })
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
