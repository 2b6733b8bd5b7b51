//! Outcomes as text, and the difference between two.

use std::fmt;

use cydiff_core::{Failure, Outcome};
use cydiff_model::{Graph, Table, Value};
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use similar::{Algorithm, ChangeTag};
use unicode_width::UnicodeWidthStr;

/// The equal rows shown on each side of a change.
const CONTEXT: usize = 3;
/// The rows that a diff shows of each side.
const MOST_ROWS: usize = 25;
/// Between their common start and end, tables are compared this far, which bounds a quadratic search.
const WINDOW: usize = 2000;
/// A longer cell does not widen its column.
const WIDEST: usize = 100;

/// An outcome, with its values in the notation of feature files.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shown {
    /// The names of the columns.
    pub columns: Vec<String>,
    /// The cells of each row.
    pub rows: Vec<Vec<String>>,
    /// The error or the breakdown that came in place of a table.
    pub error: Option<String>,
    /// The graph afterwards as a `CREATE`, or `(empty)`, where it matters.
    pub graph: Option<String>,
}

impl Shown {
    /// The table or the error, without the graph.
    pub fn of(outcome: &Outcome) -> Self {
        outcome.result.as_ref().map_or_else(Self::error, Self::table)
    }

    /// A failure in the place of a table.
    pub fn failure(failure: &Failure) -> Self {
        Self::error(failure)
    }

    /// A table, with its entities spelt out.
    pub fn table(table: &Table) -> Self {
        let row = |row: &Vec<Value>| row.iter().map(|value| value.show(&table.entities)).collect();
        let columns = table.columns.iter().map(ToString::to_string).collect();
        Self { columns, rows: table.rows.iter().map(row).collect(), ..Self::default() }
    }

    pub(crate) fn error(error: impl ToString) -> Self {
        Self { error: Some(error.to_string()), ..Self::default() }
    }

    /// With the graph afterwards.
    pub fn with_graph(self, graph: &Graph) -> Self {
        Self { graph: Some(graph.to_cypher().unwrap_or_else(|| "(empty)".into())), ..self }
    }

    /// The aligned table or the error, and then the graph.
    pub fn lines(&self) -> Vec<String> {
        self.lines_with(&widths([self]), true).into_iter().flatten().collect()
    }

    /// The lines above the rows, the rows, and the lines below them.
    fn lines_with(&self, widths: &[usize], ordered: bool) -> [Vec<String>; 3] {
        let above = match &self.error {
            Some(error) => error.lines().map(printable).collect(),
            None if self.columns.is_empty() => vec!["(no table)".into()],
            None => vec![line(&self.columns, widths)],
        };
        let mut rows = self.rows.iter().collect_vec();
        if !ordered {
            rows.sort();
        }
        let below = self.graph.iter().map(|graph| printable(&format!("graph: {graph}"))).collect();
        let mut rows = rows.into_iter().map(|row| line(row, widths)).collect_vec();
        if rows.is_empty() && !self.columns.is_empty() {
            rows.push("(no rows)".into());
        }
        [above, rows, below]
    }
}

/// Which of two outcomes has a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Side {
    /// Both alike.
    Both,
    /// Only the expected one.
    Expected,
    /// Only the engine's.
    Observed,
}

/// One line of the difference between two outcomes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DiffLine {
    /// Whose line it is.
    pub side: Side,
    /// The line, without a mark.
    pub text: String,
}

/// With `-` before what was expected and `+` before what was observed.
impl fmt::Display for DiffLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mark = match self.side {
            Side::Both => ' ',
            Side::Expected => '-',
            Side::Observed => '+',
        };
        write!(f, "{mark} {}", self.text)
    }
}

