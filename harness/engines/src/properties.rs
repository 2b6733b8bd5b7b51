//! Properties that no graph can hold.

use cydiff_model::{Map, Table, Value};

/// Puts a description in place of each entity that is stored in a property. It is a wrong value
/// either way, but an entity that holds itself could not be shown or compared.
pub(crate) fn without_stored_entities(mut table: Table) -> Table {
    let of_nodes = table.entities.nodes.values_mut().map(|node| &mut node.properties);
    let of_relationships = table.entities.relationships.values_mut().map(|it| &mut it.properties);
    for properties in of_nodes.chain(of_relationships) {
        if properties.values().any(holds_an_entity) {
            *properties = described_entries(properties);
        }
    }
    table
}

fn holds_an_entity(value: &Value) -> bool {
    match value {
        Value::Node(_) | Value::Relationship(_) | Value::Path(_) | Value::Graphlet(_) => true,
        Value::List(items) => items.iter().any(holds_an_entity),
        Value::Map(map) => map.values().any(holds_an_entity),
        _ => false,
    }
}

fn described_entries(map: &Map) -> Map {
    map.iter().map(|(key, value)| (key.clone(), described(value))).collect()
}

fn described(value: &Value) -> Value {
    match value {
        _ if !holds_an_entity(value) => value.clone(),
        Value::List(items) => items.iter().map(described).collect::<Vec<_>>().into(),
        Value::Map(map) => described_entries(map).into(),
        entity => format!("<a stored {}>", entity.type_of()).into(),
    }
}
