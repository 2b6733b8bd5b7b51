//! Results as text for a terminal.

use cydiff_campaign::Shard;
use cydiff_report::{Command, Gate, ObjectionKind, Problem, Report, counted};
use cydiff_scenario::{DiffLine, Side};

use crate::fuzzing;
use crate::output::{BOLD, GREEN, RED, paint};

const LABEL_WIDTH: usize = 8;

/// A label, and beside it a text of any number of lines.
pub fn labelled(label: &str, text: &str) -> String {
    let margin = format!("\n  {:LABEL_WIDTH$}", "");
    format!("  {label:LABEL_WIDTH$}{}", printable(text).replace('\n', &margin))
}

/// Users' and engines' text must not drive the terminal.
pub fn printable(text: &str) -> String {
    text.replace(|next: char| next.is_control() && !"\n\t".contains(next), "\u{FFFD}")
}

/// Each line that only one side has is marked with that side's name.
pub fn diff(lines: &[DiffLine], expected: &str, observed: &str) -> Vec<String> {
    let width = expected.len().max(observed.len());
    let line = |DiffLine { side, text, .. }: &DiffLine| match side {
        Side::Both => format!("    {:width$} {text}", ""),
        Side::Expected => paint(GREEN, format_args!("  - {expected:width$} {text}")),
        Side::Observed => paint(RED, format_args!("  + {observed:width$} {text}")),
    };
    lines.iter().map(line).collect()
}

/// The blocks of a report's text: what is wrong, the totals, and a gate's verdict.
pub fn report(report: &Report, findings: Vec<String>) -> Vec<String> {
    let failures = report.scenarios.iter().filter_map(|scenario| report.scenario_problem(scenario));
    let (known, new): (Vec<_>, Vec<_>) = failures.partition(|problem| problem.known.is_some());
    let mut blocks: Vec<_> = new.iter().map(failure).chain(findings).collect();
    if report.command != Command::Fuzz {
        blocks.push(scenario_counts(report));
    }
    blocks.extend(report.campaign.iter().map(fuzzing::text::summary));
    blocks.extend(report.dialect_gaps().iter().map(|gap| format!("  gap: the engine {gap}")));
    blocks.extend(report.gate.iter().map(|gate| verdict(gate, known.len(), report.shard)));
    blocks
}

fn failure(problem: &Problem) -> String {
    let summary = paint(BOLD, printable(&problem.summary));
    let mut lines = vec![format!("{}: {summary}", paint(RED.bold(), "failed"))];
    lines.push(labelled("at", &problem.place));
    lines.extend(problem.fields().iter().map(|(label, text)| labelled(label, text)));
    lines.extend(diff(&problem.diff, "expected", "observed"));
    lines.join("\n") + "\n"
}

fn scenario_counts(report: &Report) -> String {
    let Report { counts, engine, seconds, .. } = report;
    let style = if counts.failed == 0 && counts.passed > 0 { GREEN } else { RED };
    let (total, engine) = (counted(counts.total(), "scenario"), printable(engine));
    let mut lines =
        vec![format!("{total} on {engine} in {seconds:.1} s: {}", paint(style.bold(), counts))];
    let skips = report.skips().into_iter();
    lines.extend(skips.map(|(reason, count)| format!("  {count} skipped: {}", printable(reason))));
    lines.join("\n")
}

fn verdict(gate: &Gate, known_scenarios: usize, shard: Shard) -> String {
    if gate.objections.is_empty() {
        let known = counted(known_scenarios as u64, "scenario");
        let cases = gate.baseline.cases().into_iter().filter(|&case| shard.holds(case));
        let cases = counted(cases.count() as u64, "case");
        return format!(
            "{}: the baseline excuses {known} and {cases}",
            paint(GREEN.bold(), "gate passed")
        );
    }
    let mut lines = vec![paint(RED.bold(), "gate failed")];
    lines.extend(gate.objections.iter().map(|objection| printable(&format!("  {objection}"))));
    if gate.objections.iter().all(|objection| objection.kind != ObjectionKind::Incomplete) {
        lines.push("`cydiff gate --update-baseline` accepts what fails now".into());
    }
    lines.join("\n")
}
