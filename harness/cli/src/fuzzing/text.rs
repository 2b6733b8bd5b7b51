//! Findings and summaries as text for a terminal.

use cydiff_campaign::{Class, Finding, Summary, Tally};
use cydiff_model::quote_name;
use cydiff_report::counted;

use crate::describe::{self, labelled, printable};
use crate::engine::EngineOptions;
use crate::output::{BOLD, GREEN, RED, paint};

/// A longer name would push the tables off the screen.
const LONGEST_NAME: usize = 32;

/// Each finding, reading like a compiler's error.
pub fn findings(findings: &[Finding], engine: &str, options: &EngineOptions) -> Vec<String> {
    let describe = |(number, finding): (usize, &Finding)| {
        let title = paint(RED.bold(), format_args!("divergence {number} of {}", findings.len()));
        let mut lines = vec![format!("{title}: {}{}", paint(BOLD, kind(finding)), origin(finding))];
        lines.extend(evidence(finding, engine));
        lines.extend(finding.file.iter().map(|file| labelled("replay", &replay(file, options))));
        lines.join("\n") + "\n"
    };
    (1..).zip(findings).map(describe).collect()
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
    let params =
        finding.params.iter().map(|(name, value)| format!("${} = {value}", quote_name(name)));
    lines.extend(params.map(|param| labelled("param", &param)));
    lines.extend((finding.tuning != 0).then(|| labelled("tuning", &finding.tuning.to_string())));
    lines.push(labelled("query", &finding.query));
    let diff = cydiff_scenario::diff(&finding.expected, &finding.observed, finding.ordered);
    let engine: String = printable(engine).chars().take(LONGEST_NAME).collect();
    lines.extend(describe::diff(&diff, "reference", &engine));
    if finding.expected == finding.observed {
        lines.push(
            "  the two look alike, but hold different nodes or relationships of the graph".into(),
        );
    }
    if finding.open {
        lines.push("  other outcomes are allowed too, but not this one".into());
    }
    if !finding.repeatable {
        lines.push(
            "  it did not happen again, so the case is not shrunk and may replay well".into(),
        );
    }
    lines.extend(finding.explained_by.iter().map(|symptom| format!("  explained by: {symptom}")));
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
    if !findings.is_empty() {
        lines.push(format!(
            "  {}: {}",
            counted(findings.len() as u64, "finding"),
            classes(findings)
        ));
    }
    lines.push(format!("  {} should return a row or change the graph", share(tally.non_empty)));
    lines.extend(tally.open.map(|open| format!("  {} allow more than one outcome", share(open))));
    lines.extend(
        tally
            .doubts
            .iter()
            .map(|(doubt, count)| format!("  {} inconclusive: {doubt}", share(*count))),
    );
    lines.extend(
        tally.unsupported.iter().map(|(gist, count)| format!("    {count} unsupported: {gist}")),
    );
    lines.extend(coverage(tally));
    lines.extend(summary.interrupted.then(|| "  stopped early by a signal".into()));
    lines.join("\n")
}

fn classes(findings: &[Finding]) -> String {
    let classes = findings.chunk_by(|one, next| one.cause.class == next.cause.class);
    let counts = classes.map(|same| format!("{} {}", same.len(), same[0].cause.class));
    counts.collect::<Vec<_>>().join(", ")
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
