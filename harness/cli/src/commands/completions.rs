//! `cydiff completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::exit::{Result, Status};
use crate::{Cli, output};

const EXAMPLES: &str = "\
Examples:
  source <(cydiff completions bash)
  cydiff completions fish > ~/.config/fish/completions/cydiff.fish";

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    shell: Shell,
}

pub fn run(arguments: Arguments) -> Result {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut Cli::command(), "cydiff", &mut script);
    output::print_raw(String::from_utf8_lossy(&script).trim_end())?;
    Ok(Status::Success)
}
