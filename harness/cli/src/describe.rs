//! Results as text for a terminal.

use cydiff_report::{Report, ScenarioResult};
use cydiff_scenario::{DiffLine, Side};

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

/// Nothing, unless the scenario failed.
pub fn failure(scenario: &ScenarioResult) -> Option<String> {
    let mismatch = scenario.mismatch()?;
    let heading =
        format!("{}: {}", paint(RED.bold(), "failed"), paint(BOLD, printable(&mismatch.summary)));
    let place = labelled("at", &format!("{}:{}: {}", scenario.file, scenario.line, scenario.name));
    let mut lines = vec![heading, place];
    lines.extend(scenario.details().iter().map(|(label, text)| labelled(label, text)));
    lines.extend(diff(&mismatch.diff, "expected", "observed"));
    Some(lines.join("\n") + "\n")
}

pub fn scenario_counts(report: &Report) -> String {
    let Report { counts, engine, seconds, .. } = report;
    let style = if counts.failed == 0 && counts.passed > 0 { GREEN } else { RED };
    let total = format!("{} scenarios on {engine} in {seconds:.1} s", counts.total());
    let mut lines = vec![format!("{total}: {}", paint(style.bold(), counts))];
    lines.extend(
        report.skips().iter().map(|(reason, count)| format!("  {count} skipped: {reason}")),
    );
    lines.join("\n")
}
