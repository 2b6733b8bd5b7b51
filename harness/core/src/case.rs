//! What is run, and what comes of it.

use std::fmt;

use cydiff_model::{Error, Feature, Graph, Map, Procedure, Table, Value};
use cydiff_syntax::schema::SchemaStatement;
use serde::{Deserialize, Serialize};

/// A graph, a query and its parameters. With [`steps`](Self::steps) it is a *history*.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case {
    /// Statements that build the graph from an empty one.
    pub setup: Vec<String>,
    /// The statement under test, which in a history is the last.
    pub query: String,
    /// The parameters of `query`.
    pub params: Map,
    /// What any statement may call.
    pub procedures: Vec<Procedure>,
    /// Picks the optimized evaluator's settings: batch size, thresholds and rewrites. Zero is the
    /// defaults.
    pub tuning: u64,
    /// What happens after `setup` and before `query`. Each step is judged.
    pub steps: Vec<Step>,
    /// Whether the graph is read back between the steps only where the judge cannot do without it.
    /// Reading it may mend what is wrong, such as a stale cache.
    pub blind: bool,
}

impl Case {
    /// A query without parameters, on the graph that `setup` builds.
    pub fn new(setup: Vec<String>, query: impl Into<String>) -> Self {
        Self { setup, query: query.into(), ..Self::default() }
    }

    /// Whether it has steps.
    pub fn is_history(&self) -> bool {
        !self.steps.is_empty()
    }
}

/// One step of a history. Any sequence will do: a step that makes no sense where it stands, such
/// as a commit with no transaction, is left out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// A statement and its parameters.
    Query(String, Map),
    /// Creates or drops an index or a constraint, outside any transaction.
    Schema(SchemaStatement),
    /// Opens a transaction.
    Begin,
    /// Ends the transaction and keeps its writes.
    Commit,
    /// Ends the transaction and undoes its writes.
    RollBack,
    /// A statement of the engine's own that changes no answer, such as a checkpoint.
    Neutral(String),
    /// Text to put before the next statement, which changes no answer.
    Prefix(String),
    /// Stops and starts an engine that keeps its data.
    Restart,
    /// Empties the graph. The steps before it stand for earlier cases, so only a breakdown counts
    /// against them.
    Reset,
}

impl Step {
    /// What an engine needs for it, unless it is a query or the engine's own.
    pub fn feature(&self) -> Option<Feature> {
        match self {
            Self::Schema(statement) => Some(statement.feature()),
            Self::Begin | Self::Commit | Self::RollBack => Some(Feature::Transactions),
            _ => None,
        }
    }
}

/// One line for a report, in the manner of Neo4j's shell: `:begin`, or the statement.
impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Query(text, params) if params.is_empty() => f.write_str(text),
            Self::Query(text, params) => {
                write!(f, "{text} // with {}", Value::from(params.clone()))
            }
            Self::Schema(statement) => statement.fmt(f),
            Self::Begin => f.write_str(":begin"),
            Self::Commit => f.write_str(":commit"),
            Self::RollBack => f.write_str(":rollback"),
            Self::Neutral(text) => f.write_str(text),
            Self::Prefix(prefix) => write!(f, ":prefix {prefix}"),
            Self::Restart => f.write_str(":restart"),
            Self::Reset => f.write_str(":reset"),
        }
    }
}

/// The steps that change no answer on one engine, for a generator to scatter through histories.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct NeutralSteps {
    /// Each a [`Step::Neutral`].
    pub statements: Vec<String>,
    /// Each a [`Step::Prefix`].
    pub prefixes: Vec<String>,
    /// Whether the engine keeps its data over a [`Step::Restart`].
    pub restart: bool,
}

/// All that can be seen of a query's run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// The rows, or the error.
    pub result: Result<Table, Error>,
    /// The graph afterwards, with the ids that the table uses.
    pub graph: Graph,
}
