//! From a divergence to a finding: shrink it, look for an explanation, and write its scenario.

use std::collections::BTreeSet;

use cydiff_core::{Case, Failure, Judge, Judgement, Outcome, Outcomes, Reference, Target, Verdict};
use cydiff_model::Graph;
use cydiff_scenario::{Draft, Expected, Halt, Shown};

use crate::explain::Explanation;
use crate::profile::Profile;
use crate::shrink::{Shrinker, Shrunk, graph_of};
use crate::{Campaign, Cause, Class, Drawing, Finding};

pub(crate) struct Examiner<'a> {
    pub campaign: &'a Campaign<'a>,
    pub judge: &'a Judge,
    pub halted: &'a dyn Fn() -> bool,
}

pub(crate) struct Examined {
    pub finding: Finding,
    pub runs: u64,
    pub unreachable: Option<Failure>,
}

impl Examiner<'_> {
    /// `number` is that of a generated case. `None` unless the case diverged.
    pub fn examine(
        &self,
        case: &Case,
        judgement: &Judgement,
        number: Option<u64>,
        target: &mut dyn Target,
    ) -> Option<Examined> {
        let (judge, options) = (self.judge, &self.campaign.options);
        let shrinker =
            Shrinker::new(judge, target, self.halted, (case, judgement), options.shrink_runs)?;
        let shrunk = shrinker.shrink(number.is_some());
        let fitting = self.explain(&shrunk, (case, judgement), target);
        let explanation = fitting.first().copied();
        let before = graph_of(&judge.dialect, &shrunk.case).unwrap_or_default();
        let allowed = judge.outcomes(&shrunk.case, 2).ok();
        let cause = cause(&shrunk, explanation, &before);
        let (expected, observed) = shown(&shrunk.judgement, &before);
        let mut finding = Finding {
            id: cause.to_string(),
            file: None,
            query: shrunk.case.query.clone(),
            hits: 1,
            cases: BTreeSet::new(),
            kind: shrunk.symptom.kind,
            cause,
            explained_by: explanation.map(|best| best.describe(&fitting)),
            seed: number.map(|_| options.seed),
            case: number,
            setup: shrunk.case.setup.clone(),
            params: shrunk
                .case
                .params
                .iter()
                .map(|(name, value)| (name.to_string(), value.to_string()))
                .collect(),
            tuning: shrunk.case.tuning,
            graph: Drawing::of(&before),
            expected,
            observed,
            ordered: allowed.as_ref().is_some_and(|allowed| allowed.ordered),
            open: allowed.as_ref().and_then(only_outcome).is_none(),
            repeatable: shrunk.repeatable,
            scenario: String::new(),
        };
        finding.scenario = self.scenario(&finding, &shrunk, &before, allowed.as_ref(), target);
        Some(Examined { finding, runs: shrunk.runs, unreachable: shrunk.unreachable })
    }

    /// Several may fit a tiny case by chance. So a fault is ruled out if the engine is right on its
    /// witness, and the faults that also fit the first case come first.
    fn explain(
        &self,
        shrunk: &Shrunk,
        (first, judgement): (&Case, &Judgement),
        target: &mut dyn Target,
    ) -> Vec<Explanation> {
        let (judge, options) = (self.judge, &self.campaign.options);
        let fits = |explanation: &Explanation, case, judgement: &Judgement| {
            judgement
                .observed
                .as_ref()
                .is_ok_and(|observed| explanation.predicts(judge, case, observed))
        };
        let wanted =
            options.explain && shrunk.repeatable && shrunk.symptom.class != Class::WrongSetup;
        let mut fitting: Vec<_> = Explanation::all()
            .filter(|explanation| wanted && fits(explanation, &shrunk.case, &shrunk.judgement))
            .filter(|explanation| !explanation.is_refuted_by(judge, target))
            .collect();
        let is_ruling = |explanation: &_| matches!(explanation, Explanation::Ruling(_));
        fitting.sort_by_cached_key(|it| (is_ruling(it), !fits(it, first, judgement)));
        fitting
    }

    /// With a plain table where that tells this engine from a right one, else with the judge's step.
    fn scenario(
        &self,
        finding: &Finding,
        shrunk: &Shrunk,
        before: &Graph,
        allowed: Option<&Outcomes>,
        target: &mut dyn Target,
    ) -> String {
        let dialect = &self.judge.dialect;
        let comment = finding.comment(target.name());
        let dialect_name =
            self.campaign.dialect_name.as_ref().filter(|_| !is_plain_opencypher(shrunk, allowed));
        let write = |expected| {
            let draft = Draft::new(finding.title(), &shrunk.case, expected).comment(&comment);
            dialect_name.iter().fold(draft, |draft, name| draft.dialect(name)).to_string()
        };
        let play = |text: &str, target: &mut dyn Target| {
            let scenario = cydiff_scenario::parse(text).ok()?.scenarios.pop()?;
            Some(cydiff_scenario::play(&scenario, dialect, target))
        };
        let exactly = |outcome| Expected::Exactly { before, outcome, ordered: finding.ordered };
        let plain = allowed.and_then(only_outcome).map(exactly).map(write).filter(|text| {
            matches!(play(text, &mut Reference::new(dialect.clone())), Some(Ok(())))
                && !(self.halted)()
                && (finding.cause.class == Class::Breakdown
                    || matches!(play(text, target), Some(Err(Halt::Failed(_)))))
        });
        plain.unwrap_or_else(|| write(Expected::Allowed))
    }
}

