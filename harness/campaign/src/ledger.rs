//! The state that a campaign's jobs share.
//!
//! Cases end in any order, but divergences are handed on in the order of their numbers, so that the
//! findings are the same with any number of jobs.

use std::collections::{BTreeMap, BTreeSet};

use crate::queue::Suspect;
use crate::steer::Steering;
use crate::{Observer, Options, Tally};

/// The jobs pause when this many divergences wait to be handed on.
const MOST_WAITING: usize = 256;

pub(crate) enum Task {
    /// Run the case at this position of the shard.
    Run(u64),
    Wait,
    Finish,
}

/// What came of one case.
pub(crate) struct CaseResult {
    pub position: u64,
    pub tally: Tally,
    pub suspect: Option<Suspect>,
}

pub(crate) struct Ledger<'a> {
    options: &'a Options,
    next: u64,
    /// The positions of the cases that are with a job.
    running: BTreeSet<u64>,
    suspects: BTreeMap<u64, Suspect>,
    pub observer: &'a mut dyn Observer,
    pub tally: Tally,
    pub findings: usize,
    pub steering: Steering,
}

impl<'a> Ledger<'a> {
    pub fn new(options: &'a Options, observer: &'a mut dyn Observer, tally: Tally) -> Self {
        let (running, suspects, steering) = Default::default();
        Self { options, next: 0, running, suspects, observer, tally, findings: 0, steering }
    }

    /// How many cases the engine has been given.
    pub fn started(&self) -> u64 {
        self.next - self.tally.avoided
    }

    pub fn next_task(&mut self, is_running: bool) -> Task {
        let share = self.options.cases.map(|total| self.options.shard.share(total));
        if !is_running || share.is_some_and(|share| self.started() >= share) {
            return Task::Finish;
        }
        if self.suspects.len() >= MOST_WAITING {
            return Task::Wait;
        }
        self.running.insert(self.next);
        self.next += 1;
        Task::Run(self.next - 1)
    }

    pub fn record(&mut self, CaseResult { position, tally, suspect }: CaseResult) {
        self.running.remove(&position);
        self.suspects.extend(suspect.map(|suspect| (position, suspect)));
        self.tally.add(tally);
        self.observer.progress(&self.tally, self.findings);
    }

    /// Every case before this position has ended.
    pub fn settled(&self) -> u64 {
        self.running.first().copied().unwrap_or(self.next)
    }

    pub fn is_idle(&self) -> bool {
        self.running.is_empty()
    }

    /// Stops waiting for the cases that are with the jobs.
    pub fn give_up(&mut self) {
        self.running.clear();
    }

    /// The divergences before a position, as far as they are settled.
    pub fn take_suspects(&mut self, before: u64) -> impl Iterator<Item = Suspect> + use<> {
        let later = self.suspects.split_off(&before.min(self.settled()));
        std::mem::replace(&mut self.suspects, later).into_values()
    }
}
