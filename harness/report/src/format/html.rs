//! One HTML page that needs no other file, and no script.

use itertools::Itertools;

use super::{entries, escape};
use crate::{Counts, ObjectionKind, Report, listed_in_index};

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

/// Any more are folded away, so that the index fits the first screen.
const MOST_COMPLAINTS: usize = 3;
const MOST_INDEX_LINES: usize = 15;

impl Report {
    /// One page that needs no other file, and no script. It opens with an index of what is wrong.
    pub fn to_html(&self) -> String {
        let (title, verdict) = (escape(&self.title()), self.verdict());
        let [new, known] = self.entries();
        let listed = listed_in_index(new.iter().map(|entry| &*entry.class), MOST_INDEX_LINES);
        let index = new.iter().zip(listed).sorted_by_key(|(_, is_listed)| !is_listed);
        let index = index.map(|(entry, _)| entry.index_line()).collect_vec();
        let in_full = |entries: &[entries::Entry]| entries.iter().map(|it| it.html(self)).collect();
        let parts = [
            format!("{HEAD}<title>{title}: {verdict}</title>\n{MARKER}"),
            format!(r#"<h1>{title} <span class="badge {verdict}">{verdict}</span></h1>"#),
            self.figures_html(),
            self.complaints_html(),
            self.notes().map(|note| format!("<p>Note: {}.</p>", escape(note))).collect(),
            folded("nav", "index", &index, MOST_INDEX_LINES),
            section("Gaps", list(&self.untested()) + &self.evidence_html()),
            section("Conformance by area", self.areas_html()),
            section("Not decided", list(&self.undecided())),
            section("Problems", in_full(&new)),
            section("Known to the baseline", in_full(&known)),
            format!("<footer>cydiff {}</footer>\n</html>", escape(&self.cydiff)),
        ];
        parts.join("\n")
    }

    /// Those that the index does not show come first.
    fn complaints_html(&self) -> String {
        let complaints = match &self.gate {
            Some(gate) => (gate.objections.iter())
                .sorted_by_key(|it| {
                    [ObjectionKind::NewFailure, ObjectionKind::NewFinding].contains(&it.kind)
                })
                .map(ToString::to_string)
                .collect(),
            None => self.complaints(),
        };
        let lines = complaints.iter().map(|text| format!("<p>{}</p>", escape(text))).collect_vec();
        folded("div", "complaints", &lines, MOST_COMPLAINTS)
    }

    fn figures_html(&self) -> String {
        let Counts { passed, failed, skipped } = self.counts;
        let scenarios = [("Scenarios passed", passed), ("Failed", failed), ("Skipped", skipped)];
        let scenarios = scenarios.map(|(name, count)| (name, count.to_string()));
        let scenarios = scenarios.into_iter().filter(|_| !self.scenarios.is_empty());
        let gaps = self.gap_names().len() + self.untested().len() - self.dialect_gaps().len();
        let gaps = (gaps > 0).then(|| ("Gaps", gaps.to_string()));
        let figures = scenarios.chain(self.figures()).chain(gaps);
        let tiles: String =
            figures.map(|(name, it)| format!("<div><b>{it}</b>{name}</div>")).collect();
        format!(r#"<div class="figures">{tiles}</div>"#)
    }

    fn evidence_html(&self) -> String {
        let evidence = self.probed().map(|gap| format!("{}: {}", gap.name, gap.evidence));
        match list(&evidence.collect_vec()) {
            none if none.is_empty() => none,
            items => format!("<details><summary>What the probe saw</summary>{items}</details>"),
        }
    }

    fn areas_html(&self) -> String {
        if self.scenarios.is_empty() {
            return String::new();
        }
        let rows: String =
            self.areas().into_iter().map(|(area, counts)| area_row(area, counts)).collect();
        format!(
            "<table><thead><tr><th>Area<th>Passed<th>Failed<th>Skipped<th>Passed of all<th></thead>\n\
             <tbody>{rows}</tbody><tfoot>{}</tfoot></table>",
            area_row("All", self.counts)
        )
    }
}

/// An element with the first few parts in sight.
fn folded(tag: &str, class: &str, parts: &[String], most: usize) -> String {
    let (shown, rest) = parts.split_at(parts.len().min(most));
    let rest = match rest.len() {
        _ if shown.is_empty() => return String::new(),
        0 => String::new(),
        count => format!("<details><summary>{count} more</summary>{}</details>", rest.concat()),
    };
    format!(r#"<{tag} class="{class}">{}{rest}</{tag}>"#, shown.concat())
}

fn section(heading: &str, content: String) -> String {
    if content.is_empty() { content } else { format!("<h2>{heading}</h2>\n{content}") }
}

pub(super) fn list(items: &[String]) -> String {
    let items: String = items.iter().map(|item| format!("<li>{}", escape(item))).collect();
    if items.is_empty() { items } else { format!("<ul>{items}</ul>") }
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
