//! Reads of the subject: those that an index may answer, and those that count what is left.

use cydiff_model::{Feature, Types};

use super::hole::Hole;
use super::{Historian, Told};
use crate::types::INTEGER;

impl Historian<'_, '_> {
    pub(super) fn read(&mut self) -> Option<Told> {
        self.one_of(&[
            (40, |it| it.say(true, |it| Some(format!("{} {}", it.selection(100), it.result())))),
            (8, |it| it.say(true, Self::ordered)),
            (6, |it| it.say(true, Self::lookup)),
            (16, |it| it.say(true, Self::survey)),
        ])
    }

    /// A `MATCH` that binds `n` to entities of the subject, with a condition in `percent` of them.
    pub(super) fn selection(&mut self, percent: usize) -> String {
        let [_, key, second] = self.names();
        if !self.chance(percent) {
            return format!("MATCH {}", self.pattern(""));
        }
        if !self.chance(22) {
            return format!("MATCH {} WHERE {}", self.pattern(""), self.condition());
        }
        let mut entries = format!("{key}: {}", self.hole(Hole::Sought));
        if key != second && self.chance(20) {
            entries += &format!(", {second}: {}", self.hole(Hole::Of(self.subject.second.of_type)));
        }
        format!("MATCH {}", self.pattern(&format!(" {{{entries}}}")))
    }

    fn pattern(&mut self, properties: &str) -> String {
        let inside = format!("n:{}{properties}", self.names()[0]);
        match self.builder.dice.count(&[12, 2, 2, 1]) {
            _ if self.is_of_nodes() => format!("({inside})"),
            0 => format!("()-[{inside}]->()"),
            1 => format!("()<-[{inside}]-()"),
            2 => format!("(:{})-[{inside}]->()", self.any_label()),
            _ => format!("()-[{inside}]-()"),
        }
    }

    fn condition(&mut self) -> String {
        let [_, key, second] = self.names();
        let first = self.test();
        match self.builder.dice.count(&[24, 5, 4, 3, 2, 1]) {
            0 => first,
            1 => format!("{first} AND {}", self.test()),
            2 => format!("{first} OR {}", self.test()),
            3 | 4 => {
                let other = match self.builder.dice.one_of(&["=", "=", ">=", "<", "IS NULL"]) {
                    "IS NULL" => format!("n.{second} IS NULL"),
                    sign => {
                        let value = self.hole(Hole::Of(self.subject.second.of_type));
                        format!("n.{second} {sign} {value}")
                    }
                };
                let or = key == second || self.chance(30);
                format!("{first} {} {other}", if or { "OR" } else { "AND" })
            }
            _ => format!("NOT ({first})"),
        }
    }

    fn test(&mut self) -> String {
        let property = format!("n.{}", self.names()[1]);
        let of_type = self.subject.key.of_type;
        let affixes =
            if of_type.base.contains(Types::STRING) && !of_type.is_list() { 14 } else { 0 };
        let sign = self.builder.dice.one_of(&["<", "<=", ">", ">="]);
        match self.builder.dice.count(&[20, 16, 3, 5, 8, affixes, 3, 4, 2]) {
            0 => format!("{property} = {}", self.hole(Hole::Sought)),
            1 => format!("{property} {sign} {}", self.hole(Hole::Sought)),
            2 => format!("{} {sign} {property}", self.hole(Hole::Sought)),
            3 => {
                let [above, below] =
                    [[">", ">="], ["<", "<="]].map(|it| self.builder.dice.one_of(&it));
                let [least, most] = [(); 2].map(|()| self.hole(Hole::Sought));
                format!("{property} {above} {least} AND {property} {below} {most}")
            }
            4 => format!("{property} IN {}", self.hole(Hole::Options)),
            5 => {
                let tests = ["STARTS WITH", "STARTS WITH", "STARTS WITH", "ENDS WITH", "CONTAINS"];
                format!(
                    "{property} {} {}",
                    self.builder.dice.one_of(&tests),
                    self.hole(Hole::Affix)
                )
            }
            6 => format!("{property} IS NULL"),
            7 => format!("{property} IS NOT NULL"),
            _ => format!("{property} <> {}", self.hole(Hole::Sought)),
        }
    }

