//! Each thing that the language leaves open, both ways.

use cydiff_core::{Divergence, Doubt, Judge, Verdict};

use crate::{assert_allows, assert_forbids, case, outcome, verdict};

const FOUR: &str = "UNWIND range(1, 4) AS k CREATE (:P {k: k, odd: k % 2})";
const MANY: &str = "UNWIND range(1, 160) AS k CREATE (:P {k: k, tens: k / 10})";
const TWINS: &str = "UNWIND range(1, 60) AS k CREATE ()";

/// Judges with no second run, as an answer that reasoning decides needs none.
fn at_once(setup: &str, asked: &str, answered: &str) -> Verdict {
    let mut judge = Judge::default();
    judge.budget.runs = 1;
    judge.verdict(&case(setup, asked), &outcome(setup, answered))
}

#[test]
fn a_limit_on_many_rows_is_decided_at_once() {
    for asked in ["MATCH (p) RETURN p.k AS k LIMIT 3", "MATCH (p) WITH p LIMIT 3 RETURN p.k AS k"] {
        let answer = |list| at_once(MANY, asked, &format!("UNWIND {list} AS k RETURN k"));
        assert_eq!(answer("[160, 7, 93]"), Verdict::Agree);
        assert_eq!(answer("[160, 7, 7]"), Verdict::Diverge(Divergence::WrongValues));
        assert_eq!(answer("[160, 7, 161]"), Verdict::Diverge(Divergence::WrongValues));
        assert_eq!(answer("[160, 7]"), Verdict::Diverge(Divergence::MissingRows));
    }
}

#[test]
fn ties_under_skip_are_decided_at_once() {
    let asked = "MATCH (p) RETURN p.k AS k ORDER BY p.tens SKIP 17 LIMIT 4";
    let answer = |list| at_once(MANY, asked, &format!("UNWIND {list} AS k RETURN k"));
    assert_eq!(answer("[13, 10, 29, 21]"), Verdict::Agree);
    assert_eq!(answer("[13, 29, 10, 21]"), Verdict::Diverge(Divergence::WrongOrder));
    assert_eq!(answer("[13, 10, 11, 21]"), Verdict::Diverge(Divergence::WrongValues));
}

#[test]
fn a_long_collected_list_is_decided_at_once() {
    let asked = "MATCH (p) WHERE p.k <= 50 RETURN collect(p.k) AS all";
    assert_eq!(at_once(MANY, asked, "RETURN range(50, 1, -1) AS all"), Verdict::Agree);
    let wrong = at_once(MANY, asked, "RETURN range(50, 2, -1) + 2 AS all");
    assert_eq!(wrong, Verdict::Diverge(Divergence::WrongValues));
}

#[test]
fn order_that_leaks_through_the_middle_is_judged() {
    let asked = "MATCH (p) WITH p LIMIT 2 RETURN sum(p.k) AS total";
    assert_allows(FOUR, asked, "RETURN 6 AS total");
    assert_forbids(FOUR, asked, "RETURN 8 AS total");
    let asked = "MATCH (p) WITH collect(p.k) AS all RETURN all[0] * 10 + all[-1] AS ends";
    assert_allows(FOUR, asked, "RETURN 32 AS ends");
    assert_forbids(FOUR, asked, "RETURN 33 AS ends");
}

#[test]
fn a_witness_is_found_among_too_many_choices_to_list() {
    let asked = "MATCH (p) WITH p LIMIT 3 RETURN p.k AS k ORDER BY k";
    assert_allows(MANY, asked, "UNWIND [41, 99, 158] AS k RETURN k");
    let wrong = verdict(MANY, asked, "UNWIND [41, 41, 158] AS k RETURN k");
    assert_eq!(wrong, Verdict::Inconclusive(Doubt::TooManyChoices));
}

#[test]
fn an_order_holds_for_the_next_clause_only() {
    let sorted = "MATCH (p) WITH p.k AS k ORDER BY k";
    let backwards = "RETURN [4, 3, 2, 1] AS all";
    assert_forbids(FOUR, &format!("{sorted} RETURN collect(k) AS all"), backwards);
    assert_allows(FOUR, &format!("{sorted} WITH k RETURN collect(k) AS all"), backwards);
    assert_forbids(FOUR, &format!("{sorted} RETURN k"), "UNWIND [4, 3, 2, 1] AS k RETURN k");
    assert_forbids(FOUR, &format!("{sorted} RETURN k LIMIT 1"), "RETURN 2 AS k");
}

