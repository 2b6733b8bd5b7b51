//! Sending a schema statement in words that the engine knows.

use cydiff_core::{Failure, Target};
use cydiff_model::{Map, Spelling};
use cydiff_syntax::schema::SchemaStatement;
use itertools::Itertools;
use strum::IntoEnumIterator;

use crate::is_refusal;

/// Tries the dialect's spelling, and then the others, for as long as the engine refuses them.
pub(crate) fn send(
    statement: &SchemaStatement,
    known: Option<Spelling>,
    target: &mut dyn Target,
) -> Result<(), Failure> {
    let spellings = known.into_iter().chain(Spelling::iter());
    let mut first_refusal = None;
    for text in spellings.filter_map(|spelling| statement.spelled(spelling)).unique() {
        match target.query(&text, &Map::new()) {
            Err(failure) if is_refusal(&failure) => first_refusal.get_or_insert(failure),
            result => return result.map(drop),
        };
    }
    Err(first_refusal.unwrap_or_else(|| Failure::Unsupported(statement.to_string())))
}

/// Whether a query starts the building of an index or a constraint.
pub(crate) fn creates(query: &str) -> bool {
    matches!(SchemaStatement::parse(query), Some(Ok(SchemaStatement::Create { .. })))
}
