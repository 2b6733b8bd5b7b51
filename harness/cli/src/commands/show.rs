//! `cydiff show`.

use crate::exit::{Fatal, Result, Status};
use crate::fuzzing::index::ShowOptions;
use crate::fuzzing::last::LastCampaign;
use crate::output;

const EXAMPLES: &str = "\
Examples:
  cydiff show 4 7       Two findings, by their numbers in the index
  cydiff show crash     All of one class: crash, data, result, error or no-error
  cydiff show           All of them

For a result that --json wrote, use `cydiff merge FILE --show 4`.";

/// Show findings of the last campaign that had any, in full
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Numbers or classes from the index [default: all]
    #[arg(value_name = "N|CLASS", value_delimiter = ',')]
    which: Vec<String>,
}

pub fn run(Arguments { which }: Arguments) -> Result {
    let LastCampaign { heading, entries } = LastCampaign::read()?;
    let show = ShowOptions { verbose: which.is_empty(), show: which, is_kept: true };
    show.in_full(&entries).iter().chain([&heading]).try_for_each(output::print)?;
    show.complaints(&entries).next().map_or(Ok(Status::Success), |text| Err(Fatal::usage(text)))
}
