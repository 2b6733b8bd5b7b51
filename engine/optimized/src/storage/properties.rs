//! One property of all nodes, or of all relationships, as a typed column.

use std::sync::OnceLock;

use cydiff_model::Value;
use hashbrown::HashMap;
use itertools::{Itertools, izip};

use super::index::Index;
use super::{Id, Members};
use crate::expression::equals;

#[derive(Clone, Debug, Default)]
pub struct Properties {
    present: Members,
    cells: Cells,
    /// Built by the first seek that is worth it.
    index: OnceLock<Index>,
}

#[derive(Clone, Debug)]
enum Cells {
    Integers(Vec<i64>),
    Floats(Vec<f64>),
    Mixed(Vec<Value>),
    /// For a key that few entities have.
    Sparse(HashMap<Id, Value>),
}

impl Default for Cells {
    fn default() -> Self {
        Self::Integers(Vec::new())
    }
}

impl Properties {
    pub fn count(&self) -> usize {
        self.present.count
    }

    #[inline]
    pub fn get(&self, id: Id) -> Option<Value> {
        self.present.ids.contains(id).then(|| match &self.cells {
            Cells::Integers(cells) => Value::Integer(cells[id as usize]),
            Cells::Floats(cells) => Value::Float(cells[id as usize]),
            Cells::Mixed(cells) => cells[id as usize].clone(),
            Cells::Sparse(cells) => cells[&id].clone(),
        })
    }

    /// The values of these entities, if each has an integer.
    pub fn integers(&self, ids: &[Id]) -> Option<Vec<i64>> {
        let Cells::Integers(cells) = &self.cells else { return None };
        Some(self.gather(cells, ids)?.copied().collect())
    }

    /// The values of these entities, if each has a float.
    pub fn floats(&self, ids: &[Id]) -> Option<Vec<f64>> {
        let Cells::Floats(cells) = &self.cells else { return None };
        Some(self.gather(cells, ids)?.copied().collect())
    }

    /// The values of these entities, if each has one and they are not all numbers of one type.
    pub fn values<'a>(&'a self, ids: &'a [Id]) -> Option<impl Iterator<Item = &'a Value>> {
        if let Cells::Mixed(cells) = &self.cells { self.gather(cells, ids) } else { None }
    }

