//! Dates, times and durations.

use cydiff_model::{Function, Map, Value};
use cydiff_syntax::ast::{BinaryOp, Expr};

use crate::builder::Builder;
use crate::types::*;
use crate::value::literal;

const WITH_DATE: Type = DATE.or(LOCAL_DATE_TIME).or(DATE_TIME);
const WITH_TIME: Type = LOCAL_TIME.or(TIME).or(LOCAL_DATE_TIME).or(DATE_TIME);
const WITH_BOTH: Type = LOCAL_DATE_TIME.or(DATE_TIME);

/// The integer fields of the types that have them.
const FIELDS: [(Type, &[&str]); 4] = [
    (WITH_DATE, &["year", "month", "day", "quarter", "week", "weekYear", "ordinalDay"]),
    (WITH_TIME, &["hour", "minute", "second", "millisecond"]),
    (TIME.or(DATE_TIME), &["offsetMinutes"]),
    (DURATION, &["months", "days", "hours", "seconds", "monthsOfYear", "nanosecondsOfSecond"]),
];

type Components = &'static [(&'static str, &'static [i64])];
const DATE_COMPONENTS: Components =
    &[("year", &[2020, 1999, 2021]), ("month", &[1, 2, 12]), ("day", &[1, 28, 15])];
const TIME_COMPONENTS: Components = &[("hour", &[0, 12, 23]), ("minute", &[0, 30, 59])];
const DURATION_UNITS: &[&str] = &["days", "months", "hours", "seconds", "weeks", "milliseconds"];

impl Builder<'_> {
    pub(super) fn temporal(&mut self, wanted: Type) -> Option<Expr> {
        let constructor = wanted.constructor()?;
        self.apply_to(
            (wanted, constructor),
            &[
                (6, self.language.has_type(DURATION), |it, (wanted, _)| {
                    let op = it.dice.one_of(&[BinaryOp::Add, BinaryOp::Subtract]);
                    Some(it.binary(op, wanted, DURATION))
                }),
                (2, true, |it, (wanted, constructor)| {
                    Some(Expr::call(constructor, vec![it.argument(sources(wanted))?]))
                }),
                (2, self.language.has_type(MAP), |it, (wanted, constructor)| {
                    Some(Expr::call(constructor, vec![it.components(wanted)]))
                }),
                (3, true, |it, (wanted, _)| it.truncation(wanted)),
                (2, wanted == DATE_TIME, |it, _| it.epoch_instant()),
            ],
        )
    }

    fn components(&mut self, wanted: Type) -> Expr {
        let date = DATE_COMPONENTS.iter().filter(|_| WITH_DATE.accepts(wanted));
        let time = TIME_COMPONENTS.iter().filter(|_| WITH_TIME.accepts(wanted));
        let component =
            |&(name, options): &(&str, _)| (name.into(), Value::Integer(self.dice.one_of(options)));
        let mut map: Map = date.chain(time).map(component).collect();
        if matches!(wanted, TIME | DATE_TIME) && self.dice.chance(60) {
            map.insert("timezone".into(), self.dice.one_of(&["+01:00", "-05:30"]).into());
        }
        literal(map.into())
    }

    fn truncation(&mut self, wanted: Type) -> Option<Expr> {
        let (function, units): (_, &[&str]) = match wanted {
            DATE => (Function::DateTruncate, &["month", "year", "week", "quarter", "decade"]),
            LOCAL_TIME => (Function::LocalTimeTruncate, &["hour", "minute", "second"]),
            TIME => (Function::TimeTruncate, &["hour", "minute", "second"]),
            LOCAL_DATE_TIME => (Function::LocalDateTimeTruncate, &["day", "month", "hour"]),
            _ => (Function::DateTimeTruncate, &["day", "week", "year", "minute"]),
        };
        let unit = Expr::literal(self.dice.one_of(units));
        let arguments = vec![unit, self.argument(sources(wanted))?];
        self.calls(function).then(|| Expr::call(function, arguments))
    }

    fn epoch_instant(&mut self) -> Option<Expr> {
        let options = [(Function::DateTimeFromEpochMillis, 1), (Function::DateTimeFromEpoch, 2)];
        let (function, count) = self.dice.one_of(&options);
        let arguments = (0..count).map(|_| self.small(&[0, 1500, 86_400_000])).collect();
        self.calls(function).then(|| Expr::call(function, arguments))
    }

    pub(super) fn duration(&mut self) -> Option<Expr> {
        self.apply(&[
            (4, true, |it| {
                let op = it.dice.one_of(&[BinaryOp::Add, BinaryOp::Subtract]);
                Some(it.binary(op, DURATION, DURATION))
            }),
            (3, true, |it| {
                let op = it.dice.one_of(&[BinaryOp::Multiply, BinaryOp::Divide]);
                Some(Expr::binary(op, it.expr(DURATION), it.small(&[2, -1, 4])))
            }),
            (2, self.language.has_type(MAP), |it| {
                let amounts = it.several(&[0, 2, 1], |it| {
                    (it.dice.one_of(DURATION_UNITS).into(), it.dice.one_of(&[1, 25, -2, 90]).into())
                });
                let amounts: Map = amounts.into_iter().collect();
                Some(Expr::call(Function::Duration, vec![literal(amounts.into())]))
            }),
            (4, true, |it| it.call(DURATION)),
        ])
    }

    pub(super) fn temporal_field(&mut self) -> Option<Expr> {
        let (owner, fields) = self.dice.one_of(&FIELDS);
        Some(self.argument(owner)?.property(self.dice.one_of(fields)))
    }
}

/// The types whose values have all the parts of a `wanted` one.
fn sources(wanted: Type) -> Type {
    match wanted {
        DATE => WITH_DATE,
        LOCAL_TIME | TIME => WITH_TIME,
        _ => WITH_BOTH,
    }
}
