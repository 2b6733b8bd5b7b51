//! Reads what stands inside `-/…/-`, and unfolds named path predicates.

use cydiff_model::{Name, Span, Value};
use cydiff_syntax::ast::*;
use itertools::Itertools;

use super::pattern::Setting;
use super::{Block, Reader, outside};
use crate::Result;
use crate::query::{Edge, Path};

/// What a part of a path expression inherits from the parts around it.
#[derive(Clone, Copy)]
struct Inherited<'a> {
    leftwards: bool,
    /// Each relationship has these.
    properties: &'a [(Name, Value)],
    span: Span,
}

impl<'a> Reader<'a> {
    /// With either direction, all of the expression goes rightwards or all of it leftwards.
    pub(super) fn directed(
        &mut self,
        expr: &'a PathExpr,
        direction: Direction,
        properties: &[(Name, Value)],
        span: Span,
    ) -> Result<Path> {
        let mut read = |leftwards| self.path(expr, Inherited { leftwards, properties, span });
        match direction {
            Direction::Right => read(false),
            Direction::Left => read(true),
            Direction::Either => Ok(Path::Choice(vec![read(false)?, read(true)?])),
        }
    }

    fn path(&mut self, expr: &'a PathExpr, inherited: Inherited) -> Result<Path> {
        self.size.grow()?;
        let Inherited { leftwards, properties, span } = inherited;
        let step = |label| {
            let step = Path::Step(Edge { label, properties: properties.to_vec(), identity: None });
            Ok(if leftwards { Path::Converse(step.into()) } else { step })
        };
        let mut each =
            |parts: &'a [_]| parts.iter().map(|part| self.path(part, inherited)).try_collect();
        match expr {
            PathExpr::Type(label) => step(Some(label.clone())),
            PathExpr::Any => step(None),
            PathExpr::Sequence(parts) => each(parts).map(Path::Compose),
            PathExpr::Alternative(parts) => each(parts).map(Path::Choice),
            PathExpr::Node { labels, properties } => {
                self.node_filter(labels, properties, span).map(Path::Test)
            }
            PathExpr::Repeat { body, min, max } => Ok(Path::Repeat {
                body: self.path(body, inherited)?.into(),
                min: self.bound(min)?,
                max: max.as_ref().map(|max| self.bound(max)).transpose()?,
            }),
            PathExpr::Directed(direction, body) => {
                self.directed(body, *direction, properties, span)
            }
            PathExpr::Constrained(body, more) => {
                let properties = &[properties, &self.properties(Some(more))?].concat();
                self.path(body, Inherited { properties, ..inherited })
            }
            PathExpr::Reference(name) => self.reference(name, inherited),
        }
    }

    fn bound(&self, expr: &Expr) -> Result<u64> {
        match self.constant(expr)? {
            Value::Integer(bound @ 0..) => Ok(bound.unsigned_abs()),
            _ => Err(outside("a bound that is not a natural number", expr.span)),
        }
    }

    /// Against its declared direction a predicate is mirrored. With none, it matches both ways.
    fn reference(&mut self, name: &'a Variable, inherited: Inherited) -> Result<Path> {
        let predicate = self.path_predicates.iter().find(|predicate| predicate.name == *name);
        let predicate = predicate.filter(|_| !self.unfolding.contains(&&name.name));
        let predicate =
            predicate.ok_or_else(|| outside("a recursive path predicate", name.span))?;
        self.unfolding.push(&name.name);
        let written = self.predicate(predicate, inherited.properties)?;
        self.unfolding.pop();

        let elements = &predicate.pattern.elements;
        let points = |direction| elements.iter().any(|element| arrow(element) == Some(direction));
        let declared_leftwards = !points(Direction::Right) && points(Direction::Left);
        Ok(if elements.len() == 1 {
            written
        } else if !points(Direction::Right) && !points(Direction::Left) {
            // Reading it again is what counts the copy against the limit on size.
            Path::Choice(vec![
                written,
                Path::Converse(self.predicate(predicate, inherited.properties)?.into()),
            ])
        } else if declared_leftwards == inherited.leftwards {
            written
        } else {
            Path::Converse(written.into())
        })
    }

    fn predicate(
        &mut self,
        predicate: &'a PathPredicate,
        properties: &[(Name, Value)],
    ) -> Result<Path> {
        let outer = std::mem::take(&mut self.scope);
        let mut block = Block::default();
        let ends =
            self.pattern(&predicate.pattern, Setting::Predicate(properties), &mut block)?.ends;
        self.element_filters(&predicate.pattern.elements, &mut block)?;
        self.filter(&predicate.filter, &mut block)?;
        self.scope = outer;
        let condition = block.close(&ends).into();
        let [from, to] = ends;
        Ok(Path::Defined { from, to, condition })
    }
}

fn arrow(element: &Element) -> Option<Direction> {
    match element {
        Element::Relationship(RelationshipPattern { direction, .. })
        | Element::Regular(direction, _) => Some(*direction),
        Element::Node(_) | Element::Group(_) => None,
    }
}
