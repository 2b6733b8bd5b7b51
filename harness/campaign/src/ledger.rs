//! The state that a campaign's jobs share.
//!
//! Cases run in any order, but divergences are settled in the order of their numbers, so that the
//! findings are the same with any number of jobs.

use std::collections::BTreeMap;

use crate::triage::{Decision, Inquiry, Suspect, Triage};
use crate::{Observer, Options, Tally};

/// The jobs pause when this many divergences wait for an earlier case.
const MOST_WAITING: usize = 256;

pub(crate) enum Task {
    /// Run the case at this position of the shard.
    Run(u64),
    Inquire(u64, Box<Suspect>, Inquiry),
    Wait,
    Finish,
}

/// What a job brings back from a task.
pub(crate) struct Done {
    pub position: u64,
    pub tally: Tally,
    pub suspect: Option<Box<Suspect>>,
}

/// How far the campaign has come towards its end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stage {
    Running,
    /// No case is started, but shrinking goes on.
    Closing,
    Halted,
}

pub(crate) struct Ledger<'a> {
    options: &'a Options,
    observer: &'a mut dyn Observer,
    next: u64,
    /// By position. `None` is with a job.
    unsettled: BTreeMap<u64, Option<Box<Suspect>>>,
    pub tally: Tally,
    pub triage: Triage,
}

impl<'a> Ledger<'a> {
    pub fn new(options: &'a Options, observer: &'a mut dyn Observer, tally: Tally) -> Self {
        Self {
            options,
            observer,
            next: 0,
            unsettled: BTreeMap::new(),
            tally,
            triage: Triage::default(),
        }
    }

    /// Takes in a job's last task, and gives it the next.
    pub fn exchange(&mut self, done: Option<Done>, stage: Stage) -> Task {
        let halted = stage == Stage::Halted;
        if let Some(Done { position, tally, suspect }) = done {
            self.tally.add(tally);
            self.observer.progress(&self.tally, self.triage.findings.len());
            match suspect {
                // Earlier cases may yet make the inquiry needless; but this way the jobs share the work.
                Some(suspect) => match self.triage.decide(&suspect, position, halted) {
                    Decision::Inquire(inquiry) => return Task::Inquire(position, suspect, inquiry),
                    _ => self.unsettled.insert(position, Some(suspect)),
                },
                None => self.unsettled.remove(&position),
            };
        }
        self.settle(halted).unwrap_or_else(|| self.next_case(stage))
    }

    /// Settles the earliest divergences, until one needs an inquiry or is still with a job.
    fn settle(&mut self, halted: bool) -> Option<Task> {
        loop {
            let mut first = self.unsettled.first_entry()?;
            let (position, suspect) = (*first.key(), first.get_mut().take()?);
            match self.triage.decide(&suspect, position, halted) {
                Decision::Inquire(inquiry) => {
                    return Some(Task::Inquire(position, suspect, inquiry));
                }
                Decision::Hit(finding) => {
                    let finding = &mut self.triage.findings[finding];
                    finding.hits += 1;
                    finding.cases.extend(self.options.list_cases.then_some(suspect.number));
                }
                Decision::Shrunk { look_alike } => self.record(*suspect, look_alike),
            }
            self.unsettled.remove(&position);
        }
    }

    fn record(&mut self, mut suspect: Suspect, look_alike: bool) {
        let Some((mut finding, runs)) = suspect.shrunk.take() else { return };
        self.tally.shrunk += 1;
        self.tally.shrink_runs += runs;
        finding.cases.extend(self.options.list_cases.then_some(suspect.number));
        self.triage.learn(suspect, &finding.cause, if look_alike { runs } else { 0 });
        if let Some((new, replaced)) = finding.group_into(&mut self.triage.findings) {
            self.observer.found(new, &replaced);
        }
    }

    fn next_case(&mut self, stage: Stage) -> Task {
        let share = self.options.cases.map(|total| self.options.shard.share(total));
        if stage != Stage::Running || share.is_some_and(|share| self.next >= share) {
            // Whichever job holds the earliest case will settle those that wait for it.
            return Task::Finish;
        }
        if self.unsettled.len() >= MOST_WAITING + self.options.jobs {
            return Task::Wait;
        }
        self.unsettled.insert(self.next, None);
        self.next += 1;
        Task::Run(self.next - 1)
    }
}
