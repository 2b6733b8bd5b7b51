//! The relationships that one step of a pattern may follow.

use cydiff_syntax::ast::Direction;

use super::adjacency::{Adjacency, Edge};
use super::{Entity, Id, LabelTest, Store, Symbol};
use crate::Settings;

#[derive(Clone, Copy)]
pub struct Neighbours<'a> {
    store: &'a Store,
    direction: Direction,
    types: Option<&'a LabelTest>,
    /// One adjacency, or outgoing and then incoming.
    first: &'a Adjacency,
    second: Option<&'a Adjacency>,
    /// The test of the type, unless every edge of the adjacencies passes it.
    residual: Option<&'a LabelTest>,
}

impl Store {
    pub fn neighbours<'a>(
        &'a self,
        direction: Direction,
        types: Option<&'a LabelTest>,
        settings: &Settings,
    ) -> Neighbours<'a> {
        let types = self.unless_all_pass(types);
        let own = self.type_with_own_views(types, settings);
        let residual = types.filter(|_| own.is_none());
        let first = self.adjacency(own, usize::from(direction == Direction::Left), settings);
        let second = (direction == Direction::Either).then(|| self.adjacency(own, 1, settings));
        Neighbours { store: self, direction, types, first, second, residual }
    }

    /// As [`Neighbours::degrees`], if that can be told without an adjacency.
    pub fn degrees(
        &self,
        direction: Direction,
        types: Option<&LabelTest>,
        nodes: &[Id],
        settings: &Settings,
    ) -> Option<Vec<u64>> {
        let types = self.unless_all_pass(types);
        let own = self.type_with_own_views(types, settings);
        if direction == Direction::Either || types.is_some() && own.is_none() {
            return None;
        }
        let degrees = self.degrees_by_node(own, usize::from(direction == Direction::Left));
        let degree = |&node: &Id| degrees.get(node as usize).map_or(0, |&degree| degree.into());
        Some(nodes.iter().map(degree).collect())
    }

    fn unless_all_pass<'t>(&self, types: Option<&'t LabelTest>) -> Option<&'t LabelTest> {
        let all = self.alive(Entity::Relationship).count;
        types.filter(|test| !matches!(test, LabelTest::Is(it) if self.type_count(it.symbol) == all))
    }

    fn type_with_own_views(
        &self,
        types: Option<&LabelTest>,
        settings: &Settings,
    ) -> Option<Symbol> {
        let LabelTest::Is(token) = types? else { return None };
        let is_large = self.alive(Entity::Relationship).count >= settings.index_threshold;
        (is_large && (token.symbol as usize) < self.types.len()).then_some(token.symbol)
    }
}

impl<'a> Neighbours<'a> {
    /// Two sorted lists that hold all of a node's edges, and perhaps some that `admits` refuses.
    #[inline]
    pub fn lists(&self, node: Id) -> [&'a [Edge]; 2] {
        [self.first.edges(node), self.second.map_or(&[], |second| second.edges(node))]
    }

    /// Call it before going through the lists of a batch of nodes.
    pub fn prefetch(&self, nodes: &[Id]) {
        [self.first].into_iter().chain(self.second).for_each(|side| side.prefetch(nodes));
    }

    /// The length of those lists together.
    #[inline]
    pub fn listed(&self, node: Id) -> usize {
        self.lists(node).iter().map(|edges| edges.len()).sum()
    }

    /// A self-loop is in both lists, and counts in the first.
    #[inline]
    pub fn admits(&self, from: Id, list: usize, edge: Edge) -> bool {
        (list == 0 || edge.node != from)
            && self
                .residual
                .is_none_or(|test| self.store.relationship_passes(edge.relationship, test))
    }

    /// A quicker way to add all of [`Self::of`] to a vector.
    #[inline]
    pub fn append(&self, node: Id, edges: &mut Vec<Edge>) {
        if self.residual.is_some() {
            return edges.extend(self.of(node));
        }
        let [first, second] = self.lists(node);
        edges.extend_from_slice(first);
        second.split(|edge| edge.node == node).for_each(|part| edges.extend_from_slice(part));
    }

    #[inline]
    pub fn of(&self, node: Id) -> Edges<'a> {
        Edges { neighbours: *self, from: node, lists: self.lists(node) }
    }

    #[inline]
    pub fn between(&self, from: Id, to: Id) -> Edges<'a> {
        let [first, second] = self.lists(from);
        Edges {
            neighbours: *self,
            from,
            lists: [Edge::leading_to(first, to), Edge::leading_to(second, to)],
        }
    }

    pub fn degrees(&self, nodes: &[Id]) -> Vec<u64> {
        if self.second.is_none() && self.residual.is_none() {
            return nodes.iter().map(|&node| self.first.degree(node).into()).collect();
        }
        nodes.iter().map(|&node| self.degree(node) as u64).collect()
    }

    #[inline]
    fn degree(&self, node: Id) -> usize {
        let [first, second] = self.lists(node);
        match self.residual {
            None => first.len() + second.len() - Edge::leading_to(second, node).len(),
            Some(_) => self.of(node).count(),
        }
    }

    /// Where a relationship with these ends leads, if it is one of the node's edges.
    #[inline]
    pub fn far_end(&self, node: Id, relationship: Id, [source, target]: [Id; 2]) -> Option<Id> {
        let far = if source == node && self.direction != Direction::Left {
            target
        } else if target == node && self.direction != Direction::Right {
            source
        } else {
            return None;
        };
        self.types
            .is_none_or(|test| self.store.relationship_passes(relationship, test))
            .then_some(far)
    }
}

pub struct Edges<'a> {
    neighbours: Neighbours<'a>,
    from: Id,
    lists: [&'a [Edge]; 2],
}

impl Iterator for Edges<'_> {
    type Item = Edge;

    #[inline]
    fn next(&mut self) -> Option<Edge> {
        for list in 0..2 {
            while let Some(&edge) = self.lists[list].split_off_first() {
                if self.neighbours.admits(self.from, list, edge) {
                    return Some(edge);
                }
            }
        }
        None
    }
}
