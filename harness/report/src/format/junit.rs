//! JUnit XML.

use itertools::{Itertools, chain};

use super::escape;
use crate::{Objection, ObjectionKind, Problem, Report, ScenarioResult};

#[derive(Default)]
struct TestCase {
    suite: String,
    name: String,
    /// The file and the line, as attributes.
    place: String,
    seconds: f64,
    ending: Ending,
}

#[derive(Default)]
enum Ending {
    #[default]
    Passed,
    Skipped(String),
    /// The message, and the details.
    Failed(String, String),
}

impl Report {
    /// A test for each scenario and each finding. It holds a failure exactly if the command failed:
    /// a gap, and what a gate's baseline excuses, is skipped.
    pub fn to_junit(&self) -> String {
        let scenarios = self.scenarios.iter().map(|scenario| self.scenario_test(scenario));
        let gaps = self.untested().into_iter().map(|gap| TestCase {
            suite: "gaps".into(),
            name: gap,
            ending: Ending::Skipped("a gap of the engine".into()),
            ..TestCase::default()
        });
        let tests = chain!(scenarios, self.campaign_tests(), gaps, self.complaint_tests());
        let tests = tests.collect_vec();
        let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        xml += &format!("<testsuites {}>\n", totals(&self.title(), &tests));
        for suite in tests.chunk_by(|one, next| one.suite == next.suite) {
            xml += &format!("  <testsuite {}>\n", totals(&suite[0].suite, suite));
            xml.extend(suite.iter().map(element));
            xml += "  </testsuite>\n";
        }
        xml + "</testsuites>"
    }

    fn scenario_test(&self, scenario: &ScenarioResult) -> TestCase {
        let skipped = scenario.skip_reason().map(|reason| Ending::Skipped(reason.into()));
        TestCase {
            suite: scenario.file.clone(),
            name: scenario.name.clone(),
            place: format!(" file=\"{}\" line=\"{}\"", escape(&scenario.file), scenario.line),
            seconds: scenario.seconds,
            ending: self.scenario_problem(scenario).map(ending).or(skipped).unwrap_or_default(),
        }
    }

    fn campaign_tests(&self) -> Vec<TestCase> {
        let Some(campaign) = &self.campaign else { return Vec::new() };
        let test = |name, ending| TestCase {
            suite: "campaign".into(),
            name,
            ending,
            ..TestCase::default()
        };
        let agreed = (campaign.tally.agreed > 0).then(|| TestCase {
            seconds: campaign.seconds,
            ..test(format!("the cases of seed {} that agree", campaign.seed), Ending::Passed)
        });
        let findings = campaign.findings.iter();
        let findings =
            findings.map(|found| test(found.id.clone(), ending(self.finding_problem(found))));
        agreed.into_iter().chain(findings).collect()
    }

    fn complaint_tests(&self) -> impl Iterator<Item = TestCase> {
        let has_own_test = |objection: &&Objection| match objection.kind {
            ObjectionKind::NewFailure | ObjectionKind::FailsDifferently => true,
            ObjectionKind::NewFinding => {
                self.findings().iter().any(|found| found.id == objection.subject)
            }
            _ => false,
        };
        let complaints = match &self.gate {
            Some(gate) => gate
                .objections
                .iter()
                .filter(|it| !has_own_test(it))
                .map(ToString::to_string)
                .collect(),
            None => self.complaints(),
        };
        complaints.into_iter().map(|complaint| TestCase {
            suite: "cydiff".into(),
            ending: Ending::Failed(complaint.clone(), String::new()),
            name: complaint,
            ..TestCase::default()
        })
    }
}

fn ending(problem: Problem) -> Ending {
    match problem.known {
        Some("") => Ending::Skipped("known failure".into()),
        Some(reason) => Ending::Skipped(format!("known failure: {reason}")),
        None => Ending::Failed(problem.summary.clone(), problem.text()),
    }
}

fn totals(name: &str, tests: &[TestCase]) -> String {
    let failures = tests.iter().filter(|test| matches!(test.ending, Ending::Failed(..))).count();
    let skipped = tests.iter().filter(|test| matches!(test.ending, Ending::Skipped(_))).count();
    let seconds = tests.iter().fold(0.0, |sum, test| sum + test.seconds);
    format!(
        r#"name="{}" tests="{}" failures="{failures}" errors="0" skipped="{skipped}" time="{seconds:.3}""#,
        escape(name),
        tests.len()
    )
}

fn element(test: &TestCase) -> String {
    let TestCase { place, seconds, .. } = test;
    let (class, name) = (escape(&test.suite), escape(&test.name));
    let inside = match &test.ending {
        Ending::Passed => String::new(),
        Ending::Skipped(reason) => format!(r#"<skipped message="{}"/>"#, escape(reason)),
        Ending::Failed(message, text) => {
            format!(r#"<failure message="{}">{}</failure>"#, escape(message), escape(text))
        }
    };
    format!(
        "    <testcase classname=\"{class}\" name=\"{name}\"{place} time=\"{seconds:.3}\">{inside}</testcase>\n"
    )
}
