//! The engine under test and its dialect, from the options and `cydiff.yaml`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use cydiff_core::{Failure, Target};
use cydiff_engines::{Config, EngineSpec, Probe};
use cydiff_model::Dialect;

use crate::exit::{Fatal, Result};
use crate::{describe, files, interrupt, output};

/// About how many queries a probe sends.
const PROBE_QUERIES: u64 = 300;

#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Engine")]
pub struct EngineOptions {
    /// reference, optimized, awkward[:SEED], faulty:NAME, bolt://HOST, falkordb://HOST,
    /// exec:COMMAND, or a name from cydiff.yaml [default: optimized; reference for `query`]
    #[arg(long)]
    pub engine: Option<String>,

    /// The dialect to judge by: opencypher, neo4j-5, neo4j-25, formal, neo4j-2017, reachability or
    /// a YAML file
    #[arg(long)]
    pub dialect: Option<String>,

    /// The dialect that a built-in engine follows, if not the judge's
    #[arg(long, value_name = "DIALECT")]
    pub engine_dialect: Option<String>,

    /// How long an outside engine may take over one statement [default: 10s], or a built-in one
    /// in `query` [default: 30s]
    #[arg(long, value_name = "DURATION", value_parser = EngineSpec::parse_timeout)]
    pub timeout: Option<Duration>,

    /// Wipe a server's database even if it holds data
    #[arg(long)]
    pub allow_wipe: bool,

    /// The configuration file [default: cydiff.yaml, if there is one]
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
}

#[derive(Clone)]
pub struct Engine {
    pub spec: EngineSpec,
    /// The judge's dialect.
    pub dialect: Dialect,
    /// Its built-in name or its file, unless nobody chose one.
    pub dialect_name: Option<String>,
    /// What `--engine-dialect` gave.
    pub own_dialect: Option<Dialect>,
}

impl EngineOptions {
    pub fn read_config(&self) -> Result<Config> {
        let path = self.config.as_deref().unwrap_or(Path::new(Config::FILE_NAME));
        if self.config.is_none() && !path.exists() {
            return Ok(Config::default());
        }
        Config::parse(&files::read_yaml(path)?, path).map_err(Fatal::usage)
    }

    /// Reads the files that the options name. Nothing is started or contacted yet.
    pub fn resolve(&self, default_engine: &str) -> Result<Engine> {
        let name = self.engine.as_deref().unwrap_or(default_engine);
        let mut spec = EngineSpec::parse(name, &self.read_config()?).map_err(Fatal::usage)?;
        spec.timeout = self.timeout.unwrap_or(spec.timeout);
        spec.allow_wipe |= self.allow_wipe;
        spec.interrupted = interrupt::was_raised;
        spec.warn = |text| output::warning(describe::printable(text));
        if self.engine_dialect.is_some() && !spec.is_built_in() {
            return Err(Fatal::usage("--engine-dialect applies only to the built-in engines"));
        }
        let dialect_name = self.dialect.clone().or_else(|| spec.dialect.clone());
        let dialect = dialect_name.as_deref().map(read_dialect).transpose()?.unwrap_or_default();
        let own_dialect = self.engine_dialect.as_deref().map(read_dialect).transpose()?;
        Ok(Engine { spec, dialect, dialect_name, own_dialect })
    }
}

impl Engine {
    pub fn open(&self) -> Result<Box<dyn Target>> {
        Ok(self.spec.open(self.own_dialect.as_ref().unwrap_or(&self.dialect))?)
    }

    /// Takes the dialect that the engine is seen to follow, and tells how long that took. A signal
    /// or the end of `time` cuts it short.
    pub fn probe(&mut self, time: Option<Duration>) -> Result<(Probe, Duration), Failure> {
        // From here on a signal must not end us before the engine.
        interrupt::flag();
        let own_dialect = self.own_dialect.as_ref().unwrap_or(&self.dialect);
        let mut spec = self.spec.clone();
        spec.time = time;
        let (mut target, started) = (spec.open(own_dialect)?, Instant::now());
        output::note(format_args!("probing {}", describe::printable(target.name())));
        let bar = output::progress_bar(PROBE_QUERIES, "queries");
        let probe = cydiff_engines::probe_while(target.as_mut(), &self.dialect, &mut |asked| {
            bar.set_length(PROBE_QUERIES.max(asked as u64));
            bar.set_position(asked as u64);
            !interrupt::requested() && time.is_none_or(|time| started.elapsed() < time)
        })?;
        bar.finish_and_clear();
        output::note(describe::printable(&probe.to_string()));
        self.dialect = probe.dialect.clone();
        Ok((probe, started.elapsed()))
    }
}

/// A built-in dialect, or else a file.
pub fn read_dialect(name: &str) -> Result<Dialect> {
    if let Some(dialect) = Dialect::built_in(name) {
        return Ok(dialect);
    }
    let path = Path::new(name);
    if !path.exists() {
        let known = Dialect::BUILT_IN.join(", ");
        return Err(Fatal::usage(format_args!(
            "the dialect `{name}` is not a file, nor one of {known}"
        )));
    }
    Dialect::from_yaml(&files::read_yaml(path)?).map_err(|error| Fatal::file(path, error))
}