#[test]
fn one_list_has_one_order() {
    let asked = "MATCH (p) WITH collect(p.odd) AS a RETURN a, a AS b, [x IN a | -x] AS c";
    let answer = |b, c| format!("RETURN [0, 1, 1, 0] AS a, {b} AS b, {c} AS c");
    assert_allows(FOUR, asked, &answer("[0, 1, 1, 0]", "[0, -1, -1, 0]"));
    assert_forbids(FOUR, asked, &answer("[1, 0, 1, 0]", "[0, -1, -1, 0]"));
    assert_forbids(FOUR, asked, &answer("[0, 1, 1, 0]", "[-1, 0, -1, 0]"));
}

#[test]
fn nothing_else_is_open() {
    assert_forbids("", "RETURN 1 AS x", "RETURN 1.0 AS x");
    assert_forbids("", "RETURN [1, 2] AS x", "RETURN [2, 1] AS x");
    assert_forbids("", "UNWIND [1, 1, 2] AS x RETURN x", "UNWIND [1, 2, 2] AS x RETURN x");
    assert_forbids("", "RETURN 0.1 + 0.2 AS x", "RETURN 0.3 AS x");
    assert_eq!(
        verdict("", "RETURN 1 AS x", "RETURN 1 AS y"),
        Verdict::Diverge(Divergence::WrongColumns)
    );
    assert_allows("", "RETURN 1 AS x, 2 AS y", "RETURN 2 AS y, 1 AS x");
}

#[test]
fn either_equivalent_value_may_be_kept() {
    for asked in ["RETURN DISTINCT x", "RETURN min(x) AS x", "WITH x, count(*) AS n RETURN x"] {
        let asked = format!("UNWIND [1, 1.0] AS x {asked}");
        assert_allows("", &asked, "RETURN 1 AS x");
        assert_allows("", &asked, "RETURN 1.0 AS x");
        assert_forbids("", &asked, "UNWIND [1, 1.0] AS x RETURN x");
    }
    let asked = "UNWIND [1, 1.0] AS x WITH DISTINCT x RETURN x, x / 2 AS half";
    assert_allows("", asked, "RETURN 1.0 AS x, 0.5 AS half");
    assert_forbids("", asked, "RETURN 1 AS x, 0.5 AS half");
}

#[test]
fn equal_looking_nodes_stay_two_nodes() {
    let once_each = "MATCH (n) RETURN n";
    assert_allows(
        TWINS,
        once_each,
        "MATCH (n) WITH collect(n) AS all UNWIND reverse(all) AS n RETURN n",
    );
    assert_forbids(TWINS, once_each, "MATCH (n) WITH n LIMIT 30 UNWIND [1, 2] AS i RETURN n");
    let three = "MATCH (n) RETURN n LIMIT 3";
    assert_allows(TWINS, three, "MATCH (n) RETURN n SKIP 57");
    assert_forbids(
        TWINS,
        three,
        "MATCH (n) WITH collect(n) AS all UNWIND [all[4], all[9], all[9]] AS n RETURN n",
    );
}

#[test]
fn a_two_cycle_is_not_two_loops() {
    let cycle = "CREATE (a)-[:T]->(b)-[:T]->(a)";
    let loops = verdict("", cycle, "CREATE (a)-[:T]->(a), (b)-[:T]->(b)");
    assert_eq!(loops, Verdict::Diverge(Divergence::WrongGraph));
    // Colour refinement alone cannot tell these apart.
    let hexagon = "CREATE (a)-[:T]->()-[:T]->()-[:T]->()-[:T]->()-[:T]->()-[:T]->(a)";
    assert_forbids(
        "",
        hexagon,
        "CREATE (a)-[:T]->()-[:T]->()-[:T]->(a), (b)-[:T]->()-[:T]->()-[:T]->(b)",
    );
    assert_allows("", hexagon, "CREATE (a)<-[:T]-()<-[:T]-()<-[:T]-()<-[:T]-()<-[:T]-()<-[:T]-(a)");
}

