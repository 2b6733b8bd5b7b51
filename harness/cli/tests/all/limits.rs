//! Past each limit comes a refusal, and never a crash. Every run here has a cap on its memory.

use std::fs::File;
use std::process::Command;

use cydiff_model::limits::{NESTING, OPERATOR_CHAIN, QUERY_BYTES};
use serde_json::{Value, json};

use crate::support::{Folder, Ran};

const ENGINES: [&str; 2] = ["reference", "optimized"];

/// Runs `cydiff` in 1 GiB of address space, with `input` on its standard input.
fn capped(arguments: &str, input: &str) -> Ran {
    let folder = Folder::new();
    let input = File::open(folder.write("input", input).path("input")).unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-c", r#"ulimit -v 1048576 && exec "$@""#, "sh", env!("CARGO_BIN_EXE_cydiff")]);
    shell.args(arguments.split(' ')).current_dir(folder.path("")).stdin(input);
    shell.output().unwrap().into()
}

#[track_caller]
fn refused(query: &str, cause: &str) {
    for engine in ENGINES {
        capped(&format!("query --engine {engine} -"), query)
            .exits(1)
            .says("LimitExceeded")
            .says(cause);
    }
}

fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    format!("RETURN {}{inside}{} AS x", open.repeat(depth), close.repeat(depth))
}

#[test]
fn long_and_deep_queries_are_refused() {
    refused(&format!("RETURN 1{}", " ".repeat(QUERY_BYTES)), "bytes in a query");
    for (open, close) in
        [("(", ")"), ("[", "]"), ("{a: ", "}"), ("NOT ", ""), ("EXISTS { RETURN ", " AS x }")]
    {
        refused(&nested(open, "true", close, 50_000), "levels of nesting");
    }
    for (start, link) in [
        ("RETURN 1", " + 1"),
        ("RETURN true", " OR true"),
        ("RETURN {}", ".a"),
        ("RETURN 1 AS a", " UNION RETURN 1 AS a"),
        ("MATCH ()", "--()"),
    ] {
        refused(
            &format!("{start}{}", link.repeat(50_000)),
            &format!("more than {OPERATOR_CHAIN} "),
        );
    }
}

#[test]
fn queries_just_inside_the_limits_are_answered() {
    let links = OPERATOR_CHAIN - 10;
    for (query, expected) in [
        (nested("", "0", " + 1", links), links),
        (nested("abs(", "-7", ")", NESTING - 10), 7),
        ("RETURN size(range(1, 1000000)) AS x".into(), 1_000_000),
    ] {
        for engine in ENGINES {
            let ran = capped(&format!("query --engine {engine} --format json -"), &query).exits(0);
            assert_eq!(ran.json()["rows"], json!([[expected]]));
        }
    }
}

#[test]
fn large_and_deep_values_are_refused() {
    refused("RETURN range(0, 1000000000000)", "items in a list");
    for (start, step, cause) in [
        ("[]", "[a]", "levels of lists and maps"),
        ("{}", "{k: a}", "levels of lists and maps"),
        ("[]", "[a, a]", "parts in a value"),
        ("'x'", "a + a", "bytes in a string"),
        ("'xx'", "replace(a, 'x', a)", "bytes in a string"),
    ] {
        refused(&format!("RETURN reduce(a = {start}, i IN range(1, 1000) | {step})"), cause);
    }
}

#[test]
fn a_regular_expression_neither_explodes_nor_backtracks() {
    refused("RETURN 'a' =~ '((a{999}){999}){999}'", "compiled regular expression");
    let query = format!("RETURN '{}' =~ '(a+)+b' AS x", "a".repeat(5_000));
    capped("query -", &query).exits(0).says("false");
}

#[test]
fn an_exploding_join_is_refused() {
    refused("UNWIND range(1, 100000) AS a UNWIND range(1, 100000) AS b RETURN b", "limit");
}

#[test]
fn values_that_together_fill_the_memory_are_refused() {
    let query = "WITH reduce(s = 'x', i IN range(1, 25) | s + s) AS s \
                 UNWIND range(1, 10000) AS i RETURN s + i";
    refused(query, "limit");
}

#[test]
fn a_search_that_holds_nothing_runs_out_of_time() {
    let query = "WITH range(1, 1000000) AS l \
                 RETURN reduce(s = 0, a IN l | reduce(t = s, b IN l | (t + b) % 7))";
    for engine in ENGINES {
        capped(&format!("query --engine {engine} --timeout 100ms -"), query)
            .exits(1)
            .says("--timeout");
    }
}

#[test]
fn serve_refuses_deep_input_and_goes_on() {
    let request = |text: &str, parameter: &str| {
        format!(r#"{{"op":"query","text":"{text}","params":{{"p":{parameter}}}}}"#)
    };
    let lines = [
        request("RETURN $p", &format!("{}{}", "[".repeat(100_000), "]".repeat(100_000))),
        r#"{"a":"#.repeat(100_000),
        request("RETURN range(0, $p)", "1000000000000"),
        request("RETURN $p AS p", "1"),
    ];
    for engine in ENGINES {
        let ran = capped(&format!("serve --engine {engine}"), &lines.join("\n")).exits(0);
        let replies: Vec<Value> = ran.stdout.lines().map(|line| line.parse().unwrap()).collect();
        assert!(replies[..3].iter().all(|reply| reply["error"].is_object()), "{replies:?}");
        assert_eq!(replies[3]["rows"], json!([[1]]));
    }
}
