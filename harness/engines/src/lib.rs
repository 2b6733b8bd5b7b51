//! Reaching an engine: an [`EngineSpec`], read from `--engine` and the [`Config`], opens one
//! [`Target`](cydiff_core::Target) for each job.

#![warn(missing_docs)]

mod address;
mod bolt;
mod bundled;
mod config;
mod epoch;
mod exec;
mod falkordb;
mod last_words;
mod patience;
mod probe;
mod process;
mod properties;
mod server;
mod spec;
mod spelling;

pub use config::{Config, ConfigError};
pub use probe::{Gap, GapKind, Probe, probe, probe_while};
pub use spec::EngineSpec;

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use cydiff_core::Failure;
use cydiff_model::{Dialect, ErrorKind, Map, Table};
use cydiff_syntax::{Context, compile};

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The cause of a hang. Campaigns know a hang by its first three words.
fn no_answer(timeout: Duration) -> String {
    format!("no answer within {}", humantime::format_duration(timeout))
}

fn is_hang(cause: &str) -> bool {
    cause.starts_with("no answer within")
}

/// A failure's own words, to go into a longer message.
fn cause(failure: Failure) -> String {
    match failure {
        Failure::Breakdown(cause) | Failure::Unreachable(cause) => cause,
        Failure::Error(error) => error.message,
        other => other.to_string(),
    }
}

/// Whether a failure on a valid query is a gap. Neo4j calls every static error a syntax error.
fn is_refusal(failure: &Failure) -> bool {
    match failure {
        Failure::Error(error) => {
            error.is_refusal() || error.clone().unmasked().kind == ErrorKind::SyntaxError
        }
        failure => matches!(failure, Failure::Unsupported(_)),
    }
}

fn too_large() -> String {
    format!("the reply is larger than {} MiB", cydiff_model::limits::REPLY_BYTES >> 20)
}

/// Some engines name the columns only of a table that has rows. This has those of the query.
fn empty_table(query: &str, params: &Map) -> Table {
    // The engine has accepted the query, so any dialect that does too will do.
    let mut dialects = Dialect::BUILT_IN.iter().filter_map(|name| Dialect::built_in(name));
    let checked = dialects.find_map(|dialect| {
        compile(query, &Context { dialect: &dialect, parameters: params, procedures: &[] }).ok()
    });
    Table { columns: checked.map(|it| it.columns).unwrap_or_default(), ..Table::default() }
}

#[test]
fn an_empty_table_has_the_columns_of_a_query_in_any_dialect() {
    for query in ["MATCH (a) RETURN *", "MATCH (a) WITH a, 0 LIMIT 1 RETURN a"] {
        assert_eq!(empty_table(query, &Map::new()).columns, [cydiff_model::Name::from("a")]);
    }
}
