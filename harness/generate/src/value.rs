//! Values, and the ways to write one in a query.

use cydiff_model::temporal::{Duration, Temporal};
use cydiff_model::{Feature, Map, Name, Value};
use cydiff_syntax::ast::{BinaryOp, Expr, ExprKind};

use crate::builder::Builder;
use crate::types::*;
use crate::vocabulary::Key;

// The common values are few, so that they often coincide.
const INTEGERS: &[i64] = &[1, 2, 0, 3, 1, 2, 0, 1, 2, 3, 4, -1, 5, -3, 10];
const FLOATS: &[f64] = &[1.0, 2.0, 0.5, 1.5, 0.0, 1.0, 2.5, -1.5, -0.5, 3.0];
const STRINGS: &[&str] = &["a", "b", "ab", "", "a", "A", "bab", "aba", " a ", "1", "true", "1.5"];

const NON_FINITE_FLOATS: &[f64] = &[f64::NAN, f64::NAN, f64::INFINITY, f64::NEG_INFINITY];

pub fn temporal_texts(of_type: Type) -> &'static [&'static str] {
    match of_type {
        DATE => &["2020-01-31", "2020-02-29", "2021-01-03", "1969-12-31"],
        LOCAL_TIME => &["12:00", "00:00", "23:59:59.999", "01:30:15"],
        TIME => &["12:00Z", "13:00+01:00", "23:30-05:00", "00:15:30.5+05:30"],
        LOCAL_DATE_TIME => &["2020-01-31T12:00", "2020-02-29T23:59:59.5", "1969-12-31T00:00"],
        DATE_TIME => &[
            "2020-01-31T12:00Z",
            "2020-01-31T13:00+01:00",
            "2020-03-28T02:30+01:00[Europe/Stockholm]",
            "1969-12-31T23:59:59.25-05:00",
        ],
        _ => &["P1D", "PT24H", "P1M", "P30D", "PT0S", "P1Y2M3DT4H", "PT-1.5S"],
    }
}

