//! Scripts: several statements with `;` between them, and the commands of Neo4j's shells.

use std::iter::Peekable;

use cydiff_model::{Detail, Error, Map, Span};

use crate::lexer::{Kind, Lexer, Token};

/// A script's statements, each with its offset in bytes, without the `;` and the comments around it.
///
/// Empty statements are dropped. Nothing is parsed, so a malformed statement does not hide the rest.
pub fn split_script(text: &str) -> Vec<(usize, &str)> {
    let mut statements = Vec::new();
    let mut tokens = Lexer::new(text);
    while let Some(first) = tokens.find(|token| token.kind != ';'.into()) {
        statements.push((first.start, statement(text, first, &mut tokens)));
    }
    statements
}

/// A statement or a command of a script, as databases export them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ScriptPart<'a> {
    /// As [`split_script`] gives it.
    Statement(&'a str),
    /// `:begin` or `BEGIN`.
    Begin,
    /// `:commit` or `COMMIT`.
    Commit,
    /// `:rollback` or `ROLLBACK`.
    RollBack,
    /// `:param`, with an expression for the map of the parameters that it sets.
    Parameters(String),
    /// `:param clear`.
    ClearParameters,
}

/// As [`split_script`], with the commands between the statements. A command ends with its line,
/// unless a bracket is open there. It fails at a command that it does not know.
pub fn script_parts(text: &str) -> Result<Vec<(usize, ScriptPart<'_>)>, Error> {
    let mut parts = Vec::new();
    let mut tokens = Lexer::new(text).peekable();
    while let Some(first) = tokens.find(|token| token.kind != ';'.into()) {
        let starts = [":", "BEGIN", "COMMIT", "ROLLBACK", "SCHEMA"];
        let part = match starts.iter().any(|it| it.eq_ignore_ascii_case(word(text, first))) {
            true => command(text, &line(text, first, &mut tokens))?,
            false => Some(ScriptPart::Statement(statement(text, first, &mut tokens))),
        };
        parts.extend(part.map(|part| (first.start, part)));
    }
    Ok(parts)
}

/// The statement with a literal in the place of each of these parameters.
pub fn with_literals(statement: &str, parameters: &Map) -> String {
    let (mut filled, mut copied) = (String::new(), 0);
    for token in Lexer::new(statement).filter(|token| token.kind == Kind::Parameter) {
        let name = &word(statement, token)[1..];
        let unquoted = name.strip_prefix('`').and_then(|inside| inside.strip_suffix('`'));
        let name = unquoted.map_or(name.into(), |inside| inside.replace("``", "`"));
        let Some(value) = parameters.get(name.as_str()) else { continue };
        let literal = value.to_string();
        // A map after a pattern's label takes no parentheses, and a sign or a quotient needs them.
        let is_atom = literal.starts_with(['{', '[', '\'']) || !literal.contains(['-', '/']);
        filled += &statement[copied..token.start];
        filled += &if is_atom { format!(" {literal} ") } else { format!(" ({literal})") };
        copied = token.end;
    }
    filled + &statement[copied..]
}

fn word(text: &str, token: Token) -> &str {
    &text[token.start..token.end]
}

fn statement<'a>(text: &'a str, first: Token, rest: &mut impl Iterator<Item = Token>) -> &'a str {
    let last = rest.take_while(|token| token.kind != ';'.into()).last();
    &text[first.start..last.unwrap_or(first).end]
}

fn line(text: &str, first: Token, rest: &mut Peekable<Lexer>) -> Vec<Token> {
    let (mut tokens, mut end, mut depth) = (vec![first], first.end, 0);
    let goes_on = |next: &Token, end, depth| {
        next.kind != ';'.into() && (depth > 0 || !text[end..next.start].contains(['\n', '\r']))
    };
    while let Some(token) = rest.next_if(|next| goes_on(next, end, depth)) {
        depth += match token.kind {
            Kind::Symbol(b'(' | b'[' | b'{') => 1,
            Kind::Symbol(b')' | b']' | b'}') => -1,
            _ => 0,
        };
        end = token.end;
        tokens.push(token);
    }
    tokens
}

/// `None` for a command that only waits for indexes.
fn command(text: &str, tokens: &[Token]) -> Result<Option<ScriptPart<'static>>, Error> {
    let last = tokens[tokens.len() - 1];
    let words = tokens.iter().take(6).map(|token| word(text, *token).to_lowercase());
    let words: Vec<_> = words.collect();
    let words: Vec<_> = words.iter().map(String::as_str).collect();
    let from = |position: usize| &text[tokens[position].start..last.end];
    let entry =
        |value| ScriptPart::Parameters(format!("{{{}: {}}}", word(text, tokens[2]), from(value)));
    Ok(Some(match words[..] {
        [":", "begin"] | ["begin"] => ScriptPart::Begin,
        [":", "commit"] | ["commit"] => ScriptPart::Commit,
        [":", "rollback"] | ["rollback"] => ScriptPart::RollBack,
        ["schema", "await"] => return Ok(None),
        [":", "param" | "params", "clear"] => ScriptPart::ClearParameters,
        [":", "param" | "params", "{", ..] => ScriptPart::Parameters(from(2).into()),
        [":", "param" | "params", _, "=", ">", _] => entry(5),
        [":", "param" | "params", _, ":", _, ..] => entry(4),
        _ => {
            let span = Span { start: tokens[0].span().start, end: last.span().end };
            let message = "expected `:begin`, `:commit`, `:rollback` or `:param name => value`, \
                           alone on its line";
            return Err(Error::syntax(Detail::UnexpectedSyntax, span, message));
        }
    }))
}
