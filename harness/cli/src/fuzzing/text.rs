//! Findings and summaries as text for a terminal.

use cydiff_campaign::{Class, Finding, Severity, Summary, Tally};
use cydiff_model::quote_name;
use cydiff_report::{Report, counted};
use itertools::Itertools;

use super::abridge::abridged;
use super::index::{Entry, ShowOptions, cut};
use crate::describe::{self, labelled, printable};
use crate::engine::EngineOptions;
use crate::output::{BOLD, GREEN, RED, paint};

/// A longer name would push the tables off the screen.
const LONGEST_NAME: usize = 32;
/// Unasked, so many refusals are listed, and so many kinds of unsupported case.
const MOST_GAPS: usize = 6;

/// Each finding, reading like a compiler's error.
pub fn findings(findings: &[Finding], engine: &str, options: &EngineOptions) -> Vec<String> {
    let all = findings.iter().collect_vec();
    entries(&all, engine, options).into_iter().map(|entry| entry.full).collect()
}

/// The findings that are bugs, for an index, in the order in which they are given.
pub fn bugs<'a>(
    findings: impl IntoIterator<Item = &'a Finding>,
    engine: &str,
    options: &EngineOptions,
) -> Vec<Entry> {
    let is_new_bug = |finding: &&Finding| !finding.known && finding.severity() != Severity::Refusal;
    entries(&findings.into_iter().filter(is_new_bug).collect_vec(), engine, options)
}

/// The first few findings in full, the index, and then the gaps a line each. Those that a baseline
/// excuses are left out.
pub fn listing(report: &Report, options: &EngineOptions, show: &ShowOptions) -> Vec<String> {
    let all = report.campaign.iter().flat_map(|it| it.findings.iter().chain(&it.refusals));
    let all = all.filter(|finding| report.excuse(finding).is_none()).collect_vec();
    if all.is_empty() {
        return Vec::new();
    }
    let how = match show.is_kept {
        true => "`cydiff show N` or `cydiff show CLASS` shows them in full",
        false => "`--show N`, `--show CLASS` or `--verbose` shows them in full",
    };
    let mut blocks = show.blocks(&bugs(all.iter().copied(), &report.engine, options), how);
    let (known, rest): (Vec<_>, Vec<_>) = all.into_iter().partition(|it| it.known);
    let refusals = rest.into_iter().filter(|it| it.severity() == Severity::Refusal).collect_vec();
    blocks.extend(brief("valid queries that the engine refuses", &refusals, show));
    blocks.extend(brief("known findings that were met again", &known, show));
    blocks
}

/// A heading and a line each, if there are any.
fn brief(heading: &str, findings: &[&Finding], show: &ShowOptions) -> Option<String> {
    let most = if show.verbose { findings.len() } else { MOST_GAPS };
    let line = |finding: &&Finding| format!("  {:>5}×  {}", finding.hits, cut(&finding.title()));
    let more = (findings.len() > most).then(|| format!("  and {} more", findings.len() - most));
    let lines = findings.iter().take(most).map(line).chain(more).join("\n");
    (!findings.is_empty()).then(|| format!("{}:\n{lines}\n", paint(BOLD, heading)))
}

fn entries(findings: &[&Finding], engine: &str, options: &EngineOptions) -> Vec<Entry> {
    let entry = |(number, finding): (usize, &&Finding)| {
        let heading = paint(RED.bold(), format_args!("divergence {number} of {}", findings.len()));
        let mut lines =
            vec![format!("{heading}: {}{}", paint(BOLD, kind(finding)), origin(finding))];
        lines.extend(evidence(finding, engine));
        lines.extend(finding.file.iter().map(|file| labelled("replay", &replay(file, options))));
        let opinion =
            finding.second_opinion.iter().map(|opinion| format!("[{}] ", opinion.verdict));
        Entry {
            class: finding.severity().to_string(),
            count: finding.hits,
            title: opinion.chain([finding.title()]).collect(),
            full: lines.join("\n") + "\n",
        }
    };
    (1..).zip(findings).map(entry).collect()
}

fn kind(finding: &Finding) -> String {
    match finding.cause.class {
        Class::Unsupported => "unsupported feature".into(),
        _ => finding.kind.to_string(),
    }
}

fn origin(finding: &Finding) -> String {
    let Some((seed, case)) = finding.seed.zip(finding.case) else { return String::new() };
    format!(" ({}, seed {seed}, case {case})", counted(finding.hits, "hit"))
}

fn evidence(finding: &Finding, engine: &str) -> Vec<String> {
    let mut lines: Vec<_> = finding.setup.iter().map(|text| labelled("graph", text)).collect();
    lines.extend(finding.steps.iter().map(|text| labelled("step", text)));
    let params =
        finding.params.iter().map(|(name, value)| format!("${} = {value}", quote_name(name)));
    lines.extend(params.map(|param| labelled("param", &param)));
    lines.extend((finding.tuning != 0).then(|| labelled("tuning", &finding.tuning.to_string())));
    lines.push(labelled("query", &finding.query));
    let Finding { expected, observed, ordered, .. } = finding;
    let diff = cydiff_scenario::diff(
        &abridged(expected, observed),
        &abridged(observed, expected),
        *ordered,
    );
    let engine: String = printable(engine).chars().take(LONGEST_NAME).collect();
    lines.extend(describe::diff(&diff, "reference", &engine));
    lines.extend(finding.notes.iter().map(|note| format!("  {note}")));
    if finding.open {
        lines.push("  other outcomes are allowed too, but not this one".into());
    }
    if !finding.repeatable {
        lines.push(
            "  it did not happen again, so the case is not shrunk and may replay well".into(),
        );
    }
    lines.extend(finding.explained_by.iter().map(|symptom| format!("  explained by: {symptom}")));
    lines.extend(finding.workaround.iter().map(|advice| format!("  workaround: {advice}")));
    lines.extend(
        finding.second_opinion.iter().map(|opinion| {
            format!("  against {}: {}", printable(&opinion.engine), opinion.verdict)
        }),
    );
    lines.extend(finding.variants.iter().map(|variant| labelled("also", &cut(variant))));
    lines
}

