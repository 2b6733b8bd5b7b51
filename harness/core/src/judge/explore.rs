//! Running the reference under other choices, until one admits what the engine did.

use cydiff_reference::Settings;
use cydiff_syntax::Checked;

use super::climb::climb;
use super::distance::Facts;
use super::prepared::expected;
use super::replay::{Replay, Spent};
use super::search::{Claim, Search, doubt_after};
use crate::matching::Fit;
use crate::{Doubt, Verdict};

/// The shares of the budget at which listing the choices gives way to climbing, and resumes.
const CLIMB_FROM: f64 = 0.02;
const CLIMB_UNTIL: f64 = 0.5;
/// A climb ends once it has spent this share without coming closer.
const STALLED: f64 = 0.2;
/// Listing does not go on if, at its pace so far, it needs this many budgets.
const HOPELESS: f64 = 2.0;

impl Search<'_> {
    /// Tries the remaining choices. `None` means that all were tried and none admits the claim.
    pub(super) fn explore(
        &mut self,
        query: &Checked,
        settings: Settings,
        mut next: Option<Replay>,
        claim: Claim,
    ) -> Option<Verdict> {
        let budget = self.prepared.budget;
        let (mut has_climbed, mut listed, mut progress) = (false, Spent::default(), 0.0);
        while let Some(mut replay) = next {
            if !has_climbed && self.spent.share_of(budget) >= CLIMB_FROM {
                has_climbed = true;
                if self.climbs_to(query, settings, claim) {
                    return Some(Verdict::Agree);
                }
            }
            let is_hopeless = has_climbed && listed.share_of(budget) > HOPELESS * progress;
            if is_hopeless || self.spent.share_of(budget) >= 1.0 {
                return Some(Verdict::Inconclusive(self.doubt.unwrap_or(Doubt::TooManyChoices)));
            }
            let run = self.prepared.run(query, self.prepared.graph, settings, &mut replay);
            listed.add(run.steps);
            progress = replay.progress();
            match self.test(&run, self.prepared.graph, claim) {
                Fit::Yes => return Some(Verdict::Agree),
                fit => self.doubt = self.doubt.or(doubt_after(&run, fit)),
            }
            next = replay.successor();
        }
        self.doubt.map(Verdict::Inconclusive)
    }

    fn climbs_to(&mut self, query: &Checked, settings: Settings, claim: Claim) -> bool {
        let facts = match claim {
            Claim::Rows(observed) => Some(Facts::observed(observed)),
            Claim::Error(_) => None,
        };
        let (mut found, mut closest, mut until) = (false, usize::MAX, STALLED);
        climb(|climber| {
            let run = self.prepared.run(query, self.prepared.graph, settings, climber);
            found = self.test(&run, self.prepared.graph, claim) == Fit::Yes;
            let distance = facts
                .as_ref()
                .zip(expected(&run, self.prepared.graph))
                .map_or(usize::MAX, |(facts, it)| facts.distance_from(it));
            let spent = self.spent.share_of(self.prepared.budget);
            if distance < closest {
                (closest, until) = (distance, CLIMB_UNTIL.min(spent + STALLED));
            }
            (!found && spent < until).then_some(distance)
        });
        found
    }
}
