//! A declared index: the entities of one label or type, in the order of some of their properties.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use cydiff_model::{Types, Value};

use super::{Entity, Id, Symbol};
use crate::expression::{equivalent, first_difference, order};

/// What an index covers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coverage {
    pub entity: Entity,
    /// A node's label, or a relationship's type.
    pub label: Symbol,
    pub keys: Vec<Symbol>,
}

/// It holds each covered entity that has the first key. The later keys may be null.
#[derive(Clone, Debug)]
pub struct OrderedIndex {
    pub coverage: Coverage,
    pub(super) entries: BTreeSet<Entry>,
}

/// Values in the order of `ORDER BY`, so 1 lies beside 1.0. Fewer values come before more.
#[derive(Clone, Debug)]
pub struct Entry {
    pub values: Box<[Value]>,
    pub id: Id,
}

/// What is asked of the first key that has no given value. Bounds are inclusive.
#[derive(Default)]
pub struct Interval {
    pub lowest: Option<Value>,
    pub highest: Option<Value>,
    /// Whether `lowest` is a string that each value must start with.
    pub is_prefix: bool,
}

impl OrderedIndex {
    /// The entities whose first values are equivalent to these, and whose next is in the interval.
    pub fn seek<'a>(
        &'a self,
        given: &'a [Value],
        interval: &'a Interval,
    ) -> impl Iterator<Item = &'a Entry> {
        let lowest = interval.lowest.clone().or_else(|| least_like(interval.highest.as_ref()?));
        let first = Entry { values: given.iter().cloned().chain(lowest).collect(), id: 0 };
        self.entries.range(first..).take_while(move |entry| {
            entry.values.iter().zip(given).all(|(held, wanted)| equivalent(held, wanted))
                && entry.values.get(given.len()).is_none_or(|next| interval.reaches(next))
        })
    }
}

impl Interval {
    /// False once the values, in their order, have left it behind.
    fn reaches(&self, value: &Value) -> bool {
        match (&self.lowest, &self.highest, value) {
            (Some(Value::String(prefix)), _, Value::String(text)) if self.is_prefix => {
                text.starts_with(&**prefix)
            }
            (_, Some(highest), _) => order(value, highest).is_le(),
            (Some(lowest), None, _) => {
                let types = lowest.type_of() | value.type_of();
                types == lowest.type_of() || types == Types::NUMBER
            }
            (None, None, _) => true,
        }
    }
}

/// Where the values start that can be compared with this one, if that is known.
fn least_like(value: &Value) -> Option<Value> {
    match value {
        Value::Integer(_) | Value::Float(_) => Some(f64::NEG_INFINITY.into()),
        Value::String(_) => Some("".into()),
        _ => None,
    }
}

impl Ord for Entry {
    fn cmp(&self, other: &Self) -> Ordering {
        first_difference(self.values.iter(), other.values.iter())
            .then((self.values.len(), self.id).cmp(&(other.values.len(), other.id)))
    }
}

impl PartialOrd for Entry {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Entry {}
