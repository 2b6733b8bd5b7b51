//! Two hops of a directed chain can take the same relationship only by going round a cycle. Where
//! the graph has none so short, Cypher-morphism needs no test, and the rows need not carry the
//! relationships.

use cydiff_syntax::ast::Direction;
use itertools::Itertools;

use super::optimize::Optimizer;
use super::order::Search;
use super::{Link, QueryGraph, Slot};
use crate::storage::{Entity, LabelTest};

/// The search below is cubic or worse in this.
const MOST_ARROWS: usize = 16;

/// A directed hop that takes part in Cypher-morphism.
struct Arrow<'g> {
    link: usize,
    source: Slot,
    target: Slot,
    types: Option<&'g LabelTest>,
}

impl<'g> Arrow<'g> {
    fn of((position, link): (usize, &'g Link)) -> Option<Self> {
        let hop = link.hop().filter(|_| link.unique)?;
        let (source, target) = match link.heading(hop) {
            Direction::Right => (link.from, link.to),
            Direction::Left => (link.to, link.from),
            Direction::Either => return None,
        };
        Some(Self { link: position, source, target, types: hop.types.as_ref() })
    }

    fn leads_to(&self, next: &Self) -> bool {
        self.target == next.source && self.types == next.types
    }
}

impl Optimizer<'_> {
    pub fn mark_hops_apart(&self, graph: &mut QueryGraph) {
        for pair in self.hops_apart(graph) {
            if let Ok([one, other]) = graph.links.get_disjoint_mut(pair) {
                one.set_apart(other);
            }
        }
    }

    fn hops_apart(&self, graph: &QueryGraph) -> Vec<[usize; 2]> {
        let arrows = graph.links.iter().enumerate().filter_map(Arrow::of);
        let arrows = arrows.take(MOST_ARROWS).collect_vec();
        let following = |reached: &[&Arrow]| {
            arrows.iter().filter(|next| reached.iter().any(|it| it.leads_to(next))).collect_vec()
        };
        let firsts = arrows.iter().filter(|first| !following(&[first]).is_empty()).collect_vec();
        let mut long_chains = firsts.iter().filter(|it| !following(&following(&[it])).is_empty());
        let thorough = long_chains.next().is_some() && self.repays_a_pass(graph);
        let mut pairs = Vec::new();
        for first in firsts {
            let girth = self.store.girth(first.types, thorough, self.settings);
            let mut reached = vec![first];
            for _ in 1..girth.min(arrows.len()) {
                reached = following(&reached);
                pairs.extend(reached.iter().map(|later| [first.link, later.link]));
            }
        }
        pairs
    }

    /// Whether matching costs at least as much as looking at every relationship.
    fn repays_a_pass(&self, graph: &QueryGraph) -> bool {
        Search::new(self, graph).rough().cost >= self.store.alive(Entity::Relationship).count as f64
    }
}
