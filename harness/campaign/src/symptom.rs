//! What kind of wrong an outcome is.

use cydiff_core::{Divergence, Failure, Judgement, Outcome, Verdict};
use cydiff_model::{Detail, Error};
use itertools::Itertools;

use crate::{Class, Severity};

/// The words of a message that make its gist.
const GIST_WORDS: usize = 6;
/// A message with fewer plain words, such as `Type mismatch`, may come from many faults.
const FEWEST_TELLING_WORDS: usize = 4;
/// What tells an error are its first and last words. Those between often name types.
const FIRST_WORDS: usize = 2;
const LAST_WORDS: usize = 3;
/// Generated and shrunk variables are no longer than this.
const LONGEST_NAME: usize = 2;
const OPENING_CLAUSES: [&str; 9] =
    ["MATCH", "OPTIONAL", "UNWIND", "WITH", "RETURN", "CREATE", "MERGE", "CALL", "FOREACH"];
/// Those below them say only by which way the faulty code was reached.
const TELLING_FRAMES: usize = 3;
/// It holds the signal handler and the allocator.
const SYSTEM_LIBRARY: &str = "libc.so";
/// The gist of a query that fails and keeps writes. Which writes, and which error, do not matter.
pub(crate) const AFTER_AN_ERROR: &str = "after an error";

/// What shrinking keeps of a divergence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Symptom {
    pub kind: Divergence,
    pub class: Class,
    pub gist: Option<String>,
    pub is_hang: bool,
    /// Whether it came of a history.
    pub is_of_state: bool,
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
            Divergence::WrongSetup if raised(judgement).is_some_and(Error::is_refusal) => {
                (Class::Unsupported, failure)
            }
            Divergence::WrongSetup => (Class::WrongSetup, failure.or(observed.map(error_gist))),
            Divergence::MissingError => (Class::MissingError, expected.map(error_gist)),
            Divergence::WrongError => (Class::WrongError, expected.map(error_gist)),
            Divergence::UnexpectedError if observed.is_some_and(Error::is_refusal) => {
                (Class::Unsupported, observed.map(error_gist))
            }
            Divergence::UnexpectedError => (Class::UnexpectedError, observed.map(error_gist)),
            Divergence::WrongGraph if observed.is_some() => {
                (Class::WrongAnswer, Some(AFTER_AN_ERROR.into()))
            }
            Divergence::WrongColumns => (Class::WrongAnswer, Some("columns".into())),
            _ => (Class::WrongAnswer, None),
        };
        let is_hang = matches!(&judgement.observed,
            Err(Failure::Breakdown(message)) if message.contains("no answer within"));
        Some(Self { kind, class, gist, is_hang, is_of_state: judgement.step.is_some() })
    }

    pub fn severity(&self) -> Severity {
        Severity::of(self.class, self.kind, self.gist.is_some())
    }

    /// A parser words one refusal in many ways, by what stands around it, but starts them alike.
    pub fn is_refused_like(&self, other: &Self) -> bool {
        let start = |it: &Self| it.gist.iter().flat_map(|it| it.split(' ')).take(2).join(" ");
        [self.class, other.class] == [Class::Unsupported; 2] && start(self) == start(other)
    }

    /// Whether the two differ at most in how an answer is wrong, as extra rows and a wrong count do.
    pub fn is_akin(&self, other: &Self) -> bool {
        (self.class, &self.gist, self.is_of_state) == (other.class, &other.gist, other.is_of_state)
    }
}

/// The plain words of the engine's error or panic, or the top of its stack, if that is enough to
/// tell it from others.
pub(crate) fn wording(judgement: &Judgement) -> Option<String> {
    let message = match &judgement.observed {
        Err(Failure::Breakdown(message)) if message.contains("panic") => message,
        Err(Failure::Breakdown(message)) => return top_of_stack(message),
        _ => &raised(judgement)?.message,
    };
    telling_words(message, judgement.verdict == Verdict::Diverge(Divergence::Breakdown))
}

fn telling_words(message: &str, keeps_the_middle: bool) -> Option<String> {
    let mut words = plain_words(message);
    // "Cannot run: MATCH …" is said of many faults.
    if words.len() < FEWEST_TELLING_WORDS || before_echo(message) != message {
        return None;
    }
    // It may end with the unquoted name of a variable.
    words.pop_if(|word| word.len() <= LONGEST_NAME);
    if !keeps_the_middle {
        let last = words.len().saturating_sub(LAST_WORDS);
        words.drain(FIRST_WORDS.min(last)..last);
    }
    Some(words.join(" "))
}

