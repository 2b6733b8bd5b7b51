//! Some rows of a table, column by column.

use std::borrow::Cow;

use cydiff_model::Value;

use crate::bitset::Bitset;
use crate::budget::{Halt, Result};
use crate::column::{Column, all, positions, take};
use crate::plan::Slot;
use crate::storage::{Entity, Id, NULL};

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
        if all(passes.clone()) {
            return self.keeping(keep);
        }
        self.take(&positions(passes), keep)
    }

    /// Each row so many times over, which may be none.
    pub fn times(mut self, mut factors: Vec<u64>, keep: &Bitset) -> Self {
        for (factor, weight) in factors.iter_mut().zip(self.weights.iter().flatten()) {
            *factor = factor.saturating_mul(*weight);
        }
        let passes: Vec<_> = factors.iter().map(|factor| *factor > 0).collect();
        self.weights = Some(factors);
        self.select(passes.iter().copied(), keep)
    }

    /// In batches of at most so many rows. It must have no weights.
    pub fn split(self, size: usize) -> Vec<Self> {
        if (1..=size).contains(&self.len) {
            return vec![self];
        }
        Vec::from_iter(0..self.len as u32).chunks(size).map(|rows| self.spread(rows)).collect()
    }

    /// Lets go of the dictionaries, which a write would otherwise have to copy.
    pub fn decoded(self) -> Self {
        let columns = self.columns.into_iter().map(|(slot, column)| (slot, column.decoded()));
        Self { columns: columns.collect(), ..self }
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

/// A relationship, or those of a list.
pub fn relationship_ids(value: &Value) -> impl DoubleEndedIterator<Item = Id> {
    let items = if let Value::List(items) = value { items } else { std::slice::from_ref(value) };
    items.iter().filter_map(Entity::of).map(|(_, id)| id)
}
