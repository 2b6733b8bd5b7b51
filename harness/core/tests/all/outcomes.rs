//! Listing the outcomes of a query.

use cydiff_core::{Judge, Outcomes};

use crate::case;

fn outcomes(setup: &str, query: &str) -> Outcomes {
    Judge::default().outcomes(&case(setup, query), 100).unwrap()
}

#[test]
fn the_second_of_two_collected_nodes_is_either() {
    let listed = outcomes(
        "",
        "CREATE ({num: 1}), ({num: 2}) WITH * MATCH (n) RETURN (collect(n)[1]).num AS nn",
    );
    let numbers: Vec<_> =
        listed.outcomes.iter().map(|it| it.result.as_ref().unwrap().rows[0][0].clone()).collect();
    assert_eq!(numbers, [2.into(), 1.into()]);
    assert!(listed.complete);
    assert_eq!(listed.parting.as_deref(), Some("RETURN (collect(n)[1]).num AS nn"));
}

#[test]
fn they_part_at_the_clause_that_leaves_the_choice() {
    let listed = outcomes("", "UNWIND [1, 2, 3] AS k WITH k LIMIT 2 WITH k * 2 AS j RETURN sum(j)");
    assert_eq!((listed.outcomes.len(), listed.parting.as_deref()), (3, Some("WITH k LIMIT 2")));
}

#[test]
fn a_write_that_depends_on_row_order_gives_each_graph() {
    let listed = outcomes("CREATE ()", "MATCH (n) UNWIND [1, 2, 3] AS k SET n.k = k");
    assert_eq!((listed.outcomes.len(), listed.parting.as_deref()), (3, Some("SET n.k = k")));
    let listed = outcomes("CREATE (:A), (:B)", "MATCH (a), (b) WHERE a <> b MERGE (a)-[:T]-(b)");
    assert_eq!((listed.outcomes.len(), listed.complete), (2, true));
}

#[test]
fn isomorphic_outcomes_are_one() {
    let listed = outcomes("CREATE (), (), ()", "MATCH (n) WITH n LIMIT 1 SET n.k = 1 RETURN n");
    assert_eq!((listed.outcomes.len(), listed.complete, listed.parting), (1, true, None));
}

#[test]
fn an_optional_error_is_an_outcome() {
    let listed = outcomes("CREATE (:A {k: 1}), ({k: 0})", "MATCH (n:A) WHERE 1 / n.k = 1 RETURN n");
    assert_eq!(
        listed.outcomes.iter().map(|it| it.result.is_ok()).collect::<Vec<_>>(),
        [true, false]
    );
}

#[test]
fn a_list_that_is_cut_short_says_so() {
    assert!(!outcomes("", "RETURN rand()").complete);
    let listed = outcomes("", "UNWIND range(1, 9) AS k RETURN collect(k)");
    assert_eq!((listed.outcomes.len(), listed.complete), (100, false));
}

#[test]
fn any_row_may_be_the_first_to_create() {
    let listed = outcomes("", "UNWIND [1, 2] AS k CREATE (n {k: COUNT { MATCH () }}) RETURN k, n");
    assert_eq!((listed.outcomes.len(), listed.complete), (2, true));
}

#[test]
fn a_set_may_read_the_graph_as_it_was_unless_that_loses_an_increment() {
    let setup = "CREATE ({k: 0, v: 1})-[:T]->({k: 0, v: 2})";
    let count = |query| outcomes(setup, query).outcomes.len();
    assert_eq!(count("MATCH (a)--(b) SET a.v = b.v"), 3);
    assert_eq!(count("MATCH (a)--(b) SET a.v = b.v, b.k = b.k + 1"), 3);
    assert_eq!(count("MATCH (a)--(b) SET a.k = a.k + 1, b.k = b.k + 1"), 1);
}

#[test]
fn a_deleted_node_may_match_only_a_bare_pattern_that_names_it() {
    let count = |pattern| {
        let query = format!("MATCH (a) DELETE a WITH a MATCH {pattern} RETURN 0 AS b");
        outcomes("CREATE (:A)", &query).outcomes.len()
    };
    assert_eq!(["(a)", "(a:A)", "(b)"].map(count), [2, 1, 1]);
}
