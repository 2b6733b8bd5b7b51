//! `cydiff check-adapter`.

mod checks;
mod examination;

use cydiff_core::Failure;
use serde::Serialize;

use self::checks::{Check, all};
use self::examination::{Examination, Flaw};
use crate::engine::EngineOptions;
use crate::exit::{Fatal, Result, Status};
use crate::options::{Format, FormatOptions};
use crate::output::{self, GREEN, RED, YELLOW, paint};

const EXAMPLES: &str = "\
Examples:
  cydiff check-adapter --engine 'exec:python3 adapter.py'
  cydiff check-adapter --engine mine --format json

Exit status: 0 no check failed; 1 one did; 3 the adapter did not start.";

/// Check an adapter before a campaign: values there and back, errors, reset and ids
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    engine: EngineOptions,
    #[command(flatten)]
    format: FormatOptions,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Mark {
    Passed,
    Failed,
    Skipped,
}

#[derive(Serialize)]
struct Checked {
    name: String,
    /// The adapter's method that is at fault if the check fails.
    method: &'static str,
    status: Mark,
    #[serde(skip_serializing_if = "Option::is_none")]
    cause: Option<String>,
    #[serde(skip)]
    advice: &'static str,
}

#[derive(Serialize)]
struct Report {
    engine: String,
    passed: usize,
    failed: usize,
    skipped: usize,
    checks: Vec<Checked>,
}

pub fn run(arguments: Arguments) -> Result {
    if arguments.engine.engine.is_none() {
        return Err(Fatal::usage("name the adapter: --engine 'exec:python3 adapter.py'"));
    }
    let mut target = arguments.engine.resolve("optimized")?.open()?;
    let mut checks = Vec::new();
    for check in all() {
        let checked = judged(&check, Examination::run(&check, target.as_mut(), &checks))?;
        let is_hopeless = check.is_vital && checked.status == Mark::Failed;
        checks.push(checked);
        if is_hopeless {
            output::note("the other checks were not run: they need this one to pass");
            break;
        }
    }
    let count = |mark| checks.iter().filter(|checked| checked.status == mark).count();
    let [passed, failed, skipped] = [Mark::Passed, Mark::Failed, Mark::Skipped].map(count);
    let report = Report { engine: target.name().into(), passed, failed, skipped, checks };
    match arguments.format.format {
        Format::Json => output::print_json(&report)?,
        _ => print(&report)?,
    }
    Ok(Status::success_if(failed == 0))
}

fn judged(check: &Check, result: Result<(), Flaw>) -> Result<Checked> {
    let (status, cause) = match result {
        Ok(()) => (Mark::Passed, None),
        Err(Flaw::Lost(cause)) => return Err(Failure::Unreachable(cause).into()),
        Err(Flaw::Untried(cause)) => (Mark::Skipped, Some(cause)),
        Err(Flaw::Refused(cause)) if check.is_optional => (Mark::Skipped, Some(cause)),
        Err(Flaw::Refused(cause) | Flaw::Wrong(cause)) => (Mark::Failed, Some(cause)),
    };
    let Check { method, advice, .. } = *check;
    Ok(Checked { name: check.name.clone(), method, status, cause, advice })
}

fn print(report: &Report) -> Result<()> {
    for Checked { name, method, status, cause, advice } in &report.checks {
        let cause = cause.as_deref().unwrap_or_default();
        match status {
            Mark::Passed => {}
            Mark::Skipped => output::print(format_args!(
                "{} {name}: {}",
                paint(YELLOW, "skipped"),
                cause.lines().next().unwrap_or_default()
            ))?,
            Mark::Failed => output::print(format_args!(
                "{}  {name}, in `{method}`\n  {}\n  {advice}",
                paint(RED, "failed"),
                cause.replace('\n', "\n  ")
            ))?,
        }
    }
    let Report { engine, passed, failed, skipped, .. } = report;
    let counts = format!("{passed} passed, {failed} failed, {skipped} skipped");
    output::print(format_args!(
        "{engine}: {}",
        paint(if *failed == 0 { GREEN } else { RED }, counts)
    ))
}
