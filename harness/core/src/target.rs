//! The engine under test.

use cydiff_model::{Error, Graph, Map, Procedure, Stop, Table, Value};
use cydiff_syntax::schema::{SchemaStatement, Spelling};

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

impl Failure {
    /// Says that it is not the failure of the query under test. Findings are grouped by the first
    /// words of a message, so those stay.
    fn reading_back(mut self, query: &str) -> Self {
        if let Self::Error(Error { message, .. }) | Self::Breakdown(message) = &mut self {
            *message += &format!("\nwhile the graph was read back with `{query}`");
        }
        self
    }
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

    /// Empties the graph, and forgets the declared procedures. It should also end a transaction
    /// and drop all indexes and constraints, though a history tries to leave none.
    fn reset(&mut self) -> Result<(), Failure>;

    /// Runs one statement.
    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure>;

    /// The whole graph, with the ids that `query` uses.
    fn graph(&mut self) -> Result<Graph, Failure> {
        let mut read = |text| self.query(text, &Map::new()).map_err(|it| it.reading_back(text));
        let nodes = read("MATCH (n) RETURN n")?.entities.nodes;
        let mut found = read("MATCH (a)-[r]->(b) RETURN a, r, b")?;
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

    /// Creates or drops an index or a constraint, in the engine's own spelling, and returns once it
    /// is in effect. By default it is a query in Neo4j's spelling.
    fn schema(&mut self, statement: &SchemaStatement) -> Result<(), Failure> {
        let text = statement.spelled(Spelling::Neo4j).unwrap_or_else(|| statement.to_string());
        self.query(&text, &Map::new()).map(drop)
    }

    /// Opens a transaction, in which `query` and `graph` then run. After a statement of it fails,
    /// the judge calls `roll_back` and nothing else.
    fn begin(&mut self) -> Result<(), Failure> {
        Err(Failure::Unsupported("transactions".into()))
    }

    /// Ends the transaction and keeps its writes. If that fails, it is over and has left none.
    fn commit(&mut self) -> Result<(), Failure> {
        Err(Failure::Unsupported("transactions".into()))
    }

    /// Ends the transaction and undoes its writes. It does nothing if a failure has ended it.
    fn roll_back(&mut self) -> Result<(), Failure> {
        Err(Failure::Unsupported("transactions".into()))
    }

    /// Stops the engine and starts it again, with its graph, indexes and constraints.
    fn restart(&mut self) -> Result<(), Failure> {
        Err(Failure::Unsupported("a restart".into()))
    }
}
