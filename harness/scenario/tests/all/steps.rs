//! What each step accepts, and what it must not.

use cydiff_core::{Failure, Reference, Target};
use cydiff_model::{Detail, Dialect, Error, ErrorKind, Map, Phase, Span, Table};
use cydiff_scenario::{Halt, parse, play};

/// "passed", or why not. The steps are parted by ` / `.
pub fn outcome_on(target: &mut dyn Target, dialect: &Dialect, steps: &str) -> String {
    let text = format!("Feature: f\nScenario: s\n{}", steps.replace(" / ", "\n"));
    match play(&parse(&text).unwrap().scenarios[0], dialect, target) {
        Ok(()) => "passed".into(),
        Err(Halt::Failed(mismatch)) => mismatch.summary,
        Err(other) => format!("{other:?}"),
    }
}

#[track_caller]
pub fn assert_outcome(steps: &str, expected: &str) {
    let dialect = Dialect::default();
    assert_eq!(
        outcome_on(&mut Reference::new(dialect.clone()), &dialect, steps),
        expected,
        "{steps}"
    );
}

#[test]
fn rows_are_compared_exactly() {
    let (any, ordered) = (", in any order", ", in order");
    let lists = " (ignoring element order for lists)";
    for (items, wording, rows, expected) in [
        ("1, 2", any, "2 1", "passed"),
        ("1, 2", ordered, "2 1", "wrong order"),
        ("1, 1, 2", any, "1 2 2", "wrong values"),
        ("1, 1", any, "1", "extra rows"),
        ("1", any, "1 1", "missing rows"),
        ("1", any, "1.0", "wrong values"),
        ("1", any, "'1'", "wrong values"),
        ("-1.0 * 0.0, 0.0/0.0", any, "0.0 NaN", "passed"),
        ("0.1 + 0.2", any, "0.3", "wrong values"),
        ("[1, 2]", any, "[2,1]", "wrong values"),
        ("{k: [[1, 2], 3]}", lists, "{k:[3,[2,1]]}", "passed"),
        ("[1, 1, 2]", lists, "[2,2,1]", "wrong values"),
        ("{k: null}", any, "{}", "wrong values"),
        ("date('2020-01-02')", any, "'2020-01-02'", "passed"),
    ] {
        let rows: String = rows.split(' ').map(|row| format!(" / | {row} |")).collect();
        let query = format!("When executing query: UNWIND [{items}] AS x RETURN x");
        assert_outcome(
            &format!("{query} / Then the result should be{wording}: / | x |{rows}"),
            expected,
        );
    }
}

#[test]
fn columns_entities_and_directions_count() {
    for (table, expected) in [
        ("| p | / | <(:B:A {k: 1})-[:T]->()> |", "passed"),
        ("| q | / | <(:B:A {k: 1})-[:T]->()> |", "wrong columns"),
        ("| p | / | <(:B:A {k: 1})<-[:T]-()> |", "wrong values"),
        ("| p | / | <(:A {k: 1})-[:T]->()> |", "wrong values"),
        ("| p | / | <(:B:A {k: 1.0})-[:T]->()> |", "wrong values"),
    ] {
        let query = "When executing query: CREATE p = (:A:B {k: 1})-[:T]->() RETURN p";
        assert_outcome(&format!("{query} / Then the result should be: / {table}"), expected);
    }
}

#[test]
fn side_effects_are_all_counted() {
    let start = "Given having executed: CREATE (:A {k: 1})-[:T {k: 1}]->(:B) \
                 / When executing query: MATCH (a:A), (b:B) DETACH DELETE a SET b:C, b.k = 2";
    let most = "And the side effects should be: / | -nodes | 1 | / | -relationships | 1 | \
                / | +labels | 1 | / | -labels | 1 | / | +properties | 1 |";
    assert_outcome(&format!("{start} / {most} / | -properties | 2 |"), "passed");
    assert_outcome(&format!("{start} / {most}"), "wrong side effects");
    assert_outcome(&format!("{start} / And no side effects"), "wrong side effects");
}