fn only_outcome(allowed: &Outcomes) -> Option<&Outcome> {
    if let ([only], true) = (&allowed.outcomes[..], allowed.complete) { Some(only) } else { None }
}

/// Whether the default dialect asks the same of the case, so that its scenario need name none.
fn is_plain_opencypher(shrunk: &Shrunk, allowed: Option<&Outcomes>) -> bool {
    let judge = Judge::default();
    let diverges = |observed| matches!(judge.verdict(&shrunk.case, observed), Verdict::Diverge(_));
    let default = judge.outcomes(&shrunk.case, 2).ok();
    default.as_ref().map(|default| &default.outcomes) == allowed.map(|allowed| &allowed.outcomes)
        && shrunk.judgement.observed.as_ref().ok().is_none_or(diverges)
}

fn cause(shrunk: &Shrunk, explanation: Option<Explanation>, graph: &Graph) -> Cause {
    let constructs = match shrunk.repeatable {
        true => constructs(&shrunk.case, Some(graph)),
        // Nothing is known to be needed, so these are all one finding.
        false => BTreeSet::from(["not repeatable".into()]),
    };
    let explanation = explanation.map(|explanation| explanation.name().into());
    Cause {
        class: shrunk.symptom.class,
        explanation,
        gist: shrunk.symptom.gist.clone(),
        constructs,
    }
}

pub(crate) fn constructs(case: &Case, graph: Option<&Graph>) -> BTreeSet<String> {
    let of_query =
        cydiff_syntax::parse(&case.query).map(|mut parsed| Profile::of_query(&mut parsed));
    let of_data = Profile::of_data(graph.unwrap_or(&Graph::default()), &case.params);
    of_query
        .into_iter()
        .chain([of_data])
        .flat_map(|profile| profile.constructs)
        .map(String::from)
        .collect()
}

/// Both sides, with their graphs if either changed it.
fn shown(judgement: &Judgement, before: &Graph) -> (Shown, Shown) {
    let outcomes = [judgement.expected.as_ref(), judgement.observed.as_ref().ok()];
    let with_graph = matches!(
        judgement.verdict,
        Verdict::Diverge(cydiff_core::Divergence::WrongGraph | cydiff_core::Divergence::WrongSetup)
    ) || outcomes[0].is_some_and(|expected| expected.graph != *before);
    let [expected, observed] = outcomes.map(|outcome| {
        outcome.map(|outcome| match with_graph {
            true => Shown::of(outcome).with_graph(&outcome.graph),
            false => Shown::of(outcome),
        })
    });
    let failure = judgement.observed.as_ref().err().map(Shown::failure);
    (expected.unwrap_or_default(), observed.or(failure).unwrap_or_default())
}
