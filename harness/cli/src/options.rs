//! Options that several commands share. Take them with `#[command(flatten)]`.

use clap::{Args, ValueEnum};

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Engine")]
pub struct EngineOptions {
    /// reference, optimized, awkward[:SEED], faulty:NAME, bolt://HOST, falkordb://HOST,
    /// exec:COMMAND, or a name from cydiff.yaml [default: optimized; reference for `query`]
    #[arg(long)]
    pub engine: Option<String>,

    /// The dialect to judge by: opencypher, formal, neo4j-2017 or a YAML file
    #[arg(long)]
    pub dialect: Option<String>,

    /// The dialect that a built-in engine follows, if not the judge's
    #[arg(long, value_name = "DIALECT")]
    pub engine_dialect: Option<String>,
}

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
