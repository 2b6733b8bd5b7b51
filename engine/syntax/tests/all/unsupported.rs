//! What Neo4j has and cydiff lacks is refused by name, and not as a mistake.

use cydiff_model::{Detail, Dialect, Error, Map};
use cydiff_syntax::{Context, compile};

fn refusal(query: &str, dialect: &str) -> Option<Error> {
    let dialect = &Dialect::built_in(dialect).unwrap();
    compile(query, &Context { dialect, parameters: &Map::new(), procedures: &[] }).err()
}

#[test]
fn each_is_named_in_every_dialect() {
    for (query, name) in [
        ("RETURN point({x: 1, y: 2})", "spatial values"),
        ("MATCH (a), (b) RETURN point.distance(a.at, b.at)", "spatial values"),
        ("MATCH (n) CALL (n) { DELETE n } IN TRANSACTIONS OF 10 ROWS", "IN TRANSACTIONS"),
        ("CALL { CREATE () } IN 3 CONCURRENT TRANSACTIONS", "IN TRANSACTIONS"),
        ("LOAD CSV FROM 'file:///a.csv' AS row RETURN row", "LOAD CSV"),
        ("WITH 1 AS x LOAD CSV WITH HEADERS FROM 'a' AS row RETURN row", "LOAD CSV"),
        ("EXPLAIN RETURN 1", "EXPLAIN"),
        ("profile RETURN 1", "PROFILE"),
        ("CYPHER runtime=slotted RETURN 1", "query options"),
        ("MATCH REPEATABLE ELEMENTS (a)-->(b) RETURN a", "match modes"),
        ("MATCH DIFFERENT RELATIONSHIPS (a)-->(b) RETURN a", "match modes"),
        ("MATCH p = ACYCLIC (a)-->+(b) RETURN p", "path modes"),
        ("RETURN 1 AS x NEXT RETURN x", "NEXT"),
        ("WHEN true THEN RETURN 1 AS x", "conditional queries"),
        ("CALL db.labels()", "built-in procedures"),
        ("CALL dbms.components() YIELD name RETURN name", "built-in procedures"),
        ("MATCH (n:$('A')) RETURN n", "dynamic labels"),
        ("MATCH (n:A) USING INDEX n:A(k) WHERE n.k = 1 RETURN n", "planner hints"),
        ("USE other RETURN 1", "USE"),
        ("SHOW FUNCTIONS", "SHOW"),
        ("CREATE DATABASE other", "administration commands"),
        ("RETURN vector.similarity.cosine([1], [1])", "vector functions"),
        ("RETURN apoc.coll.sum([1])", "plug-ins"),
        ("RETURN org.example.join([])", "user-defined functions"),
        ("RETURN cosh(1)", "Cypher 25"),
    ] {
        for dialect in Dialect::BUILT_IN {
            let error = refusal(query, dialect).expect(query);
            assert_eq!(error.detail, Detail::UnsupportedFeature, "{query}: {error}");
            assert!(error.message.contains(name), "{query}: {error}");
        }
    }
}

#[test]
fn their_words_stay_free_as_names() {
    let query = "MATCH (next:Load {explain: 1}), trail = (use)-[show]->(point) \
        WITH next, trail AS profile, point.x AS finish RETURN next, profile, finish AS filter";
    assert_eq!(refusal(query, "neo4j-25"), None);
}

#[test]
fn cypher_5_lacks_the_clauses_of_cypher_25() {
    for query in ["LET x = 1 RETURN x", "WITH 1 AS x FILTER x > 0 RETURN x"] {
        assert_eq!(refusal(query, "neo4j-5").unwrap().detail, Detail::UnsupportedFeature);
        assert_eq!(refusal(query, "neo4j-25"), None);
    }
}
