//! A shrunk divergence, as text that any report can show.

use std::collections::{BTreeMap, BTreeSet};

use cydiff_core::Divergence;
use cydiff_model::{Graph, Value};
use cydiff_scenario::Shown;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::{Cause, SecondOpinion, Severity};

/// How much of the wrong outcome a scenario quotes.
const COMMENT_LINES: usize = 20;
/// How many other cases of its cause a finding keeps.
const MOST_VARIANTS: usize = 5;

/// The smallest case found for one cause.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// One readable line that names the cause, whichever case showed it: what a baseline holds.
    pub id: String,
    /// One line that says what is wrong, and on which query. Results of the first release have
    /// none: [`Finding::title`] makes up for that.
    #[serde(default)]
    pub title: String,
    /// Where `scenario` was saved, if it was.
    pub file: Option<String>,
    /// The shrunk query.
    pub query: String,
    /// How many of the campaign's divergences are put down to this cause.
    pub hits: u64,
    /// Their numbers, under [`Options::list_cases`](crate::Options::list_cases).
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub cases: BTreeSet<u64>,
    /// How the engine's outcome differs from an allowed one.
    pub kind: Divergence,
    /// What tells this finding from others.
    pub cause: Cause,
    /// The symptom of the planted fault, or the ruling, that predicts the engine's very answer.
    pub explained_by: Option<String>,
    /// Another way to write the query, on which the engine is right or does not raise this error.
    #[serde(default)]
    pub workaround: Option<String>,
    /// Other shrunk cases that are put down to the same cause, each as statements joined by `; `.
    #[serde(default)]
    pub variants: Vec<String>,
    /// What else the reader should know of this case.
    #[serde(default)]
    pub notes: Vec<String>,
    /// Whether it is one of [`Campaign::known_findings`](crate::Campaign::known_findings).
    #[serde(default)]
    pub known: bool,
    /// How another engine did on this case, if one was asked.
    #[serde(default)]
    pub second_opinion: Option<SecondOpinion>,
    /// The seed of the generated case that was shrunk to this one, if one was.
    pub seed: Option<u64>,
    /// The number of that case.
    pub case: Option<u64>,
    /// The statements that build the graph.
    pub setup: Vec<String>,
    /// In a history, the steps between `setup` and `query`, each as a [`Step`](cydiff_core::Step)
    /// is displayed. If the wrong step is no statement, `query` shows it in the same way.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub steps: Vec<String>,
    /// Each parameter as a Cypher expression.
    pub params: BTreeMap<String, String>,
    /// The [`tuning`](cydiff_core::Case::tuning) that the case needs, or 0.
    pub tuning: u64,
    /// The graph that `setup` builds.
    pub graph: Drawing,
    /// One outcome that the language allows.
    pub expected: Shown,
    /// What the engine did.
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
    /// The caption of each node.
    pub nodes: Vec<String>,
    /// The positions in `nodes` of the source and the target, and the caption.
    pub relationships: Vec<(usize, usize, String)>,
}

impl Finding {
    /// What is wrong, for a heading.
    pub fn title(&self) -> String {
        if self.title.is_empty() { self.name() } else { self.title.clone() }
    }

    /// A few words for a file's name.
    pub fn name(&self) -> String {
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
        self.cause.is_same_as(&other.cause)
    }

    /// Whether an [`id`](Self::id) of this or an earlier release names this finding's cause.
    pub fn answers_to(&self, id: &str) -> bool {
        self.id == id || self.cause.answers_to(id)
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        Severity::of(self.cause.class, self.kind, self.cause.gist.is_some())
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
        let workaround = self.workaround.iter().map(|advice| format!("workaround: {advice}"));
        itertools::chain!([heading], observed, explanation, workaround, self.notes.clone())
            .join("\n")
    }

    /// Of two findings with one cause, the lesser is kept. A ruling stands for the faults that it
    /// covers, and so comes before them.
    fn rank(&self) -> impl Ord + use<> {
        let Cause { explanation, ruling, constructs, .. } = &self.cause;
        let is_narrow = explanation.is_none() || explanation != ruling;
        let reach = (is_narrow, explanation.is_none());
        (!self.known, reach, self.severity(), constructs.len(), self.text().len(), self.case)
    }

    fn text(&self) -> String {
        self.setup.iter().chain(&self.steps).chain([&self.query]).join("; ")
    }

    /// Counts this finding with one of the same cause, and gives the one that stands for both. If
    /// that is this one, it also gives those that it has taken in.
    pub(crate) fn group_into(mut self, findings: &mut Vec<Self>) -> (&mut Self, Option<Vec<Self>>) {
        let same = findings.iter().positions(|known| known.covers(&self));
        if let Some(best) = same.min_by_key(|&position| findings[position].rank())
            && findings[best].rank() <= self.rank()
        {
            return (findings[best].absorb(&self), None);
        }
        let covered = findings.extract_if(.., |known| known.covers(&self)).collect_vec();
        covered.iter().fold(&mut self, Self::absorb);
        (findings.push_mut(self), Some(covered))
    }

    /// Counts another case of its cause.
    pub(crate) fn absorb(&mut self, other: &Self) -> &mut Self {
        self.hits += other.hits;
        self.cases.extend(&other.cases);
        let differs = other.cause.constructs != self.cause.constructs;
        let variants = self.variants.drain(..).chain(differs.then(|| other.text()));
        self.variants =
            variants.chain(other.variants.clone()).unique().take(MOST_VARIANTS).collect();
        self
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
