//! Which errors must be raised, which may be, and which may not.

use cydiff_core::{Divergence, Judge, Verdict};
use cydiff_model::{Detail, ErrorKind, ErrorStrictness, Phase};

use crate::{assert_allows, assert_forbids, case, outcome, verdict};

const GRAPH: &str = "CREATE (:A {k: 1}), (:B {k: 0})";
const FAILS: &str = "RETURN 1 / 0 AS x";

#[test]
fn an_error_that_the_result_depends_on_must_be_raised() {
    for asked in [
        "MATCH (n) RETURN 1 / n.k AS x",
        "MATCH (n) WHERE 1 / n.k = 1 RETURN n.k AS x",
        "MATCH (n) WITH n WHERE 1 / n.k = 1 RETURN count(*) AS x",
        "MATCH (n) RETURN sum(1 / n.k) AS x",
        "MATCH (n) WITH DISTINCT 1 / n.k AS key RETURN count(*) AS x",
        "MATCH (n) WITH n ORDER BY 1 / n.k RETURN collect(n.k)[0] AS x",
        "MATCH (n) WITH n ORDER BY 1 / n.k RETURN n.k AS x",
        "MATCH (n:A) OPTIONAL MATCH (m:B) WHERE 1 / m.k = 1 RETURN m.k AS x",
        "MATCH (n) RETURN n.k AS x ORDER BY 1 / n.k LIMIT 1",
        "MATCH (n) SET n.k = 1 / n.k RETURN 1 AS x LIMIT 1",
    ] {
        assert_eq!(
            verdict(GRAPH, asked, "RETURN 1 AS x"),
            Verdict::Diverge(Divergence::MissingError),
            "{asked}"
        );
        assert_allows(GRAPH, asked, FAILS);
    }
}

#[test]
fn an_error_that_cannot_affect_the_result_is_open() {
    for asked in [
        "WITH 1 / 0 AS unused RETURN 1 AS x",
        "RETURN [1, 1 / 0][0] AS x",
        "RETURN coalesce(1, 1 / 0) AS x",
        "RETURN CASE WHEN true OR 1 / 0 = 1 THEN 1 END AS x",
        "RETURN CASE WHEN true THEN 1 ELSE 1 / 0 END AS x",
        "MATCH (n) RETURN 1 / n.k AS x LIMIT 1",
        "MATCH (n) WHERE 1 / n.k = 1 AND n.k > 0 RETURN n.k AS x",
        "MATCH (n:A) WHERE 1 / n.k = 1 RETURN n.k AS x",
        "MATCH (n) WHERE n.k > 0 WITH n WHERE 1 / n.k = 1 RETURN n.k AS x",
        "MATCH (n) WHERE 1 / n.k = 1 WITH n WHERE n:A RETURN n.k AS x",
        "MATCH (n:None) RETURN count(1 / 0) + 1 AS x",
        "MATCH (n) WITH n ORDER BY 1 / n.k RETURN count(*) - 1 AS x",
        "MATCH (n:A) OPTIONAL MATCH (m:B) WHERE 1 / m.k = 1 RETURN n.k AS x",
        "MATCH (n:B) WITH DISTINCT 1 / n.k AS unused RETURN 1 AS x",
        "MATCH (n) WITH DISTINCT 1 / 0 AS unused, n RETURN count(*) - 1 AS x",
        "MATCH (n), (m) WHERE n.k <= m.k RETURN n.k AS x ORDER BY n.k DESC, 1 / m.k LIMIT 1",
    ] {
        assert_allows(GRAPH, asked, "RETURN 1 AS x");
        assert_allows(GRAPH, asked, FAILS);
    }
}

#[test]
fn an_error_that_nothing_can_raise_is_a_divergence() {
    for asked in [
        "MATCH (n) WHERE n.k > 0 RETURN 1 / n.k AS x",
        "MATCH (n) WHERE 1 / (n.k + 1) = 1 RETURN n",
    ] {
        assert_eq!(
            verdict(GRAPH, asked, FAILS),
            Verdict::Diverge(Divergence::UnexpectedError),
            "{asked}"
        );
    }
}

