//! FalkorDB takes parameters as literals before the query: `CYPHER a=1 b='x' RETURN $a`.

use cydiff_core::Failure;
use cydiff_model::{Map, Value, quote_name};

pub(super) fn header(params: &Map) -> Result<String, Failure> {
    if params.is_empty() {
        return Ok(String::new());
    }
    Ok(format!("CYPHER {} ", entries(params, "=")?.join(" ")))
}

fn entries(map: &Map, separator: &str) -> Result<Vec<String>, Failure> {
    let entry = |(key, value): (&cydiff_model::Name, _)| {
        if key.is_empty() || key.contains(['`', '\0']) {
            return Err(unsupported("key"));
        }
        Ok(format!("{}{separator}{}", quote_name(key), literal(value)?))
    };
    map.iter().map(entry).collect()
}

fn literal(value: &Value) -> Result<String, Failure> {
    Ok(match value {
        Value::Null | Value::Boolean(_) => value.to_string(),
        Value::Integer(integer) => integer.to_string(),
        Value::Float(float) if float.is_finite() => format!("{float:?}"),
        // It knows only the simplest escapes.
        Value::String(text) if !text.contains('\0') => {
            format!("'{}'", text.replace('\\', "\\\\").replace('\'', "\\'"))
        }
        Value::List(items) => {
            format!("[{}]", items.iter().map(literal).collect::<Result<Vec<_>, _>>()?.join(", "))
        }
        Value::Map(map) => format!("{{{}}}", entries(map, ": ")?.join(", ")),
        other => return Err(unsupported(other.type_of())),
    })
}

fn unsupported(what: impl std::fmt::Display) -> Failure {
    Failure::Unsupported(format!("FalkorDB's parameters have no literal for this {what}"))
}
