//! The static checks, which also rewrite a statement into the normal form of [`Checked`].
//!
//! One pass does both: each method checks a node in the current scope and rewrites it in place.

mod expression;
mod features;
mod forms;
mod grouping;
mod matching;
mod path_predicates;
mod portable;
mod postpone;
mod procedure;
mod projection;
mod query;
mod rewrite;
mod scope;
mod shape;
mod subquery;
mod sugar;
mod types;
mod update;

use std::collections::BTreeSet;

use cydiff_model::{Detail, Error, Name, Span};
pub use features::features;
pub use forms::forms;
use grouping::Aggregates;
use scope::{Names, Scope};

use crate::ast::Statement;
use crate::{Checked, Context, parse};

type Result<T = ()> = std::result::Result<T, Error>;

/// Parses and checks one statement.
pub fn compile(text: &str, context: &Context) -> Result<Checked> {
    check_owned(parse(text)?, text, context, false)
}

/// Checks a statement and removes its sugar.
///
/// `text` is what the statement was parsed from, and names the columns that have no alias. For a
/// tree that was built by hand, it may be empty: the printer then names them.
pub fn check(statement: &Statement, text: &str, context: &Context) -> Result<Checked> {
    check_owned(statement.clone(), text, context, false)
}

/// As [`compile`], but it also fails where Neo4j's static checks are known to be stricter than
/// openCypher's. A right engine may refuse such a query, or run it.
pub fn check_portable(text: &str, context: &Context) -> Result {
    let statement = parse(text)?;
    portable::check_shapes(&statement)?;
    check_owned(statement, text, context, true).map(drop)
}

fn check_owned(
    mut statement: Statement,
    text: &str,
    context: &Context,
    strict: bool,
) -> Result<Checked> {
    features::check_support(&statement, context.dialect)?;
    let mut checker = Checker {
        context: *context,
        text,
        scope: Scope::default(),
        names: Names::default(),
        path_predicates: BTreeSet::new(),
        aggregates: Aggregates::Forbidden,
        read_only: false,
        strict,
    };
    checker.path_predicates(&mut statement.path_predicates)?;
    let columns = checker.main_query(&mut statement.query)?;
    Ok(Checked { statement, columns })
}

struct Checker<'a> {
    context: Context<'a>,
    text: &'a str,
    scope: Scope,
    names: Names,
    path_predicates: BTreeSet<Name>,
    /// What an aggregate would mean here.
    aggregates: Aggregates,
    /// Whether we are inside an expression's subquery.
    read_only: bool,
    /// Whether to infer and require types as closely as Neo4j does.
    strict: bool,
}

impl Checker<'_> {
    /// Refuses, in strict mode only.
    fn unportable(&self, span: Span, what: &str) -> Result {
        if self.strict { Err(portable::unportable(span, what)) } else { Ok(()) }
    }
}

fn refuse<T>(detail: Detail, span: Span, message: impl Into<String>) -> Result<T> {
    Err(Error::syntax(detail, span, message))
}

/// The end of a message about an unknown name.
fn suggestion<'a>(name: &str, known: impl IntoIterator<Item = &'a Name>) -> String {
    let closest = cydiff_model::closest(name, known.into_iter().map(|name| &**name));
    closest.map(|name| format!("; did you mean `{name}`?")).unwrap_or_default()
}
