//! `cydiff probe`.

use std::path::PathBuf;

use cydiff_engines::GapKind;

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

    #[command(flatten)]
    engine: EngineOptions,

    #[command(flatten)]
    output: FormatOptions,
}

pub fn run(mut arguments: Arguments) -> Result {
    // The dialect that cydiff.yaml names may be the very file that is to be written afresh.
    arguments.engine.dialect.get_or_insert_with(|| "opencypher".into());
    let engine = arguments.engine.resolve("optimized")?;
    let probe = cydiff_engines::probe(&mut *engine.open()?, &engine.dialect)?;
    output::note(&probe);
    if let Some(path) = &arguments.out {
        files::write_atomically(path, &probe.to_yaml())?;
        output::note(format_args!("wrote {}", path.display()));
    }
    if arguments.output.format == Format::Json {
        output::print_json(&probe)?;
    } else if arguments.out.is_none() {
        output::print_raw(probe.to_yaml().trim_end())?;
    }
    Ok(Status::success_if(probe.gaps.iter().all(|gap| gap.kind != GapKind::Unprobed)))
}
