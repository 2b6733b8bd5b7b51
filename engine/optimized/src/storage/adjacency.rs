//! Each node's relationships in one direction, sorted by neighbour, in one array.

use super::Id;
use super::edge_sort::sorted_edges;

/// A relationship, with the node at its far end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
// As a word is, so that a vector of words turns into one of edges in place.
#[repr(align(8))]
pub struct Edge {
    pub node: Id,
    pub relationship: Id,
}

/// Freshly built, it is a compressed sparse row. A list that outgrows its place moves to the end.
#[derive(Clone, Debug)]
pub struct Adjacency {
    spans: Vec<Span>,
    edges: Vec<Edge>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Span {
    start: usize,
    length: u32,
    capacity: u32,
}

impl Span {
    fn end(self) -> usize {
        self.start + self.length as usize
    }
}

impl Adjacency {
    /// `degrees` are those of the edges.
    pub fn of<I: Iterator<Item = (Id, Edge)>>(
        degrees: &[u32],
        edges: impl Fn() -> I + Sync,
        threads: usize,
    ) -> Self {
        let mut total = 0;
        let span = |&length: &u32| {
            total += length as usize;
            Span { start: total - length as usize, length, capacity: length }
        };
        let spans = degrees.iter().map(span).collect();
        Self { spans, edges: sorted_edges(degrees, edges, threads) }
    }

    #[inline]
    pub fn edges(&self, node: Id) -> &[Edge] {
        self.spans.get(node as usize).map_or(&[], |span| &self.edges[span.start..span.end()])
    }

    #[inline]
    pub fn degree(&self, node: Id) -> u32 {
        self.spans.get(node as usize).map_or(0, |span| span.length)
    }

    /// Reads both ends of each node's list. In so tight a loop the cache misses overlap, and
    /// whoever then goes through the lists one by one finds them in the cache.
    pub fn prefetch(&self, nodes: &[Id]) {
        let spans = nodes.iter().filter_map(|&node| self.spans.get(node as usize));
        let ends = spans.flat_map(|span| [span.start, span.end()]);
        let edges = ends.filter_map(|position| self.edges.get(position));
        std::hint::black_box(edges.fold(0, |sum, edge| sum ^ edge.node));
    }

    pub fn insert(&mut self, node: Id, edge: Edge) {
        let position = self.edges(node).partition_point(|other| *other < edge);
        let span = super::entry(&mut self.spans, node);
        if span.length == span.capacity {
            let start = self.edges.len();
            self.edges.extend_from_within(span.start..span.end());
            (span.start, span.capacity) = (start, span.length + span.length / 2 + 2);
            self.edges.resize(start + span.capacity as usize, Edge::default());
        }
        let place = span.start + position;
        self.edges.copy_within(place..span.end(), place + 1);
        self.edges[place] = edge;
        span.length += 1;
    }

    /// Shifts the shorter side, so that emptying a long list from either end is linear.
    pub fn remove(&mut self, node: Id, edge: Edge) {
        let Ok(position) = self.edges(node).binary_search(&edge) else { return };
        let span = &mut self.spans[node as usize];
        let place = span.start + position;
        if position < span.length as usize / 2 {
            self.edges.copy_within(span.start..place, span.start + 1);
            span.start += 1;
            span.capacity -= 1;
        } else {
            self.edges.copy_within(place + 1..span.end(), place);
        }
        span.length -= 1;
    }
}

impl Edge {
    /// The part of a sorted list that leads to one node.
    #[inline]
    pub fn leading_to(edges: &[Self], node: Id) -> &[Self] {
        let rest = &edges[edges.partition_point(|edge| edge.node < node)..];
        &rest[..rest.iter().take_while(|edge| edge.node == node).count()]
    }
}
