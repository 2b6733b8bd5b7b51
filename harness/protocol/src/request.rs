//! What the harness asks.

use std::collections::BTreeMap;

use cydiff_model::{Field, Graph, Map, Name, Procedure, Types, Value};
use serde::Serialize;
use serde::ser::{SerializeMap, Serializer};

use crate::fields::{Fields, wrong};
use crate::read::read;
use crate::{Json, Malformed};

/// One line to the engine.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Request {
    /// The first request.
    Hello,
    /// Empties the graph.
    Reset,
    /// Runs one statement.
    Query {
        /// The statement.
        text: Name,
        /// The values of its parameters.
        params: Map,
    },
    /// Sent only to an engine whose `hello` lists `declare`.
    Declare(Procedure),
    /// Sent once after `hello`, and only to an engine whose `hello` lists `schema`.
    Schema(Schema),
    /// Opens a transaction. It and the next two are sent only if `hello` lists `transactions`.
    Begin,
    /// Ends the transaction and keeps its writes.
    Commit,
    /// Ends the transaction, if one is open, and undoes its writes.
    RollBack,
    /// Closes the store and opens it again. Sent only if `hello` lists `restart`.
    Restart,
    /// The keys that each label and type of the schema needs. Sent after [`Self::Schema`], and only
    /// if `hello` lists `tables`.
    Tables(BTreeMap<Name, Vec<Name>>),
}

/// The names that generated cases keep to when the dialect lacks `schemaless`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Schema {
    /// A node has one of these.
    pub labels: Vec<Name>,
    /// The types of relationships.
    pub types: Vec<Name>,
    /// Each key, with its type: `INTEGER`, or `LIST<STRING>`. Any node or relationship may have it.
    pub properties: BTreeMap<Name, Name>,
}

impl Request {
    /// Reads one line.
    pub fn parse(line: &[u8]) -> Result<Self, Malformed> {
        let (message, _) = read(line)?;
        let fields = Fields::of(&message, "a request")?;
        match &**fields.string("op")? {
            "hello" => Ok(Self::Hello),
            "reset" => Ok(Self::Reset),
            "query" => Ok(Self::Query {
                text: fields.string("text")?.clone(),
                params: fields.map("params")?,
            }),
            "declare" => procedure(fields).map(Self::Declare),
            "schema" => schema(fields).map(Self::Schema),
            "tables" => tables(fields).map(Self::Tables),
            "begin" => Ok(Self::Begin),
            "commit" => Ok(Self::Commit),
            "rollback" => Ok(Self::RollBack),
            "restart" => Ok(Self::Restart),
            other => Err(Malformed(format!("unknown op `{other}`"))),
        }
    }

    /// The value of its `op` field.
    pub fn op(&self) -> &'static str {
        match self {
            Self::Hello => "hello",
            Self::Reset => "reset",
            Self::Query { .. } => "query",
            Self::Declare(_) => "declare",
            Self::Schema(_) => "schema",
            Self::Tables(_) => "tables",
            Self::Begin => "begin",
            Self::Commit => "commit",
            Self::RollBack => "rollback",
            Self::Restart => "restart",
        }
    }
}

fn procedure(fields: Fields) -> Result<Procedure, Malformed> {
    let signature = |key| fields.list(key)?.iter().map(field).collect::<Result<Vec<_>, _>>();
    let (inputs, outputs) = (signature("inputs")?, signature("outputs")?);
    let rows = fields.rows(inputs.len() + outputs.len())?;
    Ok(Procedure { name: fields.string("name")?.clone(), inputs, outputs, rows })
}

fn field(field: &Value) -> Result<Field, Malformed> {
    let fields = Fields::of(field, "an input or output")?;
    let types = fields.list_of("types", "type names", |name| match name {
        Value::String(name) => Types::from_name(name),
        _ => None,
    })?;
    Ok(Field { name: fields.string("name")?.clone(), types })
}

fn schema(fields: Fields) -> Result<Schema, Malformed> {
    let property = |(key, of_type)| match of_type {
        Value::String(of_type) => Ok((key, of_type)),
        _ => Err(wrong("properties", "an object of type names")),
    };
    Ok(Schema {
        labels: fields.strings("labels")?,
        types: fields.strings("types")?,
        properties: fields
            .map("properties")?
            .into_iter()
            .map(property)
            .collect::<Result<_, _>>()?,
    })
}

fn tables(fields: Fields) -> Result<BTreeMap<Name, Vec<Name>>, Malformed> {
    let tables = fields.map("tables")?;
    let all = Value::from(tables.clone());
    let keys = Fields::of(&all, "`tables`")?;
    tables.keys().map(|table| Ok((table.clone(), keys.strings(table)?))).collect()
}

#[derive(Serialize)]
struct FieldJson<'a> {
    name: &'a str,
    types: Vec<&'static str>,
}

fn signature(fields: &[Field]) -> Vec<FieldJson<'_>> {
    let names = |types: Types| types.iter_names().map(|(name, _)| name).collect();
    fields.iter().map(|field| FieldJson { name: &field.name, types: names(field.types) }).collect()
}

impl Serialize for Request {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut message = out.serialize_map(None)?;
        message.serialize_entry("op", self.op())?;
        match self {
            Self::Hello | Self::Reset | Self::Restart => {}
            Self::Begin | Self::Commit | Self::RollBack => {}
            Self::Query { text, params } => {
                message.serialize_entry("text", text)?;
                message.serialize_entry("params", &Json::params(params))?;
            }
            Self::Declare(procedure) => {
                message.serialize_entry("name", &procedure.name)?;
                message.serialize_entry("inputs", &signature(&procedure.inputs))?;
                message.serialize_entry("outputs", &signature(&procedure.outputs))?;
                message.serialize_entry("rows", &Json::rows(&procedure.rows, &Graph::default()))?;
            }
            Self::Tables(tables) => message.serialize_entry("tables", tables)?,
            Self::Schema(schema) => {
                message.serialize_entry("labels", &schema.labels)?;
                message.serialize_entry("types", &schema.types)?;
                message.serialize_entry("properties", &schema.properties)?;
            }
        }
        message.end()
    }
}
