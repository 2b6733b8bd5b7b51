//! A report as text for a terminal: what is wrong, the totals, and a gate's verdict.

use std::cmp::Reverse;

use cydiff_report::{Command, FailureGroup, Gate, ObjectionKind, Problem, Report, counted};

use crate::describe::{diff, labelled};
use crate::engine::EngineOptions;
use crate::fuzzing::index::{Entry, ShowOptions, cut};
use crate::fuzzing::text;
use crate::output::{BOLD, GREEN, RED, YELLOW, paint};

/// Unasked, so many reasons for skipping are listed, and so many objections of one kind.
const MOST_LISTED: usize = 10;

const HOW: &str =
    "`--show N` or `--show CLASS` shows a line's failures in full, and `--verbose` all";

/// `engine` is how a finding's replay reaches the engine.
pub fn blocks(report: &Report, engine: &EngineOptions, show: &ShowOptions) -> Vec<String> {
    let mut blocks = failures(report, show);
    blocks.extend(text::listing(report, engine, show));
    if report.command != Command::Fuzz {
        blocks.push(scenario_counts(report, show));
    }
    blocks.extend(report.campaign.iter().map(text::summary));
    blocks.extend(report.dialect_gaps().iter().map(|gap| format!("  gap: the engine {gap}")));
    blocks.extend(report.gate.iter().flat_map(|gate| verdict(report, gate, show)));
    blocks
}

fn failures(report: &Report, show: &ShowOptions) -> Vec<String> {
    let is_asked = show.verbose || !show.show.is_empty();
    let entry = |FailureGroup { class, title, scenarios, .. }: FailureGroup| {
        let problems: Vec<_> =
            scenarios.iter().filter_map(|it| report.scenario_problem(it)).collect();
        let (shown, others) = problems.split_at(if is_asked { problems.len() } else { 1 });
        let mut full = shown.iter().map(failure).collect::<Vec<_>>().join("\n");
        if let [next, rest @ ..] = others {
            let more =
                if rest.is_empty() { String::new() } else { format!(", and {} more", rest.len()) };
            full += &(labelled("also", &(cut(&next.place) + &more)) + "\n");
        }
        Entry { class: class.into(), count: problems.len() as u64, title, full }
    };
    let entries: Vec<_> = report.failure_groups().into_iter().map(entry).collect();
    if entries.is_empty() { Vec::new() } else { show.blocks(&entries, HOW) }
}

fn failure(problem: &Problem) -> String {
    let summary = paint(BOLD, &problem.summary);
    let mut lines = vec![format!("{}: {summary}", paint(RED.bold(), "failed"))];
    lines.push(labelled("at", &problem.place));
    lines.extend(problem.fields().iter().map(|(label, text)| labelled(label, text)));
    lines.extend(diff(&problem.diff, "expected", "observed"));
    lines.join("\n") + "\n"
}

fn scenario_counts(report: &Report, show: &ShowOptions) -> String {
    let Report { counts, engine, seconds, .. } = report;
    let style = if counts.failed == 0 && counts.passed > 0 { GREEN } else { RED };
    let total = counted(counts.total(), "scenario");
    let mut lines =
        vec![format!("{total} on {engine} in {seconds:.1} s: {}", paint(style.bold(), counts))];
    let mut skips = Vec::from_iter(report.skips());
    skips.sort_by_key(|(_, count)| Reverse(*count));
    let (listed, rest) = abridged(&skips, show);
    lines.extend(listed.iter().map(|(reason, count)| format!("  {count} skipped: {reason}")));
    if !rest.is_empty() {
        let count: usize = rest.iter().map(|(_, count)| count).sum();
        let reasons = counted(rest.len() as u64, "other reason");
        lines.push(format!("  {count} skipped for {reasons}, which `--verbose` lists"));
    }
    lines.join("\n")
}

fn verdict(report: &Report, gate: &Gate, show: &ShowOptions) -> Vec<String> {
    let note = |note| {
        format!("{}: {note}; `--update-baseline` records this run", paint(YELLOW.bold(), "note"))
    };
    let mut lines: Vec<_> = gate.notes.iter().map(note).collect();
    if gate.objections.is_empty() {
        let scenarios = counted(report.counts.failed, "scenario");
        let cases = counted(report.campaign.as_ref().map_or(0, |it| it.tally.diverged), "case");
        let passed = paint(GREEN.bold(), "gate passed");
        lines.push(format!("{passed}: the baseline excuses {scenarios} and {cases}"));
        return lines;
    }
    lines.push(paint(RED.bold(), "gate failed"));
    let mut objections: Vec<_> = gate.objections.iter().collect();
    objections.sort_by_key(|objection| objection.kind as u8);
    for alike in objections.chunk_by(|one, next| one.kind == next.kind) {
        let (listed, rest) = abridged(alike, show);
        lines.extend(listed.iter().map(|objection| format!("  {objection}")));
        if !rest.is_empty() {
            lines.push(format!("  and {} more like these, which `--verbose` lists", rest.len()));
        }
    }
    if gate.objections.iter().all(|objection| objection.kind != ObjectionKind::Incomplete) {
        lines.push("`cydiff gate --update-baseline` accepts what fails now".into());
    }
    lines
}

/// The items to list, and the rest.
fn abridged<'a, T>(items: &'a [T], show: &ShowOptions) -> (&'a [T], &'a [T]) {
    items.split_at(if show.verbose { items.len() } else { items.len().min(MOST_LISTED) })
}
