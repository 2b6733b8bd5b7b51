//! The ways of reaching an engine, on mocks and, when asked, on real servers.

mod config;
#[cfg(unix)]
mod exec;
mod mock_bolt;
mod mock_servers;
mod own_engine;
mod probe;
mod real_servers;

use std::path::Path;

use cydiff_core::{Failure, Target};
use cydiff_engines::{Config, EngineSpec};
use cydiff_model::{Dialect, Map, Table};

fn spec(engine: &str) -> EngineSpec {
    EngineSpec::parse(engine, &Config::default()).unwrap()
}

fn configured(yaml: &str, name: &str) -> Result<EngineSpec, String> {
    let config = Config::parse(yaml, Path::new("cydiff.yaml"));
    config.and_then(|config| EngineSpec::parse(name, &config)).map_err(|error| error.to_string())
}

fn open(spec: &EngineSpec) -> Box<dyn Target> {
    spec.open(&Dialect::default()).unwrap()
}

fn run(target: &mut Box<dyn Target>, query: &str) -> Result<Table, Failure> {
    target.query(query, &Map::new())
}

#[track_caller]
fn why_unreachable(spec: &EngineSpec) -> String {
    match spec.open(&Dialect::default()).map(drop) {
        Err(Failure::Unreachable(cause)) => cause,
        other => panic!("expected it to be unreachable, not {other:?}"),
    }
}

#[track_caller]
fn breakdown(target: &mut Box<dyn Target>, query: &str) -> String {
    match run(target, query) {
        Err(Failure::Breakdown(cause)) => cause,
        other => panic!("expected a breakdown, not {other:?}"),
    }
}

#[track_caller]
fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "{text:?} lacks {part:?}");
}
