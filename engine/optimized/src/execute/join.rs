//! The hash table of a join: nodes by a key of theirs.

use std::cell::RefCell;

use super::numbering::Numbering;
use super::{Batch, Executor};
use crate::budget::Result;
use crate::column::{Column, NULL_CODE, positions, take};
use crate::expression::equals;
use crate::plan::{Lookup, Pipeline};
use crate::storage::Id;

pub struct JoinTable {
    /// The keys of the nodes come first. It goes on to number those that are looked up.
    keys: RefCell<Numbering>,
    /// Where the nodes of each key start, and where the last end.
    starts: Vec<u32>,
    nodes: Vec<Id>,
}

impl JoinTable {
    /// The nodes that equal each row's key, ascending.
    pub fn probe(&self, executor: &Executor, keys: &Column, len: usize) -> Result<Vec<&[Id]>> {
        let numbers = self.keys.borrow_mut().number(keys, len, executor.budget)?;
        let nodes = |number: u32| match self.starts.get(number as usize..) {
            Some(&[start, end, ..]) => &self.nodes[start as usize..end as usize],
            _ => &[],
        };
        Ok(numbers.into_iter().map(nodes).collect())
    }
}

impl Executor<'_> {
    /// Of the nodes that the pipeline gives.
    pub(super) fn join_table(&self, lookup: &Lookup, source: &Pipeline) -> Result<JoinTable> {
        let (mut keys, mut pairs) = (Numbering::default(), Vec::new());
        self.push(&source.steps, Batch::unit(), &mut |batch| {
            let own = self.column(&lookup.own, &batch)?;
            // A key that equals itself equals all that are equivalent. No other equals anything.
            let is_sound = |key: &_| equals(key, key, self.rules().nulls_equal) == Some(true);
            let rows = match &*own {
                Column::Coded(dictionary, codes) if dictionary.is_plain() => {
                    positions(codes.iter().map(|&code| code != NULL_CODE))
                }
                _ => positions((0..batch.len).map(|row| is_sound(&own.at(row)))),
            };
            let numbers = keys.number(&own.take(&rows), rows.len(), self.budget)?;
            pairs.extend(numbers.into_iter().zip(take(&batch.ids(lookup.node)?, &rows)));
            Ok(())
        })?;
        // A counting sort, from the back.
        let mut starts = vec![0; keys.len() + 1];
        pairs.iter().for_each(|&(key, _)| starts[key as usize] += 1);
        (1..starts.len()).for_each(|key| starts[key] += starts[key - 1]);
        let mut nodes = vec![0; pairs.len()];
        for &(key, node) in pairs.iter().rev() {
            starts[key as usize] -= 1;
            nodes[starts[key as usize] as usize] = node;
        }
        Ok(JoinTable { keys: RefCell::new(keys), starts, nodes })
    }
}
