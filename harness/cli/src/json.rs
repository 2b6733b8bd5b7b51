//! Outcomes in `--format json`, with values in the engine protocol's form.

use cydiff_core::{Outcome, Outcomes};
use cydiff_model::{Error, Name, Table};
use cydiff_protocol::Json;
use serde::Serialize;

/// A table or an error.
#[derive(Serialize)]
pub struct OutcomeJson<'a> {
    #[serde(flatten)]
    result: Content<'a>,
    /// The graph afterwards as a `CREATE`; empty for the empty graph.
    #[serde(skip_serializing_if = "Option::is_none")]
    graph: Option<String>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Content<'a> {
    Table { columns: &'a [Name], rows: Json<'a> },
    Error { error: Raised<'a> },
}

#[derive(Serialize)]
struct Raised<'a> {
    kind: String,
    phase: String,
    detail: String,
    message: &'a str,
}

impl<'a> OutcomeJson<'a> {
    pub fn of(result: &'a Result<Table, Error>) -> Self {
        let result = match result {
            Ok(Table { columns, rows, entities }) => {
                Content::Table { columns, rows: Json::rows(rows, entities) }
            }
            Err(Error { kind, phase, detail, message, .. }) => {
                let (kind, phase, detail) =
                    (kind.to_string(), phase.to_string(), detail.to_string());
                Content::Error { error: Raised { kind, phase, detail, message } }
            }
        };
        Self { result, graph: None }
    }

    pub fn with_graph(outcome: &'a Outcome) -> Self {
        Self {
            graph: Some(outcome.graph.to_cypher().unwrap_or_default()),
            ..Self::of(&outcome.result)
        }
    }
}

/// The fields of the first outcome, and then all the outcomes.
#[derive(Serialize)]
pub struct Possibilities<'a> {
    #[serde(flatten)]
    first: Option<OutcomeJson<'a>>,
    outcomes: Vec<OutcomeJson<'a>>,
    complete: bool,
    ordered: bool,
    parting: Option<&'a str>,
}

impl<'a> Possibilities<'a> {
    pub fn of(found: &'a Outcomes) -> Self {
        Self {
            first: found.outcomes.first().map(|outcome| OutcomeJson::of(&outcome.result)),
            outcomes: found.outcomes.iter().map(OutcomeJson::with_graph).collect(),
            complete: found.complete,
            ordered: found.ordered,
            parting: found.parting.as_deref(),
        }
    }
}
