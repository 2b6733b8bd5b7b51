//! Replaying the reference under other choices.

use cydiff_model::Span;
use cydiff_reference::Choices;

use crate::Budget;

#[derive(Clone, Copy, Debug)]
pub struct Pick {
    pub chosen: usize,
    pub among: usize,
    pub clause: Span,
}

/// Follows a plan of picks, then picks the natural option, and records what was asked.
#[derive(Clone, Debug, Default)]
pub struct Trail {
    plan: Vec<usize>,
    pub picks: Vec<Pick>,
}

impl Trail {
    pub fn following(plan: Vec<usize>) -> Self {
        Self { plan, picks: Vec::new() }
    }

    pub fn chosen(&self) -> Vec<usize> {
        self.picks.iter().map(|pick| pick.chosen).collect()
    }

    /// The next trail in depth-first order, which reaches every sequence of picks once.
    pub fn successor(&self) -> Option<Self> {
        let last = self.picks.iter().rposition(|pick| pick.chosen + 1 < pick.among)?;
        let mut plan = self.chosen();
        plan.truncate(last + 1);
        plan[last] += 1;
        Some(Self::following(plan))
    }
}

impl Choices for Trail {
    fn pick(&mut self, among: usize, clause: Span) -> usize {
        let chosen = self.plan.get(self.picks.len()).map_or(0, |planned| planned % among);
        self.picks.push(Pick { chosen, among, clause });
        chosen
    }
}

/// What has been spent of a budget.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spent {
    pub runs: usize,
    steps: u64,
}

impl Spent {
    pub fn add(&mut self, steps: u64) {
        self.runs += 1;
        self.steps += steps;
    }

    /// Whether less than this percentage of the budget is spent.
    pub fn is_below(self, percent: u64, budget: Budget) -> bool {
        (self.runs as u64) * 100 < budget.runs as u64 * percent
            && self.steps * 100 < budget.total_steps * percent
    }
}