/// A message up to where it repeats the query, which changes as the case is shrunk.
fn before_echo(message: &str) -> &str {
    let starts_a_query = |rest: &str| {
        let mut cuts = rest.char_indices().filter(|(_, next)| !next.is_alphabetic());
        let word = &rest[..cuts.next().map_or(rest.len(), |(end, _)| end)];
        let rest = rest.lines().next().unwrap_or_default();
        OPENING_CLAUSES.iter().any(|it| it.eq_ignore_ascii_case(word))
            && (rest.contains(['(', '[']) || cydiff_syntax::parse(rest).is_ok())
    };
    let mut colons = message.match_indices(": ").map(|(position, _)| position);
    colons.find(|&it| starts_a_query(&message[it + 2..])).map_or(message, |end| &message[..end])
}

/// Of frames such as `engine.so(Record_Free+0xd)[0x7fe5ece8fa3d]`, the functions. One that has no
/// name is told by its offset.
fn top_of_stack(message: &str) -> Option<String> {
    let frames = message.lines().skip(1).filter(|line| !line.contains(SYSTEM_LIBRARY));
    let functions = frames.filter_map(|line| line.split_once("+0x")).map(|(name, rest)| {
        let offset = rest.split(')').next().filter(|_| name.ends_with('('));
        format!("{name}{}", offset.unwrap_or_default())
    });
    let top = functions.take(TELLING_FRAMES).collect_vec();
    (top.len() == TELLING_FRAMES).then(|| top.join(" "))
}

fn raised(judgement: &Judgement) -> Option<&Error> {
    match &judgement.observed {
        Ok(outcome) => error_of(outcome),
        Err(Failure::Error(error)) => Some(error),
        Err(_) => None,
    }
}

fn error_of(outcome: &Outcome) -> Option<&Error> {
    outcome.result.as_ref().err()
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

fn gist(message: &str) -> String {
    plain_words(message).iter().take(GIST_WORDS).join(" ")
}

/// Those of its first line: quoted text, numbers and short names vary from case to case.
fn plain_words(message: &str) -> Vec<String> {
    let line = before_echo(message).lines().next().unwrap_or_default().replace("n't", "nt");
    let mut quote = None;
    let blank_if_quoted = |next: char| {
        let was_quoted = quote.is_some();
        quote = match quote {
            None => Some(next).filter(|it| "'\"`".contains(*it)),
            open => open.filter(|it| *it != next),
        };
        if was_quoted || quote.is_some() { ' ' } else { next }
    };
    let unquoted: String = line.chars().map(blank_if_quoted).collect();
    let words = unquoted.split_whitespace().map(|word| word.trim_end_matches([':', ',', '.', ';']));
    let is_plain = |word: &&str| word.len() > 1 && word.chars().all(char::is_alphabetic);
    words.filter(is_plain).map(String::from).collect()
}

#[cfg(test)]
mod tests {
    use super::{gist, telling_words, top_of_stack};

    #[test]
    fn a_gist_leaves_out_what_varies() {
        assert_eq!(gist("Can't add 'a b' to n3 at line 12: x\nmore"), "Cant add to at line");
        assert_eq!(gist("Invalid input '`': expected ':'"), "Invalid input expected");
        assert_eq!(gist("Can't add \"c\" to v at line 1"), "Cant add to at line");
        assert_eq!(gist("Error in command: MATCH (n) SET n:A"), "Error in command");
        assert_eq!(gist("Error: match expects one pattern"), "Error match expects one pattern");
    }

    #[test]
    fn an_error_is_told_neither_by_a_variable_nor_by_the_query() {
        let told = |message| telling_words(message, false);
        assert_eq!(told("could not find rte for ys"), told("could not find rte for x"));
        assert_ne!(told("could not find rte for x"), told("could not find a slot for x"));
        assert_eq!(told("Error executing Cypher command: RETURN 1 AS a"), None);
    }

    #[test]
    fn a_crash_is_told_by_the_engines_own_top_functions() {
        let top = |frames: &str| top_of_stack(&format!("it ended\n{}", frames.replace(' ', "\n")));
        let first = top("libc.so.6(+0x3c) e.so(get+0x11) e.so(+0x28) e.so(run+0x4) e.so(a+0x1)");
        assert!(first.is_some());
        assert_eq!(first, top("e.so(get+0x19) e.so(+0x28) e.so(run+0x4) e.so(b+0x1)"));
        assert_ne!(first, top("e.so(get+0x11) e.so(+0x99) e.so(run+0x4) e.so(a+0x1)"));
    }
}
