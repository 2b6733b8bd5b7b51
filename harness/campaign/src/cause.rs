//! What tells one fault from another.

use std::collections::BTreeSet;
use std::fmt;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use strum::Display;

/// Findings of different classes are never grouped.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Display, Serialize, Deserialize,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Class {
    Breakdown,
    WrongAnswer,
    MissingError,
    WrongError,
    UnexpectedError,
    /// The engine refuses a valid query, saying that it cannot parse or run it.
    Unsupported,
    WrongSetup,
}

/// What is left of a divergence when all that it does not need has been shrunk away.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cause {
    pub class: Class,
    /// The name of the planted fault or the ruling that predicts the engine's answer.
    pub explanation: Option<String>,
    /// The first words of the engine's error, without the names and numbers in it.
    pub gist: Option<String>,
    /// The constructs of the language that the shrunk case needs.
    pub constructs: BTreeSet<String>,
}

impl Cause {
    /// Whether a finding of the other cause belongs with one of this.
    pub(crate) fn covers(&self, other: &Self) -> bool {
        match (&self.explanation, &other.explanation) {
            _ if self.class != other.class => false,
            (None, None) => self.gist == other.gist && self.constructs.is_subset(&other.constructs),
            (ours, theirs) => ours == theirs,
        }
    }
}

/// The cause's identity, such as `wrong-answer: null, xor`.
impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.class)?;
        if let Some(explanation) = &self.explanation {
            return write!(f, ": {explanation}");
        }
        if !self.constructs.is_empty() {
            write!(f, ": {}", self.constructs.iter().join(", "))?;
        }
        self.gist.iter().try_for_each(|gist| write!(f, " ({gist})"))
    }
}
