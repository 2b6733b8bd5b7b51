//! Engines that are broken in one way each. `fuzz` and `gate` must be red, and say why.

use std::io::Write;
use std::time::Duration;

use cydiff_core::Optimized;
use cydiff_model::Dialect;
use cydiff_protocol::Reply;
use regex::{Regex, RegexBuilder};
use serde_json::{Value, json};

use self::Cause::*;
use self::Quirk::*;
use crate::support::{Folder, Ran, scenario};

/// What an adapter around our optimized evaluator does. Each starts with a regular expression.
enum Quirk {
    /// On such a request: an error of this kind and message.
    Raises(&'static str, &'static str, &'static str),
    /// On such a request: this line.
    Replies(&'static str, &'static str),
    /// On such a request: this on standard error, and an exit.
    Dies(&'static str, &'static str),
    /// On such a request: nothing.
    Hangs(&'static str),
    EditsRequest(&'static str, &'static str),
    EditsReply(&'static str, &'static str),
}

/// What must be reported.
enum Cause {
    /// A finding of this kind if one is given, whose query or outcome matches.
    Finding(&'static str, &'static str),
    /// That most cases were inconclusive, for this reason.
    Inconclusive(&'static str),
}

const UPDATE: &str = r"\b(SET|MERGE|DELETE|REMOVE)\b";
const NULL_POINTER: &str = "java.lang.NullPointerException";
const ANY_ERROR: &str = r#"^\{"error".*"#;
/// Any query with a result, but for those that read the graph back.
const MOST_QUERIES: &str = r"RETURN.*\bAS\b|\b(SET|MERGE|DELETE|REMOVE|WITH)\b";
const PANIC: &str = "thread 'main' panicked at src/unwind.rs:3:5:\nno such row";

/// With a name, and enough cases to meet the quirk several times.
type Engine = (&'static str, u64, Quirk, Cause);

#[rustfmt::skip]
const ENGINES: &[Engine] = &[
    // An exception is no gap, whatever kind it is given.
    ("throws-on-updates", 15, Raises(UPDATE, "Unknown", NULL_POINTER), Finding("unexpected-error", NULL_POINTER)),
    ("throws-on-desc", 40, Raises(r"\bDESC", "Unknown", "IllegalStateException"), Finding("unexpected-error", "DESC.*IllegalState")),
    ("throws-as-a-syntax-error", 30, Raises(r"\bUNWIND\b", "SyntaxError", NULL_POINTER), Finding("unexpected-error", "UNWIND.*NullPointer")),
    ("fails-in-its-own-words", 40, Raises(r"\bOPTIONAL MATCH\b", "TypeError", "slot 3 is empty"), Finding("unexpected-error", "OPTIONAL.*slot 3")),
    ("has-a-broken-adapter", 40, Raises(r"\bOPTIONAL\b", "AdapterError", "no column 0"), Finding("unexpected-error", "the adapter failed: no column 0")),
    ("cannot-be-read-back", 5, Raises("RETURN a, r, b\"", "Unknown", "no ends"), Finding("", "no ends.*read back with")),
    // Nor is a feature that is accepted and then ignored.
    ("ignores-distinct", 400, EditsRequest(r"\bDISTINCT\b", ""), Finding("", "DISTINCT")),
    ("ignores-desc", 400, EditsRequest(r"\bDESC(ENDING)?\b", ""), Finding("wrong-order", "DESC")),
    ("ignores-limit", 200, EditsRequest(r"\bLIMIT \d+( [-+] \d+)?", ""), Finding("extra-rows", "LIMIT")),
    ("ignores-optional", 600, EditsRequest(r"\bOPTIONAL\b", ""), Finding("missing-rows", "OPTIONAL")),
    ("ignores-detach", 400, EditsRequest(r"\bDETACH\b", ""), Finding("unexpected-error", "DETACH")),
    ("merges-by-creating", 200, EditsRequest(r"\bMERGE\b", "CREATE"), Finding("wrong-graph", "MERGE")),
    ("loses-updates", 300, Replies(r#"\bSET\b[^R]*","params""#, r#"{"columns":[],"rows":[]}"#), Finding("wrong-graph", "SET")),
    ("never-resets", 5, Replies(r#""op":"reset""#, "{}"), Finding("wrong-setup", "")),
    ("loses-labels", 10, EditsReply(r#""labels":\[[^\]]*\]"#, r#""labels":[]"#), Finding("wrong-setup", r"\(\w*:")),
    ("renames-columns", 10, EditsReply(r#""columns":\[""#, r#""columns":["_"#), Finding("wrong-columns", "\"_")),
    // An engine's own failure is never the error that was due.
    ("swallows-errors", 400, EditsReply(ANY_ERROR, r#"{"rows":[]}"#), Finding("missing-error", "")),
    ("throws-for-any-error", 300, EditsReply(ANY_ERROR, r#"{"error":{"message":"NullPointerException"}}"#), Finding("wrong-error", "NullPointer")),
    // Breakdowns.
    ("panics", 30, Dies(r"\bUNWIND\b", PANIC), Finding("breakdown", r"no such row \(panicked at src/unwind.rs")),
    ("hangs", 150, Hangs(r"\bUNION\b"), Finding("breakdown", "UNION.*no answer within")),
    ("garbles", 40, Replies(r"\bOPTIONAL\b", "Segmentation fault"), Finding("breakdown", "garbled reply.*Segmentation")),
    ("sends-no-value", 40, Replies(r"\bOPTIONAL\b", r#"{"columns":["a"],"rows":[[{"$date":"soon"}]]}"#), Finding("unexpected-error", "malformed value")),
    // Testing nothing is no pass.
    ("supports-nothing", 40, Raises(MOST_QUERIES, "Unsupported", "not in this edition"), Inconclusive("not in this edition")),
    ("always-gives-up", 40, Raises(MOST_QUERIES, "BudgetSpent", ""), Inconclusive("ran out of steps")),
];

fn regex(pattern: &str) -> Regex {
    RegexBuilder::new(pattern).case_insensitive(true).build().unwrap()
}

/// The flag for an engine with the quirks of these names. This very program plays it.
pub fn engine(quirks: &str) -> String {
    let script =
        format!(r#"QUIRKS={quirks} exec "$0" --ignored --exact misbehaving::play 3>&1 >&2"#);
    let program = std::env::current_exe().unwrap();
    let command = shlex::try_join(["sh", "-c", &script, program.to_str().unwrap()]).unwrap();
    format!("--engine {}", shlex::try_quote(&format!("exec:{command}")).unwrap())
}

#[test]
#[ignore = "the adapter of the other tests"]
fn play() {
    let Ok(names) = std::env::var("QUIRKS") else { return };
    let quirks = ENGINES.iter().filter(|(name, ..)| names.split(',').any(|it| it == *name));
    let quirks: Vec<_> = quirks.map(|(_, _, quirk, _)| (quirk.trigger(), quirk)).collect();
    // The test runner writes on standard output.
    let mut replies = std::fs::OpenOptions::new().write(true).open("/dev/fd/3").unwrap();
    let mut target = Optimized::new(Dialect::default());
    for request in std::io::stdin().lines() {
        let reply = answer(&quirks, request.unwrap(), &mut target);
        replies.write_all((reply + "\n").as_bytes()).unwrap();
    }
}

fn answer(quirks: &[(Regex, &Quirk)], request: String, target: &mut Optimized) -> String {
    let Some(((trigger, quirk), others)) = quirks.split_first() else {
        return serde_json::to_string(&Reply::answer(request.into(), target)).unwrap();
    };
    match quirk {
        EditsRequest(_, new) => answer(others, trigger.replace_all(&request, *new).into(), target),
        EditsReply(_, new) => trigger.replace_all(&answer(others, request, target), *new).into(),
        _ if !trigger.is_match(&request) => answer(others, request, target),
        Raises(_, kind, message) => {
            json!({"error": {"kind": kind, "message": message}}).to_string()
        }
        Replies(_, line) => (*line).into(),
        Dies(_, last_words) => {
            let log = format!("{last_words}\n{}", "a-setting yes\n".repeat(500));
            std::io::stderr().write_all(log.as_bytes()).unwrap();
            std::process::exit(101)
        }
        Hangs(_) => loop {
            std::thread::sleep(Duration::from_secs(60));
        },
    }
}

impl Quirk {
    fn trigger(&self) -> Regex {
        match self {
            Raises(it, ..) | Replies(it, _) | Dies(it, _) | Hangs(it) => regex(it),
            EditsRequest(it, _) | EditsReply(it, _) => regex(it),
        }
    }
}

impl Cause {
    fn is_in(&self, campaign: &Value) -> bool {
        match self {
            Finding(kind, shown) => campaign["findings"].as_array().unwrap().iter().any(|it| {
                let text = format!("{} {} {}", it["setup"], it["query"], it["observed"]);
                it["kind"].as_str().unwrap().contains(kind) && regex(shown).is_match(&text)
            }),
            Inconclusive(_) => campaign["inconclusive"].as_u64() > campaign["agreed"].as_u64(),
        }
    }
}

/// What is wrong with cydiff's reports on this engine.
fn faults_of_cydiff((name, cases, quirk, cause): &Engine, baseline: &str) -> Vec<String> {
    let folder = configured(*cases);
    folder.write("cydiff-baseline.yaml", baseline);
    let timeout = if matches!(quirk, Hangs(_)) { "300ms" } else { "60s" };
    let fault = |command: &str| {
        let flags = format!("{} --jobs 1 --timeout {timeout} --json r.json", engine(name));
        let Ran { status, stdout, stderr } = folder.cydiff(&format!("{command} {flags}"));
        let json: Value = serde_json::from_str(&folder.read("r.json")).unwrap();
        let is_explained = match cause {
            Finding(..) if matches!(quirk, Raises(..)) => json["dialect"]["lacks"] == json!([]),
            Finding(..) => true,
            Inconclusive(reason) => stdout.contains(reason),
        };
        let is_right = status == Some(1) && cause.is_in(json.get("campaign").unwrap_or(&json));
        (!is_right || !is_explained).then(|| format!("{name}: {command}\n{stdout}{stderr}"))
    };
    // The probe meets each quirk, but takes no missing error for a witness.
    let cases = if matches!(cause, Finding("missing-error", _)) { *cases } else { 15.min(*cases) };
    [&format!("fuzz --cases {cases} --no-explain"), "gate"].into_iter().filter_map(fault).collect()
}

fn configured(cases: u64) -> Folder {
    let folder = Folder::new();
    folder.write("cydiff.yaml", format!("gate: {{features: [f.feature], cases: {cases}}}"));
    folder.feature("f.feature", &[scenario("good", "RETURN 1", "1")]);
    folder
}

#[test]
fn fuzz_and_gate_are_red_with_the_true_cause() {
    let (folder, sound) = (configured(600), engine(""));
    folder.cydiff(&format!("fuzz --cases 40 {sound}")).exits(0).says("no gaps");
    folder.cydiff(&format!("gate --update-baseline {sound}")).exits(0);
    let baseline = folder.read("cydiff-baseline.yaml");
    let check = |engines: &[Engine]| -> Vec<_> {
        engines.iter().flat_map(|engine| faults_of_cydiff(engine, &baseline)).collect()
    };
    let faults = std::thread::scope(|scope| {
        let parts = ENGINES.chunks(ENGINES.len().div_ceil(4));
        let threads: Vec<_> = parts.map(|part| scope.spawn(move || check(part))).collect();
        threads.into_iter().flat_map(|thread| thread.join().unwrap()).collect::<Vec<_>>()
    });
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
