//! What a Bolt server's failure means.

use std::time::Duration;

use cydiff_core::Failure;
use cydiff_model::{Detail, Error, ErrorKind, Phase};

use crate::no_answer;

/// A status code has the form `Neo.ClientError.Statement.TypeError`: whose fault it is comes
/// second, and its kind last.
pub(super) fn failure(code: &str, message: &str, timeout: Duration) -> Failure {
    let blame = code.split('.').nth(1).unwrap_or_default();
    let title = code.rsplit('.').next().unwrap_or_default();
    let is_the_servers = matches!(blame, "DatabaseError" | "TransientError");
    // Memgraph has one code for all that is transient.
    let says_so =
        ["timeout", "timed out", "asked to abort"].map(|it| message.to_lowercase().contains(it));
    if title.contains("TimedOut") || (is_the_servers && says_so.contains(&true)) {
        return Failure::Breakdown(no_answer(timeout));
    }
    // Neo4j blames itself for data that breaks a new constraint, and for lacking a kind of one.
    if title == "ConstraintCreationFailed" {
        return failure("Neo.ClientError.Schema.ConstraintVerificationFailed", message, timeout);
    }
    let (kind, text) = match title.parse() {
        Ok(kind) => (kind, message.into()),
        Err(_) => (ErrorKind::Unknown, format!("{title}: {message}")),
    };
    let error =
        Error { kind, phase: Phase::Unknown, detail: Detail::Unknown, message: text, span: None };
    if !is_the_servers || error.is_refusal() {
        return error.unmasked().into();
    }
    // ArcadeDB blames itself for some errors of the language, but names them as the TCK does.
    let name = message.split(':').next().unwrap_or_default();
    match (name.parse(), name.parse()) {
        (Ok(detail), _) if detail != Detail::Unknown => Error { detail, ..error }.unmasked().into(),
        (_, Ok(kind)) if !matches!(kind, ErrorKind::Unknown | ErrorKind::InternalError) => {
            Error { kind, message: message.into(), ..error }.unmasked().into()
        }
        _ => Error::internal(format!("{code}: {message}")).into(),
    }
}
