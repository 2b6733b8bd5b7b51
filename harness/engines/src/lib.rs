//! Reaching an engine: an [`EngineSpec`], read from `--engine` and the [`Config`], opens one
//! [`Target`](cydiff_core::Target) for each job.

mod address;
mod bolt;
mod config;
mod epoch;
mod exec;
mod falkordb;
mod probe;
mod process;
mod server;
mod spec;

pub use config::{Config, ConfigError};
pub use probe::{Gap, GapKind, Probe, probe};
pub use spec::EngineSpec;

use std::time::Duration;

use cydiff_model::{Dialect, Map, Table};
use cydiff_syntax::{Context, compile};

/// The cause of a hang. Campaigns know a hang by its first three words.
fn no_answer(timeout: Duration) -> String {
    format!("no answer within {}", humantime::format_duration(timeout))
}

fn too_large() -> String {
    format!("the reply is larger than {} MiB", cydiff_model::limits::REPLY_BYTES >> 20)
}

/// Some engines name the columns only of a table that has rows. This has those of the query.
fn empty_table(query: &str, params: &Map) -> Table {
    let context = Context { dialect: &Dialect::default(), parameters: params, procedures: &[] };
    let columns = compile(query, &context).map(|checked| checked.columns).unwrap_or_default();
    Table { columns, ..Table::default() }
}
