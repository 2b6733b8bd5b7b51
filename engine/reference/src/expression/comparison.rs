//! Equality and comparability: `=`, `<` and what derives from them. They may give null.

use std::cmp::Ordering;

use cydiff_model::{Map, MapEquality, Path, Types, Value};
use cydiff_syntax::ast::{ComparisonOp, Expr};
use itertools::Itertools;

use super::Truth;
use crate::Result;
use crate::evaluator::Evaluator;
use crate::open::Point;
use crate::store::wrong_type;
use crate::table::Record;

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

    fn compare(&self, op: ComparisonOp, left: &Value, right: &Value) -> Result<Truth> {
        match op {
            ComparisonOp::Equal => self.equal(left, right),
            ComparisonOp::NotEqual => Ok(self.equal(left, right)?.not()),
            ComparisonOp::Less => self.less(left, right),
            ComparisonOp::Greater => self.less(right, left),
            ComparisonOp::LessOrEqual => Ok(self.less(left, right)?.or(self.equal(left, right)?)),
            ComparisonOp::GreaterOrEqual => self.compare(ComparisonOp::LessOrEqual, right, left),
        }
    }

    /// `x IN [a, b]` is `x = a OR x = b`.
    pub(super) fn is_in(&self, item: &Value, list: &Value) -> Result<Truth> {
        match self.open.members(list)? {
            Some(members) => Truth::any(members.iter().map(|member| self.equal(item, member))),
            None if list.is_null() => Ok(Truth::NULL),
            None => {
                let refusal = Err(wrong_type("a list", &self.open.force(list)?));
                self.disputed(Point::NonListAfterIn, refusal, self.equal(item, list))
            }
        }
    }

    /// `a = b`. Values of different types are unequal, except for numbers.
    pub fn equal(&self, left: &Value, right: &Value) -> Result<Truth> {
        self.on_non_nulls(left, right, |left, right, common| match (left, right) {
            (Value::Map(left), Value::Map(right)) => self.equal_maps(left, right),
            _ if common == Types::LIST => self.equal_lists(left, right),
            _ if common == Types::NUMBER => {
                let may_be_equal = !self.open.surely_differ(left, right);
                Ok((may_be_equal && self.compare_numbers(left, right)? == Some(Ordering::Equal))
                    .into())
            }
            _ => Ok((!common.is_empty() && self.is_same(left, right)?).into()),
        })
    }

    /// The sizes are equal, and so are the items pairwise.
    fn equal_lists(&self, left: &Value, right: &Value) -> Result<Truth> {
        let mut all = Truth::from(self.open.len(left)? == self.open.len(right)?);
        for index in 0..self.open.len(left)? {
            if all.is(false) {
                break;
            }
            all = all.and(self.equal(&self.open.at(left, index)?, &self.open.at(right, index)?)?);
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
        self.on_non_nulls(left, right, |left, right, common| match (left, right) {
            (Value::Path(left), Value::Path(right)) => self.less(&as_list(left), &as_list(right)),
            (Value::Map(one), Value::Map(other)) if has_null(one) || has_null(other) => {
                let by_entries = self.less_lists(&as_entries(one), &as_entries(other));
                self.disputed(Point::MapWithNull, Ok(Truth::NULL), by_entries)
            }
            (Value::Map(one), Value::Map(other)) if !self.are_comparable(one, other)? => {
                Ok(Truth::NULL)
            }
            _ if (Types::DURATION | Types::GRAPHLET).contains(common) => Ok(Truth::NULL),
            _ if common == Types::LIST => self.less_lists(left, right),
            _ if common == Types::NUMBER => {
                Ok((self.compare_numbers(left, right)? == Some(Ordering::Less)).into())
            }
            _ => Ok(self.order(left, right)?.is_lt().into()),
        })
    }

    /// Dictionary order: the first pair that is not equal decides, and else the sizes do.
    fn less_lists(&self, left: &Value, right: &Value) -> Result<Truth> {
        let (left_size, right_size) = (self.open.len(left)?, self.open.len(right)?);
        for index in 0..left_size.min(right_size) {
            let (left, right) = (self.open.at(left, index)?, self.open.at(right, index)?);
            if !self.equal(&left, &right)?.is(true) {
                return self.less(&left, &right);
            }
        }
        Ok((left_size < right_size).into())
    }

    /// Entries that are incomparable may make their maps so.
    fn are_comparable(&self, left: &Map, right: &Map) -> Result<bool> {
        let shared = left.iter().filter_map(|(key, value)| Some((value, right.get(key)?)));
        let ordered = Truth::all(shared.map(|(left, right)| {
            Ok(self.less(left, right)?.or(self.compare(
                ComparisonOp::GreaterOrEqual,
                left,
                right,
            )?))
        }))?;
        Ok(self.holds(ordered)? || self.open.either())
    }

    /// Null if either value is, and otherwise the rule, which is told the type that they share.
    fn on_non_nulls(
        &self,
        left: &Value,
        right: &Value,
        rule: impl FnOnce(&Value, &Value, Types) -> Result<Truth>,
    ) -> Result<Truth> {
        self.budget.acts(1)?;
        if left.is_null() || right.is_null() {
            return Ok(Truth::NULL);
        }
        self.or_unknown((|| {
            let (left, right) = (self.open.comparable(left)?, self.open.comparable(right)?);
            rule(&left, &right, self.family(&left)? & self.family(&right)?)
        })())
    }

    /// A value's type, with integers and floats as one.
    pub(super) fn family(&self, value: &Value) -> Result<Types> {
        let of_value = self.open.type_of(value)?;
        Ok(if Types::NUMBER.contains(of_value) { Types::NUMBER } else { of_value })
    }

    pub(super) fn is_same(&self, left: &Value, right: &Value) -> Result<bool> {
        Ok(left == right || self.open.force(left)? == self.open.force(right)?)
    }

    /// As if both were decimals of unlimited precision. NaN is unordered.
    pub(super) fn compare_numbers(&self, left: &Value, right: &Value) -> Result<Option<Ordering>> {
        Ok(match (left, right) {
            (Value::Integer(left), Value::Integer(right)) => Some(left.cmp(right)),
            (Value::Float(left), Value::Float(right)) => left.partial_cmp(right),
            (Value::Integer(integer), Value::Float(float)) => compare_exactly(*integer, *float),
            (Value::Float(float), Value::Integer(integer)) => {
                compare_exactly(*integer, *float).map(Ordering::reverse)
            }
            _ => match self.open.compare_numbers(left, right)? {
                Some(order) => Some(order),
                None => self.compare_numbers(&self.open.force(left)?, &self.open.force(right)?)?,
            },
        })
    }
}

/// The cast saturates, which keeps the order for floats beyond any integer.
fn compare_exactly(integer: i64, float: f64) -> Option<Ordering> {
    let by_fraction = float.floor().partial_cmp(&float)?;
    Some(i128::from(integer).cmp(&(float.floor() as i128)).then(by_fraction))
}

fn has_null(map: &Map) -> bool {
    map.values().any(Value::is_null)
}

/// Neo4j compares maps by their sizes, then their keys, and then their values.
fn as_entries(map: &Map) -> Value {
    let keys = map.keys().cloned().map(Value::from);
    [(map.len() as i64).into()].into_iter().chain(keys).chain(map.values().cloned()).collect()
}

/// A path compares as the list of its nodes and relationships, alternating.
pub fn as_list(path: &Path) -> Value {
    let relationships = path.relationships.iter().map(|id| Value::from(*id));
    path.nodes.iter().map(|id| Value::from(*id)).interleave(relationships).collect()
}
