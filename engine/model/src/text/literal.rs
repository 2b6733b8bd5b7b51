//! Values as Cypher expressions.

use std::fmt;

use super::{float_literal, list_text, map_text, quote_string};
use crate::temporal::Duration;
use crate::{Map, NodeId, RelationshipId, Types, Value};

/// An expression that evaluates to the identical value. Nodes, relationships, paths and graphlets
/// have none: they are written by their ids, in a form that does not parse.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => f.write_str("null"),
            Self::Boolean(boolean) => write!(f, "{boolean}"),
            // Some engines read the digits before the sign, and overflow.
            Self::Integer(i64::MIN) => write!(f, "({} - 1)", i64::MIN + 1),
            Self::Integer(integer) => write!(f, "{integer}"),
            Self::Float(float) => f.write_str(&float_expression(*float)),
            Self::String(text) => f.write_str(&quote_string(text)),
            Self::List(items) => f.write_str(&list_text(items.iter().map(Self::to_string))),
            Self::Map(map) => f.write_str(&map_text(map, &Self::to_string)),
            Self::Temporal(temporal) => write!(f, "{}('{temporal}')", constructor(self.type_of())),
            Self::Duration(duration) => write!(f, "duration({})", components(duration)),
            Self::Node(node) => write!(f, "<node {}>", node.0),
            Self::Relationship(relationship) => write!(f, "<relationship {}>", relationship.0),
            Self::Path(path) => write!(f, "<path {}>", ids(&path.nodes, &path.relationships)),
            Self::Graphlet(part) => {
                write!(f, "<graphlet {}>", ids(&part.nodes, &part.relationships))
            }
            Self::Open(handle) => write!(f, "<open {handle}>"),
        }
    }
}

fn float_expression(float: f64) -> String {
    match float {
        f64::INFINITY => "(1.0 / 0.0)".into(),
        f64::NEG_INFINITY => "(-1.0 / 0.0)".into(),
        _ if float.is_nan() => "(0.0 / 0.0)".into(),
        // The TCK lets the literal `-0.0` give 0.0.
        0.0 if float.is_sign_negative() => "(-1.0 * 0.0)".into(),
        _ => float_literal(float),
    }
}

fn constructor(of_type: Types) -> String {
    of_type.to_string().replace('_', "").to_lowercase()
}

/// A map, because engines differ on the text of a duration whose parts have mixed signs.
fn components(duration: &Duration) -> Value {
    let Duration { months, days, seconds, nanoseconds } = *duration;
    let parts = [
        ("months", months),
        ("days", days),
        ("seconds", seconds),
        ("nanoseconds", nanoseconds.into()),
    ];
    let is_zero = *duration == Duration::default();
    let needed =
        parts.into_iter().filter(|&(unit, amount)| amount != 0 || is_zero && unit == "days");
    needed.map(|(unit, amount)| (unit.into(), amount.into())).collect::<Map>().into()
}

fn ids<'a>(
    nodes: impl IntoIterator<Item = &'a NodeId>,
    relationships: impl IntoIterator<Item = &'a RelationshipId>,
) -> String {
    let nodes = list_text(nodes.into_iter().map(|node| node.0.to_string()));
    let relationships = list_text(relationships.into_iter().map(|id| id.0.to_string()));
    format!("{nodes} {relationships}")
}
