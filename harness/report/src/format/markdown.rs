//! A Markdown summary, short enough for a comment on a pull request.

use itertools::Itertools;

use crate::{Counts, Problem, Report};

/// Of complaints, and of problems.
const MOST_LISTED: usize = 20;
/// The bytes shown of one problem.
const LONGEST: usize = 2000;

impl Report {
    /// A summary that is short enough for a comment on a pull request.
    pub fn to_markdown(&self) -> String {
        let mut blocks = vec![format!("## {}: {}", plain(&self.title()), self.verdict())];
        blocks.push(list(&self.complaints()));
        blocks.extend(self.notes().map(|note| plain(&format!("Note: {note}."))));
        if !self.scenarios.is_empty() {
            blocks.push(self.area_table());
        }
        if self.campaign.is_some() {
            let (names, figures): (Vec<_>, Vec<_>) = self.figures().into_iter().unzip();
            let rule = row(names.iter().map(|_| "--:"));
            blocks.push([row(names), rule, row(figures)].join("\n"));
        }
        blocks.push(list(&self.undecided()));
        blocks.push(self.gap_list());
        let (known, new): (Vec<_>, Vec<_>) =
            self.problems().partition(|problem| problem.known.is_some());
        blocks.extend(new.iter().take(MOST_LISTED).map(section));
        blocks.extend(more(new.len()));
        if !known.is_empty() {
            blocks.push(format!("Known failures in the baseline: {}.", known.len()));
        }
        blocks.iter().filter(|block| !block.is_empty()).join("\n\n")
    }

    /// Never cut short: a reader must see all that a pass does not cover.
    fn gap_list(&self) -> String {
        let gaps = self.untested().iter().map(|gap| format!("- {}", plain(gap))).join("\n");
        if gaps.is_empty() { gaps } else { format!("### Gaps\n\n{gaps}") }
    }

    fn area_table(&self) -> String {
        let line = |area: String, counts: Counts| {
            let numbers =
                [counts.passed, counts.failed, counts.skipped].map(|count| count.to_string());
            row([area].into_iter().chain(numbers).chain([counts.rate()]))
        };
        let mut lines = vec![
            row(["Area", "Passed", "Failed", "Skipped", "Rate"]),
            row(["---", "--:", "--:", "--:", "--:"]),
        ];
        lines.extend(self.areas().into_iter().map(|(area, counts)| line(plain(area), counts)));
        lines.push(line("**All**".into(), self.counts));
        lines.join("\n")
    }
}

fn section(problem: &Problem) -> String {
    let mut text = problem.text();
    if text.len() > LONGEST {
        text.replace_range(text.floor_char_boundary(LONGEST).., "\n...");
    }
    format!(
        "### {}\n\n{}\n\n{}",
        plain(&problem.summary),
        plain(&problem.place),
        fenced("text", &text)
    )
}

fn list(items: &[String]) -> String {
    let shown = items.iter().take(MOST_LISTED).map(|item| plain(item));
    shown.chain(more(items.len())).map(|item| format!("- {item}")).join("\n")
}

fn more(count: usize) -> Option<String> {
    (count > MOST_LISTED).then(|| format!("And {} more.", count - MOST_LISTED))
}

fn row(cells: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    format!("| {} |", cells.into_iter().join(" | "))
}

/// Text on one line, with nothing in it taken for markup.
pub(super) fn plain(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '<' => escaped += "&lt;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '>' | '|' | '#' | '&' | '~' | '$' | '!' | '@' => {
                escaped.extend(['\\', character]);
            }
            _ if character.is_control() => escaped.push(' '),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// A block of code, in a fence that nothing in it can close, with control characters spelt out.
pub(super) fn fenced(language: &str, text: &str) -> String {
    let longest_run = text.split(|next| next != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    let spelt_out = |character: char| match character.is_control() && !"\n\t".contains(character) {
        true => character.escape_default().collect(),
        false => String::from(character),
    };
    let text: String = text.chars().map(spelt_out).collect();
    format!("{fence}{language}\n{text}\n{fence}")
}
