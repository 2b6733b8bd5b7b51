//! An error with its place marked in the query.

use unicode_width::UnicodeWidthStr;

use crate::{Detail, Error, ErrorKind, Phase};

/// How many characters of a long line are shown on each side of the place.
const CONTEXT: usize = 70;

impl Error {
    /// The error, then the line of `query` that it is about, marked if its place is known:
    ///
    /// ```text
    /// SyntaxError at compile time: UndefinedVariable: `m` is not defined
    ///  --> line 1, column 18
    ///   | MATCH (n) RETURN m
    ///   |                  ^
    /// ```
    pub fn annotate(&self, query: &str) -> String {
        let Some(span) = self.span else { return self.as_far_as_known() };
        let start = query.floor_char_boundary(span.start as usize);
        let end = query.floor_char_boundary(span.end as usize).max(start);
        let line = query[..start].matches('\n').count() + 1;
        let before = query[..start].rsplit('\n').next().unwrap_or_default();
        let after = query[start..].lines().next().unwrap_or_default();

        let column = before.chars().count() + 1;
        let before = match before.char_indices().nth_back(CONTEXT) {
            Some((cut, _)) => printable(&format!("...{}", &before[cut..])),
            None => printable(before),
        };
        let (after, ellipsis) = match after.char_indices().nth(CONTEXT) {
            Some((cut, _)) => (&after[..cut], "..."),
            None => (after, ""),
        };
        let indent = " ".repeat(before.width());
        let marks = "^".repeat(printable(after.get(..end - start).unwrap_or(after)).width().max(1));
        let after = printable(after);
        format!(
            "{self}\n --> line {line}, column {column}\n  | {before}{after}{ellipsis}\n  | {indent}{marks}"
        )
    }

    /// An outside engine seldom gives a phase, and may give no kind or detail.
    fn as_far_as_known(&self) -> String {
        if self.phase != Phase::Unknown {
            return self.to_string();
        }
        let kind = (self.kind != ErrorKind::Unknown).then(|| format!("{}: ", self.kind));
        let detail = (self.detail != Detail::Unknown).then(|| format!("{}: ", self.detail));
        format!("{}{}{}", kind.unwrap_or_default(), detail.unwrap_or_default(), self.message)
    }
}

/// Tabs would shift the marks, and other control characters could drive the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

#[test]
fn what_an_engine_did_not_say_is_left_out() {
    let said =
        |kind| Error { phase: Phase::Unknown, ..Error::runtime(kind, Detail::Unknown, "no") };
    assert_eq!(said(ErrorKind::Unknown).annotate("RETURN 1"), "no");
    assert_eq!(said(ErrorKind::TypeError).annotate("RETURN 1"), "TypeError: no");
}
