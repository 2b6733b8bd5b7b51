//! Colour refinement: entities that no pairing could exchange get different colours.

use std::hash::{DefaultHasher, Hash, Hasher};

use cydiff_model::{Types, Value};
use itertools::Itertools;

use super::term::{Relation, Term, Unknown};

/// A colour for each entity, on the expected side and on the observed one.
#[derive(Clone)]
pub struct Colors {
    pub expected: Vec<u64>,
    pub observed: Vec<u64>,
}

/// How much of a row a hash may depend on, if rows that fit are to have the same one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Focus {
    Sharp,
    /// Floats may be cut short.
    WithoutFloats,
    /// Numbers, times and the order of lists may be open.
    Blurred,
    /// Which entities or strings a row holds may be open.
    Blind,
}

pub struct Painter<'a> {
    pub unknowns: &'a [Unknown],
    pub sharpest: Focus,
}

impl Painter<'_> {
    pub fn focus<'t>(&self, expected: impl IntoIterator<Item = &'t Term>) -> Focus {
        let of_term = |term: &Term| match term {
            Term::Sequence(_, parts) => self.focus(parts.iter()),
            Term::Unknown(unknown) => Focus::Blurred.max(match &self.unknowns[*unknown] {
                Unknown::List(ties) => self.focus(ties.iter().flatten()),
                Unknown::OneOf(options) => {
                    let hashes = options
                        .iter()
                        .map(|it| self.hash(it, Focus::Blurred, &|entity| entity as u64));
                    if options.len() > 1 && { hashes }.all_equal() {
                        self.focus(options)
                    } else {
                        Focus::Blind
                    }
                }
                Unknown::Unique { of_type: Types::STRING, .. } => Focus::Blind,
                _ => Focus::Blurred,
            }),
            _ => self.sharpest,
        };
        expected.into_iter().map(of_term).max().unwrap_or(self.sharpest)
    }

    /// A focus for each column, so that an open one does not blur the rest.
    pub fn focus_by_column(&self, expected: &[&Term]) -> Vec<Focus> {
        let width = expected.first().map_or(1, |row| columns(row).len());
        let focus = |column| self.focus(expected.iter().filter_map(|it| columns(it).get(column)));
        (0..width).map(focus).collect()
    }

    pub fn hash_row(&self, row: &Term, focuses: &[Focus], colors: &[u64]) -> u64 {
        let cells = columns(row).iter().zip(focuses);
        cells.fold(0, |hash, (cell, focus)| mix(hash, self.hash(cell, *focus, &|it| colors[it])))
    }

    pub fn hash(&self, term: &Term, focus: Focus, color: &dyn Fn(usize) -> u64) -> u64 {
        let unordered = |parts: &mut dyn Iterator<Item = &Term>| {
            mix(parts.map(|part| self.hash(part, focus, color)).fold(0, u64::wrapping_add), 1)
        };
        match term {
            _ if focus == Focus::Blind => 0,
            Term::Entity(entity) => mix(color(*entity), 2),
            Term::Atom(Value::Float(_)) if focus == Focus::WithoutFloats => 0,
            Term::Atom(atom @ (Value::String(_) | Value::Boolean(_) | Value::Null)) => {
                hash_of(atom)
            }
            Term::Atom(atom) if focus < Focus::Blurred => hash_of(atom),
            Term::Atom(_) => 0,
            Term::Sequence(Types::LIST, items) if focus == Focus::Blurred => {
                unordered(&mut items.iter())
            }
            Term::Sequence(_, parts) => {
                parts.iter().fold(3, |hash, part| mix(hash, self.hash(part, focus, color)))
            }
            Term::Unknown(unknown) => match &self.unknowns[*unknown] {
                Unknown::List(ties) => unordered(&mut ties.iter().flatten()),
                Unknown::OneOf(options) => {
                    options.first().map_or(0, |it| self.hash(it, focus, color))
                }
                _ => 0,
            },
        }
    }

    /// Recolours each entity by the rows that it is in, until that tells no more apart. Returns
    /// the work done, or `None` if the two sides come to differ.
    pub fn refine(&self, colors: &mut Colors, relations: &[Relation]) -> Option<usize> {
        let usable =
            relations.iter().filter(|it| it.is_whole()).map(|it| (it, self.focus(it.expected())));
        let usable: Vec<_> = usable.filter(|(_, focus)| *focus != Focus::Blind).collect();
        let mut work = 0;
        loop {
            let before = colors.expected.iter().sorted_unstable().dedup().count();
            let mut next = colors.clone();
            for (index, &(relation, focus)) in usable.iter().enumerate() {
                work += 2 * relation.observed.len();
                let salt = index as u64;
                self.recolor(
                    relation.expected(),
                    focus,
                    salt,
                    &colors.expected,
                    &mut next.expected,
                );
                self.recolor(&relation.observed, focus, salt, &colors.observed, &mut next.observed);
            }
            *colors = next;
            if !colors.expected.iter().sorted().eq(colors.observed.iter().sorted()) {
                return None;
            }
            let after = colors.expected.iter().sorted_unstable().dedup().count();
            if after <= before || after == colors.expected.len() {
                return Some(work);
            }
        }
    }

    fn recolor<'t>(
        &self,
        rows: impl IntoIterator<Item = &'t Term>,
        focus: Focus,
        salt: u64,
        old: &[u64],
        new: &mut [u64],
    ) {
        for row in rows {
            let hash = mix(salt, self.hash(row, focus, &|entity| old[entity]));
            self.mark(row, hash, focus, new);
        }
    }

    /// Adds to each entity in a term the hash of its place there.
    fn mark(&self, term: &Term, place: u64, focus: Focus, colors: &mut [u64]) {
        match term {
            Term::Entity(entity) => colors[*entity] = colors[*entity].wrapping_add(mix(place, 4)),
            Term::Sequence(of_type, parts) => {
                let is_ordered = *of_type != Types::LIST || focus < Focus::Blurred;
                for (index, part) in parts.iter().enumerate() {
                    self.mark(
                        part,
                        mix(place, if is_ordered { index as u64 } else { 0 }),
                        focus,
                        colors,
                    );
                }
            }
            Term::Unknown(unknown) => match &self.unknowns[*unknown] {
                Unknown::List(ties) => {
                    ties.iter().flatten().for_each(|it| self.mark(it, mix(place, 0), focus, colors))
                }
                Unknown::OneOf(options) => {
                    options.iter().take(1).for_each(|it| self.mark(it, place, focus, colors))
                }
                _ => {}
            },
            Term::Atom(_) => {}
        }
    }
}

/// The cells of a row. An item of a list is its own only cell.
fn columns(row: &Term) -> &[Term] {
    match row {
        Term::Sequence(of_type, cells) if of_type.is_empty() => cells,
        item => std::slice::from_ref(item),
    }
}

pub fn hash_of(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// SplitMix64's finalizer, over two words.
pub fn mix(one: u64, other: u64) -> u64 {
    let mut mixed = one.rotate_left(23).wrapping_add(other).wrapping_add(0x9E37_79B9_7F4A_7C15);
    mixed = (mixed ^ (mixed >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    mixed ^ (mixed >> 31)
}
