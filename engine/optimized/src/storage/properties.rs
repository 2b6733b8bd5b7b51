//! One property of all nodes, or of all relationships, as a typed column.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use cydiff_model::{Types, Value};
use itertools::{Either, Itertools};

use super::Id;
use super::index::Index;
use crate::column::{Code, Column, Dictionary, NULL_CODE, all};

/// Stands for a missing number. As a float it is a NaN that no arithmetic gives. A column that has
/// to hold these very bits is coded instead.
pub(super) const MISSING: i64 = 0x7ffd_1e55_c0de_0001;

const SAMPLE_SIZE: usize = 64;

#[derive(Clone, Debug, Default)]
pub struct Properties {
    count: usize,
    /// The id of the first cell. Entities that have a key were often created together.
    first: Id,
    pub(super) cells: Cells,
    /// Built by the first seek that is worth it.
    pub(super) index: OnceLock<Index>,
}

#[derive(Clone, Debug)]
pub(super) enum Cells {
    Integers(Vec<i64>),
    /// As bits.
    Floats(Vec<i64>),
    /// For all other values, and for a mixture.
    Coded(Arc<Dictionary>, Vec<Code>),
    /// For a key that few entities have.
    Sparse(BTreeMap<Id, Value>),
}

impl Default for Cells {
    fn default() -> Self {
        Self::Integers(Vec::new())
    }
}

impl Properties {
    pub fn count(&self) -> usize {
        self.count
    }

    #[inline]
    pub(super) fn cell<T: Copy>(&self, cells: &[T], id: Id, missing: T) -> T {
        cells.get(id.wrapping_sub(self.first) as usize).copied().unwrap_or(missing)
    }

    #[inline]
    pub fn get(&self, id: Id) -> Option<Value> {
        let number = |cells| Some(self.cell(cells, id, MISSING)).filter(|&bits| bits != MISSING);
        match &self.cells {
            Cells::Integers(cells) => number(cells).map(Value::Integer),
            Cells::Floats(cells) => number(cells).map(|bits| Value::Float(as_float(bits))),
            Cells::Coded(dictionary, codes) => match self.cell(codes, id, NULL_CODE) {
                NULL_CODE => None,
                code => Some(dictionary.value(code).clone()),
            },
            Cells::Sparse(cells) => cells.get(&id).cloned(),
        }
    }

    /// The values of these entities, and whether each has one.
    pub fn gather(&self, ids: &[Id]) -> (Column, bool) {
        let column = match &self.cells {
            Cells::Integers(cells) | Cells::Floats(cells) => {
                let mut numbers = ids.iter().map(|&id| self.cell(cells, id, MISSING)).collect_vec();
                let is_complete = all(numbers.iter().map(|&bits| bits != MISSING));
                let present =
                    (!is_complete).then(|| numbers.iter().map(|&it| it != MISSING).collect());
                let column = if let Cells::Floats(_) = self.cells {
                    Column::Floats(numbers.into_iter().map(as_float).collect())
                } else {
                    if !is_complete {
                        // One can neither overflow a product nor divide by zero.
                        numbers
                            .iter_mut()
                            .for_each(|it| *it = if *it == MISSING { 1 } else { *it });
                    }
                    Column::Integers(numbers)
                };
                return match present {
                    Some(present) => (Column::Partial(Box::new(column), present), false),
                    None => (column, true),
                };
            }
            Cells::Coded(dictionary, codes) => {
                let codes = ids.iter().map(|&id| self.cell(codes, id, NULL_CODE)).collect_vec();
                // One key may hold integers under one label, and something else under another.
                let values = codes.iter().map(|&code| dictionary.value(code));
                let has_numbers = dictionary.types().intersects(Types::NUMBER);
                let numbers = has_numbers.then(|| Column::of_numbers(values)).flatten();
                numbers.unwrap_or_else(|| Column::Coded(dictionary.clone(), codes))
            }
            Cells::Sparse(_) => {
                ids.iter().map(|&id| self.get(id).unwrap_or_default()).collect_vec().into()
            }
        };
        let is_complete =
            column.presence(ids.len()).is_none_or(|present| all(present.iter().copied()));
        (column, is_complete)
    }

    /// Null removes the property. Returns what was there.
    pub(super) fn set(&mut self, id: Id, value: &Value) -> Value {
        let old = self.get(id).unwrap_or_default();
        if value.is_null() && old.is_null() {
            return old;
        }
        if !value.is_null() && !self.suits(id, value, old.is_null()) {
            self.rearrange(id, value);
        }
        self.count = self.count + usize::from(old.is_null()) - usize::from(value.is_null());
        let was_plain = self.plain_dictionary().is_some();
        self.put(id, value);
        if was_plain != self.plain_dictionary().is_some() {
            self.index.take();
        }
        self.add_to_index(id, value);
        old
    }

    /// The dictionary, if equal values have equal codes in it.
    pub(super) fn plain_dictionary(&self) -> Option<&Dictionary> {
        match &self.cells {
            Cells::Coded(dictionary, _) if dictionary.is_plain() => Some(dictionary),
            _ => None,
        }
    }