/// The aligned lines of two outcomes. Long runs of rows are cut short.
pub fn diff(expected: &Shown, observed: &Shown, ordered: bool) -> Vec<DiffLine> {
    let widths = widths([expected, observed]);
    let has_error = expected.error.is_some() || observed.error.is_some();
    let [expected, observed] = [expected, observed].map(|side| {
        let [above, rows, below] = side.lines_with(&widths, ordered);
        // An error must not come between a table's heading and its rows.
        if has_error { [[above, rows].concat(), Vec::new(), below] } else { [above, rows, below] }
    });
    expected.iter().zip(&observed).flat_map(|(old, new)| diff_lines(old, new)).collect()
}

fn diff_lines(old: &[String], new: &[String]) -> Vec<DiffLine> {
    let end = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
    let start = old.iter().zip(new).take_while(|(old, new)| old == new).count();
    let is_cut = old.len().max(new.len()) > start + WINDOW + end;
    let limit = if is_cut { start + WINDOW } else { usize::MAX };
    let [old_part, new_part] = [old, new].map(|lines| &lines[..lines.len().min(limit)]);
    let operations = similar::capture_diff_slices(Algorithm::Myers, old_part, new_part);
    let changes =
        operations.iter().flat_map(|operation| operation.iter_changes(old_part, new_part));
    let changes = changes.map(|change| {
        let side = match change.tag() {
            ChangeTag::Equal => Side::Both,
            ChangeTag::Delete => Side::Expected,
            ChangeTag::Insert => Side::Observed,
        };
        DiffLine { side, text: change.value() }
    });
    let mut lines = shorten(changes.collect());
    if is_cut {
        let text = format!("... {} rows expected in all, and {} observed", old.len(), new.len());
        lines.push(DiffLine { side: Side::Both, text });
    }
    lines
}

/// Keeps the first changes of each side, and the equal lines near them.
fn shorten(lines: Vec<DiffLine>) -> Vec<DiffLine> {
    let first = |side| lines.iter().positions(move |line| line.side == side).take(MOST_ROWS);
    let changes = first(Side::Expected).chain(first(Side::Observed)).collect_vec();
    let is_kept = |index: usize, line: &DiffLine| match line.side {
        Side::Both => index < CONTEXT || changes.iter().any(|at| at.abs_diff(index) <= CONTEXT),
        _ => changes.contains(&index),
    };
    let mut kept = Vec::new();
    let runs = lines.into_iter().enumerate().chunk_by(|(index, line)| is_kept(*index, line));
    for (is_kept, run) in &runs {
        let run = run.map(|(_, line)| line).collect_vec();
        if is_kept || run.len() == 1 {
            kept.extend(run);
        } else {
            let equal =
                if run.iter().all(|line| line.side == Side::Both) { "equal" } else { "more" };
            kept.push(DiffLine {
                side: Side::Both,
                text: format!("... {} {equal} rows", run.len()),
            });
        }
    }
    kept
}

/// Rows of cells as aligned lines, such as `| a | b |`.
pub fn table_lines(rows: &[Vec<String>]) -> Vec<String> {
    let widths = column_widths(rows);
    rows.iter().map(|row| line(row, &widths)).collect()
}

fn widths<const N: usize>(sides: [&Shown; N]) -> Vec<usize> {
    column_widths(sides.into_iter().flat_map(|side| side.rows.iter().chain([&side.columns])))
}

fn column_widths<'a>(rows: impl IntoIterator<Item = &'a Vec<String>>) -> Vec<usize> {
    let mut widths = Vec::new();
    for row in rows {
        widths.resize(widths.len().max(row.len()), 0);
        for (width, cell) in widths.iter_mut().zip(row).filter(|(_, cell)| cell.width() <= WIDEST) {
            *width = cell.width().max(*width);
        }
    }
    widths
}

fn line(cells: &[String], widths: &[usize]) -> String {
    let padded = cells.iter().zip(widths).map(|(cell, width)| {
        format!(" {}{} |", printable(cell), " ".repeat(width.saturating_sub(cell.width())))
    });
    format!("|{}", padded.collect::<String>())
}

/// A name may hold characters that would break the line or drive a terminal.
fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}
