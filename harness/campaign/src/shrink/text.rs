//! Changes to a query's words rather than to its structure.

use cydiff_model::Name;
use cydiff_syntax::ast::Statement;
use itertools::{Itertools, chain};

use super::{changed, cuts};
use crate::tree::{Part, name_of, projection_of};

/// Runs of up to this many words are cut from every place, not only from the even ones.
const SLIDING_WORDS: usize = 6;
/// A longer query has too many places for that.
const MOST_SLIDING: usize = 200;

/// For a query that does not parse, or whose divergence depends on its spelling.
pub(super) fn with_fewer_words(query: &str) -> impl Iterator<Item = String> {
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let characters = query.chars().collect_vec();
    let words =
        characters.chunk_by(|&one, &next| is_word(one) && is_word(next) || next.is_whitespace());
    let words = words.map(String::from_iter).collect_vec();
    let count = words.len();
    let sliding = (1..=SLIDING_WORDS).rev().filter(move |_| count <= MOST_SLIDING);
    let sliding = sliding.flat_map(move |width| (width..=count).map(move |end| end - width..end));
    let shorter = chain(cuts(count).take(MOST_SLIDING), sliding)
        .map(move |cut| words[..cut.start].concat() + &words[cut.end..].concat());
    shorter.map(|query| query.trim().to_owned()).filter(|query| !query.is_empty())
}

/// Whether a query names only variables that another does. Cutting words can turn a keyword into one.
pub(super) fn adds_no_name(query: &str, original: Option<&Statement>) -> bool {
    let names = cydiff_syntax::parse(query).map(|statement| statement.names()).unwrap_or_default();
    original.is_none_or(|original| names.is_subset(&original.names()))
}

/// Gives an alias to each column that would be named by its text, on which engines differ.
pub(super) fn with_named_columns(statement: &Statement) -> Statement {
    changed(statement, |statement| {
        for branch in &mut statement.query.branches {
            let items =
                branch.iter_mut().rev().filter_map(projection_of).flat_map(|it| &mut it.items);
            for (position, item) in items.enumerate().filter(|(_, item)| name_of(item).is_none()) {
                item.alias = Some(format!("column {position}").into());
            }
        }
    })
}

/// Names the variables `a`, `b`, `c`… in the order in which they first appear.
pub(super) fn with_short_names(statement: &Statement) -> Statement {
    let is_predicate =
        |name: &Name| statement.path_predicates.iter().any(|known| known.name.name == *name);
    let mut seen: Vec<Name> = Vec::new();
    changed(statement, |statement| {
        statement.each_name(|name| {
            if !is_predicate(name) {
                let position = seen.iter().position(|known| known == name).unwrap_or(seen.len());
                seen.extend((position == seen.len()).then(|| name.clone()));
                *name =
                    ('a'..='z').nth(position).map_or(format!("v{position}"), String::from).into();
            }
        });
    })
}
