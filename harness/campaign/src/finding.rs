//! A shrunk divergence, as text that any report can show.

use std::collections::{BTreeMap, BTreeSet};

use cydiff_core::Divergence;
use serde::{Deserialize, Serialize};

use crate::Cause;

/// The smallest case found for one cause.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// One readable line that names the cause, whichever case showed it: what a baseline holds.
    pub id: String,
    /// Where `scenario` was saved, if it was.
    pub file: Option<String>,
    pub query: String,
    /// How many of the campaign's divergences are put down to this cause.
    pub hits: u64,
    /// Their numbers, under [`Options::list_cases`](crate::Options::list_cases).
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub cases: BTreeSet<u64>,
    pub kind: Divergence,
    pub cause: Cause,
    /// The symptom of the planted fault, or the ruling, that predicts the engine's very answer.
    pub explained_by: Option<String>,
    /// The seed and the number of the generated case that was shrunk to this one.
    pub seed: u64,
    pub case: u64,
    pub setup: Vec<String>,
    /// Each parameter as a Cypher expression.
    pub params: BTreeMap<String, String>,
    pub tuning: u64,
    /// The graph that `setup` builds.
    pub graph: Drawing,
    /// One outcome that the language allows.
    pub expected: Shown,
    pub observed: Shown,
    /// Whether the order of the rows is part of the outcome.
    pub ordered: bool,
    /// Whether the language allows other outcomes than `expected`.
    pub open: bool,
    /// Whether the case diverged again when it was run again.
    pub repeatable: bool,
    /// The text of a feature file that fails on this engine and passes on a right one.
    pub scenario: String,
}

/// An outcome, with its values in the notation of feature files.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shown {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// The error or the breakdown that came in place of a table.
    pub error: Option<String>,
    /// The graph afterwards as a `CREATE`, or `(empty)`, where either side changed it.
    pub graph: Option<String>,
}

/// A graph as captions, such as `:A {k: 1}`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Drawing {
    pub nodes: Vec<String>,
    /// The positions in `nodes` of the source and the target, and the caption.
    pub relationships: Vec<(usize, usize, String)>,
}

impl Finding {
    /// Of two findings with one cause, the lesser is kept.
    fn rank(&self) -> impl Ord + use<> {
        let length = self.query.len() + self.setup.iter().map(String::len).sum::<usize>();
        (!self.repeatable, self.cause.constructs.len(), length, self.case)
    }

    /// Joins this finding to those with its cause, or else adds it.
    pub(crate) fn group_into(mut self, findings: &mut Vec<Self>) {
        let covering = findings.iter_mut().filter(|known| known.cause.covers(&self.cause));
        if let Some(known) = covering.min_by_key(|known| known.rank())
            && known.rank() <= self.rank()
        {
            return known.absorb(self);
        }
        let cause = self.cause.clone();
        for covered in findings.extract_if(.., |known| cause.covers(&known.cause)) {
            self.absorb(covered);
        }
        findings.push(self);
    }

    fn absorb(&mut self, other: Self) {
        self.hits += other.hits;
        self.cases.extend(other.cases);
    }
}
