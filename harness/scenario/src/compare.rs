//! Comparing a table with what a scenario expects.

use cydiff_model::{Comparison, Graph, Table, Value, quote_name};
use itertools::Itertools;

use crate::Shown;

/// Which orders a table of expected rows fixes.
#[derive(Clone, Copy, Debug)]
pub struct Order {
    pub of_rows: bool,
    pub of_lists: bool,
}

/// A table as text, in which two values are written alike exactly if a scenario takes them as
/// equal. So 1 is not 1.0, a date is its string, and nodes are told apart by their looks alone.
pub fn canonical(table: &Table, order: Order, comparison: Comparison) -> Shown {
    let form = Form { sorts_lists: !order.of_lists, digits: comparison.float_digits };
    let graph = form.graph(table.entities.clone());
    let row = |row: &Vec<Value>| row.iter().map(|value| form.text(value, &graph)).collect();
    let mut rows: Vec<Vec<String>> = table.rows.iter().map(row).collect();
    if !order.of_rows {
        rows.sort();
    }
    let columns = table.columns.iter().map(ToString::to_string).collect();
    Shown { columns, rows, ..Shown::default() }
}

struct Form {
    sorts_lists: bool,
    digits: Option<u8>,
}

impl Form {
    fn text(&self, value: &Value, graph: &Graph) -> String {
        match value {
            Value::List(items) => self.list(items.iter().cloned(), self.sorts_lists, graph),
            Value::Map(map) => {
                let mut entries = (map.iter()).map(|(key, value)| {
                    format!("{}: {}", quote_name(key), self.text(value, graph))
                });
                format!("{{{}}}", entries.join(", "))
            }
            Value::Graphlet(part) => {
                let nodes = self.list(part.nodes.iter().map(|&id| id.into()), true, graph);
                let others = self.list(part.relationships.iter().map(|&id| id.into()), true, graph);
                format!("graphlet({nodes}, {others})")
            }
            _ => self.property(value).show(graph),
        }
    }

    fn list(&self, items: impl Iterator<Item = Value>, sorted: bool, graph: &Graph) -> String {
        let mut items = items.map(|item| self.text(&item, graph)).collect_vec();
        if sorted {
            items.sort();
        }
        format!("[{}]", items.join(", "))
    }

    fn graph(&self, mut graph: Graph) -> Graph {
        let of_nodes = graph.nodes.values_mut().map(|node| &mut node.properties);
        let others = graph.relationships.values_mut().map(|other| &mut other.properties);
        for (_, value) in of_nodes.chain(others).flatten() {
            *value = self.property(value);
        }
        graph
    }

    fn property(&self, value: &Value) -> Value {
        match value {
            Value::Float(float) => self.float(*float).into(),
            Value::List(items) => {
                let mut items = items.iter().map(|item| self.property(item)).collect_vec();
                if self.sorts_lists {
                    items.sort_by_cached_key(|item| item.show(&Graph::default()));
                }
                items.into()
            }
            _ => value.clone(),
        }
    }

    fn float(&self, float: f64) -> f64 {
        let places = self.digits.map(|digits| usize::from(digits.max(1)) - 1);
        let rounded = places.and_then(|places| format!("{float:.places$e}").parse().ok());
        // Adding zero turns -0.0 into 0.0.
        rounded.unwrap_or(float) + 0.0
    }
}
