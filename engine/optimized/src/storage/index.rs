//! A hash index from a property's values to the entities that have them.

use cydiff_model::Value;

use super::{Id, NULL};
use crate::expression::{hash, hash_integer};

/// It only grows: an entry outlives a change of its value, so a seek checks each candidate. Once it
/// is full its owner drops it, and the next seek builds a fresh one.
#[derive(Clone, Debug)]
pub struct Index {
    /// For each bucket, its latest entry.
    heads: Vec<u32>,
    /// An entity, and the entry before it in the same bucket.
    entries: Vec<(Id, u32)>,
}

impl Index {
    pub fn of(count: usize, values: impl Iterator<Item = (Id, Value)>) -> Self {
        let buckets = (2 * count + 1).next_power_of_two();
        let mut index = Self { heads: vec![NULL; buckets], entries: Vec::with_capacity(count) };
        for (id, value) in values {
            index.add(id, &value);
        }
        index
    }

    /// Whole numbers that are close together, as ids are, get a bucket each.
    #[inline]
    fn bucket(&self, value: &Value) -> usize {
        let bits = self.heads.len().trailing_zeros();
        let spread = |whole: i64| hash_integer(whole >> bits).wrapping_add(whole as u64);
        let hash = match *value {
            Value::Integer(integer) => spread(integer),
            Value::Float(float) if float.fract() == 0.0 => spread(float as i64),
            _ => hash(value),
        };
        hash as usize & (self.heads.len() - 1)
    }

    /// Whether there is room for more.
    pub fn add(&mut self, id: Id, value: &Value) -> bool {
        let bucket = self.bucket(value);
        self.entries.push((id, self.heads[bucket]));
        self.heads[bucket] = self.entries.len() as u32 - 1;
        self.entries.len() < self.heads.len()
    }

    #[inline]
    pub fn candidates(&self, value: &Value) -> impl Iterator<Item = Id> + use<'_> {
        let mut next = self.heads[self.bucket(value)];
        std::iter::from_fn(move || {
            let &(id, earlier) = self.entries.get(next as usize)?;
            next = earlier;
            Some(id)
        })
    }
}
