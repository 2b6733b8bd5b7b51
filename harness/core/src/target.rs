//! The engine under test.

use cydiff_model::{Error, Graph, Map, Procedure, Stop, Table, Value};

/// Why a target gave no table.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The query raised an error, which may be the right answer.
    #[error(transparent)]
    Error(#[from] Error),
    /// The engine, or the way to it, cannot do this.
    #[error("unsupported: {0}")]
    Unsupported(String),
    /// One of our own evaluators ran out of steps.
    #[error("the budget of steps is spent")]
    BudgetSpent,
    /// A crash, a hang, a dropped connection or a garbled reply. `reset` tries to recover.
    #[error("the engine broke down: {0}")]
    Breakdown(String),
    /// The engine is gone for good.
    #[error("the engine cannot be reached: {0}")]
    Unreachable(String),
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Error(error) => Self::Error(error),
            Stop::BudgetSpent => Self::BudgetSpent,
            Stop::Impossible(_) => Self::Breakdown(stop.to_string()),
        }
    }
}

/// A Cypher engine. Only `name`, `reset` and `query` need writing.
pub trait Target {
    /// What reports call the engine.
    fn name(&self) -> &str;

    /// Empties the graph, and forgets the declared procedures.
    fn reset(&mut self) -> Result<(), Failure>;

    /// Runs one statement.
    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure>;

    /// The whole graph, with the ids that `query` uses.
    fn graph(&mut self) -> Result<Graph, Failure> {
        let nodes = self.query("MATCH (n) RETURN n", &Map::new())?.entities.nodes;
        let mut found = self.query("MATCH (a)-[r]->(b) RETURN a, r, b", &Map::new())?;
        // Some engines leave a relationship's ends out of its value.
        for row in &found.rows {
            if let [Value::Node(source), Value::Relationship(id), Value::Node(target)] = row[..]
                && let Some(relationship) = found.entities.relationships.get_mut(&id)
            {
                (relationship.source, relationship.target) = (source, target);
            }
        }
        Ok(Graph { nodes, relationships: found.entities.relationships })
    }

    /// Makes a procedure callable until the next `reset`.
    fn declare(&mut self, _procedure: &Procedure) -> Result<(), Failure> {
        Err(Failure::Unsupported("declaring a procedure".into()))
    }

    /// Applies a case's [`tuning`](crate::Case::tuning) until the next `reset`.
    fn tune(&mut self, _tuning: u64) {}
}
