//! What satisfies a pattern.
//!
//! expand(u) is the bag union, over the rigid patterns π′ ∈ rigid(π) and the paths p, of the
//! records v that extend u with G, p, v ⊨ π′. Rigid patterns that begin alike share their work:
//! a [`Walk`] is a path that satisfies the elements so far, and each element extends each walk.

mod element;
mod fixed_point;
mod predicate;
mod regular;
mod selector;
mod walk;

use std::collections::BTreeSet;

use cydiff_model::{Name, Value};
use cydiff_syntax::ast::{Bounds, Element, Group, Pattern};
pub use element::satisfies;
pub use fixed_point::FixedPoints;
use walk::Condition;
pub use walk::Walk;

use crate::Result;
use crate::open::{Evaluator, Point, Record, Size, Table};
use crate::sequence::Sequence;

impl Evaluator<'_> {
    /// expand(u) = ⊎ { v | π′ ∈ rigid(π), p is a path, v extends u, and G, p, v ⊨ π′ }, for a tuple
    /// of patterns and of paths. Cypher-morphism holds across the whole tuple.
    pub fn expand(&self, patterns: &[Pattern], record: &Record) -> Result<Table> {
        let mut walks = vec![Walk::from(record.clone())];
        for (index, pattern) in patterns.iter().enumerate() {
            let has_sequel = index + 1 < patterns.len();
            walks = self.gather(walks, |it| self.pattern(pattern, it.next_pattern(has_sequel)))?;
        }
        Ok(Table::bag(self.discharge(walks, 0)?.into_iter().map(|walk| walk.record).collect()))
    }

    fn pattern<'q>(&self, pattern: &'q Pattern, walk: Walk<'q>) -> Result<Vec<Walk<'q>>> {
        match &pattern.selector {
            Some(selector) => self.selective(pattern, selector, walk),
            None => self.path(pattern, walk),
        }
    }

    /// `p = π` binds the path that satisfies π. Engines differ on whether a deleted node is a path.
    fn path<'q>(&self, pattern: &'q Pattern, walk: Walk<'q>) -> Result<Vec<Walk<'q>>> {
        let walks = match self.merely_deleted(&pattern.elements, &walk.record)? {
            Some(node) => {
                let alone = Walk { nodes: Sequence::of(node), ..walk };
                self.disputed(Point::MatchOfDeleted, [Ok(Vec::new()), Ok(vec![alone])])?
            }
            None => self.elements(&pattern.elements, vec![walk])?,
        };
        self.gather(walks, |walk| self.bind(&pattern.variable, |it| it.path_from(0).into(), walk))
    }

    /// G, p, v ⊨ π if each node and relationship of p satisfies its element of π.
    fn elements<'q>(&self, elements: &'q [Element], walks: Vec<Walk<'q>>) -> Result<Vec<Walk<'q>>> {
        elements.iter().try_fold(walks, |walks, element| {
            self.gather(walks, |walk| match element {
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
        self.gather(self.elements(&group.elements, vec![walk])?, |walk| {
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
        let repeated = self.rigid(bounds, (walk, Vec::new()), |(walk, earlier)| {
            let walks = self.discharge(self.group(group, walk.clone())?, owed)?.into_iter();
            let longer = walks.map(|walk| {
                let records = [&earlier[..], std::slice::from_ref(&walk.record)].concat();
                let record = walk.record.restricted(&[], &outer);
                (Walk { record, ..walk }, records)
            });
            Ok(longer.collect())
        })?;
        let walks = repeated.map(|(walk, records)| {
            let list = |name: &Name| records.iter().map(|it| it.value(name)).collect::<Value>();
            Walk { record: walk.record.with_all(names.iter().map(|it| (it, list(it)))), ..walk }
        });
        Ok(walks.collect())
    }

    /// The union over rigid(π): ⊎ { stepᵏ(start) | k within the bounds }. Cypher-morphism ends it,
    /// since a trail is no longer than the graph.
    fn rigid<T: Size>(
        &self,
        bounds: Bounds,
        start: T,
        step: impl Fn(&T) -> Result<Vec<T>>,
    ) -> Result<impl Iterator<Item = T>> {
        let (mut all, mut current, mut length) = (Vec::new(), vec![start], 0);
        while !current.is_empty() {
            let is_longest = bounds.max == Some(length);
            let longer = if is_longest { Vec::new() } else { self.gather(&current, &step)? };
            if length >= bounds.min {
                all.push(current);
            }
            (current, length) = (longer, length + 1);
        }
        Ok(all.into_iter().flatten())
    }
}
