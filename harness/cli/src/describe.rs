//! Results as text for a terminal.

use cydiff_scenario::{DiffLine, Side};

use crate::output::{GREEN, RED, paint};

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
