//! One concrete outcome of a run that may stand for many.

use cydiff_model::{Graph, Map, Name, Stop, Table, Value};
use cydiff_reference::{Open, Run};

use crate::Outcome;

/// The outcome in which each remaining choice is the natural one.
pub fn natural_outcome(columns: &[Name], run: &Run, before: &Graph) -> Result<Outcome, Stop> {
    match &run.result {
        Ok(_) => {}
        Err(Stop::Error(error)) => {
            return Ok(Outcome { result: Err(error.clone()), graph: before.clone() });
        }
        Err(stop) => return Err(stop.clone()),
    }
    let mut graph = run.changed.as_ref().unwrap_or(before).clone();
    if !run.open.is_empty() {
        let of_nodes = graph.nodes.values_mut().map(|node| &mut node.properties);
        let of_relationships = graph.relationships.values_mut().map(|it| &mut it.properties);
        for (_, value) in of_nodes.chain(of_relationships).flatten() {
            *value = natural(value, &run.open);
        }
    }
    Ok(Outcome { result: Ok(natural_table(columns, run, &graph)?), graph })
}

/// The table of that outcome, whose entities are described as in the graph afterwards.
pub fn natural_table(columns: &[Name], run: &Run, graph: &Graph) -> Result<Table, Stop> {
    let answer = run.result.as_ref().map_err(Stop::clone)?;
    let rows = answer.ties.iter().flat_map(|tie| &tie.rows[..tie.keep]);
    let rows: Vec<Vec<_>> =
        rows.map(|row| row.iter().map(|it| natural(it, &run.open)).collect()).collect();
    let mut entities = Graph::default();
    rows.iter().flatten().for_each(|cell| describe(cell, [graph, &run.deleted], &mut entities));
    Ok(Table { columns: columns.to_vec(), rows, entities })
}

fn natural(value: &Value, open: &[Open]) -> Value {
    match value {
        _ if open.is_empty() => value.clone(),
        Value::List(items) => items.iter().map(|item| natural(item, open)).collect(),
        Value::Map(map) => {
            Map::from_iter(map.iter().map(|(key, it)| (key.clone(), natural(it, open)))).into()
        }
        Value::Open(handle) => match &open[*handle] {
            Open::List(ties) => ties.iter().flatten().map(|item| natural(item, open)).collect(),
            Open::OneOf(options) => natural(&options[0], open),
            Open::Float { natural, .. } => (*natural).into(),
            Open::Id(Value::Node(id)) => (id.0 as i64).into(),
            Open::Id(Value::Relationship(id)) => (id.0 as i64).into(),
            Open::Now(natural) | Open::Unique { natural, .. } => natural.clone(),
            _ => Value::Null,
        },
        other => other.clone(),
    }
}

/// Copies the descriptions of the entities that a value mentions.
fn describe(value: &Value, sources: [&Graph; 2], entities: &mut Graph) {
    let mut describe_all = |parts: &mut dyn Iterator<Item = Value>| {
        parts.for_each(|it| describe(&it, sources, entities))
    };
    match value {
        Value::Node(id) => {
            let node = sources.iter().find_map(|graph| graph.nodes.get(id));
            entities.nodes.extend(node.map(|node| (*id, node.clone())));
        }
        Value::Relationship(id) => {
            let relationship = sources.iter().find_map(|graph| graph.relationships.get(id));
            entities.relationships.extend(relationship.map(|it| (*id, it.clone())));
        }
        Value::List(items) => describe_all(&mut items.iter().cloned()),
        Value::Map(map) => describe_all(&mut map.values().cloned()),
        Value::Path(path) => describe_all(&mut members(&path.nodes, &path.relationships)),
        Value::Graphlet(part) => describe_all(&mut members(&part.nodes, &part.relationships)),
        _ => {}
    }
}

/// The nodes and then the relationships of a path or a graphlet.
pub fn members<'a>(
    nodes: impl IntoIterator<Item = &'a cydiff_model::NodeId>,
    relationships: impl IntoIterator<Item = &'a cydiff_model::RelationshipId>,
) -> impl Iterator<Item = Value> {
    let relationships = relationships.into_iter().map(|id| Value::from(*id));
    nodes.into_iter().map(|id| Value::from(*id)).chain(relationships)
}
