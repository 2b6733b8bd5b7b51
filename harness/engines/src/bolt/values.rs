//! Between Bolt's values and ours.

use boltr::BoltValue;
use boltr::types::{
    BoltDate, BoltDateTime, BoltDateTimeZoneId, BoltDict, BoltDuration, BoltLocalDateTime,
    BoltLocalTime, BoltNode, BoltPath, BoltTime,
};
use cydiff_core::Failure;
use cydiff_model::temporal::Temporal;
use cydiff_model::{
    Error, Graph, Map, Name, Node, NodeId, Path, Relationship, RelationshipId, Table, Types, Value,
};

use crate::epoch;
use crate::server::garbled;

pub(super) fn table(
    fields: Option<&BoltValue>,
    records: Vec<Vec<BoltValue>>,
) -> Result<Table, Failure> {
    let columns: Option<Vec<Name>> = match fields {
        Some(BoltValue::List(names)) => {
            names.iter().map(|name| Some(name.as_str()?.into())).collect()
        }
        _ => None,
    };
    let columns = columns.ok_or_else(|| garbled("the columns are not named"))?;
    if records.iter().any(|record| record.len() != columns.len()) {
        return Err(garbled("a record does not have one value for each column"));
    }
    let mut decoder = Decoder::default();
    let rows = records.into_iter().map(|record| decoder.list(record)).collect::<Result<_, _>>()?;
    Ok(Table { columns, rows, entities: decoder.entities })
}

#[derive(Default)]
struct Decoder {
    entities: Graph,
}

impl Decoder {
    fn value(&mut self, value: BoltValue) -> Result<Value, Failure> {
        Ok(match value {
            BoltValue::Null => Value::Null,
            BoltValue::Boolean(boolean) => boolean.into(),
            BoltValue::Integer(integer) => integer.into(),
            BoltValue::Float(float) => float.into(),
            BoltValue::String(string) => string.into(),
            BoltValue::List(items) => self.list(items)?.into(),
            BoltValue::Dict(entries) => self.map(entries)?.into(),
            BoltValue::Node(node) => self.node(node)?.into(),
            BoltValue::Relationship(bound) => {
                let ends = [bound.start_node_id, bound.end_node_id].map(|id| NodeId(id as u64));
                self.relationship(bound.id, &bound.rel_type, bound.properties, ends)?.into()
            }
            BoltValue::Path(path) => self.path(path)?.into(),
            other => temporal(other)?,
        })
    }

    fn list(&mut self, items: Vec<BoltValue>) -> Result<Vec<Value>, Failure> {
        items.into_iter().map(|item| self.value(item)).collect()
    }

    fn map(&mut self, entries: BoltDict) -> Result<Map, Failure> {
        entries.into_iter().map(|(key, value)| Ok((key.into(), self.value(value)?))).collect()
    }

    fn node(&mut self, node: BoltNode) -> Result<NodeId, Failure> {
        let (id, labels) = (NodeId(node.id as u64), node.labels.into_iter().map(Name::from));
        let node = Node { labels: labels.collect(), properties: self.map(node.properties)? };
        self.entities.nodes.insert(id, node);
        Ok(id)
    }

    fn relationship(
        &mut self,
        id: i64,
        label: &str,
        properties: BoltDict,
        [source, target]: [NodeId; 2],
    ) -> Result<RelationshipId, Failure> {
        let (id, properties) = (RelationshipId(id as u64), self.map(properties)?);
        let relationship = Relationship { source, target, label: label.into(), properties };
        self.entities.relationships.insert(id, relationship);
        Ok(id)
    }

    /// Each step is a relationship's position, from 1 and negative if it is walked backwards, and
    /// the next node's position.
    fn path(&mut self, path: BoltPath) -> Result<Path, Failure> {
        let nodes: Vec<_> =
            path.nodes.into_iter().map(|node| self.node(node)).collect::<Result<_, _>>()?;
        let broken = || garbled("a path's steps do not fit its nodes and relationships");
        let (&[mut here, ..], (steps, [])) = (&nodes[..], path.indices.as_chunks()) else {
            return Err(broken());
        };
        let mut walked = Path { nodes: vec![here], relationships: Vec::new() };
        for &[step, next] in steps {
            let unbound = path.rels.get((step.unsigned_abs() as usize).wrapping_sub(1));
            let (unbound, &next) = unbound.zip(nodes.get(next as usize)).ok_or_else(broken)?;
            let ends = if step > 0 { [here, next] } else { [next, here] };
            let id =
                self.relationship(unbound.id, &unbound.rel_type, unbound.properties.clone(), ends)?;
            walked.relationships.push(id);
            walked.nodes.push(next);
            here = next;
        }
        Ok(walked)
    }
}

