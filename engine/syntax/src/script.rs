//! Scripts: several statements with `;` between them.

use crate::lexer::Lexer;

/// A script's statements, each with its offset in bytes, without the `;` and the comments around it.
///
/// Empty statements are dropped. Nothing is parsed, so a malformed statement does not hide the rest.
pub fn split_script(text: &str) -> Vec<(usize, &str)> {
    let mut statements = Vec::new();
    let mut tokens = Lexer::new(text);
    while let Some(first) = tokens.find(|token| token.kind != ';'.into()) {
        let last = tokens.by_ref().take_while(|token| token.kind != ';'.into()).last();
        statements.push((first.start, &text[first.start..last.unwrap_or(first).end]));
    }
    statements
}
