//! What is run, and what comes of it.

use cydiff_model::{Error, Graph, Map, Procedure, Table};

/// A graph, a query and its parameters.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case {
    /// Statements that build the graph from an empty one.
    pub setup: Vec<String>,
    pub query: String,
    pub params: Map,
    pub procedures: Vec<Procedure>,
    /// Picks the optimized evaluator's settings: batch size, thresholds and rewrites. Zero is the
    /// defaults.
    pub tuning: u64,
}

impl Case {
    pub fn new(setup: Vec<String>, query: impl Into<String>) -> Self {
        Self { setup, query: query.into(), ..Self::default() }
    }
}

/// All that can be seen of a query's run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub result: Result<Table, Error>,
    /// The graph afterwards, with the ids that the table uses.
    pub graph: Graph,
}
