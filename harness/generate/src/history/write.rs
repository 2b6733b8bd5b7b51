//! Writes to the subject.

use cydiff_model::Feature;

use super::hole::Hole;
use super::{Historian, Told};
use crate::types::INTEGER;

impl Historian<'_, '_> {
    pub(super) fn write(&mut self) -> Option<Told> {
        self.one_of(&[
            (26, |it| it.say(false, Self::set)),
            (18, |it| it.say(false, Self::create)),
            (10, |it| it.say(false, Self::delete)),
            (12, |it| it.say(false, Self::merge)),
            (6, |it| it.say(false, Self::batch)),
            (5, |it| it.say(false, Self::remove_key)),
            (5, |it| it.say(false, Self::remove_label)),
            (5, |it| it.say(false, Self::add_label)),
        ])
    }

    pub(super) fn create(&mut self) -> Option<String> {
        if self.is_crowded() {
            return None;
        }
        if self.chance(25) {
            let batch = self.hole(Hole::Batch);
            return Some(format!("UNWIND {batch} AS x CREATE {}", self.new_entity("x")));
        }
        let value = if self.chance(12) { String::new() } else { self.hole(Hole::Stored) };
        Some(format!("CREATE {}", self.new_entity(&value)))
    }

    /// A pattern that binds `n`. It has no value for the key if `value` is empty.
    fn new_entity(&mut self, value: &str) -> String {
        let [label, key, second] = self.names();
        let mut entries = Vec::from_iter((!value.is_empty()).then(|| format!("{key}: {value}")));
        if key != second && self.chance(50) {
            entries.push(format!("{second}: {}", self.hole(Hole::Of(self.subject.second.of_type))));
        }
        let inside = match entries.is_empty() {
            true => format!("n:{label}"),
            false => format!("n:{label} {{{}}}", entries.join(", ")),
        };
        match self.is_of_nodes() {
            true if self.chance(20) => {
                format!("({inside})-[:{}]->(:{})", self.any_type(), self.any_label())
            }
            true => format!("({inside})"),
            false => format!("(:{})-[{inside}]->(:{})", self.any_label(), self.any_label()),
        }
    }

    pub(super) fn set(&mut self) -> Option<String> {
        let ([_, key, second], selection) = (self.names(), self.selection(75));
        let increments = if self.subject.key.of_type == INTEGER { 4 } else { 0 };
        let item = match self.builder.dice.count(&[12, increments, 2, 2, 2, 1]) {
            0 => format!("n.{key} = {}", self.hole(Hole::Stored)),
            1 => format!("n.{key} = n.{key} + 1"),
            2 => format!("n += {{{key}: {}}}", self.hole(Hole::Stored)),
            3 => format!("n.{second} = {}", self.hole(Hole::Of(self.subject.second.of_type))),
            4 => format!("n = {{{key}: {}}}", self.hole(Hole::Stored)),
            _ => format!("n = {{{second}: {}}}", self.hole(Hole::Of(self.subject.second.of_type))),
        };
        Some(format!("{selection} SET {item}"))
    }

    pub(super) fn delete(&mut self) -> Option<String> {
        let selection = self.selection(80);
        Some(match self.builder.dice.count(&[8, 2, 2]) {
            0 if self.is_of_nodes() => format!("{selection} DETACH DELETE n"),
            1 if self.is_of_nodes() => format!("{selection} MATCH (n)-[r]->() DELETE r"),
            1 => format!("MATCH (n:{}) DETACH DELETE n", self.any_label()),
            _ => format!("{selection} DELETE n"),
        })
    }

    pub(super) fn remove_key(&mut self) -> Option<String> {
        let (selection, key) = (self.selection(70), self.names()[1].clone());
        Some(match self.builder.dice.count(&[4, 2, 1]) {
            0 => format!("{selection} REMOVE n.{key}"),
            1 => format!("{selection} SET n.{key} = null"),
            _ => format!("{selection} SET n += {{{key}: null}}"),
        })
    }

