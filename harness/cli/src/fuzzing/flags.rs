//! The options of `fuzz` that say what to do about findings.

use std::path::{Path, PathBuf};

use cydiff_campaign::{Campaign, Options, Summary};
use cydiff_core::Case;
use cydiff_report::Baseline;

use crate::engine::{Engine, EngineOptions};
use crate::exit::{Fatal, Result};
use crate::{files, interrupt, output};

#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Findings")]
pub struct TriageOptions {
    /// The most of the engine's runs that shrinking may take while there are cases to run
    #[arg(long, value_name = "PERCENT", default_value_t = Options::default().shrink_share,
        value_parser = clap::value_parser!(u8).range(1..=100))]
    shrink_share: u8,

    /// Findings to steer away from and not to report as new: a folder, a feature file or a baseline
    #[arg(long, value_name = "PATH")]
    known: Vec<PathBuf>,

    /// Pass over most cases that hold a finding's trigger [default, unless --cases fixes the cases]
    #[arg(long)]
    steer: bool,

    /// Run every case
    #[arg(long, conflicts_with = "steer")]
    no_steer: bool,

    /// Replay each finding on a second engine, and mark it confirmed, shared or a regression
    #[arg(long, value_name = "ENGINE")]
    against: Option<String>,
}

impl TriageOptions {
    pub fn apply(&self, options: &mut Options) {
        let is_usual = options.cases.is_none() || !self.known.is_empty();
        options.steer = self.steer || is_usual && !self.no_steer;
        options.shrink_share = self.shrink_share;
        options.refusals_are_gaps = true;
    }

    /// The cases of `--known`, each with its file.
    pub fn known_findings(&self) -> Result<Vec<(String, Case)>> {
        let mut cases = Vec::new();
        for path in &self.known {
            let before = cases.len();
            read_cases(path, &mut cases)?;
            if cases.len() == before {
                output::warning(format_args!(
                    "{}: no saved case to steer away from",
                    path.display()
                ));
            }
        }
        Ok(cases)
    }

    /// The engine of `--against`, which has answered once so that no campaign is run in vain.
    /// `--allow-wipe` speaks only for the first engine.
    pub fn second_engine(&self, first: &EngineOptions) -> Result<Option<Engine>> {
        let Some(name) = &self.against else { return Ok(None) };
        let (config, timeout) = (first.config.clone(), first.timeout);
        let engine = EngineOptions { config, timeout, ..EngineOptions::default() }.resolve(name)?;
        interrupt::flag();
        engine.open().map(|_| Some(engine))
    }
}

/// Marks each finding. Those that the second engine did not live to see stay unmarked.
pub fn ask_second(second: &Engine, campaign: &Campaign, summary: &mut Summary) -> Result<()> {
    let mut target = second.open()?;
    for finding in summary.findings.iter_mut().take_while(|_| !interrupt::requested()) {
        finding.second_opinion =
            Some(campaign.second_opinion(finding, &summary.engine, &mut *target)?);
    }
    Ok(())
}

fn read_cases(path: &Path, cases: &mut Vec<(String, Case)>) -> Result<()> {
    let has = |path: &Path, ending: &str| path.extension().is_some_and(|it| it == ending);
    if path.is_dir() {
        let entries = walkdir::WalkDir::new(path).sort_by_file_name().into_iter();
        for entry in entries {
            let entry = entry.map_err(|error| Fatal::file(path, error))?;
            if has(entry.path(), "feature") && entry.path().is_file() {
                read_cases(entry.path(), cases)?;
            }
        }
        return Ok(());
    }
    let texts = if has(path, "feature") {
        vec![files::read_text(path)?]
    } else {
        let baseline = Baseline::from_yaml(&files::read_yaml(path)?);
        let baseline = baseline.map_err(|cause| Fatal::file(path, cause))?;
        baseline.saved_scenarios().map(String::from).collect()
    };
    for text in texts {
        let feature = cydiff_scenario::parse(&text).map_err(|error| Fatal::file(path, error))?;
        let saved =
            feature.scenarios.iter().flat_map(|scenario| scenario.cases().into_iter().next());
        cases.extend(saved.map(|case| (path.display().to_string(), case)));
    }
    Ok(())
}
