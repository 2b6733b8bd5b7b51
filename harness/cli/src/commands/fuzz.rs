//! `cydiff fuzz`.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, mem};

use cydiff_campaign::{Options, ProbedGap};
use cydiff_core::{Failure, Judge};
use cydiff_engines::{Gap, Probe};
use cydiff_generate::Focus;
use cydiff_report::Report;

use crate::engine::{Engine, EngineOptions};
use crate::exit::{Fatal, Result, both};
use crate::fuzzing::{self, TriageOptions, index::ShowOptions};
use crate::generator::GeneratorOptions;
use crate::options::{FormatOptions, WorkOptions};
use crate::reports::ReportOptions;

const DEFAULT_TIME: Duration = Duration::from_secs(10);
const DEFAULT_FOLDER: &str = "findings";

const EXAMPLES: &str = "\
Examples:
  cydiff fuzz                                        Our optimized evaluator, for ten seconds
  cydiff fuzz --engine faulty:shared-relationship    See what a finding looks like
  cydiff fuzz --engine 'exec:python3 adapter.py' --time 10m --out findings
  cydiff fuzz --engine mine --seed 7 --cases 100000 --shard 2/4 --format json

Exit status: 0 no divergence; 1 a divergence, a signal, or most cases were inconclusive; 3 the
engine was lost.";

/// Judge an engine on random cases, and shrink each divergence to a small scenario
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The same seed gives the same cases
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// Stop after this many cases, counting those of all shards
    #[arg(long, value_name = "N")]
    cases: Option<u64>,

    /// Stop after this long, such as 60s or 10m [default: 10s, unless --cases is given]
    #[arg(long, value_name = "DURATION", value_parser = duration)]
    time: Option<Duration>,

    /// The folder to save findings in [default: findings]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    #[command(flatten)]
    work: WorkOptions,

    /// Do not first learn an outside engine's dialect; giving --dialect does the same
    #[arg(long)]
    no_probe: bool,

    /// Do not look for a planted fault or a ruling that predicts each wrong answer
    #[arg(long)]
    no_explain: bool,

    /// Count the cases that use each construct of the language
    #[arg(long)]
    coverage: bool,

    /// Count the cases that allow more than one outcome
    #[arg(long)]
    count_open: bool,

    #[command(flatten)]
    triage: TriageOptions,
    #[command(flatten)]
    generator: GeneratorOptions,
    #[command(flatten)]
    engine: EngineOptions,
    #[command(flatten)]
    format: FormatOptions,
    #[command(flatten)]
    show: ShowOptions,
    #[command(flatten)]
    reports: ReportOptions,
}

pub fn run(mut arguments: Arguments) -> Result {
    if arguments.generator.focus == Focus::Logic {
        arguments.engine.dialect.get_or_insert_with(|| "reachability".into());
    }
    arguments.reports.check(arguments.format.format)?;
    let mut engine = arguments.engine.resolve("optimized")?;
    if let Some(folder) = &arguments.out {
        fs::create_dir_all(folder).map_err(|error| Fatal::file(folder, error))?;
    }
    let known_findings = arguments.triage.known_findings()?;
    let second = arguments.triage.second_engine(&arguments.engine)?;
    let rulings = engine.dialect.rulings;
    let probe = arguments.probe(&mut engine);
    // Findings are saved with the rulings from before the probe's guesses.
    let mut base = engine.clone();
    base.dialect.rulings = rulings;
    let mut campaign = fuzzing::campaign(&base, arguments.options());
    if engine.dialect != base.dialect {
        campaign.base = Some(mem::replace(&mut campaign.judge, Judge::new(engine.dialect.clone())));
    }
    campaign.known_findings = known_findings;
    let (generator, kind_of_cases) = arguments.generator.build(&engine.dialect)?;
    campaign.generator = generator.scattering(engine.spec.neutral().clone());
    campaign.witnesses = probe.iter().flatten().flat_map(Probe::witnesses).cloned().collect();
    let out = arguments.out.as_deref().unwrap_or(Path::new(DEFAULT_FOLDER));
    let (mut summary, saved) = match &probe {
        Ok(_) => fuzzing::run(&campaign, &base, Some(out)),
        Err(lost) => fuzzing::run_on(&campaign, &engine, None, &|| Err(lost.clone())),
    };
    summary.generator = kind_of_cases;
    summary.gaps = probe.iter().flatten().flat_map(|probe| &probe.gaps).map(reported).collect();
    let asked = second.map_or(Ok(()), |it| fuzzing::ask_second(&it, &campaign, &mut summary));
    let saved = both(saved, asked);
    let Arguments { reports, engine, mut show, format, .. } = arguments;
    show.is_kept = fuzzing::last::keep(&summary, &engine);
    both(saved, reports.conclude(&Report::of_campaign(summary), &engine, &show, format.format))
}

fn reported(gap: &Gap) -> ProbedGap {
    let gap = serde_json::to_value(gap).and_then(serde_json::from_value);
    gap.expect("a gap has a kind, a name and evidence")
}

impl Arguments {
    fn options(&self) -> Options {
        let mut options = Options::default();
        options.seed = self.seed;
        options.cases = self.cases;
        options.time = self.time.or(self.cases.is_none().then_some(DEFAULT_TIME));
        options.jobs = self.work.jobs();
        options.shard = self.work.shard;
        options.coverage = self.coverage;
        options.count_open = self.count_open;
        options.explain = !self.no_explain;
        self.triage.apply(&mut options);
        options
    }

    /// Gives an outside engine that has no dialect the one that it is seen to follow.
    /// The probe may take three quarters of `--time`, and the campaign has what it leaves.
    fn probe(&mut self, engine: &mut Engine) -> Result<Option<Probe>, Failure> {
        if self.no_probe || engine.spec.is_built_in() || engine.dialect_name.is_some() {
            return Ok(None);
        }
        let (probe, spent) = engine.probe(self.time.map(|time| time / 4 * 3))?;
        self.time = self.time.map(|time| time.saturating_sub(spent).max(time / 4));
        Ok(Some(probe))
    }
}

/// A bare number is seconds.
fn duration(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|number| Duration::try_from_secs_f64(number).ok());
    seconds
        .or_else(|| humantime::parse_duration(text).ok())
        .ok_or("expected a time such as 60s or 10m".into())
}
