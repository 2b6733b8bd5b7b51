//! Cypher 5's types: `valueType`, and the type predicates.

use super::Function::{self, IsNotTyped, IsTyped, ValueType};
use crate::{Error, Types, Value};

/// The types without parts, in the order in which Neo4j's manual has them written. Lists stand
/// between `MAP` and `PATH`.
const NAMES: [(&str, Types); 16] = [
    ("NULL", Types::NULL),
    ("BOOLEAN", Types::BOOLEAN),
    ("STRING", Types::STRING),
    ("INTEGER", Types::INTEGER),
    ("FLOAT", Types::FLOAT),
    ("DATE", Types::DATE),
    ("LOCAL TIME", Types::LOCAL_TIME),
    ("ZONED TIME", Types::TIME),
    ("LOCAL DATETIME", Types::LOCAL_DATE_TIME),
    ("ZONED DATETIME", Types::DATE_TIME),
    ("DURATION", Types::DURATION),
    ("NODE", Types::NODE),
    ("RELATIONSHIP", Types::RELATIONSHIP),
    ("MAP", Types::MAP),
    ("PATH", Types::PATH),
    ("GRAPHLET", Types::GRAPHLET),
];

pub(super) fn apply(function: Function, arguments: &[Value]) -> Result<Value, Error> {
    match (function, arguments) {
        (ValueType, [value]) => Ok(union_text(&most_precise(&[value])).into()),
        (IsTyped, [value, Value::List(union)]) => Ok(is_typed(value, union).into()),
        (IsNotTyped, [value, Value::List(union)]) => Ok((!is_typed(value, union)).into()),
        _ => Err(function.misused(arguments)),
    }
}

/// A type as Cypher writes it; `None` if the value stands for no type.
///
/// A type is held as the list of its alternatives. Each is a name, which does not include null, or
/// the type of a list's items: `[['INTEGER'], 'STRING', 'NULL']` is `LIST<INTEGER NOT NULL> | STRING`.
pub fn type_text(union: &Value) -> Option<String> {
    fn is_type(union: &Value) -> bool {
        let is_alternative = |it: &Value| matches!(it, Value::String(_)) || is_type(it);
        matches!(union, Value::List(alternatives) if alternatives.iter().all(is_alternative))
    }
    is_type(union).then(|| union_text(items(union)))
}

fn union_text(union: &[Value]) -> String {
    let suffix = if union.iter().any(is_null_type) { "" } else { " NOT NULL" };
    let alternatives = union.iter().filter(|it| !is_null_type(it)).map(|it| match it {
        Value::String(name) => format!("{name}{suffix}"),
        list => format!("LIST<{}>{suffix}", union_text(items(list))),
    });
    match alternatives.collect::<Vec<_>>() {
        _ if union.is_empty() => "NOTHING".into(),
        none if none.is_empty() => "NULL".into(),
        some => some.join(" | "),
    }
}

fn items(list: &Value) -> &[Value] {
    if let Value::List(items) = list { items } else { &[] }
}

fn is_null_type(alternative: &Value) -> bool {
    matches!(alternative, Value::String(name) if &**name == "NULL")
}

fn is_typed(value: &Value, union: &[Value]) -> bool {
    union.iter().any(|alternative| match (alternative, value) {
        (Value::List(inner), Value::List(items)) => items.iter().all(|item| is_typed(item, inner)),
        (Value::String(name), _) => match &**name {
            "ANY" => !value.is_null(),
            "PROPERTY VALUE" => is_storable(value),
            name => NAMES.contains(&(name, value.type_of())),
        },
        _ => false,
    })
}

fn is_storable(value: &Value) -> bool {
    let scalars = Types::BOOLEAN | Types::STRING | Types::TEMPORAL | Types::DURATION;
    let values = if let Value::List(items) = value { items } else { std::slice::from_ref(value) };
    let types: Types = values.iter().map(Value::type_of).collect();
    Types::NUMBER.contains(types) || scalars.contains(types) && types.bits().count_ones() == 1
}

/// The least type that holds all these values, in normal form.
fn most_precise(values: &[&Value]) -> Vec<Value> {
    let present: Types = values.iter().map(|value| value.type_of()).collect();
    let named = NAMES.iter().filter(|(_, types)| present.contains(*types));
    let mut lists: Vec<Value> = (values.iter().filter(|value| value.type_of() == Types::LIST))
        .map(|list| most_precise(&Vec::from_iter(items(list))).into())
        .collect();
    lists.sort();
    lists.dedup();
    let is_absorbed = |list| lists.iter().any(|other| other != list && is_within(list, other));
    let widest = lists.iter().filter(|&list| !is_absorbed(list)).cloned();
    let mut union: Vec<_> = named.map(|(name, _)| Value::from(*name)).chain(widest).collect();
    union.sort_by_cached_key(Rank::of);
    union
}

fn is_within(narrow: &Value, wide: &Value) -> bool {
    match (narrow, wide) {
        (Value::List(narrow), Value::List(wide)) => {
            narrow.iter().all(|one| wide.iter().any(|other| is_within(one, other)))
        }
        _ => narrow == wide,
    }
}

/// Where an alternative stands in a union. Its fields are compared in this order.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    kind: usize,
    /// For a list: how many types its items have, which those are, and whether null is among them.
    items: (usize, Vec<Rank>, bool),
}

impl Rank {
    fn of(alternative: &Value) -> Self {
        let kind = |wanted: &str| NAMES.iter().take_while(|(name, _)| *name != wanted).count();
        if let Value::String(name) = alternative {
            return Self { kind: kind(name), ..Self::default() };
        }
        let union = items(alternative);
        let ranks: Vec<_> = union.iter().filter(|it| !is_null_type(it)).map(Self::of).collect();
        // Even the narrowest list sorts after `MAP` itself.
        let items = (ranks.len() + 1, ranks, union.iter().any(is_null_type));
        Self { kind: kind("MAP"), items }
    }
}
