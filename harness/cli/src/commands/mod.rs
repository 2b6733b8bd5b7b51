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
mod completions;
mod query;
mod run;

// In the order of `--help`.
commands! {
    Run => run,
    Check => check,
    Query => query,
    Completions => completions,
}
