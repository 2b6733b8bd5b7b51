//! The problems of the HTML page: a line in its index for each cause, and the cause in full.

use cydiff_campaign::Finding;
use cydiff_scenario::{DiffLine, Side};
use itertools::Itertools;

use super::html::list;
use super::{drawing, escape};
use crate::{FailureGroup, Problem, Report};

/// Of the scenarios of one cause. The others are only named.
const MOST_IN_FULL: usize = 3;

/// A finding, or the failed scenarios of one cause.
pub(super) struct Entry<'a> {
    number: usize,
    pub class: String,
    count: u64,
    title: String,
    problems: Vec<Problem<'a>>,
}

impl Report {
    /// The new problems, and those that a baseline excuses.
    pub(super) fn entries(&self) -> [Vec<Entry<'_>>; 2] {
        let (known, new): (Vec<_>, Vec<_>) =
            self.findings().iter().partition(|finding| self.excuse(finding).is_some());
        let mut numbers = 1..;
        [(new, self.failure_groups()), (known, self.known_failure_groups())].map(
            |(findings, groups)| {
                let findings = findings.into_iter().map(|finding| self.finding_entry(finding));
                let entries =
                    findings.chain(groups.into_iter().map(|group| self.group_entry(group)));
                entries.zip(&mut numbers).map(|(entry, number)| Entry { number, ..entry }).collect()
            },
        )
    }

    fn finding_entry<'a>(&'a self, finding: &'a Finding) -> Entry<'a> {
        let (class, problems) =
            (finding.severity().to_string(), vec![self.finding_problem(finding)]);
        Entry { number: 0, class, count: finding.hits, title: finding.title(), problems }
    }

    fn group_entry<'a>(&'a self, group: FailureGroup<'a>) -> Entry<'a> {
        let FailureGroup { class, title, scenarios } = group;
        let problems = scenarios.iter().filter_map(|it| self.scenario_problem(it)).collect_vec();
        Entry { number: 0, class: class.into(), count: problems.len() as u64, title, problems }
    }
}

impl Entry<'_> {
    pub fn index_line(&self) -> String {
        format!("<a class=\"line\" href=\"#p{}\">{}</a>\n", self.number, self.line())
    }

    fn line(&self) -> String {
        let Self { number, class, count, title, .. } = self;
        format!(
            r#"<span>{number}</span><b class="{class}">{class}</b><span>{count}×</span><q>{}</q>"#,
            escape(title)
        )
    }

    /// New findings stand open. Scenarios, which may be thousands, are folded.
    pub fn html(&self, report: &Report) -> String {
        let is_open = self.problems.iter().any(|it| it.drawing.is_some() && it.known.is_none());
        let (shown, rest) = self.problems.split_at(self.problems.len().min(MOST_IN_FULL));
        let name = |problem: &Problem| match problem.known {
            None | Some("") => problem.place.clone(),
            Some(reason) => format!("{} (known: {reason})", problem.place),
        };
        let rest = match rest.len() {
            0 => String::new(),
            count => format!(
                "<details><summary>{count} more like these</summary>{}</details>",
                list(&rest.iter().map(name).collect_vec())
            ),
        };
        // A browser unfolds an element when a link leads inside it.
        format!(
            "<details class=\"problem\"{}><summary class=\"line\">{}</summary>\n\
             <div id=\"p{}\">{}{rest}</div></details>\n",
            if is_open { " open" } else { "" },
            self.line(),
            self.number,
            shown.iter().map(|problem| problem_html(report, problem)).join(""),
        )
    }
}

fn problem_html(report: &Report, problem: &Problem) -> String {
    let known = problem
        .known
        .map(|reason| format!(r#" <span class="badge">known</span> {}"#, escape(reason)));
    let fields = problem.fields().into_iter();
    let fields: String =
        fields.map(|(label, text)| format!("<dt>{label}<dd>{}", pre(&text))).collect();
    let bug = report.bug_report(problem).map(|text| {
        let text = pre(&text);
        format!(r#"<details class="bug"><summary>Bug report, to paste</summary>{text}</details>"#)
    });
    format!(
        "<h3>{} <span>{}</span>{}</h3>\n<div class=\"body\"><dl>{fields}{}</dl>{}</div>{}\n",
        escape(&problem.summary),
        escape(&problem.place),
        known.unwrap_or_default(),
        outcomes(&problem.diff),
        problem.drawing.and_then(drawing::svg).unwrap_or_default(),
        bug.unwrap_or_default(),
    )
}

/// The two outcomes side by side, each whole, with what the other lacks marked.
fn outcomes(diff: &[DiffLine]) -> String {
    if diff.is_empty() {
        return String::new();
    }
    let outcome = |(caption, side, tag): (&str, Side, &str)| {
        let lines =
            diff.iter().filter(|line| [side, Side::Both].contains(&line.side)).map(|line| {
                let tag = if line.side == side { tag } else { "span" };
                format!("<{tag}>{}</{tag}>", escape(&line.text))
            });
        let lines: String = lines.collect();
        format!(
            r#"<figure><figcaption>{caption}</figcaption><pre class="diff">{lines}</pre></figure>"#
        )
    };
    let sides = [("expected", Side::Expected, "del"), ("observed", Side::Observed, "ins")];
    format!(r#"<dt>result<dd class="outcomes">{}"#, sides.map(outcome).concat())
}

/// A browser drops the line break that opens a `pre`, so one is there to be dropped.
fn pre(text: &str) -> String {
    format!("<pre>\n{}</pre>", escape(text))
}
