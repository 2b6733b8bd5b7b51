//! From a divergence to a finding: shrink it, look for an explanation, and write its scenario.

use std::collections::BTreeSet;

use cydiff_core::{Case, Failure, Judge, Judgement, Outcome, Outcomes, Reference, Target, Verdict};
use cydiff_model::Graph;
use cydiff_scenario::{Draft, Expected, Halt};
use itertools::Itertools;

use crate::contrast::graph_difference;
use crate::explain::Explanation;
use crate::judges::Judges;
use crate::profile::{constructs, weight};
use crate::shrink::{Shrinker, Shrunk, graph_of, is_large};
use crate::symptom::{Symptom, wording};
use crate::workaround::Workaround;
use crate::{Campaign, Cause, Class, Contrast, Drawing, Finding, history, title};

const MOST_LISTED_ROWS: usize = 100;

/// Says whether a divergence has the cause of an earlier finding.
pub(crate) type IsKnown<'a> = dyn Fn(&Case, &Judgement, &mut dyn Target) -> bool + 'a;

#[derive(Clone, Copy)]
pub(crate) struct Examiner<'a> {
    pub campaign: &'a Campaign<'a>,
    /// That of the generated case, if it is one.
    pub number: Option<u64>,
    pub judges: Judges<'a>,
    pub halted: &'a dyn Fn() -> bool,
    /// Shrinking must not slide into a fault that is already found.
    pub is_known: &'a IsKnown<'a>,
    /// Told `true`, it lets no other case run between the shrinker's, until it is told `false`.
    pub keep_engine: &'a dyn Fn(bool),
    pub most_runs: u64,
}

pub(crate) struct Examined {
    pub finding: Finding,
    /// The shrunk case, and how it diverges.
    pub case: Case,
    pub symptom: Symptom,
    pub unreachable: Option<Failure>,
}

impl<'a> Examiner<'a> {
    pub fn new(campaign: &'a Campaign, number: Option<u64>, halted: &'a dyn Fn() -> bool) -> Self {
        let judges = number.map_or_else(|| campaign.judges(), |number| campaign.judges_of(number));
        let most_runs = campaign.options.shrink_runs;
        Self {
            campaign,
            number,
            judges,
            halted,
            is_known: &|_, _, _| false,
            keep_engine: &drop,
            most_runs,
        }
    }

    /// `None` unless the case diverged.
    pub fn examine(
        &self,
        case: &Case,
        judgement: &Judgement,
        target: &mut dyn Target,
    ) -> Option<Examined> {
        let mut shrunk = Shrinker::new(self, target, (case, judgement))?.shrink();
        let mut notes = Vec::new();
        let mut examiner = *self;
        if let Some(base) = self.judges.base {
            notes.extend(self.leave_guesses(&mut shrunk, base, target));
            examiner.judges = Judges { first: base, base: None };
        }
        if (self.halted)() {
            notes.push("time ran out before this case was fully shrunk".into());
        }
        let finding = examiner.finding(&shrunk, (case, judgement), notes, target);
        let Shrunk { case, symptom, unreachable, .. } = shrunk;
        Some(Examined { finding, case, symptom, unreachable })
    }

    /// A finding must pass on a right engine, which may not follow the guessed rulings. So it is
    /// told as the base rulings have it. The note says that those ask for something else.
    fn leave_guesses(
        &self,
        shrunk: &mut Shrunk,
        base: &Judge,
        target: &mut dyn Target,
    ) -> Option<String> {
        let allowed = |judge: &Judge| judge.outcomes(&shrunk.case, 2).ok().map(|all| all.outcomes);
        if allowed(self.judges.first) == allowed(base) {
            return None;
        }
        let again = base.check(&shrunk.case, target).ok()?;
        (shrunk.symptom, shrunk.judgement) = (Symptom::of(&again)?, again);
        Some(
            "the rulings that the probe guessed ask for another outcome, but not for this one"
                .into(),
        )
    }

