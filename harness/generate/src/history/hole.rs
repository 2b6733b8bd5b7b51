//! The values in a history's statements, which are drawn anew when a statement is sent again.

use cydiff_model::{Feature, Map, Value};

use super::{Historian, Told};
use crate::types::{ANY, INTEGER, STRING, Type};
use crate::value::literal;

/// What a value is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Hole {
    /// To be stored under the subject's key. It is never null.
    Stored,
    /// To be compared with the subject's key. It may be null, or of another type.
    Sought,
    /// A list of `Stored`.
    Batch,
    /// A list of `Sought`.
    Options,
    /// A list of maps, each with two main keys `a` and `b` and a `Stored` under `x`.
    Rows,
    /// The start, the end or a part of a string.
    Affix,
    /// For `LIMIT`.
    Count,
    /// Any value of a type that can be stored.
    Of(Type),
    /// One like the last.
    Alike,
}

impl Historian<'_, '_> {
    /// Draws a value, and writes it as a literal or as a parameter.
    pub(super) fn hole(&mut self, hole: Hole) -> String {
        let value = self.draw(hole, &Value::Null);
        self.spell(hole, value)
    }

    pub(super) fn spell(&mut self, hole: Hole, value: Value) -> String {
        if !self.chance(self.parameters) {
            return literal(value).to_string();
        }
        let name = format!("p{}", self.holes.len());
        self.holes.insert(name.as_str().into(), (hole, value));
        format!("${name}")
    }

    /// The same text with other parameters.
    pub(super) fn varied(&mut self, told: &Told) -> Told {
        let mut told = told.clone();
        for (hole, value) in told.holes.values_mut() {
            if self.chance(80) {
                *value = self.draw(*hole, value);
            }
        }
        told
    }

    pub(super) fn draw(&mut self, hole: Hole, last: &Value) -> Value {
        match hole {
            Hole::Stored => self.stored(),
            Hole::Sought => self.sought(),
            Hole::Batch => self.list(&[0, 2, 4, 3], Self::stored),
            Hole::Options => self.list(&[1, 3, 8, 5], Self::sought),
            Hole::Rows => self.list(&[0, 5, 3, 1], |it| {
                let [a, b] = [(); 2].map(|()| it.builder.storable_value(INTEGER));
                Map::from_iter([("a".into(), a), ("b".into(), b), ("x".into(), it.stored())]).into()
            }),
            Hole::Affix => match self.builder.dice.among(self.values.iter()) {
                Some(Value::String(text)) => {
                    let length = self.builder.dice.between(0, text.chars().count());
                    text.chars().take(length.max(1)).collect::<String>().into()
                }
                _ => self.builder.storable_value(STRING),
            },
            Hole::Count => self.builder.dice.one_of(&[1, 2, 3, 0]).into(),
            Hole::Of(of_type) => self.builder.storable_value(of_type),
            Hole::Alike => self.alike(last),
        }
    }

    fn list(&mut self, lengths: &[usize], item: fn(&mut Self) -> Value) -> Value {
        (0..self.builder.dice.count(lengths)).map(|_| item(self)).collect()
    }

    fn stored(&mut self) -> Value {
        let known =
            self.builder.dice.among(self.values.iter()).cloned().filter(|_| self.chance(30));
        let value = known.unwrap_or_else(|| self.builder.storable_value(self.subject.key.of_type));
        self.values.push(value.clone());
        value
    }

    fn sought(&mut self) -> Value {
        let recent = self.values.last().cloned().filter(|_| self.chance(25));
        let known = recent.or_else(|| self.builder.dice.among(self.values.iter()).cloned());
        match known.filter(|_| !self.chance(15)) {
            _ if self.chance(4) => Value::Null,
            _ if self.builder.uses(Feature::MixedTypes, 6) => self.builder.storable_value(ANY),
            Some(Value::Integer(whole)) if self.builder.uses(Feature::MixedTypes, 18) => {
                (whole as f64 + self.builder.dice.one_of(&[0.0, 0.0, 0.5])).into()
            }
            Some(Value::Float(float)) if self.builder.uses(Feature::MixedTypes, 25) => {
                (float as i64).into()
            }
            Some(known) => known,
            None => self.builder.storable_value(self.subject.key.of_type),
        }
    }

    /// It stays small, since nothing says that it is not the length of a list or a path.
    fn alike(&mut self, last: &Value) -> Value {
        match last {
            _ if self.chance(6) => Value::Null,
            Value::Boolean(truth) => (!truth).into(),
            Value::Integer(_) => self.builder.dice.one_of(&[1, 2, 0, 3]).into(),
            Value::Float(_) => self.builder.dice.one_of(&[1.0, 0.5, 2.5]).into(),
            Value::String(_) => self.builder.dice.one_of(&["a", "b", "ab", ""]).into(),
            Value::List(items) => {
                let kept = &items[usize::from(self.chance(40)).min(items.len())..];
                kept.iter().map(|item| self.alike(item)).collect()
            }
            Value::Map(map) => {
                Map::from_iter(map.iter().map(|(key, it)| (key.clone(), self.alike(it)))).into()
            }
            other => other.clone(),
        }
    }
}

/// Whether the text has this parameter. Some engines refuse one that is given and not used.
pub fn mentions(text: &str, name: &str) -> bool {
    let parameter = format!("${name}");
    let mut ends = text.match_indices(&parameter).map(|(start, _)| start + parameter.len());
    ends.any(|end| !text[end..].starts_with(|next: char| next.is_ascii_digit()))
}