    fn gather<'a, T>(
        &self,
        cells: &'a [T],
        ids: &'a [Id],
    ) -> Option<impl Iterator<Item = &'a T> + use<'a, T>> {
        let complete = if self.count() == cells.len() {
            let end = cells.len() as Id;
            ids.iter().fold(true, |all, &id| all & (id < end))
        } else {
            ids.iter().all(|&id| self.present.ids.contains(id))
        };
        complete.then(|| ids.iter().map(|&id| &cells[id as usize]))
    }

    /// Null removes the property. Returns what was there.
    pub(super) fn set(&mut self, id: Id, value: Value) -> Value {
        let old = self.get(id).unwrap_or_default();
        if value.is_null() {
            if self.present.put(id, false) {
                self.cells.release(id);
            }
            return old;
        }
        if self.index.get_mut().is_some_and(|index| !index.add(id, &value)) {
            self.index.take();
        }
        if !self.suits(id, &value) {
            self.rearrange(id, &value);
        }
        self.present.put(id, true);
        self.cells.put(id, value);
        old
    }

    fn suits(&self, id: Id, value: &Value) -> bool {
        let length = match (&self.cells, value) {
            (Cells::Sparse(_), _) => return !self.count().is_power_of_two(),
            (Cells::Integers(cells), Value::Integer(_)) => cells.len(),
            (Cells::Floats(cells), Value::Float(_)) => cells.len(),
            (Cells::Mixed(cells), _) => cells.len(),
            _ => return false,
        };
        (id as usize) < length || !self.is_sparse(id)
    }

    fn is_sparse(&self, highest: Id) -> bool {
        highest as usize > 64 + 16 * self.count()
    }

    /// Moves the values to the tightest cells that can also take one more.
    fn rearrange(&mut self, id: Id, value: &Value) {
        let held = self.entries().collect_vec();
        let values = || held.iter().map(|(_, value)| value).chain([value]);
        self.cells = if self.is_sparse(held.last().map_or(id, |(last, _)| id.max(*last))) {
            Cells::Sparse(HashMap::new())
        } else if values().all(|value| matches!(value, Value::Integer(_))) {
            Cells::Integers(Vec::new())
        } else if values().all(|value| matches!(value, Value::Float(_))) {
            Cells::Floats(Vec::new())
        } else {
            Cells::Mixed(Vec::new())
        };
        held.into_iter().for_each(|(id, value)| self.cells.put(id, value));
    }

    fn entries(&self) -> impl Iterator<Item = (Id, Value)> {
        self.present.ids.iter().filter_map(|id| Some((id, self.get(id)?)))
    }

    /// Adds the entities whose value equals `wanted`, in any order and perhaps twice. Returns how
    /// many it looked at.
    pub fn seek(&self, wanted: &Value, index_threshold: usize, found: &mut Vec<Id>) -> usize {
        let mut tried = 0;
        let visit = |id| {
            tried += 1;
            if self.get(id).is_some_and(|value| equals(&value, wanted, false) == Some(true)) {
                found.push(id);
            }
        };
        match self.index(index_threshold) {
            Some(index) => index.candidates(wanted).for_each(visit),
            None => self.present.ids.iter().for_each(visit),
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
        let (Cells::Integers(cells), Some(index)) = (&self.cells, self.index(index_threshold))
        else {
            return None;
        };
        let mut chains = keys.iter().map(|&key| index.candidates(&key.into())).collect_vec();
        let mut firsts = chains.iter_mut().map(Iterator::next).collect_vec();
        let holds = |id: Id, key| self.present.ids.contains(id) && cells[id as usize] == key;
        for (first, &key) in firsts.iter_mut().zip(keys) {
            *first = first.filter(|&id| holds(id, key));
        }
        Some(izip!(keys, firsts, chains).map(move |(&key, first, others)| {
            first.into_iter().chain(others.filter(move |&id| holds(id, key)))
        }))
    }

    fn index(&self, threshold: usize) -> Option<&Index> {
        let build = || Index::of(self.count(), self.entries());
        (self.count() >= threshold).then(|| self.index.get_or_init(build))
    }

    /// An estimate of how many entities share a value, from a sample.
    pub fn entities_per_value(&self, end: Id) -> f64 {
        let stride = (end as usize / 64).max(1) | 1;
        let mut sample = (0..end).step_by(stride).filter_map(|id| self.get(id)).collect_vec();
        sample.sort_unstable();
        let repeats = sample.windows(2).filter(|pair| pair[0] == pair[1]).count();
        let distinct = (sample.len() - repeats) as f64;
        let values = distinct.max((sample.len() * sample.len()) as f64 / (2 * repeats) as f64);
        if repeats == 0 { 1.0 } else { (self.count() as f64 / values).max(1.0) }
    }
}

impl Cells {
    fn put(&mut self, id: Id, value: Value) {
        match (self, value) {
            (Self::Integers(cells), Value::Integer(integer)) => *super::entry(cells, id) = integer,
            (Self::Floats(cells), Value::Float(float)) => *super::entry(cells, id) = float,
            (Self::Mixed(cells), value) => *super::entry(cells, id) = compact(value),
            (Self::Sparse(cells), value) => drop(cells.insert(id, value)),
            _ => unreachable!("the cells were arranged to suit the value"),
        }
    }

    fn release(&mut self, id: Id) {
        match self {
            Self::Mixed(cells) => cells[id as usize] = Value::Null,
            Self::Sparse(cells) => drop(cells.remove(&id)),
            Self::Integers(_) | Self::Floats(_) => {}
        }
    }
}

/// A short string is copied. Left where a request's parser put it, it would lie far from the others
/// of its column, and keep the heap around it in fragments.
fn compact(value: Value) -> Value {
    match value {
        Value::String(text) if text.len() <= 64 => Value::from(&*text),
        other => other,
    }
}
