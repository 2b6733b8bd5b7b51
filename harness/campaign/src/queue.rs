//! The divergences that wait for the triage, and which of them is next.
//!
//! They lie in a pile for each symptom. The worst symptom is served for as long as it gives new
//! findings, and the others get their turn as it wastes runs.

use std::collections::BTreeMap;

use cydiff_core::{Case, Judgement};

use crate::profile::{Constructs, constructs};
use crate::symptom::Symptom;
use crate::trigger::Trigger;
use crate::{Class, Severity};

/// A pile of a known symptom holds no more than this.
const MOST_IN_PILE: usize = 48;
/// About what shrinking one case takes.
const RUNS_TO_SHRINK: u64 = 100;

/// A divergence that is not yet put down to a cause.
pub(crate) struct Suspect {
    pub number: u64,
    pub case: Case,
    pub judgement: Judgement,
    pub symptom: Symptom,
    pub constructs: Constructs,
    /// Whether it is a case of the probe. Those are small, and each shows something else.
    pub is_witness: bool,
}

impl Suspect {
    pub fn new(number: u64, case: Case, judgement: Judgement, symptom: Symptom) -> Self {
        let graph = judgement.expected.as_ref().map(|expected| &expected.graph);
        let constructs = constructs(&case, graph);
        Self { number, case, judgement, symptom, constructs, is_witness: false }
    }

    fn pile_name(&self) -> PileName {
        PileName(self.symptom.severity(), self.symptom.class, self.symptom.gist.clone())
    }

    /// A short case is quick to shrink, and seldom holds two faults.
    fn length(&self) -> usize {
        self.case.query.len() + 40 * self.case.steps.len()
    }
}

/// Why a divergence may have a new cause, the best reason first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Prospect {
    /// No finding has its symptom, or it is a witness.
    NewSymptom,
    /// It holds the trigger of no finding with its symptom.
    NoTrigger,
    /// It holds a construct that none before it in its pile did.
    NewConstruct,
    LookAlike,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct PileName(Severity, Class, Option<String>);

#[derive(Default)]
struct Pile {
    /// By prospect as it was last seen, length and number.
    waiting: BTreeMap<(Prospect, usize, u64), Suspect>,
    /// The constructs of all that were taken from it.
    seen: Constructs,
    /// The runs that it has had since it last gave a new finding.
    wasted_runs: u64,
}

impl Pile {
    fn prospect(&self, suspect: &Suspect, triggers: &[Trigger]) -> Prospect {
        let mut akin = triggers.iter().filter(|it| it.symptom.is_akin(&suspect.symptom)).peekable();
        if suspect.is_witness || akin.peek().is_none() {
            Prospect::NewSymptom
        } else if !akin.any(|trigger| trigger.is_held_by(&suspect.constructs)) {
            Prospect::NoTrigger
        } else if !suspect.constructs.is_subset(&self.seen) {
            Prospect::NewConstruct
        } else {
            Prospect::LookAlike
        }
    }

    fn put(&mut self, suspect: Suspect, triggers: &[Trigger]) -> Prospect {
        let prospect = self.prospect(&suspect, triggers);
        self.waiting.insert((prospect, suspect.length(), suspect.number), suspect);
        prospect
    }

    /// The best prospect. Prospects only fade, so only the first need be looked at again.
    fn best(&mut self, triggers: &[Trigger]) -> Option<Prospect> {
        loop {
            let ((earlier, ..), suspect) = self.waiting.pop_first()?;
            if self.put(suspect, triggers) == earlier {
                return Some(earlier);
            }
        }
    }
}

#[derive(Default)]
pub(crate) struct Queue {
    piles: BTreeMap<PileName, Pile>,
}

impl Queue {
    /// Adds a divergence, and gives the least promising one if its pile is then too high.
    pub fn push(&mut self, suspect: Suspect, triggers: &[Trigger]) -> Option<Suspect> {
        let pile = self.piles.entry(suspect.pile_name()).or_default();
        let is_known = pile.put(suspect, triggers) != Prospect::NewSymptom;
        let is_too_high = is_known && pile.waiting.len() > MOST_IN_PILE;
        is_too_high.then(|| pile.waiting.pop_last()).flatten().map(|(_, suspect)| suspect)
    }

    /// The next to examine, among those whose prospect is at least so good.
    pub fn pop(&mut self, least: Prospect, triggers: &[Trigger]) -> Option<(Prospect, Suspect)> {
        let open = self.piles.iter_mut().filter_map(|(name, pile)| {
            let prospect = pile.best(triggers).filter(|&prospect| prospect <= least)?;
            let cost =
                (RUNS_TO_SHRINK + pile.wasted_runs) * patience(name.0) * (1 + prospect as u64);
            Some((cost, pile))
        });
        let (_, pile) = open.min_by_key(|(cost, _)| *cost)?;
        let ((prospect, ..), suspect) = pile.waiting.pop_first()?;
        pile.seen.extend(&suspect.constructs);
        Some((prospect, suspect))
    }

    /// All that wait, the worst symptom and its best prospects first.
    pub fn into_suspects(self) -> impl Iterator<Item = Suspect> {
        self.piles.into_values().flat_map(|pile| pile.waiting.into_values())
    }

    /// Notes what came of the runs that a divergence took.
    pub fn charge(&mut self, suspect: &Suspect, runs: u64, gave_finding: bool) {
        let pile = self.piles.entry(suspect.pile_name()).or_default();
        pile.wasted_runs = if gave_finding { 0 } else { pile.wasted_runs + runs };
    }
}

/// How much longer than a crash a symptom waits.
fn patience(severity: Severity) -> u64 {
    match severity {
        Severity::Crash => 1,
        Severity::WrongData => 2,
        Severity::WrongResult => 3,
        Severity::FalseError => 10,
        Severity::MissingError => 12,
        Severity::Refusal => 15,
    }
}
