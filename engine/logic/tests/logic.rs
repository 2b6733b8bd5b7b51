//! The slides' examples and exercises in their own notation, and the edges of the Cypher fragment.

use cydiff_logic::translate;
use cydiff_model::{Detail, Error, Graph, Map, Node, NodeId, Relationship, RelationshipId, Value};

/// The graph of `features/logic`. A person's data values are an age, a name and a room.
fn people() -> Graph {
    let mut graph = Graph::default();
    for (id, name) in (0..).zip(["Codd", "Vardi", "Ulman", "Ulman", "Hull", "LosAngelos", "Lille"])
    {
        let mut properties = Map::from_iter([("name".into(), name.into())]);
        let label = if id < 5 { "person" } else { "city" };
        properties.extend(
            ["age", "room"].into_iter().filter(|_| id < 5).map(|key| (key.into(), id.into())),
        );
        graph.nodes.insert(NodeId(id as u64), Node { labels: [label.into()].into(), properties });
    }
    for (id, ends) in (0..).zip(["ab", "bc", "ca", "cd", "da", "ea", "bf", "cf", "dg"]) {
        let [source, target] = [0, 1].map(|end| NodeId((ends.as_bytes()[end] - b'a').into()));
        let label = if id < 6 { "friend" } else { "address" }.into();
        let relationship = Relationship { source, target, label, properties: Map::new() };
        graph.relationships.insert(RelationshipId(id), relationship);
    }
    graph
}

/// Each row as its nodes' letters.
fn answers(query: &str) -> String {
    let translation =
        translate(query, &Map::new()).unwrap_or_else(|error| panic!("{}", error.annotate(query)));
    let letter = |value: &Value| match value {
        Value::Node(id) => char::from(b'a' + id.0 as u8),
        other => panic!("{other}"),
    };
    let rows = translation.answers(&people()).unwrap().rows;
    rows.iter().map(|row| row.iter().map(letter).collect()).collect::<Vec<String>>().join(" ")
}

fn refusal(query: &str) -> Error {
    translate(query, &Map::new()).expect_err(query)
}

#[test]
fn the_examples_and_exercises_have_their_answers() {
    for (query, expected) in [
        ("x friend y", "ab bc ca cd da ea"),
        ("x friend+ y", "aa ab ac ad ba bb bc bd ca cb cc cd da db dc dd ea eb ec ed"),
        ("x friend[person(_, 'Ulman', _)]/address y", "bf cg"),
        ("x friend⁺[person(_,'Ulman',_)][address[city:'LosAngelos']] y", "ac bc cc dc ec"),
        ("x friend/friend y ∧ y friend/friend x", "ac bd ca db"),
        ("x friend/friend + friend/friend/friend y", "aa ac ad ba bb bd ca cb cc db dc eb ec"),
        ("∃z. x address z ∧ z address⁻ y", "bb bc cb cc dd"),
        ("x ε[address] y", "bb cc dd"),
        ("x (friend[address])+ y", "ab ac ad bc bd cd"),
        ("x address* y & x eps[person(age: 3.0)] x", "dd dg"),
        ("x (friend/address)- y", "fa fb gc"),
        ("x friend+ x, x address+friend y, y eps[city()] y", "bf cf dg"),
        ("x address y and (exists x. y address- x & x friend/friend/address y)", "bf cf"),
        ("x enemy* x", "a b c d e f g"),
    ] {
        assert_eq!(answers(query), expected, "{query}");
    }
}

#[test]
fn a_sentence_has_the_empty_answer_or_none() {
    let rows = |query| translate(query, &Map::new()).unwrap().answers(&people()).unwrap().rows;
    assert_eq!(rows("∃x. x friend+ x"), [[]]);
    assert!(rows("∃x, y. x address/friend y").is_empty());
}

#[test]
fn formulas_read_as_on_the_slides() {
    let ulman = "∃z. edge_friend(x, z) ∧ lab_person(z) ∧ data_2(z, 'Ulman') ∧ edge_address(z, y)";
    for (query, formula) in [
        ("x friend[person(_, 'Ulman', _)]/address y", ulman),
        ("x friend+ y", "{(u, v) | edge_friend(u, v)}⁺(x, y)"),
        ("x a + b- y", "edge_a(x, y) ∨ edge_b(y, x)"),
        ("x ε y", "x = y"),
        ("z a[b] y", "edge_a(z, y) ∧ (∃z2. edge_b(y, z2))"),
        ("// paths\nmatch (x)-/:a*/->(y) return x, y", "x = y ∨ {(u, v) | edge_a(u, v)}⁺(x, y)"),
        ("MATCH (x)-[:a {k: 1}]->(:L) RETURN x", "∃z. edge_a[k: 1](x, z) ∧ lab_L(z)"),
        ("MATCH (x)-->(y)<--(x) RETURN x, y", "∃r. ∃r2. edge(r, x, y) ∧ edge(r2, x, y) ∧ r ≠ r2"),
    ] {
        assert_eq!(translate(query, &Map::new()).unwrap().to_string(), formula);
    }
}

