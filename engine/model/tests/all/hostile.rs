//! No argument makes a function panic, overflow, hang or fill the memory.

use cydiff_model::functions::{float_text, matches_regex};
use cydiff_model::temporal::{Clock, Duration, Temporal};
use cydiff_model::{Aggregator, Detail, Function, Map, Types, Value, limits};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use strum::IntoEnumIterator;

use crate::call;

const KEYS: &str = "year month day week dayOfWeek quarter dayOfQuarter ordinalDay hour minute second \
    millisecond microsecond nanosecond epochSeconds epochMillis date time datetime timezone years weeks \
    days hours seconds nanoseconds millennium weekYear offset";
const ZONES: &str = "Z +18:00 -18:00 Europe/Stockholm Pacific/Apia Etc/Unknown";
const PIECES: &str = "0 1 9 00 12 31 2020 999999999 99999999999999999999 - + : . , T W Q P Y M D S Z e \
    [UTC] é 😀 \\ ( ) [ ] { } ^ $ * ? | && (?i) \\Q \\p \\x \\c";

fn word(words: &'static str) -> impl Strategy<Value = &'static str> {
    select(words.split(' ').collect::<Vec<_>>())
}

fn integer() -> impl Strategy<Value = i64> {
    prop_oneof![-2..35_i64, select(&[i64::MIN, i64::MAX, 999_999_999, -999_999_999]), any::<i64>()]
}

fn float() -> impl Strategy<Value = f64> {
    prop_oneof![
        -9.0..9.0,
        any::<u64>().prop_map(f64::from_bits),
        select(&[0.0, f64::NAN, f64::INFINITY])
    ]
}

fn text() -> impl Strategy<Value = String> {
    vec(word(PIECES), 0..8).prop_map(|pieces| pieces.concat())
}

fn duration() -> impl Strategy<Value = Duration> {
    (integer(), integer(), integer(), 0..1_000_000_000_u32).prop_map(
        |(months, days, seconds, nanoseconds)| Duration { months, days, seconds, nanoseconds },
    )
}

fn temporal() -> impl Strategy<Value = Temporal> {
    let instant = word(
        "-999999999-01-01T00:00 +999999999-12-31T23:59:59.999999999 2017-10-29T02:30 2011-12-30T12:00:00.5 \
         -0001-02-28T00:00:01 +10000-01-01T00:00",
    );
    let zone = word("Z +18:00 -18:00 [Europe/Stockholm] [Pacific/Apia]");
    (instant, zone, word("date localtime time localdatetime datetime")).prop_map(
        |(instant, zone, name)| {
            let whole = call("datetime", &[format!("{instant}{zone}").into()]).unwrap();
            match call(name, &[whole]) {
                Ok(Value::Temporal(temporal)) => (*temporal).clone(),
                other => panic!("{other:?}"),
            }
        },
    )
}

fn scalar() -> BoxedStrategy<Value> {
    prop_oneof![
        1 => any::<Option<bool>>().prop_map_into(),
        6 => integer().prop_map_into(),
        2 => float().prop_map_into(),
        2 => text().prop_map_into(),
        2 => prop_oneof![word(KEYS), word(ZONES)].prop_map_into(),
        3 => temporal().prop_map_into(),
        1 => duration().prop_map_into(),
    ]
    .boxed()
}

fn value() -> impl Strategy<Value = Value> {
    let map = btree_map(word(KEYS).prop_map_into(), scalar(), 0..3)
        .prop_map(|map| Map::from_iter(map).into());
    prop_oneof![6 => scalar(), 3 => map, 1 => vec(scalar(), 0..3).prop_map_into()]
}

fn is_well_formed(value: &Value) -> bool {
    match value {
        Value::Temporal(it) => Temporal::parse(it.type_of(), &it.to_string()).as_ref() == Ok(it),
        Value::Duration(it) => Duration::parse(&it.to_string()).as_ref() == Ok(it),
        _ => true,
    }
}

proptest! {
    #![proptest_config(Config {
        cases: 3_000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn functions_keep_their_signatures(pool in vec(value(), 8), count in 0..4_usize) {
        let later = Clock { since_epoch: std::time::Duration::from_secs(1_500_000_000) };
        for function in Function::iter() {
            let signature = function.signature();
            let mut unused = pool.iter();
            let fitting = signature.parameters.iter().map_while(|types| {
                unused.find(|value| types.contains(value.type_of())).cloned()
            });
            for arguments in [&fitting.collect::<Vec<_>>(), &pool[..count]] {
                let result = function.apply(arguments, Clock::default());
                if let Some(Ok(value)) = &result {
                    prop_assert!((signature.result | Types::NULL).contains(value.type_of()));
                    prop_assert!(is_well_formed(value), "{}", value);
                }
                prop_assert!(function.reads_clock(arguments) || result == function.apply(arguments, later));
            }
        }
    }

    #[test]
    fn temporal_arithmetic_gives_values_that_read_back(
        temporal in temporal(), first in duration(), second in duration(), number in float(), key in word(KEYS),
    ) {
        let temporals = [temporal.plus(&first), temporal.minus(&first)].map(|it| it.map(Value::from));
        let durations = [first.plus(&second), first.negated(), first.times(number), first.divided_by(number)];
        let results = temporals.into_iter().chain(durations.map(|it| it.map(Value::from)));
        for value in results.chain([temporal.field(key), first.field(key)]).flatten() {
            prop_assert!(is_well_formed(&value), "{}", value);
        }
        prop_assert_eq!(first.times(1.0), Ok(first));
        prop_assert_eq!(first.divided_by(1.0), Ok(first));
        prop_assert_eq!(first.sort_order(&second), second.sort_order(&first).reverse());
    }

    #[test]
    fn chronological_order_is_strict(left in temporal(), right in temporal()) {
        let order = left.chronological(&right);
        prop_assert_eq!(order.is_some_and(|order| order.is_eq()), left == right);
        prop_assert_eq!(order, right.chronological(&left).map(|order| order.reverse()));
    }

    #[test]
    fn every_translated_pattern_compiles(text in text(), pattern in text()) {
        if let Err(error) = matches_regex(&text, &pattern) {
            prop_assert!(!error.message.contains("property") || pattern.to_lowercase().contains("\\p"), "{}", error);
        }
    }

    #[test]
    fn a_float_reads_back_from_its_text(float in float()) {
        prop_assert_eq!(call("toFloat", &[float_text(float).into()]), Ok(float.into()));
    }
}

#[test]
fn names_are_found_in_any_case() {
    assert!(Function::iter().all(|it| Function::named(&it.name().to_uppercase()) == Some(it)));
    assert!(Aggregator::iter().all(|it| Aggregator::named(&it.name().to_uppercase()) == Some(it)));
}

#[test]
fn large_results_are_refused_before_they_are_made() {
    let long = Value::from("a".repeat(limits::LIST_ITEMS + 1));
    for (name, arguments) in [
        ("range", vec![i64::MIN.into(), i64::MAX.into()]),
        ("range", vec![0.into(), (limits::LIST_ITEMS as i64).into()]),
        ("replace", vec![long.clone(), "".into(), long.clone()]),
        ("split", vec![long, "".into()]),
    ] {
        assert_eq!(call(name, &arguments).unwrap_err().detail, Detail::LimitExceeded, "{name}");
    }
}

#[test]
fn deep_and_doubled_values_are_refused() {
    for copies in [1, 2] {
        let wrap = |value, _| limits::check_value(vec![value; copies].into());
        assert!((0..20).try_fold(Value::Null, wrap).is_ok());
        let refused = (0..=limits::VALUE_DEPTH).try_fold(Value::Null, wrap).err();
        assert_eq!(refused.map(|error| error.detail), Some(Detail::LimitExceeded));
    }
}