#[test]
fn nothing_passes_unchecked() {
    for (steps, expected) in [
        ("", "the scenario asserts nothing"),
        ("When executing query: RETURN 1", "the scenario asserts nothing"),
        ("Then the result should be empty", "no query has been executed"),
        ("When executing query: RETURN x / And no side effects", "the query raised SyntaxError"),
        ("Given having executed: CREATE (", "the set-up raised SyntaxError"),
        ("When executing query: RETURN 1 / Then the result should be empty", "extra rows"),
        ("When executing query: CREATE () / Then the result should be:", "this step needs a table"),
        (
            "When executing query: RETURN 1 / Then no side effects / | 1 |",
            "this step takes no table",
        ),
        ("Given the moon is full", "unknown step `the moon is full`"),
        ("Given no side efects", "unknown step `no side efects`; did you mean `no side effects`?"),
    ] {
        assert_outcome(steps, expected);
    }
}

#[test]
fn older_wordings_are_understood() {
    assert_outcome(
        "Given an empty graph: / And after having executed: CREATE ({k: 1}) \
         / And parameter values are / | k | 1 | \
         / When running query: MATCH (n {k: $k}) RETURN n.k \
         / Then the result should be / | n.k | / | 1 | \
         / And the result should be in order: / | n.k | / | 1 | \
         / When executing query / \"\"\" / RETURN x / \"\"\" / Then an error should be raised",
        "passed",
    );
    assert_outcome("Given graph \"docks\"", "there is no graph named docks");
    assert_outcome("Given the docks graph", "there is no graph named docks");
}

#[test]
fn a_procedure_is_declared_by_its_table() {
    assert_outcome(
        "Given there exists a procedure test.twice(in :: INTEGER?) :: (out :: INTEGER?) : \
         / | in | out | / | 1 | 2 | / | 2 | 4 | \
         / When executing query: CALL test.twice(2) / Then the result should be: / | out | / | 4 |",
        "passed",
    );
}

/// An engine that gives one answer to everything.
struct Always(Result<Table, Failure>);

impl Target for Always {
    fn name(&self) -> &str {
        "always"
    }

    fn reset(&mut self) -> Result<(), Failure> {
        Ok(())
    }

    fn query(&mut self, _: &str, _: &Map) -> Result<Table, Failure> {
        self.0.clone()
    }
}

#[test]
fn errors_are_compared_as_strictly_as_the_dialect_says() {
    let exact = Error::syntax(Detail::UndefinedVariable, Span::default(), "");
    let vague = Error { phase: Phase::Unknown, detail: Detail::Unknown, ..exact.clone() };
    let mute = Error { kind: ErrorKind::Unknown, ..vague.clone() };
    let right = "SyntaxError should be raised at compile time: UndefinedVariable";
    for (error, step, passes_under) in [
        (&exact, right, "null any kind exact"),
        (&vague, right, "null any kind"),
        (&mute, right, "null any kind"),
        (&exact, "SyntaxError should be raised at any time: *", "null any kind exact"),
        (&exact, "SyntaxError should be raised at runtime: UndefinedVariable", "any kind"),
        (&exact, "SyntaxError should be raised at compile time: Other", "any kind"),
        (&vague, "TypeError should be raised", "any"),
    ] {
        for strictness in ["null", "any", "kind", "exact"] {
            let dialect =
                Dialect::from_yaml(&format!("comparison: {{errors: {strictness}}}")).unwrap();
            let steps = format!("When executing query: q / Then a {step}");
            let found = outcome_on(&mut Always(Err(error.clone().into())), &dialect, &steps);
            let expected = if passes_under.contains(strictness) { "passed" } else { "wrong error" };
            assert_eq!(found, expected, "{error} for {step} under {strictness}");
        }
    }
}

#[test]
fn a_breakdown_is_not_the_expected_error() {
    let mut broken = Always(Err(Failure::Breakdown("gone".into())));
    let steps = "When executing control query: q / Then an error should be raised";
    assert_eq!(outcome_on(&mut broken, &Dialect::default(), steps), "the query broke the engine");
}