fn replay(file: &str, options: &EngineOptions) -> String {
    let config = options.config.as_ref().map(|path| path.to_string_lossy().into_owned());
    let timeout = options.timeout.map(|time| humantime::format_duration(time).to_string());
    let flags = [
        ("--engine", &options.engine),
        ("--dialect", &options.dialect),
        ("--engine-dialect", &options.engine_dialect),
        ("--config", &config),
        ("--timeout", &timeout),
    ];
    let given = flags.into_iter().filter_map(|(flag, value)| Some([flag, value.as_deref()?]));
    let words: Vec<&str> = ["cydiff", "run", file].into_iter().chain(given.flatten()).collect();
    shlex::try_join(words.iter().copied()).unwrap_or_else(|_| words.join(" "))
}

pub fn summary(summary: &Summary) -> String {
    let Summary { tally, engine, seed, seconds, findings, .. } = summary;
    let Tally { cases, agreed, diverged, inconclusive, .. } = *tally;
    let share = |part: u64| format!("{part} ({:.1}%)", 100.0 * part as f64 / cases.max(1) as f64);
    let verdicts = format!("{agreed} agreed, {diverged} diverged, {inconclusive} inconclusive");
    let mut lines = vec![format!(
        "{} on {} in {seconds:.1} s (seed {seed}): {}",
        counted(cases, "case"),
        printable(engine),
        paint(if summary.passed() { GREEN } else { RED }.bold(), verdicts),
    )];
    let new = findings.iter().filter(|finding| !finding.known).collect_vec();
    if !new.is_empty() {
        lines.push(format!("  {}: {}", counted(new.len() as u64, "finding"), severities(&new)));
    }
    lines.extend(effort(summary));
    lines.push(format!("  {} should return a row or change the graph", share(tally.non_empty)));
    lines.extend(tally.open.map(|open| format!("  {} allow more than one outcome", share(open))));
    lines.extend(
        tally
            .doubts
            .iter()
            .map(|(doubt, count)| format!("  {} inconclusive: {doubt}", share(*count))),
    );
    let unsupported =
        tally.unsupported.iter().sorted_by_key(|(_, count)| std::cmp::Reverse(**count));
    let (named, rest) = unsupported.as_slice().split_at(MOST_GAPS.min(tally.unsupported.len()));
    lines.extend(
        named.iter().map(|(gist, count)| format!("    {count} unsupported: {}", cut(gist))),
    );
    let others: u64 = rest.iter().map(|(_, count)| **count).sum();
    lines.extend((others > 0).then(|| format!("    {others} unsupported for other reasons")));
    lines.extend(coverage(tally));
    lines.extend(summary.interrupted.then(|| "  stopped early by a signal".into()));
    lines.join("\n")
}

fn severities(findings: &[&Finding]) -> String {
    let counts = findings.iter().map(|finding| finding.severity()).dedup_with_count();
    counts.map(|(count, severity)| format!("{count} {severity}")).join(", ")
}

/// How the engine's runs and the time were split, and what was passed over.
fn effort(summary: &Summary) -> Vec<String> {
    let Tally { cases, shrunk, shrink_runs, unexamined, avoided, too_large, .. } = summary.tally;
    let avoided = avoided.saturating_sub(too_large);
    let of_runs = 100.0 * shrink_runs as f64 / (cases + shrink_runs).max(1) as f64;
    let of_time = 100.0 * summary.shrink_seconds / summary.seconds.max(f64::MIN_POSITIVE);
    let lines = [
        (
            shrink_runs,
            format!(
                "{shrunk} shrunk, in {of_runs:.0}% of the engine's runs and {of_time:.0}% of the time"
            ),
        ),
        (
            unexamined,
            format!(
                "{unexamined} not examined, and counted with the likeliest finding (see --shrink-share)"
            ),
        ),
        (
            avoided,
            format!("{avoided} more passed over, for holding the trigger of a known finding"),
        ),
        (too_large, format!("{too_large} large cases passed over, as the engine is slow on them")),
    ];
    lines.into_iter().filter(|(count, _)| *count > 0).map(|(_, line)| format!("  {line}")).collect()
}

fn coverage(tally: &Tally) -> Vec<String> {
    if tally.coverage.is_empty() {
        return Vec::new();
    }
    let reached = tally.coverage.values().filter(|&&count| count > 0).count();
    let heading =
        format!("  {reached} of {} constructs reached, in so many cases:", tally.coverage.len());
    let rows = tally.coverage.iter().map(|(name, count)| format!("  {count:>9}  {name}"));
    [heading].into_iter().chain(rows).collect()
}
