//! `cydiff probe`.

use std::path::PathBuf;
use std::time::Duration;

use cydiff_engines::{EngineSpec, GapKind};

use crate::engine::EngineOptions;
use crate::exit::{Result, Status};
use crate::options::{Format, FormatOptions};
use crate::{files, output};

/// Learn which features an engine lacks and which rulings it follows, and write its dialect file
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cydiff probe --engine falkordb://localhost --out falkordb.yaml
  cydiff fuzz --engine falkordb://localhost --dialect falkordb.yaml")]
pub struct Arguments {
    /// Write the dialect to this file, not to standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,

    /// Stop after this long, such as 60s, with what has been learned and the status 1
    #[arg(long, value_name = "DURATION", value_parser = EngineSpec::parse_timeout)]
    time: Option<Duration>,

    #[command(flatten)]
    engine: EngineOptions,

    #[command(flatten)]
    output: FormatOptions,
}

pub fn run(mut arguments: Arguments) -> Result {
    // The dialect that cydiff.yaml names may be the very file that is to be written afresh.
    arguments.engine.dialect.get_or_insert_with(|| "opencypher".into());
    let mut engine = arguments.engine.resolve("optimized")?;
    let (probe, _) = engine.probe(arguments.time)?;
    let is_whole = probe.gaps.iter().all(|gap| gap.kind != GapKind::Unprobed);
    if let Some(path) = arguments.out.as_ref().filter(|path| !is_whole && path.exists()) {
        output::warning(format_args!("the probe did not finish, so {} is kept", path.display()));
    } else if let Some(path) = &arguments.out {
        files::write_atomically(path, &probe.to_yaml())?;
        output::note(format_args!("wrote {}", path.display()));
    }
    if arguments.output.format == Format::Json {
        output::print_json(&probe)?;
    } else if arguments.out.is_none() {
        output::print_raw(probe.to_yaml().trim_end())?;
    }
    Ok(Status::success_if(is_whole))
}