    fn suits(&self, id: Id, value: &Value, is_new: bool) -> bool {
        let length = match &self.cells {
            Cells::Sparse(_) => return !(is_new && self.count.is_power_of_two()),
            Cells::Integers(cells) if number_type(value) == Types::INTEGER => cells.len(),
            Cells::Floats(cells) if number_type(value) == Types::FLOAT => cells.len(),
            // Values that have been overwritten stay in the dictionary, until they are the most.
            Cells::Coded(dictionary, codes) if dictionary.values().len() <= 8 + 2 * codes.len() => {
                codes.len()
            }
            _ => return false,
        };
        let fits = |place: Id| (place as usize) < length || !self.is_sparse(place);
        id.checked_sub(self.first).is_some_and(fits)
    }

    fn is_sparse(&self, span: Id) -> bool {
        span as usize > 64 + 32 * self.count
    }

    /// Moves the values to the tightest cells that can also take one more.
    fn rearrange(&mut self, id: Id, value: &Value) {
        let held = self.ids().filter_map(|id| Some((id, self.get(id)?))).collect_vec();
        let (lowest, highest) =
            held.iter().fold((id, id), |(low, high), it| (low.min(it.0), high.max(it.0)));
        let types = held.iter().fold(number_type(value), |types, (_, it)| types | number_type(it));
        // With room below, filling it from the top down is linear too.
        self.first =
            if id == lowest { lowest.saturating_sub((highest - lowest) / 2) } else { lowest };
        self.cells = match types {
            _ if self.is_sparse(2 * (highest - lowest).min(Id::MAX / 2)) => {
                Cells::Sparse(BTreeMap::new())
            }
            Types::INTEGER => Cells::Integers(Vec::new()),
            Types::FLOAT => Cells::Floats(Vec::new()),
            _ => Cells::Coded(Arc::default(), Vec::new()),
        };
        self.index.take();
        held.iter().for_each(|(id, value)| self.put(*id, value));
    }

    /// The cells must suit the value.
    fn put(&mut self, id: Id, value: &Value) {
        fn put<T: Copy>(cells: &mut Vec<T>, place: usize, item: T, missing: T) {
            if cells.len() <= place {
                cells.resize(place + 1, missing);
            }
            cells[place] = item;
        }
        let place = id.wrapping_sub(self.first) as usize;
        match &mut self.cells {
            Cells::Integers(cells) | Cells::Floats(cells) => {
                put(cells, place, bits(value), MISSING)
            }
            Cells::Coded(_, codes) if value.is_null() => codes[place] = NULL_CODE,
            Cells::Coded(dictionary, codes) => {
                put(codes, place, Arc::make_mut(dictionary).intern(value), NULL_CODE);
            }
            Cells::Sparse(cells) if value.is_null() => drop(cells.remove(&id)),
            Cells::Sparse(cells) => drop(cells.insert(id, value.clone())),
        }
    }

    /// Ascending. They include all the entities that have the property.
    pub(super) fn ids(&self) -> impl ExactSizeIterator<Item = Id> {
        let length = match &self.cells {
            Cells::Integers(cells) | Cells::Floats(cells) => cells.len(),
            Cells::Coded(_, codes) => codes.len(),
            Cells::Sparse(cells) => return Either::Left(cells.keys().copied()),
        };
        Either::Right(self.first..self.first + length as Id)
    }

    /// Some of the values, drawn evenly.
    pub fn sample(&self) -> Vec<Value> {
        if let Cells::Sparse(cells) = &self.cells {
            return cells.values().take(SAMPLE_SIZE).cloned().collect();
        }
        let length = self.ids().len();
        let places = (0..length as Id).step_by((length / SAMPLE_SIZE) | 1);
        places.filter_map(|place| self.get(self.first + place)).collect()
    }

    /// An estimate of how many entities share a value.
    pub fn entities_per_value(&self) -> f64 {
        if let Cells::Coded(dictionary, _) = &self.cells {
            return (self.count as f64 / dictionary.values().len() as f64).max(1.0);
        }
        let mut sample = self.sample();
        sample.sort_unstable();
        let repeats = sample.windows(2).filter(|pair| pair[0] == pair[1]).count();
        let distinct = (sample.len() - repeats) as f64;
        let values = distinct.max((sample.len() * sample.len()) as f64 / (2 * repeats) as f64);
        if repeats == 0 { 1.0 } else { (self.count as f64 / values).max(1.0) }
    }
}

fn as_float(bits: i64) -> f64 {
    f64::from_bits(bits.cast_unsigned())
}

fn bits(value: &Value) -> i64 {
    match *value {
        Value::Integer(integer) => integer,
        Value::Float(float) => float.to_bits().cast_signed(),
        _ => MISSING,
    }
}

/// The type of a value that a column of numbers can hold. Any other is taken for null.
fn number_type(value: &Value) -> Types {
    if bits(value) == MISSING { Types::NULL } else { value.type_of() }
}
