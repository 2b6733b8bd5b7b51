//! FalkorDB's compact results, in which each value comes after the number of its type.

use cydiff_core::Failure;
use cydiff_model::{
    Graph, Map, Name, Node, NodeId, Path, Relationship, RelationshipId, Table, Value,
};
use redis::Value as Resp;

use crate::epoch;
use crate::server::garbled;

const NULL: i64 = 1;
const STRING: i64 = 2;
const INTEGER: i64 = 3;
const BOOLEAN: i64 = 4;
const FLOAT: i64 = 5;
const LIST: i64 = 6;
const RELATIONSHIP: i64 = 7;
const NODE: i64 = 8;
const PATH: i64 = 9;
const MAP: i64 = 10;
const POINT: i64 = 11;
const VECTOR: i64 = 12;
const LOCAL_DATE_TIME: i64 = 13;
const DATE: i64 = 14;
const LOCAL_TIME: i64 = 15;
const DURATION: i64 = 16;

#[derive(Default)]
pub(super) struct Names {
    pub labels: Vec<Name>,
    pub types: Vec<Name>,
    pub keys: Vec<Name>,
}

/// Reads the one column of a procedure that lists names.
pub(super) fn names(reply: &Resp) -> Result<Vec<Name>, Failure> {
    let rows = Decoder::table(reply, &Names::default())?.unwrap_or_default().rows;
    let name = |row: Vec<Value>| match &row[..] {
        [Value::String(name)] => Ok(name.clone()),
        _ => Err(garbled("a name is not a string")),
    };
    rows.into_iter().map(name).collect()
}

pub(super) struct Decoder<'a> {
    names: &'a Names,
    entities: Graph,
    met_new_name: bool,
}

