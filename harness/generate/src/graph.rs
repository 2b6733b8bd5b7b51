//! Graphs, put together from the motifs that trip engines.

use std::collections::BTreeSet;

use cydiff_model::{Feature, Map, Name, Node, NodeId, Relationship, RelationshipId, Value};

use crate::builder::Builder;
use crate::estimate::Estimate;
use crate::scope::Binding;
use crate::vocabulary::{Key, own_keys};

/// Relationships between up to five nodes, each with its weight.
const MOTIFS: [(usize, &[(usize, usize)]); 10] = [
    (30, &[(0, 1)]),
    (9, &[(0, 0)]),                         // self-loop
    (7, &[(0, 1), (0, 1)]),                 // parallel
    (7, &[(0, 1), (1, 0)]),                 // two-cycle
    (14, &[(0, 1), (1, 2)]),                // chain
    (6, &[(0, 1), (0, 2)]),                 // fork
    (6, &[(0, 1), (1, 2), (2, 0)]),         // cycle
    (4, &[(0, 1), (1, 2), (0, 2)]),         // shortcut
    (5, &[(0, 1), (0, 2), (1, 3), (2, 3)]), // diamond
    (4, &[(0, 1), (1, 2), (2, 3), (3, 4)]), // long chain
];

/// The ranges of a graph's nodes and relationships, and the rows that a query on it may make.
#[derive(Clone, Copy)]
struct Size {
    nodes: (usize, usize),
    relationships: (usize, usize),
    rows: f64,
}

const EMPTY: Size = Size { nodes: (0, 0), relationships: (0, 0), rows: 60.0 };
const TINY: Size = Size { nodes: (1, 3), relationships: (1, 3), rows: 60.0 };
const SMALL: Size = Size { nodes: (3, 5), relationships: (2, 6), rows: USUAL_ROWS };
const MEDIUM: Size = Size { nodes: (6, 12), relationships: (6, 18), rows: 250.0 };
const LARGE: Size = Size { nodes: (16, 40), relationships: (40, 220), rows: 4000.0 };

/// The rows that a query on a graph of a few nodes may make.
pub const USUAL_ROWS: f64 = 90.0;

/// The rows that drive updates. Their order is open, so the judge may have to try many.
const UPDATE_ROWS: f64 = 14.0;

impl Builder<'_> {
    pub fn build_graph(&mut self, is_updated: bool) {
        let may_grow = !is_updated && !self.has(Feature::PathPatterns);
        let sizes = [
            (if is_updated { 45 } else { 26 }, !self.is_loose, TINY),
            (66, true, SMALL),
            (2, !self.is_loose, EMPTY),
            (if may_grow { 7 } else { 2 }, true, MEDIUM),
            (150, may_grow && self.is_sprawling, MEDIUM),
            (2, may_grow, LARGE),
        ];
        let size = self.pick(&sizes).unwrap_or(TINY);
        for _ in 0..self.dice.between(size.nodes.0, size.nodes.1) {
            self.add_node();
        }
        let relationships = self.dice.between(size.relationships.0, size.relationships.1);
        while self.graph.relationships.len() < relationships {
            self.add_motif();
        }
        self.estimate_graph(is_updated, size.rows);
    }

    /// Fills the columns that only some tables have. An update could copy one to a table that
    /// lacks it, so this is for graphs that are only read.
    pub fn fill_own_columns(&mut self) {
        let mut graph = std::mem::take(&mut self.graph);
        let nodes = graph.nodes.values_mut().map(|it| (it.labels.first(), &mut it.properties));
        let links =
            graph.relationships.values_mut().map(|it| (Some(&it.label), &mut it.properties));
        for (table, properties) in nodes.chain(links) {
            for key in table.into_iter().flat_map(|table| own_keys(table)) {
                if self.dice.chance(75) {
                    properties.insert(key.name.into(), self.storable_value(key.of_type));
                }
            }
        }
        (self.graph, self.has_own_columns) = (graph, true);
    }

    /// A column that the table of this variable's witness has, and that others lack.
    pub fn own_key(&mut self, binding: &Binding) -> Option<Key> {
        (self.has_own_columns && self.dice.chance(35)).then_some(())?;
        let table = match binding.witness.as_ref()? {
            Value::Node(id) => self.graph.nodes.get(id)?.labels.first()?,
            Value::Relationship(id) => &self.graph.relationships.get(id)?.label,
            _ => return None,
        };
        self.dice.among(own_keys(table))
    }

    pub fn estimate_graph(&mut self, is_updated: bool, rows: f64) {
        self.estimate = Estimate::of(&self.graph, if is_updated { UPDATE_ROWS } else { rows });
    }

    fn add_node(&mut self) {
        let twin = self.dice.among(self.graph.nodes.values()).filter(|_| self.dice.chance(14));
        let node = twin.cloned().unwrap_or_else(|| Node {
            labels: self.new_labels(),
            properties: self.new_properties(85),
        });
        self.graph.nodes.insert(NodeId(self.graph.nodes.len() as u64), node);
    }

    fn add_motif(&mut self) {
        let motif = self.dice.weighted(MOTIFS.iter().map(|(weight, _)| *weight)).unwrap_or(0);
        let nodes = self.graph.nodes.len();
        let (first, stride) = (self.dice.below(nodes), self.dice.between(1, nodes - 1));
        let node = |corner: usize| NodeId(((first + corner * stride) % nodes) as u64);
        let mut label = self.new_relationship_type();
        for &(source, target) in MOTIFS[motif].1 {
            if self.dice.chance(30) {
                label = self.new_relationship_type();
            }
            let relationship = Relationship {
                source: node(source),
                target: node(target),
                label: label.clone(),
                properties: self.new_properties(if nodes > 12 { 25 } else { 60 }),
            };
            let id = RelationshipId(self.graph.relationships.len() as u64);
            self.graph.relationships.insert(id, relationship);
        }
    }

    pub fn new_labels(&mut self) -> BTreeSet<Name> {
        let weights: &[usize] =
            match (self.has(Feature::Schemaless), self.has(Feature::MultipleLabels)) {
                (false, _) => &[0, 1],
                (true, false) => &[1, 3],
                (true, true) => &[3, 7, 4],
            };
        self.several(weights, |it| it.dice.one_of(it.vocabulary.labels).into())
            .into_iter()
            .collect()
    }

    pub fn new_relationship_type(&mut self) -> Name {
        self.dice.one_of(self.vocabulary.relationship_types).into()
    }

    /// The main key is there in `percent` of entities, and the others a little less often.
    fn new_properties(&mut self, percent: usize) -> Map {
        let mut properties = Map::new();
        for index in 0..self.vocabulary.keys.len() {
            let key = self.vocabulary.keys[index];
            let is_main = key == self.vocabulary.main_key || Some(key) == self.vocabulary.favourite;
            if self.dice.chance(if is_main { percent } else { percent * 4 / 5 }) {
                properties.insert(key.name.into(), self.storable_value(key.of_type));
            }
        }
        properties
    }
}
