//! A value's place in the order of `ORDER BY`, as far as one wide integer can tell it.

use cydiff_model::Value;

use super::compare::rank;

/// Of two that differ, the less stands for the less value. The highest byte is the rank of the
/// type, and the lowest bit is set if values that are not equivalent may share it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Abbreviation(u128);

/// The bytes of a string that one holds. Its length follows them.
const TEXT_BYTES: usize = 14;

impl Abbreviation {
    pub fn is_exact(self) -> bool {
        self.0 & 1 == 0
    }

    /// One that sorts the other way round, if `descending`.
    #[inline]
    pub fn directed(self, descending: bool) -> Self {
        Self(if descending { self.0 ^ !1 } else { self.0 })
    }
}

#[inline]
pub fn abbreviate(value: &Value) -> Abbreviation {
    let within_type = match *value {
        Value::Integer(integer) => {
            let rounded = integer as f64;
            let is_exact = integer.unsigned_abs() <= 1 << 53;
            number(
                rounded,
                if is_exact { 0 } else { (i128::from(integer) - rounded as i128) as i16 },
            )
        }
        Value::Float(float) if !float.is_nan() => number(float, 0),
        Value::String(ref text) => {
            let (mut bytes, held) = ([0; 16], text.len().min(TEXT_BYTES));
            bytes[1..=held].copy_from_slice(&text.as_bytes()[..held]);
            bytes[15] = if text.len() > held { u8::MAX } else { 2 * held as u8 };
            u128::from_be_bytes(bytes)
        }
        Value::Boolean(boolean) => u128::from(boolean) << 1,
        Value::Node(node) => u128::from(node.0) << 1,
        Value::Relationship(relationship) => u128::from(relationship.0) << 1,
        Value::Null | Value::Float(_) => 0,
        _ => 1,
    };
    Abbreviation(u128::from(rank(value)) << 120 | within_type)
}

/// The nearest float, and how far above it the number lies.
#[inline]
fn number(nearest: f64, excess: i16) -> u128 {
    // Adding zero turns -0.0 into 0.0.
    let bits = (nearest + 0.0).to_bits();
    let ascending = if nearest < 0.0 { !bits } else { bits | 1 << 63 };
    u128::from(ascending) << 32 | u128::from(excess.cast_unsigned() ^ 1 << 15) << 1
}
