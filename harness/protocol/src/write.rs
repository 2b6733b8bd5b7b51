//! From values to JSON.

use cydiff_model::{Graph, Map, NodeId, RelationshipId, Value};
use serde::ser::{Error, Serialize, SerializeMap, Serializer};

use crate::TEMPORAL_TAGS;

static NO_ENTITIES: Graph = Graph {
    nodes: std::collections::BTreeMap::new(),
    relationships: std::collections::BTreeMap::new(),
};

/// Serializes values in the protocol's lossless form.
#[derive(Clone, Copy, Debug)]
pub struct Json<'a> {
    part: Part<'a>,
    entities: &'a Graph,
}

#[derive(Clone, Copy, Debug)]
enum Part<'a> {
    Value(&'a Value),
    Map(&'a Map),
    List(&'a [Value]),
    Rows(&'a [Vec<Value>]),
    NodeBody(NodeId),
    RelationshipBody(RelationshipId),
}

impl<'a> Json<'a> {
    /// A value, with its nodes and relationships as `entities` describes them.
    pub fn new(value: &'a Value, entities: &'a Graph) -> Self {
        Self { part: Part::Value(value), entities }
    }

    /// A table's rows.
    pub fn rows(rows: &'a [Vec<Value>], entities: &'a Graph) -> Self {
        Self { part: Part::Rows(rows), entities }
    }

    /// A query's parameters.
    pub fn params(params: &'a Map) -> Self {
        Self { part: Part::Map(params), entities: &NO_ENTITIES }
    }

    fn of(self, part: Part<'a>) -> Self {
        Self { part, ..self }
    }

    fn value<S: Serializer>(self, value: &'a Value, out: S) -> Result<S::Ok, S::Error> {
        match value {
            Value::Null => out.serialize_unit(),
            Value::Boolean(boolean) => out.serialize_bool(*boolean),
            Value::Integer(integer) => out.serialize_i64(*integer),
            Value::Float(float) if float.is_finite() => out.serialize_f64(*float),
            Value::Float(float) if float.is_nan() => Tagged("$float", "NaN").serialize(out),
            Value::Float(float) if *float > 0.0 => Tagged("$float", "Infinity").serialize(out),
            Value::Float(_) => Tagged("$float", "-Infinity").serialize(out),
            Value::String(string) => out.serialize_str(string),
            Value::List(items) => self.of(Part::List(items)).serialize(out),
            Value::Map(map) => self.map(map, out),
            Value::Node(id) => self.node(id).serialize(out),
            Value::Relationship(id) => self.relationship(id).serialize(out),
            Value::Path(path) => {
                Tagged("$path", self.members(&path.nodes, &path.relationships)).serialize(out)
            }
            Value::Graphlet(graphlet) => {
                let members = self.members(&graphlet.nodes, &graphlet.relationships);
                Tagged("$graphlet", members).serialize(out)
            }
            Value::Temporal(temporal) => {
                let tag = TEMPORAL_TAGS.iter().find(|(_, of_type)| *of_type == temporal.type_of());
                let (tag, _) = tag.ok_or_else(|| Error::custom("a temporal of no known type"))?;
                Tagged(tag, temporal.to_string()).serialize(out)
            }
            Value::Duration(duration) => Tagged("$duration", duration.to_string()).serialize(out),
            Value::Open(_) => Err(Error::custom("an open value has no JSON form")),
        }
    }

    fn map<S: Serializer>(self, map: &'a Map, out: S) -> Result<S::Ok, S::Error> {
        let entries = map.iter().map(|(key, value)| (key, self.of(Part::Value(value))));
        if map.len() == 1 && map.keys().all(|key| key.starts_with('$')) {
            return Tagged("$map", entries.collect::<Vec<_>>()).serialize(out);
        }
        out.collect_map(entries)
    }

    fn node(self, id: &NodeId) -> Tagged<Self> {
        Tagged("$node", self.of(Part::NodeBody(*id)))
    }

    fn relationship(self, id: &RelationshipId) -> Tagged<Self> {
        Tagged("$relationship", self.of(Part::RelationshipBody(*id)))
    }

    fn members(
        self,
        nodes: impl IntoIterator<Item = &'a NodeId>,
        relationships: impl IntoIterator<Item = &'a RelationshipId>,
    ) -> Members<'a> {
        Members {
            nodes: nodes.into_iter().map(|id| self.node(id)).collect(),
            relationships: relationships.into_iter().map(|id| self.relationship(id)).collect(),
        }
    }

    fn node_body<S: Serializer>(self, id: NodeId, out: S) -> Result<S::Ok, S::Error> {
        let mut body = out.serialize_map(None)?;
        body.serialize_entry("id", &id.0.cast_signed())?;
        if let Some(node) = self.entities.nodes.get(&id) {
            body.serialize_entry("labels", &node.labels)?;
            body.serialize_entry("properties", &self.of(Part::Map(&node.properties)))?;
        }
        body.end()
    }

    fn relationship_body<S: Serializer>(
        self,
        id: RelationshipId,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        let mut body = out.serialize_map(None)?;
        body.serialize_entry("id", &id.0.cast_signed())?;
        if let Some(relationship) = self.entities.relationships.get(&id) {
            body.serialize_entry("type", &relationship.label)?;
            body.serialize_entry("source", &relationship.source.0.cast_signed())?;
            body.serialize_entry("target", &relationship.target.0.cast_signed())?;
            body.serialize_entry("properties", &self.of(Part::Map(&relationship.properties)))?;
        }
        body.end()
    }
}

impl Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self.part {
            Part::Value(value) => self.value(value, out),
            Part::Map(map) => self.map(map, out),
            Part::List(items) => {
                out.collect_seq(items.iter().map(|item| self.of(Part::Value(item))))
            }
            Part::Rows(rows) => out.collect_seq(rows.iter().map(|row| self.of(Part::List(row)))),
            Part::NodeBody(id) => self.node_body(id, out),
            Part::RelationshipBody(id) => self.relationship_body(id, out),
        }
    }
}

/// `{tag: body}`.
struct Tagged<Body>(&'static str, Body);

impl<Body: Serialize> Serialize for Tagged<Body> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_map([(self.0, &self.1)])
    }
}

#[derive(serde::Serialize)]
struct Members<'a> {
    nodes: Vec<Tagged<Json<'a>>>,
    relationships: Vec<Tagged<Json<'a>>>,
}
