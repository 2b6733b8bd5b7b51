//! What satisfies a pattern.
//!
//! expand(u) is the bag union, over the rigid patterns π′ ∈ rigid(π) and the paths p, of the
//! records v that extend u with G, p, v ⊨ π′. Rigid patterns that begin alike share their work:
//! a [`Walk`] is a path that satisfies the elements so far, and each element extends each walk.

mod element;
mod predicate;
mod regular;
mod selector;
mod walk;

use std::collections::BTreeSet;

use cydiff_model::{Name, Types, Value};
use cydiff_syntax::ast::{Bounds, Element, Group, Pattern};
pub use element::satisfies;
pub use predicate::FixedPoints;
use walk::{Condition, Walk};

use crate::Result;
use crate::evaluator::Evaluator;
use crate::table::{Record, check_row_count};

impl Evaluator<'_> {
    /// expand(u), for a tuple of patterns. Cypher-morphism holds across the whole tuple.
    pub fn expand(&self, patterns: &[Pattern], record: &Record) -> Result<Vec<Record>> {
        patterns.iter().for_each(|pattern| self.allow_wrong_types(&pattern.elements, record));
        let start = vec![Walk::from(record.clone())];
        let walks = patterns.iter().enumerate().try_fold(start, |walks, (index, pattern)| {
            flat_map(walks, |walk| {
                self.pattern(pattern, walk.next_pattern(index + 1 < patterns.len()))
            })
        })?;
        Ok(self.discharge(walks, 0)?.into_iter().map(|walk| walk.record).collect())
    }

    /// An engine may refuse a bound variable's value before it has anything to match it with.
    fn allow_wrong_types(&self, elements: &[Element], record: &Record) {
        for element in elements {
            let (variable, wanted) = match element {
                Element::Node(node) => (&node.variable, Types::NODE),
                Element::Relationship(it) if it.length.is_some() => (&it.variable, Types::LIST),
                Element::Relationship(it) => (&it.variable, Types::RELATIONSHIP),
                Element::Group(group) => {
                    self.allow_wrong_types(&group.elements, record);
                    continue;
                }
                Element::Regular(..) => continue,
            };
            if let Some(bound) = variable.as_ref().and_then(|it| record.get(&it.name)) {
                self.open.allow_refusal(bound, wanted);
                for item in self.open.members(bound).ok().flatten().iter().flatten() {
                    self.open.allow_refusal(item, Types::RELATIONSHIP);
                }
            }
        }
    }

    fn pattern<'q>(&self, pattern: &'q Pattern, walk: Walk<'q>) -> Result<Vec<Walk<'q>>> {
        match &pattern.selector {
            Some(selector) => self.selective(pattern, selector, walk),
            None => self.path(pattern, walk),
        }
    }

    /// `p = π` binds the path that satisfies π.
    fn path<'q>(&self, pattern: &'q Pattern, walk: Walk<'q>) -> Result<Vec<Walk<'q>>> {
        let walks = self.elements(&pattern.elements, vec![walk])?;
        filter_map(walks, |walk| self.bind(&pattern.variable, |it| it.path_from(0).into(), walk))
    }

    fn elements<'q>(&self, elements: &'q [Element], walks: Vec<Walk<'q>>) -> Result<Vec<Walk<'q>>> {
        elements.iter().try_fold(walks, |walks, element| {
            flat_map(walks, |walk| match element {
                Element::Node(node) => self.node(node, walk),
                Element::Relationship(relationship) => self.relationship(relationship, walk),
                Element::Regular(direction, expr) => self.regular(expr, *direction, walk),
                Element::Group(group) => match group.quantifier {
                    Some(bounds) => self.quantified(group, bounds, &element.variables(), walk),
                    None => self.group(group, walk),
                },
            })
        })
    }

    /// `(p = π WHERE e)`
    fn group<'q>(&self, group: &'q Group, walk: Walk<'q>) -> Result<Vec<Walk<'q>>> {
        let start = walk.len();
        filter_map(self.elements(&group.elements, vec![walk])?, |walk| {
            let bound = self.bind(&group.variable, |it| it.path_from(start).into(), walk)?;
            Ok(bound.map(|walk| walk.owing(group.filter.as_ref().map(Condition::Filter))))
        })
    }

    /// `(π){m,n}`: each repetition binds π's variables afresh, and outside they are lists.
    fn quantified<'q>(
        &self,
        group: &'q Group,
        bounds: Bounds,
        names: &BTreeSet<Name>,
        walk: Walk<'q>,
    ) -> Result<Vec<Walk<'q>>> {
        let (outer, owed) = (walk.record.clone(), walk.owed.len());
        let repeated = repeat(bounds, (walk, Vec::new()), |(walk, earlier)| {
            let walks = self.discharge(self.group(group, walk.clone())?, owed)?.into_iter();
            let longer = walks.map(|walk| {
                let records = [&earlier[..], std::slice::from_ref(&walk.record)].concat();
                let record = outer.clone().depending_on(walk.record.failure);
                (Walk { record, ..walk }, records)
            });
            Ok(longer.collect())
        })?;
        let walks = repeated.into_iter().map(|(walk, records)| {
            let list = |name: &Name| {
                records.iter().filter_map(|it| it.get(name).cloned()).collect::<Value>()
            };
            Walk { record: walk.record.with_all(names.iter().map(|it| (it, list(it)))), ..walk }
        });
        Ok(walks.collect())
    }
}

/// The union over the rigid lengths: ⊎ { stepᵏ(start) | k within the bounds }. Cypher-morphism
/// ends it, since a trail is no longer than the graph.
fn repeat<T: Clone>(
    bounds: Bounds,
    start: T,
    step: impl Fn(&T) -> Result<Vec<T>>,
) -> Result<Vec<T>> {
    let (mut all, mut current, mut length) = (Vec::new(), vec![start], 0);
    while !current.is_empty() && bounds.max.is_none_or(|max| length <= max) {
        let is_longest = bounds.max == Some(length);
        let longer = if is_longest { Vec::new() } else { flat_map(&current, &step)? };
        if length >= bounds.min {
            all.append(&mut current);
        }
        (current, length) = (longer, length + 1);
    }
    Ok(all)
}

fn flat_map<T, U>(
    items: impl IntoIterator<Item = T>,
    rule: impl Fn(T) -> Result<Vec<U>>,
) -> Result<Vec<U>> {
    let mut all = Vec::new();
    for item in items {
        all.extend(rule(item)?);
        check_row_count(all.len())?;
    }
    Ok(all)
}

fn filter_map<T, U>(
    items: impl IntoIterator<Item = T>,
    rule: impl Fn(T) -> Result<Option<U>>,
) -> Result<Vec<U>> {
    items.into_iter().filter_map(|item| rule(item).transpose()).collect()
}
