//! Bug reports in Markdown, for an engine's issue tracker.

use itertools::Itertools;

use super::markdown::{fenced, plain};
use crate::{Problem, Report};

/// The characters of the query in a title.
const TITLE_LENGTH: usize = 80;

impl Report {
    /// One for each finding and failed scenario, except those that a gate's baseline excuses.
    pub fn to_bug_reports(&self) -> String {
        let new = self.problems().filter(|problem| problem.known.is_none());
        new.filter_map(|problem| self.bug_report(&problem)).join("\n\n---\n\n")
    }

    /// Nothing for a scenario that failed before it came to a query.
    pub(super) fn bug_report(&self, problem: &Problem) -> Option<String> {
        let query = problem.query?;
        let mut start = query.split_whitespace().join(" ");
        if let Some((cut, _)) = start.char_indices().nth(TITLE_LENGTH) {
            start.replace_range(cut.., "...");
        }
        let script = problem
            .setup
            .iter()
            .chain(problem.steps)
            .map(String::as_str)
            .chain([query])
            .map(terminated)
            .join("\n");
        let mut blocks = vec![
            format!("## {}: {}", plain(&problem.summary), plain(&start)),
            "On an empty database, run:".into(),
            fenced("cypher", &script),
        ];
        if let Some(params) = problem.params_text() {
            blocks.extend([
                "The last statement has the parameters:".into(),
                fenced("cypher", &params),
            ]);
        }
        if !problem.diff.is_empty() {
            blocks.push("Expected (`-`) and observed (`+`):".into());
            blocks.push(fenced("diff", &problem.diff.iter().join("\n")));
        }
        for (label, text) in &problem.notes {
            match *label {
                "engine" => blocks.extend(["The engine said:".into(), fenced("text", text)]),
                "cause" => blocks.push(format!("Likely cause: {}", plain(text))),
                "remedy" => blocks.push(format!("Workaround: {}", plain(text))),
                "against" => blocks.push(format!("Against {}", plain(text))),
                "note" => blocks.push(format!("Note: {}", plain(text))),
                _ => {}
            }
        }
        let origin =
            format!("Found by cydiff {} on {} ({}).", self.cydiff, self.engine, problem.place);
        Some(blocks.join("\n\n") + "\n\n" + &plain(&origin))
    }
}

/// A comment on the last line would swallow the semicolon.
fn terminated(statement: &str) -> String {
    let statement = statement.trim_end();
    match statement.lines().last() {
        Some(line) if line.contains("//") => format!("{statement}\n;"),
        _ => format!("{};", statement.trim_end_matches(';')),
    }
}
