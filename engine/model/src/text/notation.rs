//! Values as the TCK writes them in a table of results.

use super::{element_text, float_literal, list_text, map_text, quote_string};
use crate::{Graph, NodeId, Path, RelationshipId, Value};

impl Value {
    /// The TCK's notation. An entity that `graph` lacks is shown as `()` or `[]`.
    pub fn show(&self, graph: &Graph) -> String {
        match self {
            Self::Integer(integer) => integer.to_string(),
            Self::Float(f64::INFINITY) => "Inf".into(),
            Self::Float(f64::NEG_INFINITY) => "-Inf".into(),
            Self::Float(float) => float_literal(*float),
            Self::List(items) => list_text(items.iter().map(|item| item.show(graph))),
            Self::Map(map) => map_text(map, &|value| value.show(graph)),
            Self::Temporal(temporal) => quote_string(&temporal.to_string()),
            Self::Duration(duration) => quote_string(&duration.to_string()),
            Self::Node(id) => node(*id, graph),
            Self::Relationship(id) => relationship(*id, graph),
            Self::Path(steps) => path(steps, graph),
            Self::Graphlet(part) => {
                let nodes = part.nodes.iter().map(|id| node(*id, graph));
                let relationships = part.relationships.iter().map(|id| relationship(*id, graph));
                format!("graphlet({}, {})", list_text(nodes), list_text(relationships))
            }
            Self::Null | Self::Boolean(_) | Self::String(_) | Self::Open(_) => self.to_string(),
        }
    }
}

fn node(id: NodeId, graph: &Graph) -> String {
    let show = |value: &Value| value.show(graph);
    let node = graph.nodes.get(&id);
    let inside = node.map(|node| element_text("", &node.labels, &node.properties, &show));
    format!("({})", inside.unwrap_or_default())
}

fn relationship(id: RelationshipId, graph: &Graph) -> String {
    let show = |value: &Value| value.show(graph);
    let relationship = graph.relationships.get(&id);
    let inside = relationship.map(|it| element_text("", [&it.label], &it.properties, &show));
    format!("[{}]", inside.unwrap_or_default())
}

fn path(path: &Path, graph: &Graph) -> String {
    let mut text = String::from('<');
    for (index, &from) in path.nodes.iter().enumerate() {
        text += &node(from, graph);
        if let Some(&id) = path.relationships.get(index) {
            let backwards = graph.relationships.get(&id).is_some_and(|step| step.source != from);
            let (before, after) = if backwards { ("<-", "-") } else { ("-", "->") };
            text += &format!("{before}{}{after}", relationship(id, graph));
        }
    }
    text + ">"
}
