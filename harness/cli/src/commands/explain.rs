//! `cydiff explain`.

use cydiff_model::{Dialect, Map, Stop};
use cydiff_optimized::{Database, Settings};
use cydiff_syntax::schema::SchemaStatement;
use cydiff_syntax::{Context, compile};
use serde::Serialize;

use crate::engine::read_dialect;
use crate::exit::{Fatal, Result, Status};
use crate::options::{CaseOptions, Format, FormatOptions};
use crate::output::{self, BOLD, paint};
use crate::{describe, json};

const EXAMPLES: &str = "Examples:
  cydiff explain 'MATCH (a)-->(b)-->(c)-->(a) RETURN count(*)'
  cydiff explain --graph people.cypher --tuning 7 'MATCH (p:Person {id: 1})-->(q) RETURN q'";

/// Show a query without its sugar, and the optimized evaluator's plan for it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    case: CaseOptions,
    /// A built-in dialect's name, or a YAML file [default: opencypher]
    #[arg(long)]
    dialect: Option<String>,
    /// Plan with the settings that a finding's @tuning:N names
    #[arg(long, value_name = "N", default_value = "0")]
    tuning: u64,
    #[command(flatten)]
    format: FormatOptions,
}

#[derive(Serialize)]
struct Explanation {
    query: String,
    plan: String,
}

pub fn run(arguments: Arguments) -> Result {
    let dialect = arguments.dialect.as_deref().map(read_dialect).transpose()?.unwrap_or_default();
    let case = arguments.case.read()?;
    let database = build(&arguments.case, &case.setup, &dialect)?;
    let context = Context { dialect: &dialect, parameters: &case.params, procedures: &[] };
    let explanation = compile(&case.query, &context).map(|query| Explanation {
        query: query.statement.to_string(),
        plan: database.explain(&query, &context, &Settings::varied(arguments.tuning)),
    });
    match (&explanation, arguments.format.format) {
        (Ok(explanation), Format::Json) => output::print_json(explanation)?,
        (Err(error), Format::Json) => {
            output::print_json(&json::OutcomeJson::of(&Err(error.clone())))?
        }
        (Ok(Explanation { query, plan }), Format::Text) => {
            for (title, text) in [("query", query), ("plan", plan)] {
                let indented = describe::printable(text).replace('\n', "\n  ");
                output::print(format_args!("{}\n  {indented}", paint(BOLD, title)))?;
            }
        }
        (Err(error), Format::Text) => output::error(error.annotate(&case.query)),
    }
    Ok(Status::success_if(explanation.is_ok()))
}

/// The graph, whose statistics guide the planner.
fn build(options: &CaseOptions, script: &[String], dialect: &Dialect) -> Result<Database> {
    let context = Context { dialect, parameters: &Map::new(), procedures: &[] };
    let mut database = Database::new();
    for (index, statement) in script.iter().enumerate() {
        let done = match SchemaStatement::parse(statement) {
            Some(schema) => schema.and_then(|schema| database.alter(&schema)).map_err(Stop::from),
            None => compile(statement, &context).map_err(Stop::from).and_then(|query| {
                database.execute(&query, &context, &Settings::default()).map(drop)
            }),
        };
        match done {
            Ok(()) => {}
            Err(Stop::Error(error)) => return Err(options.bad_statement(index, error)),
            Err(stop) => return Err(Fatal::new(Status::Failed, stop)),
        }
    }
    Ok(database)
}
