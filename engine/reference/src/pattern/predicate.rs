//! Named path predicates: each means the least fixed point of its definition.

use std::collections::BTreeMap;

use cydiff_model::{Name, Path, Paths, Stop};
use cydiff_syntax::ast::{Direction, Element, PathPredicate};

use super::regular::{PathSet, Usable};
use super::walk::Walk;
use crate::Result;
use crate::evaluator::Evaluator;

type Key = (Name, Usable);

/// The predicates that are solved, for one version of the graph, and those being solved.
#[derive(Default)]
pub struct FixedPoints {
    version: u64,
    solved: BTreeMap<Key, PathSet>,
    /// Outermost first, each with its paths so far.
    rising: Vec<(Key, PathSet)>,
    /// The outermost of those that was consulted. What was built on it is provisional too.
    consulted: Option<usize>,
}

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
        self.budget.acts(8 * paths.0.len())?;
        Ok(match declared_direction(&predicate.pattern.elements) {
            Direction::Either => mirrored(&paths).union(paths),
            declared if declared == direction => paths,
            _ => mirrored(&paths),
        })
    }

    /// Starts from no paths, and applies the definition until it adds none.
    fn least_fixed_point(&self, predicate: &PathPredicate, key: Key) -> Result<PathSet> {
        if let Some(known) = self.fixed_points.borrow_mut().known(&key, self.store().version) {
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
            for kept in self.select(predicate.filter.as_ref(), vec![record])? {
                paths.push((self.abstracted(path.clone()), kept.failure));
            }
        }
        Ok(paths.into_iter().collect())
    }
}

impl FixedPoints {
    fn known(&mut self, key: &Key, version: u64) -> Option<PathSet> {
        if self.version != version {
            *self = Self { version, ..Self::default() };
        }
        let Some(depth) = self.rising.iter().position(|(rising, _)| rising == key) else {
            return self.solved.get(key).cloned();
        };
        self.consulted = self.consulted.into_iter().chain([depth]).min();
        Some(self.rising[depth].1.clone())
    }

    /// Returns what the enclosing solution had consulted.
    fn begin(&mut self, key: Key) -> Option<usize> {
        self.rising.push((key, PathSet::default()));
        self.consulted.take()
    }

    /// Takes the innermost predicate's next approximation, and returns its solution once stable.
    fn improve(&mut self, paths: PathSet, outer: Option<usize>) -> Option<PathSet> {
        let (key, earlier) = self.rising.pop()?;
        let paths = paths.union(earlier.clone());
        if self.consulted.is_some() && paths != earlier {
            self.rising.push((key, paths));
            return None;
        }
        let provisional = self.consulted.filter(|depth| *depth < self.rising.len());
        if provisional.is_none() {
            self.solved.insert(key, paths.clone());
        }
        self.consulted = provisional.into_iter().chain(outer).min();
        Some(paths)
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

fn mirrored(paths: &PathSet) -> PathSet {
    let mirror = |path: &Path| Path {
        nodes: path.nodes.iter().rev().copied().collect(),
        relationships: path.relationships.iter().rev().copied().collect(),
    };
    paths.0.iter().map(|(path, failure)| (mirror(path), *failure)).collect()
}
