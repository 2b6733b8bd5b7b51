//! From JSON to values, in one pass: a parameter may hold a million rows.

use std::collections::BTreeSet;
use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};

use cydiff_model::temporal::{Duration, Temporal};
use cydiff_model::{
    Graph, Graphlet, Map, Name, Node, NodeId, Path, Relationship, RelationshipId, Value, limits,
};
use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::fields::{Fields, wrong};
use crate::{Malformed, TEMPORAL_TAGS};

/// A level of a value may take three of JSON, and the message and an entity take a few more.
const MOST_DEPTH: usize = 3 * limits::VALUE_DEPTH + 16;

/// Stands for the ends of a relationship that came without them.
const UNKNOWN_END: NodeId = NodeId(u64::MAX);

/// Reads one value, such as a parameter.
pub fn read_value(json: &str) -> Result<Value, Malformed> {
    Ok(read(json.as_bytes())?.0)
}

/// Reads a value, and the nodes and relationships that it describes.
pub(crate) fn read(json: &[u8]) -> Result<(Value, Graph), Malformed> {
    let mut reader = Reader::default();
    let mut source = serde_json::Deserializer::from_slice(json);
    source.disable_recursion_limit();
    let value =
        (&mut reader).deserialize(&mut source).and_then(|value| source.end().map(|()| value));
    Ok((value.map_err(|error| Malformed(error.to_string()))?, reader.entities))
}

#[derive(Default)]
struct Reader {
    /// Rows repeat their keys, which are allocated once.
    keys: BTreeSet<Name>,
    /// Those of the objects that are open, so that each map is allocated once, at its size.
    entries: Vec<(Name, Value)>,
    entities: Graph,
    depth: usize,
}

impl Reader {
    fn descend<E: de::Error>(&mut self) -> Result<(), E> {
        self.depth += 1;
        if self.depth > MOST_DEPTH {
            return Err(E::custom(format!("nested deeper than {MOST_DEPTH} levels")));
        }
        Ok(())
    }

    /// An object whose only key is a tag is that kind of value. Any other is a map.
    fn object(&mut self, map: Map) -> Result<Value, Malformed> {
        let Some((tag, body)) = map.first().filter(|_| map.len() == 1) else {
            return Ok(map.into());
        };
        match &**tag {
            "$float" => float(body),
            "$map" => pairs(body),
            "$node" => self.node(Fields::of(body, "`$node`")?),
            "$relationship" => self.relationship(Fields::of(body, "`$relationship`")?),
            "$path" => path(Fields::of(body, "`$path`")?),
            "$graphlet" => graphlet(Fields::of(body, "`$graphlet`")?),
            "$duration" => parsed(tag, body, Duration::parse),
            _ => match TEMPORAL_TAGS.iter().find(|(known, _)| *known == &**tag) {
                Some((_, of_type)) => parsed(tag, body, |text| Temporal::parse(*of_type, text)),
                None => Ok(map.into()),
            },
        }
    }

    fn node(&mut self, fields: Fields) -> Result<Value, Malformed> {
        let id = NodeId(id(fields, "id")?);
        if fields.get("labels").or(fields.get("properties")).is_some() {
            let (labels, properties) = (fields.strings("labels")?, fields.map("properties")?);
            self.entities.nodes.insert(id, Node { labels, properties });
        }
        Ok(id.into())
    }

    fn relationship(&mut self, fields: Fields) -> Result<Value, Malformed> {
        let own_id = RelationshipId(id(fields, "id")?);
        let end = |key| fields.get(key).map_or(Ok(UNKNOWN_END), |_| id(fields, key).map(NodeId));
        if fields.get("type").is_some() {
            let (label, properties) = (fields.string("type")?.clone(), fields.map("properties")?);
            let (source, target) = (end("source")?, end("target")?);
            if source != UNKNOWN_END || !self.entities.relationships.contains_key(&own_id) {
                let relationship = Relationship { source, target, label, properties };
                self.entities.relationships.insert(own_id, relationship);
            }
        }
        Ok(own_id.into())
    }
}

fn id(fields: Fields, key: &str) -> Result<u64, Malformed> {
    match fields.required(key)? {
        Value::Integer(integer) => Ok(integer.cast_unsigned()),
        Value::String(string) => {
            let mut hasher = DefaultHasher::new();
            string.hash(&mut hasher);
            Ok(hasher.finish() >> 1)
        }
        _ => Err(wrong(key, "an integer or a string")),
    }
}

