//! `cydiff merge`.

use std::path::{Path, PathBuf};

use cydiff_report::Report;

use crate::engine::EngineOptions;
use crate::exit::{Fatal, Result};
use crate::files;
use crate::fuzzing::index::ShowOptions;
use crate::options::FormatOptions;
use crate::reports::ReportOptions;

const EXAMPLES: &str = "\
Examples:
  cydiff gate --shard 1/2 --json shard-1.json
  cydiff gate --shard 2/2 --json shard-2.json
  cydiff merge shard-*.json --html report.html
  cydiff merge result.json --bug-reports -       One whole result will do too

It exits as the whole run would have, and with 2 if a shard is missing, repeated or foreign.";

/// Join the results of the shards of one run, campaign or gate
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// What each shard wrote with --json, or printed with --format json
    #[arg(value_name = "FILE", required = true)]
    results: Vec<PathBuf>,
    #[command(flatten)]
    format: FormatOptions,
    #[command(flatten)]
    show: ShowOptions,
    #[command(flatten)]
    reports: ReportOptions,
}

pub fn run(arguments: Arguments) -> Result {
    let Arguments { results, format, show, reports } = arguments;
    reports.check(format.format)?;
    let shards = results.iter().map(|path| read(path)).collect::<Result<_>>()?;
    let report = Report::merge(shards).map_err(Fatal::usage)?;
    // A result does not say how its engine was reached.
    let engine = EngineOptions { engine: Some("ENGINE".into()), ..EngineOptions::default() };
    reports.conclude(&report, &engine, &show, format.format)
}

fn read(path: &Path) -> Result<Report> {
    Report::from_json(&files::read_text(path)?).map_err(|cause| Fatal::file(path, cause))
}
