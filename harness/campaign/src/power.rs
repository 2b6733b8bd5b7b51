//! How soon a campaign meets each planted fault.

use cydiff_core::{Case, Optimized, Target, Verdict};

use crate::explain::compile;
use crate::{Campaign, Fault};

impl Campaign<'_> {
    /// For each fault, how many cases this campaign runs on `faulty:NAME` up to its first
    /// divergence; `None` if it has none. The campaign must have a number of cases.
    pub fn cases_to_find(&self, faults: &[&'static Fault]) -> Vec<Option<u64>> {
        let dialect = &self.judge.dialect;
        let diverges = |case: &Case, target: &mut dyn Target| {
            self.judge
                .check(case, target)
                .is_ok_and(|judged| matches!(judged.verdict, Verdict::Diverge(_)))
        };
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
                    && diverges(&case, &mut fault.plant(dialect.clone()))
                    && !diverges(&case, &mut Optimized::new(dialect.clone()))
                {
                    *needed = Some(number + 1);
                }
            }
        }
        needed
    }
}
