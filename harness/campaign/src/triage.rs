//! Decides, case by case, which divergences are worth shrinking and what the others are hits of.
//!
//! Shrinking costs hundreds of runs, so a frequent fault must not be shrunk each time; but a
//! divergence that only looks like a known one may be a rare fault of its own.

use std::collections::{BTreeMap, BTreeSet};

use cydiff_core::{Case, Divergence, Judgement};

use crate::explain::Explanation;
use crate::symptom::Symptom;
use crate::{Cause, Class, Finding};

/// A finding that is explained is still shrunk this often, for a smaller example.
const EXAMPLES: u64 = 2;
/// The runs that shrinking look-alikes may take before any case has earned more.
const FIRST_RUNS: u64 = 2000;
/// How many cases earn one run for look-alikes with something new in them, and for any at all.
const CASES_PER_NOVEL_RUN: u64 = 2;
const CASES_PER_SAMPLE_RUN: u64 = 20;

/// A divergence that is not yet put down to a cause, and what has been learnt of it.
pub(crate) struct Suspect {
    pub number: u64,
    pub case: Case,
    pub judgement: Judgement,
    pub symptom: Symptom,
    pub constructs: BTreeSet<String>,
    /// Whether each explanation that was tried predicts the engine's answer.
    pub predictions: BTreeMap<&'static str, bool>,
    /// What shrinking gave, and the runs that it took.
    pub shrunk: Option<(Finding, u64)>,
}

/// Slow work, which any job can do and which does not depend on what is known so far.
#[derive(Clone, Copy)]
pub(crate) enum Inquiry {
    Predict(Explanation),
    Shrink,
}

pub(crate) enum Decision {
    Inquire(Inquiry),
    /// A hit of the finding at this position.
    Hit(usize),
    /// The shrunk case decides. A look-alike's runs are charged to the allowance.
    Shrunk {
        look_alike: bool,
    },
}

/// The constructs that a case shared with what it was shrunk to.
struct Trigger {
    cause: Cause,
    constructs: BTreeSet<String>,
}

#[derive(Default)]
pub(crate) struct Triage {
    pub findings: Vec<Finding>,
    triggers: Vec<Trigger>,
    /// The constructs of all the cases that were shrunk, by the kind of their divergence.
    examined: BTreeMap<Divergence, BTreeSet<String>>,
    look_alike_runs: u64,
}

impl Triage {
    /// `cases` is how many came before this one. Once `halted`, only what is new is shrunk.
    pub fn decide(&self, suspect: &Suspect, cases: u64, halted: bool) -> Decision {
        let shrink = |look_alike| match suspect.shrunk {
            Some(_) => Decision::Shrunk { look_alike },
            None => Decision::Inquire(Inquiry::Shrink),
        };
        for (position, finding, explanation) in self.explained(suspect) {
            match suspect.predictions.get(explanation.name()) {
                None => return Decision::Inquire(Inquiry::Predict(explanation)),
                Some(true) if finding.hits < EXAMPLES && !halted => return shrink(false),
                Some(true) => return Decision::Hit(position),
                Some(false) => {}
            }
        }
        let Some(position) = self.look_alike(suspect) else { return shrink(false) };
        let is_novel = self.findings[position].cause.explanation.is_some()
            || !self
                .examined
                .get(&suspect.symptom.kind)
                .is_some_and(|seen| suspect.constructs.is_subset(seen));
        let allowance = match is_novel {
            true => FIRST_RUNS + cases / CASES_PER_NOVEL_RUN,
            false => FIRST_RUNS / 2 + cases / CASES_PER_SAMPLE_RUN,
        };
        if self.look_alike_runs < allowance && !halted {
            shrink(true)
        } else {
            Decision::Hit(position)
        }
    }

    fn explained(&self, suspect: &Suspect) -> impl Iterator<Item = (usize, &Finding, Explanation)> {
        let class = suspect.symptom.class;
        let findings =
            self.findings.iter().enumerate().filter(move |(_, found)| found.cause.class == class);
        findings.filter_map(|(position, finding)| {
            Some((position, finding, Explanation::named(finding.cause.explanation.as_ref()?)?))
        })
    }

    /// The finding with the most particular trigger that the suspect holds.
    fn look_alike(&self, suspect: &Suspect) -> Option<usize> {
        let Symptom { class, gist, .. } = &suspect.symptom;
        // The words of an error tell more of its cause than the constructs do.
        let is_error = matches!(class, Class::Unsupported | Class::UnexpectedError);
        let held = self.triggers.iter().filter(|Trigger { cause, constructs }| {
            (&cause.class, &cause.gist) == (class, gist)
                && (is_error || constructs.is_subset(&suspect.constructs))
        });
        let best = held.max_by_key(|trigger| {
            (trigger.cause.explanation.is_none(), trigger.constructs.len())
        })?;
        self.findings.iter().position(|finding| finding.cause.covers(&best.cause))
    }

    /// Learns from a suspect that was shrunk to this cause.
    pub fn learn(&mut self, suspect: Suspect, cause: &Cause, look_alike_runs: u64) {
        self.look_alike_runs += look_alike_runs;
        let constructs = &cause.constructs & &suspect.constructs;
        if !self
            .triggers
            .iter()
            .any(|known| known.cause.covers(cause) && known.constructs.is_subset(&constructs))
        {
            self.triggers.push(Trigger { cause: cause.clone(), constructs });
        }
        self.examined.entry(suspect.symptom.kind).or_default().extend(suspect.constructs);
    }
}
