//! Where right engines differ: each answer that has a source is allowed, and no other.

use cydiff_core::{Judge, Reference, Target, Verdict};
use cydiff_model::{Dialect, Map};

use crate::{assert_allows, assert_forbids, case, outcome};

const GRAPH: &str = "CREATE (:A {x: 1, y: 2})-[:T]->(:B {x: 3})";
const TYPE_ERROR: &str = "MATCH (a:A) RETURN a.x.x";

fn returning(expression: &str) -> String {
    format!("MATCH (a:A) RETURN {expression} AS v, 1 + 1 AS two")
}

fn agrees(dialect: &Dialect, asked: &str, answered: &str) -> bool {
    Judge::new(dialect.clone()).verdict(&case(GRAPH, asked), &outcome(GRAPH, answered))
        == Verdict::Agree
}

#[test]
fn a_disputed_value_is_a_few_answers_and_excuses_nothing_beside_it() {
    for (asked, answers) in [
        ("sqrt(-1)", &["0.0 / 0.0", "null"][..]),
        ("log(0)", &["-1.0 / 0.0", "null"]),
        ("stDev(null)", &["0.0", "null"]),
        ("stDevP(a.none)", &["0.0", "null"]),
        ("substring('', null)", &["null"]),
        ("left('ab', a.none)", &["null"]),
        ("'a' + (a.x = 1 AND a.none IS NULL)", &["'atrue'"]),
        ("'a' + 1e20", &["'a1.0E20'", "'a1e+20'", "'a100000000000000000000.0'"]),
        ("{ant: 5} < {bee: null}", &["null", "true"]),
        ("1 IN a.x", &["true"]),
        ("any(i IN a.x WHERE i = 1)", &["true"]),
        ("[i IN a.x | i + 1]", &["[2]"]),
        ("[0.0 / 0.0] < [1.0]", &["false", "null"]),
        ("duration('P1D') <= duration('P1D')", &["true", "null"]),
        ("toBoolean(' true ')", &["true", "null"]),
        ("toInteger(' 1')", &["1", "null"]),
        ("toInteger(1e30)", &["9223372036854775807", "null"]),
        ("toString(localtime('12:00'))", &["'12:00'", "'12:00:00'"]),
        ("toString(time('12:00:01.12Z'))", &["'12:00:01.120Z'", "'12:00:01.12Z'"]),
        ("split('', ',')", &["['']", "[]"]),
    ] {
        let asked = returning(asked);
        for answer in answers {
            assert_allows(GRAPH, &asked, &returning(answer));
            assert_forbids(GRAPH, &asked, &returning(answer).replace("1 + 1", "3"));
        }
        assert_forbids(GRAPH, &asked, &returning("'banana'"));
    }
}

#[test]
fn a_call_near_a_disputed_one_has_one_answer() {
    for (asked, wrong) in [
        ("toBoolean(' tru ')", "true"),
        ("toInteger('1234567890123456789')", "null"),
        ("toInteger('12abc')", "12"),
        ("toFloat('0.12345678901234567890')", "null"),
        ("sqrt(0)", "null"),
        ("stDev(1)", "null"),
        ("{ant: 5} < {bee: null}", "false"),
        ("{ant: 5} < {ant: null}", "true"),
        ("2 IN a.x", "true"),
        ("all(i IN a.x WHERE i = 2)", "true"),
        ("0.0 / 0.0 < 1.0", "null"),
        ("[2.0] < [1.0]", "null"),
        ("duration('P1D') = duration('P1D')", "null"),
    ] {
        assert_forbids(GRAPH, &returning(asked), &returning(wrong));
    }
}

#[test]
fn a_deleted_entity_may_have_no_keys_and_ignore_writes() {
    let deleting = |rest: &str| format!("MATCH (a:A) DETACH DELETE a {rest}");
    assert_allows(GRAPH, &deleting("RETURN keys(a) AS k"), &deleting("RETURN [] AS k"));
    assert_forbids(GRAPH, &deleting("RETURN keys(a) AS k"), &deleting("RETURN ['x', 'y'] AS k"));
    assert_allows(GRAPH, &deleting("SET a.x = 2 REMOVE a:A"), &deleting(""));
    assert_forbids(GRAPH, &deleting("RETURN a.x AS x"), &deleting("RETURN null AS x"));
}

#[test]
fn what_neo4j_refuses_may_be_refused() {
    let refusal = "RETURN (";
    assert_allows(GRAPH, "CREATE (c) MATCH (a:A) RETURN a.x", refusal);
    assert_forbids(GRAPH, "CREATE (c) WITH c MATCH (a:A) RETURN a.x", refusal);
}

#[test]
fn element_ids_and_uuids_are_any_distinct_strings() {
    for call in ["elementId(n)", "randomUUID()"] {
        let asked = format!("MATCH (n) RETURN n.x AS x, {call} AS id");
        assert_allows(GRAPH, &asked, "MATCH (n) RETURN n.x AS x, 'e' + n.x AS id");
        assert_forbids(GRAPH, &asked, "MATCH (n) RETURN n.x AS x, 'e' AS id");
        assert_forbids(GRAPH, &asked, "MATCH (n) RETURN n.x AS x, n.x AS id");
    }
    let same = "MATCH (m), (n) WHERE elementId(m) = elementId(n) RETURN count(*) AS n";
    assert_allows(GRAPH, same, "RETURN 2 AS n");
    assert_forbids(GRAPH, same, "RETURN 4 AS n");
}

#[test]
fn a_list_may_stand_for_a_boolean() {
    let asked = "UNWIND [[], [false], true] AS x WITH x WHERE x RETURN count(*) AS n";
    assert_allows(GRAPH, asked, "RETURN 2 AS n");
    assert_allows(GRAPH, asked, TYPE_ERROR);
    assert_forbids(GRAPH, asked, "RETURN 1 AS n");
}

