//! What each fuzz target checks. The workspace's `cargo test` replays `corpus/seeds` on these too.

use cydiff_core::{Judge, Optimized, Verdict};
use cydiff_generate::{Focus, Generator, Unstructured};
use cydiff_model::{Detail, Dialect, Graph, Map};
use cydiff_protocol::{Reply, Request};
use cydiff_syntax::{Context, compile, parse};

/// The optimized evaluator answers a read as the language allows.
pub fn reads(bytes: &[u8]) {
    evaluators_agree(Focus::Reads, bytes);
}

/// The optimized evaluator changes the graph as the language allows.
pub fn updates(bytes: &[u8]) {
    evaluators_agree(Focus::Updates, bytes);
}

/// The optimized evaluator keeps its indexes, constraints and transactions as the language asks.
pub fn histories(bytes: &[u8]) {
    evaluators_agree(Focus::Histories, bytes);
}

/// `cydiff shrink` reads an artifact in just this way.
fn evaluators_agree(focus: Focus, bytes: &[u8]) {
    let judge = Judge::default();
    let case = Generator::new(&judge.dialect).focused(focus).case(&mut Unstructured::new(bytes));
    let mut engine = Optimized::new(judge.dialect.clone());
    let judgement = judge.check(&case, &mut engine).expect("a built-in engine is always in reach");
    if let Verdict::Diverge(divergence) = judgement.verdict {
        panic!("{divergence}; `cydiff shrink ARTIFACT` makes a scenario of it\n{case:#?}");
    }
}

/// In each dialect, a generated query is valid unless it is meant to be rejected.
pub fn validity(bytes: &[u8]) {
    let mut bytes = Unstructured::new(bytes);
    let dialect = bytes.choose(Dialect::BUILT_IN).ok().and_then(|name| Dialect::built_in(name));
    let dialect = dialect.unwrap_or_default();
    let focuses = [Focus::All, Focus::Updates, Focus::PathPatterns, Focus::Rejected];
    let focus = bytes.choose(&focuses).copied().unwrap_or_default();
    let case = Generator::new(&dialect).focused(focus).case(&mut bytes);
    let context =
        Context { dialect: &dialect, parameters: &case.params, procedures: &case.procedures };
    for statement in &case.setup {
        assert_eq!(compile(statement, &context).err(), None, "{statement}");
    }
    let error = compile(&case.query, &context).err();
    assert_eq!(error.is_some(), focus == Focus::Rejected, "{error:?} in {}", case.query);
}

/// Any text is refused with its place marked, or gives a tree that prints and parses to itself.
pub fn query_text(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let context =
        Context { dialect: &Dialect::default(), parameters: &Map::new(), procedures: &[] };
    if let Err(error) = compile(&text, &context) {
        assert!(!error.annotate(&text).is_empty());
    }
    if let Ok(statement) = parse(&text) {
        let printed = statement.to_string();
        match parse(&printed) {
            // The parentheses that printing adds for other engines count toward the limits.
            Err(error) if error.detail == Detail::LimitExceeded => {}
            reparsed => assert_eq!(reparsed, Ok(statement), "{printed}"),
        }
    }
}

/// Any text is refused, or gives scenarios whose cases can be listed.
pub fn feature_file(bytes: &[u8]) {
    if let Ok(feature) = cydiff_scenario::parse(&String::from_utf8_lossy(bytes)) {
        feature.scenarios.iter().for_each(|scenario| drop(scenario.cases()));
    }
}

/// A value in the TCK's notation, once shown, reads back as it was shown.
pub fn tck_value(bytes: &[u8]) {
    let shown = |text: &str| {
        let mut entities = Graph::default();
        let value = cydiff_scenario::parse_value(text, &mut entities).ok()?;
        Some(value.show(&entities).to_string())
    };
    if let Some(text) = shown(&String::from_utf8_lossy(bytes)) {
        assert_eq!(shown(&text), Some(text));
    }
}

/// A line of the protocol is refused, or can be written and read again.
pub fn protocol_reply(bytes: &[u8]) {
    if let Ok(reply) = Reply::parse(bytes) {
        let line = serde_json::to_string(&reply).expect("a reply can be written");
        assert!(Reply::parse(line.as_bytes()).is_ok(), "{line}");
    }
    if let Ok(request) = Request::parse(bytes) {
        let line = serde_json::to_string(&request).expect("a request can be written");
        assert!(Request::parse(line.as_bytes()).is_ok(), "{line}");
    }
}
