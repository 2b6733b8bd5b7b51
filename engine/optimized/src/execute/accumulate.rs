//! The aggregating functions.

use cydiff_model::limits::Gauge;
use cydiff_model::temporal::Duration;
use cydiff_model::{Aggregator, Detail, Error, ErrorKind, Graphlet, Value};

use super::Executor;
use crate::budget::Result;
use crate::expression::{combine_graphlets, expected, float, order};

/// What one group has seen of one aggregate's values.
#[derive(Clone)]
pub enum Accumulator {
    Count(u64),
    Sum(Box<Sum>),
    /// The least or the greatest; null at first.
    Extreme(Value),
    Items(Box<Items>),
    Graphlet(Option<Box<Graphlet>>),
}

/// Integers are added exactly, so only the total can overflow.
#[derive(Clone, Default)]
pub struct Sum {
    count: u64,
    integers: Option<i128>,
    floats: Option<f64>,
    durations: Option<Duration>,
}

#[derive(Clone, Default)]
pub struct Items {
    values: Vec<Value>,
    gauge: Gauge,
    percentile: Option<f64>,
}

/// A count as an integer.
pub fn count_value(count: u64) -> Result<i64> {
    Ok(i64::try_from(count).map_err(|_| Error::integer_overflow())?)
}

impl Accumulator {
    pub fn new(aggregator: Aggregator) -> Self {
        match aggregator {
            Aggregator::Count => Self::Count(0),
            Aggregator::Sum | Aggregator::Avg => Self::Sum(Box::default()),
            Aggregator::Min | Aggregator::Max => Self::Extreme(Value::Null),
            Aggregator::GraphletUnion | Aggregator::GraphletIntersection => Self::Graphlet(None),
            _ => Self::Items(Box::default()),
        }
    }

    #[inline]
    pub fn count(&mut self, rows: u64) {
        if let Self::Count(count) = self {
            *count = count.saturating_add(rows);
        }
    }

    pub fn percentile(&self) -> Option<Value> {
        if let Self::Items(items) = self { items.percentile.map(Value::Float) } else { None }
    }

    /// The first one counts.
    pub fn set_percentile(&mut self, percentile: Value) -> Result {
        let Self::Items(items) = self else { return Ok(()) };
        match float(&percentile) {
            _ if items.percentile.is_some() => {}
            Some(fraction @ 0.0..=1.0) => items.percentile = Some(fraction),
            None if !percentile.is_null() => {
                return Err(expected("a percentile", &percentile).into());
            }
            _ => {
                let message = format!("a percentile must be from 0 to 1, but is {percentile}");
                return Err(Error::runtime(
                    ErrorKind::ArgumentError,
                    Detail::NumberOutOfRange,
                    message,
                )
                .into());
            }
        }
        Ok(())
    }

    pub fn takes_integers(&self) -> bool {
        matches!(self, Self::Count(_) | Self::Sum(_) | Self::Extreme(_))
    }

    /// A quicker `add`, for one that [takes integers](Self::takes_integers).
    #[inline]
    pub fn add_integer(&mut self, aggregator: Aggregator, integer: i64, times: u64) -> Result {
        match self {
            Self::Sum(sum) => {
                sum.count = sum.count.saturating_add(times);
                sum.add_integers(i128::from(integer) * i128::from(times))?;
            }
            Self::Extreme(Value::Integer(best)) if aggregator == Aggregator::Min => {
                *best = integer.min(*best)
            }
            Self::Extreme(Value::Integer(best)) => *best = integer.max(*best),
            Self::Extreme(best) => keep_better(best, &integer.into(), aggregator),
            _ => self.count(times),
        }
        Ok(())
    }

    /// `add_integer` for each, once.
    pub fn add_integers(&mut self, aggregator: Aggregator, integers: &[i64]) -> Result {
        let all = integers.iter().copied();
        match self {
            Self::Sum(sum) if !integers.is_empty() => {
                sum.count = sum.count.saturating_add(integers.len() as u64);
                sum.add_integers(all.map(i128::from).sum())?;
            }
            Self::Extreme(best) => {
                let extreme = if aggregator == Aggregator::Min { all.min() } else { all.max() };
                extreme.into_iter().for_each(|it| keep_better(best, &it.into(), aggregator));
            }
            _ => self.count(integers.len() as u64),
        }
        Ok(())
    }

    /// Takes a value that is not null, so many times.
    #[inline]
    pub fn add(
        &mut self,
        executor: &Executor,
        aggregator: Aggregator,
        value: &Value,
        times: u64,
    ) -> Result {
        match self {
            Self::Count(_) => self.count(times),
            Self::Sum(sum) => sum.add(executor, value, times)?,
            Self::Extreme(best) => keep_better(best, value, aggregator),
            Self::Items(items) => {
                if aggregator != Aggregator::Collect && float(value).is_none() {
                    return Err(expected("a number", value).into());
                }
                for _ in 0..times {
                    executor.budget.spend_on(value)?;
                    items.gauge.add(value)?;
                    items.values.push(value.clone());
                }
            }
            Self::Graphlet(so_far) => {
                let union = aggregator == Aggregator::GraphletUnion;
                let combined = combine_graphlets(
                    executor.store,
                    union,
                    so_far.take().map(|boxed| *boxed),
                    value,
                )?;
                *so_far = Some(Box::new(combined));
            }
        }
        Ok(())
    }