impl Decoder<'_> {
    /// None if the reply uses a name that `names` lacks.
    pub fn table(reply: &Resp, names: &Names) -> Result<Option<Table>, Failure> {
        let (header, rows) = match items(reply)? {
            [_statistics] => return Ok(Some(Table::default())),
            [header, rows, _statistics] => (items(header)?, items(rows)?),
            _ => return Err(garbled("a result has one part or three")),
        };
        let column = |column| fields(column).and_then(|[_, name]| text(name));
        let columns: Vec<_> = header.iter().map(column).collect::<Result<_, _>>()?;
        let mut decoder = Decoder { names, entities: Graph::default(), met_new_name: false };
        let rows: Vec<_> = rows.iter().map(|row| decoder.list(row)).collect::<Result<_, _>>()?;
        if rows.iter().any(|row| row.len() != columns.len()) {
            return Err(garbled("a row does not have one value for each column"));
        }
        Ok((!decoder.met_new_name).then_some(Table { columns, rows, entities: decoder.entities }))
    }

    fn typed(&mut self, pair: &Resp) -> Result<Value, Failure> {
        let [of_type, value] = fields(pair)?;
        self.value(of_type, value)
    }

    fn list(&mut self, list: &Resp) -> Result<Vec<Value>, Failure> {
        items(list)?.iter().map(|item| self.typed(item)).collect()
    }

    fn value(&mut self, of_type: &Resp, value: &Resp) -> Result<Value, Failure> {
        Ok(match integer(of_type)? {
            NULL => Value::Null,
            STRING => text(value)?.into(),
            INTEGER => integer(value)?.into(),
            BOOLEAN => Value::Boolean(text(value)?.parse().map_err(garbled)?),
            FLOAT => Value::Float(text(value)?.parse().map_err(garbled)?),
            LIST => self.list(value)?.into(),
            RELATIONSHIP => self.relationship(value)?.into(),
            NODE => self.node(value)?.into(),
            PATH => self.path(value)?.into(),
            MAP => self.map(value)?.into(),
            POINT | VECTOR => {
                return Err(Failure::Unsupported(
                    "a point or vector is no value of openCypher".into(),
                ));
            }
            other => temporal(other, integer(value)?)?,
        })
    }

    fn name(&mut self, known: &[Name], position: &Resp) -> Result<Name, Failure> {
        let name = known.get(integer(position)? as usize).cloned();
        self.met_new_name |= name.is_none();
        Ok(name.unwrap_or_default())
    }

    fn map(&mut self, map: &Resp) -> Result<Map, Failure> {
        let (entries, []) = items(map)?.as_chunks() else {
            return Err(garbled("a key has no value"));
        };
        entries.iter().map(|[key, value]| Ok((text(key)?, self.typed(value)?))).collect()
    }

    fn properties(&mut self, properties: &Resp) -> Result<Map, Failure> {
        let property = |property| {
            let [key, of_type, value] = fields(property)?;
            Ok((self.name(&self.names.keys, key)?, self.value(of_type, value)?))
        };
        items(properties)?.iter().map(property).collect()
    }

    fn node(&mut self, node: &Resp) -> Result<NodeId, Failure> {
        let [id, labels, properties] = fields(node)?;
        let labels = items(labels)?.iter().map(|label| self.name(&self.names.labels, label));
        let labels = labels.collect::<Result<_, _>>()?;
        let (id, properties) = (NodeId(integer(id)? as u64), self.properties(properties)?);
        self.entities.nodes.insert(id, Node { labels, properties });
        Ok(id)
    }

    fn relationship(&mut self, relationship: &Resp) -> Result<RelationshipId, Failure> {
        let [id, label, source, target, properties] = fields(relationship)?;
        let id = RelationshipId(integer(id)? as u64);
        // A deleted relationship may have no type.
        if integer(label)? >= 0 {
            let relationship = Relationship {
                source: NodeId(integer(source)? as u64),
                target: NodeId(integer(target)? as u64),
                label: self.name(&self.names.types, label)?,
                properties: self.properties(properties)?,
            };
            self.entities.relationships.insert(id, relationship);
        }
        Ok(id)
    }

    fn path(&mut self, path: &Resp) -> Result<Path, Failure> {
        let [nodes, relationships] = fields(path)?;
        let path = Path {
            nodes: self.members(nodes, Self::node)?,
            relationships: self.members(relationships, Self::relationship)?,
        };
        if path.nodes.len() != path.relationships.len() + 1 {
            return Err(garbled("a path does not have one more node than relationships"));
        }
        Ok(path)
    }

    fn members<Id>(
        &mut self,
        list: &Resp,
        decode: fn(&mut Self, &Resp) -> Result<Id, Failure>,
    ) -> Result<Vec<Id>, Failure> {
        let [_, members] = fields(list)?;
        items(members)?.iter().map(|member| decode(self, &fields::<2>(member)?[1])).collect()
    }
}

/// Each is a count of seconds. That of a duration is the epoch with the duration added.
fn temporal(of_type: i64, seconds: i64) -> Result<Value, Failure> {
    let decoded = match of_type {
        LOCAL_DATE_TIME => epoch::local_date_time(seconds, 0),
        DATE => epoch::date(seconds.div_euclid(86_400)),
        LOCAL_TIME => epoch::local_time(seconds, 0),
        DURATION => epoch::calendar_span(seconds),
        other => return Err(garbled(format_args!("{other} is no type of value"))),
    };
    decoded.map_err(|error| garbled(error.message))
}

fn items(value: &Resp) -> Result<&[Resp], Failure> {
    value.as_sequence().ok_or_else(|| garbled("expected an array"))
}

fn fields<const N: usize>(value: &Resp) -> Result<&[Resp; N], Failure> {
    items(value)?.try_into().map_err(|_| garbled(format_args!("expected an array of {N}")))
}

fn integer(value: &Resp) -> Result<i64, Failure> {
    match value {
        Resp::Int(integer) => Ok(*integer),
        _ => Err(garbled("expected an integer")),
    }
}

fn text(value: &Resp) -> Result<Name, Failure> {
    match value {
        Resp::BulkString(bytes) => Ok(String::from_utf8_lossy(bytes).into()),
        Resp::SimpleString(text) => Ok(text.as_str().into()),
        _ => Err(garbled("expected a string")),
    }
}