fn float(body: &Value) -> Result<Value, Malformed> {
    let float = match body {
        Value::Float(float) => Some(*float),
        Value::Integer(integer) => Some(*integer as f64),
        Value::String(text) => text.parse().ok(),
        _ => None,
    };
    float.map(Value::Float).ok_or_else(|| wrong("$float", "a number, or a number as a string"))
}

fn pairs(body: &Value) -> Result<Value, Malformed> {
    let pair = |pair: &Value| match pair {
        Value::List(pair) => match &pair[..] {
            [Value::String(key), value] => Some((key.clone(), value.clone())),
            _ => None,
        },
        _ => None,
    };
    let map: Option<Map> = match body {
        Value::List(pairs) => pairs.iter().map(pair).collect(),
        _ => None,
    };
    map.map(Value::from).ok_or_else(|| wrong("$map", "a list of [key, value] pairs"))
}

fn members(fields: Fields) -> Result<(Vec<NodeId>, Vec<RelationshipId>), Malformed> {
    let nodes = fields.list_of("nodes", "`$node` values", |item| match item {
        Value::Node(id) => Some(*id),
        _ => None,
    })?;
    let relationships =
        fields.list_of("relationships", "`$relationship` values", |item| match item {
            Value::Relationship(id) => Some(*id),
            _ => None,
        })?;
    Ok((nodes, relationships))
}

fn path(fields: Fields) -> Result<Value, Malformed> {
    let (nodes, relationships) = members(fields)?;
    if nodes.len() != relationships.len() + 1 {
        return Err(Malformed("a `$path` must have one more node than relationships".into()));
    }
    Ok(Path { nodes, relationships }.into())
}

fn graphlet(fields: Fields) -> Result<Value, Malformed> {
    let (nodes, relationships) = members(fields)?;
    let (nodes, relationships) = (BTreeSet::from_iter(nodes), BTreeSet::from_iter(relationships));
    Ok(Graphlet { nodes, relationships }.into())
}

fn parsed<T: Into<Value>>(
    tag: &str,
    body: &Value,
    parse: impl Fn(&str) -> Result<T, cydiff_model::Error>,
) -> Result<Value, Malformed> {
    let Value::String(text) = body else { return Err(wrong(tag, "a string")) };
    parse(text).map(Into::into).map_err(|error| Malformed(format!("`{tag}`: {}", error.message)))
}

impl<'de> DeserializeSeed<'de> for &mut Reader {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<Value, D::Error> {
        source.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Reader {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, boolean: bool) -> Result<Value, E> {
        Ok(boolean.into())
    }

    fn visit_i64<E>(self, integer: i64) -> Result<Value, E> {
        Ok(integer.into())
    }

    fn visit_u64<E: de::Error>(self, integer: u64) -> Result<Value, E> {
        let too_large = |_| E::custom(format!("{integer} does not fit in a 64-bit integer"));
        i64::try_from(integer).map(Value::Integer).map_err(too_large)
    }

    fn visit_f64<E>(self, float: f64) -> Result<Value, E> {
        Ok(float.into())
    }

    fn visit_str<E>(self, string: &str) -> Result<Value, E> {
        Ok(string.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut source: A) -> Result<Value, A::Error> {
        self.descend()?;
        let mut items = Vec::new();
        while let Some(item) = source.next_element_seed(&mut *self)? {
            items.push(item);
        }
        self.depth -= 1;
        Ok(items.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut source: A) -> Result<Value, A::Error> {
        self.descend()?;
        let first = self.entries.len();
        while let Some(key) = source.next_key_seed(Key(&mut self.keys))? {
            let value = source.next_value_seed(&mut *self)?;
            self.entries.push((key, value));
        }
        self.depth -= 1;
        let map = self.entries.drain(first..).collect();
        self.object(map).map_err(de::Error::custom)
    }
}

struct Key<'a>(&'a mut BTreeSet<Name>);

impl<'de> DeserializeSeed<'de> for Key<'_> {
    type Value = Name;

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<Name, D::Error> {
        source.deserialize_str(self)
    }
}

impl Visitor<'_> for Key<'_> {
    type Value = Name;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E>(self, key: &str) -> Result<Name, E> {
        Ok(self.0.get(key).cloned().unwrap_or_else(|| {
            let key = Name::from(key);
            self.0.insert(key.clone());
            key
        }))
    }
}
