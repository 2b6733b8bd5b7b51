//! Options that several commands share. Take them with `#[command(flatten)]`.

use clap::{Args, ValueEnum};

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