#[test]
fn mixed_numbers_may_be_stored_as_floats_or_as_they_are() {
    let asked = "CREATE (n {k: [1, 2.5]})";
    let mut observed = outcome("", asked);
    let stored = |it: &cydiff_core::Outcome| {
        it.graph.nodes.values().next().unwrap().properties.get("k").unwrap().to_string()
    };
    assert_eq!(stored(&observed), "[1.0, 2.5]");
    for (first, is_allowed) in [(1.0.into(), true), (1.into(), true), (2.into(), false)] {
        let list = cydiff_model::Value::from(vec![first, 2.5.into()]);
        observed.graph.nodes.values_mut().next().unwrap().properties.insert("k".into(), list);
        let verdict = Judge::default().verdict(&case("", asked), &observed);
        assert_eq!(verdict == Verdict::Agree, is_allowed);
    }
}

#[test]
fn a_dialect_can_pin_neo4j_s_answers() {
    let neo4j = Dialect::from_yaml("rulings: {disputed_values: neo4j}").unwrap();
    for (asked, answer) in [
        ("stDev(null)", "null"),
        ("substring('', null)", "null"),
        ("'a' + (a.x = 1 AND a.none IS NULL)", "'atrue'"),
        ("{ant: 5} < {bee: null}", "true"),
        ("1 IN a.x", "true"),
    ] {
        let mut engine = Reference::new(neo4j.clone());
        engine.query(GRAPH, &Map::new()).unwrap();
        let table = engine.query(&returning(asked), &Map::new()).unwrap();
        assert_eq!(table.rows[0][0].to_string(), answer, "{asked}");
    }
    assert!(!agrees(&neo4j, &returning("sqrt(-1)"), &returning("null")));
    assert!(!agrees(&neo4j, &returning("1 IN a.x"), TYPE_ERROR));
}

#[test]
fn the_items_of_a_set_run_as_the_ruling_says() {
    let set = |items| format!("MATCH (a:A), (b:B) SET {items}");
    for (asked, answered, allowed_under) in [
        ("a.x = a.y, a.y = a.x", "a.x = 2, a.y = 2", "open sequential"),
        ("a.x = a.y, a.y = a.x", "a.x = 2, a.y = 1", "open simultaneous by-variable"),
        ("a.x = a.y, a.y = a.x", "a.x = 1, a.y = 1", ""),
        ("a += {x: a.y}, a += {y: a.x}", "a.x = 2, a.y = 1", "open simultaneous by-variable"),
        ("a = b, b = a", "a = {x: 3}, b = {x: 1, y: 2}", "open simultaneous by-variable"),
        (
            "a.x = a.x + 1, b.x = 0, a.x = a.x + 2",
            "a.x = 4, b.x = 0",
            "open sequential by-variable",
        ),
        ("a.x = 5 SET a.y = a.x", "a.x = 5, a.y = 1", ""),
    ] {
        for ruling in ["open", "sequential", "simultaneous", "by-variable"] {
            let dialect = Dialect::from_yaml(&format!("rulings: {{set_items: {ruling}}}")).unwrap();
            let is_allowed = agrees(&dialect, &set(asked), &set(answered));
            assert_eq!(
                is_allowed,
                allowed_under.contains(ruling),
                "{asked} as {answered}, {ruling}"
            );
        }
    }
}

#[test]
fn a_set_may_miss_other_rows_writes_but_loses_no_increment() {
    let early = "MATCH (a)--(b) WITH b, a.x - b.x AS x SET b.x = x";
    assert_allows(GRAPH, "MATCH (a)--(b) SET b.x = a.x - b.x", early);
    let both = |a, b| format!("MATCH (a:A), (b:B) SET a.x = {a}, b.x = {b}");
    let exchange = "MATCH (a)--(b) SET a.x = b.x";
    for (a, b) in [(1, 1), (3, 3), (3, 1)] {
        assert_allows(GRAPH, exchange, &both(a, b));
    }
    assert_forbids(GRAPH, exchange, &both(1, 3));
    assert_forbids(GRAPH, "MATCH (a:A) UNWIND [1, 2] AS i SET a.x = a.x + 1", &both(2, 3));
    assert_allows(GRAPH, "MATCH (a)--(b) SET a.x = 7, b.x = 8", &both(8, 8));
    assert_forbids(GRAPH, "MATCH (a)--(b) SET a.x = 7, b.x = 8", &both(7, 7));
}

#[test]
fn a_pattern_may_refuse_a_wrong_type_with_nothing_to_match() {
    let crates = "CREATE (:Crate {weight: 7})";
    for pattern in ["(s)<--(w)", "(s)-[w]->()", "(s)-[w*]->()", "(s:None), (w)"] {
        let asked = format!("MATCH (c) WITH c.weight AS w MATCH {pattern} RETURN s");
        assert_allows(crates, &asked, "MATCH (c) RETURN c.weight.x");
        assert_allows(crates, &asked, "MATCH (s:None) RETURN s");
    }
}

#[test]
fn any_row_may_be_the_first_to_delete_a_connected_node() {
    let loops = "CREATE (n)-[:T]->(n), (n)-[:T]->(n)";
    let matched = "MATCH a = ()-->() MATCH ()-->()-[b]->()";
    let stranding = "MATCH (n) DELETE n";
    assert_allows(loops, &format!("{matched} FOREACH (c IN 0 | DELETE a, b)"), stranding);
    assert_allows(loops, &format!("{matched} CALL (a, b) {{ DELETE a, b }}"), stranding);
    assert_forbids(loops, &format!("{matched} DELETE a, b"), stranding);
}
