//! Suggestions for misspelt words.

use std::fmt;

/// The candidate that `word` is most likely a misspelling of, if any is close.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_WORD: usize = 100;
    let plain = |text: &str| text.to_lowercase().replace(['-', '_'], "");
    let word = Some(word).filter(|word| word.len() <= LONGEST_WORD).map(plain)?;
    let likeness = |other| strsim::normalized_damerau_levenshtein(&word, &plain(other));
    candidates
        .into_iter()
        .map(|candidate| (likeness(candidate), candidate))
        .filter(|(likeness, _)| *likeness >= 0.6)
        .min_by(|left, right| right.0.total_cmp(&left.0))
        .map(|(_, candidate)| candidate)
}

/// What is wrong with a YAML file, with a suggestion for an unknown key or value.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct YamlError {
    /// Counted from 1.
    pub line: Option<usize>,
    /// The cause, without the place.
    pub message: String,
}

impl fmt::Display for YamlError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl From<serde_yaml::Error> for YamlError {
    fn from(error: serde_yaml::Error) -> Self {
        let mut message = error.to_string();
        if let Some(place) = error.location() {
            let place = format!(" at line {} column {}", place.line(), place.column());
            message = message.replacen(&place, "", 1);
        }
        let message = with_suggestion(&message).unwrap_or(message);
        let message = message
            .replace("unknown field", "unknown key")
            .replace("unknown variant", "unknown value");
        Self { line: error.location().map(|place| place.line()), message }
    }
}

/// Serde gives only text: "unknown field `a`, expected one of `b`, `c`".
fn with_suggestion(message: &str) -> Option<String> {
    let (complaint, expected) = message.rsplit_once(", expected ")?;
    let (_, word) = complaint.strip_suffix('`')?.rsplit_once('`')?;
    let suggestion = closest(word, expected.split('`').skip(1).step_by(2))?;
    Some(format!("{complaint}; did you mean `{suggestion}`?"))
}
