//! Following one relationship from each row, or two that meet.

use super::marks::{Marks, changes};
use super::{Batch, Column, Executor, Next};
use crate::bitset::Bitset;
use crate::budget::{Halt, Result};
use crate::plan::{Hop, Link};
use crate::storage::{Edge, Entity};

/// How much longer a list must be for binary search in it to beat reading it.
const LOPSIDED: usize = 16;

/// Rows that each extend an input row by an edge of each link.
struct Found<'a, const N: usize> {
    links: [&'a Link; N],
    parents: Vec<u32>,
    edges: [Vec<Edge>; N],
}

impl<'a, const N: usize> Found<'a, N> {
    fn new(links: [&'a Link; N]) -> Self {
        Self { links, parents: Vec::new(), edges: links.map(|_| Vec::new()) }
    }

    /// Takes the edges that have been added as matches of one row. Returns how many rows it holds.
    #[inline]
    fn assign(&mut self, parent: usize) -> usize {
        self.parents.resize(self.edges[0].len(), parent as u32);
        self.parents.len()
    }

    fn drain(&mut self, input: &Batch, keep: &Bitset) -> Batch {
        let mut batch = input.take(&self.parents, keep);
        let Link { to, closes, .. } = *self.links[0];
        if !closes && keep.contains(to) {
            batch.put(
                to,
                Column::Ids(Entity::Node, self.edges[0].iter().map(|edge| edge.node).collect()),
            );
        }
        for (link, edges) in self.links.iter().zip(&mut self.edges) {
            if keep.contains(link.relationships) {
                let ids = edges.iter().map(|edge| edge.relationship).collect();
                batch.put(link.relationships, Column::Ids(Entity::Relationship, ids));
            }
            edges.clear();
        }
        self.parents.clear();
        batch
    }
}

impl Executor<'_> {
    pub(super) fn expand(
        &self,
        link: &Link,
        hop: &Hop,
        batch: &Batch,
        keep: &Bitset,
        next: Next,
    ) -> Result {
        if link.closes {
            return self.close(link, hop, batch, keep, next);
        }
        let neighbours = self.neighbours(link.heading(hop), hop.types.as_ref());
        let (sources, mut found) = (batch.ids(link.from)?, Found::new([link]));
        neighbours.prefetch(&sources);
        for (index, &from) in sources.iter().enumerate() {
            self.budget.spend(neighbours.listed(from))?;
            neighbours.append(from, &mut found.edges[0]);
            if found.assign(index) >= self.settings().batch_size {
                next(found.drain(batch, keep))?;
            }
        }
        next(found.drain(batch, keep))
    }

    /// Finds the relationships between two bound nodes, from the one that changes less often.
    fn close(&self, link: &Link, hop: &Hop, batch: &Batch, keep: &Bitset, next: Next) -> Result {
        let (mut steady, mut others) = (batch.ids(link.from)?, batch.ids(link.to)?);
        let mut heading = link.heading(hop);
        if changes(&others) < changes(&steady) {
            (steady, others, heading) = (others, steady, heading.reversed());
        }
        let neighbours = self.neighbours(heading, hop.types.as_ref());
        let (mut found, mut marks) = (Found::new([link]), Marks::default());
        neighbours.prefetch(&steady);
        for (index, (&from, &to)) in steady.iter().zip(others.iter()).enumerate() {
            marks.follow(&steady[index..], &neighbours);
            if marks.may_join(from, to) {
                found.edges[0].extend(neighbours.between(from, to));
                if found.assign(index) >= self.settings().batch_size {
                    next(found.drain(batch, keep))?;
                }
            }
        }
        next(found.drain(batch, keep))
    }

    pub(super) fn intersect(
        &self,
        links: &[Link; 2],
        batch: &Batch,
        keep: &Bitset,
        next: Next,
    ) -> Result {
        let arm = |link| -> Result<_> {
            let hop = Link::hop(link).ok_or_else(|| Halt::impossible("only hops intersect"))?;
            Ok((
                link,
                self.neighbours(link.heading(hop), hop.types.as_ref()),
                batch.ids(link.from)?,
            ))
        };
        let mut arms = [arm(&links[0])?, arm(&links[1])?];
        // The first arm is the steadier: its node changes less often from row to row.
        arms.sort_by_cached_key(|(_, _, nodes)| changes(nodes));
        let [(first, steady, steady_nodes), (second, other, other_nodes)] = &arms;
        other.prefetch(other_nodes);
        let (mut found, mut marks) = (Found::new([*first, *second]), Marks::default());

        for (index, (&one, &two)) in steady_nodes.iter().zip(other_nodes.iter()).enumerate() {
            let (steady_length, other_length) = (steady.listed(one), other.listed(two));
            self.budget.spend(steady_length + other_length)?;
            let [steady_edges, other_edges] = &mut found.edges;
            let mut add = |steady_edge, other_edge| {
                steady_edges.push(steady_edge);
                other_edges.push(other_edge);
            };
            if other_length > LOPSIDED * steady_length {
                steady
                    .of(one)
                    .for_each(|edge| other.between(two, edge.node).for_each(|met| add(edge, met)));
            } else {
                if steady_length <= LOPSIDED * other_length
                    || steady_nodes.get(index + 1) == Some(&one)
                {
                    marks.move_to(one, steady);
                }
                for (list, edges) in other.lists(two).into_iter().enumerate() {
                    for &edge in edges {
                        if marks.may_join(one, edge.node) && other.admits(two, list, edge) {
                            steady.between(one, edge.node).for_each(|met| add(met, edge));
                        }
                    }
                }
            }
            if found.assign(index) >= self.settings().batch_size {
                next(found.drain(batch, keep))?;
            }
        }
        next(found.drain(batch, keep))
    }
}
