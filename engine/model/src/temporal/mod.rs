//! Dates, times and durations.

use std::cmp::Ordering;
use std::fmt;

use crate::{Error, Types, Value};

/// A date, a time or both, with or without a zone. `Ord` is identity, as for [`Value`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Temporal {}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Duration {
    pub months: i64,
    pub days: i64,
    pub seconds: i64,
    /// From 0 to 999,999,999.
    pub nanoseconds: u32,
}

/// The instant at which a query starts. Every reading of the clock in the query gives it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Clock {
    pub since_epoch: std::time::Duration,
}

impl Temporal {
    pub fn type_of(&self) -> Types {
        todo!()
    }
    /// Earlier or later; `None` for values of two types. `Equal` only for identical values.
    pub fn chronological(&self, _other: &Self) -> Option<Ordering> {
        todo!()
    }
    /// `value.year` and the like.
    pub fn field(&self, _name: &str) -> Result<Value, Error> {
        todo!()
    }
    pub fn plus(&self, _duration: &Duration) -> Result<Self, Error> {
        todo!()
    }
    pub fn minus(&self, _duration: &Duration) -> Result<Self, Error> {
        todo!()
    }
    /// Reads the ISO 8601 form of the given type, as `Display` writes it.
    pub fn parse(_of_type: Types, _text: &str) -> Result<Self, Error> {
        todo!()
    }
}

impl Duration {
    /// The total order of `ORDER BY`: by average length, then by components.
    pub fn sort_order(&self, _other: &Self) -> Ordering {
        todo!()
    }
    pub fn field(&self, _name: &str) -> Result<Value, Error> {
        todo!()
    }
    pub fn plus(&self, _other: &Self) -> Result<Self, Error> {
        todo!()
    }
    pub fn minus(&self, _other: &Self) -> Result<Self, Error> {
        todo!()
    }
    pub fn negated(&self) -> Result<Self, Error> {
        todo!()
    }
    pub fn times(&self, _factor: f64) -> Result<Self, Error> {
        todo!()
    }
    pub fn divided_by(&self, _divisor: f64) -> Result<Self, Error> {
        todo!()
    }
    pub fn parse(_text: &str) -> Result<Self, Error> {
        todo!()
    }
}

impl fmt::Display for Temporal {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        todo!()
    }
}

impl fmt::Display for Duration {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        todo!()
    }
}
