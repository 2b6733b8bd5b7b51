//! From divergences to findings: their share of the runs, their causes and their titles.

use std::cell::Cell;

use cydiff_campaign::{Campaign, Class, Options, Severity, Summary};
use cydiff_core::{Failure, Optimized, Target};
use cydiff_model::{Detail, Dialect, Error, ErrorKind, Map, Table, Value};
use itertools::Itertools;

use crate::{case, faulty, shrink, tampered};

/// A campaign that goes round these queries.
fn run<T: Target + 'static>(
    queries: &[&str],
    change: impl FnOnce(&mut Options),
    open: impl Fn() -> T + Sync,
) -> Summary {
    let source = |_, number| case("", queries[number as usize % queries.len()]);
    let mut campaign = Campaign::new(Dialect::default(), Options::default());
    campaign.source = Some(&source);
    campaign.options.cases = Some(300);
    change(&mut campaign.options);
    campaign.run(&|| Ok(Box::new(open())), &mut ())
}

fn said(message: &str) -> Failure {
    Error::runtime(ErrorKind::Unknown, Detail::Unknown, message).into()
}

#[test]
fn a_refusal_is_a_gap_however_it_is_worded() {
    let queries = ["RETURN {a: 1} AS x", "RETURN [1] AS x", "RETURN 1 AS x", "RETURN 2 AS x"];
    let open = || {
        tampered(|text, answer| match text {
            _ if text.contains('{') => Err(said("Expected RBrace, found Colon")),
            _ if text.contains('[') => Err(said("lists are supported only in UNWIND")),
            _ => answer,
        })
    };
    let summary = run(&queries, |options| options.refusals_are_gaps = true, open);
    assert!(summary.findings.is_empty() && summary.tally.inconclusive == 150, "{summary:#?}");
    assert_eq!(summary.refusals.iter().map(|it| it.hits).collect_vec(), [75, 75]);
}

#[test]
fn new_cases_have_their_share_of_the_runs_from_the_start() {
    thread_local!(static RUNS: Cell<(u64, u64)> = const { Cell::new((0, 0)) });
    let long = "UNWIND [1, 2, 3] AS x WITH x, [x, 2] AS y WHERE x > 0 RETURN size(y) + 1 AS z";
    let open = || {
        tampered(|text, answer| {
            let (new, all) = RUNS.get();
            let (new, all) = (new + u64::from(text.contains("AS fresh")), all + 1);
            RUNS.set((new, all));
            // Each divergence takes a run more, and the campaign of 300 cases has not yet ended.
            assert!(new >= 299 || 2 * new + 4 >= all, "{new} new cases in {all} runs");
            if text.contains("size(") { Ok(Table::default()) } else { answer }
        })
    };
    let mut queries = vec!["RETURN 1 AS fresh"; 300];
    queries[0] = long;
    let summary = run(&queries, |_| (), open);
    let [finding] = &summary.findings[..] else { panic!("{summary:#?}") };
    assert!(finding.cause.class == Class::WrongAnswer && finding.query.len() < 25, "{finding:#?}");
}

#[test]
fn findings_that_one_workaround_mends_are_one() {
    // An engine whose operators all bind alike, from left to right.
    let flat = [
        ("RETURN 1 + 2 * 3 AS x", Value::from(9)),
        ("RETURN true OR true AND false AS x", false.into()),
        ("RETURN 7 - 4 % 3 AS x", 0.into()),
    ];
    let open = || {
        let flat = flat.clone();
        tampered(move |text, answer| match flat.iter().find(|(query, _)| *query == text) {
            Some((_, value)) => Ok(Table { rows: vec![vec![value.clone()]], ..answer? }),
            None => answer,
        })
    };
    let summary = run(&flat.each_ref().map(|(query, _)| *query), |_| (), open);
    let [finding] = &summary.findings[..] else { panic!("{summary:#?}") };
    assert!(finding.title().starts_with("operators have the wrong precedence: RETURN"));
    assert_eq!(finding.hits, 300);
}

#[test]
fn all_writes_that_limit_zero_skips_are_one_finding() {
    /// Runs nothing if it is asked for no row.
    struct Idle(Optimized);
    impl Target for Idle {
        fn name(&self) -> &str {
            "idle"
        }
        fn reset(&mut self) -> Result<(), Failure> {
            self.0.reset()
        }
        fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
            let idle = text.find("RETURN").filter(|_| text.ends_with("LIMIT 0"));
            self.0.query(&text[idle.unwrap_or(0)..], params)
        }
    }
    let queries = ["CREATE () RETURN 0 AS a LIMIT 0", "MERGE () RETURN 0 AS a LIMIT 0"];
    let summary = run(&queries, |_| (), || Idle(Optimized::new(Dialect::default())));
    let [finding] = &summary.findings[..] else { panic!("{summary:#?}") };
    assert!(finding.title().starts_with("LIMIT 0 ") && finding.hits == 300, "{finding:#?}");
}

