//! How soon a campaign meets each planted fault.

use cydiff_core::{Case, Optimized, Reference, Target, Verdict};

use crate::explain::compile;
use crate::{Campaign, Fault, StateFault};

impl Campaign<'_> {
    /// For each fault, how many cases this campaign runs on `faulty:NAME` up to its first
    /// divergence; `None` if it has none. The campaign must have a number of cases.
    pub fn cases_to_find(&self, faults: &[&'static Fault]) -> Vec<Option<u64>> {
        let dialect = &self.judge.dialect;
        let mut needed = vec![None; faults.len()];
        for number in 0..self.options.cases.unwrap_or(0) {
            if !needed.contains(&None) || self.is_interrupted() {
                break;
            }
            let case = self.case(number);
            let Ok(query) = compile(dialect, &case) else { continue };
            for (fault, needed) in faults.iter().zip(&mut needed) {
                // A divergence that is there without the fault does not find it.
                if needed.is_none()
                    && fault.touches(&query)
                    && self.diverges(&case, &mut fault.plant(dialect.clone()))
                    && !self.diverges(&case, &mut Optimized::new(dialect.clone()))
                {
                    *needed = Some(number + 1);
                }
            }
        }
        needed
    }

    /// As [`Self::cases_to_find`], for faults of state.
    pub fn cases_to_find_in_state(&self, faults: &[&'static StateFault]) -> Vec<Option<u64>> {
        let dialect = &self.judge.dialect;
        let mut needed = vec![None; faults.len()];
        for number in 0..self.options.cases.unwrap_or(0) {
            if !needed.contains(&None) || self.is_interrupted() {
                break;
            }
            let Some(case) = Some(self.case(number)).filter(Case::is_history) else { continue };
            for (fault, needed) in faults.iter().zip(&mut needed) {
                if needed.is_none()
                    && self.diverges(&case, &mut fault.plant(dialect.clone()))
                    && !self.diverges(&case, &mut Reference::new(dialect.clone()))
                {
                    *needed = Some(number + 1);
                }
            }
        }
        needed
    }

    fn diverges(&self, case: &Case, target: &mut dyn Target) -> bool {
        self.judge.check(case, target).is_ok_and(|it| matches!(it.verdict, Verdict::Diverge(_)))
    }
}
