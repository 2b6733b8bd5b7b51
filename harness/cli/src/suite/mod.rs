//! Running feature files: find them, select their scenarios, and play those on jobs.

mod job;
mod pipeline;
mod select;
mod source;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{panic, thread};

use cydiff_campaign::Shard;
use cydiff_report::{Report, ScenarioResult, Status, digest};
use cydiff_scenario::Halt;

use self::job::{Job, Shared};
use self::pipeline::Played;
pub use self::select::Filters;
use self::select::{Entry, Selection};
pub use self::source::Source;
use crate::engine::Engine;
use crate::exit::{Fatal, Result};
use crate::{interrupt, output, threads};

const POLL: Duration = Duration::from_millis(200);

/// Which scenarios to run.
#[derive(Default)]
pub struct Suite {
    pub built_in: bool,
    /// Files and folders.
    pub paths: Vec<PathBuf>,
    /// What the paths are relative to.
    pub base: PathBuf,
    pub filters: Filters,
    pub shard: Shard,
}

impl Suite {
    pub fn run(&self, engine: &Engine, jobs: usize) -> Result<Report> {
        let started = Instant::now();
        let Selection { entries, mut results, unreadable, digests } = Selection::of(self);
        let shared = Arc::new(Shared::default());
        if !digests.is_empty() {
            play(entries, &mut results, engine, jobs, &shared)?;
        }
        let name = shared.engine_name.get().map_or(engine.spec.name(), String::as_str);
        let mut report = Report::new(name, engine.dialect.clone(), self.shard);
        (report.unreadable, report.selection) = (unreadable, digest(digests));
        report.unreachable = shared.lost.get().cloned();
        report.interrupted = interrupt::requested();
        report.add_scenarios(results);
        report.seconds = started.elapsed().as_secs_f64();
        Ok(report)
    }
}

/// Deals the entries out to jobs, and fills in their results.
fn play(
    entries: Vec<Entry>,
    results: &mut [ScenarioResult],
    engine: &Engine,
    jobs: usize,
    shared: &Arc<Shared>,
) -> Result<()> {
    interrupt::flag();
    let jobs = engine.spec.jobs(jobs).min(entries.len()).max(1);
    let mut shares: Vec<Vec<Entry>> = (0..jobs).map(|_| Vec::new()).collect();
    entries.into_iter().for_each(|entry| shares[entry.position % jobs].push(entry));

    // Cucumber swaps the panic hook while it runs, and on several threads it loses the first.
    let hook = panic::take_hook();
    let (sender, receiver) = mpsc::channel();
    for share in shares {
        let (engine, shared, sender) = (engine.clone(), shared.clone(), sender.clone());
        // The closure's own sender lasts until the job has let go of its engine.
        let work = move || pipeline::run(Job::new(engine, shared), share, sender.clone());
        (thread::Builder::new().stack_size(threads::STACK_BYTES).spawn(work))
            .map_err(|error| Fatal::usage(format_args!("cannot start a job: {error}")))?;
    }
    drop(sender);
    collect(&receiver, results, engine.spec.is_built_in());
    panic::set_hook(hook);
    Ok(())
}

/// Waits for the jobs. After a signal, those of our own evaluators are left behind: they have no
/// time-out, and nothing to clean up.
fn collect(receiver: &Receiver<Played>, results: &mut [ScenarioResult], may_abandon: bool) {
    let progress = output::progress_bar(results.len() as u64, "scenarios");
    loop {
        let played = match receiver.recv_timeout(POLL) {
            Ok(played) => played,
            Err(RecvTimeoutError::Timeout) if !(may_abandon && interrupt::requested()) => continue,
            Err(_) => return,
        };
        let result = &mut results[played.position];
        (result.steps_passed, result.seconds) = (played.steps_passed, played.seconds);
        result.status = match played.halt {
            None => Status::Passed,
            Some(Halt::Failed(mismatch)) => Status::Failed(mismatch),
            Some(Halt::Skipped(reason)) => Status::Skipped { reason },
            Some(Halt::Unreachable(_) | Halt::Stopped) => Status::NotRun,
        };
        progress.inc(1);
    }
}
