//! Operands that are made from each other. Two random ones seldom tell similar operators apart.

use cydiff_model::{Feature, Value};
use cydiff_syntax::ast::{BinaryOp, ComparisonOp, Expr};

use crate::builder::Builder;
use crate::types::*;

/// Just past the lengths at which engines turn a list into a set.
const LONG_LISTS: [usize; 6] = [9, 17, 33, 17, 65, 260];

/// What an engine must escape if it hands a string predicate to `LIKE` or to a regular expression.
const WILDCARDS: [&str; 6] = ["%", "_", ".", "a%", "%a", ".*"];

impl Builder<'_> {
    /// The start, the middle or the end of a text.
    pub(super) fn piece_of(&mut self, text: &str) -> Value {
        let length = text.chars().count();
        let (from, to) =
            self.dice.one_of(&[(0, 1), (1, 0), (1, 1), (0, length / 2), (length / 2, 0)]);
        let piece: String = text.chars().take(length.saturating_sub(to)).skip(from).collect();
        piece.into()
    }

    /// Tests a string with a piece of the value that it has in some row.
    pub fn string_predicate_on(&mut self, subject: Expr) -> Option<Expr> {
        let op = self.dice.one_of(&[BinaryOp::StartsWith, BinaryOp::EndsWith, BinaryOp::Contains]);
        let text = self.witness(&subject).unwrap_or_else(|| self.storable_value(STRING));
        let Value::String(text) = text else { return None };
        if self.dice.chance(12) {
            let wildcard = self.dice.one_of(&WILDCARDS);
            return Some(Expr::binary(op, subject, self.spell(wildcard.into())));
        }
        let other = self.dice.among(self.pool.strings.iter()).filter(|_| self.dice.chance(30));
        let piece = other.map(|it| it.as_str().into()).unwrap_or_else(|| self.piece_of(&text));
        Some(Expr::binary(op, subject, self.spell(piece)))
    }

    /// Compares a value with the nearest that differs from it, or a string with a piece of it.
    pub fn comparison_of_neighbours(&mut self) -> Option<Expr> {
        let favourite = self.vocabulary.favourite.map(|key| key.of_type);
        let of_type = favourite.filter(|it| [INTEGER, FLOAT].contains(it)).unwrap_or(STRING);
        let stored = self.maybe(50, |it| it.property(of_type)).flatten();
        let stored = stored.and_then(|it| Some((self.witness(&it)?, it)));
        let (value, subject) = stored.filter(|(value, _)| !value.is_null()).unwrap_or_else(|| {
            let value = self.storable_value(of_type);
            (value.clone(), self.spell(value))
        });
        let other: Value = match value {
            Value::String(_) if self.uses(Feature::StringPredicates, 55) => {
                return self.string_predicate_on(subject);
            }
            Value::String(text) => {
                let kept = text.chars().count().saturating_sub(1);
                String::from_iter(text.chars().take(kept).chain(['c'])).into()
            }
            Value::Integer(integer) => integer.saturating_add(self.dice.one_of(&[1, -1])).into(),
            Value::Float(float) if float.is_normal() => float.next_down().into(),
            _ => return None,
        };
        let op =
            if self.dice.chance(45) { ComparisonOp::Equal } else { self.comparison_op(of_type) };
        Some(Expr::compare(op, subject, self.spell(other)))
    }

    /// Some items among many that no value of the case equals.
    pub(super) fn padded(&mut self, mut items: Vec<Value>, of_type: Type) -> Vec<Value> {
        let filler: fn(usize) -> Value = match of_type {
            STRING => |index| format!("x{index}").into(),
            FLOAT => |index| (index as f64 + 20.25).into(),
            INTEGER | NUMBER | ANY => |index| (index as i64 * 3 + 20).into(),
            _ => return items,
        };
        let lengths = &LONG_LISTS[..if self.is_small() { LONG_LISTS.len() } else { 3 }];
        let length = self.dice.one_of(lengths);
        items.extend(self.maybe(25, |_| Value::Null));
        items.extend((0..length).map(filler));
        items.rotate_right(self.dice.one_of(&[length, length / 2, 0]));
        items
    }

    /// `x IN [a long list]`
    pub(super) fn long_membership(&mut self) -> Option<Expr> {
        let (subject, of_type) = self.subject();
        let listed = self.compared_with(of_type);
        if ![INTEGER, FLOAT, NUMBER, STRING, ANY].contains(&listed) {
            return None;
        }
        let items = self.several(&[1, 3, 3], |it| it.storable_value(listed));
        let items = self.padded(items, listed);
        Some(Expr::binary(BinaryOp::In, subject, self.spell(items.into())))
    }
}