#[test]
fn cypher_has_the_same_answers() {
    for (query, expected) in [
        ("MATCH (x)-/:friend (:person {name: 'Ulman'}) :address/->(y) RETURN x, y", "bf cg"),
        ("MATCH (x)-/:address <:address/->(y) RETURN *", "bb bc cb cc dd"),
        ("MATCH (x)-[:address]->()<-[:address]-(y) RETURN x, y", "bc cb"),
        ("MATCH (x)-[r:address]->() MATCH (y)-[r]-() RETURN y, x", "bb cc dd fb fc gd"),
        (
            "MATCH (x)-[:friend*]->(x) WHERE (x)-[:address]->() AND 'Ulman' = x.name RETURN x, x AS y",
            "cc dd",
        ),
        ("PATH PATTERN p = (:city)<--() MATCH (x {age: 1})-/~p/->(y) RETURN y", "f"),
        ("MATCH (x {name: null}) RETURN x", ""),
    ] {
        assert_eq!(answers(query), expected, "{query}");
    }
}

#[test]
fn the_construct_outside_the_fragment_is_named_and_marked() {
    for (query, reason, place) in [
        ("MATCH (x) RETURN count(x)", "aggregation", "count(x)"),
        ("MATCH (x) RETURN x.name", "a property's value", "x.name"),
        ("OPTIONAL MATCH (x) RETURN x", "OPTIONAL MATCH", "OPTIONAL MATCH (x)"),
        ("MATCH (x) RETURN x LIMIT 1", "LIMIT", "RETURN x LIMIT 1"),
        ("CREATE ()", "CREATE", "CREATE ()"),
        ("MATCH (x) WHERE NOT x:A RETURN x", "negation", "NOT x:A"),
        ("MATCH (x) WHERE x.k < 1 RETURN x", "`<`", "x.k < 1"),
        ("MATCH p = (x) RETURN x", "a named path", "p"),
        ("MATCH ()-[r]->() RETURN r", "a relationship", "r"),
        ("MATCH (x)-[*2..]->() RETURN x", "Cypher-morphism", "-[*2..]->"),
        ("MATCH (x)-[*]-(x) RETURN x", "Cypher-morphism", "-[*]-"),
        ("MATCH (x)-[:T]->()-[*]->() RETURN x", "Cypher-morphism", "-[*]->"),
        ("PATH PATTERN p = ()-/:a ~p?/->() MATCH (x)-/~p/->() RETURN x", "recursive", "p"),
    ] {
        let Error { detail, message, span, .. } = refusal(query);
        assert!(detail == Detail::UnsupportedFeature && message.contains(reason), "{message}");
        assert_eq!(&query[span.unwrap().start as usize..span.unwrap().end as usize], place);
    }
}

#[test]
fn malformed_notation_is_refused_at_its_place() {
    for (query, place) in
        [("", 0), ("x friend", 8), ("x a/(b y", 7), ("x a[p('w] y", 6), ("x a y z", 6)]
    {
        assert_eq!(refusal(query).span.unwrap().start, place, "{query}");
    }
}

#[test]
fn huge_formulas_are_refused() {
    let either_way = format!("MATCH (x)-/{}-{}/-() RETURN x", "<[".repeat(40), "]>".repeat(40));
    let stars = format!("x a{} y", "*".repeat(1000));
    let brackets = format!("x {}a y", "(".repeat(100_000));
    for query in ["MATCH (x)-/-*999999999999../->() RETURN x", &either_way, &stars, &brackets] {
        assert_eq!(refusal(query).detail, Detail::LimitExceeded);
    }
}

#[test]
fn huge_answers_are_refused() {
    let same: String = (0..1000).map(|number| format!("x ε y{number} ∧ ")).collect();
    let product = same + "a ε a ∧ b ε b ∧ c ε c ∧ d ε d";
    let answers = translate(&product, &Map::new()).unwrap().answers(&people());
    assert_eq!(answers.err().unwrap().detail, Detail::LimitExceeded);
}
