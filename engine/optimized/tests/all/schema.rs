//! Declared indexes, constraints and transactions.

use cydiff_model::{Detail, Stop, Value};

use crate::Session;

const VALUES: &str = "[1, 1.0, 2, 2.5, -1, 0.0 / 0.0, 'a', 'ab', 'b', '', true, [1], [1, 2], date('2020-01-01'), null]";

const INDEXES: [&str; 4] = [
    "CREATE INDEX FOR (n:A) ON (n.k)",
    "CREATE INDEX FOR (n:B) ON (n.j, n.k)",
    "CREATE INDEX FOR ()-[r:T]-() ON (r.k)",
    "CREATE INDEX FOR ()-[r:U]-() ON (r.j, r.k)",
];

const WRITES: [&str; 7] = [
    "MATCH (x {k: 1}) SET x.k = 'ab'",
    "MATCH ()-[x {k: 2}]->() SET x = {id: x.id, k: 1, j: x.j}",
    "MATCH (x:A) WHERE x.id % 4 = 0 REMOVE x:A",
    "MATCH (x) WHERE x.id % 8 = 0 SET x:A",
    "MATCH (x {k: 'b'}) DETACH DELETE x",
    "MATCH (x {k: 2.5})-[r]->() REMOVE x.j, r.k",
    "CREATE (x:A:B {id: 100, j: 1, k: 1})-[:T {id: 100, k: 1}]->(x)-[:U {id: 100, j: 1}]->(x)",
];

fn with_values() -> Session {
    let mut session = Session::default();
    session.rows(&format!(
        "WITH {VALUES} AS values UNWIND range(0, 44) AS id WITH id, {{id: id, j: id % 2, k: values[id % 15]}} AS map
         CREATE (a:A:B)-[t:T]->(b), (a)<-[u:U]-(b) SET a = map, t = map, u = map"
    ));
    session
}

/// Each seek gives what a scan does, for each value as the bound.
fn check_seeks(session: &mut Session, after: &str) {
    let tests = [
        "x.k = v",
        "x.k IN [v, 2, 2.0]",
        "x.k > v",
        "v >= x.k",
        "v < x.k <= 2",
        "x.k STARTS WITH v",
    ];
    let patterns = [
        ("(x:A)", "true"),
        ("(x:B)", "x.j = 1"),
        ("()-[x:T]-()", "true"),
        ("()<-[x:U]-()", "x.j IN [0, 1]"),
    ];
    for (pattern, first) in patterns {
        for test in tests {
            let query = |barrier| {
                format!(
                    "UNWIND {VALUES} AS v MATCH {pattern} {barrier} WHERE {first} AND {test}
                     RETURN x.id ORDER BY x.id"
                )
            };
            let (seek, scan) = (query(""), query("WITH *"));
            assert!(session.plan(&seek).contains("OrderedIndexSeek"), "{}", session.plan(&seek));
            assert!(!session.plan(&scan).contains("OrderedIndexSeek"));
            let expected = session.rows(&scan);
            assert!(!expected.is_empty(), "{scan} finds nothing");
            assert_eq!(session.rows(&seek), expected, "{seek} after {after}");
        }
    }
}

#[test]
fn indexes_stay_true_through_writes_and_their_undoing() {
    let mut session = with_values();
    INDEXES.iter().for_each(|index| _ = session.rows(index));
    let before = session.database.graph();
    session.database.begin().unwrap();
    for write in WRITES {
        session.rows(write);
        check_seeks(&mut session, write);
    }
    session.rows("DROP INDEX index_A_k");
    session.database.roll_back();
    assert_eq!(session.database.graph(), before);
    check_seeks(&mut session, "rolling back");
}

#[test]
fn a_seek_reads_only_its_stretch_of_the_index() {
    let mut session = Session::default();
    session.rows(INDEXES[0]);
    session.rows("UNWIND range(1, 3000) AS i CREATE (:A {k: i}), (:A {k: 'n' + toString(i)})");
    session.settings.steps = Some(300);
    for test in ["n.k > 2989", "n.k < 12", "10 <= n.k < 21", "n.k STARTS WITH 'n123'"] {
        let query = format!("MATCH (n:A) WHERE {test} RETURN count(*)");
        assert_eq!(session.value(&query), Value::Integer(11), "{test}");
    }
}

fn is_refused(session: &mut Session, text: &str) -> bool {
    let before = session.database.graph();
    let Err(Stop::Error(error)) = session.run(text) else { return false };
    assert_eq!(error.detail, Detail::ConstraintViolation, "{text}");
    assert_eq!(session.database.graph(), before, "{text}");
    true
}

#[test]
fn a_statement_that_breaks_a_constraint_changes_nothing() {
    let mut session = Session::default();
    session.rows(
        "CREATE (:A {k: 1})-[:T {k: 1, j: 1}]->(:A {k: 2}), ({k: 1}), (:B {k: 1}), (:B {k: 1})",
    );
    for (text, refused) in [
        ("CREATE CONSTRAINT FOR (n:B) REQUIRE n.k IS UNIQUE", true),
        ("CREATE CONSTRAINT FOR (n:B) REQUIRE n.j IS NOT NULL", true),
        ("CREATE (:B {k: 1})", false),
        ("CREATE CONSTRAINT FOR (n:A) REQUIRE n.k IS UNIQUE", false),
        ("CREATE CONSTRAINT FOR ()-[r:T]-() REQUIRE (r.k, r.j) IS UNIQUE", false),
        ("CREATE CONSTRAINT FOR ()-[r:T]-() REQUIRE r.k IS NOT NULL", false),
        ("CREATE (), (:A {k: 1.0})", true),
        ("MATCH (n {k: 1}) SET n:A", true),
        ("MATCH (n:A) SET n.k = 3", true),
        ("MATCH (n:A) SET n.k = 3 - n.k", false),
        ("CREATE (:A), (:A), (:A {k: 0.0 / 0.0}), (:A {k: 0.0 / 0.0})", false),
        ("CREATE ()-[:T {k: 1, j: 1}]->()", true),
        ("CREATE ()-[:T {k: 1}]->()-[:T {k: 1}]->()", false),
        ("MATCH ()-[r]->() REMOVE r.k", true),
        ("MATCH ()-[r]->() DELETE r", false),
    ] {
        assert_eq!(is_refused(&mut session, text), refused, "{text}");
    }
}

#[test]
fn a_transaction_is_kept_whole_or_not_at_all() {
    let mut session = Session::default();
    session.rows("CREATE CONSTRAINT FOR (n:A) REQUIRE n.k IS NOT NULL");
    for (last, kept) in [("RETURN 1", 0), ("RETURN 1 / 0", 0), ("MATCH (n) SET n.k = 1", 1)] {
        session.database.begin().unwrap();
        assert!(session.database.begin().is_err());
        session.rows("CREATE (:A)");
        _ = session.run(last);
        assert_eq!(session.database.commit().is_ok(), kept == 1, "{last}");
        session.database.roll_back();
        assert_eq!(session.value("MATCH (n) RETURN count(*)"), Value::Integer(kept), "{last}");
    }
}
