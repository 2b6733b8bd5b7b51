//! How strictly an engine's answers are compared, and the one comparison of errors.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Detail, Error, ErrorKind, Phase};

/// How strictly an engine's answers are compared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Comparison {
    /// Unset, each part of an error is compared if the engine reports it.
    pub errors: Option<ErrorStrictness>,
    /// The significant digits of a float that reach the client, if not all.
    pub float_digits: Option<u8>,
}

/// How much of an error must match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ErrorStrictness {
    /// Any error will do.
    Any,
    /// The kind, if the engine reports one.
    Kind,
    /// The kind, the phase and the detail, which the engine must report.
    #[default]
    Exact,
}

/// An expected error. A part that is `None` may be anything.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ErrorPattern {
    /// The name of an [`ErrorKind`], or of another suite's kind.
    pub kind: Option<String>,
    /// When it is raised.
    pub phase: Option<Phase>,
    /// The name of a [`Detail`], or of another suite's detail.
    pub detail: Option<String>,
}

impl ErrorPattern {
    /// The pattern with these parts.
    pub fn new(kind: Option<String>, phase: Option<Phase>, detail: Option<String>) -> Self {
        Self { kind, phase, detail }
    }

    /// The parts of an error that its engine reported.
    pub fn of(error: &Error) -> Self {
        Self {
            kind: (error.kind != ErrorKind::Unknown).then(|| error.kind.to_string()),
            phase: (error.phase != Phase::Unknown).then_some(error.phase),
            detail: (error.detail != Detail::Unknown).then(|| error.detail.to_string()),
        }
    }

    /// Whether an engine's error is the expected one.
    pub fn admits(&self, error: &Error, strictness: Option<ErrorStrictness>) -> bool {
        if error.kind == ErrorKind::InternalError {
            return false;
        }
        let (reported, must_report) = (Self::of(error), strictness == Some(ErrorStrictness::Exact));
        let kind = fits(&self.kind, &reported.kind, must_report) || self.has_other_name(error);
        let phase = fits(&self.phase, &reported.phase, must_report) || self.is_foreseen_by(error);
        let detail = fits(&self.detail, &reported.detail, must_report);
        match strictness.unwrap_or_default() {
            ErrorStrictness::Any => true,
            ErrorStrictness::Kind => kind || self.is_found_statically(error),
            ErrorStrictness::Exact => (kind && phase && detail) || self.is_found_statically(error),
        }
    }

    fn kind(&self) -> Option<ErrorKind> {
        self.kind.as_ref()?.parse().ok()
    }

    /// The TCK has two names for a broken constraint, and Neo4j sends the second for both.
    fn has_other_name(&self, error: &Error) -> bool {
        self.kind() == Some(ErrorKind::ConstraintVerificationFailed)
            && error.kind == ErrorKind::ConstraintValidationFailed
    }

    /// An engine that works out a value while compiling meets that value's errors early.
    fn is_foreseen_by(&self, error: &Error) -> bool {
        let is_about_a_value = error.kind != ErrorKind::SyntaxError
            || matches!(
                self.detail.as_ref().and_then(|detail| detail.parse().ok()),
                Some(Detail::NegativeIntegerArgument | Detail::InvalidArgumentType)
            );
        error.phase == Phase::CompileTime && is_about_a_value
    }

    /// The TCK calls a wrong type that is found before the query runs a syntax error.
    fn is_found_statically(&self, error: &Error) -> bool {
        (self.kind(), error.kind) == (Some(ErrorKind::TypeError), ErrorKind::SyntaxError)
            && self.phase == Some(Phase::Runtime)
            && error.phase != Phase::Runtime
            && matches!(error.detail, Detail::InvalidArgumentType | Detail::Unknown)
    }
}

fn fits<T: PartialEq>(expected: &Option<T>, reported: &Option<T>, must_report: bool) -> bool {
    expected.is_none() || expected == reported || (reported.is_none() && !must_report)
}

impl fmt::Display for ErrorPattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = self.kind.as_deref().unwrap_or("error");
        let detail = self.detail.as_deref().unwrap_or("*");
        write!(f, "{kind} at {}: {detail}", self.phase.unwrap_or(Phase::Unknown))
    }
}
