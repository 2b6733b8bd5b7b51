//! The graph as a query changes it.

use std::borrow::Cow;

use cydiff_model::{
    Detail, Error, ErrorKind, Graph, Map, Node, NodeId, Relationship, RelationshipId, Value,
};

use crate::Result;

pub struct Store<'a> {
    pub graph: Cow<'a, Graph>,
    /// What the query has deleted. Values may still refer to it.
    pub deleted: Graph,
    /// Counts the writes, so that what is known of the graph can be dated.
    pub version: u64,
}

impl<'a> Store<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph: Cow::Borrowed(graph), deleted: Graph::default(), version: 0 }
    }

    pub fn node(&self, id: NodeId) -> Result<&Node> {
        self.graph.nodes.get(&id).ok_or_else(deleted_entity)
    }

    pub fn node_mut(&mut self, id: NodeId) -> Result<&mut Node> {
        self.edit().nodes.get_mut(&id).ok_or_else(deleted_entity)
    }

    /// A relationship's type and ends outlive it.
    pub fn relationship(&self, id: RelationshipId) -> Result<&Relationship> {
        let found = self.graph.relationships.get(&id).or(self.deleted.relationships.get(&id));
        found.ok_or_else(deleted_entity)
    }

    /// ι(x, ·), or a map itself.
    pub fn properties<'v>(&'v self, owner: &'v Value) -> Result<&'v Map> {
        match owner {
            Value::Map(map) => Ok(map),
            Value::Node(id) => Ok(&self.node(*id)?.properties),
            Value::Relationship(id) => {
                Ok(&self.graph.relationships.get(id).ok_or_else(deleted_entity)?.properties)
            }
            other => Err(wrong_type("a map, a node or a relationship", other)),
        }
    }

    pub fn properties_mut(&mut self, entity: &Value) -> Result<&mut Map> {
        match entity {
            Value::Node(id) => Ok(&mut self.node_mut(*id)?.properties),
            Value::Relationship(id) => Ok(&mut self
                .edit()
                .relationships
                .get_mut(id)
                .ok_or_else(deleted_entity)?
                .properties),
            other => Err(wrong_type("a node or a relationship", other)),
        }
    }

    pub fn create_node(&mut self, node: Node) -> NodeId {
        let graphs = [&*self.graph, &self.deleted];
        let id = NodeId(next_id(graphs.map(|graph| graph.nodes.keys().last().map(|id| id.0))));
        self.edit().nodes.insert(id, node);
        id
    }

    pub fn create_relationship(&mut self, relationship: Relationship) -> Result<RelationshipId> {
        self.node(relationship.source)?;
        self.node(relationship.target)?;
        let graphs = [&*self.graph, &self.deleted];
        let last = graphs.map(|graph| graph.relationships.keys().last().map(|id| id.0));
        let id = RelationshipId(next_id(last));
        self.edit().relationships.insert(id, relationship);
        Ok(id)
    }

    pub fn delete_node(&mut self, id: NodeId, detach: bool) {
        if detach {
            let relationships = self.graph.relationships.iter();
            let attached = relationships.filter(|(_, it)| it.source == id || it.target == id);
            for relationship in attached.map(|(id, _)| *id).collect::<Vec<_>>() {
                self.delete_relationship(relationship);
            }
        }
        let removed = self.edit().nodes.remove_entry(&id);
        self.deleted.nodes.extend(removed);
    }

    pub fn delete_relationship(&mut self, id: RelationshipId) {
        let removed = self.edit().relationships.remove_entry(&id);
        self.deleted.relationships.extend(removed);
    }

    /// Fails if a relationship has lost an end.
    pub fn check_ends(&self) -> Result<()> {
        let is_deleted = |node: NodeId| self.deleted.nodes.contains_key(&node);
        let dangles = |it: &Relationship| is_deleted(it.source) || is_deleted(it.target);
        if !self.deleted.nodes.is_empty() && self.graph.relationships.values().any(dangles) {
            let (kind, detail) =
                (ErrorKind::ConstraintVerificationFailed, Detail::DeleteConnectedNode);
            let message = "a deleted node still has relationships; use DETACH DELETE";
            return Err(Error::runtime(kind, detail, message).into());
        }
        Ok(())
    }

    fn edit(&mut self) -> &mut Graph {
        self.version += 1;
        self.graph.to_mut()
    }
}

fn next_id(last: [Option<u64>; 2]) -> u64 {
    last.into_iter().flatten().max().map_or(0, |id| id.wrapping_add(1))
}

fn deleted_entity() -> cydiff_model::Stop {
    let message = "the node or relationship has been deleted";
    Error::runtime(ErrorKind::EntityNotFound, Detail::DeletedEntityAccess, message).into()
}

pub fn wrong_type(expected: &str, found: &Value) -> cydiff_model::Stop {
    Error::wrong_type(format!("expected {expected}, but found {}", found.type_of())).into()
}
