//! The `cydiff` command line.

mod commands;
mod describe;
mod engine;
mod exit;
mod files;
mod fuzzing;
mod generator;
mod interrupt;
mod json;
mod memory;
mod options;
mod output;
mod reports;
mod results;
mod suite;
mod threads;

use std::process::ExitCode;

use clap::Parser;

const AFTER_HELP: &str = "\
Examples:
  cydiff fuzz                                    Fuzz the built-in optimized evaluator
  cydiff fuzz --engine bolt://localhost:7687     Fuzz a server
  cydiff run tck/features --engine 'exec:python3 adapter.py'
  cydiff query --outcomes 'UNWIND [1, 2] AS x RETURN x LIMIT 1'

Exit status:
  0  nothing wrong
  1  a failed scenario, a divergence or a failed query, or nothing was tested
  2  wrong usage or unreadable input
  3  the engine could not be reached";

/// Finds where a Cypher engine is wrong, and shows it with a tiny scenario.
#[derive(Parser)]
#[command(version, after_help = AFTER_HELP, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    let status =
        threads::with_large_stack(|| cli.command.run()).flatten().unwrap_or_else(|fatal| {
            output::error(&fatal);
            fatal.status
        });
    status.into()
}