impl Builder<'_> {
    pub fn key(&mut self) -> Key {
        let favourite = self.vocabulary.favourite.filter(|_| self.dice.chance(65));
        favourite
            .or_else(|| self.dice.among(self.vocabulary.keys.iter().copied()))
            .unwrap_or(self.vocabulary.main_key)
    }

    /// A type whose values a property can hold.
    pub fn scalar_type(&mut self) -> Type {
        let temporal = self.dice.one_of(&CONSTRUCTORS).0;
        let options = [
            (10, true, INTEGER),
            (4, true, FLOAT),
            (6, true, STRING),
            (4, true, BOOLEAN),
            (24, self.language.has_type(temporal), temporal),
        ];
        self.pick(&options).unwrap_or(INTEGER)
    }

    /// One type among those that `wanted` accepts, such that a property can hold its values.
    pub fn storable_type(&mut self, wanted: Type) -> Type {
        match wanted {
            NUMBER => self.dice.one_of(&[INTEGER, FLOAT]),
            ANY if self.uses(Feature::ListProperties, 12) => {
                self.dice.one_of(&[INTEGER, STRING]).list()
            }
            ANY => self.scalar_type(),
            _ => wanted,
        }
    }

    /// A value that a property can hold: never null, and a list only of one type.
    pub fn storable_value(&mut self, wanted: Type) -> Value {
        let of_type = self.storable_type(wanted);
        match of_type.item() {
            Some(item) => self.several(&[2, 3, 4, 2], |it| it.storable_value(item)).into(),
            None if wanted == NUMBER && !self.is_extreme => self.near_number(),
            None if wanted == ANY && self.dice.chance(20) => self.near_number(),
            None => self.scalar(of_type),
        }
    }

    /// 1 beside 1.0.
    fn near_number(&mut self) -> Value {
        let options = [1.into(), 1.0.into(), 2.into(), 2.0.into(), 1.5.into()];
        self.dice.among(options.into_iter()).unwrap_or_default()
    }

    /// Any value of a type, or null.
    pub fn value(&mut self, wanted: Type) -> Value {
        match (wanted, wanted.item()) {
            _ if self.dice.chance(5) => Value::Null,
            (_, Some(item)) => self.several(&[1, 2, 4, 4, 1], |it| it.item_value(item)).into(),
            (MAP, _) => self.map_value().into(),
            (ANY, _) if self.uses(Feature::Maps, 8) => self.map_value().into(),
            (ANY, _) if self.dice.chance(8) => self.value(NUMBER.list()),
            _ => self.storable_value(wanted),
        }
    }

    fn item_value(&mut self, wanted: Type) -> Value {
        if self.dice.chance(7) { Value::Null } else { self.value(wanted) }
    }

    pub fn map_value(&mut self) -> Map {
        let entries = self.several(&[1, 5, 3], |it| {
            let key = it.key();
            let value = it.maybe(80, |it| it.storable_value(key.of_type));
            (key.name.into(), value.into())
        });
        entries.into_iter().collect()
    }

    fn scalar(&mut self, of_type: Type) -> Value {
        let is_rare = self.is_extreme && self.dice.chance(if of_type == INTEGER { 45 } else { 70 });
        if of_type == FLOAT && self.uses(Feature::NonFiniteFloats, if is_rare { 20 } else { 3 }) {
            return self.dice.one_of(NON_FINITE_FLOATS).into();
        }
        let rare = is_rare.then(|| self.rare_scalar(of_type)).flatten();
        rare.unwrap_or_else(|| match of_type {
            BOOLEAN => (!self.dice.chance(45)).into(),
            INTEGER => self.dice.one_of(INTEGERS).into(),
            FLOAT => self.dice.one_of(FLOATS).into(),
            STRING => self.dice.one_of(STRINGS).into(),
            _ => parsed(of_type, self.dice.one_of(temporal_texts(of_type))).into(),
        })
    }

    fn rare_scalar(&mut self, of_type: Type) -> Option<Value> {
        let (pool, dice) = (&self.pool, &mut self.dice);
        match of_type {
            INTEGER => dice.among(pool.integers.iter()).map(|&integer| integer.into()),
            FLOAT => dice.among(pool.floats.iter()).map(|&float| float.into()),
            STRING => dice.among(pool.strings.iter()).map(|text| text.as_str().into()),
            _ => parsed(of_type, &pool.temporal(of_type, dice)?),
        }
    }

    pub fn constant(&mut self, wanted: Type) -> Expr {
        let value = self.value(wanted);
        self.spell(value)
    }

    /// A constant integer that is small in every case.
    pub fn small(&mut self, options: &[i64]) -> Expr {
        let integer = self.dice.one_of(options);
        self.spell(integer.into())
    }

    /// Writes a value as a literal or as a parameter.
    pub fn spell(&mut self, value: Value) -> Expr {
        if self.uses(Feature::Parameters, 18) { self.parameter(value) } else { literal(value) }
    }

    pub fn parameter(&mut self, value: Value) -> Expr {
        let known = self.parameters.iter().find(|(_, known)| **known == value);
        let unused = || Name::from(format!("p{}", self.parameters.len()));
        let name = known.map_or_else(unused, |(name, _)| name.clone());
        self.parameters.insert(name.clone(), value);
        ExprKind::Parameter(name).into()
    }
}

/// The date, time or duration that a text gives; `None` for any other type.
fn parsed(of_type: Type, text: &str) -> Option<Value> {
    of_type.constructor()?;
    match of_type {
        DURATION => Duration::parse(text).ok().map(Value::from),
        _ => Temporal::parse(of_type.base, text).ok().map(Value::from),
    }
}

/// An expression without parameters that gives the value.
pub fn literal(value: Value) -> Expr {
    let computed =
        |op, left: f64, right: f64| Expr::binary(op, Expr::literal(left), Expr::literal(right));
    let constructed = |text: String| {
        let constructor = Type { base: value.type_of(), depth: 0 }.constructor();
        constructor.map_or(null(), |function| Expr::call(function, vec![Expr::literal(text)]))
    };
    match &value {
        Value::Float(float) if float.is_nan() => computed(BinaryOp::Divide, 0.0, 0.0),
        Value::Float(float) if float.is_infinite() => {
            computed(BinaryOp::Divide, float.signum(), 0.0)
        }
        // The TCK lets the literal `-0.0` give 0.0.
        Value::Float(float @ 0.0) if float.is_sign_negative() => {
            computed(BinaryOp::Multiply, -1.0, 0.0)
        }
        Value::List(items) => ExprKind::List(items.iter().cloned().map(literal).collect()).into(),
        Value::Map(map) => {
            let entries = map.iter().map(|(key, value)| (key.clone(), literal(value.clone())));
            ExprKind::Map(entries.collect()).into()
        }
        Value::Temporal(temporal) => constructed(temporal.to_string()),
        Value::Duration(duration) => constructed(duration.to_string()),
        _ => Expr::literal(value),
    }
}

pub fn null() -> Expr {
    Expr::literal(Value::Null)
}
