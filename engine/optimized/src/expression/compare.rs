//! Equality and comparability, which may be null; orderability and equivalence, which are total.

use std::cmp::Ordering;
use std::hash::BuildHasher;
use std::hash::{BuildHasherDefault, DefaultHasher};

use cydiff_model::{Path, Types, Value};
use cydiff_syntax::ast::ComparisonOp;

use super::Rules;
use super::logic::{Truth, and, not, or};

pub fn compare(op: ComparisonOp, left: &Value, right: &Value, rules: Rules) -> Truth {
    let less = |left, right| less(left, right, rules);
    let equal = || equals(left, right, rules.nulls_equal);
    match op {
        ComparisonOp::Equal => equal(),
        ComparisonOp::NotEqual => not(equal()),
        ComparisonOp::Less => less(left, right),
        ComparisonOp::Greater => less(right, left),
        ComparisonOp::LessOrEqual => or(less(left, right), equal()),
        ComparisonOp::GreaterOrEqual => or(less(right, left), equal()),
    }
}

/// `nulls_equal` is the ruling that two nulls under one key of two maps are equal.
#[inline]
pub fn equals(left: &Value, right: &Value, nulls_equal: bool) -> Truth {
    match (left, right) {
        (Value::Integer(left), Value::Integer(right)) => Some(left == right),
        (Value::String(left), Value::String(right)) => Some(left == right),
        _ => equals_in_general(left, right, nulls_equal),
    }
}

fn equals_in_general(left: &Value, right: &Value, nulls_equal: bool) -> Truth {
    match (left, right) {
        (Value::Null, _) | (_, Value::Null) => None,
        (Value::Integer(_) | Value::Float(_), _) => {
            Some(numeric(left, right) == Some(Ordering::Equal))
        }
        (Value::List(left), Value::List(right)) if left.len() == right.len() => {
            all(left.iter().zip(right.iter()).map(|(left, right)| equals(left, right, nulls_equal)))
        }
        (Value::Map(left), Value::Map(right)) if left.keys().eq(right.keys()) => {
            all(left.values().zip(right.values()).map(|pair| match pair {
                (Value::Null, Value::Null) if nulls_equal => Some(true),
                (left, right) => equals(left, right, nulls_equal),
            }))
        }
        _ => Some(left == right),
    }
}

fn all(truths: impl Iterator<Item = Truth>) -> Truth {
    let mut so_far = Some(true);
    for truth in truths {
        so_far = and(so_far, truth);
        if so_far == Some(false) {
            break;
        }
    }
    so_far
}

fn less(left: &Value, right: &Value, rules: Rules) -> Truth {
    match (left, right) {
        (Value::Integer(_) | Value::Float(_), Value::Integer(_) | Value::Float(_)) => {
            Some(numeric(left, right) == Some(Ordering::Less))
        }
        (Value::List(left), Value::List(right)) => items_less(left.iter(), right.iter(), rules),
        (Value::Map(one), Value::Map(other))
            if one.values().chain(other.values()).any(Value::is_null) =>
        {
            // Neo4j meets a null only if the keys, and the values before it, leave a tie.
            match (rules.as_neo4j, one.keys().eq(other.keys())) {
                (false, _) => None,
                (true, false) => Some(order(left, right).is_lt()),
                (true, true) => items_less(one.values(), other.values(), rules),
            }
        }
        (Value::Null | Value::Duration(_) | Value::Graphlet(_), _) => None,
        _ => (left.type_of() == right.type_of()).then(|| order(left, right).is_lt()),
    }
}

/// The first items that are not surely equal decide; with none, a proper prefix is less.
fn items_less<'a, I: Iterator<Item = &'a Value>>(mut left: I, mut right: I, rules: Rules) -> Truth {
    loop {
        match (left.next(), right.next()) {
            (Some(one), Some(other)) if equals(one, other, rules.nulls_equal) == Some(true) => {}
            (Some(one), Some(other)) => return less(one, other, rules),
            (_, rest) => return Some(rest.is_some()),
        }
    }
}

/// The exact order of two numbers. `None` if either is NaN, or no number.
fn numeric(left: &Value, right: &Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Integer(left), Value::Integer(right)) => Some(left.cmp(right)),
        (Value::Float(left), Value::Float(right)) => left.partial_cmp(right),
        (Value::Integer(integer), Value::Float(float)) => {
            // Rounding keeps the order unless it makes a tie, and then the float is whole.
            let rounded = (*integer as f64).partial_cmp(float)?;
            Some(rounded.then_with(|| i128::from(*integer).cmp(&(*float as i128))))
        }
        (Value::Float(_), Value::Integer(_)) => numeric(right, left).map(Ordering::reverse),
        _ => None,
    }
}

