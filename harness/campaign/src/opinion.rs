//! A finding's case on a second engine.

use cydiff_core::{Failure, Target, Verdict};
use serde::{Deserialize, Serialize};
use strum::Display;

use crate::symptom::Symptom;
use crate::{Campaign, Class, Finding};

/// How another engine did on a finding's case.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SecondOpinion {
    /// The other engine's name and version, as it gives them.
    pub engine: String,
    /// What its outcome says of the finding.
    pub verdict: Opinion,
}

/// What another engine's outcome says of a finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Opinion {
    /// Another product is right on the case.
    Confirmed,
    /// Another build of the same product is right on it.
    Regression,
    /// The other engine is wrong on it too.
    Shared,
    /// The other engine refuses the case, or there is no verdict.
    Undecided,
}

impl Campaign<'_> {
    /// Runs a finding of the engine named `first` on another. It is the same product if the two
    /// names begin with the same word. Fails only with [`Failure::Unreachable`].
    pub fn second_opinion(
        &self,
        finding: &Finding,
        first: &str,
        other: &mut dyn Target,
    ) -> Result<SecondOpinion, Failure> {
        let feature = cydiff_scenario::parse(&finding.scenario).unwrap_or_default();
        let case = feature.scenarios.first().and_then(|saved| saved.cases().into_iter().next());
        // What the first engine lacks has no bearing on the second.
        let mut judge = self.base.as_ref().unwrap_or(&self.judge).clone();
        judge.dialect.lacks.clear();
        judge.dialect.lacks_functions.clear();
        // Engines name their errors differently, and the second was not probed.
        if finding.cause.class != Class::WrongError {
            judge.dialect.comparison.errors = Some(cydiff_model::ErrorStrictness::Any);
        }
        let judgement = case.map(|case| judge.check(&case, other)).transpose()?;
        let is_same_product = product(first) == product(other.name());
        let verdict = match judgement.as_ref().map(|it| (it.verdict, Symptom::of(it))) {
            Some((Verdict::Agree, _)) if is_same_product => Opinion::Regression,
            Some((Verdict::Agree, _)) => Opinion::Confirmed,
            Some((_, Some(Symptom { class, .. }))) if class == finding.cause.class => {
                Opinion::Shared
            }
            Some((_, Some(Symptom { class: Class::Unsupported | Class::WrongSetup, .. }))) => {
                Opinion::Undecided
            }
            Some((_, Some(_))) => Opinion::Shared,
            _ => Opinion::Undecided,
        };
        Ok(SecondOpinion { engine: other.name().into(), verdict })
    }
}

/// A planted fault is a build of the optimized evaluator.
fn product(name: &str) -> String {
    let name = if name.contains("faulty:") { "optimized" } else { name };
    name.split([' ', '/']).next().unwrap_or_default().to_lowercase()
}
