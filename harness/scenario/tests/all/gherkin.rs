//! Reading feature files.

use cydiff_scenario::{Scenario, parse};

fn scenarios(text: &str) -> Vec<Scenario> {
    parse(text).unwrap().scenarios
}

fn texts(scenario: &Scenario) -> Vec<&str> {
    scenario.steps.iter().map(|step| step.text.as_str()).collect()
}

#[test]
fn backgrounds_and_tags_reach_only_their_own_scenarios() {
    let found = scenarios(
        "@all @dialect:formal
        Feature: f
          When this is read, it is a description.
          Background:
            Given outer
          Scenario: first
            Then a
          @ruled
          Rule: one
            Background:
              Given inner
            @dialect:neo4j-2017 @tuning:7 # a comment
            Example: second
              * b
          Rule: two
            @ignore
            Scenario: third
              But c",
    );
    let steps: Vec<_> = found.iter().map(texts).collect();
    assert_eq!(steps, [vec!["outer", "a"], vec!["outer", "inner", "b"], vec!["outer", "c"]]);
    assert_eq!((found[0].dialect(), found[0].tuning()), (Some("formal"), 0));
    assert_eq!((found[1].dialect(), found[1].tuning()), (Some("neo4j-2017"), 7));
    assert_eq!(found[2].tags, ["all", "dialect:formal", "ignore"]);
    assert!(found[2].is_ignored() && !found[1].is_ignored());
}

#[test]
fn an_outline_fills_in_declared_columns_once() {
    let found = scenarios(
        r#"Feature: f
          Scenario Outline: with <a>
            When executing query:
              """
              RETURN 1 <= <a>, <b> <> <c>
              """
            Then it is:
              | <b> |
            Examples:
              | a   | b    |
              | <b> | '\'' |
              #| 0 | 0 |
            @ignore
            Examples:
              | a     | b       |
              | x\|y | 'a\\\\' |"#,
    );
    let [first, second] = &found[..] else { panic!("{found:?}") };
    assert_eq!(first.steps[0].doc_string.as_deref(), Some(r"RETURN 1 <= <b>, '\'' <> <c>"));
    assert_eq!(second.steps[1].table, [[r"'a\\'"]]);
    assert_eq!((second.title().as_str(), second.line), ("with x|y (example 2)", 16));
    assert!(second.is_ignored() && !first.is_ignored());
}

#[test]
fn a_doc_string_keeps_all_but_its_margin() {
    let text =
        "Feature: f\nScenario: s\n  When q\n  ```cypher\n    a\n\n # b\n  | c\n  \"\"\"\n  ```";
    let doc_string = scenarios(text)[0].steps[0].doc_string.clone();
    assert_eq!(doc_string.as_deref(), Some("  a\n\n# b\n| c\n\"\"\""));
}

#[test]
fn line_ends_tabs_and_a_mark_change_nothing() {
    let clean = "Feature: f\n  Scenario: s\n    When q\n    \"\"\"\n    a\n    \"\"\"\n    Then t\n      | a | b |\n";
    let saved = format!("\u{FEFF}{}", clean.trim_end().replace("  ", "\t").replace('\n', "\r\n"));
    assert_eq!(parse(&saved), parse(clean));
    assert_eq!(scenarios(clean)[0].steps[1].table, [["a", "b"]]);
}

#[test]
fn a_bad_file_names_its_line_and_cause() {
    for (text, error) in [
        ("\n", "line 1: the file is empty"),
        ("\nScenario: s", "line 2: expected `Feature:`"),
        ("MATCH (n) RETURN n", "line 1: expected `Feature:`"),
        ("Feature: f\nFeature: g", "line 2: a file holds only one"),
        ("Feature: f\nScenaro: s\nGiven any graph", "line 3: this step is not under"),
        ("Feature: f\nScenario: s\nGiven any graph\nWen x", "line 4: expected a step"),
        ("Feature: f\nScenario: s\nWhen q\n\"\"\"\nRETURN 1", "line 4: this doc string has no"),
        ("Feature: f\nScenario: s\nThen t\n| a |\n| 1 | 2 |", "line 5: this row has 2 cells"),
        ("Feature: f\nScenario: s\nThen t\n| a | b", "line 4: a row must end with |"),
        ("Feature: f\nScenario: s\nThn t\n| a |", "line 4: a table or a doc string must follow"),
        (
            "Feature: f\nScenario Outline: s\nThen t\nExamples:\n| a |",
            "line 2: this outline has no",
        ),
        ("Feature: f\nScenario: s\nBackground:", "line 3: `Background:` must come first"),
        ("Feature: f\nScenario: s\nGivn having executed: CREATE ()", "line 3: a step starts with"),
        ("Feature: f\nBackground:\ngiven the docks graph", "line 3: a step starts with"),
        ("Feature: f\nScenario: s\nGiven: any graph", "line 3: a step starts with"),
        ("Feature: f\nScenario: s\nhaving executed: CREATE ()", "line 3: a step starts with"),
        ("Feature: f\nSoit having executed:\n\"\"\"\nq\n\"\"\"", "line 2: a step starts with"),
        ("@tuning:x\nFeature: f", "line 1: `@tuning:x` needs a whole number"),
    ] {
        let found = parse(text).expect_err(text).to_string();
        assert!(found.starts_with(error), "{text:?} gave {found}");
    }
}

#[test]
fn an_outline_cannot_expand_without_bound() {
    let (step, value) = ("<a>".repeat(2000), "x".repeat(200_000));
    let text =
        format!("Feature: f\nScenario Outline: s\nThen {step}\nExamples:\n| a |\n| {value} |");
    assert!(parse(&text).unwrap_err().message.contains("expands to more than"));
}

#[test]
fn tags_need_no_space_between_them() {
    assert_eq!(scenarios("Feature: f\n@a@b @c #@d\nScenario: s")[0].tags, ["a", "b", "c"]);
}

#[test]
fn prose_that_ends_like_a_step_is_a_description() {
    let text = "Feature: f\nScenario: s\nNeeds an empty graph\nNote: it is slow\nGiven any graph";
    assert_eq!(scenarios(text)[0].steps.len(), 1);
}
