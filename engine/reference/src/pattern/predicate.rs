//! Named path predicates: each means the least fixed point of its definition.

use cydiff_model::{Name, Path, Paths, Stop};
use cydiff_syntax::ast::{Direction, Element, PathPredicate};

use super::fixed_point::Key;
use super::regular::{PathSet, Usable};
use super::walk::Walk;
use crate::Result;
use crate::open::{Evaluator, Table};

impl Evaluator<'_> {
    /// ⟦~name⟧: as declared, mirrored if referred to against its arrows, or both if it has none.
    pub(super) fn named(
        &self,
        name: &Name,
        direction: Direction,
        usable: &Usable,
    ) -> Result<PathSet> {
        let predicate = self.statement.path_predicates.iter().find(|it| it.name.name == *name);
        let predicate = predicate.ok_or(Stop::Impossible("an undefined path predicate"))?;
        let paths = self.least_fixed_point(predicate, (name.clone(), usable.clone()))?;
        Ok(match declared_direction(&predicate.pattern.elements) {
            Direction::Either => self.mirrored(&paths)?.union(paths),
            declared if declared == direction => paths,
            _ => self.mirrored(&paths)?,
        })
    }

    /// Starts from no paths, and applies the definition until it adds none.
    fn least_fixed_point(&self, predicate: &PathPredicate, key: Key) -> Result<PathSet> {
        if let Some(known) = self.fixed_points.borrow_mut().known(&key, self.store().version()) {
            return Ok(known);
        }
        let outer = self.fixed_points.borrow_mut().begin(key.clone());
        loop {
            let paths = self.definition(predicate, &key.1)?;
            if let Some(solution) = self.fixed_points.borrow_mut().improve(paths, outer) {
                return Ok(solution);
            }
        }
    }

    /// The paths that satisfy the predicate's pattern and its `WHERE`, in a scope of its own.
    fn definition(&self, predicate: &PathPredicate, usable: &Usable) -> Result<PathSet> {
        let may_repeat = self.rulings.paths == Paths::Reachability;
        let start = Walk { usable: usable.clone(), may_repeat, ..Walk::default() };
        let mut paths = Vec::new();
        for walk in self.discharge(self.pattern(&predicate.pattern, start)?, 0)? {
            let path = walk.path_from(0);
            let record = walk.record.with(&predicate.name.name, path.clone().into());
            let holds = self.r#where(&predicate.filter, Table::of(record))?.has_rows();
            paths.push((self.abstracted(path), holds));
        }
        Ok(paths.into_iter().collect())
    }

    fn mirrored(&self, paths: &PathSet) -> Result<PathSet> {
        let mirrors = self.gather(&paths.0, |(path, truth)| {
            let nodes = path.nodes.iter().rev().copied().collect();
            let relationships = path.relationships.iter().rev().copied().collect();
            Ok([(Path { nodes, relationships }, *truth)])
        })?;
        Ok(mirrors.into_iter().collect())
    }
}

/// Arrows both ways count as rightwards.
fn declared_direction(elements: &[Element]) -> Direction {
    let arrows = elements.iter().map(|element| match element {
        Element::Node(_) => Direction::Either,
        Element::Relationship(relationship) => relationship.direction,
        Element::Regular(direction, _) => *direction,
        Element::Group(group) => declared_direction(&group.elements),
    });
    let arrows: Vec<_> = arrows.collect();
    [Direction::Right, Direction::Left]
        .into_iter()
        .find(|it| arrows.contains(it))
        .unwrap_or_default()
}
