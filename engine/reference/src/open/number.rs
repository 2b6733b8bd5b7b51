//! Floats that are known only to lie in an interval: rounded results, and `rand()`.

use std::cmp::Ordering;

use cydiff_model::Value;
use itertools::Itertools;

use super::{Mode, OpenState, Pending};
use crate::Result;

/// The relative error allowed to a transcendental function: its last digit or two.
pub const LAST_DIGITS: f64 = 16.0 * f64::EPSILON;

#[derive(Clone, Copy, PartialEq)]
pub struct Interval {
    pub natural: f64,
    pub low: f64,
    pub high: f64,
    /// Whether it is as wide as chance makes it, rather than as narrow as rounding does.
    pub random: bool,
}

/// How a function moves between the ends of an argument's interval.
#[derive(Clone, Copy, PartialEq)]
pub enum Slope {
    /// One way and without jumps, so that the ends bound it.
    Steady,
    Any,
}

impl OpenState<'_> {
    /// `rand()`
    pub fn random(&self) -> Value {
        let natural = self.next_random();
        self.interval(Interval { natural, low: 0.0, high: 1f64.next_down(), random: true })
    }

    /// A linear congruential generator, with Knuth's constants.
    pub fn next_random(&self) -> f64 {
        let state = self.random_state.get().wrapping_mul(6364136223846793005);
        self.random_state.set(state.wrapping_add(1442695040888963407));
        (self.random_state.get() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// The result of a transcendental function, which errs as a number of at least this size does.
    pub fn inexact(&self, result: Value, least_size: f64) -> Value {
        match self.bounds(&result).filter(|_| !matches!(result, Value::Integer(_))) {
            Some(it) => self.widened(it, it.natural.abs().max(least_size) * LAST_DIGITS),
            None => result,
        }
    }

    pub fn widened(&self, interval: Interval, error: f64) -> Value {
        self.interval(Interval {
            low: interval.low - error,
            high: interval.high + error,
            ..interval
        })
    }

    pub fn interval(&self, interval: Interval) -> Value {
        let Interval { natural, low, high, .. } = interval;
        if self.mode == Mode::Natural
            || low == high
            || !natural.is_finite()
            || !(high - low).is_finite()
        {
            return natural.into();
        }
        self.stand_in(Pending::Float(interval))
    }

    pub fn bounds(&self, value: &Value) -> Option<Interval> {
        match (value, self.pending(value)) {
            (Value::Integer(integer), _) => Some(Interval::exactly(*integer as f64)),
            (Value::Float(float), _) => Some(Interval::exactly(*float)),
            (_, Some(Pending::Float(interval))) => Some(interval),
            _ => None,
        }
    }

    /// Applies a function at the ends of each interval among its arguments.
    pub(super) fn over_intervals(
        &self,
        arguments: &[Value],
        slope: Slope,
        function: &dyn Fn(&[Value]) -> Result<Value>,
    ) -> Result<Value> {
        let intervals = || arguments.iter().map(|it| self.pending(it).and(self.bounds(it)));
        let points = arguments.iter().zip(intervals()).map(|(argument, interval)| match interval {
            Some(it) => vec![it.natural.into(), it.low.into(), it.high.into()],
            None => vec![argument.clone()],
        });
        let results: Vec<_> =
            points.multi_cartesian_product().map(|point| function(&point)).collect();
        let random = intervals().flatten().any(|interval| interval.random);
        let floats: Option<Vec<f64>> = results
            .iter()
            .map(|result| match result {
                Ok(Value::Float(float)) if float.is_finite() => Some(*float),
                _ => None,
            })
            .collect();
        let are_whole =
            |floats: &[f64]| floats.iter().all(|float| float.fract() == 0.0 && float.abs() < 1e9);
        match floats {
            _ if random && slope == Slope::Any => self.unbounded.set(true),
            _ if results.iter().all_equal() => {}
            Some(floats) if random || !are_whole(&floats) => {
                let (low, high) = floats
                    .iter()
                    .fold((floats[0], floats[0]), |(low, high), it| (it.min(low), it.max(high)));
                // A jump inside a narrow interval, as `%` and `tan` make, leaves the ends no bound.
                let jumps =
                    !random && slope == Slope::Any && high - low > 1e-6 * high.abs().max(1.0);
                self.note_unbounded(jumps);
                if !jumps {
                    return Ok(self.interval(Interval { natural: floats[0], low, high, random }));
                }
            }
            _ => match whole_neighbours(&results).filter(|_| !random) {
                Some(options) => return Ok(self.one_of_distinct(options)),
                None => self.unbounded.set(true),
            },
        }
        results[0].clone()
    }

    /// Whether two values are the ids of two nodes, the ids of two relationships, or are random.
    pub fn surely_differ(&self, left: &Value, right: &Value) -> bool {
        match (self.pending(left), self.pending(right)) {
            (Some(Pending::Id(one)), Some(Pending::Id(other))) => {
                one != other && one.type_of() == other.type_of()
            }
            (
                Some(Pending::Unique { natural: one, sort }),
                Some(Pending::Unique { natural: other, sort: other_sort }),
            ) => one != other && sort == other_sort,
            (Some(Pending::Float(one)), Some(Pending::Float(other))) => {
                one.random && other.random && one.natural != other.natural
            }
            _ => false,
        }
    }

    /// The order of two values of which one is open, unless it takes their very values.
    pub fn compare_open(&self, left: &Value, right: &Value) -> Result<Option<Ordering>> {
        if left == right {
            return Ok(Some(Ordering::Equal));
        }
        let Some((one, other)) = self.bounds(left).zip(self.bounds(right)) else {
            let are_ids = self.surely_differ(left, right);
            return are_ids
                .then(|| self.rank(left, right, &|one, other| Ok(one == other)))
                .transpose();
        };
        let Some(natural) = one.natural.partial_cmp(&other.natural) else { return Ok(None) };
        if one.random && (one.low, one.high) == (other.low, other.high) && natural.is_ne() {
            return self.rank(left, right, &|one, other| Ok(one == other)).map(Some);
        }
        let overlap = one.low <= other.high && other.low <= one.high;
        let possible = [
            (natural, true),
            (Ordering::Less, one.low < other.high),
            (Ordering::Greater, one.high > other.low),
            (Ordering::Equal, overlap && !one.random && !other.random),
        ];
        let options = possible.into_iter().filter_map(|(order, may)| may.then_some(order)).unique();
        Ok(Some(self.decide(left, right, &options.collect::<Vec<_>>())))
    }
}

impl Interval {
    pub fn exactly(value: f64) -> Self {
        Self { natural: value, low: value, high: value, random: false }
    }
}

/// The results, if they are whole numbers with none between them, as `round` and `sign` give.
fn whole_neighbours(results: &[Result<Value>]) -> Option<Vec<Value>> {
    let options: Vec<Value> = results.iter().cloned().collect::<Result<_>>().ok()?;
    let wholes = options.iter().map(|option| match option {
        Value::Integer(integer) => Some(*integer),
        Value::Float(float) if float.fract() == 0.0 => Some(*float as i64),
        _ => None,
    });
    let wholes: Vec<_> = wholes.collect::<Option<Vec<_>>>()?.into_iter().sorted().collect();
    wholes.iter().tuple_windows().all(|(one, next)| next.abs_diff(*one) <= 1).then_some(options)
}
