//! Cucumber's JSON report.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::{Problem, Report, ScenarioResult};

impl Report {
    /// A feature for each file. Findings, and what else failed the command, are failed scenarios
    /// of one step in features of their own, and gaps are skipped ones.
    pub fn to_cucumber_json(&self) -> String {
        let files = self.scenarios.chunk_by(|one, next| one.file == next.file).map(|scenarios| {
            let elements = scenarios.iter().map(|scenario| self.cucumber_scenario(scenario));
            feature(&scenarios[0].file, &scenarios[0].feature, elements.collect())
        });
        let findings = self.findings().iter().map(|finding| {
            failed_element(&finding.id, &finding.query, message(&self.finding_problem(finding)))
        });
        let complaints = self.complaints().into_iter();
        let complaints = complaints.map(|text| failed_element(&text, "the run ends", text.clone()));
        let gaps = self.untested().into_iter().map(|gap| {
            let result = json!({"status": "skipped", "duration": 0});
            element(&gap, vec![step_of("Given ", "a gap of the engine", 1, result)])
        });
        let others = [
            ("campaign", findings.collect_vec()),
            ("gaps", gaps.collect()),
            ("cydiff", complaints.collect()),
        ];
        let others = others.into_iter().filter(|(_, elements)| !elements.is_empty());
        let others = others.map(|(name, elements)| feature(name, name, elements));
        Value::from_iter(files.chain(others)).to_string()
    }

    fn cucumber_scenario(&self, scenario: &ScenarioResult) -> Value {
        let failure = self.scenario_problem(scenario).map(|problem| message(&problem));
        // A scenario can fail after its last step, or have none.
        let halted_at = scenario.steps_passed.min(scenario.steps.len().saturating_sub(1));
        let nanoseconds = (scenario.seconds * 1e9) as u64 / scenario.steps.len().max(1) as u64;
        let steps = scenario.steps.iter().enumerate().map(|(index, step)| {
            let result = match &failure {
                Some(message) if index == halted_at => {
                    json!({"status": "failed", "duration": nanoseconds, "error_message": message})
                }
                _ if index < scenario.steps_passed => {
                    json!({"status": "passed", "duration": nanoseconds})
                }
                _ => json!({"status": "skipped", "duration": 0}),
            };
            let keyword = format!("{} ", step.keyword);
            step_of(&keyword, &step.text, step.line, result)
        });
        let mut element = match failure.clone().filter(|_| scenario.steps.is_empty()) {
            Some(message) => failed_element(&scenario.name, "the scenario ends", message),
            None => element(&scenario.name, steps.collect()),
        };
        let tag = |tag| json!({"name": format!("@{tag}")});
        element["description"] = scenario.skip_reason().unwrap_or_default().into();
        element["line"] = scenario.line.into();
        element["id"] = scenario.id().into();
        element["tags"] = scenario.tags.iter().map(tag).collect();
        element
    }
}

fn message(problem: &Problem) -> String {
    format!("{}\n{}", problem.summary, problem.text())
}

fn feature(uri: &str, name: &str, elements: Vec<Value>) -> Value {
    json!({
        "uri": uri, "id": uri, "keyword": "Feature", "name": name, "description": "", "line": 1,
        "tags": [], "elements": elements,
    })
}

fn element(name: &str, steps: Vec<Value>) -> Value {
    json!({
        "type": "scenario", "keyword": "Scenario", "id": name, "name": name, "description": "",
        "line": 1, "tags": [], "steps": steps,
    })
}

fn step_of(keyword: &str, name: &str, line: usize, result: Value) -> Value {
    json!({"keyword": keyword, "name": name, "line": line, "result": result})
}

fn failed_element(name: &str, step: &str, message: String) -> Value {
    let result = json!({"status": "failed", "duration": 0, "error_message": message});
    element(name, vec![step_of("When ", step, 1, result)])
}
