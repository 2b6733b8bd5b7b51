//! The plain property graph, and tables of results.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Map, Name, NodeId, RelationshipId, Value};

/// What a graph knows of a node.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node {
    /// λ: any number of labels.
    pub labels: BTreeSet<Name>,
    /// ι: no value is null.
    pub properties: Map,
}

/// What a graph knows of a relationship.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Relationship {
    /// s: the node at the arrow's tail.
    pub source: NodeId,
    /// t: the node at the arrow's head.
    pub target: NodeId,
    /// τ: its one type.
    pub label: Name,
    /// ι: no value is null.
    pub properties: Map,
}

/// G = (N, R, s, t, ι, λ, τ).
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Graph {
    /// N, by id.
    pub nodes: BTreeMap<NodeId, Node>,
    /// R, by id.
    pub relationships: BTreeMap<RelationshipId, Relationship>,
}

/// A query's result. Each row has one value for each column.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Table {
    /// The names of the columns. A query with no `RETURN` has none.
    pub columns: Vec<Name>,
    /// The rows, in the order in which they were returned.
    pub rows: Vec<Vec<Value>>,
    /// The nodes and relationships that the rows mention, as the engine returned them. It may hold
    /// more, may lack a relationship's ends, and need not describe what the query deleted.
    pub entities: Graph,
}
