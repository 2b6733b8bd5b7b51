//! Scripts as databases export them, turned into the statements of a set-up.

use std::path::{Path, PathBuf};

use cydiff_core::{Failure, Reference, Target};
use cydiff_model::{Detail, Dialect, Error, Map, Span, Value};
use cydiff_syntax::{ScriptPart, script_parts, with_literals};

use crate::exit::{Fatal, Result};

/// A script without its commands. Parameters have become literals, and what is rolled back is gone,
/// so an engine needs no transactions to load it.
#[derive(Clone, Debug, Default)]
pub struct Script {
    path: PathBuf,
    text: String,
    /// Each with its offset in the text.
    statements: Vec<(usize, String)>,
    /// What `:param` has set at the end.
    pub params: Map,
}

impl Script {
    /// `path` names the text in errors.
    pub fn parse(path: &Path, text: &str) -> Result<Self> {
        let mut script = Self { path: path.into(), text: text.into(), ..Self::default() };
        let refuse = |offset: usize, message: &str| {
            let span = Span { start: offset as u32, end: offset as u32 + 1 };
            Fatal::file(path, Error::syntax(Detail::UnexpectedSyntax, span, message).annotate(text))
        };
        let parts = script_parts(text).map_err(|error| Fatal::file(path, error.annotate(text)))?;
        // Where the open transaction begins, in the text and among the statements.
        let mut begun = None;
        for (offset, part) in parts {
            match (part, begun) {
                (ScriptPart::Statement(statement), _) => {
                    script.statements.push((offset, with_literals(statement, &script.params)));
                }
                (ScriptPart::Parameters(map), _) => {
                    let set = evaluate(&map, &script.params).map_err(|it| refuse(offset, &it))?;
                    script.params.extend(set);
                }
                (ScriptPart::ClearParameters, _) => script.params.clear(),
                (ScriptPart::Begin, None) => begun = Some((offset, script.statements.len())),
                (ScriptPart::Begin, _) => {
                    return Err(refuse(offset, "a transaction is already open"));
                }
                (ScriptPart::RollBack, Some((_, length))) => {
                    script.statements.truncate(length);
                    begun = None;
                }
                (_, Some(_)) => begun = None,
                (_, None) => return Err(refuse(offset, "no transaction is open")),
            }
        }
        match begun {
            Some((offset, _)) => Err(refuse(offset, "this transaction is never committed")),
            None => Ok(script),
        }
    }

    pub fn statements(&self) -> Vec<String> {
        self.statements.iter().map(|(_, text)| text.clone()).collect()
    }

    /// The error of one statement, with its place counted from the start of the script.
    pub fn bad_statement(&self, index: usize, mut error: Error) -> Fatal {
        let (start, statement) = &self.statements[index];
        // A place in a statement whose parameters were filled in is no place in the script.
        let span = error.span.filter(|_| self.text[*start..].starts_with(statement));
        let (span, start) = (span.unwrap_or_default(), *start as u32);
        error.span = Some(Span { start: span.start + start, end: span.end + start });
        Fatal::file(&self.path, error.annotate(&self.text))
    }
}

/// The entries of a map that may use the parameters so far.
fn evaluate(map: &str, known: &Map) -> Result<Map, String> {
    let mut reference = Reference::new(Dialect::default()).unbounded();
    match reference.query(&format!("RETURN {map} AS parameters"), known) {
        Ok(table) => match table.rows.as_slice().first().and_then(|row| row.first()) {
            Some(Value::Map(map)) => Ok(Map::clone(map)),
            _ => Err("`:param` takes a map, or `name => value`".into()),
        },
        Err(Failure::Error(error)) => Err(format!("in this `:param`: {}", error.message)),
        Err(failure) => Err(failure.to_string()),
    }
}
