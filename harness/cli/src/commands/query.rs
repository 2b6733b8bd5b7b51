//! `cydiff query`.

use std::sync::mpsc;
use std::time::Duration;
use std::{process, thread};

use cydiff_core::{Case, Failure, Judge, Outcome, Outcomes};
use cydiff_model::{Error, Table};
use cydiff_report::counted;
use cydiff_scenario::Shown;

use crate::engine::{Engine, EngineOptions};
use crate::exit::{Result, Status};
use crate::options::{CaseOptions, Format, FormatOptions};
use crate::output::{self, BOLD, paint};
use crate::{describe, json};

/// How long a built-in engine may take, unless `--timeout` says otherwise.
const PATIENCE: Duration = Duration::from_secs(30);

const EXAMPLES: &str = r#"Examples:
  cydiff query 'UNWIND [1, 2] AS x RETURN x * 2 AS y'
  cydiff query --graph people.cypher --params '{"name": "Ann"}' 'MATCH (p {name: $name}) RETURN p'
  cydiff query --outcomes 'UNWIND [1, 2] AS x RETURN collect(x)[1]'"#;

/// Evaluate a query, or list all that it may give
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    case: CaseOptions,
    /// List the distinct outcomes that the language allows
    #[arg(long, conflicts_with_all = ["engine", "engine_dialect"])]
    outcomes: bool,
    /// List at most this many
    #[arg(long, value_name = "N", default_value = "100", requires = "outcomes")]
    most: std::num::NonZeroUsize,
    #[command(flatten)]
    engine: EngineOptions,
    #[command(flatten)]
    format: FormatOptions,
}

pub fn run(arguments: Arguments) -> Result {
    let mut engine = arguments.engine.resolve("reference")?;
    engine.spec.unbounded = true;
    let case = arguments.case.read()?;
    let format = arguments.format.format;
    if arguments.outcomes {
        check_graph(&arguments.case, &case, &engine, arguments.engine.timeout)?;
        let outcomes =
            Judge::new(engine.dialect).patient().outcomes(&case, arguments.most.get())?;
        return list(&case, &outcomes, format);
    }
    let patience = arguments.engine.timeout.unwrap_or(PATIENCE);
    let result = evaluate(&arguments.case, &case, &engine, patience)?;
    match (&result, format) {
        (_, Format::Json) => output::print_json(&json::OutcomeJson::of(&result))?,
        (Ok(table), Format::Text) => output::print(text(table))?,
        (Err(error), Format::Text) => output::error(error.annotate(&case.query)),
    }
    Ok(Status::success_if(result.is_ok()))
}

fn evaluate(
    options: &CaseOptions,
    case: &Case,
    engine: &Engine,
    patience: Duration,
) -> Result<Result<Table, Error>> {
    let mut target = engine.open()?;
    target.reset()?;
    let limit = |what| engine.spec.is_built_in().then(|| deadline(what, patience));
    let loading = limit("the script");
    options.set_up(case, target.as_mut())??;
    drop(loading);
    let _deadline = limit("the query");
    match target.query(&case.query, &case.params) {
        Ok(table) => Ok(Ok(table)),
        Err(Failure::Error(error)) => Ok(Err(error)),
        Err(failure) => Err(failure.into()),
    }
}

/// [`CaseOptions::check_graph`], within `--timeout`.
pub(super) fn check_graph(
    options: &CaseOptions,
    case: &Case,
    engine: &Engine,
    timeout: Option<Duration>,
) -> Result<()> {
    let _deadline = deadline("the script", timeout.unwrap_or(PATIENCE));
    options.check_graph(case, &engine.dialect)
}

/// Ends the process unless it is dropped in time. A built-in engine cannot be interrupted, and a
/// search that holds no rows meets no other limit.
fn deadline(what: &'static str, patience: Duration) -> mpsc::Sender<()> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        if receiver.recv_timeout(patience) == Err(mpsc::RecvTimeoutError::Timeout) {
            let limit = humantime::format_duration(patience);
            output::error(format_args!(
                "LimitExceeded: {what} ran for more than {limit}; --timeout raises the limit"
            ));
            process::exit(Status::Failed as i32);
        }
    });
    sender
}

pub(super) fn text(table: &Table) -> String {
    let mut lines = Shown::table(table).lines();
    lines.extend((!table.rows.is_empty()).then(|| counted(table.rows.len() as u64, "row")));
    lines.join("\n")
}

fn list(case: &Case, found: &Outcomes, format: Format) -> Result {
    let Outcomes { outcomes, complete, parting, ordered, .. } = found;
    let status = Status::success_if(outcomes.iter().any(|outcome| outcome.result.is_ok()));
    if format == Format::Json {
        return output::print_json(&json::Possibilities::of(found)).map(|()| status);
    }
    let graphs_differ = outcomes.iter().any(|outcome| outcome.graph != outcomes[0].graph);
    for (number, Outcome { result, graph }) in (1..).zip(outcomes) {
        output::print(paint(BOLD, format_args!("outcome {number}")))?;
        let shown = result.as_ref().map_or_else(|error| error.annotate(&case.query), text);
        output::print(describe::printable(&shown))?;
        if graphs_differ {
            let graph = graph.to_cypher().unwrap_or_else(|| "(empty)".into());
            output::print(format_args!("graph afterwards: {}", describe::printable(&graph)))?;
        }
        output::print("")?;
    }
    let count = counted(outcomes.len() as u64, "outcome");
    let rest = if *complete { "the list is complete" } else { "the list is incomplete" };
    let order = if *ordered { "in the order shown" } else { "in any order" };
    output::print(format_args!("{count}, with rows {order}; {rest}"))?;
    if let Some(clause) = parting {
        output::print(format_args!("they part at: {}", describe::printable(clause)))?;
    }
    Ok(status)
}