    /// To judge an entity in a row, the graph must be read back, so a blind history returns none.
    pub(super) fn result(&mut self) -> String {
        let [_, key, second] = self.names();
        match self.builder.dice.count(&[10, 4, 4, if self.case.blind { 0 } else { 6 }, 1, 1]) {
            0 => format!("RETURN n.{key} AS a"),
            1 => format!("RETURN n.{key} AS a, n.{second} AS b"),
            2 => "RETURN count(*) AS a".into(),
            3 => "RETURN n".into(),
            4 => format!("RETURN DISTINCT n.{key} AS a"),
            _ => format!("RETURN {}(n.{key}) AS a", self.builder.dice.one_of(&["min", "max"])),
        }
    }

    fn ordered(&mut self) -> Option<String> {
        let (selection, key) = (self.selection(55), self.names()[1].clone());
        let direction = self.builder.dice.one_of(&["", " DESC"]);
        let limit = self.chance(50).then(|| format!(" LIMIT {}", self.hole(Hole::Count)));
        let limit = limit.unwrap_or_default();
        Some(format!("{selection} RETURN n.{key} AS a ORDER BY n.{key}{direction}{limit}"))
    }

    /// A seek for each row.
    fn lookup(&mut self) -> Option<String> {
        let key = self.names()[1].clone();
        let (source, value) = match self.chance(40) {
            true => (format!("MATCH (m:{})", self.any_label()), format!("m.{key}")),
            false => (format!("UNWIND {} AS x", self.hole(Hole::Options)), "x".into()),
        };
        let optional = if self.chance(25) { "OPTIONAL " } else { "" };
        let seek = match self.builder.dice.one_of(&["", "=", "=", "<", ">="]) {
            "" => self.pattern(&format!(" {{{key}: {value}}}")),
            sign => format!("{} WHERE n.{key} {sign} {value}", self.pattern("")),
        };
        Some(format!("{source} {optional}MATCH {seek} {}", self.result()))
    }

    /// What counters, label sets and adjacency lists answer, each of which is kept apart.
    fn survey(&mut self) -> Option<String> {
        let ([own, key, _], main) = (self.names(), self.main_key());
        let (label, kind) = match self.is_of_nodes() {
            true => (own, self.any_type()),
            false => (self.any_label(), own),
        };
        let arrow = self.builder.dice.one_of(&[("-", "->"), ("<-", "-"), ("-", "-")]);
        let step = |inside: &str| format!("{}[{inside}]{}", arrow.0, arrow.1);
        let (typed, any) = (step(&format!("r:{kind}")), step("r"));
        let labels = usize::from(self.builder.has(Feature::Schemaless)) * 2;
        Some(match self.builder.dice.count(&[4, 2, 3, 3, 3, 2, labels, 2, 1, 2]) {
            0 => format!("MATCH (n:{label}) RETURN count(n) AS a"),
            1 => "MATCH (n) RETURN count(*) AS a".into(),
            2 => format!("MATCH (){typed}() RETURN count(r) AS a"),
            3 => format!("MATCH (n:{label}) RETURN n.{key} AS a"),
            4 => format!(
                "MATCH (n:{label}){any}(m) RETURN n.{key} AS a, r.{key} AS b, m.{main} AS c"
            ),
            5 => {
                format!("MATCH (n) OPTIONAL MATCH (n){typed}() RETURN n.{main} AS a, count(r) AS b")
            }
            6 => format!("MATCH (n) RETURN labels(n) AS a, n.{key} AS b"),
            7 => {
                let value = self.hole(Hole::Of(INTEGER));
                format!("MATCH (n:{label} {{{main}: {value}}}){any}(m) RETURN m.{main} AS a")
            }
            8 => format!("MATCH (n:{label}){}(m) RETURN count(*) AS a", step("*1..2")),
            _ => format!("{} {}", self.selection(0), self.result()),
        })
    }
}
