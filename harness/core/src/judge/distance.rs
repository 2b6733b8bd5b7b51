//! How far an outcome is from those that a run stands for. It only guides the search.

use cydiff_model::{Graph, Map, Value};
use cydiff_reference::Open;
use hashbrown::HashMap;

use crate::matching::color::{hash_of, mix};
use crate::matching::{Expected, Observed};
use crate::natural::members;

/// Longer sequences are described by their first items only.
const LONGEST_ORDER: usize = 40;

/// Small facts about an outcome, such as "this cell is in this column" or "this row may come
/// before that one", each with how often it holds.
pub struct Facts {
    counts: HashMap<u64, usize>,
    rows: usize,
}

impl Facts {
    pub fn observed(observed: Observed) -> Self {
        let ties: Vec<_> = observed.rows.chunks(1).collect();
        Self::gather(&ties, true, observed.rows.len(), observed.graph, &[])
    }

    /// How many of these facts the expected outcomes lack.
    pub fn distance_from(&self, expected: Expected) -> usize {
        let ties: Vec<_> = expected.ties.iter().map(|tie| &tie.rows[..]).collect();
        let allowed = Self::gather(
            &ties,
            expected.ordered,
            expected.row_count(),
            expected.graph,
            expected.open,
        );
        let lacking = self
            .counts
            .iter()
            .map(|(fact, count)| count.saturating_sub(*allowed.counts.get(fact).unwrap_or(&0)));
        lacking.sum::<usize>() + 8 * self.rows.abs_diff(allowed.rows)
    }

    fn gather(
        ties: &[&[Vec<Value>]],
        ordered: bool,
        rows: usize,
        graph: &Graph,
        open: &[Open],
    ) -> Self {
        let mut survey = Survey { counts: HashMap::new(), entities: HashMap::new(), open };
        survey.graph(graph);
        let row = |survey: &mut Survey, row: &Vec<Value>| survey.parts(0, row.iter());
        let hashes: Vec<Vec<_>> =
            ties.iter().map(|tie| tie.iter().map(|it| row(&mut survey, it)).collect()).collect();
        if ordered {
            survey.order(0, &hashes);
        }
        Self { counts: survey.counts, rows }
    }
}

struct Survey<'a> {
    counts: HashMap<u64, usize>,
    /// An entity is known by its labels and properties.
    entities: HashMap<Value, u64>,
    open: &'a [Open],
}

impl Survey<'_> {
    fn graph(&mut self, graph: &Graph) {
        for (id, node) in &graph.nodes {
            let hash = self.entity(hash_of(&node.labels), &node.properties);
            self.entities.insert((*id).into(), hash);
        }
        for (id, it) in &graph.relationships {
            let ends = [it.source, it.target]
                .map(|end| self.entities.get(&Value::Node(end)).copied().unwrap_or(0));
            let hash = self.entity(hash_of(&it.label), &it.properties);
            let hash = self.note(mix(mix(hash, ends[0]), ends[1]));
            self.entities.insert((*id).into(), hash);
        }
    }

    /// Each two properties together tell which entity has which value.
    fn entity(&mut self, labels: u64, properties: &Map) -> u64 {
        let entries: Vec<_> = properties
            .iter()
            .map(|(key, it)| mix(hash_of(key), self.value(hash_of(key), it)))
            .collect();
        for (index, entry) in entries.iter().enumerate() {
            for other in &entries[index..] {
                self.note(mix(mix(labels, *entry), *other));
            }
        }
        self.note(entries.into_iter().fold(labels, mix))
    }

    /// Notes the facts within a value, and returns a hash that its open parts do not change.
    fn value(&mut self, place: u64, value: &Value) -> u64 {
        let hash = match value {
            Value::Integer(integer) => hash_of((*integer as f32).to_bits()),
            Value::Float(float) => hash_of((*float as f32 + 0.0).to_bits()),
            Value::Node(_) | Value::Relationship(_) => {
                self.entities.get(value).copied().unwrap_or(0)
            }
            Value::List(items) => self.list(place, items.chunks(1)),
            Value::Map(map) => self.parts(place, map.values()),
            Value::Path(path) => {
                self.parts(place, &members(&path.nodes, &path.relationships).collect::<Vec<_>>())
            }
            Value::Graphlet(part) => self
                .list(place, [&members(&part.nodes, &part.relationships).collect::<Vec<_>>()[..]]),
            Value::Open(handle) => match &self.open[*handle] {
                Open::List(ties) => self.list(place, ties.iter().map(Vec::as_slice)),
                Open::OneOf(options) => {
                    return options.iter().rev().fold(0, |_, it| self.value(place, it));
                }
                Open::Float { natural, .. } => return self.value(place, &(*natural).into()),
                _ => 0,
            },
            other => hash_of(other),
        };
        self.note(mix(mix(place, hash), matches!(value, Value::Float(_)).into()));
        hash
    }

    fn parts<'v>(&mut self, place: u64, parts: impl IntoIterator<Item = &'v Value>) -> u64 {
        let parts = parts.into_iter().zip(1..);
        let hash = parts.fold(place, |hash, (part, index)| {
            let hash = mix(hash, self.value(mix(place, index), part));
            self.note(hash)
        });
        self.note(mix(hash, 6))
    }

    fn list<'v>(&mut self, place: u64, ties: impl IntoIterator<Item = &'v [Value]>) -> u64 {
        let inside = mix(place, 7);
        let hashes: Vec<Vec<_>> = ties
            .into_iter()
            .map(|tie| tie.iter().map(|it| self.value(inside, it)).collect())
            .collect();
        self.order(inside, &hashes);
        hashes.into_iter().flatten().fold(0, u64::wrapping_add)
    }

    /// Which item may come before which, and which may stand where.
    fn order(&mut self, place: u64, ties: &[Vec<u64>]) {
        let mut items = Vec::new();
        for (index, tie) in ties.iter().enumerate() {
            let positions = items.len()..(items.len() + tie.len()).min(LONGEST_ORDER);
            items.extend(
                tie.iter().take(positions.len()).map(|hash| (index, *hash, positions.clone())),
            );
        }
        for (index, (tie, hash, positions)) in items.iter().enumerate() {
            for position in positions.clone() {
                self.note(mix(mix(place, *hash), position as u64));
            }
            for (other, (_, later, _)) in items.iter().enumerate().filter(|(_, it)| it.0 >= *tie) {
                if other != index {
                    self.note(mix(mix(*hash, place), *later));
                }
            }
        }
    }

    fn note(&mut self, fact: u64) -> u64 {
        *self.counts.entry(fact).or_default() += 1;
        fact
    }
}
