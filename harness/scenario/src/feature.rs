//! A feature file, with its backgrounds and outlines already expanded.

use cydiff_core::Case;

use crate::action::{Action, Expectation};
use crate::record::Record;

/// A feature file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Feature {
    /// What follows `Feature:`.
    pub name: String,
    /// In the order of the file.
    pub scenarios: Vec<Scenario>,
}

/// A scenario, or one example of an outline.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scenario {
    /// What follows its heading's colon.
    pub name: String,
    /// Of the heading, or of the example's row; from 1.
    pub line: usize,
    /// Which example of its outline this is, from 1.
    pub example: Option<usize>,
    /// With those of its feature, rule and examples, the outermost first, without the `@`.
    pub tags: Vec<String>,
    /// With those of its backgrounds.
    pub steps: Vec<Step>,
}

/// A line of a scenario, with what stands under it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// `Given`, `When`, `Then`, `And`, `But` or `*`.
    pub keyword: String,
    /// What follows the keyword.
    pub text: String,
    /// From 1.
    pub line: usize,
    /// The text between its fences, without the margin.
    pub doc_string: Option<String>,
    /// The cells of each row, without their escapes.
    pub table: Vec<Vec<String>>,
}

impl Scenario {
    /// The name, and which example this is.
    pub fn title(&self) -> String {
        match self.example {
            Some(example) => format!("{} (example {example})", self.name),
            None => self.name.clone(),
        }
    }

    /// Whether it is tagged `@ignore`.
    pub fn is_ignored(&self) -> bool {
        self.tags.iter().any(|tag| tag == "ignore")
    }

    /// What the innermost `@dialect:NAME` names.
    pub fn dialect(&self) -> Option<&str> {
        self.setting("dialect:")
    }

    /// What the innermost `@tuning:N` gives, which [`parse`](crate::parse) has checked.
    pub fn tuning(&self) -> u64 {
        self.setting("tuning:").and_then(|number| number.parse().ok()).unwrap_or(0)
    }

    fn setting(&self, prefix: &str) -> Option<&str> {
        self.tags.iter().rev().find_map(|tag| tag.strip_prefix(prefix))
    }

    /// A case for each `executing query` step, with the statements before it as its set-up, and one
    /// for each history. It stops at a step that it cannot read, and at a named graph.
    pub fn cases(&self) -> Vec<Case> {
        let (mut cases, mut record) = (Vec::new(), Record::new(self.tuning()));
        let mut has_just_queried = false;
        for action in self.steps.iter().map_while(|step| Action::read(step).ok()) {
            let is_query = matches!(action, Action::Query(_)) && !record.is_gathering;
            match action {
                Action::NamedGraph(_) => break,
                Action::EmptyGraph => drop(record.empty_graph()),
                Action::Setup(statement) => record.set_up(statement),
                Action::Parameters(params) => record.given.params.extend(params),
                Action::Procedure(procedure) => record.given.procedures.push(procedure),
                Action::Control(step) => record.given.steps.push(step),
                Action::History { blind } => record.start_history(blind),
                Action::JudgeHistory => cases.push(record.end_history()),
                Action::Query(text) | Action::ControlQuery(text) if record.is_gathering => {
                    record.step(text);
                }
                Action::Query(query) => {
                    cases.push(record.case(&query));
                    record.set_up(query);
                }
                Action::Expect(Expectation::Error(_)) if has_just_queried => record.retract(),
                Action::Expect(Expectation::SideEffects(_)) => continue,
                Action::ControlQuery(_) | Action::Expect(_) => {}
            }
            has_just_queried = is_query;
        }
        cases
    }
}
