//! Floats that are known only to lie in an interval: rounded results, and `rand()`.

use std::cmp::Ordering;

use cydiff_model::Value;
use itertools::Itertools;

use super::{Latitude, Pending, Slope};
use crate::Result;
use crate::run::Mode;
use crate::store::wrong_type;

/// The relative error allowed to a transcendental function: its last digit or two.
const LAST_DIGITS: f64 = 16.0 * f64::EPSILON;

#[derive(Clone, Copy, PartialEq)]
pub struct Interval {
    pub natural: f64,
    pub low: f64,
    pub high: f64,
    /// Whether it is as wide as chance makes it, rather than as narrow as rounding does.
    random: bool,
}

/// A number that is about to be aggregated.
pub struct Term {
    pub value: f64,
    pub integer: Option<i64>,
    /// How far from `value` it may lie.
    error: f64,
}

impl Latitude<'_> {
    /// `rand()`
    pub fn random(&self) -> Value {
        // A linear congruential generator, with Knuth's constants.
        let state = self
            .random_state
            .get()
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        self.random_state.set(state);
        let natural = (state >> 11) as f64 / (1u64 << 53) as f64;
        self.interval(Interval { natural, low: 0.0, high: 1f64.next_down(), random: true })
    }

    /// The result of a transcendental function, which errs as a number of at least this size does.
    pub fn inexact(&self, result: Value, least_size: f64) -> Value {
        match self.bounds(&result).filter(|_| !matches!(result, Value::Integer(_))) {
            Some(it) => self.widened(it, it.natural.abs().max(least_size) * LAST_DIGITS),
            None => result,
        }
    }

    pub fn numbers(&self, values: &[Value]) -> Result<Vec<Term>> {
        let terms = values.iter().map(|value| {
            let mut value = self.choose(value)?;
            if self.bounds(&value).is_none() {
                value = self.force(&value)?;
            }
            let bounds = self.bounds(&value).ok_or_else(|| wrong_type("a number", &value))?;
            self.unbounded.set(self.unbounded.get() || bounds.random);
            let integer = if let Value::Integer(integer) = value { Some(integer) } else { None };
            let is_open = matches!(value, Value::Open(_)) && !bounds.random;
            Ok(Term {
                value: bounds.natural,
                integer,
                error: if is_open { bounds.high - bounds.low } else { 0.0 },
            })
        });
        terms.collect()
    }

    /// The sum, added up in any order.
    pub fn float_sum(&self, terms: &[Term]) -> Value {
        let sum = terms.iter().fold(0.0, |sum, term| sum + term.value);
        let is_exact =
            terms.iter().all(is_round) || (terms.len() <= 2 && terms.iter().all(is_precise));
        self.total(sum, if is_exact { 0.0 } else { self.rounding(terms) }, terms)
    }

    /// The mean, as a sum divided or as a running mean.
    pub fn mean(&self, terms: &[Term]) -> Value {
        let mean = terms.iter().fold(0.0, |sum, term| sum + term.value) / terms.len() as f64;
        let is_exact = terms.iter().all(is_round) && terms.len() <= 2
            || terms.len() == 1 && is_precise(&terms[0]);
        self.total(
            mean,
            if is_exact { 0.0 } else { 2.0 * self.rounding(terms) / terms.len() as f64 },
            terms,
        )
    }

    /// The root of a variance, which one pass or two may have computed.
    pub fn deviation(&self, variance: f64, terms: &[Term]) -> Value {
        let largest = terms.iter().map(|term| term.value.abs()).fold(0.0, f64::max);
        let error = 8.0 * largest * self.rounding(terms) / terms.len() as f64;
        self.unbounded.set(self.unbounded.get() || !(variance + error).is_finite());
        let (low, high) = ((variance - error).max(0.0).sqrt(), (variance + error).sqrt());
        self.interval(Interval { natural: variance.sqrt(), low, high, random: false })
    }

    /// The point at a share of the way from one number to another.
    pub fn between(&self, from: &Term, to: &Term, share: f64) -> Value {
        if share == 0.0 {
            return self.widened(Interval::exactly(from.value), from.error);
        }
        let point = from.value * (1.0 - share) + to.value * share;
        let error = (from.value.abs() + to.value.abs()) * LAST_DIGITS + from.error + to.error;
        self.unbounded.set(self.unbounded.get() || !(point + error).is_finite());
        self.widened(Interval::exactly(point), error)
    }

    /// A bound on the error of adding these terms in any order.
    fn rounding(&self, terms: &[Term]) -> f64 {
        let magnitude: f64 =
            terms.iter().map(|term| term.value.abs()).filter(|it| it.is_finite()).sum();
        // Whether a partial sum overflows depends on the order.
        self.unbounded.set(self.unbounded.get() || magnitude > f64::MAX / 2.0);
        terms.len() as f64 * f64::EPSILON * magnitude
            + terms.iter().map(|term| term.error).sum::<f64>()
    }

    /// A total of zeros has either sign, since an engine may start from 0 or from the first term.
    fn total(&self, total: f64, error: f64, terms: &[Term]) -> Value {
        if terms.iter().all(|term| term.value == 0.0 && term.value.is_sign_negative()) {
            return self.one_of(vec![0.0.into(), (-0.0).into()]);
        }
        self.widened(Interval::exactly(total), error)
    }

    fn widened(&self, interval: Interval, error: f64) -> Value {
        self.interval(Interval {
            low: interval.low - error,
            high: interval.high + error,
            ..interval
        })
    }

    fn interval(&self, interval: Interval) -> Value {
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

    fn bounds(&self, value: &Value) -> Option<Interval> {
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
                self.unbounded.set(self.unbounded.get() || jumps);
                if !jumps {
                    return Ok(self.interval(Interval { natural: floats[0], low, high, random }));
                }
            }
            _ => match whole_neighbours(&results).filter(|_| !random) {
                Some(options) => return Ok(self.one_of(options)),
                None => self.unbounded.set(true),
            },
        }
        results[0].clone()
    }

    /// Whether two values are the ids of two nodes, the ids of two relationships, or random.
    pub fn surely_differ(&self, left: &Value, right: &Value) -> bool {
        match (self.pending(left), self.pending(right)) {
            (Some(Pending::Id(one)), Some(Pending::Id(other))) => {
                one != other && one.type_of() == other.type_of()
            }
            (Some(Pending::Float(one)), Some(Pending::Float(other))) => {
                one.random && other.random && one.natural != other.natural
            }
            _ => false,
        }
    }

    /// The order of two numbers of which one is open, unless it takes their very values.
    pub fn compare_numbers(&self, left: &Value, right: &Value) -> Result<Option<Ordering>> {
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
    fn exactly(value: f64) -> Self {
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

/// Whether a float holds the term exactly.
fn is_precise(term: &Term) -> bool {
    term.error == 0.0 && term.integer.is_none_or(|integer| integer.unsigned_abs() < 1 << 53)
}

/// Whether it has so few digits that millions like it add up with no rounding.
fn is_round(term: &Term) -> bool {
    term.error == 0.0 && term.value.abs() < 1e6 && (term.value * 256.0).fract() == 0.0
}