#[test]
fn one_isomorphism_covers_the_graph_and_the_table() {
    assert_forbids("", "CREATE (a)-[:T]->(b) RETURN a", "CREATE (b)-[:T]->(a) RETURN a");
    assert_allows("", "CREATE (a)-[:T]->(b) RETURN a", "CREATE (b)<-[:T]-(a) RETURN a");
    assert_forbids(
        FOUR,
        "MATCH (n {k: 1}) DELETE n RETURN n",
        "MATCH (m {k: 1}), (n {k: 2}) DELETE m RETURN n",
    );
}

#[test]
fn writes_may_take_their_rows_in_any_order() {
    let asked = "CREATE (n:Last) WITH n MATCH (p:P) SET n.k = p.k";
    assert_allows(FOUR, asked, "CREATE (:Last {k: 2})");
    assert_forbids(FOUR, asked, "CREATE (:Last {k: 5})");
    assert_forbids(
        FOUR,
        "CREATE (n:Last) WITH n MATCH (p:P) WITH * ORDER BY p.k SET n.k = p.k",
        "CREATE (:Last {k: 2})",
    );
    let asked = "MATCH (p:P) MERGE (q:Q {odd: p.odd}) ON CREATE SET q.first = p.k";
    assert_allows(FOUR, asked, "CREATE (:Q {odd: 1, first: 3}), (:Q {odd: 0, first: 2})");
    assert_forbids(FOUR, asked, "CREATE (:Q {odd: 1, first: 2}), (:Q {odd: 0, first: 3})");
}

#[test]
fn independent_writes_need_no_search() {
    for (asked, answered) in [
        ("MATCH (p) SET p.k = p.k + 1", "MATCH (p) SET p.k = p.k + 2"),
        ("MATCH (p) MERGE (:Q {tens: p.tens})", "MATCH (p) CREATE (:Q {tens: p.tens})"),
        ("MATCH (p) CREATE (p)-[:T]->()", "MATCH (p) CREATE (p)<-[:T]-()"),
    ] {
        assert_eq!(
            at_once(MANY, asked, answered),
            Verdict::Diverge(Divergence::WrongGraph),
            "{asked}"
        );
    }
}

#[test]
fn ids_are_free_but_distinct_and_stable() {
    let asked = "MATCH (p) RETURN id(p) AS one, id(p) AS other";
    assert_allows(FOUR, asked, "MATCH (p) RETURN 100 - p.k AS one, 100 - p.k AS other");
    assert_forbids(FOUR, asked, "MATCH (p) RETURN p.odd AS one, p.odd AS other");
    assert_forbids(FOUR, asked, "MATCH (p) RETURN p.k AS one, 5 - p.k AS other");
    let asked = "MATCH (p) RETURN id(p) AS id ORDER BY id";
    assert_allows(FOUR, asked, "UNWIND [3, 10, 11, 70] AS id RETURN id");
    assert_forbids(FOUR, asked, "UNWIND [3, 11, 10, 70] AS id RETURN id");
    let computed = verdict(FOUR, "MATCH (p) RETURN sum(id(p)) AS x", "RETURN 1000 AS x");
    assert_eq!(computed, Verdict::Inconclusive(Doubt::UnboundedChoice));
}

#[test]
fn nodes_have_some_total_order() {
    let asked = "MATCH (p) RETURN p.k AS k ORDER BY p";
    assert_allows(FOUR, asked, "UNWIND [3, 1, 4, 2] AS k RETURN k");
    assert_forbids(FOUR, "MATCH (p), (q) WHERE p < q RETURN count(*) AS n", "RETURN 5 AS n");
}

#[test]
fn floats_may_differ_in_their_last_digits_only() {
    let asked = "UNWIND [0.1, 0.2, 0.3] AS x RETURN sum(x) AS x";
    assert_allows("", asked, "RETURN 0.6 AS x");
    assert_allows("", asked, "RETURN 0.6000000000000001 AS x");
    assert_forbids("", asked, "RETURN 0.6000000001 AS x");
    assert_allows("", "RETURN exp(1) + 1 AS x", "RETURN 3.7182818284590455 AS x");
    assert_forbids("", "RETURN exp(1) + 1 AS x", "RETURN 3.7182818 AS x");
}

