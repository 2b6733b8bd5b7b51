//! The judge, as its callers see it.

mod disputes;
mod errors;
mod large;
mod outcomes;
mod path_laws;
mod shortcuts;
mod targets;
mod value_laws;
mod verdicts;

use cydiff_core::{Case, Failure, Judge, Outcome, Reference, Target, Verdict};
use cydiff_model::{Dialect, Map};

fn case(setup: &str, query: &str) -> Case {
    Case::new([setup].into_iter().filter(|it| !it.is_empty()).map(Into::into).collect(), query)
}

/// What the reference does with a query.
fn outcome(setup: &str, query: &str) -> Outcome {
    let mut engine = Reference::new(Dialect::default()).unbounded();
    if !setup.is_empty() {
        engine.query(setup, &Map::new()).unwrap();
    }
    let result = engine.query(query, &Map::new()).map_err(|failure| match failure {
        Failure::Error(error) => error,
        other => panic!("{query}: {other}"),
    });
    Outcome { result, graph: engine.graph().unwrap() }
}

/// The verdict on an engine that is asked one query and answers as if asked another.
fn verdict(setup: &str, asked: &str, answered: &str) -> Verdict {
    Judge::default().verdict(&case(setup, asked), &outcome(setup, answered))
}

#[track_caller]
fn assert_allows(setup: &str, asked: &str, answered: &str) {
    assert_eq!(verdict(setup, asked, answered), Verdict::Agree, "{asked} answered as {answered}");
}

#[track_caller]
fn assert_forbids(setup: &str, asked: &str, answered: &str) {
    let verdict = verdict(setup, asked, answered);
    assert!(matches!(verdict, Verdict::Diverge(_)), "{asked} answered as {answered}: {verdict:?}");
}
