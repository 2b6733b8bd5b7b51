//! `cydiff init`.

use std::path::Path;

use cydiff_engines::{Config, EngineSpec};

use crate::exit::{Fatal, Result, Status};
use crate::{files, output};

const TEMPLATE: &str = include_str!("init.yaml");
const STARTER: &str = include_str!("init.py");

const EXAMPLES: &str = "\
Examples:
  cydiff init --adapter
  cydiff init --engine 'exec:node adapter.js'
  cydiff init --engine bolt://localhost:7687";

const CHECK_ADAPTER: &str = "
  cydiff check-adapter --engine mine            see that the adapter is right";

const NEXT_STEPS: &str = "
  cydiff fuzz --engine mine                     find faults
  cydiff probe --engine mine --out mine.yaml    save what it lacks; name that `dialect` in cydiff.yaml
  cydiff gate --update-baseline                 record what fails today
  cydiff gate                                   fail on any change";

/// Write a commented cydiff.yaml in the current folder, and a starter adapter if you wish
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// How to reach your engine: bolt://HOST, falkordb://HOST or exec:COMMAND
    #[arg(long, default_value = "optimized")]
    engine: String,

    /// Write a starter adapter in Python, and make it the engine [default: adapter.py]
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "adapter.py")]
    #[arg(conflicts_with = "engine")]
    adapter: Option<String>,
}

pub fn run(arguments: Arguments) -> Result {
    let engine = arguments.adapter.as_deref().map_or(Ok(arguments.engine), running)?;
    let spec = EngineSpec::parse(&engine, &Config::default()).map_err(Fatal::usage)?;
    // A JSON string is a YAML string too.
    let text = TEMPLATE.replacen("ENGINE", &serde_json::Value::from(spec.name()).to_string(), 1);
    let adapter = arguments.adapter.as_deref().map(|file| (file, STARTER));
    write_new(&adapter.into_iter().chain([(Config::FILE_NAME, &*text)]).collect::<Vec<_>>())?;

    let beside = adapter.map(|(file, _)| format!("{file} for you to fill in, and "));
    let check = if engine.starts_with("exec:") { CHECK_ADAPTER } else { "" };
    output::print(format_args!(
        "wrote {}cydiff.yaml, which calls your engine `mine`. Next:{check}{NEXT_STEPS}",
        beside.unwrap_or_default()
    ))?;
    if spec.is_built_in() {
        output::warning(format_args!(
            "`mine` is cydiff's own {} until you edit the file",
            spec.name()
        ));
    }
    Ok(Status::Success)
}

/// The engine that runs this Python file.
fn running(file: &str) -> Result<String> {
    let path = if file.starts_with('-') { format!("./{file}") } else { file.into() };
    Ok(format!("exec:python3 {}", shlex::try_quote(&path).map_err(Fatal::usage)?))
}

/// Writes none of the files if one is there.
fn write_new(texts: &[(&str, &str)]) -> Result<()> {
    let taken = |file| Fatal::file(Path::new(file), "is there already, and is left as it was");
    if let Some((file, _)) = texts.iter().find(|(file, _)| Path::new(file).exists()) {
        return Err(taken(*file));
    }
    texts.iter().try_for_each(|&(file, text)| {
        files::write_new(Path::new(file), text)?.then_some(()).ok_or_else(|| taken(file))
    })
}
