//! One node's neighbours as a set, which is quicker to ask than its sorted list.

use crate::bitset::Bitset;
use crate::storage::{Id, Neighbours};

#[derive(Default)]
pub struct Marks {
    node: Option<Id>,
    neighbours: Bitset,
}

impl Marks {
    #[inline]
    pub fn move_to(&mut self, node: Id, neighbours: &Neighbours) {
        if self.node != Some(node) {
            let listed = |node| neighbours.lists(node).into_iter().flatten().map(|edge| edge.node);
            self.node.into_iter().flat_map(listed).for_each(|old| _ = self.neighbours.remove(old));
            self.neighbours.extend(listed(node));
            self.node = Some(node);
        }
    }

    /// Moves to the first of these nodes, if enough of the next are the same to repay that.
    #[inline]
    pub fn follow(&mut self, nodes: &[Id], neighbours: &Neighbours) {
        let node = nodes[0];
        if self.node != Some(node)
            && nodes.get(1) == Some(&node)
            && nodes.get(neighbours.listed(node) / 8) == Some(&node)
        {
            self.move_to(node, neighbours);
        }
    }

    /// False only if no edge leads from the one node to the other.
    #[inline]
    pub fn may_join(&self, from: Id, to: Id) -> bool {
        self.node != Some(from) || self.neighbours.contains(to)
    }
}

/// How often a column's node changes from one row to the next. Marks pay where it seldom does.
pub fn changes(nodes: &[Id]) -> usize {
    nodes.windows(2).filter(|pair| pair[0] != pair[1]).count()
}
