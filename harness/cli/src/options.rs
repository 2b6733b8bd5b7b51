//! Options that several commands share. Take them with `#[command(flatten)]`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::OnceLock;

use clap::{Args, ValueEnum};
use cydiff_campaign::Shard;
use cydiff_core::{Case, Failure, Reference, Target};
use cydiff_model::{Dialect, Error, Map, Value};
use cydiff_syntax::schema::SchemaStatement;

use crate::exit::{Fatal, Result};
use crate::files::{self, Script};

#[derive(Args, Clone, Copy, Debug)]
#[command(next_help_heading = "Output")]
pub struct FormatOptions {
    /// With json, standard output holds one object and progress goes to standard error
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Args, Clone, Copy, Debug)]
pub struct WorkOptions {
    /// How many to run at once, each on a graph of its own [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,

    /// Do only the Ith of N shares of the work; `cydiff merge` joins their results
    #[arg(long, value_name = "I/N", default_value_t)]
    pub shard: Shard,
}

impl WorkOptions {
    pub fn jobs(self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        self.jobs.map_or_else(cores, usize::from)
    }
}

#[derive(Args, Clone, Debug)]
pub struct CaseOptions {
    /// The query, or - to read it from standard input
    pub query: String,

    /// A Cypher script that builds the graph [default: an empty graph]
    #[arg(long, value_name = "FILE")]
    pub graph: Option<PathBuf>,

    /// The query's parameters, as a JSON object or a Cypher map of literals
    #[arg(long, value_name = "MAP", value_parser = parameters)]
    params: Option<Map>,

    /// What `graph` holds, kept to show the place of an error.
    #[arg(skip)]
    script: OnceLock<Script>,
}

impl CaseOptions {
    /// The query also has the parameters that the script sets, as in a shell.
    pub fn read(&self) -> Result<Case> {
        let read = |path| Script::parse(path, &files::read_text(path)?);
        let script = self.graph.as_deref().map(read).transpose()?.unwrap_or_default();
        let script = self.script.get_or_init(|| script);
        let query = if self.query == "-" { files::read_input()? } else { self.query.clone() };
        let mut case = Case::new(script.statements(), query);
        case.params.clone_from(&script.params);
        case.params.retain(|name, _| case.query.contains(&**name));
        case.params.extend(self.params.clone().unwrap_or_default());
        Ok(case)
    }

    /// Refuses a script that fails on the reference. What a spent budget means is the judge's to say.
    pub fn check_graph(&self, case: &Case, dialect: &Dialect) -> Result<()> {
        self.set_up(case, &mut Reference::new(dialect.clone())).map(drop)
    }

    /// Runs the script that `read` found. A statement that raises an error is bad input.
    pub fn set_up(&self, case: &Case, target: &mut dyn Target) -> Result<Result<(), Failure>> {
        for (index, text) in case.setup.iter().enumerate() {
            let done = match SchemaStatement::parse(text) {
                None => target.query(text, &Map::new()).map(drop),
                Some(Ok(SchemaStatement::Inert { name: None, .. })) => Ok(()),
                Some(Ok(statement)) => match target.schema(&statement) {
                    Err(Failure::Unsupported(_)) => Ok(()),
                    done => done,
                },
                Some(Err(error)) => Err(error.into()),
            };
            match done {
                Ok(()) => {}
                Err(Failure::Error(error)) => return Err(self.bad_statement(index, error)),
                Err(failure) => return Ok(Err(failure)),
            }
        }
        Ok(Ok(()))
    }

    /// The error of one of the script's statements, with its place in the script.
    pub fn bad_statement(&self, index: usize, error: Error) -> Fatal {
        self.script.get().expect("the statement came from the script").bad_statement(index, error)
    }
}

fn parameters(text: &str) -> Result<Map, String> {
    let value = match serde_json::from_str::<serde::de::IgnoredAny>(text) {
        Ok(_) => cydiff_protocol::read_value(text).map_err(|error| error.to_string())?,
        Err(_) => cydiff_scenario::parse_parameter(text)?,
    };
    match value {
        Value::Map(map) => Ok(Map::clone(&map)),
        _ => Err(r#"expected a map, such as {"name": "Ann"}"#.into()),
    }
}
