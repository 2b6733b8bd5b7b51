//! The steps for indexes, constraints, transactions and whole histories.

use cydiff_core::{Case, Failure, Reference, Step, Target};
use cydiff_model::{Dialect, Map, Table};
use cydiff_scenario::{Draft, Expected, parse};
use cydiff_syntax::schema::SchemaStatement;

use crate::steps::{assert_outcome, outcome_on};

const COUNT: &str = "When executing query: MATCH (n) RETURN count(*) AS n";
const UNIQUE: &str = "CREATE CONSTRAINT FOR (n:A) REQUIRE n.k IS UNIQUE";

/// An engine with only `reset` and `query`, whose `reset` keeps its constraints.
struct Plain(Reference);

impl Target for Plain {
    fn name(&self) -> &str {
        "plain"
    }

    fn reset(&mut self) -> Result<(), Failure> {
        self.0.query("MATCH (n) DETACH DELETE n", &Map::new()).map(drop)
    }

    fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
        self.0.query(text, params)
    }
}

#[test]
fn a_transaction_is_kept_or_undone() {
    let start = "Given a transaction begins / And having executed: CREATE ()";
    for (end, count) in [
        ("And the transaction is committed", 1),
        ("And the transaction is rolled back", 0),
        ("When executing query: RETURN 1 % 0 / Then an error should be raised", 0),
    ] {
        let expected = format!("Then the result should be: / | n | / | {count} |");
        assert_outcome(&format!("{start} / {end} / {COUNT} / {expected}"), "passed");
        let allowed = "Then the outcome should be one that the language allows";
        assert_outcome(&format!("{start} / {end} / {COUNT} / {allowed}"), "passed");
    }
}

#[test]
fn a_schema_step_and_a_commit_may_be_expected_to_fail() {
    let failure = "Then a ConstraintVerificationFailed should be raised";
    let twins = "Given having executed: CREATE (:A {k: 1}), (:A {k: 1.0})";
    assert_outcome(
        &format!("{twins} / When the schema is changed by: {UNIQUE} / {failure}"),
        "passed",
    );
    assert_outcome(
        &format!("When the schema is changed by: {UNIQUE} / {failure}"),
        "missing error",
    );
    let start = "Given the schema is changed by: CREATE CONSTRAINT FOR (n:A) REQUIRE n.k IS NOT NULL \
                 / And a transaction begins / And having executed: CREATE (:A) \
                 / When the transaction is committed";
    assert_outcome(&format!("{start} / Then an error should be raised"), "passed");
    assert_outcome(start, "ending the transaction raised ConstraintValidationFailed");
}

#[test]
fn a_gap_skips_the_scenario_and_no_constraint_is_left_behind() {
    let (dialect, mut plain) = (Dialect::default(), Plain(Reference::new(Dialect::default())));
    let judged = "Then each step should do what the language allows";
    let skipped = "Skipped(\"the engine refuses `transactions`\")";
    for (steps, expected) in [
        (format!("Given a transaction begins / {COUNT}"), skipped),
        (format!("Given a history / And a transaction begins / {COUNT} / {judged}"), skipped),
        (format!("When executing query: {UNIQUE} / Then the result should be empty"), "passed"),
        (format!("Given a history / And the schema is changed by: {UNIQUE} / {judged}"), "passed"),
    ] {
        assert_eq!(outcome_on(&mut plain, &dialect, &steps), expected);
        plain.query("CREATE (:A {k: 1}), (:A {k: 1})", &Map::new()).unwrap();
    }
}

#[test]
fn a_history_that_is_never_judged_fails() {
    let unjudged =
        "a history is not run until the step `each step should do what the language allows`";
    assert_outcome(&format!("Given a history / {COUNT}"), unjudged);
    assert_outcome(
        &format!("Given a history / {COUNT} / Then the result should be empty"),
        unjudged,
    );
    assert_outcome("Given the engine is restarted", "this step must follow `Given a history`");
}

#[test]
fn a_saved_history_reads_back_as_one_case() {
    let params = Map::from_iter([("p".into(), "a|b".into())]);
    let mut case = Case::new(vec!["CREATE (:A)".into()], "RETURN 1 AS a");
    (case.blind, case.tuning) = (true, 7);
    case.steps = vec![
        Step::Reset,
        Step::Schema(SchemaStatement::parse(UNIQUE).unwrap().unwrap()),
        Step::Begin,
        Step::Query("CREATE (:A {k: $p})".into(), params),
        Step::Query("RETURN 0 AS a".into(), Map::new()),
        Step::Commit,
        Step::RollBack,
        Step::Neutral("CHECKPOINT".into()),
        Step::Restart,
        Step::Prefix("CYPHER runtime=slotted".into()),
    ];
    let text = Draft::new("h", &case, Expected::Allowed).to_string();
    let scenario = &parse(&text).unwrap().scenarios[0];
    assert_eq!(scenario.cases(), [case], "{text}");
    let dialect = Dialect::default();
    assert_eq!(
        cydiff_scenario::play(scenario, &dialect, &mut Reference::new(dialect.clone())),
        Ok(())
    );
}