    /// Gives the key to the entities that lack it.
    pub(super) fn put_key_back(&mut self) -> Option<String> {
        let (selection, key, value) =
            (self.selection(0), self.names()[1].clone(), self.hole(Hole::Stored));
        Some(format!("{selection} WHERE n.{key} IS NULL SET n.{key} = {value}"))
    }

    pub(super) fn remove_label(&mut self) -> Option<String> {
        self.may_relabel().then(|| format!("{} REMOVE n:{}", self.selection(65), self.names()[0]))
    }

    pub(super) fn add_label(&mut self) -> Option<String> {
        let [label, key, _] = self.names();
        let filter = self.chance(50).then(|| format!(" {{{key}: {}}}", self.hole(Hole::Sought)));
        self.may_relabel().then(|| format!("MATCH (n{}) SET n:{label}", filter.unwrap_or_default()))
    }

    fn may_relabel(&self) -> bool {
        let needs = [Feature::Schemaless, Feature::MultipleLabels];
        self.is_of_nodes() && needs.iter().all(|feature| self.builder.has(*feature))
    }

    fn merge(&mut self) -> Option<String> {
        let ([label, key, second], main) = (self.names(), self.main_key());
        let (source, value) = match self.chance(25) {
            true => (format!("UNWIND {} AS x ", self.hole(Hole::Batch)), "x".into()),
            false => (String::new(), self.hole(Hole::Stored)),
        };
        let inside = format!("n:{label} {{{key}: {value}}}");
        let mut text = match self.is_of_nodes() {
            true => format!("{source}MERGE ({inside})"),
            false => {
                let start =
                    format!("m:{} {{{main}: {}}}", self.any_label(), self.hole(Hole::Of(INTEGER)));
                format!("{source}MATCH ({start}) MERGE (m)-[{inside}]->(m)")
            }
        };
        if self.chance(45) {
            let action = self.builder.dice.one_of(&["ON MATCH SET", "ON CREATE SET", "SET"]);
            let value = self.hole(Hole::Of(self.subject.second.of_type));
            text += &format!(" {action} n.{second} = {value}");
        }
        if self.chance(30) {
            text += &format!(" RETURN n.{key} AS a");
        }
        (!self.is_crowded()).then_some(text)
    }

    /// A load of rows, as applications write it.
    fn batch(&mut self) -> Option<String> {
        let ([own, key, _], main, rows) = (self.names(), self.main_key(), self.hole(Hole::Rows));
        let (label, kind) = match self.is_of_nodes() {
            true => (own, self.any_type()),
            false => (self.any_label(), own),
        };
        let start = format!("(m:{label} {{{main}: r.a}})");
        let ends = format!("MATCH {start} MATCH (o:{} {{{main}: r.b}})", self.any_label());
        let work = match self.builder.dice.count(&[3, 3, 1, 2]) {
            0 => format!("MERGE {start} SET m.{key} = r.x"),
            1 => format!("{ends} MERGE (m)-[n:{kind}]->(o) SET n.{key} = r.x"),
            2 => format!("{ends} CREATE (m)-[:{kind} {{{key}: r.x}}]->(o)"),
            _ => format!("MATCH {start} SET m.{key} = r.x"),
        };
        // Rows that write what other rows look for leave much open.
        let is_entangled = key == main && work.contains("SET m.");
        (!is_entangled && !self.is_crowded()).then(|| format!("UNWIND {rows} AS r {work}"))
    }

    /// A write that divides by zero after it has changed something.
    pub(super) fn doomed(&mut self) -> Option<String> {
        let change = self.one_of(&[
            (4, |it| {
                let value = it.hole(Hole::Stored);
                Some(format!("CREATE {}", it.new_entity(&value)))
            }),
            (4, Self::set),
            (2, Self::delete),
            (1, Self::remove_key),
            (1, Self::remove_label),
            (1, Self::add_label),
        ])?;
        Some(format!("UNWIND [1, 0] AS z {change} RETURN 6 / z AS a"))
    }
}
