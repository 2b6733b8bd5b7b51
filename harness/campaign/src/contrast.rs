//! The two sides of a divergence, written so that their difference can be seen.

use cydiff_core::{Divergence, Failure, Judgement, Outcome, Verdict};
use cydiff_model::{
    Detail, Error, ErrorKind, Graph, Map, Name, NodeId, Phase, RelationshipId, Value,
};
use cydiff_scenario::Shown;
use itertools::{Itertools, chain};

use crate::shrink::is_large;
use crate::title::{counted, in_place_of};

/// An allowed outcome and the engine's, as text.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Contrast {
    /// Empty if the reference reached none.
    pub expected: Shown,
    /// What the engine did.
    pub observed: Shown,
    /// Whether the two would look alike in the notation of feature files, so that values show their
    /// types, and nodes and relationships have numbers, as in `(#1:A)`.
    pub is_spelt_out: bool,
}

impl Contrast {
    /// With both graphs if they are what differs, or if the query was to change the one `before`.
    pub fn of(judgement: &Judgement, before: Option<&Graph>) -> Self {
        let (expected, observed) = (judgement.expected.as_ref(), judgement.observed.as_ref());
        let is_of_graph = matches!(
            judgement.verdict,
            Verdict::Diverge(Divergence::WrongGraph | Divergence::WrongSetup)
        );
        let with_graph =
            is_of_graph || expected.zip(before).is_some_and(|(it, old)| it.graph != *old);
        let both = |show: &dyn Fn(&Outcome) -> Shown, is_spelt_out| Self {
            expected: expected.map(show).unwrap_or_default(),
            observed: observed.map_or_else(failure, show),
            is_spelt_out,
        };
        let graphs = chain(expected, observed.ok()).map(|it| &it.graph).collect_vec();
        if graphs.iter().any(|graph| is_large(graph)) {
            let abridged = |outcome: &Outcome| {
                let mut shown = plain(outcome, false);
                shown.graph = with_graph.then(|| abridged(&outcome.graph, &graphs));
                shown
            };
            return both(&abridged, false);
        }
        let plain = both(&|outcome| plain(outcome, with_graph), false);
        match judgement.verdict {
            Verdict::Diverge(kind) if plain.looks_alike(kind) => both(&spelt_out, true),
            _ => plain,
        }
    }

    fn looks_alike(&self, kind: Divergence) -> bool {
        let [ours, theirs] = [&self.expected, &self.observed].map(|side| {
            let mut side = side.clone();
            if kind != Divergence::WrongOrder {
                side.rows.sort();
            }
            side
        });
        ours == theirs
    }
}

fn plain(outcome: &Outcome, with_graph: bool) -> Shown {
    let mut shown = Shown::of(outcome);
    shown.error = outcome.result.as_ref().err().map(error);
    if with_graph { shown.with_graph(&outcome.graph) } else { shown }
}

/// A graph's size, and a few of its parts that one of the others has less often.
fn abridged(graph: &Graph, others: &[&Graph]) -> String {
    let parts = |graph: &Graph| {
        let nodes = graph.nodes.keys().map(|&id| Value::from(id).show(graph));
        let links = graph.relationships.iter().map(|(&id, link)| {
            let [source, target] = [link.source, link.target].map(|id| Value::from(id).show(graph));
            format!("{source}-{}->{target}", Value::from(id).show(graph))
        });
        nodes.chain(links).counts()
    };
    let (own, others) = (parts(graph), others.iter().map(|other| parts(other)).collect_vec());
    let is_surplus = |part: &&String| others.iter().any(|it| it.get(*part) < own.get(*part));
    let surplus = own.keys().filter(is_surplus).sorted().take(3).join(", ");
    let nodes = counted(graph.nodes.len(), "node");
    let size = format!("{nodes} and {}", counted(graph.relationships.len(), "relationship"));
    if surplus.is_empty() { size } else { format!("{size}, among them {surplus}") }
}

fn failure(failure: &Failure) -> Shown {
    let mut shown = Shown::failure(failure);
    if let Failure::Error(raised) = failure {
        shown.error = Some(error(raised));
    }
    shown
}

/// Without the parts of its name that the engine did not give.
fn error(Error { kind, phase, detail, message, .. }: &Error) -> String {
    let phase = if *phase == Phase::Unknown { String::new() } else { format!(" at {phase}") };
    let kind = (*kind != ErrorKind::Unknown).then(|| format!("{kind}{phase}"));
    let detail = (*detail != Detail::Unknown).then(|| detail.to_string());
    chain!(kind, detail, [message.clone()]).join(": ")
}