#[test]
fn errors_that_fresh_names_end_are_one_finding_though_another_lies_behind_them() {
    let queries =
        ["UNWIND [(a)-->() | 0] AS b CREATE (a)", "RETURN [a IN [] | [a IN [] | 0]] AS b"];
    let open = || {
        tampered(move |text, answer| match queries.iter().position(|query| *query == text) {
            Some(0) => Err(said("this name is taken")),
            Some(_) => Err(said("an outer name is hidden")),
            None if text.contains("a_2") => Err(said("no room for a slot")),
            None => answer,
        })
    };
    let summary = run(&queries, |_| (), open);
    let [finding] = &summary.findings[..] else { panic!("{summary:#?}") };
    assert!(finding.title().starts_with("two variables of one name"), "{finding:#?}");
}

#[test]
fn an_exception_is_one_finding_whether_a_table_or_another_error_was_due() {
    let queries = ["RETURN 1 / 0", "RETURN 1 / 1", "RETURN 9223372036854775807 + 1"];
    let thrown = || Error::internal("the page was changed by another writer").into();
    let open = || {
        tampered(move |text, answer| if queries.contains(&text) { Err(thrown()) } else { answer })
    };
    let summary = run(&queries, |_| (), open);
    assert_eq!(summary.findings.iter().map(|it| it.hits).collect_vec(), [300]);
}

#[test]
fn an_error_that_follows_from_a_wrong_row_is_reported_as_that_row() {
    let source = |_, _| case("CREATE ()-[:T]->({v: 'a'})", "MATCH ()-->(b)<--() RETURN sum(b.v)");
    let mut campaign = Campaign::new(Dialect::default(), Options::default());
    campaign.source = Some(&source);
    (campaign.options.cases, campaign.options.explain) = (Some(20), false);
    let summary = campaign.run(&|| Ok(Box::new(faulty("shared-relationship"))), &mut ());
    let [finding] = &summary.findings[..] else { panic!("{summary:#?}") };
    assert_eq!((finding.cause.class, finding.hits), (Class::WrongAnswer, 20), "{finding:#?}");
    assert!(!finding.query.contains("sum"), "{finding:#?}");
}

#[test]
fn all_writes_that_a_failed_query_keeps_are_one_finding() {
    /// Runs a query up to its `RETURN` first.
    struct NotAtomic(Optimized);
    impl Target for NotAtomic {
        fn name(&self) -> &str {
            "not atomic"
        }
        fn reset(&mut self) -> Result<(), Failure> {
            self.0.reset()
        }
        fn query(&mut self, text: &str, params: &Map) -> Result<Table, Failure> {
            let writes = text.split(" RETURN").next().unwrap();
            self.0.query(text, params).inspect_err(|_| _ = self.0.query(writes, params))
        }
    }
    let queries = ["CREATE () RETURN 1 / 0", "MERGE (:A) RETURN 9223372036854775807 + 1"];
    let summary = run(&queries, |_| (), || NotAtomic(Optimized::new(Dialect::default())));
    let [finding] = &summary.findings[..] else { panic!("{summary:#?}") };
    assert!(finding.title().starts_with("a query that fails keeps its writes: "));
    assert_eq!((finding.severity(), finding.hits), (Severity::WrongData, 300));
}

#[test]
fn errors_that_differ_only_in_the_types_that_they_name_are_one_finding() {
    let open = || {
        tampered(|text, answer| match text {
            _ if text.contains('^') => Err(said("COALESCE types float and text cannot be matched")),
            _ if text.contains('%') => Err(said("COALESCE types node and map cannot be matched")),
            _ if text.contains('*') => Err(said("UNION types node and map cannot be matched")),
            _ => answer,
        })
    };
    let summary = run(&["RETURN 1 ^ 2", "RETURN 1 % 2", "RETURN 1 * 2"], |_| (), open);
    assert_eq!(summary.findings.iter().map(|it| it.hits).collect_vec(), [200, 100]);
}

#[test]
fn each_witness_is_reported_though_the_campaign_ends_before_it_is_shrunk() {
    let mut campaign = Campaign::new(Dialect::default(), Options::default());
    campaign.witnesses = vec![case("", "RETURN 1 ^ 2"), case("", "RETURN 1 % 2")];
    campaign.options.shrink_share = 1;
    let open = || {
        let mut runs = 0;
        let engine = tampered(move |text, answer| {
            runs += 1;
            match text {
                _ if runs > 20 => Err(Failure::Unreachable("gone".into())),
                "RETURN 1 ^ 2" | "RETURN 1 % 2" => Ok(Table { rows: vec![], ..answer? }),
                _ => answer,
            }
        });
        Ok(Box::new(engine) as Box<dyn Target>)
    };
    let findings = campaign.run(&open, &mut ()).findings;
    assert_eq!(findings.iter().map(|it| it.case).collect_vec(), [Some(0), Some(1)]);
}

