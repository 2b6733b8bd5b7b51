//! Failed scenarios, grouped by their likely cause.
//!
//! An error's words name its cause. A wrong answer has none, but a feature file is about one topic.

use std::cmp::Reverse;

use cydiff_model::{Detail, Error, ErrorKind};
use cydiff_scenario::{Mismatch, Side};
use itertools::Itertools;

use crate::problem::as_reported;
use crate::{Report, ScenarioResult};

/// The words of a message that tell its cause.
const GIST_WORDS: usize = 6;

/// Failed scenarios that seem to have one cause.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FailureGroup<'a> {
    /// `crash`, `data`, `result`, `error`, `no-error` or `refusal` as for a finding, or `scenario`
    /// if the feature file is at fault.
    pub class: &'static str,
    /// What is wrong, in one line.
    pub title: String,
    /// The one with the shortest case comes first.
    pub scenarios: Vec<&'a ScenarioResult>,
}

/// The worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Class {
    Crash,
    Data,
    Result,
    Error,
    NoError,
    Refusal,
    Scenario,
}

impl Report {
    /// The failures that no baseline excuses: the worst first, and then the most frequent.
    pub fn failure_groups(&self) -> Vec<FailureGroup<'_>> {
        groups(self.scenarios.iter().filter(|scenario| !self.is_excused(scenario)))
    }

    pub(crate) fn known_failure_groups(&self) -> Vec<FailureGroup<'_>> {
        groups(self.scenarios.iter().filter(|scenario| self.is_excused(scenario)))
    }

    fn is_excused(&self, scenario: &ScenarioResult) -> bool {
        self.gate.as_ref().is_some_and(|gate| gate.baseline.excuse_scenario(scenario).is_some())
    }
}

/// Whether each line, given by its class, is among the `most` that an index lists. The classes take
/// turns, so that many lines of one do not hide the others.
pub fn listed_in_index<'a>(classes: impl IntoIterator<Item = &'a str>, most: usize) -> Vec<bool> {
    let classes = classes.into_iter().collect_vec();
    let turn = |&line: &usize| classes[..line].iter().filter(|it| **it == classes[line]).count();
    let listed = (0..classes.len()).sorted_by_cached_key(turn).take(most).collect_vec();
    (0..classes.len()).map(|line| listed.contains(&line)).collect()
}

fn groups<'a>(scenarios: impl Iterator<Item = &'a ScenarioResult>) -> Vec<FailureGroup<'a>> {
    let failures =
        scenarios.filter_map(|scenario| Some(Failure { scenario, mismatch: scenario.mismatch()? }));
    let mut groups = failures.into_group_map_by(Failure::cause).into_iter().collect_vec();
    groups.sort_by_key(|((class, _), all)| (*class, Reverse(all.len()), all[0].scenario.number));
    let group = |((class, _), mut failures): ((Class, _), Vec<Failure<'a>>)| {
        failures.sort_by_key(Failure::length);
        let scenarios = failures.iter().map(|failure| failure.scenario).collect();
        FailureGroup { class: class.name(), title: title(class, &failures), scenarios }
    };
    groups.into_iter().map(group).collect()
}

fn title(class: Class, failures: &[Failure]) -> String {
    let first = &failures[0];
    let ScenarioResult { file, line, name, feature, .. } = first.scenario;
    let what = match class {
        Class::Data | Class::Result => {
            failures.iter().map(|failure| &failure.mismatch.summary).unique().join(", ")
        }
        Class::NoError => first.errors(),
        _ => match first.said() {
            None => first.mismatch.summary.clone(),
            Some(error) if first.is_of_the_query() => error.message,
            Some(error) => format!("{}: {}", first.mismatch.summary, error.message),
        },
    };
    let file_name = file.rsplit('/').next().unwrap_or(file);
    match class {
        _ if failures.len() == 1 => format!("{what} ({file_name}:{line}: {name})"),
        Class::Data | Class::Result if !feature.is_empty() => format!("{what} in {feature}"),
        Class::Data | Class::Result => format!("{what} in {file}"),
        _ => what,
    }
}

