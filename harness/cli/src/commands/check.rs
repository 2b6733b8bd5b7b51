//! `cydiff check`.

use cydiff_campaign::Contrast;
use cydiff_core::{Case, Judge, Judgement, Verdict};
use serde::Serialize;

use crate::describe;
use crate::engine::EngineOptions;
use crate::exit::{Result, Status};
use crate::json::OutcomeJson;
use crate::options::{CaseOptions, Format, FormatOptions};
use crate::output::{self, GREEN, RED, YELLOW, paint};

const EXAMPLES: &str = "\
Examples:
  cydiff check --engine bolt://localhost:7687 'RETURN [1, null] = [1, null]'
  cydiff check --engine mine --graph people.cypher 'MATCH (p) RETURN p.name LIMIT 3'

An inconclusive check has tested nothing, so it exits with 1.";

/// Judge one query on one engine
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    case: CaseOptions,
    #[command(flatten)]
    engine: EngineOptions,
    #[command(flatten)]
    format: FormatOptions,
}

#[derive(Serialize)]
struct Checked<'a> {
    verdict: &'static str,
    /// The kind of divergence, or why there is no verdict.
    reason: Option<String>,
    expected: Option<OutcomeJson<'a>>,
    observed: Option<OutcomeJson<'a>>,
    /// What came in place of an outcome.
    failure: Option<String>,
}

pub fn run(arguments: Arguments) -> Result {
    let engine = arguments.engine.resolve("optimized")?;
    let case = arguments.case.read()?;
    super::query::check_graph(&arguments.case, &case, &engine, arguments.engine.timeout)?;
    let judge = Judge::new(engine.dialect.clone()).patient();
    let mut target = engine.open()?;
    let judgement = judge.check(&case, target.as_mut())?;
    let (verdict, style, reason) = match judgement.verdict {
        Verdict::Agree => ("agree", GREEN, None),
        Verdict::Diverge(divergence) => ("diverge", RED, Some(divergence.to_string())),
        Verdict::Inconclusive(doubt) => ("inconclusive", YELLOW, Some(doubt.to_string())),
    };
    if arguments.format.format == Format::Json {
        let expected = judgement.expected.as_ref().map(OutcomeJson::with_graph);
        let observed = judgement.observed.as_ref().ok().map(OutcomeJson::with_graph);
        let failure = judgement.observed.as_ref().err().map(ToString::to_string);
        output::print_json(&Checked { verdict, reason, expected, observed, failure })?;
    } else {
        let reason = reason.map(|reason| format!(": {reason}")).unwrap_or_default();
        output::print(format_args!("{}{reason}", paint(style.bold(), verdict)))?;
        evidence(&judge, &case, &judgement, target.name()).iter().try_for_each(output::print)?;
    }
    Ok(Status::success_if(judgement.verdict == Verdict::Agree))
}

/// What the engine did, and beside it an allowed outcome if that was wrong.
fn evidence(judge: &Judge, case: &Case, judgement: &Judgement, engine: &str) -> Vec<String> {
    let Contrast { expected, observed, .. } = Contrast::of(judgement, None);
    let (Verdict::Diverge(_), Some(_)) = (judgement.verdict, &judgement.expected) else {
        return observed.lines().iter().map(|line| format!("  {line}")).collect();
    };
    let allowed = judge.outcomes(case, 2).ok();
    let ordered = allowed.as_ref().is_some_and(|allowed| allowed.ordered);
    let diff = cydiff_scenario::diff(&expected, &observed, ordered);
    let mut lines = describe::diff(&diff, "allowed", &describe::printable(engine));
    if allowed.is_some_and(|allowed| allowed.outcomes.len() > 1) {
        lines.push("  other outcomes are allowed too: `cydiff query --outcomes` lists them".into());
    }
    lines
}
