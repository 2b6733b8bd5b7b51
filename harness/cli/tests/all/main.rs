//! The tests of the `cydiff` binary, as a user runs it.

mod files;
mod findings;
mod fuzz;
#[cfg(unix)]
mod gate;
mod generate;
mod help;
#[cfg(target_os = "linux")]
mod histories;
mod limits;
mod logic;
#[cfg(unix)]
mod misbehaving;
mod query;
mod reports;
mod run;
mod scripts;
mod shards;
#[cfg(unix)]
mod signals;
mod support;
#[cfg(unix)]
mod upgrade;
