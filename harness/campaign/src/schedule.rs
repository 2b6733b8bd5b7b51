//! How the first job divides itself between new cases and the triage.
//!
//! The triage never has more than its share of the engine's runs while there are cases left to
//! run. Where the number of cases is fixed, what it has seen at each point depends only on the runs
//! that it has had, so the findings do not depend on the jobs or on their speed.

use std::cell::Cell;
use std::sync::atomic::Ordering;
use std::thread;
use std::time::{Duration, Instant};

use cydiff_core::{Failure, Target};
use cydiff_model::{Map, Table};

use crate::Finding;
use crate::jobs::{Job, PAUSE, Progress, Shared, Stage};
use crate::pace::Paced;
use crate::queue::Prospect;
use crate::triage::Triage;

/// What the triage found, and how long it had the engine.
#[derive(Clone)]
pub(crate) struct Triaged {
    pub findings: Vec<Finding>,
    pub time: Duration,
}

pub(crate) fn run(job: &mut Job, target: &mut dyn Target) -> Triaged {
    let (shared, runs) = (job.shared, Cell::new(0));
    let options = &shared.campaign.options;
    let mut triage = Triage::new(shared, &runs);
    let mut pacer = Pacer { job, runs: &runs, spent: Duration::ZERO, since: Instant::now() };
    triage.recall(&mut Paced { engine: target, before_run: &mut |_| runs.update(|runs| runs + 1) });
    pacer.spent = pacer.since.elapsed();
    let mut horizon = 0;
    loop {
        horizon = horizon.max(pacer.cases_due());
        let has_ended = pacer.run_to(horizon, target, &mut triage);
        let least = match shared.stage() {
            Stage::Halted => None,
            Stage::Closing => Some(Prospect::NewSymptom),
            Stage::Running if has_ended => Some(Prospect::NewConstruct),
            Stage::Running => Some(Prospect::LookAlike),
        };
        let has_worked = least.is_some_and(|least| {
            pacer.lend(target, |target| triage.examine_next(least, horizon, target))
        });
        match (has_worked, has_ended, options.cases) {
            (true, ..) => {}
            (false, true, _) => break,
            (false, false, Some(_)) => horizon += 1,
            (false, false, None) => horizon = shared.ledger().settled() + 1,
        }
    }
    let findings = triage.conclude(target);
    shared.ledger().tally.shrink_runs = runs.get();
    Triaged { findings, time: pacer.spent }
}

/// Reports the divergences as they are, once the campaign has halted.
pub(crate) fn without_engine(shared: &Shared) -> Triaged {
    let runs = Cell::new(0);
    let mut triage = Triage::new(shared, &runs);
    let suspects = shared.ledger().take_suspects(u64::MAX);
    suspects.for_each(|suspect| triage.admit(suspect));
    Triaged { findings: triage.conclude(&mut LostEngine), time: Duration::ZERO }
}

struct LostEngine;

impl Target for LostEngine {
    fn name(&self) -> &str {
        "the engine"
    }

    fn reset(&mut self) -> Result<(), Failure> {
        Err(Failure::Unreachable("it was lost".into()))
    }

    fn query(&mut self, _: &str, _: &Map) -> Result<Table, Failure> {
        self.reset().map(|()| Table::default())
    }
}

/// The first job, with what the triage has had of it.
struct Pacer<'j, 's, 'a> {
    job: &'j mut Job<'s, 'a>,
    runs: &'j Cell<u64>,
    /// The triage's time, up to the last moment at which it was given the engine.
    spent: Duration,
    since: Instant,
}

impl Pacer<'_, '_, '_> {
    /// The cases that pay for the triage's runs so far.
    fn cases_due(&self) -> u64 {
        let share = self.job.shared.campaign.options.shrink_percent();
        (self.runs.get() * (100 - share)).div_ceil(share)
    }

    /// Hands on the divergences up to a position, running cases until all of those have ended.
    /// It says whether no more will come.
    fn run_to(&mut self, horizon: u64, target: &mut dyn Target, triage: &mut Triage) -> bool {
        let shared = self.job.shared;
        let limit = if shared.campaign.options.cases.is_some() { horizon } else { u64::MAX };
        let mut is_finished = false;
        loop {
            let mut ledger = shared.ledger();
            let (is_reached, is_idle) = (ledger.settled() >= horizon, ledger.is_idle());
            let suspects = ledger.take_suspects(limit);
            drop(ledger);
            suspects.for_each(|suspect| triage.admit(suspect));
            if is_reached || is_finished && is_idle {
                return !is_reached;
            } else if is_finished {
                thread::sleep(PAUSE);
            }
            match self.job.advance(target) {
                Progress::MustWait => thread::sleep(PAUSE),
                progress => is_finished = progress == Progress::Finished,
            }
        }
    }

    /// Lets the triage work, with new cases between its runs.
    fn lend<T>(&mut self, engine: &mut dyn Target, work: impl FnOnce(&mut dyn Target) -> T) -> T {
        self.since = Instant::now();
        let result = work(&mut Paced { engine, before_run: &mut |engine| self.catch_up(engine) });
        self.spent += self.since.elapsed();
        result
    }

    fn catch_up(&mut self, engine: &mut dyn Target) {
        self.spent += self.since.elapsed();
        self.runs.update(|runs| runs + 1);
        self.job.held.forget();
        let may_lend = !self.job.shared.is_engine_kept.load(Ordering::Relaxed);
        while may_lend && self.is_ahead() && self.job.advance(engine) == Progress::Worked {}
        self.job.held.forget();
        self.since = Instant::now();
    }

    /// Whether the triage has had more than its share of the runs or, against a clock, of the time.
    fn is_ahead(&self) -> bool {
        let Shared { campaign, started, .. } = self.job.shared;
        let share = campaign.options.shrink_percent() as f64 / 100.0;
        let allowed = started.elapsed().mul_f64(share * campaign.options.jobs.max(1) as f64);
        self.job.shared.ledger().started() < self.cases_due()
            || campaign.options.time.is_some() && self.spent > allowed
    }
}