#[test]
fn twin_functions_are_one_finding_and_so_are_crashes_with_one_stack() {
    let stack = |function: &str, address: usize| {
        let frames = (0..5).map(|depth| format!("e.so({function}{depth}+0x1f)[0x{address}]"));
        Failure::Breakdown(format!("it ended with signal: 11\n{}", frames.format("\n")))
    };
    let queries =
        ["ceil(1)", "floor(1)", "1 ^ 2", "1 % 2", "abs(1)"].map(|it| format!("RETURN {it}"));
    let open = || {
        tampered(move |text, answer| match text {
            _ if text.contains("ceil(") || text.contains("floor(") => {
                Ok(Table { rows: vec![], ..answer? })
            }
            _ if text.contains(['^', '%']) => Err(stack("binary", text.len())),
            _ if text.contains("abs(") => Err(stack("call", text.len())),
            _ => answer,
        })
    };
    let summary = run(&queries.each_ref().map(String::as_str), |_| (), open);
    let groups = summary.findings.iter().map(|it| (it.severity(), it.hits)).collect_vec();
    assert_eq!(
        groups,
        [(Severity::Crash, 120), (Severity::Crash, 60), (Severity::WrongResult, 120)]
    );
}

#[test]
fn shrinking_brings_in_no_newer_syntax_and_nothing_that_neo4j_refuses() {
    let query = case("", "CREATE (a), (b) WITH a, b MATCH p = shortestPath((a)-[*]->(b)) RETURN p");
    for word in ["shortestPath", "MATCH"] {
        let mut engine =
            tampered(|text, answer| if text.contains(word) { Err(said("boom")) } else { answer });
        let shrunk = shrink(&query, &mut engine).unwrap().query;
        assert!(!shrunk.contains("FINISH") && shrunk.len() < query.query.len(), "{shrunk}");
        assert_eq!(shrunk.contains("shortestPath"), shrunk.contains("-"), "{shrunk}");
    }
}

#[test]
fn the_worst_comes_first_and_each_title_says_what_is_wrong() {
    let queries = ["RETURN 1 % 2 AS x", "RETURN 1 - 2 AS x", "CREATE ()", "RETURN 1 ^ 2 AS x"];
    let open = || {
        tampered(|text, answer| match text {
            _ if text.contains('%') => Err(said("no remainder")),
            _ if text.contains(" - ") => Ok(Table { rows: vec![vec![Value::Null]], ..answer? }),
            _ if text.contains('^') => Err(Failure::Breakdown("it died of SIGSEGV".into())),
            _ => answer,
        })
    };
    let findings = run(&queries, |_| (), open).findings;
    let severities = findings.iter().map(|it| it.severity()).collect_vec();
    assert_eq!(severities, [Severity::Crash, Severity::WrongResult, Severity::FalseError]);
    let titles = ["it died of SIGSEGV: ", "null in place of ", "“no remainder”: "];
    for (finding, start) in findings.iter().zip(titles) {
        assert!(finding.title().starts_with(start), "{}", finding.title());
    }
    assert_eq!(findings[2].observed.error.as_deref(), Some("no remainder"));
}

#[test]
fn the_two_sides_never_look_alike() {
    let mut twisted = tampered(|text, answer| {
        let mut table = answer?;
        if text.contains("date(") {
            table.rows.iter_mut().flatten().for_each(|value| *value = "2020-01-01".into());
        }
        Ok(table)
    });
    let finding = shrink(&case("", "RETURN date('2020-01-01') AS a"), &mut twisted).unwrap();
    assert_ne!(finding.expected, finding.observed);

    let backwards = case("CREATE ()-[:T]->()-[:T]->()", "MATCH ()<-[a*2]-() RETURN a");
    let finding = shrink(&backwards, &mut faulty("leftward-path-reversed")).unwrap();
    assert_ne!(finding.expected, finding.observed);
}

#[test]
fn an_explanation_must_predict_a_second_case() {
    let query = case("", "RETURN NOT null AS a");
    let finding = shrink(&query, &mut faulty("not-null-is-true")).unwrap();
    assert_eq!(finding.cause.explanation.as_deref(), Some("not-null-is-true"));

    let mut by_chance = tampered(|text, answer| match text {
        "RETURN NOT null AS a" => Ok(Table { rows: vec![vec![true.into()]], ..answer? }),
        _ => answer,
    });
    assert_eq!(shrink(&query, &mut by_chance).unwrap().explained_by, None);
}
