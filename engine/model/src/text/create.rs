//! A graph as the query that creates it.

use std::collections::{BTreeMap, BTreeSet};

use super::element_text;
use crate::{Graph, NodeId, Relationship, Value};

/// One comma part of the `CREATE`.
enum Part<'a> {
    Node(NodeId),
    Relationship(&'a Relationship),
}

impl Graph {
    /// One `CREATE` that makes the nodes in order and the relationships in order; `None` if the
    /// graph is empty.
    pub fn to_cypher(&self) -> Option<String> {
        let parts = self.parts();
        let mut writer = Writer::new(self, &parts);
        let parts: Vec<_> = parts.iter().map(|part| writer.part(part)).collect();
        (!parts.is_empty()).then(|| format!("CREATE {}", parts.join(", ")))
    }

    /// A node is declared inside its first relationship, unless that would make it out of turn.
    fn parts(&self) -> Vec<Part<'_>> {
        let mut waiting = self.nodes.keys().copied().peekable();
        let mut parts = Vec::new();
        for relationship in self.relationships.values() {
            let Relationship { source, target, .. } = *relationship;
            let mut due: Vec<_> =
                std::iter::from_fn(|| waiting.next_if(|&id| id <= source.max(target))).collect();
            due.pop_if(|id| *id == target);
            due.pop_if(|id| *id == source);
            parts.extend(due.into_iter().map(Part::Node));
            parts.push(Part::Relationship(relationship));
        }
        parts.extend(waiting.map(Part::Node));
        parts
    }
}

struct Writer<'a> {
    graph: &'a Graph,
    /// Only a node that is mentioned twice needs one.
    variables: BTreeMap<NodeId, String>,
    declared: BTreeSet<NodeId>,
}

impl<'a> Writer<'a> {
    fn new(graph: &'a Graph, parts: &[Part]) -> Self {
        let mentions = parts.iter().flat_map(|part| match part {
            Part::Node(id) => vec![*id],
            Part::Relationship(relationship) => vec![relationship.source, relationship.target],
        });
        let mut seen = BTreeSet::new();
        let repeated: BTreeSet<_> = mentions.filter(|id| !seen.insert(*id)).collect();
        let variables = repeated.into_iter().zip((1..).map(|n| format!("n{n}"))).collect();
        Self { graph, variables, declared: BTreeSet::new() }
    }

    fn part(&mut self, part: &Part) -> String {
        match part {
            Part::Node(id) => self.node(*id),
            Part::Relationship(Relationship { source, target, label, properties }) => {
                let inside = element_text("", [label], properties, &Value::to_string);
                format!("{}-[{inside}]->{}", self.node(*source), self.node(*target))
            }
        }
    }

    fn node(&mut self, id: NodeId) -> String {
        let variable = self.variables.get(&id).map_or("", String::as_str);
        match self.graph.nodes.get(&id).filter(|_| self.declared.insert(id)) {
            Some(node) => {
                let inside =
                    element_text(variable, &node.labels, &node.properties, &Value::to_string);
                format!("({inside})")
            }
            None => format!("({variable})"),
        }
    }
}
