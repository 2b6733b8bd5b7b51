//! What a query's writes replaced.

use std::collections::BTreeSet;

use cydiff_model::{Graph, Node, NodeId, Relationship, RelationshipId, Value};

/// Each entity as it was before each write to it; `None` where it was not there.
#[derive(Clone, Debug, Default)]
pub struct Journal {
    nodes: Vec<(NodeId, Option<Node>)>,
    relationships: Vec<(RelationshipId, Option<Relationship>)>,
}

impl Journal {
    pub(super) fn note_node(&mut self, id: NodeId, graph: &Graph) {
        self.nodes.push((id, graph.nodes.get(&id).cloned()));
    }

    pub(super) fn note_relationship(&mut self, id: RelationshipId, graph: &Graph) {
        self.relationships.push((id, graph.relationships.get(&id).cloned()));
    }

    pub fn len(&self) -> usize {
        self.nodes.len() + self.relationships.len()
    }

    /// The entities that were created, changed or deleted.
    pub fn written(&self) -> BTreeSet<Value> {
        let nodes = self.nodes.iter().map(|(id, _)| Value::from(*id));
        nodes.chain(self.relationships.iter().map(|(id, _)| Value::from(*id))).collect()
    }

    pub fn undo(self, graph: &mut Graph) {
        for (id, before) in self.nodes.into_iter().rev() {
            graph.nodes.remove(&id);
            graph.nodes.extend(before.map(|node| (id, node)));
        }
        for (id, before) in self.relationships.into_iter().rev() {
            graph.relationships.remove(&id);
            graph.relationships.extend(before.map(|relationship| (id, relationship)));
        }
    }
}
