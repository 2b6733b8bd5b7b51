//! The laws of ordering, equivalence, equality and comparability.

use cydiff_model::temporal::{Duration, Temporal};
use cydiff_model::{Graphlet, Map, NodeId, Path, RelationshipId, Types, Value};
use cydiff_syntax::ast::ComparisonOp::{
    Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual,
};
use itertools::iproduct;
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::compare::compare;
use super::logic::{not, or};
use super::{equivalent, hash, order};

/// Few, and close together, so that ties and near ties are common.
fn scalars() -> Vec<Value> {
    let integers = [i64::MIN, -1, 0, 1, 1 << 53, (1 << 53) + 1, i64::MAX].map(Value::from);
    let floats = [
        f64::NEG_INFINITY,
        i64::MIN as f64,
        -0.0,
        0.0,
        0.5,
        1.0,
        (1u64 << 53) as f64,
        i64::MAX as f64,
        f64::NAN,
    ];
    let temporals = [
        (Types::DATE, "2020-01-01"),
        (Types::TIME, "10:00+01:00"),
        (Types::TIME, "09:00Z"),
        (Types::LOCAL_TIME, "09:00"),
    ];
    let path = |last| {
        Path { nodes: vec![NodeId(0), NodeId(last)], relationships: vec![RelationshipId(last)] }
            .into()
    };
    let mut values =
        vec![Value::Null, true.into(), false.into(), "".into(), "a".into(), path(0), path(1)];
    values.extend([
        NodeId(0).into(),
        NodeId(1).into(),
        RelationshipId(0).into(),
        Graphlet::default().into(),
    ]);
    values.extend(integers.into_iter().chain(floats.map(Value::from)));
    values.extend(temporals.map(|(of_type, text)| Temporal::parse(of_type, text).unwrap().into()));
    values.extend(["P1D", "PT24H"].map(|text| Duration::parse(text).unwrap().into()));
    values
}

fn values() -> impl Strategy<Value = Value> {
    let numbers = select(vec![Value::Null, 1.into(), 1.0.into(), 2.into(), f64::NAN.into()]);
    prop_oneof![numbers, select(scalars())].prop_recursive(2, 6, 2, |item| {
        let entries = btree_map(select(vec!["a".into(), "b".into()]), item.clone(), 0..3);
        prop_oneof![vec(item, 0..3).prop_map(Value::from), entries.prop_map(|map: Map| map.into())]
    })
}

fn check_pair(a: &Value, b: &Value) {
    let holds = |op, left, right| compare(op, left, right, false);
    assert_eq!(order(a, b), order(b, a).reverse(), "{a} and {b}");
    assert!(equivalent(a, a), "{a}");
    assert!(!equivalent(a, b) || hash(a) == hash(b), "{a} and {b}");
    assert!(order(a, &Value::Null).is_le(), "{a}");

    assert_eq!(holds(Equal, a, b), holds(Equal, b, a), "{a} and {b}");
    assert_eq!(holds(NotEqual, a, b), not(holds(Equal, a, b)), "{a} and {b}");
    assert_eq!(holds(Greater, a, b), holds(Less, b, a), "{a} and {b}");
    assert_eq!(holds(GreaterOrEqual, a, b), holds(LessOrEqual, b, a), "{a} and {b}");
    assert_eq!(holds(LessOrEqual, a, b), or(holds(Less, a, b), holds(Equal, a, b)), "{a} and {b}");

    // Where equality and comparability decide, equivalence and orderability follow them.
    assert!(holds(Equal, a, b) != Some(true) || equivalent(a, b), "{a} and {b}");
    assert!(holds(Less, a, b) != Some(true) || order(a, b).is_lt(), "{a} and {b}");
    assert!(!equivalent(a, b) || holds(Equal, a, b) == holds(Equal, a, a), "{a} and {b}");
}

fn check_triple(a: &Value, b: &Value, c: &Value) {
    if order(a, b).is_le() && order(b, c).is_le() {
        assert_eq!(order(a, c), order(a, b).then(order(b, c)), "{a}, {b} and {c}");
    }
    for op in [Equal, Less] {
        let holds = |left, right| compare(op, left, right, false) == Some(true);
        assert!(!(holds(a, b) && holds(b, c)) || holds(a, c), "{a} {op} {b} {op} {c}");
    }
}

#[test]
fn the_laws_hold_for_all_scalars() {
    let scalars = scalars();
    iproduct!(&scalars, &scalars).for_each(|(a, b)| check_pair(a, b));
    iproduct!(&scalars, &scalars, &scalars).for_each(|(a, b, c)| check_triple(a, b, c));
}

#[test]
fn integers_and_floats_compare_exactly() {
    let float = Value::Float((1u64 << 53) as f64);
    assert_eq!(compare(Equal, &Value::Integer(1 << 53), &float, false), Some(true));
    assert_eq!(compare(Greater, &Value::Integer((1 << 53) + 1), &float, false), Some(true));
    assert_eq!(compare(Less, &i64::MAX.into(), &(i64::MAX as f64).into(), false), Some(true));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(500) })]

    #[test]
    fn the_laws_hold_for_nested_values(values in vec(values(), 8)) {
        iproduct!(&values, &values).for_each(|(a, b)| check_pair(a, b));
        iproduct!(&values, &values, &values).for_each(|(a, b, c)| check_triple(a, b, c));
    }
}
