//! The bound on an evaluation, counted in steps so that it is the same on every machine.

use std::cell::Cell;

use cydiff_model::Stop;

use crate::Result;

/// How many cheap acts, such as copying a list's item, make one step.
const ACTS_IN_A_STEP: u64 = 8;

pub struct Budget {
    acts: Cell<u64>,
    steps: u64,
}

impl Budget {
    pub fn of(steps: u64) -> Self {
        Self { acts: Cell::new(0), steps }
    }

    pub fn step(&self) -> Result<()> {
        self.acts(ACTS_IN_A_STEP as usize)
    }

    pub fn acts(&self, count: usize) -> Result<()> {
        self.acts.set(self.acts.get().saturating_add(count as u64));
        if self.spent() > self.steps { Err(Stop::BudgetSpent) } else { Ok(()) }
    }

    pub fn spent(&self) -> u64 {
        self.acts.get() / ACTS_IN_A_STEP
    }
}
