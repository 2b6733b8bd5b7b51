//! What every report must say, and what none may hold.

use crate::support::{Folder, scenario};

const REPORTS: [&str; 5] = ["json", "junit", "cucumber", "markdown", "html"];

fn all_reports() -> String {
    REPORTS.map(|name| format!("--{name} r.{name}")).join(" ")
}

/// An adapter that gives the same error for every query.
fn failing(folder: &Folder, kind: &str, message: &str) -> &'static str {
    let script = r#"while read -r line; do case $line in
        *'"hello"'*) echo '{"protocol":1,"name":"mock","version":"1"}' ;;
        *'"reset"'*) echo '{}' ;;
        *) cat error.json ;;
    esac; done"#;
    let error = serde_json::json!({"error": {"kind": kind, "message": message}});
    folder.write("adapter.sh", script).write("error.json", format!("{error}\n"));
    "--engine 'exec:sh adapter.sh'"
}

#[test]
fn every_report_lists_the_gaps() {
    let folder = Folder::new();
    folder.write("d.yaml", "{lacks: [xor], lacks_functions: [haversin]}");
    folder.feature("f.feature", &[scenario("s", "RETURN 1", "1")]);
    folder.write("cydiff.yaml", "gate: {engine: optimized, features: [f.feature], cases: 5}");
    for command in ["run f.feature", "fuzz --cases 5", "gate --update-baseline"] {
        let command = format!("{command} --dialect d.yaml --json result.json");
        folder.cydiff(&command).exits(0).says("lacks xor").says("haversin");
        folder.cydiff(&format!("merge result.json {}", all_reports())).exits(0).says("lacks xor");
        for text in REPORTS.map(|name| folder.read(&format!("r.{name}"))) {
            assert!(text.contains("xor") && text.contains("haversin"), "{command}: {text}");
        }
    }
}

#[test]
fn a_campaign_that_is_mostly_inconclusive_or_cut_short_fails_in_every_report() {
    let folder = Folder::new();
    let clean = folder.cydiff("fuzz --cases 9 --format json").exits(0).json();
    let (mut doubtful, mut stopped) = (clean.clone(), clean);
    (doubtful["agreed"], doubtful["inconclusive"]) = (4.into(), 5.into());
    stopped["interrupted"] = true.into();
    for (result, cause) in [(doubtful, "5 of 9 cases were inconclusive"), (stopped, "interrupted")]
    {
        folder.write("result.json", result.to_string());
        folder.cydiff(&format!("merge result.json {}", all_reports())).exits(1).says(cause);
        for text in REPORTS[1..].iter().map(|name| folder.read(&format!("r.{name}"))) {
            assert!(text.contains(cause) && text.contains("fail"), "{text}");
        }
    }
}

#[test]
fn an_engines_control_characters_are_spelt_out() {
    let folder = Folder::new();
    let engine = failing(&folder, "TypeError", "a\u{1b}[35mb\u{7}\u{9b}\r\0c");
    folder.feature("f.feature", &[scenario("s", "RETURN 1", "1")]);
    for command in ["run f.feature", "fuzz --cases 2", "query 'RETURN 1'", "check 'RETURN 1'"] {
        let has_reports = !command.contains("RETURN");
        let reports = if has_reports { "--markdown m.md --bug-reports b.md" } else { "" };
        let mut command = folder.command(&format!("{command} {engine} {reports}"));
        let output = command.env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR").output().unwrap();
        let streams = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        let terminal = streams.concat();
        assert!(terminal.contains("[35mb") && terminal.contains("\u{1b}[0m"), "{terminal}");
        for text in [terminal, folder.read("m.md"), folder.read("b.md")] {
            let is_raw =
                text.contains("\u{1b}[35m") || text.contains(['\u{7}', '\u{9b}', '\r', '\0']);
            assert!(!is_raw, "{text:?}");
        }
    }
}

#[test]
fn run_says_so_when_it_passes_over_the_configured_engine() {
    let folder = Folder::new();
    folder.feature("f.feature", &[scenario("s", "RETURN 1", "1")]);
    for config in ["engines: {mine: {engine: reference}}", "gate: {engine: mine}"] {
        let ran = folder.write("cydiff.yaml", config).cydiff("run f.feature").exits(0);
        ran.says("cydiff's own evaluator").says("--engine mine");
        assert_eq!(folder.cydiff("run f.feature --engine optimized").exits(0).stderr, "");
    }
    folder.write("cydiff.yaml", "gate: {engine: optimized}");
    assert_eq!(folder.cydiff("run f.feature").exits(0).stderr, "");
}

#[test]
fn an_empty_tag_expression_selects_everything() {
    let folder = Folder::new();
    let scenarios = [scenario("a", "RETURN 1", "1"), "@b\n".into(), scenario("b", "RETURN 1", "1")];
    folder.feature("f.feature", &scenarios);
    for (tags, passed) in [("", 2), (" ", 2), (" @b ", 1)] {
        let ran = folder.cydiff(&format!("run f.feature --tags '{tags}' --format json"));
        assert_eq!(ran.counts(), [passed, 0, 0]);
    }
}

/// The keys that Cucumber's schema for its JVM implementation requires.
#[test]
fn cucumber_json_has_every_required_key() {
    let folder = Folder::new();
    let engine = failing(&folder, "TypeError", "no");
    folder.feature("f.feature", &[scenario("s", "RETURN 1", "1")]).write("d.yaml", "lacks: [xor]");
    folder.write("cydiff.yaml", "gate: {features: [f.feature], cases: 1}");
    let features = folder.cydiff(&format!("gate {engine} --dialect d.yaml --cucumber -")).json();
    let each = |list: &serde_json::Value, keys: &str| {
        let items = list.as_array().unwrap().clone();
        assert!(items.iter().all(|item| keys.split(' ').all(|key| !item[key].is_null())), "{list}");
        items
    };
    let features = each(&features, "uri id line keyword name description elements");
    assert_eq!(features.len(), 4);
    for feature in features {
        for element in each(&feature["elements"], "line type keyword name description steps") {
            each(&element["steps"], "keyword line name result");
        }
    }
}
