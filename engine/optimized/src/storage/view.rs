//! Some relationships as seen from one of their ends. Each part is built when it is first needed,
//! and is then kept up to date.

use std::sync::OnceLock;

use super::{Adjacency, Edge, Entity, Id, Members, Store, Symbol, entry};
use crate::Settings;

#[derive(Clone, Debug, Default)]
pub struct View {
    /// By node. Whoever only counts needs no more, and they cost a tenth of the adjacency.
    degrees: OnceLock<Vec<u32>>,
    adjacency: OnceLock<Adjacency>,
}

impl View {
    /// Adds an edge to a node, or takes it away.
    pub fn put(&mut self, node: Id, edge: Edge, present: bool) {
        if let Some(degrees) = self.degrees.get_mut() {
            let degree = entry(degrees, node);
            *degree = if present { *degree + 1 } else { *degree - 1 };
        }
        match self.adjacency.get_mut() {
            Some(adjacency) if present => adjacency.insert(node, edge),
            Some(adjacency) => adjacency.remove(node, edge),
            None => {}
        }
    }
}

/// Side 0 is outgoing, and side 1 incoming. With no type, it is of all relationships.
impl Store {
    pub(super) fn degrees_by_node(&self, of_type: Option<Symbol>, side: usize) -> &[u32] {
        let (view, members) = self.view(of_type, side);
        view.degrees.get_or_init(|| {
            let mut degrees = vec![0; self.end(Entity::Node) as usize];
            members.ids.iter().for_each(|id| degrees[self.ends[id as usize][side] as usize] += 1);
            // The nodes of a type's ends often lie together, and those past them need no list.
            degrees.truncate(degrees.iter().rposition(|&it| it > 0).map_or(0, |last| last + 1));
            degrees
        })
    }

    pub(super) fn adjacency(
        &self,
        of_type: Option<Symbol>,
        side: usize,
        settings: &Settings,
    ) -> &Adjacency {
        let (view, members) = self.view(of_type, side);
        view.adjacency.get_or_init(|| {
            let edges = || members.ids.iter().map(|relationship| self.edge(relationship, side));
            let is_large = members.count as f64 >= settings.thread_threshold;
            let threads = if is_large { settings.thread_count() } else { 1 };
            Adjacency::of(self.degrees_by_node(of_type, side), edges, threads)
        })
    }

    /// A relationship as one side's adjacency holds it, with the node whose list it is in.
    #[inline]
    pub(super) fn edge(&self, relationship: Id, side: usize) -> (Id, Edge) {
        let ends = &self.ends[relationship as usize];
        (ends[side], Edge { node: ends[1 - side], relationship })
    }

    fn view(&self, of_type: Option<Symbol>, side: usize) -> (&View, &Members) {
        match of_type.map(|symbol| &self.types[symbol as usize]) {
            Some(of_type) => (&of_type.views[side], &of_type.members),
            None => (&self.views[side], self.alive(Entity::Relationship)),
        }
    }
}