    pub fn merge(&mut self, executor: &Executor, aggregator: Aggregator, other: Self) -> Result {
        let values = match (&mut *self, other) {
            (Self::Sum(sum), Self::Sum(other)) => return sum.merge(&other),
            (_, Self::Count(rows)) => {
                self.count(rows);
                return Ok(());
            }
            (_, Self::Items(items)) => items.values,
            (_, mut other) => vec![other.finish(aggregator)?],
        };
        values
            .into_iter()
            .filter(|value| !value.is_null())
            .try_for_each(|value| self.add(executor, aggregator, &value, 1))
    }

    pub fn finish(&mut self, aggregator: Aggregator) -> Result<Value> {
        Ok(match self {
            Self::Count(count) => count_value(*count)?.into(),
            Self::Sum(sum) => sum.finish(aggregator == Aggregator::Avg)?,
            Self::Extreme(best) => std::mem::take(best),
            Self::Graphlet(so_far) => so_far.take().map(|boxed| *boxed).into(),
            Self::Items(items) => {
                let values = std::mem::take(&mut items.values);
                match (aggregator, items.percentile) {
                    (Aggregator::Collect, _) => values.into(),
                    (Aggregator::StDev, _) => deviation(&values, 1).into(),
                    (Aggregator::StDevP, _) => deviation(&values, 0).into(),
                    (_, Some(fraction)) => {
                        percentile(values, fraction, aggregator == Aggregator::PercentileCont)
                    }
                    (_, None) => Value::Null,
                }
            }
        })
    }
}

#[inline]
fn keep_better(best: &mut Value, value: &Value, aggregator: Aggregator) {
    let order = order(value, best);
    let is_better = if aggregator == Aggregator::Min { order.is_lt() } else { order.is_gt() };
    if is_better || best.is_null() {
        best.clone_from(value);
    }
}

impl Sum {
    #[inline]
    fn add(&mut self, executor: &Executor, value: &Value, times: u64) -> Result {
        self.count = self.count.saturating_add(times);
        match value {
            Value::Integer(integer) => self.add_integers(i128::from(*integer) * i128::from(times)),
            Value::Float(_) | Value::Duration(_) => (0..times).try_for_each(|_| {
                executor.budget.spend(1)?;
                self.add_once(
                    float(value),
                    if let Value::Duration(duration) = value { Some(duration) } else { None },
                )
            }),
            other => Err(expected("a number or a duration", other).into()),
        }
    }

    #[inline]
    fn add_integers(&mut self, more: i128) -> Result {
        self.integers =
            Some(self.integers.unwrap_or(0).checked_add(more).ok_or_else(Error::integer_overflow)?);
        Ok(())
    }

    fn add_once(&mut self, float: Option<f64>, duration: Option<&Duration>) -> Result {
        if let Some(float) = float {
            self.floats = Some(self.floats.unwrap_or(0.0) + float);
        }
        if let Some(duration) = duration {
            self.durations = Some(self.durations.unwrap_or_default().plus(duration)?);
        }
        Ok(())
    }

    fn merge(&mut self, other: &Self) -> Result {
        self.count = self.count.saturating_add(other.count);
        other.integers.into_iter().try_for_each(|more| self.add_integers(more))?;
        self.add_once(other.floats, other.durations.as_ref())
    }

    fn finish(&self, average: bool) -> Result<Value> {
        let (count, integers) = (count_value(self.count)? as f64, self.integers.unwrap_or(0));
        Ok(match (self.durations, self.floats) {
            (Some(_), _) if self.integers.is_some() || self.floats.is_some() => {
                return Err(Error::wrong_type("cannot add numbers and durations").into());
            }
            (Some(total), _) if average => total.divided_by(count)?.into(),
            (Some(total), _) => total.into(),
            (None, floats) if average => {
                (count > 0.0).then(|| (integers as f64 + floats.unwrap_or(0.0)) / count).into()
            }
            (None, Some(floats)) => (integers as f64 + floats).into(),
            (None, None) => i64::try_from(integers).map_err(|_| Error::integer_overflow())?.into(),
        })
    }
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
    values.sort_by(order);
    if !continuous {
        return values
            .swap_remove(((fraction * values.len() as f64).ceil() as usize).saturating_sub(1));
    }
    let position = fraction * (values.len() - 1) as f64;
    let [below, above] = [position.floor(), position.ceil()]
        .map(|index| float(&values[index as usize]).unwrap_or_default());
    Value::Float(if position.fract() == 0.0 {
        below
    } else {
        below + position.fract() * (above - below)
    })
}
