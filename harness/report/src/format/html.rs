//! One HTML page that needs no other file, and no script.

use cydiff_scenario::{DiffLine, Side};

use super::{drawing, escape};
use crate::{Counts, Problem, Report};

const HEAD: &str = concat!(
    r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
"#,
    include_str!("page.css"),
    "</style>\n"
);

/// The arrowhead of every drawing.
const MARKER: &str = r#"<svg width="0" height="0" class="definitions" aria-hidden="true">
<marker id="head" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="7" markerHeight="7" orient="auto">
<path d="M 0 0 L 10 5 L 0 10 z"/></marker></svg>"#;

const LEGEND: &str = r#"<small><del>- expected</del> <ins>+ observed</ins></small>"#;

/// More complaints than this are folded away.
const MOST_COMPLAINTS: usize = 10;

impl Report {
    pub fn to_html(&self) -> String {
        let (title, verdict) = (escape(&self.title()), self.verdict());
        let findings = self.findings().iter().map(|finding| self.finding_problem(finding));
        let failures = self.scenarios.iter().filter_map(|scenario| self.scenario_problem(scenario));
        let parts = [
            format!("{HEAD}<title>{title}: {verdict}</title>\n{MARKER}"),
            format!(r#"<h1>{title} <span class="badge {verdict}">{verdict}</span></h1>"#),
            self.complaints_html(),
            section("Campaign", self.figures_html()),
            section("Findings", findings.map(|problem| self.problem_html(&problem)).collect()),
            section("Conformance by area", self.areas_html()),
            section("Gaps", list(&self.untested())),
            section("Not decided", list(&self.undecided())),
            section(
                "Failed scenarios",
                failures.map(|problem| self.problem_html(&problem)).collect(),
            ),
            format!("<footer>cydiff {}</footer>\n</html>", escape(&self.cydiff)),
        ];
        parts.join("\n")
    }

    fn complaints_html(&self) -> String {
        let complaints = self.complaints();
        let (shown, rest) = complaints.split_at(complaints.len().min(MOST_COMPLAINTS));
        let rest = match rest.len() {
            0 => String::new(),
            count => format!("<details><summary>{count} more</summary>{}</details>", list(rest)),
        };
        if shown.is_empty() {
            rest
        } else {
            format!(r#"<div class="complaints">{}{rest}</div>"#, list(shown))
        }
    }

    fn figures_html(&self) -> String {
        let figures = self.figures().into_iter();
        let tiles: String =
            figures.map(|(name, it)| format!("<div><b>{it}</b>{name}</div>")).collect();
        if tiles.is_empty() { tiles } else { format!(r#"<div class="figures">{tiles}</div>"#) }
    }

    fn areas_html(&self) -> String {
        if self.scenarios.is_empty() {
            return String::new();
        }
        let rows: String =
            self.areas().into_iter().map(|(area, counts)| area_row(area, counts)).collect();
        format!(
            "<table><thead><tr><th>Area<th>Passed<th>Failed<th>Skipped<th>Rate<th></thead>\n\
             <tbody>{rows}</tbody><tfoot>{}</tfoot></table>",
            area_row("All", self.counts)
        )
    }

    /// Findings stand open. Failed scenarios, which may be thousands, are folded.
    fn problem_html(&self, problem: &Problem) -> String {
        let open = if problem.drawing.is_some() && problem.known.is_none() { " open" } else { "" };
        let known = problem
            .known
            .map(|reason| format!(r#"<span class="badge">known</span> {}"#, escape(reason)));
        let fields = problem.fields().into_iter();
        let fields: String =
            fields.map(|(label, text)| format!("<dt>{label}<dd>{}", pre(&text))).collect();
        let diff: String = problem.diff.iter().map(diff_line).collect();
        let diff = (!diff.is_empty())
            .then(|| format!(r#"<dt>result<dd><pre class="diff">{diff}</pre>{LEGEND}"#));
        let bug = self.bug_report(problem).map(|text| {
            format!(
                r#"<details class="bug"><summary>Bug report, to paste</summary>{}</details>"#,
                pre(&text)
            )
        });
        format!(
            "<details class=\"problem\"{open}><summary><b>{}</b> <span>{}</span> {}</summary>\n\
             <div class=\"body\"><dl>{fields}{}</dl>{}</div>{}</details>\n",
            escape(&problem.summary),
            escape(&problem.place),
            known.unwrap_or_default(),
            diff.unwrap_or_default(),
            problem.drawing.and_then(drawing::svg).unwrap_or_default(),
            bug.unwrap_or_default(),
        )
    }
}

fn section(heading: &str, content: String) -> String {
    if content.is_empty() { content } else { format!("<h2>{heading}</h2>\n{content}") }
}

fn list(items: &[String]) -> String {
    let items: String = items.iter().map(|item| format!("<li>{}", escape(item))).collect();
    if items.is_empty() { items } else { format!("<ul>{items}</ul>") }
}

/// A browser drops the line break that opens a `pre`, so one is there to be dropped.
fn pre(text: &str) -> String {
    format!("<pre>\n{}</pre>", escape(text))
}

fn area_row(area: &str, counts: Counts) -> String {
    let Counts { passed, failed, skipped } = counts;
    let parts = [("passed", passed), ("failed", failed), ("skipped", skipped)];
    let parts = parts.iter().filter(|(_, count)| *count > 0);
    let bar: String = parts
        .map(|(class, count)| format!(r#"<i class="{class}" style="flex:{count}"></i>"#))
        .collect();
    let (area, rate) = (escape(area), counts.rate());
    format!(
        "<tr><td>{area}<td>{passed}<td>{failed}<td>{skipped}<td>{rate}<td><div class=\"bar\">{bar}</div>\n"
    )
}

fn diff_line(line: &DiffLine) -> String {
    let tag = match line.side {
        Side::Both => "span",
        Side::Expected => "del",
        Side::Observed => "ins",
    };
    format!("<{tag}>{}</{tag}>", escape(&line.to_string()))
}
