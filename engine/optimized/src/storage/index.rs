//! A hash index from a property's values to the entities that have them. It needs no declaration.

use cydiff_model::Value;
use itertools::{Itertools, izip};

use super::properties::{Cells, MISSING};
use super::{Id, NULL, Properties};
use crate::column::NULL_CODE;
use crate::expression::{equals, hash, hash_integer};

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
    /// Words that are close together, as ids and codes are, get a bucket each.
    #[inline]
    fn bucket(&self, word: i64) -> usize {
        let spread = hash_integer(word >> self.heads.len().trailing_zeros());
        spread.wrapping_add(word as u64) as usize & (self.heads.len() - 1)
    }

    /// Whether there is room for more.
    fn add(&mut self, id: Id, word: i64) -> bool {
        let bucket = self.bucket(word);
        self.entries.push((id, self.heads[bucket]));
        self.heads[bucket] = self.entries.len() as u32 - 1;
        self.entries.len() < self.heads.len()
    }

    #[inline]
    fn candidates(&self, word: i64) -> impl Iterator<Item = Id> + use<'_> {
        let mut next = self.heads[self.bucket(word)];
        std::iter::from_fn(move || {
            let &(id, earlier) = self.entries.get(next as usize)?;
            next = earlier;
            Some(id)
        })
    }
}

impl Properties {
    /// What the index files a value under: the same for equal ones. `None` if no cell equals it.
    fn word(&self, value: &Value) -> Option<i64> {
        match (value, self.plain_dictionary()) {
            (Value::Null, _) => None,
            (_, Some(dictionary)) => dictionary.find(value).map(i64::from),
            (Value::Integer(integer), _) => Some(*integer),
            (Value::Float(float), _) if float.fract() == 0.0 => Some(*float as i64),
            _ => Some(hash(value).cast_signed()),
        }
    }

    /// That of an entity's value.
    #[inline]
    fn word_of(&self, id: Id) -> Option<i64> {
        match &self.cells {
            Cells::Coded(dictionary, codes) if dictionary.is_plain() => {
                Some(self.cell(codes, id, NULL_CODE)).filter(|&it| it != NULL_CODE).map(i64::from)
            }
            _ => self.word(&self.get(id)?),
        }
    }

    fn index(&self, threshold: usize) -> Option<&Index> {
        let build = || {
            let heads = vec![NULL; (2 * self.count() + 1).next_power_of_two()];
            let mut index = Index { heads, entries: Vec::with_capacity(self.count()) };
            for (id, word) in self.ids().filter_map(|id| Some((id, self.word_of(id)?))) {
                index.add(id, word);
            }
            index
        };
        (self.count() >= threshold).then(|| self.index.get_or_init(build))
    }

    /// Call it once the entity has the value.
    pub(super) fn add_to_index(&mut self, id: Id, value: &Value) {
        if self.index.get().is_some()
            && let Some(word) = self.word(value)
            && self.index.get_mut().is_some_and(|index| !index.add(id, word))
        {
            self.index.take();
        }
    }

    /// Adds the entities whose value equals `wanted`, in any order and perhaps twice. Returns how
    /// many it looked at.
    pub fn seek(&self, wanted: &Value, index_threshold: usize, found: &mut Vec<Id>) -> usize {
        let Some(word) = self.word(wanted) else { return 1 };
        let (mut tried, is_coded) = (0, self.plain_dictionary().is_some());
        let visit = |id| {
            tried += 1;
            let is_equal = |value| equals(&value, wanted, false) == Some(true);
            if if is_coded {
                self.word_of(id) == Some(word)
            } else {
                self.get(id).is_some_and(is_equal)
            } {
                found.push(id);
            }
        };
        match self.index(index_threshold) {
            Some(index) => index.candidates(word).for_each(visit),
            None => self.ids().for_each(visit),
        }
        tried
    }

    /// For each key, what `seek` finds; unless the column is not one of indexed integers. A pass for
    /// each step lets the cache misses of many keys overlap.
    pub fn seek_each(
        &self,
        keys: &[i64],
        index_threshold: usize,
    ) -> Option<impl Iterator<Item = impl Iterator<Item = Id>>> {
        let Cells::Integers(cells) = &self.cells else { return None };
        let index = self.index(index_threshold)?;
        let mut chains = keys.iter().map(|&key| index.candidates(key)).collect_vec();
        let mut firsts = chains.iter_mut().map(Iterator::next).collect_vec();
        let holds = |id: Id, key| self.cell(cells, id, MISSING) == key && key != MISSING;
        for (first, &key) in firsts.iter_mut().zip(keys) {
            *first = first.filter(|&id| holds(id, key));
        }
        Some(izip!(keys, firsts, chains).map(move |(&key, first, others)| {
            first.into_iter().chain(others.filter(move |&id| holds(id, key)))
        }))
    }
}
