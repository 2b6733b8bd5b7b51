//! A failed scenario or a finding, as every report shows it.

use std::collections::BTreeMap;

use cydiff_campaign::{Drawing, Finding};
use cydiff_model::quote_name;
use cydiff_scenario::{DiffLine, diff};
use itertools::Itertools;

use crate::{Report, ScenarioResult};

/// A failed scenario or a finding, as every report shows it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem<'a> {
    /// What is wrong, such as "extra rows".
    pub summary: String,
    /// The scenario's place and name, or the finding's hits and origin.
    pub place: String,
    /// The statements that build the graph.
    pub setup: &'a [String],
    /// The steps of a history, between `setup` and `query`.
    pub steps: &'a [String],
    /// Each parameter as a Cypher expression.
    pub params: &'a BTreeMap<String, String>,
    /// Nothing, if a scenario failed before it came to one.
    pub query: Option<&'a str>,
    /// Further labelled texts.
    pub notes: Vec<(&'static str, String)>,
    /// What was expected, and what was observed.
    pub diff: Vec<DiffLine>,
    /// A finding's graph.
    pub drawing: Option<&'a Drawing>,
    /// The baseline's reason, which may be empty, if the gate accepts this problem.
    pub known: Option<&'a str>,
}

impl Report {
    /// The findings, and then the failed scenarios.
    pub fn problems(&self) -> impl Iterator<Item = Problem<'_>> {
        let findings = self.findings().iter().map(|finding| self.finding_problem(finding));
        findings.chain(self.scenarios.iter().filter_map(|scenario| self.scenario_problem(scenario)))
    }

    /// Nothing, unless the scenario failed.
    pub fn scenario_problem<'a>(&'a self, scenario: &'a ScenarioResult) -> Option<Problem<'a>> {
        let mismatch = scenario.mismatch()?;
        let step = (scenario.steps.get(scenario.steps_passed))
            .map(|step| ("step", format!("{} {} (line {})", step.keyword, step.text, step.line)));
        let message = mismatch.message.as_ref().map(|message| ("engine", as_reported(message)));
        let mut diff = mismatch.diff.clone();
        let errors = diff.iter_mut().filter(|_| mismatch.summary.ends_with(" error"));
        errors.for_each(|line| line.text = as_reported(&line.text));
        Some(Problem {
            summary: mismatch.summary.clone(),
            place: format!("{}:{}: {}", scenario.file, scenario.line, scenario.name),
            setup: &mismatch.setup,
            steps: &[],
            params: &mismatch.params,
            query: mismatch.query.as_deref(),
            notes: step.into_iter().chain(message).collect(),
            diff,
            drawing: None,
            known: self.gate.as_ref().and_then(|gate| gate.baseline.excuse_scenario(scenario)),
        })
    }

    /// The baseline's reason, which may be empty, if the gate accepts this finding.
    pub fn excuse(&self, finding: &Finding) -> Option<&str> {
        self.gate.as_ref()?.excuse_finding(finding, self.campaign.as_ref()?)
    }

    /// One of [`Report::findings`], as reports show it.
    pub fn finding_problem<'a>(&'a self, finding: &'a Finding) -> Problem<'a> {
        let Finding { hits, seed, case, expected, observed, .. } = finding;
        let origin = seed.zip(*case).map(|(seed, case)| format!(", seed {seed}, case {case}"));
        let opinion = finding.second_opinion.as_ref();
        let notes = [
            ("cause", finding.explained_by.clone()),
            ("note", finding.open.then(|| "other outcomes are allowed too, but not this".into())),
            ("note", (!finding.repeatable).then(|| "it did not happen on a second try".into())),
            ("remedy", finding.workaround.clone()),
            ("against", opinion.map(|it| format!("{}: {}", it.engine, it.verdict))),
            ("file", finding.file.clone()),
        ];
        let notes = finding.notes.iter().map(|note| ("note", Some(note.clone()))).chain(notes);
        Problem {
            summary: finding.kind.to_string(),
            place: counted(*hits, "hit") + &origin.unwrap_or_default(),
            setup: &finding.setup,
            steps: &finding.steps,
            params: &finding.params,
            query: Some(&finding.query),
            notes: notes.filter_map(|(label, text)| Some((label, text?))).collect(),
            diff: diff(expected, observed, finding.ordered),
            drawing: Some(&finding.graph),
            known: self.excuse(finding),
        }
    }
}

impl Problem<'_> {
    /// All but the diff, as labelled texts.
    pub fn fields(&self) -> Vec<(&'static str, String)> {
        let setup = self.setup.iter().map(|statement| ("graph", statement.clone()));
        let setup = setup.chain(self.steps.iter().map(|step| ("step", step.clone())));
        let params = self.params_text().map(|params| ("params", params));
        let query = self.query.map(|query| ("query", query.to_owned()));
        setup.chain(params).chain(query).chain(self.notes.iter().cloned()).collect()
    }

    /// The parameters as a Cypher map, if there are any.
    pub(crate) fn params_text(&self) -> Option<String> {
        let mut entries =
            self.params.iter().map(|(key, text)| format!("{}: {text}", quote_name(key)));
        (!self.params.is_empty()).then(|| format!("{{{}}}", entries.join(", ")))
    }

    /// The fields and the diff, with no styles.
    pub(crate) fn text(&self) -> String {
        let fields = self.fields().into_iter();
        let fields =
            fields.map(|(label, text)| format!("{label:8}{}", text.replace('\n', "\n        ")));
        fields.chain(self.diff.iter().map(DiffLine::to_string)).join("\n")
    }
}

/// An error's text, without the kind, phase and detail that the engine did not give.
pub(crate) fn as_reported(error: &str) -> String {
    let mut parts = error.splitn(3, ": ");
    let Some(((kind, phase), detail)) =
        parts.next().and_then(|head| head.split_once(" at ")).zip(parts.next())
    else {
        return error.into();
    };
    let head = match (kind, phase) {
        ("Unknown", "any time") => None,
        (_, "any time") => Some(kind.to_owned()),
        _ => Some(format!("{kind} at {phase}")),
    };
    let detail = Some(detail).filter(|detail| *detail != "*");
    let text = head.as_deref().into_iter().chain(detail).chain(parts).join(": ");
    if text.is_empty() { "an error".into() } else { text }
}

/// "1 hit", "2 hits".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[test]
fn an_error_shows_only_what_the_engine_gave() {
    for (error, shown) in [
        ("Unknown at any time: *: no: such", "no: such"),
        ("Unknown at any time: *", "an error"),
        ("TypeError at any time: *: no list", "TypeError: no list"),
        ("TypeError at runtime: InvalidArgumentType", "TypeError at runtime: InvalidArgumentType"),
        ("it ended at once: signal 9", "it ended at once: signal 9"),
    ] {
        assert_eq!(as_reported(error), shown);
    }
}
