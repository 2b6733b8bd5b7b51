//! What the judge concludes.

use cydiff_model::Graph;
use serde::{Deserialize, Serialize};
use strum::Display;

use crate::{Failure, Outcome, Step};

/// Whether the language allows what an engine did.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// The language allows the engine's outcome.
    Agree,
    /// It provably does not.
    Diverge(Divergence),
    /// Neither was shown. This is never a finding and never a pass.
    Inconclusive(Doubt),
}

/// How an outcome differs from the nearest allowed one.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Display, Serialize, Deserialize,
)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Divergence {
    /// The columns have other names, or another number.
    #[strum(serialize = "wrong columns")]
    WrongColumns,
    /// There are more rows.
    #[strum(serialize = "extra rows")]
    ExtraRows,
    /// There are fewer rows.
    #[strum(serialize = "missing rows")]
    MissingRows,
    /// There are as many rows, with other values.
    #[strum(serialize = "wrong values")]
    WrongValues,
    /// The rows are right, and `ORDER BY` asks for another order.
    #[strum(serialize = "wrong order")]
    WrongOrder,
    /// The graph is not what the query should have left.
    #[strum(serialize = "wrong graph afterwards")]
    WrongGraph,
    /// The query failed, and must not.
    #[strum(serialize = "unexpected error")]
    UnexpectedError,
    /// The query must fail, and did not.
    #[strum(serialize = "missing error")]
    MissingError,
    /// The query must fail, with another error.
    #[strum(serialize = "wrong error")]
    WrongError,
    /// The graph was not built as intended, so the query is not to blame.
    #[strum(serialize = "wrong graph from the set-up")]
    WrongSetup,
    /// A crash, a hang, a dropped connection or a garbled reply.
    #[strum(serialize = "breakdown")]
    Breakdown,
}

/// Why there is no verdict.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Display, Serialize, Deserialize,
)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Doubt {
    /// The reference spent its budget, or met one of our limits.
    #[strum(serialize = "the reference ran out of steps")]
    ReferenceBudget,
    /// The engine spent its budget, or met one of our limits.
    #[strum(serialize = "the engine ran out of steps")]
    EngineBudget,
    /// No choice that was tried admits the outcome, and some were not tried.
    #[strum(serialize = "too many open choices to try them all")]
    TooManyChoices,
    /// The outcome depends on one of endlessly many allowed values.
    #[strum(serialize = "computed from a value that the language leaves free")]
    UnboundedChoice,
    /// The engine or the dialect lacks something that the case uses.
    #[strum(serialize = "the engine lacks a feature")]
    Unsupported,
    /// The set-up fails, or may build more than one graph.
    #[strum(serialize = "the set-up does not give one graph")]
    InvalidSetup,
    /// A fault of cydiff's own.
    #[strum(serialize = "the reference met a state that it takes to be impossible")]
    InternalError,
}

/// A verdict, with what a report needs to show it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Judgement {
    /// The conclusion.
    pub verdict: Verdict,
    /// One allowed outcome, if the reference reached any.
    pub expected: Option<Outcome>,
    /// What the engine did. A query's error is an outcome, not a failure.
    pub observed: Result<Outcome, Failure>,
    /// Whether the expected query returned a row or changed the graph.
    pub non_empty: bool,
    /// How many times the reference ran the query.
    pub runs: usize,
    /// In a history, the position of the step that this is about, where the query comes after the
    /// last step. `None` if it is about the set-up.
    pub step: Option<usize>,
    /// In a history, the graph before that step.
    pub before: Option<Graph>,
    /// The steps of a history that the engine refused, and that were left out.
    pub refused: Vec<Step>,
}
