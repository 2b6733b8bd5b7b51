//! The store, or the part of it that a result mentions, as a plain graph.

use std::collections::BTreeSet;

use cydiff_model::{Graph, Map, Name, Node, NodeId, Relationship, RelationshipId, Value};
use itertools::Itertools;

use super::{Entity, Id, Properties, Store, narrow};

impl Store {
    pub fn export(&self) -> Graph {
        let nodes = self.each_with_properties(Entity::Node);
        let nodes = nodes.map(|(id, properties)| (NodeId(id.into()), self.node(id, properties)));
        let relationships = self.each_with_properties(Entity::Relationship);
        let relationships = relationships
            .map(|(id, properties)| (RelationshipId(id.into()), self.relationship(id, properties)));
        Graph { nodes: nodes.collect(), relationships: relationships.collect() }
    }

    /// The keys are sorted once, so that no map has to be.
    fn each_with_properties(&self, entity: Entity) -> impl Iterator<Item = (Id, Map)> {
        let columns = self.names.iter().zip(&self.entities[entity as usize].properties);
        let mut columns = columns.filter(|(_, column)| column.count() > 0).collect_vec();
        columns.sort_unstable_by_key(|(key, _)| *key);
        self.alive(entity).ids.iter().map(move |id| {
            let entry =
                |(key, it): &(&Name, &Properties)| it.get(id).map(|it| (Name::clone(key), it));
            (id, Map::from_sorted_store_unchecked(columns.iter().filter_map(entry).collect()))
        })
    }

    fn node(&self, id: Id, properties: Map) -> Node {
        // Collecting would first sort them in a vector.
        let mut labels = BTreeSet::new();
        labels.extend(self.labels_of(id).cloned());
        Node { labels, properties }
    }

    fn relationship(&self, id: Id, properties: Map) -> Relationship {
        let [source, target] = self.ends(id).map(|end| NodeId(end.into()));
        let label = self.names[self.type_of[id as usize] as usize].clone();
        Relationship { source, target, label, properties }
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
            let id = narrow(node.0);
            let described = || self.node(id, self.properties(Entity::Node, id));
            graph.nodes.entry(node).or_insert_with(described);
        }
        for &relationship in relationships {
            let id = narrow(relationship.0);
            if self.type_name(id).is_some() {
                let described = || self.relationship(id, self.properties(Entity::Relationship, id));
                graph.relationships.entry(relationship).or_insert_with(described);
            }
        }
    }
}
