//! `cydiff gate`.

use std::path::{Path, PathBuf};

use cydiff_campaign::Options;
use cydiff_report::{Baseline, Gate, Report};
use serde::Deserialize;

use crate::engine::{Engine, EngineOptions};
use crate::exit::{Fatal, Result, both};
use crate::options::{FormatOptions, WorkOptions};
use crate::reports::ReportOptions;
use crate::suite::Suite;
use crate::{files, fuzzing, output};

/// Stands for the built-in features in a list of paths.
const BUILT_IN: &str = "built-in";

const EXAMPLES: &str = "\
Examples:
  cydiff init --engine 'exec:python3 adapter.py'     Write cydiff.yaml
  cydiff gate --update-baseline                      Accept what fails today
  cydiff gate --junit junit.xml --html report.html   Fail on any change

It fails on a new failure, on a known one that has changed or gone, and on testing too little.";

/// Run the features, the corpus and a seeded campaign against a baseline of known failures
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Rewrite the baseline to hold what fails now, keeping its reasons
    #[arg(long, conflicts_with = "shard")]
    update_baseline: bool,

    /// The baseline, in place of the one that cydiff.yaml names
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,

    /// The folder to save new findings in, in place of the one that cydiff.yaml names
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    #[command(flatten)]
    work: WorkOptions,
    #[command(flatten)]
    engine: EngineOptions,
    #[command(flatten)]
    format: FormatOptions,
    #[command(flatten)]
    reports: ReportOptions,
}

/// The `gate` section of `cydiff.yaml`, which `cydiff init` explains.
#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    engine: Option<String>,
    features: Vec<PathBuf>,
    corpus: Vec<PathBuf>,
    seed: u64,
    cases: u64,
    min_passed: u64,
    min_agreed: Option<u64>,
    baseline: PathBuf,
    out: PathBuf,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            engine: None,
            features: vec![BUILT_IN.into()],
            corpus: Vec::new(),
            seed: 1,
            cases: 2000,
            min_passed: 1,
            min_agreed: None,
            baseline: "cydiff-baseline.yaml".into(),
            out: "findings".into(),
        }
    }
}

pub fn run(arguments: Arguments) -> Result {
    let Arguments { update_baseline: updates, work, reports, .. } = arguments;
    reports.check(arguments.format.format)?;
    let mut options = arguments.engine;
    let config = options.read_config()?;
    let settings: Settings = config.gate().map_err(Fatal::usage)?.unwrap_or_default();
    options.engine = options.engine.or_else(|| settings.engine.clone());
    let engine = options.resolve(options.engine.as_deref().ok_or_else(no_engine)?)?;
    let base = config.folder().strip_prefix(".").unwrap_or(config.folder());
    let path = arguments.baseline.unwrap_or_else(|| base.join(&settings.baseline));
    let mut baseline = read_baseline(&path)?;

    let mut report = settings.run_scenarios(base, &engine, work)?;
    let mut saved = Ok(());
    if settings.cases > 0 && !report.interrupted && report.unreachable.is_none() {
        let mut campaign = fuzzing::campaign(&engine, settings.campaign(work));
        if !updates {
            campaign.options.known = baseline.cases();
        }
        let out = arguments.out.unwrap_or_else(|| base.join(&settings.out));
        let summary;
        (summary, saved) = fuzzing::run(&campaign, &engine, Some(&out));
        report.add_campaign(summary);
    }
    if updates {
        update(&mut baseline, &report, &path)?;
    }
    let min_agreed = settings.min_agreed.unwrap_or(settings.cases.div_ceil(4));
    report.hold_against(Gate::new(baseline, settings.min_passed, min_agreed));
    let findings = fuzzing::text::findings(report.findings(), &report.engine, &options);
    both(saved, reports.conclude(&report, findings, arguments.format.format))
}

impl Settings {
    fn run_scenarios(&self, base: &Path, engine: &Engine, work: WorkOptions) -> Result<Report> {
        let (built_in, paths): (Vec<_>, _) =
            self.features.iter().chain(&self.corpus).cloned().partition(|path| path == BUILT_IN);
        let built_in = !built_in.is_empty();
        let suite =
            Suite { built_in, paths, base: base.into(), shard: work.shard, ..Suite::default() };
        suite.run(engine, work.jobs())
    }

    fn campaign(&self, work: WorkOptions) -> Options {
        let mut options = Options::default();
        (options.seed, options.cases) = (self.seed, Some(self.cases));
        (options.jobs, options.shard) = (work.jobs(), work.shard);
        options.list_cases = true;
        options
    }
}

/// A gate that fell back on our own evaluator would be green without testing the user's engine.
fn no_engine() -> Fatal {
    Fatal::usage(
        "no engine: give --engine, or name one under `gate` in cydiff.yaml (`cydiff init`)",
    )
}

/// With no file, no failure is known.
fn read_baseline(path: &Path) -> Result<Baseline> {
    if !path.exists() {
        return Ok(Baseline::default());
    }
    Baseline::from_yaml(&files::read_yaml(path)?).map_err(|cause| Fatal::file(path, cause))
}

fn update(baseline: &mut Baseline, report: &Report, path: &Path) -> Result<()> {
    if !report.gaps().is_empty() {
        output::warning("the run is incomplete, so the baseline is left as it was");
        return Ok(());
    }
    *baseline = baseline.updated(report);
    files::write_atomically(path, &baseline.to_yaml())?;
    output::note(format_args!("wrote {}", path.display()));
    Ok(())
}
