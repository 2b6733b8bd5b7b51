//! A statistic: how short a directed cycle can be.

use cydiff_syntax::ast::Direction;

use super::{Entity, Id, LabelTest, Neighbours, Store};
use crate::Settings;

impl Store {
    /// No directed cycle of these relationships is shorter. Self-loops are counted as they come. A
    /// `thorough` look for longer cycles takes a few passes, once after each change.
    pub fn girth(&self, types: Option<&LabelTest>, thorough: bool, settings: &Settings) -> usize {
        let (self_loops, known) = match types {
            None => (self.self_loops, &self.girth),
            Some(LabelTest::Is(token)) => match self.types.get(token.symbol as usize) {
                Some(of_type) => (of_type.self_loops, &of_type.girth),
                None => return usize::MAX,
            },
            Some(_) => return self.girth(None, thorough, settings),
        };
        match (self_loops, thorough) {
            (1.., _) => 1,
            (0, false) => 2,
            (0, true) => *known.get_or_init(|| {
                let outgoing = self.neighbours(Direction::Right, types, settings);
                lower_bound(&outgoing, self.end(Entity::Node))
            }),
        }
    }
}

fn lower_bound(outgoing: &Neighbours, nodes: Id) -> usize {
    let mut arrows = (0..nodes).flat_map(|from| outgoing.of(from).map(move |to| (from, to.node)));
    if arrows.any(|(from, to)| from < to && outgoing.between(to, from).next().is_some()) {
        2
    } else if is_acyclic(outgoing, nodes) {
        usize::MAX
    } else {
        3
    }
}

/// Kahn's algorithm: it takes away nodes that nothing leads to, for as long as there are any.
fn is_acyclic(outgoing: &Neighbours, nodes: Id) -> bool {
    let mut arrivals = vec![0u32; nodes as usize];
    (0..nodes).flat_map(|node| outgoing.of(node)).for_each(|to| arrivals[to.node as usize] += 1);
    let mut free: Vec<Id> = (0..nodes).filter(|&node| arrivals[node as usize] == 0).collect();
    while let Some(node) = free.pop() {
        for to in outgoing.of(node) {
            arrivals[to.node as usize] -= 1;
            free.extend((arrivals[to.node as usize] == 0).then_some(to.node));
        }
    }
    arrivals.iter().all(|&left| left == 0)
}
