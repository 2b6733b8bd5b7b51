//! Running feature files: find them, select their scenarios, and play those on jobs.

mod job;
mod pipeline;
mod select;
mod source;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{panic, thread};

use cydiff_campaign::Shard;
use cydiff_report::{Report, ScenarioResult, Status};
use cydiff_scenario::Halt;

use self::job::Job;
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
        let Selection { entries, mut results, unreadable, digest } = Selection::of(self);
        let mut report = Report::new(engine.spec.name(), engine.dialect.clone(), self.shard);
        (report.unreadable, report.selection) = (unreadable, digest);
        report.unreachable = play(entries, &mut results, engine, jobs)?;
        report.interrupted = interrupt::requested();
        report.add_scenarios(results);
        report.seconds = started.elapsed().as_secs_f64();
        Ok(report)
    }
}

/// Fills in the results, and says why the engine was lost if it was.
fn play(
    entries: Vec<Entry>,
    results: &mut [ScenarioResult],
    engine: &Engine,
    jobs: usize,
) -> Result<Option<String>> {
    interrupt::flag();
    let jobs = engine.spec.jobs(jobs).min(entries.len());
    let mut shares: Vec<Vec<Entry>> = (0..jobs).map(|_| Vec::new()).collect();
    entries.into_iter().for_each(|entry| shares[entry.position % jobs].push(entry));

    // Cucumber swaps the panic hook while it runs, and on several threads it loses the first.
    let hook = panic::take_hook();
    let (sender, receiver) = mpsc::channel();
    let lost = Arc::new(AtomicBool::new(false));
    for share in shares {
        let (engine, lost, sender) = (engine.clone(), lost.clone(), sender.clone());
        let work = move || {
            pipeline::run(Job::new(engine, lost), share, sender.clone());
            // Only now has the job let go of its engine.
            drop(sender);
        };
        (thread::Builder::new().stack_size(threads::STACK_BYTES).spawn(work))
            .map_err(|error| Fatal::usage(format_args!("cannot start a job: {error}")))?;
    }
    drop(sender);
    let unreachable = collect(&receiver, results, engine.spec.is_built_in());
    panic::set_hook(hook);
    Ok(unreachable)
}

/// Waits for the jobs. After a signal, those of our own evaluators are left behind: they have no
/// time-out, and nothing to clean up.
fn collect(
    receiver: &Receiver<Played>,
    results: &mut [ScenarioResult],
    may_abandon: bool,
) -> Option<String> {
    let progress = output::progress_bar(results.len() as u64, "scenarios");
    let mut unreachable = None;
    loop {
        let played = match receiver.recv_timeout(POLL) {
            Ok(played) => played,
            Err(RecvTimeoutError::Timeout) if !(may_abandon && interrupt::requested()) => continue,
            Err(_) => return unreachable,
        };
        let result = &mut results[played.position];
        (result.steps_passed, result.seconds) = (played.steps_passed, played.seconds);
        result.status = match played.halt {
            None => Status::Passed,
            Some(Halt::Failed(mismatch)) => Status::Failed(mismatch),
            Some(Halt::Skipped(reason)) => Status::Skipped { reason },
            Some(Halt::Unreachable(cause)) => {
                unreachable.get_or_insert(cause);
                Status::NotRun
            }
            Some(Halt::Stopped) => Status::NotRun,
        };
        progress.inc(1);
    }
}
