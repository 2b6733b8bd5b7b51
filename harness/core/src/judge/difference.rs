//! How an engine's table differs from ours.

use std::borrow::Cow;

use cydiff_model::{Graph, Name, Table, Value};
use cydiff_reference::Run;
use itertools::Itertools;

use crate::Divergence;
use crate::matching::{Expected, Fit, Observed};
use crate::natural::natural_table;

/// The rows with their columns in our order, if the columns are the same.
pub fn rows_in_order<'t>(table: &'t Table, columns: &[Name]) -> Option<Cow<'t, [Vec<Value>]>> {
    let is_regular = table.columns.len() == columns.len()
        && table.rows.iter().all(|row| row.len() == columns.len());
    let places = columns.iter().map(|name| table.columns.iter().position(|it| it == name));
    let places: Vec<_> = places.collect::<Option<_>>().filter(|_| is_regular)?;
    if table.columns == columns {
        return Some(Cow::Borrowed(&table.rows));
    }
    Some(
        table
            .rows
            .iter()
            .map(|row| places.iter().map(|&place| row[place].clone()).collect_vec())
            .collect(),
    )
}

/// Whether the table describes its entities as the graph afterwards does.
pub fn is_described_truly(table: &Table, graph: &Graph) -> bool {
    let Graph { nodes, relationships } = &table.entities;
    nodes.iter().all(|(id, node)| graph.nodes.get(id).is_none_or(|stored| stored == node))
        && relationships.iter().all(|(id, it)| {
            graph.relationships.get(id).is_none_or(|stored| {
                (&stored.label, &stored.properties) == (&it.label, &it.properties)
            })
        })
}

/// Whether the table should hold a deleted entity, and the engine may have shown it in a form of its
/// own or given its id to a new one.
pub fn may_disguise_deleted(run: &Run, before: &Graph, table: &Table, after: &Graph) -> bool {
    let size = |graph: &Graph| graph.nodes.len() + graph.relationships.len();
    let ours = natural_table(&[], run, run.changed.as_ref().unwrap_or(before)).ok();
    ours.is_some_and(|Table { entities, rows, .. }| {
        let returns_deleted = entities.nodes.keys().any(|id| run.deleted.nodes.contains_key(id))
            || entities.relationships.keys().any(|id| run.deleted.relationships.contains_key(id));
        let is_no_entity =
            rows.len() == table.rows.len() && size(&table.entities) < size(&entities);
        returns_deleted && (is_no_entity || size(after) + size(&run.deleted) > size(before))
    })
}

/// Names the difference from the first run.
pub fn classify(expected: Option<Expected>, observed: Observed) -> Divergence {
    let Some(expected) = expected else { return Divergence::MissingError };
    let graph_alone = Expected { ties: &[], ..expected }.admits(Observed { rows: &[], ..observed });
    match observed.rows.len().cmp(&expected.row_count()) {
        std::cmp::Ordering::Greater => Divergence::ExtraRows,
        std::cmp::Ordering::Less => Divergence::MissingRows,
        _ if graph_alone == Fit::No => Divergence::WrongGraph,
        _ if expected.ordered
            && (Expected { ordered: false, ..expected }).admits(observed) == Fit::Yes =>
        {
            Divergence::WrongOrder
        }
        _ => Divergence::WrongValues,
    }
}
