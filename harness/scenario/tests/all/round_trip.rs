//! A saved case reads back as it was, whatever text it holds.

use cydiff_core::{Case, Outcome, Reference, Target};
use cydiff_model::{Dialect, Graph, Map, Value, quote_name};
use cydiff_scenario::{Draft, Expected, Halt, Scenario, parse, play};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const PIECES: &[&str] = &[
    "'",
    "\"",
    "`",
    "|",
    "\\",
    "\\|",
    "\\n",
    "\"\"\"",
    "\\\"\\\"\\\"",
    "```",
    "<x>",
    "\n",
    "\r",
    "\r\n",
    "\t",
    " ",
    "\u{a0}",
    "\u{85}",
    "\u{2028}",
    "\u{feff}",
    "\u{1b}",
    "#",
    "@",
    ";",
    "//",
    "\\u{41}",
    "\\u0041",
    "Scenario:",
    "Then ",
    "]]>",
    "é",
    "😀",
    "a",
];

fn text() -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(PIECES), 1..6).prop_map(|pieces| pieces.concat())
}

fn map(value: impl Strategy<Value = Value>) -> impl Strategy<Value = Map> {
    prop::collection::btree_map(text().prop_map(Into::into), value, 0..3).prop_map(Map::from_iter)
}

fn value() -> impl Strategy<Value = Value> {
    let temporal = prop::sample::select(
        &[
            "date('-0001-02-03')",
            "datetime('2020-01-01T00:00+01:00[Europe/Oslo]')",
            "duration('P-1M2DT-0.001S')",
        ][..],
    );
    let leaf = prop_oneof![
        Just(Value::Null),
        any::<i64>().prop_map(Value::from),
        prop::num::f64::ANY.prop_map(Value::from),
        text().prop_map(Value::from),
        temporal.prop_map(|text| cydiff_scenario::parse_parameter(text).unwrap()),
    ];
    leaf.prop_recursive(2, 8, 3, |inner| {
        let list = prop::collection::vec(inner.clone(), 0..3).prop_map(Value::from);
        prop_oneof![list, map(inner).prop_map(Value::from)]
    })
}

fn read_back(draft: &Draft) -> Scenario {
    let mut feature = parse(&draft.to_string()).unwrap_or_else(|error| panic!("{error}\n{draft}"));
    assert_eq!(feature.scenarios.len(), 1);
    feature.scenarios.remove(0)
}

fn run(case: &Case) -> (Graph, Outcome) {
    let mut reference = Reference::new(Dialect::default());
    case.setup.iter().for_each(|statement| _ = reference.query(statement, &Map::new()).unwrap());
    let before = reference.graph().unwrap();
    let result = Ok(reference.query(&case.query, &case.params).unwrap());
    (before, Outcome { result, graph: reference.graph().unwrap() })
}

fn replay(case: &Case, (before, outcome): &(Graph, Outcome)) -> Result<(), Halt> {
    let draft = Draft::new("t", case, Expected::Exactly { before, outcome, ordered: false });
    play(&read_back(&draft), &Dialect::default(), &mut Reference::new(Dialect::default()))
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_case_reads_back(
        (title, comment, tag, query) in (text(), text(), text(), text()),
        setup in prop::collection::vec(text(), 0..3),
        params in map(value()),
        tuning: u64,
    ) {
        let mut case = Case::new(setup, query);
        (case.params, case.tuning) = (params, tuning);
        let draft = Draft::new(title, &case, Expected::Allowed).comment(comment).tag(tag);
        prop_assert_eq!(read_back(&draft).cases(), [case.clone()]);
    }

    #[test]
    fn an_outcome_passes_and_another_fails(name in text(), old in text(), new in text(), value in value()) {
        let (name, old) = (quote_name(&name), Value::from(old));
        let case_with = |new: String| {
            let setup = format!("CREATE (:{name} {{{name}: {old}}})-[:{name}]->()");
            let query = format!("MATCH (a)-[r]->(b) SET b.k = {} RETURN [a, r, $v] AS {name}", Value::from(new));
            let mut case = Case::new(vec![setup], query);
            case.params.insert("v".into(), value.clone());
            case
        };
        let case = case_with(new.clone());
        prop_assert_eq!(replay(&case, &run(&case)), Ok(()));
        prop_assert!(matches!(replay(&case_with(new + "!"), &run(&case)), Err(Halt::Failed(_))));
    }
}
