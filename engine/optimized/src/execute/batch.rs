//! Some rows of a table, column by column.

use std::borrow::Cow;

use cydiff_model::Value;

use crate::bitset::Bitset;
use crate::budget::{Halt, Result};
use crate::expression::logic::Truth;
use crate::plan::Slot;
use crate::storage::{Entity, Id, NULL};

#[derive(Clone, Debug)]
pub enum Column {
    Constant(Value),
    Ids(Entity, Vec<Id>),
    Integers(Vec<i64>),
    Floats(Vec<f64>),
    Truths(Vec<Truth>),
    Values(Vec<Value>),
}

impl Column {
    #[inline]
    pub fn get(&self, index: usize) -> Value {
        match self {
            Self::Constant(value) => value.clone(),
            Self::Ids(entity, ids) => entity.value(ids[index]),
            Self::Integers(integers) => Value::Integer(integers[index]),
            Self::Floats(floats) => Value::Float(floats[index]),
            Self::Truths(truths) => truths[index].into(),
            Self::Values(values) => values[index].clone(),
        }
    }

    /// As [`Self::get`], but it spares shared values the counting of a reference.
    #[inline]
    pub fn at(&self, index: usize) -> Cow<'_, Value> {
        match self {
            Self::Constant(value) => Cow::Borrowed(value),
            Self::Values(values) => Cow::Borrowed(&values[index]),
            _ => Cow::Owned(self.get(index)),
        }
    }

    pub fn take(&self, indices: &[u32]) -> Self {
        match self {
            Self::Constant(_) => self.clone(),
            Self::Ids(entity, ids) => Self::Ids(*entity, take(ids, indices)),
            Self::Integers(integers) => Self::Integers(take(integers, indices)),
            Self::Floats(floats) => Self::Floats(take(floats, indices)),
            Self::Truths(truths) => Self::Truths(take(truths, indices)),
            Self::Values(values) => Self::Values(take(values, indices)),
        }
    }
}

fn take<T: Clone>(items: &[T], indices: &[u32]) -> Vec<T> {
    indices.iter().map(|&index| items[index as usize].clone()).collect()
}

/// The tightest column that holds the values.
impl From<Vec<Value>> for Column {
    fn from(mut values: Vec<Value>) -> Self {
        fn all<T>(values: &[Value], part: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
            values.iter().map(part).collect()
        }
        let typed = match &values[..] {
            [_] => values.pop().map(Self::Constant),
            [Value::Integer(_), ..] => all(&values, |value| {
                if let Value::Integer(integer) = value { Some(*integer) } else { None }
            })
            .map(Self::Integers),
            [Value::Float(_), ..] => {
                all(
                    &values,
                    |value| if let Value::Float(float) = value { Some(*float) } else { None },
                )
                .map(Self::Floats)
            }
            [first, ..] if let Some((entity, _)) = Entity::of(first) => {
                let id = |value: &Value| match Entity::of(value) {
                    Some((other, id)) => (other == entity).then_some(id),
                    None => value.is_null().then_some(NULL),
                };
                all(&values, id).map(|ids| Self::Ids(entity, ids))
            }
            _ => None,
        };
        typed.unwrap_or(Self::Values(values))
    }
}

#[derive(Clone, Debug)]
pub struct Batch {
    pub len: usize,
    columns: Vec<(Slot, Column)>,
    /// How often each row occurs, unless once. A weight is never zero, and saturates.
    pub weights: Option<Vec<u64>>,
}

impl Batch {
    pub fn new(len: usize) -> Self {
        Self { len, columns: Vec::new(), weights: None }
    }

    pub fn unit() -> Self {
        Self::new(1)
    }

    /// The steps that handling it is worth.
    pub fn cost(&self) -> usize {
        self.len * (1 + self.columns.len() / 8)
    }

    pub fn columns(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter().map(|(_, column)| column)
    }

    #[inline]
    pub fn find(&self, slot: Slot) -> Option<&Column> {
        self.columns.iter().find(|(held, _)| *held == slot).map(|(_, column)| column)
    }

    #[inline]
    pub fn column(&self, slot: Slot) -> Result<&Column> {
        self.find(slot).ok_or_else(|| Halt::impossible("a slot is read that nothing has bound"))
    }

