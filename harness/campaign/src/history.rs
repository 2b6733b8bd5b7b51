//! What a campaign needs to know of a history: where it went wrong, and what its steps hold.

use std::collections::BTreeSet;

use cydiff_core::{Case, Judgement, Step, Target};
use cydiff_model::Map;
use cydiff_syntax::schema::Entity;
use itertools::Itertools;

use crate::Class;
use crate::judges::Judges;
use crate::profile::Constructs;
use crate::symptom::Symptom;

/// The construct that every history has.
pub(crate) const HISTORY: &str = "history";

/// The query of a history that ends with another kind of step.
const NO_QUERY: &str = "RETURN 0 AS done";

/// The steps, and then the query.
pub(crate) fn all_steps(case: &Case) -> Vec<Step> {
    [&case.steps[..], &[Step::Query(case.query.clone(), case.params.clone())]].concat()
}

/// The case whose [`all_steps`] are these.
pub(crate) fn with_steps(case: &Case, mut steps: Vec<Step>) -> Case {
    let mut case = case.clone();
    (case.query, case.params) = match steps.pop_if(|last| matches!(last, Step::Query(..))) {
        Some(Step::Query(text, params)) => (text, params),
        _ => (NO_QUERY.into(), Map::new()),
    };
    case.blind &= !steps.is_empty();
    case.steps = steps;
    case
}

/// Without what comes after the step that was judged.
pub(crate) fn cut(case: &Case, judgement: &Judgement) -> Case {
    if !case.is_history() {
        return case.clone();
    }
    let length = judgement.step.map_or(0, |position| position + 1);
    with_steps(case, all_steps(case).into_iter().take(length).collect())
}

/// The query of a history that was [`cut`], on a new graph like the one that it met.
pub(crate) fn alone(case: &Case, judgement: &Judgement) -> Option<Case> {
    let before = judgement.before.as_ref().filter(|_| judgement.step == Some(case.steps.len()))?;
    let mut alone = with_steps(case, all_steps(case).split_off(case.steps.len()));
    alone.setup = before.to_cypher().into_iter().collect();
    Some(alone)
}

/// Most divergences of a history need none: they are told as one query, so that the triage can tie
/// them to what it knows.
pub(crate) fn narrowed(
    (case, judgement): (Case, Judgement),
    judges: Judges,
    target: &mut dyn Target,
) -> (Case, Judgement) {
    let Some(symptom) = Symptom::of(&judgement).filter(|_| case.is_history()) else {
        return (case, judgement);
    };
    let mut best = (cut(&case, &judgement), judgement);
    // A second hang would cost a second time-out.
    let mut diverging = |case: Case| {
        let again = (!symptom.is_hang).then(|| judges.check(&case, target))?.ok()?;
        let class = Symptom::of(&again)?.class;
        [symptom.class, Class::WrongSetup].contains(&class).then(|| (cut(&case, &again), again))
    };
    // A blind history may blame a read for what an earlier write did.
    if best.0.blind && symptom.class == Class::WrongAnswer {
        let mut watched = best.0.clone();
        watched.blind = false;
        best = diverging(watched).unwrap_or(best);
    }
    alone(&best.0, &best.1).and_then(diverging).unwrap_or(best)
}

/// The steps before the one that was judged, and that one as a query and its parameters.
pub(crate) fn told(case: &Case, judgement: &Judgement) -> (Vec<String>, String, Map) {
    let mut steps = all_steps(case);
    steps.truncate(judgement.step.unwrap_or(case.steps.len()) + 1);
    let (query, params) = match steps.pop() {
        Some(Step::Query(text, params)) => (text, params),
        other => (other.iter().join(""), Map::new()),
    };
    (steps.iter().map(ToString::to_string).collect(), query, params)
}

/// The kinds of step that a history has, whatever its statements say.
pub(crate) fn constructs(case: &Case) -> Constructs {
    let kind = |step: &Step| match step {
        Step::Schema(statement) => statement.definition().map(|it| match it.entity {
            _ if it.is_unique() => "uniqueness constraint",
            _ if it.is_mandatory() => "existence constraint",
            Entity::Relationship => "relationship index",
            _ => "index",
        }),
        Step::Begin => Some("transaction"),
        Step::RollBack => Some("rollback"),
        Step::Neutral(_) => Some("neutral statement"),
        Step::Prefix(_) => Some("prefix"),
        Step::Restart => Some("restart"),
        Step::Reset => Some("earlier case"),
        _ => None,
    };
    let repeats = !queries(case).map(|(text, _)| text).all_unique();
    let whole = [case.is_history().then_some(HISTORY), repeats.then_some("same text again")];
    case.steps.iter().map(kind).chain(whole).flatten().collect()
}

/// What a history with these constructs does to an engine's state, in words for a title. What its
/// reads ask is left out, since many reads show one damage.
pub(crate) fn course(constructs: &BTreeSet<String>) -> Vec<&'static str> {
    const EVENTS: [&str; 14] = [
        "index",
        "relationship index",
        "uniqueness constraint",
        "existence constraint",
        "transaction",
        "SET",
        "REMOVE",
        "DELETE",
        "rollback",
        "same text again",
        "neutral statement",
        "prefix",
        "restart",
        "earlier case",
    ];
    let has = |event: &&str| {
        constructs.iter().any(|it| it == event || *event == "SET" && it.starts_with("SET "))
    };
    EVENTS.into_iter().filter(has).filter(|_| constructs.contains(HISTORY)).collect()
}

/// Whether two histories damage the state in the same way. An index alone is no damage: there, the
/// read is what tells one fault from another.
pub(crate) fn have_one_course(one: &BTreeSet<String>, other: &BTreeSet<String>) -> bool {
    let ours = course(one);
    ours == course(other) && ours.iter().any(|event| !event.ends_with("index"))
}

/// The statements of the steps, and the query.
pub(crate) fn queries(case: &Case) -> impl Iterator<Item = (&String, &Map)> {
    let of_steps = case.steps.iter().filter_map(|step| match step {
        Step::Query(text, params) => Some((text, params)),
        _ => None,
    });
    of_steps.chain([(&case.query, &case.params)])
}
