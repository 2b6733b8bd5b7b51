//! Path patterns, `-/α/-`: each expression denotes a *set* of paths.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use cydiff_model::{Morphism, NodeId, Path, Paths, RelationshipId};
use cydiff_syntax::ast::{Direction, Expr, LabelExpr, PathExpr};
use itertools::Itertools;

use super::walk::Walk;
use crate::Result;
use crate::open::{Evaluator, Record, Truth};

/// A set of paths, as the truth of each one's belonging to it. Under `paths: reachability`, a path
/// is just its two ends.
#[derive(Clone, Default, PartialEq)]
pub struct PathSet(pub BTreeMap<Path, Truth>);

/// The relationships that the enclosing `[α {key: value}]` groups admit; `None` for all.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Usable(Option<Rc<BTreeSet<RelationshipId>>>);

/// What an expression inherits from those around it.
#[derive(Clone, Copy)]
struct Scope<'s> {
    direction: Direction,
    usable: &'s Usable,
    record: &'s Record,
}

impl Evaluator<'_> {
    /// Extends a walk by each path of α that starts at its end.
    pub(super) fn regular<'q>(
        &self,
        expr: &PathExpr,
        direction: Direction,
        walk: Walk<'q>,
    ) -> Result<Vec<Walk<'q>>> {
        let here = PathSet::from_iter(walk.end().map(|node| (empty_path(node), true.into())));
        let scope = Scope { direction, usable: &walk.usable, record: &walk.record };
        let paths = self.follow(expr, scope, &here)?.0.into_iter();
        let paths =
            paths.filter(|(path, _)| path.relationships.iter().all(|id| self.may_use(*id, &walk)));
        self.gather(paths, |(path, truth)| {
            let mut walk = walk.clone();
            walk.nodes = walk.nodes.with_all(path.nodes.into_iter().skip(1));
            walk.relationships = walk.relationships.with_all(path.relationships.iter().copied());
            walk.used = walk.used.with_all(path.relationships);
            Ok(walk.given(truth))
        })
    }

    /// P · ⟦α⟧: each path of P, continued by each path of α.
    fn follow(&self, expr: &PathExpr, scope: Scope, from: &PathSet) -> Result<PathSet> {
        let facing = |direction| Scope { direction, ..scope };
        if scope.direction == Direction::Either && !matches!(expr, PathExpr::Directed(..)) {
            let rightwards = self.follow(expr, facing(Direction::Right), from)?;
            return Ok(rightwards.union(self.follow(expr, facing(Direction::Left), from)?));
        }
        match expr {
            PathExpr::Any => self.hop(None, scope, from),
            PathExpr::Type(name) => self.hop(Some(&LabelExpr::Label(name.clone())), scope, from),
            PathExpr::Node { labels, properties } => {
                self.at_node(labels.as_ref(), properties.as_ref(), scope.record, from)
            }
            PathExpr::Reference(name) => {
                self.compose(from, &self.named(&name.name, scope.direction, scope.usable)?)
            }
            PathExpr::Sequence(parts) => {
                parts.iter().try_fold(from.clone(), |paths, part| self.follow(part, scope, &paths))
            }
            PathExpr::Alternative(options) => {
                options.iter().try_fold(PathSet::default(), |paths, it| {
                    Ok(paths.union(self.follow(it, scope, from)?))
                })
            }
            PathExpr::Repeat { body, min, max } => {
                self.repetition(body, min, max.as_ref(), scope, from)
            }
            PathExpr::Directed(direction, body) => self.follow(body, facing(*direction), from),
            PathExpr::Constrained(body, properties) => {
                self.follow(body, Scope { usable: &self.narrow(scope, properties)?, ..scope }, from)
            }
        }
    }

    fn hop(&self, types: Option<&LabelExpr>, scope: Scope, from: &PathSet) -> Result<PathSet> {
        let mut hops = Vec::new();
        for start in from.0.keys().map(end).collect::<BTreeSet<_>>() {
            for (id, next) in self.hops(start, scope.direction, types)? {
                let path = Path { nodes: vec![start, next], relationships: vec![id] };
                hops.extend(scope.usable.allows(id).then_some((path, true.into())));
            }
        }
        self.compose(from, &hops.into_iter().collect())
    }

    fn at_node(
        &self,
        labels: Option<&LabelExpr>,
        properties: Option<&Expr>,
        record: &Record,
        from: &PathSet,
    ) -> Result<PathSet> {
        let labelled = from.0.iter().filter(|(path, _)| self.has_labels(end(path), labels));
        let kept = labelled.map(|(path, truth)| {
            let has_properties = properties
                .map_or(Ok(true.into()), |map| self.has_properties(&end(path).into(), map, record));
            Ok((path.clone(), truth.and(has_properties?)))
        });
        kept.collect()
    }

    /// ⋃ { αᵏ | m ≤ k ≤ n }. Once a round adds nothing, no later one can.
    fn repetition(
        &self,
        body: &PathExpr,
        min: &Expr,
        max: Option<&Expr>,
        scope: Scope,
        from: &PathSet,
    ) -> Result<PathSet> {
        let count = |count| self.must(self.count(count, scope.record));
        let (min, max) = (count(min)?.unwrap_or(0), max.map(count).transpose()?.flatten());
        if max.is_some_and(|max| max < min) {
            return Ok(PathSet::default());
        }
        let least = until_stable(from.clone(), min, |paths| self.follow(body, scope, paths))?;
        until_stable(least, max.map_or(usize::MAX, |max| max - min), |paths| {
            Ok(paths.clone().union(self.follow(body, scope, paths)?))
        })
    }

    fn narrow(&self, scope: Scope, properties: &Expr) -> Result<Usable> {
        let all: Vec<_> = self.store().graph().relationships.keys().copied().collect();
        let mut usable = BTreeSet::new();
        for id in all.into_iter().filter(|id| scope.usable.allows(*id)) {
            let truth = self.has_properties(&id.into(), properties, scope.record)?;
            usable.extend((self.must(self.holds(truth))? == Some(true)).then_some(id));
        }
        Ok(Usable(Some(Rc::new(usable))))
    }

    /// P · Q: each path of P followed by each path of Q that starts where it ends.
    fn compose(&self, firsts: &PathSet, seconds: &PathSet) -> Result<PathSet> {
        let pairs = self.gather(&firsts.0, |(first, truth)| {
            let from_its_end = seconds.0.range(empty_path(end(first))..);
            let seconds = from_its_end.take_while(|(second, _)| second.nodes[0] == end(first));
            Ok(seconds.map(|(second, other)| (join(first, second), truth.and(*other))))
        })?;
        let is_allowed = |(path, _): &(Path, Truth)| {
            self.rulings.morphism == Morphism::Walks || path.relationships.iter().all_unique()
        };
        Ok(pairs.into_iter().filter(is_allowed).map(|(it, t)| (self.abstracted(it), t)).collect())
    }

    /// Reachability forgets all of a path but its ends.
    pub(super) fn abstracted(&self, path: Path) -> Path {
        match self.rulings.paths {
            Paths::Trails => path,
            Paths::Reachability if path.nodes[0] == end(&path) => empty_path(end(&path)),
            Paths::Reachability => {
                Path { nodes: vec![path.nodes[0], end(&path)], relationships: Vec::new() }
            }
        }
    }
}

