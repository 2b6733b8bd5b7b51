//! Whether an engine's error is the expected one.

use cydiff_model::{Detail, Error, ErrorKind, ErrorStrictness, Phase};

/// Only the parts that the engine reports are compared, and only as strictly as its dialect says.
pub fn is_alike(expected: &Error, seen: &Error, strictness: Option<ErrorStrictness>) -> bool {
    let kind = seen.kind == expected.kind || seen.kind == ErrorKind::Unknown;
    let detail = seen.detail == expected.detail || seen.detail == Detail::Unknown;
    // An engine may raise while compiling what we raise while running, but not the reverse.
    let phase = expected.phase == Phase::Runtime || seen.phase != Phase::Runtime;
    // The TCK calls a wrong type that is found before the query runs a syntax error.
    let is_foreseen = (expected.kind, seen.kind) == (ErrorKind::TypeError, ErrorKind::SyntaxError)
        && seen.phase != Phase::Runtime
        && matches!(seen.detail, Detail::InvalidArgumentType | Detail::Unknown);
    match strictness.unwrap_or_default() {
        ErrorStrictness::Any => true,
        ErrorStrictness::Kind => kind || is_foreseen,
        ErrorStrictness::Exact => (kind && detail && phase) || is_foreseen,
    }
}
