//! On graphs too large for the reference, no setting changes an answer.

use cydiff_model::{Dialect, Value};
use cydiff_optimized::Settings;

use crate::Session;

/// Tuning 0, and enough others that several use threads.
fn tunings() -> Vec<u64> {
    let threaded = (1..).filter(|tuning| {
        let tuned = Session { settings: Settings::varied(*tuning), ..Session::default() };
        tuned.plan("MATCH (n) RETURN n").contains("in parallel")
    });
    (0..8).chain(threaded.take(3)).collect()
}

/// Each query gives, under every tuning, what its plain form gives under the default.
fn check(mut session: Session, pairs: &[(String, String)]) {
    let tunings = tunings();
    for (query, plain) in pairs {
        session.settings = Settings::default();
        let expected = session.rows(plain);
        assert_ne!(expected[0][0], Value::Integer(0), "{plain} finds nothing");
        for &tuning in &tunings {
            session.settings = Settings::varied(tuning);
            assert_eq!(session.rows(query), expected, "{query} with tuning {tuning}");
        }
    }
}

#[test]
fn counting_equals_listing() {
    let patterns = [
        "(a)-->(b)-->(c)",
        "(a)--(b)--(c)",
        "(a:M)-[:A]->(b)<-[:A|B]-(c:M)",
        "(a)-->(b)-->(c)--()",
        "(a)-[:A]-(b)-[:B]-(c)-[:A]-(:M)",
        "(b)-[:A]->(a), (b)-[:A]->(c), (b)-[:A]-()",
        "(a)-->(b)-->(c)-->(a)",
        "(a)--(b)--(c)--(a)-[:B]->()",
        "(a)-[:A*1..2]->(b)-->(c)",
        "(a)-[:A]->()-[:B]->(c) MATCH (c)-[:A]->()-[:B]->(e) MATCH (e)--()-->()",
    ];
    // A random number in the statement makes the planner list every match.
    let pairs = patterns.map(|pattern| {
        let count = |filter| format!("MATCH {pattern} {filter} RETURN count(*)");
        (count(""), count("WHERE rand() < 2"))
    });
    check(Session::with_graph(40, 120), &pairs);
}

#[test]
fn fast_forms_equal_plain_ones() {
    let pairs = [
        (
            "UNWIND range(150, 250) AS i MATCH (a {id: i}), (b {k: i % 9}) RETURN sum(a.id * b.id)",
            "UNWIND range(150, 250) AS i MATCH (a), (b) WITH * WHERE a.id = i AND b.k = i % 9 RETURN sum(a.id * b.id)",
        ),
        (
            "MATCH (a)-->(b) WITH a.k AS k, b.id AS id ORDER BY k DESC, id SKIP 5 LIMIT 20 RETURN collect([k, id])",
            "MATCH (a)-->(b) WITH a.k AS k, b.id AS id ORDER BY k DESC, id RETURN collect([k, id])[5..25]",
        ),
        (
            "MATCH (a)-[r]->(b) RETURN a.k + 1 AS k, sum(r.w), max(b.id), count(DISTINCT b), percentileDisc(b.k, 0.5) ORDER BY k",
            "UNWIND range(0, 6) AS i CALL (i) { MATCH ({k: i})-[r]->(b) RETURN sum(r.w) AS s, max(b.id) AS m,
             count(DISTINCT b) AS c, percentileDisc(b.k, 0.5) AS p } RETURN i + 1 AS k, s, m, c, p ORDER BY k",
        ),
        (
            "MATCH (a)-->(b)-->(c) WHERE NOT (a)-->(c) RETURN count(*)",
            "MATCH (a)-->(b)-->(c) OPTIONAL MATCH (a)-[r]->(c) WITH r WHERE r IS NULL RETURN count(*)",
        ),
        (
            "MATCH (a:M), (b) WHERE a.id % 50 = b.id / 2.0 RETURN count(*)",
            "MATCH (a:M), (b) WITH a, b WHERE a.id % 50 = b.id / 2.0 RETURN count(*)",
        ),
        (
            "MATCH (a:M)-[:A*1..3]-(b) WITH DISTINCT a, b RETURN count(*)",
            "MATCH (a:M)-/[<:A>]*1..3/->(b) WITH DISTINCT a, b RETURN count(*)",
        ),
        (
            "MATCH p = ALL SHORTEST (a:M)-[:A]-{1,3}(b) RETURN count(*), sum(length(p))",
            "MATCH p = (a:M)-[:A*1..3]-(b) WITH a, b, collect(length(p)) AS lengths, min(length(p)) AS least
             UNWIND [n IN lengths WHERE n = least] AS n RETURN count(*), sum(n)",
        ),
    ];
    check(Session::with_graph(200, 500), &pairs.map(|(fast, plain)| (fast.into(), plain.into())));
}

#[test]
fn recursion_reaches_what_repetition_does() {
    let mut session = Session::with_graph(60, 150);
    session.dialect = Dialect::built_in("reachability").unwrap();
    let pairs = ["[~r :A] | :A", "[:A ~r] | :A", "[~r ~r] | :A"].map(|body| {
        let count = |path| format!("MATCH (a:M)-/{path}/->(b) RETURN count(*), sum(a.id * b.id)");
        (format!("PATH PATTERN r = ()-/{body}/->() {}", count("~r")), count(":A+"))
    });
    check(session, &pairs);
}

#[test]
fn hops_are_told_apart_only_while_the_graph_has_no_cycle_so_short() {
    let mut session = Session::default();
    session.rows("UNWIND range(0, 29) AS i CREATE ({id: i})");
    session.rows("MATCH (a), (b) WHERE 0 < b.id - a.id < 5 CREATE (a)-[:A]->(b)");
    // Each new relationship closes a shorter cycle, which a shorter chain can go round.
    for (closing, longest_safe) in [(None, 5), (Some(8), 3), (Some(4), 2), (Some(0), 1)] {
        let cycle = |from| format!("MATCH (a {{id: {from}}}), (b {{id: 0}}) CREATE (a)-[:A]->(b)");
        closing.iter().for_each(|from| _ = session.rows(&cycle(from)));
        for hops in 2..=5 {
            let chain = format!("MATCH p = (){}", "-[:A]->()".repeat(hops));
            let tested = session.plan(&format!("{chain} RETURN p")).contains("Unique");
            assert_eq!(tested, hops > longest_safe, "{hops} hops after {closing:?}");
            assert_eq!(
                session.value(&format!("{chain} RETURN count(*)")),
                session.value(&format!("MATCH ()-[:A*{hops}]->() RETURN count(*)")),
            );
        }
    }
}
