//! `cydiff gate`.

use std::path::{Path, PathBuf};

use cydiff_campaign::{Options, Summary};
use cydiff_report::{Baseline, Gate, Report};
use serde::Deserialize;

use crate::engine::{Engine, EngineOptions};
use crate::exit::{Fatal, Result, both};
use crate::fuzzing::Store;
use crate::fuzzing::index::ShowOptions;
use crate::options::{FormatOptions, WorkOptions};
use crate::reports::ReportOptions;
use crate::suite::{Source, Suite};
use crate::{files, fuzzing, interrupt, output};

/// Stands for the built-in features in a list of paths.
const BUILT_IN: &str = "built-in";

const EXAMPLES: &str = "\
Examples:
  cydiff init --engine 'exec:python3 adapter.py'     Write cydiff.yaml
  cydiff gate --update-baseline                      Accept what fails today
  cydiff gate --junit junit.xml --html report.html   Fail on any change

It fails on a new failure or gap, on a known failure that has changed or gone, on a case that agreed
and no longer does, and on testing too little.";

/// Run the features, the corpus and a seeded campaign against a baseline of known failures
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Rewrite the baseline to hold what fails now, keeping its reasons, and list the changes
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
    show: ShowOptions,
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
    let out = arguments.out.unwrap_or_else(|| base.join(&settings.out));
    let mut baseline = read_baseline(&path)?;
    if baseline.predates_saved_cases() {
        let folders = settings.corpus.iter().chain([&settings.out]).map(|it| base.join(it));
        adopt_saved_findings(&mut baseline, folders.chain([out.clone()]));
    }
    let min_agreed = settings.min_agreed.unwrap_or(settings.cases.div_ceil(4));
    let mut gate = Gate::new(baseline, settings.min_passed, min_agreed);

    let mut report = settings.run_scenarios(base, &engine, work)?;
    if settings.cases > 0 && !report.interrupted && report.unreachable.is_none() {
        report.add_campaign(run_campaign(&mut gate, &engine, settings.campaign(work), updates));
    }
    report.hold_against(gate.clone());
    let saved = save_new_findings(&mut report, Store::new(&out, &engine));
    let written = if updates { update(gate, &mut report, &path) } else { Ok(()) };
    both(
        both(saved, written),
        reports.conclude(&report, &options, &arguments.show, arguments.format.format),
    )
}

fn run_campaign(gate: &mut Gate, engine: &Engine, options: Options, updates: bool) -> Summary {
    let mut campaign = fuzzing::campaign(engine, options);
    gate.prepare(&mut campaign);
    if updates {
        campaign.options.known.clear();
    }
    let (mut summary, _) = fuzzing::run(&campaign, engine, None);
    if summary.unreachable.is_none() && !summary.interrupted {
        let target = engine.spec.open(engine.own_dialect.as_ref().unwrap_or(&engine.dialect));
        let ended = target.and_then(|mut it| gate.recognise(&campaign, &summary, it.as_mut()));
        summary.unreachable = ended.err().map(|failure| failure.to_string());
        summary.interrupted = interrupt::requested();
    }
    summary
}

fn save_new_findings(report: &mut Report, mut store: Store) -> Result<()> {
    let is_new: Vec<_> = report.findings().iter().map(|it| report.excuse(it).is_none()).collect();
    let findings = report.campaign.iter_mut().flat_map(|summary| &mut summary.findings);
    let mut new = findings.zip(is_new).filter(|(_, is_new)| *is_new);
    new.try_for_each(|(finding, _)| store.save(finding, &[]))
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

/// The release that wrote the baseline saved its findings as files. Those that are gone do no harm.
fn adopt_saved_findings(baseline: &mut Baseline, folders: impl Iterator<Item = PathBuf>) {
    let sources = folders.flat_map(|folder| Source::under(Path::new(""), &folder)).flatten();
    sources.filter_map(|source| source.text().ok()).for_each(|text| baseline.adopt(&text));
}

fn update(mut gate: Gate, report: &mut Report, path: &Path) -> Result<()> {
    if !report.gaps().is_empty() {
        output::warning("the run is incomplete, so the baseline is left as it was");
        return Ok(());
    }
    let changes = gate.update(report);
    files::write_atomically(path, &gate.baseline.to_yaml())?;
    report.hold_against(gate);
    let what = if changes.is_empty() { ": no known failure added or dropped" } else { ":" };
    output::note(format_args!("wrote {}{what}", path.display()));
    changes.iter().for_each(|change| output::note(format_args!("  {change}")));
    Ok(())
}
