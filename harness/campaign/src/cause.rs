//! What tells one fault from another.

use std::collections::BTreeSet;
use std::fmt;

use cydiff_core::Divergence;
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use strum::Display;

use crate::history::{HISTORY, have_one_course};
use crate::symptom::AFTER_AN_ERROR;
use crate::workaround::Workaround;

/// The kind of a finding, as its `id` begins. [`Severity`] is finer, and orders findings.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Display, Serialize, Deserialize,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Class {
    /// A crash, a hang or a garbled reply.
    Breakdown,
    /// A wrong table, or a wrong graph afterwards.
    WrongAnswer,
    /// An answer where an error is due.
    MissingError,
    /// Another error than the one that is due.
    WrongError,
    /// An error on a valid query.
    UnexpectedError,
    /// The engine refuses a valid query, saying that it cannot parse or run it.
    Unsupported,
    /// The engine did not build the graph, so the query is not to blame.
    WrongSetup,
}

impl Class {
    /// Whether one fault may show as both. A crash must not be lost among wrong answers, and a
    /// refusal may be no divergence at all.
    pub(crate) fn may_join(self, other: Self) -> bool {
        let stands_apart = |class| matches!(class, Self::Breakdown | Self::Unsupported);
        self == other || !stands_apart(self) && !stands_apart(other)
    }
}

/// How much a finding matters to the engine's users, the worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Display)]
#[non_exhaustive]
pub enum Severity {
    /// A crash, a hang or a garbled reply.
    #[strum(serialize = "crash")]
    Crash,
    /// The graph is left with data lost or wrong.
    #[strum(serialize = "data")]
    WrongData,
    /// A wrong table.
    #[strum(serialize = "result")]
    WrongResult,
    /// An error on a valid query.
    #[strum(serialize = "error")]
    FalseError,
    /// No error, or the wrong one, where one is due.
    #[strum(serialize = "no-error")]
    MissingError,
    /// The engine says that it cannot parse or run a valid query: a gap, and no bug.
    #[strum(serialize = "refusal")]
    Refusal,
}

impl Severity {
    pub(crate) fn of(class: Class, kind: Divergence, has_gist: bool) -> Self {
        match class {
            Class::Breakdown => Self::Crash,
            Class::WrongAnswer if kind == Divergence::WrongGraph => Self::WrongData,
            Class::WrongAnswer => Self::WrongResult,
            Class::WrongSetup if !has_gist => Self::WrongData,
            Class::WrongSetup | Class::UnexpectedError => Self::FalseError,
            Class::MissingError | Class::WrongError => Self::MissingError,
            Class::Unsupported => Self::Refusal,
        }
    }
}

/// What is left of a divergence when all that it does not need has been shrunk away.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cause {
    /// The kind of divergence.
    pub class: Class,
    /// The name of the planted fault or the ruling that predicts the engine's answer.
    pub explanation: Option<String>,
    /// The first words of the engine's error, without the names and numbers in it.
    pub gist: Option<String>,
    /// The constructs of the language that the shrunk case needs.
    pub constructs: BTreeSet<String>,
    /// A ruling that predicts the engine's answer too.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) ruling: Option<String>,
    /// The plain words of the engine's error, if they are enough to tell it from others.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) wording: Option<String>,
    /// The names of the workarounds with which the engine is right.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) workarounds: Vec<String>,
}

