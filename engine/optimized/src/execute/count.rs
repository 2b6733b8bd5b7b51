//! Counting the matches of loose ends without listing them, exactly under Cypher-morphism.

use std::borrow::Cow;

use cydiff_syntax::ast::Direction;

use super::{Batch, Column, Executor, relationship_ids};
use crate::bitset::Bitset;
use crate::budget::{Halt, Result};
use crate::plan::{Leaves, Slot};
use crate::storage::{Id, LabelTest, Neighbours, Store};

/// A family of leaves, for one batch.
struct Family<'a> {
    store: &'a Store,
    neighbours: Neighbours<'a>,
    direction: Direction,
    labels: Option<&'a LabelTest>,
    anchors: Cow<'a, [Id]>,
    leaves: u64,
    /// For each row, how many relationships a leaf may still take.
    free: Vec<u64>,
}

impl Family<'_> {
    #[inline]
    fn fits(&self, node: Id) -> bool {
        self.labels.is_none_or(|labels| self.store.node_passes(node, labels))
    }

    #[inline]
    fn may_take(&self, row: usize, relationship: Id) -> bool {
        self.neighbours.far_end(self.anchors[row], relationship).is_some_and(|far| self.fits(far))
    }

    fn degrees(&self) -> Vec<u64> {
        if self.labels.is_none() {
            return self
                .anchors
                .iter()
                .map(|&anchor| self.neighbours.degree(anchor) as u64)
                .collect();
        }
        let mut degrees = Vec::with_capacity(self.anchors.len());
        for run in self.anchors.chunk_by(Id::eq) {
            let degree = self.neighbours.of(run[0]).filter(|edge| self.fits(edge.node)).count();
            degrees.extend(run.iter().map(|_| degree as u64));
        }
        degrees
    }

    /// The relationships that leaves of both families may take.
    fn shared(&self, other: &Self, row: usize) -> impl Iterator<Item = Id> {
        let (own, others) = (self.anchors[row], other.anchors[row]);
        let opposed =
            self.direction != Direction::Either && self.direction == other.direction.reversed();
        // A relationship that touches both anchors joins them, unless it can touch both with one end.
        let edges = if own == others && !opposed {
            self.neighbours.of(own)
        } else {
            self.neighbours.between(own, others)
        };
        edges
            .filter(move |edge| self.fits(edge.node) && other.may_take(row, edge.relationship))
            .map(|edge| edge.relationship)
    }
}

impl Executor<'_> {
    pub(super) fn count(
        &self,
        families: &[Leaves],
        used: &[Slot],
        mut batch: Batch,
        keep: &Bitset,
    ) -> Result<Batch> {
        let used = used.iter().map(|slot| batch.column(*slot)).collect::<Result<Vec<_>>>()?;
        let family = |leaves| self.family(leaves, &used, &batch);
        let mut ways: Vec<u64> = match families {
            [only] => family(only)?
                .free
                .into_iter()
                .map(|free| falling(free, only.count as u64))
                .collect(),
            [one, other] => {
                let (one, other) = (family(one)?, family(other)?);
                let ways = |row| {
                    let is_used = |id| {
                        used.iter().any(|column| {
                            relationship_ids(&column.get(row)).any(|other| other == id)
                        })
                    };
                    let shared = one.shared(&other, row).filter(|id| !is_used(*id)).count() as u64;
                    ways_for_two(
                        [one.free[row], other.free[row]],
                        shared,
                        [one.leaves, other.leaves],
                    )
                };
                (0..batch.len).map(ways).collect()
            }
            _ => return Err(Halt::impossible("too many families of leaves")),
        };
        for (ways, weight) in ways.iter_mut().zip(batch.weights.iter().flatten()) {
            *ways = ways.saturating_mul(*weight);
        }
        let passes: Vec<_> = ways.iter().map(|ways| *ways > 0).collect();
        batch.weights = Some(ways);
        Ok(batch.select(passes.iter().copied(), keep))
    }

    fn family<'b>(
        &'b self,
        leaves: &'b Leaves,
        used: &[&Column],
        batch: &'b Batch,
    ) -> Result<Family<'b>> {
        let mut family = Family {
            store: self.store,
            neighbours: self.neighbours(leaves.hop.direction, leaves.hop.types.as_ref()),
            direction: leaves.hop.direction,
            labels: leaves.labels.as_ref().filter(|labels| !self.store.all_nodes_pass(labels)),
            anchors: batch.ids(leaves.anchor)?,
            leaves: leaves.count as u64,
            free: Vec::new(),
        };
        let mut free = family.degrees();
        self.budget.spend(free.iter().sum::<u64>() as usize / 16)?;
        for column in used {
            for (row, free) in free.iter_mut().enumerate() {
                *free -= match column {
                    Column::Ids(_, ids) => u64::from(family.may_take(row, ids[row])),
                    lists => relationship_ids(&lists.get(row))
                        .filter(|id| family.may_take(row, *id))
                        .count() as u64,
                };
            }
        }
        family.free = free;
        Ok(family)
    }
}

/// The ways to give each of `leaves` its own one of `choices`.
#[inline]
fn falling(choices: u64, leaves: u64) -> u64 {
    (0..leaves).fold(1, |ways, taken| ways.saturating_mul(choices.saturating_sub(taken)))
}

/// The same for two families that have `shared` choices in common, summed over how many of those
/// the first family takes.
#[inline]
fn ways_for_two(free: [u64; 2], shared: u64, leaves: [u64; 2]) -> u64 {
    let (mut total, mut subsets) = (0u64, 1u64);
    for taken in 0..=shared.min(leaves[0]) {
        let ways = [
            falling(shared, taken),
            falling(free[0] - shared, leaves[0] - taken),
            falling(free[1] - taken, leaves[1]),
        ];
        total = total.saturating_add(ways.into_iter().fold(subsets, u64::saturating_mul));
        let next = u128::from(subsets) * u128::from(leaves[0] - taken) / u128::from(taken + 1);
        subsets = u64::try_from(next).unwrap_or(u64::MAX);
    }
    total
}