fn spelt_out(outcome: &Outcome) -> Shown {
    let mut shown = plain(outcome, false);
    let mut all = outcome.graph.clone();
    if let Ok(table) = &outcome.result {
        // The table may hold what the query has deleted.
        all.nodes.extend(table.entities.nodes.clone());
        all.relationships.extend(table.entities.relationships.clone());
        let row = |row: &Vec<Value>| row.iter().map(|value| Speller(&all).value(value)).collect();
        shown.rows = table.rows.iter().map(row).collect();
    }
    let Graph { nodes, relationships } = &outcome.graph;
    let speller = Speller(&outcome.graph);
    let mut parts = chain(
        nodes.keys().map(|&id| speller.node(id)),
        relationships.keys().map(|&id| speller.relationship(id)),
    );
    shown.graph = (!nodes.is_empty()).then(|| parts.join(", "));
    shown
}

/// Writes values as Cypher expressions, and entities with their places in the graph.
struct Speller<'a>(&'a Graph);

impl Speller<'_> {
    fn value(&self, value: &Value) -> String {
        match value {
            Value::Node(id) => self.node(*id),
            Value::Relationship(id) => self.relationship(*id),
            Value::Path(path) => {
                let start = path.nodes.iter().take(1).map(|&id| self.node(id));
                let steps = path.relationships.iter().map(|&id| self.relationship(id));
                format!("<{}>", start.chain(steps).join(" then "))
            }
            Value::Graphlet(part) => {
                let nodes = part.nodes.iter().map(|&id| self.node(id));
                let steps = part.relationships.iter().map(|&id| self.relationship(id));
                format!("graphlet({})", nodes.chain(steps).join(", "))
            }
            Value::List(items) => format!("[{}]", items.iter().map(|it| self.value(it)).join(", ")),
            Value::Map(map) => self.entries(map),
            other => other.to_string(),
        }
    }

    fn entries(&self, map: &Map) -> String {
        let mut entries = map.iter().map(|(key, it)| format!("{key}: {}", self.value(it)));
        format!("{{{}}}", entries.join(", "))
    }

    fn inside<'v>(&self, labels: impl IntoIterator<Item = &'v Name>, properties: &Map) -> String {
        let properties = (!properties.is_empty()).then(|| format!(" {}", self.entries(properties)));
        labels.into_iter().map(|label| format!(":{label}")).chain(properties).collect()
    }

    fn number(&self, id: NodeId) -> usize {
        self.0.nodes.range(..id).count() + 1
    }

    fn node(&self, id: NodeId) -> String {
        let inside = self.0.nodes.get(&id).map(|node| self.inside(&node.labels, &node.properties));
        format!("(#{}{})", self.number(id), inside.unwrap_or_default())
    }

    fn relationship(&self, id: RelationshipId) -> String {
        let Some(step) = self.0.relationships.get(&id) else { return "[]".into() };
        let (source, target) = (self.number(step.source), self.number(step.target));
        let number = self.0.relationships.range(..id).count() + 1;
        let inside = self.inside([&step.label], &step.properties);
        format!("(#{source})-[#{number}{inside}]->(#{target})")
    }
}

/// How the engine's graph differs afterwards, such as `leaves 1 node in place of 2`.
pub(crate) fn graph_difference(judgement: &Judgement) -> Option<String> {
    let graphs =
        [judgement.expected.as_ref()?, judgement.observed.as_ref().ok()?].map(|it| &it.graph);
    let nodes =
        graphs.map(|graph| graph.nodes.keys().map(|&id| Value::from(id).show(graph)).collect_vec());
    let relationships = graphs.map(|graph| {
        graph.relationships.keys().map(|&id| Value::from(id).show(graph)).collect_vec()
    });
    [("node", nodes), ("relationship", relationships)].into_iter().find_map(
        |(noun, [ours, theirs])| {
            if ours.len() != theirs.len() {
                return Some(format!(
                    "leaves {} in place of {}",
                    counted(theirs.len(), noun),
                    ours.len()
                ));
            }
            let (ours, theirs) = (ours.into_iter().counts(), theirs.into_iter().counts());
            let [missing, extra] = [(&ours, &theirs), (&theirs, &ours)].map(|(these, those)| {
                these.keys().filter(|it| these.get(*it) > those.get(*it)).min()
            });
            Some(format!("leaves {}", in_place_of(extra?, missing?)))
        },
    )
}
