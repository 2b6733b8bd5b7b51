//! A feature file, with its backgrounds and outlines already expanded.

use cydiff_core::Case;

use crate::action::{Action, Expectation};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Feature {
    pub name: String,
    pub scenarios: Vec<Scenario>,
}

/// A scenario, or one example of an outline.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scenario {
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

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// `Given`, `When`, `Then`, `And`, `But` or `*`.
    pub keyword: String,
    pub text: String,
    pub line: usize,
    pub doc_string: Option<String>,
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

    /// A case for each `executing query` step, with the statements before it as its set-up. It
    /// stops at a step that it cannot read, and at a named graph.
    pub fn cases(&self) -> Vec<Case> {
        let mut cases = Vec::new();
        let mut case = Case::default();
        case.tuning = self.tuning();
        for action in self.steps.iter().map_while(|step| Action::read(step).ok()) {
            match action {
                Action::NamedGraph(_) => break,
                Action::EmptyGraph => case.setup.clear(),
                Action::Setup(statement) => case.setup.push(statement),
                Action::Parameters(params) => case.params.extend(params),
                Action::Procedure(procedure) => case.procedures.push(procedure),
                Action::Query(query) => {
                    case.query = query;
                    cases.push(case.clone());
                    case.setup.push(case.query.clone());
                }
                Action::Expect(Expectation::Error(_)) if !cases.is_empty() => {
                    case.setup.pop();
                }
                Action::ControlQuery(_) | Action::Expect(_) => {}
            }
        }
        cases
    }
}
