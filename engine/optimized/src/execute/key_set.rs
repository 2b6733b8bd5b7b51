//! A set of tuples under equivalence, numbered in the order in which they first came.

use super::Executor;
use super::numbering::{Numbering, Pairs};
use crate::budget::{Holdings, Result};
use crate::column::{Column, Pile};

/// Each part of a tuple is numbered alone. Then the tuple so far is paired with one more part.
#[derive(Clone)]
pub struct KeySet {
    parts: Vec<Part>,
    len: usize,
    holdings: Holdings,
}

#[derive(Clone, Default)]
struct Part {
    numbering: Numbering,
    pairs: Pairs,
    /// By tuple, as in the row that first had it.
    values: Pile,
}

/// What became of some rows.
pub struct Inserted {
    /// The number of each row's tuple.
    pub numbers: Vec<u32>,
    /// The rows that were the first to have theirs.
    pub firsts: Vec<u32>,
}

impl KeySet {
    pub fn new(width: usize) -> Self {
        Self { parts: vec![Part::default(); width], len: 0, holdings: Holdings::default() }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn insert(
        &mut self,
        executor: &Executor,
        columns: &[&Column],
        rows: usize,
    ) -> Result<Inserted> {
        let (mut so_far, mut len) = (None::<Vec<u32>>, self.len.max(rows.min(1)));
        for (Part { numbering, pairs, .. }, column) in self.parts.iter_mut().zip(columns) {
            let mut numbers = numbering.number(column, rows, executor.budget)?;
            len = match so_far {
                Some(earlier) => {
                    numbers = pairs.number([(&earlier, len), (&numbers, numbering.len())]);
                    pairs.len()
                }
                None => numbering.len(),
            };
            so_far = Some(numbers);
        }
        let (numbers, mut firsts) = (so_far.unwrap_or_else(|| vec![0; rows]), Vec::new());
        if len > self.len {
            firsts = vec![0; len - self.len + 1];
            let mut count = 0;
            for (row, &number) in numbers.iter().enumerate() {
                firsts[count] = row as u32;
                count += usize::from(number as usize == self.len + count);
            }
            firsts.truncate(count);
            for (part, column) in self.parts.iter_mut().zip(columns) {
                let values = column.take(&firsts);
                executor.hold(&values, count, &mut self.holdings)?;
                part.values.push(values, count);
            }
        }
        self.len = len;
        Ok(Inserted { numbers, firsts })
    }

    /// A column for each part of the tuples.
    pub fn into_columns(mut self) -> Vec<Column> {
        self.parts.iter_mut().map(|part| part.values.drain()).collect()
    }
}
