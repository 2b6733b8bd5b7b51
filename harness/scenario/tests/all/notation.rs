//! Reading values.

use cydiff_model::{Graph, Types, Value};
use cydiff_scenario::{parse_parameter, parse_value};

fn shown(text: &str) -> String {
    let mut graph = Graph::default();
    parse_value(text, &mut graph).unwrap().show(&graph)
}

#[test]
fn what_is_shown_reads_back() {
    for text in [
        "[null, true, -9223372036854775808, 1.0, -1.0e-305, NaN, Inf, -Inf]",
        r"{`a b`: 'it\'s\n', z: {}}",
        "[(), (:A:B {k: [1]}), [:T], [[:T {k: 1}]]]",
        "<(:A)-[:T]->(:B)<-[:U]-()>",
        "<()>",
        "graphlet([(:A), ()], [[:T]])",
    ] {
        assert_eq!(shown(text), text);
    }
}

#[test]
fn other_spellings_give_the_same_value() {
    assert_eq!(shown(r#"( :B:A{ b:1e3 ,"a":"\ud83d\ude00"} )"#), "(:A:B {a: '😀', b: 1000.0})");
    assert_eq!(shown("[NULL, True, -Infinity, .5]"), "[null, true, -Inf, 0.5]");
}

#[test]
fn a_parameter_may_be_temporal_but_no_entity() {
    assert_eq!(parse_parameter("date('2020-02-29')").unwrap().type_of(), Types::DATE);
    assert_eq!(parse_parameter("'2020-02-29'"), Ok(Value::from("2020-02-29")));
    assert!(parse_parameter("[(:A)]").is_err());
}

#[test]
fn a_bad_value_names_its_place_and_cause() {
    for (text, error) in [
        ("[1 2]", "expected `,` or `]` at character 4"),
        ("Ann", "(a string needs quotes) at character 1"),
        ("'open", "expected a closing quote at character 6"),
        ("9223372036854775808", "expected an integer of 64 bits at character 1"),
        ("", "expected a value at character 1"),
        (&"[".repeat(100_000), "levels of nesting at character 209"),
    ] {
        let found = parse_parameter(text).unwrap_err().to_string();
        assert!(found.ends_with(error), "{found}");
    }
}
