//! The plain property graph, and tables of results.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Map, Name, NodeId, RelationshipId, Value};

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node {
    pub labels: BTreeSet<Name>,
    pub properties: Map,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Relationship {
    pub source: NodeId,
    pub target: NodeId,
    pub label: Name,
    pub properties: Map,
}

/// G = (N, R, s, t, ι, λ, τ).
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Graph {
    pub nodes: BTreeMap<NodeId, Node>,
    pub relationships: BTreeMap<RelationshipId, Relationship>,
}

/// A query's result. Each row has one value for each column.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Table {
    pub columns: Vec<Name>,
    pub rows: Vec<Vec<Value>>,
    /// The nodes and relationships that the rows mention, as the engine returned them. It may hold
    /// more, may lack a relationship's ends, and need not describe what the query deleted.
    pub entities: Graph,
}
