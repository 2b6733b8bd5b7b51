//! `sum` and `avg`, for all groups.

use cydiff_model::temporal::Duration;
use cydiff_model::{Error, Value};

use super::accumulate::{Rows, count_value};
use crate::budget::{Budget, Result};
use crate::column::Column;
use crate::expression::expected;

/// For each type, once a value of it has come: each group's count of them, and their total.
/// Integers are added exactly, so only the whole sum can overflow.
#[derive(Clone, Default)]
pub struct Sums {
    pub groups: usize,
    integers: Vec<(u64, i128)>,
    floats: Vec<(u64, f64)>,
    durations: Vec<(u64, Duration)>,
}

fn covering<T: Clone + Default>(totals: &mut Vec<T>, groups: usize) -> &mut [T] {
    totals.resize(groups, T::default());
    totals
}

#[inline]
fn add_integers((count, total): &mut (u64, i128), more: u64, sum: i128) -> Result {
    *count = count.saturating_add(more);
    *total = total.checked_add(sum).ok_or_else(Error::integer_overflow)?;
    Ok(())
}

#[inline]
fn add_floats((count, total): &mut (u64, f64), more: u64, sum: f64) {
    *count = count.saturating_add(more);
    *total += sum;
}

fn add_durations((count, total): &mut (u64, Duration), more: u64, sum: &Duration) -> Result {
    *count = count.saturating_add(more);
    *total = total.plus(sum)?;
    Ok(())
}

impl Sums {
    pub fn add(&mut self, values: &Column, rows: Rows, budget: &Budget) -> Result {
        let is_one_sum = self.groups == 1 && rows.weights.is_none();
        match values {
            Column::Integers(integers) => {
                let totals = covering(&mut self.integers, self.groups);
                if is_one_sum {
                    let sum = integers.iter().copied().map(i128::from).sum();
                    return add_integers(&mut totals[0], integers.len() as u64, sum);
                }
                rows.iter().zip(integers).try_for_each(|((group, times), &integer)| {
                    add_integers(&mut totals[group], times, i128::from(integer) * i128::from(times))
                })
            }
            Column::Floats(floats) => {
                let totals = covering(&mut self.floats, self.groups);
                if is_one_sum {
                    totals[0] = (
                        totals[0].0.saturating_add(floats.len() as u64),
                        floats.iter().fold(totals[0].1, |sum, it| sum + it),
                    );
                    return Ok(());
                }
                for ((group, times), float) in rows.iter().zip(floats) {
                    add_floats(&mut totals[group], times, float * times as f64);
                }
                Ok(())
            }
            _ => rows.iter().enumerate().try_for_each(|(row, (group, times))| {
                self.add_one(group, &values.at(row), times, budget)
            }),
        }
    }

    #[inline]
    fn add_one(&mut self, group: usize, value: &Value, times: u64, budget: &Budget) -> Result {
        match value {
            Value::Integer(integer) => {
                let total = &mut covering(&mut self.integers, self.groups)[group];
                add_integers(total, times, i128::from(*integer) * i128::from(times))
            }
            Value::Float(float) => {
                add_floats(
                    &mut covering(&mut self.floats, self.groups)[group],
                    times,
                    float * times as f64,
                );
                Ok(())
            }
            Value::Duration(duration) => (0..times).try_for_each(|_| {
                budget.spend(1)?;
                add_durations(&mut covering(&mut self.durations, self.groups)[group], 1, duration)
            }),
            other => Err(expected("a number or a duration", other).into()),
        }
    }

    /// `groups` has the number here of each of the other's groups.
    pub fn merge(&mut self, other: &Self, groups: &[u32]) -> Result {
        let groups = || groups.iter().map(|&group| group as usize);
        for (group, (count, sum)) in groups().zip(&other.integers) {
            add_integers(&mut covering(&mut self.integers, self.groups)[group], *count, *sum)?;
        }
        for (group, (count, sum)) in groups().zip(&other.floats) {
            add_floats(&mut covering(&mut self.floats, self.groups)[group], *count, *sum);
        }
        for (group, (count, sum)) in groups().zip(&other.durations) {
            add_durations(&mut covering(&mut self.durations, self.groups)[group], *count, sum)?;
        }
        Ok(())
    }

    pub fn finish(&self, group: usize, average: bool) -> Result<Value> {
        let (integers, whole) = self.integers.get(group).copied().unwrap_or_default();
        let (floats, fractional) = self.floats.get(group).copied().unwrap_or_default();
        let (numbers, total) = (integers.saturating_add(floats), whole as f64 + fractional);
        let count = count_value(numbers)? as f64;
        Ok(match self.durations.get(group).filter(|(durations, _)| *durations > 0) {
            Some(_) if numbers > 0 => {
                return Err(Error::wrong_type("cannot add numbers and durations").into());
            }
            Some((count, total)) if average => total.divided_by(*count as f64)?.into(),
            Some((_, total)) => (*total).into(),
            None if average => (numbers > 0).then(|| total / count).into(),
            None if floats > 0 => total.into(),
            None => i64::try_from(whole).map_err(|_| Error::integer_overflow())?.into(),
        })
    }
}
