//! Three-valued logic.

use cydiff_model::Value;

use crate::budget::Result;

/// `None` is null.
pub type Truth = Option<bool>;

#[inline]
pub fn and(left: Truth, right: Truth) -> Truth {
    match (left, right) {
        (Some(false), _) | (_, Some(false)) => Some(false),
        (Some(true), other) => other,
        (None, _) => None,
    }
}

#[inline]
pub fn or(left: Truth, right: Truth) -> Truth {
    not(and(not(left), not(right)))
}

#[inline]
pub fn not(truth: Truth) -> Truth {
    truth.map(|known| !known)
}

#[inline]
pub fn truth(value: &Value) -> Result<Truth> {
    match value {
        Value::Boolean(known) => Ok(Some(*known)),
        Value::Null => Ok(None),
        Value::List(items) => Ok(Some(!items.is_empty())),
        other => Err(super::expected("a boolean", other).into()),
    }
}
