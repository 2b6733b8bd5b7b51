//! Campaigns on the command line: their progress, their files and their text.

mod abridge;
mod flags;
pub mod index;
pub mod last;
mod store;
pub mod text;

use std::path::Path;
use std::time::{Duration, Instant};

use cydiff_campaign::{Campaign, Finding, Observer, Open, Options, Summary, Tally};
use indicatif::ProgressBar;

pub use self::flags::{TriageOptions, ask_second};
pub use self::store::Store;
use crate::engine::Engine;
use crate::exit::Result;
use crate::{interrupt, output};

/// A campaign on this engine's dialect, which a signal ends.
pub fn campaign<'a>(engine: &Engine, mut options: Options) -> Campaign<'a> {
    options.jobs = engine.spec.jobs(options.jobs);
    options.overlap = !engine.spec.is_built_in();
    let mut campaign = Campaign::new(engine.dialect.clone(), options);
    campaign.generator = campaign.generator.scattering(engine.spec.neutral().clone());
    campaign.dialect_name = store::dialect_name(engine);
    campaign.interrupt = Some(interrupt::flag());
    campaign
}

/// Runs a campaign under a progress bar. The error is that of a finding that could not be saved.
pub fn run(campaign: &Campaign, engine: &Engine, out: Option<&Path>) -> (Summary, Result<()>) {
    let own_dialect = engine.own_dialect.as_ref().unwrap_or(&engine.dialect);
    run_on(campaign, engine, out, &|| engine.spec.open(own_dialect))
}

/// As [`run`], on the targets that `open` gives.
pub fn run_on(
    campaign: &Campaign,
    engine: &Engine,
    out: Option<&Path>,
    open: &Open,
) -> (Summary, Result<()>) {
    let store = out.map(|folder| Store::new(folder, engine));
    let mut watcher = Watcher::new(&campaign.options, store);
    let mut summary = campaign.run(open, &mut watcher);
    watcher.bar.finish_and_clear();
    if summary.engine.is_empty() {
        summary.engine = engine.spec.name().into();
    }
    (summary, watcher.saved)
}

struct Watcher {
    bar: ProgressBar,
    started: Instant,
    next_drawing: Duration,
    cases: Option<u64>,
    time: Option<Duration>,
    store: Option<Store>,
    announced: usize,
    /// The first failure to save a finding.
    saved: Result<()>,
}

impl Watcher {
    const BAR_STEPS: u64 = 1000;
    /// Later findings are only counted, since the index lists them all.
    const MOST_ANNOUNCED: usize = 3;
    const DRAWING_PERIOD: Duration = Duration::from_millis(100);

    fn new(options: &Options, store: Option<Store>) -> Self {
        let bar = output::progress_bar(Self::BAR_STEPS, "");
        if let Ok(style) = bar.style().template("{wide_bar} {msg}") {
            bar.set_style(style);
        }
        Self {
            bar,
            started: Instant::now(),
            next_drawing: Duration::ZERO,
            cases: options.cases.map(|total| options.shard.share(total)),
            time: options.time,
            store,
            announced: 0,
            saved: Ok(()),
        }
    }
}

impl Observer for Watcher {
    fn progress(&mut self, tally: &Tally, findings: usize) {
        let elapsed = self.started.elapsed();
        if elapsed < self.next_drawing {
            return;
        }
        self.next_drawing = elapsed + Self::DRAWING_PERIOD;
        let of_cases = self.cases.map_or(0.0, |cases| tally.cases as f64 / cases as f64);
        let of_time = self.time.map_or(0.0, |time| elapsed.div_duration_f64(time));
        self.bar.set_position((of_cases.max(of_time) * Self::BAR_STEPS as f64) as u64);
        let Tally { cases, diverged, .. } = tally;
        self.bar.set_message(format!("{cases} cases, {diverged} diverged, {findings} findings"));
    }

    fn found(&mut self, finding: &mut Finding, replaced: &[Finding]) {
        let saved = self.store.as_mut().map_or(Ok(()), |store| store.save(finding, replaced));
        if self.saved.is_ok() {
            self.saved = saved;
        }
        if replaced.is_empty() && self.announced < Self::MOST_ANNOUNCED {
            self.announced += 1;
            let title = index::cut(&finding.title());
            self.bar.suspend(|| output::note(format_args!("found: {title}")));
        }
    }
}