    /// A column of nodes, or of relationships.
    pub fn ids(&self, slot: Slot) -> Result<Cow<'_, [Id]>> {
        let id = |value: &Value| Entity::of(value).map_or(NULL, |(_, id)| id);
        Ok(match self.column(slot)? {
            Column::Ids(_, ids) => Cow::Borrowed(ids),
            other => (0..self.len).map(|index| id(&other.get(index))).collect(),
        })
    }

    /// Adds a column for a slot that has none.
    pub fn put(&mut self, slot: Slot, column: Column) {
        self.columns.push((slot, column));
    }

    /// Adds a column that tells, later on, which of these rows a row comes from.
    pub fn numbered(mut self, origin: Slot) -> Self {
        self.put(origin, Column::Integers((0..self.len as i64).collect()));
        self
    }

    pub fn origins(&self, origin: Slot) -> Result<Cow<'_, [i64]>> {
        match self.column(origin)? {
            Column::Integers(rows) => Ok(Cow::Borrowed(rows)),
            _ => Err(Halt::impossible("the rows have lost their numbers")),
        }
    }

    pub fn keeping(mut self, keep: &Bitset) -> Self {
        self.columns.retain(|(slot, _)| keep.contains(*slot));
        self
    }

    /// A copy of some columns, without the weights.
    pub fn only(&self, slots: &Bitset) -> Self {
        let columns =
            self.columns.iter().filter(|(slot, _)| slots.contains(*slot)).cloned().collect();
        Self { len: self.len, columns, weights: None }
    }

    pub fn take(&self, indices: &[u32], keep: &Bitset) -> Self {
        let kept = self.columns.iter().filter(|(slot, _)| keep.contains(*slot));
        Self {
            len: indices.len(),
            columns: kept.map(|(slot, column)| (*slot, column.take(indices))).collect(),
            weights: self.weights.as_ref().map(|weights| take(weights, indices)),
        }
    }

    /// The rows at some positions, which may repeat, without the weights.
    pub fn spread(&self, indices: &[u32]) -> Self {
        let columns =
            self.columns.iter().map(|(slot, column)| (*slot, column.take(indices))).collect();
        Self { len: indices.len(), columns, weights: None }
    }

    /// The rows that pass.
    pub fn select(
        self,
        passes: impl ExactSizeIterator<Item = bool> + Clone,
        keep: &Bitset,
    ) -> Self {
        if passes.clone().fold(true, |all, pass| all & pass) {
            return self.keeping(keep);
        }
        self.take(&positions(passes), keep)
    }

    /// One row, without its weight.
    pub fn row(&self, index: usize) -> Self {
        let columns = self
            .columns
            .iter()
            .map(|(slot, column)| (*slot, Column::Constant(column.get(index))))
            .collect();
        Self { len: 1, columns, weights: None }
    }

    #[inline]
    pub fn weight(&self, index: usize) -> u64 {
        self.weights.as_ref().map_or(1, |weights| weights[index])
    }

    pub fn total_weight(&self) -> u64 {
        let sum = |weights: &Vec<u64>| {
            weights.iter().fold(0u64, |sum, weight| sum.saturating_add(*weight))
        };
        self.weights.as_ref().map_or(self.len as u64, sum)
    }

    /// Each row's position, as often as the row occurs.
    pub fn repeated_rows(&self) -> impl Iterator<Item = usize> {
        (0..self.len).flat_map(|index| (0..self.weight(index)).map(move |_| index))
    }
}

/// Where the tests pass. It has no branch for the processor to mispredict.
pub fn positions(passes: impl ExactSizeIterator<Item = bool>) -> Vec<u32> {
    let (mut positions, mut count) = (vec![0; passes.len()], 0);
    for (index, pass) in passes.enumerate() {
        positions[count] = index as u32;
        count += usize::from(pass);
    }
    positions.truncate(count);
    positions
}

/// A relationship, or those of a list.
pub fn relationship_ids(value: &Value) -> impl DoubleEndedIterator<Item = Id> {
    let items = if let Value::List(items) = value { items } else { std::slice::from_ref(value) };
    items.iter().filter_map(Entity::of).map(|(_, id)| id)
}
