//! The wire format: the fixed messages, round trips and bad input.

use cydiff_core::Failure;
use cydiff_model::temporal::{Duration, Temporal};
use cydiff_model::{
    Detail, Error, ErrorKind, Field, Graph, Graphlet, Map, Node, NodeId, Path, Phase, Procedure,
    Relationship, RelationshipId, Table, Types, Value,
};
use cydiff_protocol::{Json, Reply, Request, read_value};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn json(message: &impl serde::Serialize) -> String {
    serde_json::to_string(message).unwrap()
}

fn reply(line: &str) -> Reply {
    Reply::parse(line.as_bytes()).unwrap()
}

fn any_value() -> impl Strategy<Value = Value> {
    let key = prop_oneof!["\\PC{0,3}", "\\$(node|map|float|date)"];
    let duration = any::<(i32, i32, i64)>().prop_flat_map(|(months, days, seconds)| {
        let (months, days) = (months.into(), days.into());
        (0..1_000_000_000u32).prop_map(move |nanoseconds| Duration {
            months,
            days,
            seconds,
            nanoseconds,
        })
    });
    let leaf = prop_oneof![
        any::<Option<bool>>().prop_map(Value::from),
        any::<i64>().prop_map(Value::from),
        proptest::num::f64::ANY.prop_map(Value::from),
        (-3..3i32).prop_map(|whole| f64::from(whole).into()),
        any::<String>().prop_map(Value::from),
        duration.prop_map(Value::from),
    ];
    leaf.prop_recursive(4, 30, 4, move |inner| {
        let entries = prop::collection::vec((key.clone().prop_map_into(), inner.clone()), 0..3);
        prop_oneof![
            prop::collection::vec(inner, 0..4).prop_map(Value::from),
            entries.prop_map(|entries| Map::from_iter(entries).into()),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(2000) })]

    #[test]
    fn values_survive_a_round_trip(value in any_value()) {
        prop_assert_eq!(read_value(&json(&Json::new(&value, &Graph::default()))), Ok(value));
    }
}

#[test]
fn the_fixed_messages_are_exact() {
    assert_eq!(json(&Request::Hello), r#"{"op":"hello"}"#);
    assert_eq!(json(&Request::Reset), r#"{"op":"reset"}"#);
    let query = Request::Query { text: "RETURN 1".into(), params: Map::new() };
    assert_eq!(json(&query), r#"{"op":"query","text":"RETURN 1","params":{}}"#);
    for line in [
        "{}",
        r#"{"columns":["a"],"rows":[[1]]}"#,
        r#"{"error":{"kind":"TypeError","message":"no"}}"#,
    ] {
        assert_eq!(json(&reply(line)), line);
    }
}

#[test]
fn plain_floats_and_objects_are_floats_and_maps() {
    let map = Map::from_iter([("$price".into(), 1.0.into()), ("n".into(), 1.into())]);
    assert_eq!(read_value(r#"{"$price": 1.0, "n": 1}"#), Ok(map.into()));
    assert_eq!(read_value(r#"{"$float": 1}"#), Ok(1.0.into()));
}

#[test]
fn entities_and_temporal_values_survive_a_round_trip() {
    let (a, b, r) = (NodeId(0), NodeId(u64::MAX - 1), RelationshipId(7));
    let properties = Map::from_iter([("$node".into(), 1.0.into())]);
    let node = Node { labels: ["A".into()].into(), properties: properties.clone() };
    let relationship = Relationship { source: b, target: a, label: "T".into(), properties };
    let entities = Graph {
        nodes: [(a, node), (b, Node::default())].into(),
        relationships: [(r, relationship)].into(),
    };
    let temporal = |of_type, text| Temporal::parse(of_type, text).unwrap().into();
    let values = vec![
        Path { nodes: vec![a, b], relationships: vec![r] }.into(),
        Graphlet { nodes: [a, b].into(), relationships: [r].into() }.into(),
        // A deleted node, which `entities` does not describe.
        NodeId(9).into(),
        temporal(Types::DATE, "-999999999-01-01"),
        temporal(Types::LOCAL_TIME, "10:00:00.000000001"),
        temporal(Types::TIME, "10:00+02:05:59"),
        temporal(Types::LOCAL_DATE_TIME, "2020-02-29T10:00"),
        temporal(Types::DATE_TIME, "2017-10-29T02:30+01:00[Europe/Stockholm]"),
    ];
    let rows = values.into_iter().map(|value: Value| vec![value]).collect();
    let table = Reply::Table(Table { columns: vec!["x".into()], rows, entities });
    assert_eq!(reply(&json(&table)), table);
}

#[test]
fn a_procedure_survives_a_round_trip() {
    let field = Field { name: "n".into(), types: Types::NUMBER | Types::NULL };
    let (inputs, outputs, rows) =
        (vec![field.clone()], vec![field], vec![vec![1.into(), 2.0.into()]]);
    let request = Request::Declare(Procedure { name: "test.p".into(), inputs, outputs, rows });
    assert_eq!(Request::parse(json(&request).as_bytes()), Ok(request));
}

#[test]
fn an_error_carries_only_what_was_reported() {
    let (kind, phase, detail) = (ErrorKind::Unknown, Phase::Unknown, Detail::Unknown);
    let unknown = Error { kind, phase, detail, message: "Oops: no".into(), span: None };
    assert_eq!(reply(r#"{"error":{"kind":"Oops","message":"no"}}"#), Reply::Failed(unknown.into()));
    let exact = Reply::Failed(Failure::Error(Error::division_by_zero()));
    assert_eq!(reply(&json(&exact)), exact);
}

#[test]
fn a_malformed_reply_is_refused_with_its_cause() {
    let deep = "[".repeat(100_000);
    for (line, cause) in [
        ("[]", "must be an object"),
        ("{} {}", "trailing characters"),
        (r#"{"ok":true}"#, "a reply must be"),
        (r#"{"columns":["a"]}"#, "`rows` is missing"),
        (r#"{"rows":[[1]]}"#, "`columns` is missing"),
        (r#"{"columns":["a"],"rows":[[1,2]]}"#, "lists of 1 values"),
        (r#"{"columns":["a"],"rows":[[9223372036854775808]]}"#, "64-bit"),
        (r#"{"columns":["a"],"rows":[[{"$node":{}}]]}"#, "`id` is missing"),
        (r#"{"columns":["a"],"rows":[[{"$path":{"nodes":[]}}]]}"#, "one more node"),
        (r#"{"columns":["a"],"rows":[[{"$date":"soon"}]]}"#, "`$date`"),
        (&deep, "nested deeper"),
    ] {
        let error = Reply::parse(line.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
