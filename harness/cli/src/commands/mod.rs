//! One file a command. Each has an `Arguments`, whose doc comment is its help, and a `run`.

use crate::exit::Result;

macro_rules! commands {
    ($($name:ident => $module:ident,)*) => {
        #[derive(clap::Subcommand)]
        pub enum Command {
            $($name($module::Arguments),)*
        }

        impl Command {
            pub fn run(self) -> Result {
                match self {
                    $(Self::$name(arguments) => $module::run(arguments),)*
                }
            }
        }
    };
}

mod check;
mod check_adapter;
mod completions;
mod explain;
mod faults;
mod fuzz;
mod gate;
mod generate;
mod init;
mod logic;
mod merge;
mod probe;
mod query;
mod run;
mod serve;
mod show;
mod shrink;

// In the order of `--help`.
commands! {
    Run => run,
    Fuzz => fuzz,
    Show => show,
    Check => check,
    Query => query,
    Logic => logic,
    Explain => explain,
    Generate => generate,
    Shrink => shrink,
    Faults => faults,
    Probe => probe,
    Serve => serve,
    Init => init,
    CheckAdapter => check_adapter,
    Gate => gate,
    Merge => merge,
    Completions => completions,
}
