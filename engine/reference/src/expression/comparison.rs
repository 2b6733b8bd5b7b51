//! Equality and comparability: `=`, `<` and what derives from them. They may give null.

use std::cmp::Ordering;

use cydiff_model::{Map, MapEquality, Stop, Types, Value};
use cydiff_syntax::ast::{ComparisonOp, Expr};
use itertools::Itertools;

use crate::Result;
use crate::open::{Evaluator, Operation, Point, Record, Truth};

impl Evaluator<'_> {
    /// `a < b <= c` is `a < b AND b <= c`.
    pub(super) fn chain(
        &self,
        first: &Expr,
        rest: &[(ComparisonOp, Expr)],
        record: &Record,
    ) -> Result<Truth> {
        let mut left = self.term(first, record)?;
        Truth::all(rest.iter().map(|(op, right)| {
            let right = self.term(right, record)?;
            self.compare(*op, &std::mem::replace(&mut left, right.clone()), &right)
        }))
    }

    /// `a <> b` is `NOT a = b`, and `a > b` is `b < a`.
    fn compare(&self, op: ComparisonOp, left: &Value, right: &Value) -> Result<Truth> {
        match op {
            ComparisonOp::Equal => self.equal(left, right),
            ComparisonOp::NotEqual => Ok(self.equal(left, right)?.not()),
            ComparisonOp::Less => self.less(left, right),
            ComparisonOp::Greater => self.less(right, left),
            ComparisonOp::LessOrEqual => self.less_or_equal(left, right),
            ComparisonOp::GreaterOrEqual => self.less_or_equal(right, left),
        }
    }

    /// `a <= b` is `a < b OR a = b`. Neo4j takes even equal durations to be incomparable.
    fn less_or_equal(&self, left: &Value, right: &Value) -> Result<Truth> {
        let truth = self.less(left, right)?.or(self.equal(left, right)?);
        match truth.is(true) && self.type_of(left)? == Types::DURATION {
            true => self.disputed(Point::EqualDurations, [Ok(truth), Ok(Truth::NULL)]),
            false => Ok(truth),
        }
    }

    /// `x IN [a, b]` is `x = a OR x = b`.
    pub(super) fn is_in(&self, item: &Value, list: Value) -> Result<Truth> {
        let Some(list) = self.source(list)? else { return Ok(Truth::NULL) };
        Truth::any(list.members()?.iter().map(|member| self.equal(item, member)))
    }

    /// `a = b`. Values of different types are unequal, except for numbers.
    pub fn equal(&self, left: &Value, right: &Value) -> Result<Truth> {
        self.on_non_nulls(left, right, |shared| match shared {
            None => Ok(false.into()),
            Some(Types::MAP) => self.equal_maps(&self.entries(left)?, &self.entries(right)?),
            Some(Types::LIST) => self.equal_lists(left, right),
            Some(_) => Ok(self.stands(left, Ordering::Equal, right)?.into()),
        })
    }

    /// The sizes are equal, and so are the items pairwise.
    fn equal_lists(&self, left: &Value, right: &Value) -> Result<Truth> {
        let (left, right) = (self.list(left)?, self.list(right)?);
        let mut all = Truth::from(left.len() == right.len());
        for index in 0..left.len() {
            if all.is(false) {
                break;
            }
            all = all.and(self.equal(&left.at(index)?, &right.at(index)?)?);
        }
        Ok(all)
    }

    /// The keys are the same, and the values under each are equal.
    fn equal_maps(&self, left: &Map, right: &Map) -> Result<Truth> {
        if !left.keys().eq(right.keys()) {
            return Ok(false.into());
        }
        Truth::all(left.values().zip(right.values()).map(|(left, right)| {
            match self.rulings.map_equality {
                MapEquality::NullsEqual if left.is_null() && right.is_null() => Ok(true.into()),
                _ => self.equal(left, right),
            }
        }))
    }

    /// `a < b`. Values of different types are incomparable, except for numbers.
    fn less(&self, left: &Value, right: &Value) -> Result<Truth> {
        self.on_non_nulls(left, right, |shared| match shared {
            None | Some(Types::DURATION | Types::GRAPHLET) => Ok(Truth::NULL),
            Some(Types::MAP) => self.less_maps(self.entries(left)?, self.entries(right)?),
            Some(Types::LIST) => self.less_lists(left, right),
            Some(Types::PATH) => self.less_lists(&self.as_list(left)?, &self.as_list(right)?),
            Some(Types::NUMBER) => Ok(self.stands(left, Ordering::Less, right)?.into()),
            Some(_) => Ok(self.order(left, right)?.is_lt().into()),
        })
    }

    /// Dictionary order: the first pair that is not equal decides, and else the sizes do.
    fn less_lists(&self, left: &Value, right: &Value) -> Result<Truth> {
        let (left, right) = (self.list(left)?, self.list(right)?);
        for index in 0..left.len().min(right.len()) {
            let (left, right) = (left.at(index)?, right.at(index)?);
            if !self.equal(&left, &right)?.is(true) {
                return self.less_items(&left, &right);
            }
        }
        Ok((left.len() < right.len()).into())
    }

    /// Neo4j takes a NaN to make two lists incomparable.
    fn less_items(&self, left: &Value, right: &Value) -> Result<Truth> {
        let less = self.less(left, right)?;
        let are_numbers = less.is(false) && self.shared_family(left, right)? == Some(Types::NUMBER);
        match are_numbers && (self.is_nan(left)? || self.is_nan(right)?) {
            true => self.disputed(Point::NanInList, [Ok(less), Ok(Truth::NULL)]),
            false => Ok(less),
        }
    }

    /// Maps are in an order of the engine's own. Nulls, and entries that are incomparable, may make
    /// them incomparable.
    fn less_maps(&self, left: Map, right: Map) -> Result<Truth> {
        if left.values().chain(right.values()).any(Value::is_null) {
            let by_entries = self.less_lists(&as_entries(&left), &as_entries(&right));
            return self.disputed(Point::MapWithNull, [Ok(Truth::NULL), by_entries]);
        }
        let shared = left.iter().filter_map(|(key, value)| Some((value, right.get(key)?)));
        let comparable = Truth::all(shared.map(|(left, right)| {
            Ok(self.less(left, right)?.or(self.less_or_equal(right, left)?))
        }))?;
        let is_ordered = self.holds(comparable)?
            || self.disputed(Point::IncomparableEntries, [Ok(true), Ok(false)])?;
        match is_ordered {
            true => Ok(self.order(&left.into(), &right.into())?.is_lt().into()),
            false => Ok(Truth::NULL),
        }
    }

    /// Null if either value is, and otherwise the rule, which is told the type that they share.
    fn on_non_nulls(
        &self,
        left: &Value,
        right: &Value,
        rule: impl FnOnce(Option<Types>) -> Result<Truth>,
    ) -> Result<Truth> {
        if left.is_null() || right.is_null() {
            return Ok(Truth::NULL);
        }
        self.lazily(self.shared_family(left, right).and_then(rule))
    }

    /// A value's type, with integers and floats as one.
    pub(super) fn family(&self, value: &Value) -> Result<Types> {
        let of_value = self.type_of(value)?;
        Ok(if Types::NUMBER.contains(of_value) { Types::NUMBER } else { of_value })
    }

    pub(super) fn shared_family(&self, left: &Value, right: &Value) -> Result<Option<Types>> {
        let family = self.family(left)?;
        Ok((family == self.family(right)?).then_some(family))
    }

    /// Whether two scalars or entities stand in this order. Numbers compare as decimals of unlimited
    /// precision, and NaN is unordered. Anything else is only ever equal, to itself.
    pub(super) fn stands(&self, left: &Value, order: Ordering, right: &Value) -> Result<bool> {
        let stands = self.apply(Operation::Is(order), &[left.clone(), right.clone()], |pair| {
            let found = match *pair {
                [Value::Integer(left), Value::Integer(right)] => Some(left.cmp(&right)),
                [Value::Float(left), Value::Float(right)] => left.partial_cmp(&right),
                [Value::Integer(left), Value::Float(right)] => compare_exactly(left, right),
                [Value::Float(left), Value::Integer(right)] => {
                    compare_exactly(right, left).map(Ordering::reverse)
                }
                _ => (pair[0] == pair[1]).then_some(Ordering::Equal),
            };
            Ok((found == Some(order)).into())
        })?;
        Ok(matches!(stands, Value::Boolean(true)))
    }

    /// A path compares as the list of its nodes and relationships, alternating.
    pub(super) fn as_list(&self, path: &Value) -> Result<Value> {
        let Value::Path(path) = self.look(path)? else { return Err(Stop::Impossible("no path")) };
        let relationships = path.relationships.iter().map(|id| Value::from(*id));
        Ok(path.nodes.iter().map(|id| Value::from(*id)).interleave(relationships).collect())
    }
}

/// The cast saturates, which keeps the order for floats beyond any integer.
fn compare_exactly(integer: i64, float: f64) -> Option<Ordering> {
    let by_fraction = float.floor().partial_cmp(&float)?;
    Some(i128::from(integer).cmp(&(float.floor() as i128)).then(by_fraction))
}

/// Neo4j compares maps by their sizes, then their keys, and then their values.
fn as_entries(map: &Map) -> Value {
    let keys = map.keys().cloned().map(Value::from);
    [(map.len() as i64).into()].into_iter().chain(keys).chain(map.values().cloned()).collect()
}