#[test]
fn floats_are_compared_to_the_digits_that_the_engine_sends() {
    let dialect = Dialect::from_yaml("comparison: {float_digits: 15}").unwrap();
    let steps = "When executing query: RETURN 0.1 + 0.2 AS x / Then the result should be: / | x | / | 0.3 |";
    assert_eq!(outcome_on(&mut Reference::new(dialect.clone()), &dialect, steps), "passed");
}

#[test]
fn the_judge_decides_an_open_outcome() {
    let steps = "When executing query: UNWIND [1, 2] AS x RETURN x LIMIT 1 \
                 / Then the outcome should be one that the language allows";
    for (value, expected) in [(1_i64, "passed"), (2, "passed"), (3, "wrong values")] {
        let table =
            Table { columns: vec!["x".into()], rows: vec![vec![value.into()]], ..Table::default() };
        assert_eq!(outcome_on(&mut Always(Ok(table)), &Dialect::default(), steps), expected);
    }
}

#[test]
fn an_empty_graph_keeps_the_background_until_the_first_query() {
    let count = |n| {
        format!(
            "When executing query: MATCH (n) RETURN count(*) AS n\nThen the result should be:\n| n |\n| {n} |"
        )
    };
    let text = format!(
        "Feature: f\nBackground:\nGiven having executed: CREATE ()\n\
         Scenario: s\nGiven an empty graph\n{}\nGiven any graph\n{}",
        count(1),
        count(0)
    );
    let (scenario, dialect) = (&parse(&text).unwrap().scenarios[0], Dialect::default());
    assert_eq!(play(scenario, &dialect, &mut Reference::new(dialect.clone())), Ok(()));
    let setups: Vec<_> = scenario.cases().into_iter().map(|case| case.setup).collect();
    assert_eq!(setups, [vec!["CREATE ()"], vec![]]);
}

#[test]
fn a_void_procedure_has_no_outputs() {
    for declaration in ["test.idle() :: VOID: / |", "test.idle() :: VOID", "test.idle() :: ():"] {
        let call = "When executing query: CALL test.idle() / Then the result should be empty";
        assert_outcome(&format!("Given there exists a procedure {declaration} / {call}"), "passed");
    }
}

#[test]
fn a_detail_in_free_text_is_not_compared() {
    let query = "When executing query: RETURN x";
    for (kind, detail, expected) in [
        ("SyntaxError", "Variable `x` not defined (line 1: 8)", "passed"),
        ("TypeError", "Variable `x` not defined", "wrong error"),
        ("SyntaxError", "UnknownFunction", "wrong error"),
    ] {
        let step = format!("Then a {kind} should be raised at compile time: {detail}");
        assert_outcome(&format!("{query} / {step}"), expected);
    }
}

#[test]
fn errors_are_compared_as_the_judge_compares_them() {
    let steps = "When executing query: q / Then a TypeError should be raised at runtime";
    let early = Error::syntax(Detail::InvalidArgumentType, Span::default(), "");
    let internal = Error::runtime(ErrorKind::InternalError, Detail::Unknown, "");
    let outcome = |error: Error, steps| {
        outcome_on(&mut Always(Err(error.into())), &Dialect::default(), steps)
    };
    assert_eq!(outcome(early, steps), "passed");
    assert_eq!(
        outcome(internal, "When executing query: q / Then an error should be raised"),
        "wrong error"
    );
}

#[test]
fn a_reused_id_is_named_as_the_likely_cause() {
    let text = "Feature: f\nScenario: s\nWhen executing query: CREATE ()\n\
                Then the side effects should be:\n| +nodes | 2 |\n| -nodes | 1 |";
    let dialect = Dialect::default();
    let played =
        play(&parse(text).unwrap().scenarios[0], &dialect, &mut Reference::new(dialect.clone()));
    let Err(Halt::Failed(mismatch)) = played else { panic!("{played:?}") };
    assert!(mismatch.message.unwrap().contains("reuse ids"));
}
