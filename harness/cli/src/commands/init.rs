//! `cydiff init`.

use std::path::Path;

use cydiff_engines::{Config, EngineSpec};

use crate::exit::{Fatal, Result, Status};
use crate::{files, output};

const TEMPLATE: &str = include_str!("init.yaml");

const EXAMPLES: &str = "\
Examples:
  cydiff init --engine 'exec:python3 adapter.py'
  cydiff init --engine bolt://localhost:7687";

const NEXT_STEPS: &str = "\
wrote cydiff.yaml, which calls your engine `mine`. Next:
  cydiff probe --engine mine       learn what it lacks, then name that dialect in cydiff.yaml
  cydiff gate --update-baseline    record what fails today
  cydiff gate                      fail on any change";

/// Write a commented cydiff.yaml in the current folder
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// How to reach your engine: bolt://HOST, falkordb://HOST or exec:COMMAND
    #[arg(long, default_value = "optimized")]
    engine: String,
}

pub fn run(arguments: Arguments) -> Result {
    let spec = EngineSpec::parse(&arguments.engine, &Config::default()).map_err(Fatal::usage)?;
    // A JSON string is a YAML string too.
    let text = TEMPLATE.replacen("ENGINE", &serde_json::Value::from(spec.name()).to_string(), 1);
    let path = Path::new(Config::FILE_NAME);
    if !files::write_new(path, &text)? {
        return Err(Fatal::file(path, "is there already, and is left as it was"));
    }
    output::print(NEXT_STEPS)?;
    if spec.is_built_in() {
        output::warning(format_args!(
            "`mine` is cydiff's own {} until you edit the file",
            spec.name()
        ));
    }
    Ok(Status::Success)
}
