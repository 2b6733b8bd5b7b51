use cydiff_model::*;

use crate::{call, map};

#[test]
fn a_value_is_written_as_an_expression() {
    for (value, text) in [
        (i64::MIN.into(), "(-9223372036854775807 - 1)"),
        (f64::NAN.into(), "(0.0 / 0.0)"),
        (f64::NEG_INFINITY.into(), "(-1.0 / 0.0)"),
        ((-0.0).into(), "(-1.0 * 0.0)"),
        (0.0.into(), "0.0"),
        (1e300.into(), "1.0e300"),
        ("a'\\\n\u{1}é".into(), r"'a\'\\\n\u0001é'"),
        (map([("a`b", Value::Null), ("null", true.into())]).into(), "{`a``b`: null, `null`: true}"),
        (call("localtime", &["1230".into()]).unwrap(), "localtime('12:30')"),
        (
            call("duration", &["PT-0.5S".into()]).unwrap(),
            "duration({nanoseconds: 500000000, seconds: -1})",
        ),
        (call("duration", &["PT0S".into()]).unwrap(), "duration({days: 0})"),
    ] {
        assert_eq!(value.to_string(), text);
    }
}

/// Unlabelled nodes numbered by the property `i`, and relationships of type `T`.
fn graph(nodes: u64, relationships: &[(u64, u64)]) -> Graph {
    let node = |id| Node { properties: map([("i", (id as i64).into())]), ..Node::default() };
    let relationship = |&(source, target)| Relationship {
        source: NodeId(source),
        target: NodeId(target),
        label: "T".into(),
        properties: Map::new(),
    };
    Graph {
        nodes: (0..nodes).map(|id| (NodeId(id), node(id))).collect(),
        relationships: (0..)
            .map(RelationshipId)
            .zip(relationships.iter().map(relationship))
            .collect(),
    }
}

#[test]
fn a_graph_is_created_in_order() {
    assert_eq!(Graph::default().to_cypher(), None);
    for (graph, text) in [
        (graph(3, &[(0, 1)]), "CREATE ({i: 0})-[:T]->({i: 1}), ({i: 2})"),
        (graph(2, &[(1, 0)]), "CREATE (n1 {i: 0}), ({i: 1})-[:T]->(n1)"),
        (graph(1, &[(0, 0)]), "CREATE (n1 {i: 0})-[:T]->(n1)"),
        (graph(3, &[(0, 2)]), "CREATE (n1 {i: 0}), ({i: 1}), (n1)-[:T]->({i: 2})"),
    ] {
        assert_eq!(graph.to_cypher().unwrap(), text);
    }
}

#[test]
fn a_path_shows_the_direction_of_each_step() {
    let path = Path {
        nodes: [0, 1, 2].map(NodeId).into(),
        relationships: [0, 1].map(RelationshipId).into(),
    };
    let shown = Value::from(path).show(&graph(3, &[(0, 1), (2, 1)]));
    assert_eq!(shown, "<({i: 0})-[:T]->({i: 1})<-[:T]-({i: 2})>");
}

fn annotated(query: &str, start: u32, end: u32) -> String {
    let text = Error::syntax(Detail::UnexpectedSyntax, Span { start, end }, "no").annotate(query);
    text.split_once('\n').unwrap().1.into()
}

#[test]
fn an_error_marks_its_place() {
    let marked = annotated("MATCH (n)\r\n\tRETURN '日', mm\r\nLIMIT 1", 26, 28);
    assert_eq!(marked, " --> line 2, column 14\n  |  RETURN '日', mm\n  |               ^^");
    assert_eq!(annotated("RETURN", 99, 0), " --> line 1, column 7\n  | RETURN\n  |       ^");
    assert!(annotated(&"é".repeat(10_000), 9_001, 20_000).len() < 600);
}

#[test]
fn only_text_that_engines_write_or_read_differently_is_disputed() {
    let time = |text: &str| call("localtime", &[text.into()]).unwrap();
    for (function, settled, disputed) in [
        (Function::ToString, 0.5.into(), 1e21.into()),
        (Function::ToString, time("12:00:01"), time("12:00")),
        (Function::ToString, time("12:00:00.125"), time("12:00:00.5")),
        (Function::ToInteger, "-1.5".into(), " 1".into()),
        (Function::ToFloat, "one".into(), "inf".into()),
    ] {
        assert!(!function.is_disputed(&[settled]));
        assert!(function.is_disputed(&[disputed]));
    }
}
