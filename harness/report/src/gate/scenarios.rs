//! What the gate asks of scenarios.

use std::collections::BTreeSet;

use super::ObjectionKind::{FailsDifferently, NewFailure, NoLongerRuns, NowPasses, Regression};
use super::{Gate, Objection};
use crate::baseline::fingerprint;
use crate::{Report, ScenarioResult, Status};

impl Gate {
    pub(super) fn check_scenarios(&self, report: &Report) -> Vec<Objection> {
        let changed = report.scenarios.iter().filter_map(|scenario| self.check_scenario(scenario));
        let present: BTreeSet<_> = report.scenarios.iter().map(ScenarioResult::id).collect();
        let is_whole = report.shard.count() == 1 && report.unreadable.is_empty();
        let gone = self.baseline.scenarios.keys().filter(|id| is_whole && !present.contains(*id));
        changed.chain(gone.map(|id| NoLongerRuns.to(id))).collect()
    }

    fn check_scenario(&self, scenario: &ScenarioResult) -> Option<Objection> {
        let id = scenario.id();
        Some(match (&scenario.status, self.baseline.scenarios.get(&id)) {
            (Status::Failed(_), None) => NewFailure.to(id),
            (Status::Failed(now), Some(known))
                if self.baseline.excuse_scenario(scenario).is_none() =>
            {
                FailsDifferently.to(format!("{id}: was {}, is {}", known.failure, fingerprint(now)))
            }
            (Status::Passed, Some(_)) => NowPasses.to(id),
            (Status::Skipped { .. }, Some(_)) => NoLongerRuns.to(id),
            (Status::Skipped { reason }, None) if self.baseline.has_passed(scenario) => {
                Regression.to(format!("{id}: passed, and is now skipped: {reason}"))
            }
            _ => return None,
        })
    }
}
