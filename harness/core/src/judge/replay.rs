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
pub struct Replay {
    plan: Vec<usize>,
    pub picks: Vec<Pick>,
}

impl Replay {
    pub fn following(plan: Vec<usize>) -> Self {
        Self { plan, picks: Vec::new() }
    }

    pub fn chosen(&self) -> Vec<usize> {
        self.picks.iter().map(|pick| pick.chosen).collect()
    }

    /// The share of all replays up to this one, were each branch as large as its siblings.
    pub fn progress(&self) -> f64 {
        self.picks
            .iter()
            .rev()
            .fold(1.0, |within, it| (it.chosen as f64 + within) / it.among as f64)
    }

    /// The next replay in depth-first order, which reaches every sequence of picks once.
    pub fn successor(&self) -> Option<Self> {
        let last = self.picks.iter().rposition(|pick| pick.chosen + 1 < pick.among)?;
        let mut plan = self.chosen();
        plan.truncate(last + 1);
        plan[last] += 1;
        Some(Self::following(plan))
    }
}

impl Choices for Replay {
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

    /// The share of the runs or of the steps, whichever is larger.
    pub fn share_of(self, budget: Budget) -> f64 {
        let share = |spent: u64, all: u64| spent as f64 / all.max(1) as f64;
        share(self.runs as u64, budget.runs as u64).max(share(self.steps, budget.total_steps))
    }
}
