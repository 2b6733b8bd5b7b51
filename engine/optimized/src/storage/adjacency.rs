//! Each node's relationships in one direction, sorted by neighbour, in one array.

use super::Id;

/// A relationship, with the node at its far end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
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
    /// A counting sort, which goes over the edges twice.
    pub fn of<I: Iterator<Item = (Id, Edge)>>(nodes: Id, edges: impl Fn() -> I) -> Self {
        // First the lengths, and then the next free places. It is narrow, so as to stay in the cache.
        let mut counters = vec![0_u32; nodes as usize];
        edges().for_each(|(node, _)| counters[node as usize] += 1);
        let (mut spans, mut total) = (Vec::with_capacity(counters.len()), 0);
        for counter in &mut counters {
            let length = std::mem::replace(counter, total);
            spans.push(Span { start: total as usize, length, capacity: length });
            total += length;
        }
        let mut placed = vec![Edge::default(); total as usize];
        edges().for_each(|(node, edge)| {
            let place = &mut counters[node as usize];
            placed[*place as usize] = edge;
            *place += 1;
        });
        for span in &spans {
            placed[span.start..span.end()].sort_unstable_by_key(|edge| {
                u64::from(edge.node) << 32 | u64::from(edge.relationship)
            });
        }
        Self { spans, edges: placed }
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
