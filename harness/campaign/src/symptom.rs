//! What kind of wrong an outcome is.

use cydiff_core::{Divergence, Failure, Judgement, Outcome, Verdict};
use cydiff_model::{Detail, Error, ErrorKind};
use itertools::Itertools;

use crate::Class;

/// The words of a message that make its gist.
const GIST_WORDS: usize = 6;

/// What shrinking keeps of a divergence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Symptom {
    pub kind: Divergence,
    pub class: Class,
    pub gist: Option<String>,
}

impl Symptom {
    /// `None` unless the verdict is a divergence.
    pub fn of(judgement: &Judgement) -> Option<Self> {
        let Verdict::Diverge(kind) = judgement.verdict else { return None };
        let expected = judgement.expected.as_ref().and_then(error_of);
        let observed = judgement.observed.as_ref().ok().and_then(error_of);
        let failure = judgement.observed.as_ref().err().map(failure_gist);
        let (class, gist) = match kind {
            Divergence::Breakdown => (Class::Breakdown, failure),
            Divergence::WrongSetup => (Class::WrongSetup, failure.or(observed.map(error_gist))),
            Divergence::MissingError => (Class::MissingError, expected.map(error_gist)),
            Divergence::WrongError => (Class::WrongError, expected.map(error_gist)),
            Divergence::UnexpectedError if observed.is_some_and(is_refusal) => {
                (Class::Unsupported, observed.map(error_gist))
            }
            Divergence::UnexpectedError => (Class::UnexpectedError, observed.map(error_gist)),
            Divergence::WrongColumns => (Class::WrongAnswer, Some("columns".into())),
            _ => (Class::WrongAnswer, None),
        };
        Some(Self { kind, class, gist })
    }

    /// Whether the two differ at most in how an answer is wrong, as extra rows and a wrong count do.
    pub fn is_akin(&self, other: &Self) -> bool {
        self.class == other.class && self.gist == other.gist
    }
}

fn error_of(outcome: &Outcome) -> Option<&Error> {
    outcome.result.as_ref().err()
}

fn is_refusal(error: &Error) -> bool {
    let message = error.message.to_lowercase();
    let admissions = [
        "unsupported",
        "not supported",
        "currently support",
        "not yet",
        "not implemented",
        "unknown function",
        "invalid input",
        "parser exception",
        "parse error",
    ];
    matches!(error.detail, Detail::UnsupportedFeature | Detail::UnknownFunction)
        || error.kind == ErrorKind::SyntaxError && error.detail == Detail::UnexpectedSyntax
        || admissions.iter().any(|words| message.contains(words))
}

fn error_gist(error: &Error) -> String {
    match error.detail {
        Detail::Unknown => gist(&error.message),
        detail => detail.to_string(),
    }
}

pub(crate) fn failure_gist(failure: &Failure) -> String {
    match failure {
        Failure::Error(error) => error_gist(error),
        Failure::Unsupported(message) | Failure::Breakdown(message) => gist(message),
        _ => failure.to_string(),
    }
}

/// The first plain words of a message: quoted text, numbers and short names vary from case to case.
fn gist(message: &str) -> String {
    let line = message.lines().next().unwrap_or_default().replace("n't", "nt");
    let unquoted = line.split(['\'', '"', '`']).step_by(2).flat_map(str::split_whitespace);
    let words = unquoted.map(|word| word.trim_end_matches([':', ',', '.', ';']));
    let is_plain = |word: &&str| word.len() > 1 && word.chars().all(char::is_alphabetic);
    words.filter(is_plain).take(GIST_WORDS).join(" ")
}

#[cfg(test)]
mod tests {
    use super::gist;

    #[test]
    fn a_gist_leaves_out_what_varies() {
        assert_eq!(gist("Can't add 'a b' to n3 at line 12: x\nmore"), "Cant add to at line");
        assert_eq!(gist("Can't add \"c\" to v at line 1"), "Cant add to at line");
    }
}