#[test]
fn chance_and_the_clock_are_free() {
    assert_allows("", "RETURN rand() AS x", "RETURN 0.25 AS x");
    assert_forbids("", "RETURN rand() AS x", "RETURN 1.0 AS x");
    assert_allows(
        "",
        "RETURN rand() < 0.5 AS a, rand() < 0.5 AS b",
        "RETURN true AS a, false AS b",
    );
    assert_forbids("", "RETURN rand() < 1 AS x", "RETURN false AS x");
    assert_allows("", "RETURN date() AS x", "RETURN date('2031-05-06') AS x");
    assert_forbids("", "RETURN date() AS x", "RETURN 'today' AS x");
}

#[test]
fn any_shortest_path_will_do() {
    let diamond = "CREATE (a:A)-[:T]->({k: 1})-[:T]->(b:B), (a)-[:T]->({k: 2})-[:T]->(b),
                   (a)-[:T]->({k: 3})-[:T]->()-[:T]->(b)";
    let asked = "MATCH p = shortestPath((:A)-[*]->(:B)) RETURN p";
    let through = |k| format!("MATCH p = (:A)-->({{k: {k}}})-[*]->(:B) RETURN p");
    assert_allows(diamond, asked, &through(1));
    assert_allows(diamond, asked, &through(2));
    assert_forbids(diamond, asked, &through(3));
}

#[test]
fn a_spent_budget_is_no_verdict() {
    let endless = "UNWIND range(1, 2000) AS a UNWIND range(1, 2000) AS b RETURN count(*) AS n";
    assert_eq!(
        verdict("", endless, "RETURN 0 AS n"),
        Verdict::Inconclusive(Doubt::ReferenceBudget)
    );
}

#[test]
fn what_no_source_fixes_and_engines_differ_on_is_open() {
    let cycle = "CREATE (a:A {k: 1})-[:T]->(:B)-[:T]->(a)";
    let asked = "MATCH p = shortestPath((:A)-[*]->()) RETURN length(p) AS x";
    assert_allows(cycle, asked, "UNWIND [1, 2] AS x RETURN x");
    assert_allows(cycle, asked, "RETURN 1 AS x");
    assert_forbids(cycle, asked, "UNWIND [0, 1] AS x RETURN x");
    assert_forbids(
        cycle,
        "MATCH p = ANY SHORTEST (:A)-[*]->() RETURN length(p) AS x",
        "RETURN 1 AS x",
    );

    let asked = "MATCH (a:A) RETURN a {k: 0, .*} AS x";
    assert_allows(cycle, asked, "RETURN {k: 0} AS x");
    assert_allows(cycle, asked, "RETURN {k: 1} AS x");
    assert_allows(cycle, "MATCH (a:A) RETURN a {k: null, .*}.k IS NULL AS x", "RETURN true AS x");
    assert_forbids(cycle, "MATCH (a:A) RETURN a {.*, k: 0} AS x", "RETURN {k: 1} AS x");

    let asked = "UNWIND [9223372036854775807, 1] AS n RETURN sum(n) AS x";
    assert_allows("", asked, "RETURN 9223372036854775807 + 1");
    assert_allows("", asked, "RETURN 9223372036854775808.0 AS x");
    assert_forbids("", asked, "RETURN -9223372036854775808 AS x");

    let type_error = "MATCH (a:A) RETURN a.k.k";
    assert_allows(cycle, "RETURN null[..true] AS x", type_error);
    assert_forbids(cycle, "RETURN null[..1] AS x", type_error);

    let (asked, deleting) = ("MATCH (a:A) DETACH DELETE a RETURN a", "MATCH (a:A) DETACH DELETE a");
    let marked = verdict(cycle, asked, &format!("{deleting} RETURN '<deleted>' AS a"));
    assert!(matches!(marked, Verdict::Inconclusive(_)), "{marked:?}");
    assert_forbids(cycle, asked, &format!("{deleting} RETURN a LIMIT 0"));
}

#[test]
fn a_merge_may_find_what_another_row_changes() {
    let graph = "CREATE (x {k: 1})-[:T]->(y {k: 2}), (y)-[:T]->(x)";
    let merge = "MERGE (b)-[:T]->(a) ON MATCH SET a.k = b.k";
    for order in ["a.k", "a.k DESC"] {
        let answered = format!("MATCH (a) WITH a ORDER BY {order} {merge}");
        assert_allows(graph, &format!("MATCH (a) {merge}"), &answered);
    }
}
