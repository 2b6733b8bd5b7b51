//! What it means for a graph to keep a constraint. The optimized evaluator has its own checks.

use std::collections::{BTreeMap, BTreeSet};

use cydiff_model::{Graph, Map, NodeId, RelationshipId, Value};
use cydiff_syntax::schema::{Catalogue, Definition, Entity};
use itertools::Either;

/// An entity's values for a constraint's keys, in a form in which equal values are identical.
pub type Tuple = Vec<Value>;

/// The first ids that a graph has not used. What the reference creates gets these or later ones.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    node: u64,
    relationship: u64,
}

impl Mark {
    pub fn of(graph: &Graph) -> Self {
        Self {
            node: graph.nodes.keys().last().map_or(0, |last| last.0 + 1),
            relationship: graph.relationships.keys().last().map_or(0, |last| last.0 + 1),
        }
    }

    /// Removes what was created since.
    pub fn truncate(self, graph: &mut Graph) {
        graph.nodes.split_off(&NodeId(self.node));
        graph.relationships.split_off(&RelationshipId(self.relationship));
    }
}

/// The first constraint that the graph breaks.
pub fn broken<'a>(catalogue: &'a Catalogue, graph: &Graph) -> Option<&'a Definition> {
    catalogue.constraints().find(|constraint| !holds(constraint, graph))
}

pub fn holds(constraint: &Definition, graph: &Graph) -> bool {
    is_complete(constraint, graph, Mark::default()) && is_distinct(constraint, graph)
}

/// Whether the entities since the mark have the keys that they must have.
pub fn is_complete(constraint: &Definition, graph: &Graph, since: Mark) -> bool {
    !constraint.is_mandatory() || tuples(constraint, graph, since).all(|(_, it)| it.is_some())
}

pub fn is_distinct(constraint: &Definition, graph: &Graph) -> bool {
    stays_distinct(constraint, graph, Mark::default(), &mut BTreeSet::new())
}

/// Adds the tuples of the entities since the mark to those that were seen, unless two are equal.
pub fn stays_distinct(
    constraint: &Definition,
    graph: &Graph,
    since: Mark,
    seen: &mut BTreeSet<Tuple>,
) -> bool {
    let whole = tuples(constraint, graph, since).filter_map(|(_, tuple)| tuple);
    !constraint.is_unique() || whole.filter(|it| !it.iter().any(has_nan)).all(|it| seen.insert(it))
}

/// Whether two entities have the same tuple, each before or after a statement. An engine that checks
/// each write may then see a clash. NaN counts as the same as NaN, as it is in an index.
pub fn may_clash(constraint: &Definition, graphs: [&Graph; 2]) -> bool {
    let mut owners = BTreeMap::new();
    let all = graphs.into_iter().flat_map(|graph| tuples(constraint, graph, Mark::default()));
    constraint.is_unique()
        && all
            .filter_map(|(id, tuple)| Some((id, tuple?)))
            .any(|(id, tuple)| *owners.entry(tuple).or_insert(id) != id)
}

/// The id of each covered entity since the mark, and its tuple if it has all the keys.
fn tuples(
    constraint: &Definition,
    graph: &Graph,
    since: Mark,
) -> impl Iterator<Item = (u64, Option<Tuple>)> {
    let covered = if constraint.entity == Entity::Node {
        let nodes = graph.nodes.range(NodeId(since.node)..);
        let labelled = nodes.filter(|(_, node)| node.labels.contains(&constraint.label));
        Either::Left(labelled.map(|(id, node)| (id.0, &node.properties)))
    } else {
        let all = graph.relationships.range(RelationshipId(since.relationship)..);
        let typed = all.filter(|(_, it)| it.label == constraint.label);
        Either::Right(typed.map(|(id, it)| (id.0, &it.properties)))
    };
    let tuple = |map: &Map| constraint.keys.iter().map(|key| map.get(key).map(normal)).collect();
    covered.map(move |(id, properties)| (id, tuple(properties)))
}

/// A whole float becomes the integer that it equals.
fn normal(value: &Value) -> Value {
    const INTEGERS: std::ops::Range<f64> = i64::MIN as f64..-(i64::MIN as f64);
    match value {
        Value::Float(it) if it.fract() == 0.0 && INTEGERS.contains(it) => (*it as i64).into(),
        Value::List(items) => items.iter().map(normal).collect(),
        other => other.clone(),
    }
}

fn has_nan(value: &Value) -> bool {
    match value {
        Value::Float(float) => float.is_nan(),
        Value::List(items) => items.iter().any(has_nan),
        _ => false,
    }
}
