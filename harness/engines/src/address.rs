//! What `--engine` takes.

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Address {
    Reference,
    Optimized,
    Awkward(u64),
    Faulty(String),
    Exec(Vec<String>),
}

pub(crate) const BUILT_IN: [&str; 3] = ["reference", "optimized", "awkward"];

impl Address {
    /// `Ok(None)` if the text has the form of no address, and so may be a name.
    pub fn parse(text: &str) -> Result<Option<Self>, String> {
        Ok(Some(match text.split_once(':') {
            None if text == "reference" => Self::Reference,
            None if text == "optimized" => Self::Optimized,
            None if text == "awkward" => Self::Awkward(0),
            Some(("awkward", seed)) => Self::Awkward(
                seed.parse().map_err(|_| format!("the seed in `{text}` is not a whole number"))?,
            ),
            Some(("faulty", name)) => Self::Faulty(name.into()),
            Some(("exec", command)) => Self::Exec(split_command(command)?),
            _ => return Ok(None),
        }))
    }
}

/// Splits a command as a shell splits words.
pub(crate) fn split_command(command: &str) -> Result<Vec<String>, String> {
    match shlex::split(command) {
        None => Err(format!("the command `{command}` has an unclosed quote")),
        Some(words) if words.is_empty() => Err("the command is empty".into()),
        Some(words) => Ok(words),
    }
}
