//! `cydiff logic`.

use cydiff_core::{Case, Optimized, Target};
use cydiff_logic::Translation;
use cydiff_model::{Dialect, Error, Graph, Name, Table};
use serde::Serialize;

use super::query;
use crate::exit::{Result, Status};
use crate::options::{CaseOptions, Format, FormatOptions};
use crate::{describe, json, output};

const EXAMPLES: &str = r#"Examples:
  cydiff logic 'x friend+ y'
  cydiff logic "exists z. x friend[person(name: 'Ulman')] z & z address y"
  cydiff logic --graph people.cypher 'MATCH (x)-/[:friend <:friend]*/->(y) RETURN x, y'"#;

/// Translate a path query to first-order logic with transitive closure; with --graph, answer it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    case: CaseOptions,
    #[command(flatten)]
    format: FormatOptions,
}

#[derive(Serialize)]
struct Printed<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    formula: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    variables: Option<Vec<Name>>,
    #[serde(flatten)]
    answer: Option<json::OutcomeJson<'a>>,
}

pub fn run(arguments: Arguments) -> Result {
    let case = arguments.case.read()?;
    let graph = arguments.case.graph.as_ref().map(|_| graph(&arguments.case, &case)).transpose()?;
    let (translation, answer) = match cydiff_logic::translate(&case.query, &case.params) {
        Ok(translation) => {
            let answer = graph.map(|graph| translation.answers(&graph));
            (Some(translation), answer)
        }
        Err(error) => (None, Some(Err(error))),
    };
    match arguments.format.format {
        Format::Text => print(&case, translation.as_ref(), answer.as_ref())?,
        Format::Json => output::print_json(&Printed {
            formula: translation.as_ref().map(Translation::to_string),
            variables: translation.as_ref().map(Translation::columns),
            answer: answer.as_ref().map(json::OutcomeJson::of),
        })?,
    }
    Ok(Status::success_if(answer.is_none_or(|answer| answer.is_ok())))
}

fn graph(options: &CaseOptions, case: &Case) -> Result<Graph> {
    let mut target = Optimized::new(Dialect::default()).unbounded();
    options.set_up(case, &mut target)??;
    Ok(target.graph()?)
}

fn print(
    case: &Case,
    translation: Option<&Translation>,
    answer: Option<&Result<Table, Error>>,
) -> Result<()> {
    if let Some(translation) = translation {
        output::print(describe::printable(&translation.to_string()))?;
    }
    match answer {
        Some(Ok(table)) if table.columns.is_empty() => {
            output::print(format_args!("\n{}", !table.rows.is_empty()))?;
        }
        Some(Ok(table)) => output::print(format_args!("\n{}", query::text(table)))?,
        Some(Err(error)) => output::error(error.annotate(&case.query)),
        None => {}
    }
    Ok(())
}
