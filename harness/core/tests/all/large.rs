//! Graphs past the size at which the reference looks things up. The budget counts steps, so a
//! verdict here shows that the cost is linear.

use cydiff_core::{Case, Judge, Optimized, Outcome, Reference, Target, Verdict};
use cydiff_model::{Dialect, Error, Map, Value};

fn ring(query: &str) -> Case {
    let setup = [
        "UNWIND range(0, 2499) AS i CREATE (:A {k: i, g: i % 7})",
        "MATCH (a:A) MATCH (b:A {k: (a.k + 1) % 2500}) CREATE (a)-[:T]->(b)",
    ];
    Case::new(setup.map(Into::into).into(), query)
}

#[test]
fn linear_queries_get_a_verdict_within_the_budget_of_a_campaign() {
    for query in [
        "MATCH (a)-->(b) RETURN a.k, b",
        "MATCH (a) OPTIONAL MATCH (a)<--(b) WHERE b.g = 1 RETURN a.k, avg(b.k / 3.0)",
        "UNWIND range(1, 2000) AS i MATCH (a) WHERE a.k = i * 1.0 RETURN collect(a.g)",
        "MATCH (a) RETURN DISTINCT a.g, a.k / 2 AS half ORDER BY a.g SKIP 1030 LIMIT 1030",
        "MATCH (a) WHERE a.g = 0 DETACH DELETE a",
        "UNWIND range(2000, 3000) AS i MERGE (:A {k: i})",
    ] {
        let judged = Judge::default().check(&ring(query), &mut Optimized::new(Dialect::default()));
        assert_eq!(judged.unwrap().verdict, Verdict::Agree, "{query}");
    }
}

#[test]
fn a_search_that_is_not_linear_ends_with_the_budget() {
    let judge = Judge::default();
    let mut engine = Reference::new(Dialect::default());
    let case = ring("MATCH (a) WHERE NOT exists((a)-->(:A)) RETURN a.k");
    case.setup.iter().for_each(|it| drop(engine.query(it, &Map::new())));
    let failed = Outcome { result: Err(Error::division_by_zero()), graph: engine.graph().unwrap() };
    assert_ne!(judge.verdict(&case, &failed), Verdict::Agree);
}

#[test]
fn a_look_up_sees_every_write_and_none_of_a_failed_statement() {
    let mut engine = Reference::new(Dialect::default());
    let mut run = |text: &str| engine.query(text, &Map::new()).map(|table| table.rows.concat());
    run("UNWIND range(1, 100) AS i CREATE ({k: i})-[:T]->()").unwrap();
    let hops = |k: &str| format!("MATCH (n {{k: {k}}})--() RETURN count(*)");
    assert_eq!(run(&hops("7.0")), Ok(vec![Value::from(1)]));
    run("MATCH (n {k: 8}) SET n.k = 7 CREATE (n)-[:T]->()").unwrap();
    assert_eq!(run(&hops("7")), Ok(vec![3.into()]));
    assert_eq!(run(&hops("8")), Ok(vec![0.into()]));
    run("MATCH (n {k: 7}) DETACH DELETE n CREATE ({k: 8, j: 1 / 0})").unwrap_err();
    assert_eq!(run(&hops("7")), Ok(vec![3.into()]));
    assert_eq!(run("MATCH (n) RETURN count(*)"), Ok(vec![201.into()]));
}
