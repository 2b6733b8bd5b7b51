//! Reaching into values: properties, items, slices and labels.

use std::sync::Arc;

use cydiff_model::{Detail, Error, ErrorKind, Map, NodeId, Path, RelationshipId, Value};

use super::arithmetic::items;
use super::logic::Truth;
use super::{equals, expected};
use crate::budget::Result;
use crate::execute::{Executor, relationship_ids};
use crate::storage::{Entity, Id, LabelTest, Token};

impl Executor<'_> {
    pub fn property(&self, subject: &Value, key: &Token) -> Result<Value> {
        if let Some((entity, id)) = Entity::of(subject) {
            return Ok(self.store.property(entity, id, key.symbol)?);
        }
        Ok(match subject {
            Value::Null => Value::Null,
            Value::Map(entries) => entries.get(&key.name).cloned().unwrap_or_default(),
            Value::Temporal(temporal) => temporal.field(&key.name)?,
            Value::Duration(duration) => duration.field(&key.name)?,
            other => return Err(expected("a value with properties", other).into()),
        })
    }

    /// The entries of a map, a node or a relationship; `None` for any other value.
    pub fn entries(&self, subject: &Value) -> Result<Option<Arc<Map>>> {
        if let Value::Map(entries) = subject {
            return Ok(Some(entries.clone()));
        }
        let Some((entity, id)) = Entity::of(subject) else { return Ok(None) };
        self.store.require_alive(entity, id)?;
        Ok(Some(Arc::new(self.store.properties(entity, id))))
    }

    pub fn index(&self, subject: &Value, index: &Value) -> Result<Value> {
        Ok(match (subject, index) {
            (Value::Null, _) | (_, Value::Null) => Value::Null,
            (Value::List(items), Value::Integer(index)) => {
                let position = usize::try_from(from_start(*index, items.len())).ok();
                position.and_then(|position| items.get(position)).cloned().unwrap_or_default()
            }
            (Value::List(_), other) => return Err(expected("an integer index", other).into()),
            (Value::Map(entries), Value::String(key)) => {
                entries.get(key).cloned().unwrap_or_default()
            }
            (_, Value::String(key)) if let Some((entity, id)) = Entity::of(subject) => {
                self.store.property_named(entity, id, key)?
            }
            (Value::Map(_) | Value::Node(_) | Value::Relationship(_), other) => {
                let (detail, message) =
                    (Detail::MapElementAccessByNonString, expected("a string key", other).message);
                return Err(Error::runtime(ErrorKind::TypeError, detail, message).into());
            }
            (other, _) => return Err(expected("a list or a map", other).into()),
        })
    }

    pub fn has_labels(&self, subject: &Value, test: &LabelTest) -> Result<Truth> {
        match Entity::of(subject) {
            Some((Entity::Node, node)) => {
                self.store.require_alive(Entity::Node, node)?;
                Ok(Some(self.store.node_passes(node, test)))
            }
            Some((Entity::Relationship, id)) => Ok(Some(self.store.relationship_passes(id, test))),
            None if subject.is_null() => Ok(None),
            None => Err(expected("a node or a relationship", subject).into()),
        }
    }

    /// Whether an entity has each entry of a map, as a pattern's `{key: value}` asks.
    pub fn agrees(&self, entity: Entity, id: Id, map: &Value) -> Result<bool> {
        let Value::Map(entries) = map else { return Err(expected("a map", map).into()) };
        for (key, wanted) in entries.iter() {
            if equals(&self.store.property_named(entity, id, key)?, wanted, false) != Some(true) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn all_agree(&self, relationships: &Value, maps: &Value) -> Result<bool> {
        for map in items(maps)?.unwrap_or_default() {
            for relationship in relationship_ids(relationships) {
                if !self.agrees(Entity::Relationship, relationship, map)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// The path that starts at the first part, and follows the relationships of the others.
    pub fn path(&self, parts: &[Value]) -> Value {
        let Some((_, mut node)) = parts.first().and_then(Entity::of) else { return Value::Null };
        let mut path = Path { nodes: vec![NodeId(node.into())], relationships: Vec::new() };
        for relationship in parts[1..].iter().flat_map(relationship_ids) {
            node = self.store.other_end(relationship, node);
            path.relationships.push(RelationshipId(relationship.into()));
            path.nodes.push(NodeId(node.into()));
        }
        path.into()
    }
}

fn from_start(index: i64, length: usize) -> i64 {
    if index < 0 { index + length as i64 } else { index }
}

pub fn slice(list: &Value, from: &Value, to: &Value) -> Result<Value> {
    if from.is_null() || to.is_null() {
        return Ok(Value::Null);
    }
    let Some(items) = items(list)? else { return Ok(Value::Null) };
    let position = |bound: &Value| match bound {
        Value::Integer(index) => {
            Ok(from_start(*index, items.len()).clamp(0, items.len() as i64) as usize)
        }
        other => Err(expected("an integer bound", other)),
    };
    Ok(Value::List(items.get(position(from)?..position(to)?).unwrap_or_default().into()))
}