    fn finding(
        &self,
        shrunk: &Shrunk,
        first: (&Case, &Judgement),
        mut notes: Vec<String>,
        target: &mut dyn Target,
    ) -> Finding {
        let (judge, Shrunk { case, judgement, symptom, .. }) = (self.judges.first, shrunk);
        let explanations = self.explain(shrunk, first, target);
        let (explanation, ruling) =
            (explanations.first(), explanations.iter().find(|it| it.is_ruling()));
        let workarounds = self.workarounds(shrunk, target);
        let built = graph_of(&judge.dialect, case).unwrap_or_default();
        let before = judgement.before.as_ref().unwrap_or(&built);
        let allowed = judge.outcomes(case, 2).ok();
        let cause = Cause {
            class: symptom.class,
            explanation: explanation.map(|it| it.name().into()),
            gist: symptom.gist.clone(),
            constructs: match shrunk.repeatable {
                true => constructs(case, Some(&built)).into_iter().map(String::from).collect(),
                // Nothing is known to be needed, so these are all one finding.
                false => BTreeSet::from(["not repeatable".into()]),
            },
            ruling: ruling.map(|it| it.name().into()),
            wording: wording(judgement),
            workarounds: workarounds.iter().map(|it| it.name.into()).collect(),
        };
        let Contrast { expected, observed, is_spelt_out } = Contrast::of(judgement, Some(before));
        notes.extend(is_spelt_out.then(|| {
            "the two look alike, so values show their types and entities their places".into()
        }));
        let (steps, query, params) = history::told(case, judgement);
        let params = params.iter().map(|(name, value)| (name.to_string(), value.to_string()));
        let mut finding = Finding {
            id: cause.to_string(),
            title: String::new(),
            file: None,
            query,
            hits: 1,
            cases: BTreeSet::new(),
            kind: symptom.kind,
            cause,
            explained_by: explanation.map(|best| best.describe(ruling.copied())),
            workaround: workarounds.first().map(|it| it.advice.into()),
            variants: Vec::new(),
            notes,
            known: false,
            second_opinion: None,
            seed: self.number.map(|_| self.campaign.options.seed),
            case: self.number,
            setup: case.setup.clone(),
            steps,
            params: params.collect(),
            tuning: case.tuning,
            graph: if is_large(&built) { Drawing::default() } else { Drawing::of(&built) },
            expected,
            observed,
            ordered: allowed.as_ref().is_some_and(|allowed| allowed.ordered),
            open: allowed.as_ref().and_then(only_outcome).is_none(),
            repeatable: shrunk.repeatable,
            scenario: String::new(),
        };
        finding.title = title::of(&finding, graph_difference(judgement));
        finding.scenario = self.scenario(&finding, shrunk, before, allowed.as_ref(), target);
        finding
    }

    /// A tiny case can fit by chance. So the engine must be wrong on the explanation's witness, and
    /// the explanation must predict either that or the larger case that was shrunk. The best is first.
    fn explain(
        &self,
        shrunk: &Shrunk,
        (first, judgement): (&Case, &Judgement),
        target: &mut dyn Target,
    ) -> Vec<Explanation> {
        let judge = self.judges.first;
        if !self.campaign.options.explain || !self.may_inquire(shrunk) {
            return Vec::new();
        }
        let all = Explanation::all().map(|explanation| ((), explanation)).collect();
        let bearing = Explanation::bearing_on(judge, &shrunk.case, all).into_iter();
        let fitting =
            bearing.filter(|(_, it)| it.accounts_for(judge, &shrunk.case, &shrunk.judgement));
        let confirmed = fitting.filter_map(|((), explanation)| {
            let witness = explanation.witness(judge, &shrunk.case);
            let judged =
                judge.check(&witness, target).ok().filter(|it| it.verdict != Verdict::Agree)?;
            let fits_witness = explanation.accounts_for(judge, &witness, &judged);
            let fits_first = weight(first) > weight(&shrunk.case)
                && explanation.accounts_for(judge, first, judgement);
            let rank = (explanation.is_ruling(), !fits_witness, !fits_first);
            (fits_witness || fits_first).then_some((rank, explanation))
        });
        confirmed.sorted_by_key(|(rank, _)| *rank).map(|(_, explanation)| explanation).collect()
    }

    /// Those with which the engine is right, the telling ones first.
    fn workarounds(&self, shrunk: &Shrunk, target: &mut dyn Target) -> Vec<&'static Workaround> {
        let is_wanted = self.may_inquire(shrunk) && !shrunk.symptom.is_hang;
        // Any rewrite of the tree would seem to mend a fault that needs the query's spelling.
        let is_fair = |it: &&Workaround| is_wanted && (shrunk.prints || !it.changes_the_plan());
        let helpful = Workaround::all().filter(is_fair).filter(|workaround| {
            workaround.apply(&shrunk.case, self.judges.first).is_some_and(|rewritten| {
                workaround.has_helped(&rewritten, &shrunk.judgement, self.judges, target)
            })
        });
        let mut helpful = helpful.sorted_by_key(|it| it.symptom.is_none()).collect_vec();
        if helpful.last().is_some_and(|it| it.symptom.is_none()) {
            // Any other plan mends it, so a new plan is all that these may have given.
            helpful.retain(|it| it.symptom.is_none() || !it.changes_the_plan());
        }
        helpful
    }

    fn may_inquire(&self, shrunk: &Shrunk) -> bool {
        shrunk.repeatable && shrunk.symptom.class != Class::WrongSetup && !(self.halted)()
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
        let dialect = &self.judges.first.dialect;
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
        let is_of_the_query = finding.query == shrunk.case.query;
        let plain = allowed
            .filter(|_| is_of_the_query)
            .and_then(only_outcome)
            .filter(|outcome| is_short(outcome, before))
            .map(exactly)
            .map(write)
            .filter(|text| {
                matches!(play(text, &mut Reference::new(dialect.clone())), Some(Ok(())))
                    && !(self.halted)()
                    && (finding.cause.class == Class::Breakdown
                        || matches!(play(text, target), Some(Err(Halt::Failed(_)))))
            });
        plain.unwrap_or_else(|| write(Expected::Allowed))
    }
}

/// Whether a scenario can list its rows and, if it changes the graph, what it leaves.
fn is_short(outcome: &Outcome, before: &Graph) -> bool {
    outcome.result.as_ref().map_or(0, |table| table.rows.len()) <= MOST_LISTED_ROWS
        && (!is_large(&outcome.graph) || outcome.graph == *before)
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
