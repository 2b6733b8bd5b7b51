//! Gathering, row by row, what an operator makes of a batch.

use cydiff_model::Value;

use super::{Batch, Executor, Next};
use crate::bitset::Bitset;
use crate::budget::{Budget, Holdings, Result};
use crate::plan::Slot;

/// Batches double from this size, so that a `LIMIT` or an `EXISTS` ends a costly search soon.
const FIRST_BATCH: usize = 32;

pub struct Output<'a> {
    input: &'a Batch,
    keep: &'a Bitset,
    batch_size: usize,
    largest_batch: usize,
    next: Next<'a>,
    /// For each row, the input row that it extends.
    parents: Vec<u32>,
    columns: Vec<(Slot, Vec<Value>)>,
    holdings: Holdings,
    budget: &'a Budget,
}

impl<'a> Output<'a> {
    pub fn new(
        executor: &Executor<'a>,
        input: &'a Batch,
        keep: &'a Bitset,
        next: Next<'a>,
    ) -> Self {
        let largest_batch = executor.settings().batch_size;
        Self {
            input,
            keep,
            batch_size: largest_batch.min(FIRST_BATCH),
            largest_batch,
            next,
            parents: Vec::new(),
            columns: Vec::new(),
            holdings: Holdings::default(),
            budget: executor.budget,
        }
    }

    #[inline]
    pub fn wants(&self, slot: Slot) -> bool {
        self.keep.contains(slot)
    }

    /// Gives a value to the row that is being made. Each row must set the same slots.
    #[inline]
    pub fn set(&mut self, slot: Slot, value: Value) -> Result {
        if self.wants(slot) {
            self.holdings.add(&value, self.budget)?;
            match self.columns.iter_mut().find(|(held, _)| *held == slot) {
                Some((_, values)) => values.push(value),
                None => self.columns.push((slot, vec![value])),
            }
        }
        Ok(())
    }

    #[inline]
    pub fn end_row(&mut self, parent: usize) -> Result {
        self.parents.push(parent as u32);
        if self.parents.len() < self.batch_size { Ok(()) } else { self.flush() }
    }

    pub fn flush(&mut self) -> Result {
        if self.parents.is_empty() {
            return Ok(());
        }
        let mut batch = self.input.take(&self.parents, self.keep);
        self.columns.drain(..).for_each(|(slot, values)| batch.put(slot, values.into()));
        self.parents.clear();
        self.holdings = Holdings::default();
        self.batch_size = self.largest_batch.min(2 * self.batch_size);
        (self.next)(batch)
    }
}
