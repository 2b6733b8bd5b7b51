//! Lowering `-/…/-` and the named predicates that it refers to.

use cydiff_model::{Function, Name, Paths, Value};
use cydiff_syntax::ast::{self, Bounds, Direction, Element, PathExpr};
use cydiff_syntax::visit::{Visit, walk_path_expr};
use hashbrown::HashMap;

use super::Lowering;
use super::pattern::Matching;
use crate::bitset::Bitset;
use crate::budget::{Halt, Result};
use crate::expression::{Expr, Op};
use crate::plan::optimize::Demand;
use crate::plan::{
    Link, LinkKind, NamedPredicate, Operator, Pipeline, PredicateBody, Regex, Regular,
};
use crate::storage::LabelTest;

impl Lowering<'_> {
    pub(super) fn regular(
        &mut self,
        direction: Direction,
        path: &PathExpr,
        matching: &Matching,
    ) -> Result<Link> {
        let mut maps = Vec::new();
        let regex = self.regex(path, &mut maps)?;
        Ok(self.regular_link(direction, regex, maps, matching))
    }

    /// `-[:T*]->` as `-/:T*/->`, so that its walks need not be listed.
    pub(super) fn repetition_as_regular(
        &mut self,
        pattern: &ast::RelationshipPattern,
        matching: &Matching,
    ) -> Result<Link> {
        let mut maps = Vec::new();
        let edge = Regex::Edge(pattern.labels.as_ref().map(|labels| self.labels(labels)));
        let mut step = Regex::Directed(pattern.direction, Box::new(edge));
        if let Some(map) = &pattern.properties {
            step = Regex::Constrained(Box::new(step), self.map(map, &mut maps)?);
        }
        let bounds = pattern.length.unwrap_or(Bounds { min: 1, max: Some(1) });
        Ok(self.regular_link(
            Direction::Right,
            Regex::Repeat(Box::new(step), bounds),
            maps,
            matching,
        ))
    }

    fn regular_link(
        &mut self,
        direction: Direction,
        regex: Regex,
        maps: Vec<Expr>,
        matching: &Matching,
    ) -> Link {
        let mut requires = Bitset::from_iter(matching.constraints);
        maps.iter().for_each(|map| map.add_reads(&mut requires));
        let regex = Regex::Directed(direction, Box::new(regex));
        let kind =
            LinkKind::Regular(Box::new(Regular { regex, maps, inherited: matching.constraints }));
        let relationships = self.slot(None);
        let link = self.new_link(relationships, kind);
        Link { requires, unique: link.unique && self.rulings().paths == Paths::Trails, ..link }
    }

    fn regex(&mut self, path: &PathExpr, maps: &mut Vec<Expr>) -> Result<Regex> {
        let mut each = |parts: &[PathExpr]| {
            parts.iter().map(|part| self.regex(part, maps)).collect::<Result<_>>()
        };
        Ok(match path {
            PathExpr::Sequence(parts) => Regex::Sequence(each(parts)?),
            PathExpr::Alternative(parts) => Regex::Alternative(each(parts)?),
            PathExpr::Type(name) => Regex::Edge(Some(LabelTest::Is(self.token(name)))),
            PathExpr::Any => Regex::Edge(None),
            PathExpr::Node { labels, properties } => Regex::Node {
                labels: labels.as_ref().map(|labels| self.labels(labels)),
                map: properties.as_ref().map(|map| self.map(map, maps)).transpose()?,
            },
            PathExpr::Reference(name) => {
                let predicate = *self
                    .calls
                    .positions
                    .get(&name.name)
                    .ok_or_else(|| Halt::impossible("a path predicate is unknown"))?;
                let declared =
                    declared_direction(&self.statement.path_predicates[predicate].pattern.elements);
                let recursive =
                    self.predicate.is_some_and(|caller| self.calls.reaches(predicate, caller));
                Regex::Call { predicate, declared, recursive }
            }
            PathExpr::Repeat { body, min, max } => {
                let bounds = Bounds {
                    min: self.count(min)?,
                    max: max.as_ref().map(|max| self.count(max)).transpose()?,
                };
                Regex::Repeat(Box::new(self.regex(body, maps)?), bounds)
            }
            PathExpr::Directed(direction, body) => {
                Regex::Directed(*direction, Box::new(self.regex(body, maps)?))
            }
            PathExpr::Constrained(body, map) => {
                Regex::Constrained(Box::new(self.regex(body, maps)?), self.map(map, maps)?)
            }
        })
    }

    fn map(&mut self, map: &ast::Expr, maps: &mut Vec<Expr>) -> Result<usize> {
        maps.push(self.expr(map)?);
        Ok(maps.len() - 1)
    }

    pub(super) fn named_predicates(&mut self) -> Result<Vec<NamedPredicate>> {
        let mut predicates = Vec::new();
        for (index, predicate) in self.statement.path_predicates.iter().enumerate() {
            self.predicate = Some(index);
            let bodies = [self.predicate_body(predicate, 0)?, self.predicate_body(predicate, 1)?];
            predicates.push(NamedPredicate { name: predicate.name.name.clone(), bodies });
        }
        self.predicate = None;
        Ok(predicates)
    }

    /// Side 0 starts from the left end, and side 1 from the right.
    fn predicate_body(
        &mut self,
        predicate: &ast::PathPredicate,
        side: usize,
    ) -> Result<PredicateBody> {
        let constraints = self.slot(Some(&"constraints".into()));
        let mut matching = Matching {
            first_slot: self.next_slot(),
            constraints: Some(constraints),
            ..Matching::default()
        };
        self.add_patterns(std::slice::from_ref(&predicate.pattern), &mut matching)?;
        let (ends, path, mut graph) =
            (matching.last.ends(), matching.last.whole_path(), matching.graph);
        self.scope.insert(predicate.name.name.clone(), path.clone());
        for link in graph.links.iter().filter(|link| !matches!(link.kind, LinkKind::Regular(_))) {
            graph
                .predicates
                .push(Expr::new(Op::Agrees, [link.relationships, constraints].map(Expr::slot)));
        }
        graph.predicates.extend(self.conjuncts(predicate.filter.as_ref())?);
        self.scope.clear();

        let (start, end, relationships) = (ends[side], ends[1 - side], self.slot(None));
        graph.nodes.retain(|node| *node != start);
        let list = match self.rulings().paths {
            Paths::Trails => Expr::new(Op::Function(Function::Relationships), [path]),
            Paths::Reachability => Expr::constant(Vec::<Value>::new()),
        };
        let mut pipeline = Pipeline::from([
            Operator::Match(graph),
            Operator::Project(vec![(relationships, list)]),
        ]);
        self.optimizer.optimize(
            &mut pipeline,
            &mut Demand { duplicates: false, ..Demand::rows_of([end, relationships]) },
        )?;
        Ok(PredicateBody { pipeline, start, constraints, end, relationships })
    }
}

