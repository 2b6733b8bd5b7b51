//! The shrinker, on cases that a user might bring.

use std::cell::Cell;

use cydiff_campaign::{Campaign, Class, Options};
use cydiff_core::{Divergence, Failure, Optimized};
use cydiff_model::{Detail, Dialect, Error, ErrorKind, Table, Value};

use crate::{assert_replays, case, faulty, shrink, tampered};

const PEOPLE: &str = "CREATE (a:User {name: 'Alice', age: 30}), (b:User {name: 'Bob'}), \
    (c:User:Admin {name: 'Charlie', age: 7}), (m:Message {id: 22}), (a)-[:FOLLOWS {since: 1}]->(b), \
    (b)-[:FOLLOWS]->(c), (c)-[:FOLLOWS]->(a), (a)-[:POSTED]->(m)";

#[test]
fn shrinks_the_graph_the_query_the_parameters_and_the_tuning() {
    let query = "MATCH (person:User)-[first:FOLLOWS]-(friend)-[:FOLLOWS]-(other) \
        WHERE person.name <> $name WITH person, other ORDER BY other.name \
        RETURN toUpper(person.name) AS name, other.age + 1 AS age";
    let mut case = case(PEOPLE, query);
    case.params.insert("name".into(), "Zed".into());
    case.tuning = 99;
    let finding = shrink(&case, &mut faulty("shared-relationship")).unwrap();
    assert_eq!(finding.kind, Divergence::ExtraRows);
    assert_eq!((finding.graph.nodes.len(), finding.graph.relationships.len()), (2, 1));
    assert_eq!(finding.query, "MATCH ()-->()<--() RETURN 0 AS a");
    assert_eq!((finding.params.len(), finding.tuning), (0, 0));
    assert!(finding.explained_by.unwrap().contains("matched twice"));
}

#[test]
fn takes_values_out_of_the_graph() {
    let query =
        "MATCH (u:User) WITH u.name AS name, [x IN [u.age] | x > 9 XOR u:Admin] AS flags RETURN *";
    let finding = shrink(&case(PEOPLE, query), &mut faulty("xor-null-is-false")).unwrap();
    assert!(finding.setup.is_empty() && finding.query.len() <= 26, "{finding:#?}");
}

#[test]
fn a_case_that_agrees_gives_no_finding() {
    assert_eq!(shrink(&case(PEOPLE, "MATCH (n) RETURN n"), &mut faulty("detach-ignored")), None);
}

#[test]
fn keeps_a_spelling_that_the_divergence_needs() {
    let mut target = tampered(|text, answer| match text.contains("/* hint */") {
        true => Err(Failure::Breakdown("exited with signal 11".into())),
        false => answer,
    });
    let query = "match (n:User) /* hint */ where n.age > 3 return n.name, n.age order by n.age";
    let finding = shrink(&case(PEOPLE, query), &mut target).unwrap();
    assert_eq!(finding.cause.class, Class::Breakdown);
    assert!(finding.query.len() < 35 && finding.setup.is_empty(), "{finding:#?}");
    assert_replays(&finding, &mut target);
}

#[test]
fn does_not_slip_into_another_error() {
    let error = |message| Err(Error::runtime(ErrorKind::Unknown, Detail::Unknown, message).into());
    let mut target = tampered(|text, answer| match text {
        _ if text.contains("toUpper") => error("bad case mapping"),
        _ if text.contains("RETURN") => error("this is not supported"),
        _ => answer,
    });
    let finding =
        shrink(&case(PEOPLE, "MATCH (n) RETURN toUpper(n.name), 1"), &mut target).unwrap();
    assert_eq!(finding.cause.class, Class::UnexpectedError);
    assert!(finding.query.contains("toUpper"));
    let other = shrink(&case(PEOPLE, "MATCH (n) RETURN n"), &mut target).unwrap();
    assert_eq!(other.cause.class, Class::Unsupported);
}

#[test]
fn an_invalid_query_keeps_its_error() {
    let mut target = tampered(|_, answer: Result<Table, _>| answer.or(Ok(Table::default())));
    let query = "MATCH (n:User)-->(m) WHERE n.age > 1 RETURN n.name, nobody";
    let finding = shrink(&case(PEOPLE, query), &mut target).unwrap();
    assert_eq!((finding.kind, &*finding.query), (Divergence::MissingError, "RETURN a"));
}

#[test]
fn an_open_case_is_saved_with_the_judges_step() {
    let mut target = tampered(|text, answer: Result<Table, _>| {
        let mut table = answer?;
        if text.contains("LIMIT 1") && text.contains("[1, 2]") && text.contains("a LIMIT") {
            table.rows = vec![vec![Value::Integer(3)]];
        }
        Ok(table)
    });
    let finding = shrink(&case("", "UNWIND [1, 2] AS a RETURN a LIMIT 1"), &mut target).unwrap();
    assert!(finding.open && finding.scenario.contains("that the language allows"), "{finding:#?}");
    assert_replays(&finding, &mut target);
}

#[test]
fn a_ruling_explains_an_engine_of_another_dialect() {
    let mut target = Optimized::new(Dialect::built_in("formal").unwrap());
    let finding =
        shrink(&case(PEOPLE, "MATCH (n) UNWIND n.age AS x RETURN x"), &mut target).unwrap();
    assert!(finding.explained_by.unwrap().contains("`unwind_null: one-row`"));
}

#[test]
fn effort_is_bounded() {
    let runs = Cell::new(0);
    let mut target = tampered(|text, answer| {
        runs.set(runs.get() + u32::from(!text.starts_with("CREATE")));
        if text.contains("age") { Ok(Table::default()) } else { answer }
    });
    let case = case(PEOPLE, "MATCH (a)-->(b) WHERE a.name < b.name RETURN a.age + b.age, [a, b]");
    let mut options = Options::default();
    options.shrink_runs = 5;
    let campaign = Campaign::new(Dialect::default(), options);
    let judgement = campaign.judge.check(&case, &mut target).unwrap();
    assert!(campaign.shrink(&case, &judgement, &mut target).is_some());
    // The first run, the tidying of names and the scenario's replay come on top.
    assert!(runs.get() <= 9, "{} runs", runs.get());
}
