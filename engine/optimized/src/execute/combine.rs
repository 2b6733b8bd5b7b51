//! Combining the rows that hold the same node, and nothing else, by adding up their weights.

use super::sink::Sink;
use super::{Batch, Column, Executor};
use crate::budget::Result;
use crate::plan::Slot;
use crate::storage::{Entity, Id};

#[derive(Clone)]
pub struct Weights {
    slot: Slot,
    /// By node. It is allocated for the first row.
    weights: Vec<u64>,
    reached: Vec<Id>,
}

impl Weights {
    pub fn of(slot: Slot) -> Self {
        Self { slot, weights: Vec::new(), reached: Vec::new() }
    }

    fn add_all(&mut self, executor: &Executor, rows: impl Iterator<Item = (Id, u64)>) {
        if self.weights.is_empty() {
            self.weights = vec![0; executor.store.end(Entity::Node) as usize];
        }
        for (node, more) in rows {
            let weight = &mut self.weights[node as usize];
            if *weight == 0 {
                self.reached.push(node);
            }
            *weight = weight.saturating_add(more);
        }
    }

    /// In the order of ids, in which the next hop reads its lists fastest.
    pub fn finish(mut self, executor: &Executor) -> Vec<Batch> {
        self.reached.sort_unstable();
        let batch = |nodes: &[Id]| {
            let mut batch = Batch::new(nodes.len());
            batch.put(self.slot, Column::Ids(Entity::Node, nodes.to_vec()));
            batch.weights = Some(nodes.iter().map(|&node| self.weights[node as usize]).collect());
            batch
        };
        self.reached.chunks(executor.settings().batch_size).map(batch).collect()
    }
}

impl Sink for Weights {
    fn add(&mut self, executor: &Executor, batch: Batch) -> Result {
        let weights = (0..batch.len).map(|row| batch.weight(row));
        self.add_all(executor, batch.ids(self.slot)?.iter().copied().zip(weights));
        Ok(())
    }

    fn merge(&mut self, executor: &Executor, other: Self) -> Result {
        self.add_all(executor, other.reached.iter().map(|&it| (it, other.weights[it as usize])));
        Ok(())
    }
}