#[test]
fn either_of_two_errors_may_come_first() {
    let asked = "MATCH (n) RETURN 1 / n.k AS x, n.k + 9223372036854775807 AS y";
    assert_allows(GRAPH, asked, FAILS);
    assert_allows(GRAPH, asked, "RETURN 9223372036854775807 + 1");
    assert_forbids(GRAPH, asked, "MATCH (n) RETURN n.k.k");
}

#[test]
fn any_element_of_a_new_pattern_may_fail_first() {
    let asked = "WITH null AS a MERGE (a)-[:T {k: [1, null]}]->({k: a})";
    assert_allows("", asked, "WITH null AS a CREATE (a)-[:T]->()");
    assert_allows("", asked, "CREATE ({k: [1, null]})");
    assert_allows("", asked, "MERGE ({k: null})");
    assert_forbids("", asked, FAILS);
}

#[test]
fn the_target_or_the_value_of_an_assignment_may_fail_first() {
    let deleted = |item| format!("MATCH (n:A) DELETE n SET {item}");
    for item in ["n.k = 1 / 0", "n += {k: 1 / 0}", "n = {k: 1 / 0}"] {
        assert_allows(GRAPH, &deleted(item), FAILS);
        assert_allows(GRAPH, &deleted(item), &deleted("n.k = 1"));
        assert_forbids(GRAPH, &format!("MATCH (n:A) SET {item}"), &deleted("n.k = 1"));
    }
}

#[test]
fn a_static_error_must_be_raised() {
    let asked = "MATCH (n:None) RETURN m";
    assert_eq!(
        verdict(GRAPH, asked, "MATCH (m:None) RETURN m"),
        Verdict::Diverge(Divergence::MissingError)
    );
    assert_eq!(verdict(GRAPH, asked, FAILS), Verdict::Diverge(Divergence::WrongError));
    assert_allows(GRAPH, asked, "RETURN other");
}

#[test]
fn a_failed_query_must_leave_the_graph_alone() {
    let mut observed = outcome(GRAPH, FAILS);
    observed.graph = outcome(GRAPH, "CREATE ()").graph;
    let verdict = Judge::default().verdict(&case(GRAPH, "CREATE () RETURN 1 / 0"), &observed);
    assert_eq!(verdict, Verdict::Diverge(Divergence::WrongGraph));
}

#[test]
fn strictness_is_a_setting() {
    let agrees = |strictness, kind, detail| {
        let mut judge = Judge::default();
        judge.dialect.comparison.errors = strictness;
        let mut observed = outcome("", FAILS);
        let error = observed.result.as_mut().unwrap_err();
        (error.kind, error.phase, error.detail) = (kind, Phase::Unknown, detail);
        judge.verdict(&case("", FAILS), &observed) == Verdict::Agree
    };
    assert!(agrees(None, ErrorKind::ArithmeticError, Detail::Unknown));
    assert!(!agrees(None, ErrorKind::ArithmeticError, Detail::IntegerOverflow));
    assert!(agrees(
        Some(ErrorStrictness::Kind),
        ErrorKind::ArithmeticError,
        Detail::IntegerOverflow
    ));
    assert!(!agrees(Some(ErrorStrictness::Kind), ErrorKind::TypeError, Detail::Unknown));
    assert!(agrees(Some(ErrorStrictness::Any), ErrorKind::TypeError, Detail::Unknown));
}

#[test]
fn a_condition_inside_a_pattern_may_be_tried_before_the_rest_matches() {
    let graph = "CREATE ()-[:T {k: 1}]->()";
    for pattern in ["(WHERE a.k)-[:U]->()", "()-[WHERE a.k]->(:B)", "((x)-->(y) WHERE a.k)+ (:B)"] {
        let asked = format!("MATCH ()-[a]->() MATCH {pattern} RETURN 0 AS b");
        assert_allows(graph, &asked, "MATCH ()-[a]->() WHERE a.k RETURN 0 AS b");
    }
}
