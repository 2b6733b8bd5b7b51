//! `cydiff run`.

use std::path::PathBuf;

use crate::engine::EngineOptions;
use crate::exit::Result;
use crate::fuzzing::index::ShowOptions;
use crate::options::{FormatOptions, WorkOptions};
use crate::output;
use crate::reports::ReportOptions;
use crate::suite::{Filters, Suite};

const DEFAULT_ENGINE: &str = "optimized";

const EXAMPLES: &str = "\
Examples:
  cydiff run --engine 'exec:python3 adapter.py'      The built-in features
  cydiff run tck/features --engine bolt://localhost:7687 --junit tck.xml
  cydiff run tck/features --name match5 --tags 'not @skipStyleCheck'
  cydiff run tck/features --engine mine --show 4,crash   Those lines of the index in full
  cydiff run tck/features --shard 2/4 --json shard-2.json";

/// Run feature files, such as the openCypher TCK's
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Feature files, or folders of them [default: the built-in features]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    work: WorkOptions,
    #[command(flatten)]
    filters: Filters,
    #[command(flatten)]
    engine: EngineOptions,
    #[command(flatten)]
    format: FormatOptions,
    #[command(flatten)]
    show: ShowOptions,
    #[command(flatten)]
    reports: ReportOptions,
}

pub fn run(arguments: Arguments) -> Result {
    let Arguments { paths, work, filters, engine: options, format, show, reports } = arguments;
    reports.check(format.format)?;
    let reminder = reminder(&options)?;
    let engine = options.resolve(DEFAULT_ENGINE)?;
    let built_in = paths.is_empty();
    let suite = Suite { built_in, paths, filters, shard: work.shard, ..Suite::default() };
    let status =
        reports.conclude(&suite.run(&engine, work.jobs())?, &options, &show, format.format);
    reminder.into_iter().for_each(output::warning);
    status
}

/// Whoever has configured an engine and names none may take our evaluator's pass for their own.
fn reminder(options: &EngineOptions) -> Result<Option<String>> {
    if options.engine.is_some() {
        return Ok(None);
    }
    let config = options.read_config()?;
    let gate = config.gate::<serde_json::Value>().ok().flatten().unwrap_or_default();
    let mut names = gate["engine"].as_str().into_iter().chain(config.engine_names());
    Ok(names.find(|name| *name != DEFAULT_ENGINE).map(|name| {
        let name = shlex::try_quote(name).unwrap_or(name.into());
        format!(
            "this tested cydiff's own evaluator, not the engine in cydiff.yaml: for that, add \
             --engine {name}"
        )
    }))
}
