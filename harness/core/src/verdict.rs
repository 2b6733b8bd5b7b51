//! What the judge concludes.

use serde::{Deserialize, Serialize};
use strum::Display;

use crate::{Failure, Outcome};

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
    #[strum(serialize = "wrong columns")]
    WrongColumns,
    #[strum(serialize = "extra rows")]
    ExtraRows,
    #[strum(serialize = "missing rows")]
    MissingRows,
    #[strum(serialize = "wrong values")]
    WrongValues,
    #[strum(serialize = "wrong order")]
    WrongOrder,
    #[strum(serialize = "wrong graph afterwards")]
    WrongGraph,
    #[strum(serialize = "unexpected error")]
    UnexpectedError,
    #[strum(serialize = "missing error")]
    MissingError,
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
    #[strum(serialize = "the reference ran out of steps")]
    ReferenceBudget,
    #[strum(serialize = "the engine ran out of steps")]
    EngineBudget,
    #[strum(serialize = "too many open choices to try them all")]
    TooManyChoices,
    #[strum(serialize = "computed from a value that the language leaves free")]
    UnboundedChoice,
    #[strum(serialize = "the engine lacks a feature")]
    Unsupported,
    #[strum(serialize = "the set-up does not give one graph")]
    InvalidSetup,
    #[strum(serialize = "the reference met a state that it takes to be impossible")]
    InternalError,
}

/// A verdict, with what a report needs to show it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Judgement {
    pub verdict: Verdict,
    /// One allowed outcome, if the reference reached any.
    pub expected: Option<Outcome>,
    /// What the engine did. A query's error is an outcome, not a failure.
    pub observed: Result<Outcome, Failure>,
    /// Whether the expected query returned a row or changed the graph.
    pub non_empty: bool,
    /// How many times the reference ran the query.
    pub runs: usize,
}
