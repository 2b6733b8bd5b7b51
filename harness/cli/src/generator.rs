//! The options that choose what kind of cases are generated.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use cydiff_core::Case;
use cydiff_generate::{Focus, Generator};
use cydiff_model::Dialect;
use strum::VariantNames;

use crate::exit::{Fatal, Result};
use crate::suite::Source;

#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Cases")]
pub struct GeneratorOptions {
    /// The kind of query to generate; an engine must refuse those of `rejected`, `large` has graphs of up to 200,000 nodes, and `logic` is a
    /// three-way comparison with the model checker, by default under `--dialect reachability`
    #[arg(long, default_value_t, value_parser = focus_parser())]
    pub focus: Focus,

    /// Mutate the queries of this feature file or folder rather than start afresh
    #[arg(long, value_name = "PATH", conflicts_with = "focus")]
    mutate: Vec<PathBuf>,
}

fn focus_parser() -> impl TypedValueParser<Value = Focus> {
    PossibleValuesParser::new(Focus::VARIANTS).try_map(|name| name.parse::<Focus>())
}

impl GeneratorOptions {
    /// The generator, and words that tell its cases from those of other options.
    pub fn build(&self, dialect: &Dialect) -> Result<(Generator, String)> {
        if !self.focus.is_within(dialect) {
            return Err(Fatal::usage(format_args!(
                "the dialect has no queries for --focus {}",
                self.focus
            )));
        }
        let generator = Generator::new(dialect).focused(self.focus);
        if self.mutate.is_empty() {
            let is_default = self.focus == Focus::default();
            return Ok((
                generator,
                if is_default { String::new() } else { self.focus.to_string() },
            ));
        }
        let seeds = self.seeds()?;
        let queries: String = seeds.iter().map(|seed| &*seed.query).collect();
        let words =
            format!("mutations of {} queries, {}", seeds.len(), cydiff_report::digest([&*queries]));
        let unusable = || Fatal::usage("the files of --mutate hold no valid query");
        Ok((generator.mutating(seeds).ok_or_else(unusable)?, words))
    }

    fn seeds(&self) -> Result<Vec<Case>> {
        let mut seeds = Vec::new();
        for source in self.mutate.iter().flat_map(|path| Source::under(Path::new(""), path)) {
            let source = source.map_err(|unreadable| Fatal::usage(unreadable.error))?;
            let feature = cydiff_scenario::parse(&source.text()?)
                .map_err(|error| Fatal::file(Path::new(&source.label), error))?;
            seeds.extend(feature.scenarios.iter().flat_map(|scenario| scenario.cases()));
        }
        Ok(seeds)
    }
}
