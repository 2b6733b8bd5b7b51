//! The graph as a query changes it.

mod index;
mod journal;
mod starts;

use std::borrow::Cow;
use std::cell::RefCell;

use cydiff_model::{
    Detail, Error, ErrorKind, Graph, Map, Node, NodeId, Relationship, RelationshipId, Stop, Types,
    Value,
};
pub use index::{Index, blurred};
pub use journal::Journal;

use crate::Result;
use crate::budget::Budget;

/// A graph with at most so many nodes, or relationships, is searched from end to end.
const SMALL: usize = 32;
/// In proportion to its memory, so that the budget bounds that too.
const ACTS_A_NEW_ENTITY: usize = 24;

pub struct Store<'a> {
    graph: Cow<'a, Graph>,
    /// What the query has deleted. Values may still refer to it.
    deleted: Graph,
    /// The deleted nodes that may still have relationships.
    stranded: Vec<NodeId>,
    journal: Journal,
    index: RefCell<Index>,
    equalities: starts::Equalities<'a>,
    budget: &'a Budget,
}

/// What is left of a store when its query ends.
pub struct Remains {
    /// `None` if it was only borrowed.
    pub graph: Option<Graph>,
    pub deleted: Graph,
    pub journal: Journal,
    pub index: Index,
}

impl<'a> Store<'a> {
    pub fn new(graph: Cow<'a, Graph>, index: Index, budget: &'a Budget) -> Self {
        let (deleted, stranded, journal, equalities) = Default::default();
        Self { graph, deleted, stranded, journal, index: index.into(), equalities, budget }
    }

    pub fn finish(self) -> Remains {
        let Self { graph, deleted, journal, index, .. } = self;
        let graph = if let Cow::Owned(graph) = graph { Some(graph) } else { None };
        Remains { graph, deleted, journal, index: index.into_inner() }
    }

    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    pub fn journal(&self) -> &Journal {
        &self.journal
    }

    /// Counts the writes, so that what is known of the graph can be dated.
    pub fn version(&self) -> usize {
        self.journal.len()
    }

    pub fn node(&self, id: NodeId) -> Result<&Node> {
        self.graph.nodes.get(&id).ok_or_else(deleted_entity)
    }

    pub fn has_deleted(&self, entity: &Value) -> bool {
        match entity {
            Value::Node(id) => self.deleted.nodes.contains_key(id),
            Value::Relationship(id) => self.deleted.relationships.contains_key(id),
            _ => false,
        }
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
            other => Err(wrong_type("a map, a node or a relationship", other.type_of())),
        }
    }

    /// The relationships that start or end at a node.
    pub fn attached(&self, node: NodeId) -> Result<Vec<(RelationshipId, &Relationship)>> {
        let all = &self.graph.relationships;
        let is_attached = |it: &Relationship| it.source == node || it.target == node;
        let (mut found, mut looked_at) = (Vec::new(), 0);
        let look = |(id, relationship)| {
            looked_at += 1;
            found.extend(is_attached(relationship).then_some((id, relationship)));
        };
        match all.len() {
            ..=SMALL => all.iter().map(|(id, it)| (*id, it)).for_each(look),
            _ => {
                let mut index = self.index.borrow_mut();
                let ids = index.attached(&self.graph, node);
                ids.filter_map(|id| Some((id, all.get(&id)?))).for_each(look);
            }
        }
        self.budget.acts(looked_at / 2 + 1)?;
        Ok(found)
    }

    pub fn node_mut(&mut self, id: NodeId) -> Result<&mut Node> {
        self.node(id)?;
        self.write_node(id).nodes.get_mut(&id).ok_or_else(deleted_entity)
    }

    pub fn properties_mut(&mut self, entity: &Value) -> Result<&mut Map> {
        match *entity {
            Value::Node(id) => Ok(&mut self.node_mut(id)?.properties),
            Value::Relationship(id) => {
                let relationship = self.write_relationship(id).relationships.get_mut(&id);
                Ok(&mut relationship.ok_or_else(deleted_entity)?.properties)
            }
            _ => Err(wrong_type("a node or a relationship", entity.type_of())),
        }
    }

    pub fn create_node(&mut self, node: Node) -> Result<NodeId> {
        self.budget.acts(ACTS_A_NEW_ENTITY)?;
        let graphs = [&*self.graph, &self.deleted];
        let id = NodeId(next_id(graphs.map(|graph| graph.nodes.keys().last().map(|id| id.0))));
        self.write_node(id).nodes.insert(id, node);
        Ok(id)
    }

    pub fn create_relationship(&mut self, relationship: Relationship) -> Result<RelationshipId> {
        self.budget.acts(ACTS_A_NEW_ENTITY)?;
        self.node(relationship.source)?;
        self.node(relationship.target)?;
        let graphs = [&*self.graph, &self.deleted];
        let last = graphs.map(|graph| graph.relationships.keys().last().map(|id| id.0));
        let id = RelationshipId(next_id(last));
        self.index.get_mut().attach(id, &relationship);
        self.write_relationship(id).relationships.insert(id, relationship);
        Ok(id)
    }

    pub fn delete_node(&mut self, id: NodeId, detach: bool) -> Result<()> {
        if detach {
            let attached: Vec<_> = self.attached(id)?.into_iter().map(|(id, _)| id).collect();
            attached.into_iter().for_each(|relationship| self.delete_relationship(relationship));
        } else {
            self.stranded.push(id);
        }
        let removed = self.write_node(id).nodes.remove_entry(&id);
        self.deleted.nodes.extend(removed);
        Ok(())
    }

    pub fn delete_relationship(&mut self, id: RelationshipId) {
        let removed = self.write_relationship(id).relationships.remove_entry(&id);
        self.deleted.relationships.extend(removed);
    }

    /// Fails if a relationship has lost an end.
    pub fn check_ends(&mut self) -> Result<()> {
        while let Some(&node) = self.stranded.last() {
            if !self.attached(node)?.is_empty() {
                let (kind, detail) =
                    (ErrorKind::ConstraintVerificationFailed, Detail::DeleteConnectedNode);
                let message = "a deleted node still has relationships; use DETACH DELETE";
                return Err(Error::runtime(kind, detail, message).into());
            }
            self.stranded.pop();
        }
        Ok(())
    }

    fn write_node(&mut self, id: NodeId) -> &mut Graph {
        self.journal.note_node(id, &self.graph);
        self.index.get_mut().touch(id);
        self.graph.to_mut()
    }

    fn write_relationship(&mut self, id: RelationshipId) -> &mut Graph {
        self.journal.note_relationship(id, &self.graph);
        self.graph.to_mut()
    }
}

fn next_id(last: [Option<u64>; 2]) -> u64 {
    last.into_iter().flatten().max().map_or(0, |id| id.wrapping_add(1))
}

pub fn deleted_entity() -> Stop {
    let message = "the node or relationship has been deleted";
    Error::runtime(ErrorKind::EntityNotFound, Detail::DeletedEntityAccess, message).into()
}

pub fn wrong_type(expected: &str, found: Types) -> Stop {
    Error::wrong_type(format!("expected {expected}, but found {found}")).into()
}