/// Applies a rule `times` times, or until it changes nothing.
fn until_stable(
    mut paths: PathSet,
    times: usize,
    rule: impl Fn(&PathSet) -> Result<PathSet>,
) -> Result<PathSet> {
    for _ in 0..times {
        let next = rule(&paths)?;
        if next == paths {
            break;
        }
        paths = next;
    }
    Ok(paths)
}

fn join(first: &Path, second: &Path) -> Path {
    Path {
        nodes: [&first.nodes[..], &second.nodes[1..]].concat(),
        relationships: [&first.relationships[..], &second.relationships].concat(),
    }
}

fn empty_path(node: NodeId) -> Path {
    Path { nodes: vec![node], relationships: Vec::new() }
}

fn end(path: &Path) -> NodeId {
    path.nodes[path.nodes.len() - 1]
}

impl PathSet {
    /// A path belongs to the set if any of its derivations holds.
    fn insert(&mut self, path: Path, truth: Truth) {
        if !truth.is_true().is(false) {
            let known = self.0.entry(path).or_insert(false.into());
            *known = known.or(truth.is_true());
        }
    }

    pub fn union(mut self, other: Self) -> Self {
        other.0.into_iter().for_each(|(path, truth)| self.insert(path, truth));
        self
    }
}

impl FromIterator<(Path, Truth)> for PathSet {
    fn from_iter<I: IntoIterator<Item = (Path, Truth)>>(paths: I) -> Self {
        let mut set = Self::default();
        paths.into_iter().for_each(|(path, truth)| set.insert(path, truth));
        set
    }
}

impl Usable {
    pub fn allows(&self, relationship: RelationshipId) -> bool {
        self.0.as_ref().is_none_or(|usable| usable.contains(&relationship))
    }
}
