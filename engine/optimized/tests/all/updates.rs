//! Indexes and adjacency stay true through a history of writes and failures.

use cydiff_optimized::Settings;

use crate::Session;

const WRITES: [&str; 10] = [
    "MATCH (a {k: 1}), (b {id: 2}) CREATE (a)-[:A {w: 9}]->(b)",
    "MATCH (a {id: 4}) MERGE (a)-[:C]->(b:M {id: 500, rare: 'x'})",
    "MATCH (a {k: 2}) SET a.k = 2.0, a:Extra REMOVE a:M",
    "MATCH (a {id: 0})-[r:B]-() DELETE r",
    "MATCH (a) WHERE a.id IN [1, 7] DETACH DELETE a",
    "MATCH (a {k: 3}) SET a = {id: a.id, k: 'three'}",
    "UNWIND range(1, 300) AS i MERGE (a {id: i % 150 + 100}) ON MATCH SET a.k = i % 7",
    "MATCH (a {k: 'three'}) SET a.k = 3",
    "MATCH ()-[r:A {w: 1}]->() DELETE r",
    "MATCH (a {id: 2}) FOREACH (i IN range(1, 20) | CREATE (a)<-[:B]-(:M {id: -i, rare: i}))",
];

const READS: [&str; 5] = [
    "UNWIND [1, 2, 3, 'three'] AS k MATCH (a {k: k}) RETURN k, a.id ORDER BY k, a.id",
    "MATCH (a)-[r:A]->(b) RETURN a.id, r.w, b.id ORDER BY a.id, r.w, b.id",
    "MATCH (a:M)<-[r]-(b) RETURN a.id, type(r), b.id ORDER BY a.id, type(r), b.id",
    "MATCH (a)-[:B]-(b)--(c)--(a) RETURN count(*)",
    "MATCH (a) WHERE a.rare IS NOT NULL RETURN a.id, a.rare ORDER BY a.id",
];

/// The answers are those of a database that was built from the graph in one go.
fn check_reads(session: &mut Session, after: &str) {
    let mut fresh = Session::default();
    fresh.rows(&session.database.graph().to_cypher().unwrap());
    for read in READS {
        assert_eq!(session.rows(read), fresh.rows(read), "{read} after {after}");
    }
}

#[test]
fn writes_and_failed_writes_leave_the_storage_consistent() {
    for tuning in 0..4 {
        let mut session = Session::with_graph(150, 400);
        session.settings = Settings::varied(tuning);
        for write in WRITES {
            let before = session.database.graph();
            let failing = format!("{write} WITH count(*) AS n RETURN n / 0");
            assert!(session.run(&failing).is_err(), "{failing}");
            assert_eq!(session.database.graph(), before, "{failing}");
            check_reads(&mut session, &failing);

            session.rows(write);
            assert_ne!(session.database.graph(), before, "{write}");
            check_reads(&mut session, write);
        }
    }
}

#[test]
fn a_spent_budget_undoes_the_writes() {
    let mut session = Session::with_graph(10, 20);
    let before = session.database.graph();
    session.settings.steps = Some(5000);
    assert!(
        session
            .run("MATCH (n) DETACH DELETE n CREATE () WITH 1 AS one RETURN range(1, 9999)")
            .is_err()
    );
    assert_eq!(session.database.graph(), before);
}