fn temporal(value: BoltValue) -> Result<Value, Failure> {
    let decoded = match value {
        BoltValue::Date(date) => epoch::date(date.days),
        BoltValue::LocalTime(time) => epoch::local_time(0, time.nanoseconds),
        BoltValue::Time(time) => epoch::time(time.nanoseconds, time.tz_offset_seconds),
        BoltValue::LocalDateTime(at) => epoch::local_date_time(at.seconds, at.nanoseconds),
        BoltValue::DateTime(at) => {
            epoch::date_time(at.seconds, at.nanoseconds, &epoch::offset_text(at.tz_offset_seconds))
        }
        BoltValue::DateTimeZoneId(at) => epoch::date_time(at.seconds, at.nanoseconds, &at.tz_id),
        BoltValue::Duration(BoltDuration { months, days, seconds, nanoseconds }) => {
            Ok(epoch::duration(months, days, seconds, nanoseconds).into())
        }
        other => return Err(Failure::Unsupported(format!("{other} is no value of openCypher"))),
    };
    decoded.map_err(|error| garbled(error.message))
}

pub(super) fn encode_map(map: &Map) -> Result<BoltDict, Failure> {
    map.iter().map(|(key, value)| Ok((key.to_string(), encode(value)?))).collect()
}

fn encode(value: &Value) -> Result<BoltValue, Failure> {
    Ok(match value {
        Value::Null => BoltValue::Null,
        Value::Boolean(boolean) => (*boolean).into(),
        Value::Integer(integer) => (*integer).into(),
        Value::Float(float) => (*float).into(),
        Value::String(string) => (**string).into(),
        Value::List(items) => BoltValue::List(items.iter().map(encode).collect::<Result<_, _>>()?),
        Value::Map(map) => BoltValue::Dict(encode_map(map)?),
        Value::Temporal(temporal) => {
            encode_temporal(temporal).map_err(|error| Failure::Unsupported(error.message))?
        }
        Value::Duration(duration) => BoltValue::Duration(BoltDuration {
            months: duration.months,
            days: duration.days,
            seconds: duration.seconds,
            nanoseconds: duration.nanoseconds.into(),
        }),
        other => return Err(Failure::Unsupported(format!("a {} as a parameter", other.type_of()))),
    })
}

fn encode_temporal(temporal: &Temporal) -> Result<BoltValue, Error> {
    let offset = || epoch::integer_field(temporal, "offsetSeconds");
    match temporal.type_of() {
        Types::DATE => {
            let days = epoch::seconds_since_epoch(temporal)? / 86_400;
            return Ok(BoltValue::Date(BoltDate { days }));
        }
        Types::LOCAL_TIME => {
            let nanoseconds = epoch::nanoseconds_since_midnight(temporal)?;
            return Ok(BoltValue::LocalTime(BoltLocalTime { nanoseconds }));
        }
        Types::TIME => {
            let nanoseconds = epoch::nanoseconds_since_midnight(temporal)?;
            return Ok(BoltValue::Time(BoltTime { nanoseconds, tz_offset_seconds: offset()? }));
        }
        _ => {}
    }
    let seconds = epoch::seconds_since_epoch(temporal)?;
    let nanoseconds = epoch::integer_field(temporal, "nanosecond")?;
    Ok(match temporal.to_string().strip_suffix(']').and_then(|text| text.split_once('[')) {
        Some((_, zone)) => BoltValue::DateTimeZoneId(BoltDateTimeZoneId {
            seconds,
            nanoseconds,
            tz_id: zone.into(),
        }),
        None if temporal.type_of() == Types::DATE_TIME => {
            BoltValue::DateTime(BoltDateTime { seconds, nanoseconds, tz_offset_seconds: offset()? })
        }
        None => BoltValue::LocalDateTime(BoltLocalDateTime { seconds, nanoseconds }),
    })
}
