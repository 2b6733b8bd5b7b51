//! `cydiff generate`.

use cydiff_core::Step;
use cydiff_model::Feature;
use cydiff_protocol::{Json, Request};
use cydiff_syntax::schema::Spelling;
use serde::Serialize;

use crate::engine::read_dialect;
use crate::exit::{Fatal, Result, Status};
use crate::generator::GeneratorOptions;
use crate::output;

const EXAMPLES: &str = "\
Each line is {\"setup\": [text], \"query\": text, \"params\": {}, \"tuning\": N}, with the parameters \
in the JSON form of the engine protocol. A history also has \"steps\", which come between the set-up and the \
query.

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
    #[serde(skip_serializing_if = "Vec::is_empty")]
    steps: Vec<Operation<'a>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    blind: bool,
}

/// A step of a history.
#[derive(Serialize)]
struct Operation<'a> {
    op: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    params: Option<Json<'a>>,
}

impl<'a> Operation<'a> {
    fn of(step: &'a Step) -> Self {
        let (op, text, params) = match step {
            Step::Query(text, params) => ("query", Some(text.clone()), Some(Json::params(params))),
            Step::Schema(statement) => ("schema", statement.spelled(Spelling::Neo4j), None),
            Step::Neutral(text) => ("neutral", Some(text.clone()), None),
            Step::Prefix(text) => ("prefix", Some(text.clone()), None),
            Step::Begin => ("begin", None, None),
            Step::Commit => ("commit", None, None),
            Step::RollBack => ("rollback", None, None),
            Step::Restart => ("restart", None, None),
            _ => ("reset", None, None),
        };
        Self { op, text, params }
    }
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
            steps: case.steps.iter().map(Operation::of).collect(),
            blind: case.blind,
        };
        if !output::print_raw(serde_json::to_string(&line).map_err(Fatal::usage)?)? {
            break;
        }
    }
    Ok(Status::Success)
}