/// The order of `ORDER BY`, `min` and `max`.
#[inline]
pub fn order(left: &Value, right: &Value) -> Ordering {
    match (left, right) {
        (Value::Integer(left), Value::Integer(right)) => left.cmp(right),
        (Value::String(left), Value::String(right)) => left.cmp(right),
        _ => order_in_general(left, right),
    }
}

fn order_in_general(left: &Value, right: &Value) -> Ordering {
    let within_type = match (left, right) {
        (Value::Integer(_) | Value::Float(_), _) => numeric(left, right),
        (Value::Boolean(left), Value::Boolean(right)) => Some(left.cmp(right)),
        (Value::Node(left), Value::Node(right)) => Some(left.cmp(right)),
        (Value::Relationship(left), Value::Relationship(right)) => Some(left.cmp(right)),
        (Value::List(left), Value::List(right)) => {
            Some(first_difference(left.iter(), right.iter()).then(left.len().cmp(&right.len())))
        }
        (Value::Map(left), Value::Map(right)) => {
            let by_keys = left.len().cmp(&right.len()).then_with(|| left.keys().cmp(right.keys()));
            Some(by_keys.then_with(|| first_difference(left.values(), right.values())))
        }
        (Value::Path(left), Value::Path(right)) => Some(elements(left).cmp(elements(right))),
        (Value::Graphlet(left), Value::Graphlet(right)) => Some(left.cmp(right)),
        (Value::Temporal(left), Value::Temporal(right)) => left.chronological(right),
        (Value::Duration(left), Value::Duration(right)) => Some(left.sort_order(right)),
        _ => None,
    };
    within_type.unwrap_or_else(|| rank(left).cmp(&rank(right)))
}

/// The order of the first items that are not equivalent.
pub fn first_difference<'a, I: Iterator<Item = &'a Value>>(left: I, right: I) -> Ordering {
    let mut orders = left.zip(right).map(|(left, right)| order(left, right));
    orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}

fn elements(path: &Path) -> impl Iterator<Item = u64> {
    let nodes = path.nodes.iter().map(|node| node.0);
    itertools::interleave(nodes, path.relationships.iter().map(|relationship| relationship.0))
}

/// Values of different ranks are in the order of their ranks.
#[inline]
pub fn rank(value: &Value) -> u8 {
    match value {
        Value::Map(_) => 0,
        Value::Node(_) => 1,
        Value::Relationship(_) => 2,
        Value::List(_) => 3,
        Value::Path(_) => 4,
        Value::Graphlet(_) => 5,
        Value::Temporal(temporal) => match temporal.type_of() {
            Types::DATE_TIME => 6,
            Types::LOCAL_DATE_TIME => 7,
            Types::DATE => 8,
            Types::TIME => 9,
            _ => 10,
        },
        Value::Duration(_) => 11,
        Value::String(_) => 12,
        Value::Boolean(_) => 13,
        Value::Float(float) if float.is_nan() => 15,
        Value::Integer(_) | Value::Float(_) => 14,
        Value::Null | Value::Open(_) => 16,
    }
}

/// The sameness of `DISTINCT` and grouping.
#[inline]
pub fn equivalent(left: &Value, right: &Value) -> bool {
    order(left, right).is_eq()
}

/// The same for equivalent values, and so for equal ones.
#[inline]
pub fn hash(value: &Value) -> u64 {
    match value {
        Value::Integer(integer) => hash_integer(*integer),
        Value::Node(node) => hash_integer(node.0 as i64),
        Value::Relationship(relationship) => hash_integer(relationship.0 as i64),
        _ => hash_in_general(value),
    }
}

fn hash_in_general(value: &Value) -> u64 {
    match value {
        Value::Float(float) if float.fract() == 0.0 => hash_integer(*float as i64),
        Value::Float(float) if !float.is_nan() => hash_integer(float.to_bits().cast_signed()),
        Value::Boolean(boolean) => mix(4, u64::from(*boolean)),
        Value::Null => mix(5, 0),
        Value::String(text) => hash_text(text),
        Value::List(items) => items.iter().map(hash).fold(2, mix),
        Value::Map(entries) => entries.values().map(hash).fold(3, mix),
        _ => BuildHasherDefault::<DefaultHasher>::new().hash_one(value),
    }
}

#[inline]
fn mix(so_far: u64, next: u64) -> u64 {
    hash_integer((so_far.rotate_left(5) ^ next) as i64)
}

#[inline]
pub fn hash_text(text: &str) -> u64 {
    let (words, rest) = text.as_bytes().as_chunks();
    let rest = rest.iter().fold(1, |word, &byte| word << 8 | u64::from(byte));
    mix(words.iter().copied().map(u64::from_le_bytes).fold(1, mix), rest)
}

#[inline]
pub fn hash_integer(integer: i64) -> u64 {
    let product = u128::from(integer as u64 ^ 0x2d35_8dcc_aa6c_78a5) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}
