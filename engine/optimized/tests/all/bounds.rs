//! Queries that ask for too much are stopped, and those that only seem to are answered. Steps stand
//! in for time.

use cydiff_model::{Detail, Dialect, Stop, Value};

use crate::Session;

fn bounded(mut session: Session, steps: u64) -> Session {
    session.settings.steps = Some(steps);
    session
}

#[test]
fn the_budget_stops_any_runaway() {
    let mut session = bounded(Session::with_graph(12, 80), 100_000);
    for query in [
        "MATCH (a)-[*]-(b) RETURN count(*)",
        "MATCH (a)-/-*/-(b) RETURN count(*)",
        "MATCH SHORTEST 2 (a)-[*]-(b) RETURN count(*)",
        "MATCH (a), (b), (c), (d), (e), (f), (g), (h) RETURN count(*)",
        "MATCH (a)-->(), (a)-->(), (a)-->(), (a)-->(), (a)-->(), (a)-->() RETURN collect(a)",
        "RETURN size(range(1, 9000000))",
        "RETURN reduce(x = [1], i IN range(1, 60) | [x, x]) = []",
        "RETURN reduce(x = 'a', i IN range(1, 60) | x + x)",
        "WITH range(1, 1000) AS l RETURN [a IN l | size([b IN l WHERE a IN l])]",
        "WITH range(1, 1000) AS l FOREACH (a IN l | FOREACH (b IN l | CREATE ()))",
    ] {
        assert_eq!(session.run(query), Err(Stop::BudgetSpent), "{query}");
    }
}

#[test]
fn rows_that_are_held_cost_more_than_rows_that_pass() {
    let mut session = bounded(Session::default(), 2_000_000);
    let rows = "UNWIND range(1, 450) AS a UNWIND range(1, 450) AS b";
    assert_eq!(session.value(&format!("{rows} RETURN count(b)")), Value::Integer(202_500));
    for held in ["b", "collect(b)"] {
        assert_eq!(session.run(&format!("{rows} RETURN {held}")), Err(Stop::BudgetSpent), "{held}");
    }
    assert_eq!(session.run("RETURN size(range(1, 202500))"), Err(Stop::BudgetSpent));
}

#[test]
fn without_a_budget_the_limits_refuse() {
    let mut session = Session::with_graph(3, 6);
    session.dialect = Dialect::built_in("reachability").unwrap();
    for query in [
        "RETURN reduce(x = [], i IN range(1, 1000) | [x])",
        "RETURN reduce(x = 'a', i IN range(1, 60) | x + x)",
        "UNWIND range(1, 4000) AS a UNWIND range(1, 4000) AS b RETURN 1",
        "MATCH (a)-/:A*2000000000..2000000000/->(b) RETURN b",
    ] {
        let result = session.run(query).map(drop);
        assert!(
            matches!(&result, Err(Stop::Error(error)) if error.detail == Detail::LimitExceeded),
            "{query}: {result:?}"
        );
    }
}

#[test]
fn early_stops_and_searches_need_few_steps() {
    let mut session = bounded(Session::with_graph(12, 80), 300_000);
    for query in [
        "MATCH (a)-[*]-(b) WITH b LIMIT 5 RETURN count(*) = 5",
        "MATCH (a {id: 0}) RETURN EXISTS { MATCH p = (a)-[*]-() WHERE length(p) > 3 }",
        "MATCH (a {id: 0})-[*]-(b) RETURN count(DISTINCT b) > 5",
        "MATCH p = shortestPath((a {id: 0})-[*]-(b)) WHERE a <> b RETURN count(p) > 5",
        "MATCH p = SHORTEST 3 ({id: 0})-[*]-({id: 1}) RETURN count(p) = 3",
        "MATCH (a)-->(), (a)-->(), (a)-->(), (a)-->(), (a)-->(), (a)-->() RETURN count(*) > 1000000",
    ] {
        assert_eq!(session.value(query), Value::Boolean(true), "{query}");
    }
}

#[test]
fn reachability_and_merging_take_linear_steps() {
    let mut session = bounded(Session::default(), 1_000_000);
    session.dialect = Dialect::built_in("reachability").unwrap();
    session.rows("UNWIND range(1, 5000) AS i MERGE (a {id: i}) MERGE (b {id: i % 5000 + 1}) MERGE (a)-[:A]->(b)");
    assert_eq!(
        session.value("MATCH ({id: 1})-/[<:A>]*/->(b) RETURN count(*)"),
        Value::Integer(5000)
    );
}