/// Arrows both ways count as rightwards.
fn declared_direction(elements: &[Element]) -> Direction {
    let directions = elements.iter().map(|element| match element {
        Element::Node(_) => Direction::Either,
        Element::Relationship(relationship) => relationship.direction,
        Element::Regular(direction, _) => *direction,
        Element::Group(group) => declared_direction(&group.elements),
    });
    directions.fold(Direction::Either, |so_far, next| match (so_far, next) {
        (Direction::Either, other) | (other, Direction::Either) => other,
        (Direction::Left, Direction::Left) => Direction::Left,
        _ => Direction::Right,
    })
}

/// Which named predicates refer to which.
#[derive(Default)]
pub struct Calls {
    positions: HashMap<Name, usize>,
    callees: Vec<Vec<usize>>,
}

impl Calls {
    pub fn of(predicates: &[ast::PathPredicate]) -> Self {
        let mut calls = Self::default();
        calls.positions.extend(predicates.iter().map(|each| each.name.name.clone()).zip(0..));
        for predicate in predicates {
            calls.callees.push(Vec::new());
            calls.visit_pattern(&predicate.pattern);
        }
        calls
    }

    /// Whether references lead from one predicate to another, or they are the same. The static
    /// checks let no such cycle pass through a `WHERE`.
    fn reaches(&self, from: usize, to: usize) -> bool {
        let (mut seen, mut pending) = (Bitset::default(), vec![from]);
        while let Some(next) = pending.pop() {
            if seen.insert(next as u32) {
                pending.extend(&self.callees[next]);
            }
        }
        seen.contains(to as u32)
    }
}

impl Visit<'_> for Calls {
    fn visit_path_expr(&mut self, path: &PathExpr) {
        if let (PathExpr::Reference(name), Some(callees)) = (path, self.callees.last_mut()) {
            callees.extend(self.positions.get(&name.name));
        }
        walk_path_expr(self, path);
    }
}
