//! Counting the matches of loose ends without listing them, exactly under Cypher-morphism.

use std::borrow::Cow;

use cydiff_syntax::ast::Direction;
use itertools::Itertools;

use super::marks::{Marks, changes};
use super::{Batch, Column, Executor, relationship_ids};
use crate::bitset::Bitset;
use crate::budget::{Halt, Result};
use crate::plan::{Leaves, Slot};
use crate::storage::{Edge, Id, LabelTest, Neighbours, Store};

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
    fn may_take(&self, row: usize, relationship: Id, ends: [Id; 2]) -> bool {
        let far = self.neighbours.far_end(self.anchors[row], relationship, ends);
        far.is_some_and(|far| self.fits(far))
    }

    fn degrees(&self) -> Vec<u64> {
        if self.labels.is_none() {
            return self.neighbours.degrees(&self.anchors);
        }
        let mut degrees = Vec::with_capacity(self.anchors.len());
        for run in self.anchors.chunk_by(Id::eq) {
            let degree = self.neighbours.of(run[0]).filter(|edge| self.fits(edge.node)).count();
            degrees.extend(run.iter().map(|_| degree as u64));
        }
        degrees
    }

    /// For each row, the ways to match this family alone.
    fn ways(self) -> Vec<u64> {
        self.free.into_iter().map(|free| falling(free, self.leaves)).collect()
    }

    /// For each row, the ways to match both families.
    fn ways_with(&self, other: &Self, used: &[&Column]) -> Vec<u64> {
        let opposed =
            self.direction != Direction::Either && self.direction == other.direction.reversed();
        let (mut marks, leaves) = (Marks::default(), [self.leaves, other.leaves]);
        let ways = |(row, (&own, &others)): (usize, (&Id, &Id))| {
            let free = [self.free[row], other.free[row]];
            marks.follow(&self.anchors[row..], &self.neighbours);
            // A relationship that touches both anchors joins them, unless one end can touch both.
            let edges = if own == others && !opposed {
                self.neighbours.of(own)
            } else if marks.may_join(own, others) {
                self.neighbours.between(own, others)
            } else {
                return falling(free[0], leaves[0]).saturating_mul(falling(free[1], leaves[1]));
            };
            let is_used = |id| used.iter().any(|it| relationship_ids(&it.get(row)).contains(&id));
            let shared = edges.filter(|&Edge { node, relationship }| {
                self.fits(node)
                    && other.may_take(row, relationship, self.store.ends(relationship))
                    && !is_used(relationship)
            });
            ways_for_two(free, shared.count() as u64, leaves)
        };
        self.anchors.iter().zip(other.anchors.iter()).enumerate().map(ways).collect()
    }
}

impl Executor<'_> {
    pub(super) fn count(
        &self,
        families: &[Leaves],
        used: &[Slot],
        batch: Batch,
        keep: &Bitset,
    ) -> Result<Batch> {
        if let ([leaves], []) = (families, used)
            && let Some(ways) = self.ways_by_degree(leaves, &batch)?
        {
            return Ok(batch.times(ways, keep));
        }
        let used: Vec<_> = used.iter().map(|slot| batch.column(*slot)).try_collect()?;
        let mut families: Vec<_> =
            families.iter().map(|leaves| self.family(leaves, &batch)).try_collect()?;
        used.iter().for_each(|column| self.take_away(column, &mut families));
        families.sort_by_cached_key(|family| changes(&family.anchors));
        let ways = match (families.pop(), &families[..]) {
            (Some(only), []) => only.ways(),
            (Some(other), [steady]) => steady.ways_with(&other, &used),
            _ => return Err(Halt::impossible("too many families of leaves")),
        };
        drop(families);
        Ok(batch.times(ways, keep))
    }

    /// For leaves with no rival, if any node will do for them. It builds no adjacency.
    fn ways_by_degree(&self, leaves: &Leaves, batch: &Batch) -> Result<Option<Vec<u64>>> {
        let Leaves { anchor, hop, labels, count } = leaves;
        if labels.as_ref().is_some_and(|labels| !self.store.all_nodes_pass(labels)) {
            return Ok(None);
        }
        let anchors = batch.ids(*anchor)?;
        let degrees =
            self.store.degrees(hop.direction, hop.types.as_ref(), &anchors, self.settings());
        self.budget.spend(degrees.iter().flatten().sum::<u64>() as usize / 16)?;
        Ok(degrees.map(|all| all.into_iter().map(|free| falling(free, *count as u64)).collect()))
    }

    fn family<'b>(&'b self, leaves: &'b Leaves, batch: &'b Batch) -> Result<Family<'b>> {
        let mut family = Family {
            store: self.store,
            neighbours: self.neighbours(leaves.hop.direction, leaves.hop.types.as_ref()),
            direction: leaves.hop.direction,
            labels: leaves.labels.as_ref().filter(|labels| !self.store.all_nodes_pass(labels)),
            anchors: batch.ids(leaves.anchor)?,
            leaves: leaves.count as u64,
            free: Vec::new(),
        };
        family.free = family.degrees();
        self.budget.spend(family.free.iter().sum::<u64>() as usize / 16)?;
        Ok(family)
    }

    /// A relationship that the row already uses is not free.
    fn take_away(&self, used: &Column, families: &mut [Family]) {
        // Gathered in a loop of their own, so that the cache misses overlap.
        let ends: Vec<_> = match used {
            Column::Ids(_, ids) => ids.iter().map(|&id| self.store.ends(id)).collect(),
            _ => Vec::new(),
        };
        for family in families {
            let mut free = std::mem::take(&mut family.free);
            for (row, free) in free.iter_mut().enumerate() {
                *free -= match used {
                    Column::Ids(_, ids) => u64::from(family.may_take(row, ids[row], ends[row])),
                    lists => relationship_ids(&lists.get(row))
                        .filter(|&id| family.may_take(row, id, self.store.ends(id)))
                        .count() as u64,
                };
            }
            family.free = free;
        }
    }
}

/// The ways to give each of `leaves` its own one of `choices`.
#[inline]
fn falling(choices: u64, leaves: u64) -> u64 {
    if leaves == 1 {
        return choices;
    }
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
