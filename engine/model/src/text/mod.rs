//! Values, graphs and errors as text.

mod annotate;
mod create;
mod literal;
mod notation;
mod quote;

pub(crate) use quote::excerpt;
pub use quote::{quote_name, quote_string};

use crate::{Map, Name, Value};

/// `[a, b]`.
fn list_text(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(", "))
}

/// `{a: 1, b: 2}`, with each value as `write` gives it.
fn map_text(map: &Map, write: &dyn Fn(&Value) -> String) -> String {
    let entry = |(key, value): (&Name, _)| format!("{}: {}", quote_name(key), write(value));
    format!("{{{}}}", map.iter().map(entry).collect::<Vec<_>>().join(", "))
}

/// The inside of a node or relationship pattern: `n:A:B {a: 1}`.
fn element_text<'a>(
    variable: &str,
    labels: impl IntoIterator<Item = &'a Name>,
    properties: &Map,
    write: &dyn Fn(&Value) -> String,
) -> String {
    let mut text = variable.to_owned();
    text.extend(labels.into_iter().map(|label| format!(":{}", quote_name(label))));
    if !properties.is_empty() {
        text += if text.is_empty() { "" } else { " " };
        text += &map_text(properties, write);
    }
    text
}

/// The shortest literal for a finite float. It always has a point, which some engines need.
fn float_literal(float: f64) -> String {
    let text = format!("{float:?}");
    if text.contains('.') { text } else { text.replace('e', ".0e") }
}