impl Cause {
    /// Whether the two are one fault. The surest evidence that either has decides.
    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        let workarounds = (self.telling_workaround(), other.telling_workaround());
        match (&self.explanation, &other.explanation) {
            _ if !self.class.may_join(other.class) => false,
            (Some(ours), Some(theirs)) => {
                ours == theirs
                    || self.ruling.as_ref() == Some(theirs)
                    || other.ruling.as_ref() == Some(ours)
            }
            _ if workarounds.0.is_some() && workarounds.0 == workarounds.1 => true,
            _ if self.has_the_error(other.class, &other.gist, &other.wording) => true,
            (None, None) if workarounds == (None, None) => self.is_alike(other),
            _ => false,
        }
    }

    /// Whether a divergence has the very error that tells this cause. An error that is missing is
    /// told by its name, and one that is raised by its words.
    pub(crate) fn has_the_error(
        &self,
        class: Class,
        gist: &Option<String>,
        wording: &Option<String>,
    ) -> bool {
        let is_worded_alike = wording.is_some() && self.wording == *wording;
        let is_akin = self.class == class && self.gist == *gist;
        match [self.class, class] {
            [Class::MissingError, _] => is_akin,
            [Class::WrongAnswer, _] => is_akin && self.is_after_an_error(),
            both if both
                .iter()
                .all(|it| matches!(it, Class::UnexpectedError | Class::WrongSetup)) =>
            {
                // An error that comes of a value strikes in the set-up as well as in the query.
                is_worded_alike || self.class != class && gist.is_some() && self.gist == *gist
            }
            // The gist says only how a crash was noticed, or which other error was due.
            [Class::Breakdown, Class::Breakdown]
            | [Class::WrongError, Class::WrongError | Class::UnexpectedError]
            | [Class::UnexpectedError, Class::WrongError] => is_worded_alike,
            _ => is_akin && is_worded_alike,
        }
    }

    pub(crate) fn is_after_an_error(&self) -> bool {
        self.gist.as_deref() == Some(AFTER_AN_ERROR)
    }

    /// With no better evidence: one needs all that the other does and not much more, or a
    /// workaround mends both and they need mostly the same.
    fn is_alike(&self, other: &Self) -> bool {
        let [ours, theirs]: [BTreeSet<_>; 2] =
            [self, other].map(|cause| cause.constructs.iter().map(|it| family(it)).collect());
        let shared = ours.intersection(&theirs).count();
        let (fewer, more) = (ours.len().min(theirs.len()), ours.len().max(theirs.len()));
        let is_mended_alike = self.workarounds.iter().any(|it| other.workarounds.contains(it));
        let is_contained = shared == fewer && (more <= 2 * fewer || self.gist.is_some());
        (self.class, &self.gist) == (other.class, &other.gist)
            && self.constructs.contains(HISTORY) == other.constructs.contains(HISTORY)
            && (is_contained
                || have_one_course(&self.constructs, &other.constructs)
                || is_mended_alike && 2 * shared > fewer)
    }

    /// The name of a workaround that helps against one fault alone.
    pub(crate) fn telling_workaround(&self) -> Option<&str> {
        let tells = |name: &&String| Workaround::named(name).is_some_and(|it| it.symptom.is_some());
        self.workarounds.iter().find(tells).map(String::as_str)
    }

    /// Whether its cases can be told by something better than their constructs.
    pub(crate) fn is_told_by_evidence(&self) -> bool {
        self.explanation.is_some()
            || self.telling_workaround().is_some()
            || self.wording.is_some() && self.class != Class::Unsupported
    }

    /// Whether an `id` of this or an earlier release names this cause. Earlier ones listed fewer
    /// constructs.
    pub(crate) fn answers_to(&self, id: &str) -> bool {
        let Some(rest) = id.strip_prefix(&self.class.to_string()) else { return false };
        let rest = rest.trim_start_matches(": ");
        let is_explanation = [&self.explanation, &self.ruling].contains(&&Some(rest.into()));
        let gist = self.gist.as_ref().filter(|_| !self.is_after_an_error() || rest.ends_with(')'));
        let gist = gist.map(|gist| format!(" ({gist})")).unwrap_or_default();
        let is_needed = |construct| self.constructs.contains(construct);
        is_explanation
            || rest.strip_suffix(&gist).is_some_and(|listed| match listed {
                "" => !gist.is_empty() || self.constructs.is_empty(),
                listed => listed.split(", ").all(is_needed),
            })
    }
}

/// Functions that an engine is likely to have written as one.
const FAMILIES: &[&[&str]] = &[
    &["round", "ceil", "floor"],
    &["toUpper", "toLower", "upper", "lower"],
    &["trim", "ltrim", "rtrim", "btrim"],
    &["stDev", "stDevP"],
    &["toBoolean", "toBooleanOrNull", "toBooleanList"],
    &["toInteger", "toIntegerOrNull", "toIntegerList"],
    &["toFloat", "toFloatOrNull", "toFloatList"],
    &["toString", "toStringOrNull", "toStringList"],
];

fn family(construct: &str) -> &str {
    FAMILIES.iter().find(|family| family.contains(&construct)).map_or(construct, |family| family[0])
}

/// The cause's identity, such as `wrong-answer: null, xor`.
impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.class)?;
        if let Some(explanation) = &self.explanation {
            return write!(f, ": {explanation}");
        }
        if !self.constructs.is_empty() {
            write!(f, ": {}", self.constructs.iter().join(", "))?;
        }
        self.gist.iter().try_for_each(|gist| write!(f, " ({gist})"))?;
        self.telling_workaround().iter().try_for_each(|name| write!(f, " [{name}]"))
    }
}