struct Failure<'a> {
    scenario: &'a ScenarioResult,
    mismatch: &'a Mismatch,
}

impl Failure<'_> {
    fn cause(&self) -> (Class, String) {
        let class = self.class();
        let evidence = match (class, self.said()) {
            (Class::Data | Class::Result, _) => self.scenario.file.clone(),
            (Class::NoError, _) => self.errors(),
            (_, Some(error)) => gist(&error),
            (_, None) => self.mismatch.summary.clone(),
        };
        (class, evidence)
    }

    fn class(&self) -> Class {
        let says = |words: &[&str]| words.iter().any(|it| self.mismatch.summary.contains(it));
        let starts = |words: &[&str]| words.iter().any(|it| self.mismatch.summary.starts_with(it));
        match () {
            _ if says(&["broke the engine"]) || starts(&["breakdown", "panicked"]) => Class::Crash,
            _ if starts(&["wrong side effects", "wrong graph", "the failed query"]) => Class::Data,
            _ if starts(&["missing error", "wrong error"]) => Class::NoError,
            _ if starts(&["wrong ", "extra rows", "missing rows"]) => Class::Result,
            _ => match self.said() {
                Some(error) if error.is_refusal() => Class::Refusal,
                Some(_) => Class::Error,
                None => Class::Scenario,
            },
        }
    }

    /// The first line of the engine's words, without the kind and phase that stand before them.
    fn said(&self) -> Option<Error> {
        let line = self.mismatch.message.as_ref()?.lines().next()?;
        let labelled = line.splitn(3, ": ").collect_tuple().and_then(|(head, detail, words)| {
            Some((head.split_once(" at ")?.0.parse().ok()?, detail.parse().ok()?, words))
        });
        let (kind, detail, words) = labelled.unwrap_or((ErrorKind::Unknown, Detail::Unknown, line));
        Some(Error::runtime(kind, detail, words))
    }

    fn is_of_the_query(&self) -> bool {
        self.mismatch.summary.starts_with("the query")
            || self.mismatch.summary == "unexpected error"
    }

    /// The error that was expected, and the kind of any that came in its place.
    fn errors(&self) -> String {
        let first = |side| self.mismatch.diff.iter().find(|line| line.side == side);
        let text = |side| first(side).map(|line| as_reported(&line.text)).unwrap_or_default();
        let (summary, expected) = (&self.mismatch.summary, text(Side::Expected));
        match summary.starts_with("wrong") {
            true => format!("{} in place of {expected}", text(Side::Observed)),
            false => format!("{summary}: {expected}"),
        }
    }

    fn length(&self) -> usize {
        self.mismatch.setup.iter().chain(&self.mismatch.query).map(String::len).sum()
    }
}

/// The first plain words. Numbers and quoted names vary with the query, but for a function's.
fn gist(error: &Error) -> String {
    let message = error.message.to_lowercase().replace("n't", "nt");
    let parts = message.split(['\'', '"', '`']);
    let words = parts.step_by(if message.contains("function") { 1 } else { 2 });
    let words =
        words.flat_map(str::split_whitespace).map(|it| it.trim_matches([':', ',', '.', ';']));
    let is_plain =
        |word: &&str| word.len() > 1 && word.chars().all(|it| it.is_alphabetic() || it == '.');
    format!("{}: {}", error.detail, words.filter(is_plain).take(GIST_WORDS).join(" "))
}

impl Class {
    fn name(self) -> &'static str {
        match self {
            Self::Crash => "crash",
            Self::Data => "data",
            Self::Result => "result",
            Self::Error => "error",
            Self::NoError => "no-error",
            Self::Refusal => "refusal",
            Self::Scenario => "scenario",
        }
    }
}

#[test]
fn many_lines_of_one_class_do_not_hide_the_others() {
    let listed = listed_in_index(["result", "result", "result", "error", "refusal"], 4);
    assert_eq!(listed, [true, true, false, true, true]);
}
