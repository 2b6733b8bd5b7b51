//! `cydiff generate`.

use cydiff_model::Feature;
use cydiff_protocol::{Json, Request};
use serde::Serialize;

use crate::engine::read_dialect;
use crate::exit::{Fatal, Result, Status};
use crate::generator::GeneratorOptions;
use crate::output;

const EXAMPLES: &str = "\
Each line is {\"setup\": [text], \"query\": text, \"params\": {}, \"tuning\": N}, with the parameters \
in the JSON form of the engine protocol.

Examples:
  cydiff generate --seed 7 --cases 1000 > cases.jsonl
  cydiff generate --focus updates --dialect mine.yaml | jq -r .query";

/// Print random cases, one JSON object a line
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The same seed gives the same cases
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// How many cases to print
    #[arg(long, value_name = "N", default_value_t = 10)]
    cases: u64,

    /// The dialect to keep to: opencypher, formal, neo4j-2017 or a YAML file
    #[arg(long, default_value = "opencypher")]
    dialect: String,

    /// Let cases declare procedures, in a `procedures` field; they are then exactly those of `fuzz`
    #[arg(long)]
    procedures: bool,

    #[command(flatten)]
    generator: GeneratorOptions,
}

#[derive(Serialize)]
struct Line<'a> {
    setup: &'a [String],
    query: &'a str,
    params: Json<'a>,
    /// The protocol's `declare` requests.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    procedures: Vec<Request>,
    tuning: u64,
}

pub fn run(arguments: Arguments) -> Result {
    let mut dialect = read_dialect(&arguments.dialect)?;
    // Without them, any engine can run a line from its three fixed fields.
    dialect.lacks.extend((!arguments.procedures).then_some(Feature::Procedures));
    let (generator, _) = arguments.generator.build(&dialect)?;
    for number in 0..arguments.cases {
        let case = generator.numbered(arguments.seed, number);
        let line = Line {
            setup: &case.setup,
            query: &case.query,
            params: Json::params(&case.params),
            procedures: case.procedures.iter().cloned().map(Request::Declare).collect(),
            tuning: case.tuning,
        };
        if !output::print_raw(serde_json::to_string(&line).map_err(Fatal::usage)?)? {
            break;
        }
    }
    Ok(Status::Success)
}
