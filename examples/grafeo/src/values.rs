//! Values, to Grafeo and from it.

use cydiff_core::Failure;
use cydiff_model::{Graph, Map, Node, NodeId, Relationship, RelationshipId, Value};
use grafeo::Value as Theirs;

pub fn to(value: &Value) -> Result<Theirs, Failure> {
    Ok(match value {
        Value::Null => Theirs::Null,
        Value::Boolean(boolean) => Theirs::Bool(*boolean),
        Value::Integer(integer) => Theirs::Int64(*integer),
        Value::Float(float) => Theirs::Float64(*float),
        Value::String(text) => Theirs::String((**text).into()),
        Value::List(items) => Theirs::List(items.iter().map(to).collect::<Result<_, _>>()?),
        Value::Map(map) => {
            let entries = map.iter().map(|(key, value)| Ok(((**key).into(), to(value)?)));
            Theirs::Map(std::sync::Arc::new(entries.collect::<Result<_, Failure>>()?))
        }
        _ => return Err(Failure::Unsupported("a temporal parameter".into())),
    })
}

/// Each node and relationship that it meets goes into `entities`.
pub fn from(value: &Theirs, entities: &mut Graph) -> Result<Value, Failure> {
    Ok(match value {
        Theirs::Null => Value::Null,
        Theirs::Bool(boolean) => (*boolean).into(),
        Theirs::Int64(integer) => (*integer).into(),
        Theirs::Float64(float) => (*float).into(),
        Theirs::String(text) => text.as_str().into(),
        Theirs::List(items) => {
            items.iter().map(|item| from(item, entities)).collect::<Result<_, _>>()?
        }
        Theirs::Map(map) => {
            let entries =
                map.iter().map(|(key, it)| Ok((key.as_str().into(), from(it, entities)?)));
            let map = entries.collect::<Result<Map, Failure>>()?;
            entity(map.clone(), entities).unwrap_or(map.into())
        }
        _ => return Err(Failure::Unsupported("a path or a temporal value in a result".into())),
    })
}

/// Grafeo gives a node or a relationship as the map of its properties, with a few keys more.
fn entity(mut properties: Map, entities: &mut Graph) -> Option<Value> {
    let mut id = |key: &str| match properties.remove(key)? {
        Value::Integer(id) => u64::try_from(id).ok(),
        _ => None,
    };
    let (id, source, target) = (id("_id")?, id("_source"), id("_target"));
    let name =
        |value: &Value| if let Value::String(name) = value { Some(name.clone()) } else { None };
    if let Some(Value::List(labels)) = properties.remove("_labels") {
        let labels = labels.iter().map(name).collect::<Option<_>>()?;
        entities.nodes.insert(NodeId(id), Node { labels, properties });
        return Some(NodeId(id).into());
    }
    let (source, target) = (NodeId(source?), NodeId(target?));
    let label = name(&properties.remove("_type")?)?;
    let relationship = Relationship { source, target, label, properties };
    entities.relationships.insert(RelationshipId(id), relationship);
    Some(RelationshipId(id).into())
}
