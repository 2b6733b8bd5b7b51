//! `cydiff run`.

use std::path::PathBuf;

use crate::engine::EngineOptions;
use crate::exit::{Result, Status};
use crate::options::{Format, FormatOptions, WorkOptions};
use crate::suite::{Filters, Suite};
use crate::{describe, output};

const EXAMPLES: &str = "\
Examples:
  cydiff run --engine 'exec:python3 adapter.py'      The built-in features
  cydiff run tck/features --engine bolt://localhost:7687 --junit tck.xml
  cydiff run tck/features --name match5 --tags 'not @skipStyleCheck'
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
}

pub fn run(arguments: Arguments) -> Result {
    let Arguments { paths, work, filters, engine, format } = arguments;
    let mut engine = engine.resolve("optimized")?;
    engine.spec.unbounded = true;
    let suite =
        Suite { built_in: paths.is_empty(), paths, filters, shard: work.shard, ..Suite::default() };
    let report = suite.run(&engine, work.jobs())?;
    if format.format == Format::Json {
        output::print_json(&report)?;
    } else {
        report.scenarios.iter().filter_map(describe::failure).try_for_each(output::print)?;
        output::print(describe::scenario_counts(&report))?;
    }
    report.unreadable.iter().for_each(|unreadable| output::error(&unreadable.error));
    report.unreachable.iter().for_each(output::error);
    Ok(match report.unreachable {
        Some(_) => Status::Unreachable,
        None if !report.unreadable.is_empty() => Status::Usage,
        None => Status::success_if(report.passed()),
    })
}
