//! A shrunk divergence, as text that any report can show.

use std::collections::{BTreeMap, BTreeSet};

use cydiff_core::Divergence;
use cydiff_model::{Graph, Value};
use cydiff_scenario::Shown;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::Cause;

/// How much of the wrong outcome a scenario quotes.
const COMMENT_LINES: usize = 20;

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
    /// The seed and the number of the generated case that was shrunk to this one, if one was.
    pub seed: Option<u64>,
    pub case: Option<u64>,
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

/// A graph as captions, such as `:A {k: 1}`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Drawing {
    pub nodes: Vec<String>,
    /// The positions in `nodes` of the source and the target, and the caption.
    pub relationships: Vec<(usize, usize, String)>,
}

impl Finding {
    /// A few words for a heading or a file's name.
    pub fn title(&self) -> String {
        match &self.cause.explanation {
            Some(explanation) => explanation.clone(),
            None if self.cause.constructs.is_empty() => self.kind.to_string(),
            None => {
                format!("{} with {}", self.kind, self.cause.constructs.iter().take(5).join(", "))
            }
        }
    }

    /// Whether the other finding has this one's cause.
    pub fn covers(&self, other: &Self) -> bool {
        self.cause.covers(&other.cause)
    }

    /// What stands at the top of the scenario.
    pub(crate) fn comment(&self, engine: &str) -> String {
        let origin =
            self.seed.zip(self.case).map(|(seed, case)| format!(" (seed {seed}, case {case})"));
        let heading =
            format!("{} on {engine}{}, which gave:", self.kind, origin.unwrap_or_default());
        let observed =
            self.observed.lines().into_iter().take(COMMENT_LINES).map(|line| format!("  {line}"));
        let explanation =
            self.explained_by.iter().map(|symptom| format!("explained by: {symptom}"));
        itertools::chain!([heading], observed, explanation).join("\n")
    }

    /// Of two findings with one cause, the lesser is kept.
    fn rank(&self) -> impl Ord + use<> {
        let length = self.query.len() + self.setup.iter().map(String::len).sum::<usize>();
        (self.cause.constructs.len(), length, self.case)
    }

    /// Counts this finding with one that covers it. Else it gives the finding in its new place, and
    /// those that it has taken in.
    pub(crate) fn group_into(mut self, findings: &mut Vec<Self>) -> Option<(&mut Self, Vec<Self>)> {
        let covering = findings.iter_mut().filter(|known| known.cause.covers(&self.cause));
        if let Some(known) = covering.min_by_key(|known| known.rank())
            && known.rank() <= self.rank()
        {
            known.absorb(&self);
            return None;
        }
        let covered =
            findings.extract_if(.., |known| self.cause.covers(&known.cause)).collect_vec();
        covered.iter().for_each(|known| self.absorb(known));
        findings.push(self);
        Some((findings.last_mut()?, covered))
    }

    fn absorb(&mut self, other: &Self) {
        self.hits += other.hits;
        self.cases.extend(&other.cases);
    }
}

impl Drawing {
    pub(crate) fn of(graph: &Graph) -> Self {
        let caption = |entity: Value| {
            let shown = entity.show(graph);
            shown[1..shown.len() - 1].to_owned()
        };
        let position = |id| graph.nodes.range(..id).count();
        let relationships = graph.relationships.iter().map(|(&id, relationship)| {
            (position(relationship.source), position(relationship.target), caption(id.into()))
        });
        let nodes = graph.nodes.keys().map(|&id| caption(id.into())).collect();
        Self { nodes, relationships: relationships.collect() }
    }
}
