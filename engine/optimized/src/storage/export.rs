//! The store, or the part of it that a result mentions, as a plain graph.

use cydiff_model::{Graph, Node, NodeId, Relationship, RelationshipId, Value};

use super::{Entity, Store, narrow};

impl Store {
    pub fn export(&self) -> Graph {
        let mut graph = Graph::default();
        for entity in [Entity::Node, Entity::Relationship] {
            for id in self.alive(entity).ids.iter() {
                self.describe(&entity.value(id), &mut graph);
            }
        }
        graph
    }

    /// Adds the nodes and relationships that a value mentions.
    pub fn describe(&self, value: &Value, graph: &mut Graph) {
        match value {
            Value::Node(node) => self.describe_all([node], [], graph),
            Value::Relationship(relationship) => self.describe_all([], [relationship], graph),
            Value::Path(path) => self.describe_all(&path.nodes, &path.relationships, graph),
            Value::Graphlet(part) => self.describe_all(&part.nodes, &part.relationships, graph),
            Value::List(items) => items.iter().for_each(|item| self.describe(item, graph)),
            Value::Map(entries) => entries.values().for_each(|item| self.describe(item, graph)),
            _ => {}
        }
    }

    fn describe_all<'a>(
        &self,
        nodes: impl IntoIterator<Item = &'a NodeId>,
        relationships: impl IntoIterator<Item = &'a RelationshipId>,
        graph: &mut Graph,
    ) {
        for &node in nodes {
            graph.nodes.entry(node).or_insert_with(|| Node {
                labels: self.labels_of(narrow(node.0)).cloned().collect(),
                properties: self.properties(Entity::Node, narrow(node.0)),
            });
        }
        for &relationship in relationships {
            let id = narrow(relationship.0);
            let Some(label) = self.type_name(id) else { continue };
            let [source, target] = self.ends(id).map(|end| NodeId(end.into()));
            graph.relationships.entry(relationship).or_insert_with(|| Relationship {
                source,
                target,
                label: label.clone(),
                properties: self.properties(Entity::Relationship, id),
            });
        }
    }
}
