//! Reads patterns, with Cypher-morphism where first-order logic can state it.

use cydiff_model::{Name, Span, Value};
use cydiff_syntax::ast::*;
use itertools::Itertools;

use super::{Block, Reader, outside};
use crate::Result;
use crate::query::{Condition, Edge, Filter, Path};

/// What the surroundings ask of a pattern's relationships.
#[derive(Clone, Copy)]
pub(super) enum Setting<'a> {
    /// No two of these plain relationships of one `MATCH` may be the same.
    Match(&'a [&'a RelationshipPattern]),
    /// In a named predicate they may repeat, and each has these properties.
    Predicate(&'a [(Name, Value)]),
}

/// The variables that stand for a pattern's ends and for its plain relationships.
pub(super) struct Walk {
    pub ends: [Name; 2],
    identities: Vec<Option<Name>>,
}

impl<'a> Reader<'a> {
    pub(super) fn patterns(&mut self, patterns: &'a [Pattern], block: &mut Block) -> Result<()> {
        let elements = || patterns.iter().flat_map(|pattern| &pattern.elements);
        let plain = elements().filter_map(|element| match element {
            Element::Relationship(relationship) => Some(relationship),
            _ => None,
        });
        let plain = plain.collect_vec();
        let mut identities = Vec::new();
        for pattern in patterns {
            identities.extend(self.pattern(pattern, Setting::Match(&plain), block)?.identities);
        }
        for ((left, r), (right, s)) in plain.iter().zip(&identities).tuple_combinations() {
            if let (Some(r), Some(s), true) = (r, s, may_coincide(left, right)) {
                self.size.grow()?;
                block.conditions.push(Condition::Different(r.clone(), s.clone()));
            }
        }
        self.element_filters(elements(), block)
    }

    /// These come last, since they may use any variable of the `MATCH`.
    pub(super) fn element_filters(
        &mut self,
        elements: impl IntoIterator<Item = &'a Element>,
        block: &mut Block,
    ) -> Result<()> {
        elements.into_iter().try_for_each(|element| match element {
            Element::Relationship(RelationshipPattern {
                filter: Some(filter),
                length: Some(_),
                ..
            }) => Err(outside("WHERE in a variable-length relationship", filter.span)),
            Element::Node(NodePattern { filter, .. })
            | Element::Relationship(RelationshipPattern { filter, .. }) => {
                self.filter(filter, block)
            }
            _ => Ok(()),
        })
    }

    pub(super) fn pattern(
        &mut self,
        pattern: &'a Pattern,
        setting: Setting,
        block: &mut Block,
    ) -> Result<Walk> {
        if pattern.selector.is_some() {
            return Err(outside("a choice among paths, such as the shortest", pattern.span));
        }
        if let Some(variable) = &pattern.variable {
            return Err(outside("a named path", variable.span));
        }
        let (mut nodes, mut identities, mut path) = (Vec::<Name>::new(), Vec::new(), None);
        for element in &pattern.elements {
            self.size.grow()?;
            match element {
                Element::Node(node) => {
                    let name = self.declare(&node.variable, "z", block);
                    if let Some(previous) = nodes.last() {
                        let path = path.take().unwrap_or(Path::Compose(Vec::new()));
                        block.conditions.push(Condition::Joins(
                            previous.clone(),
                            path,
                            name.clone(),
                        ));
                    }
                    let filter = self.node_filter(&node.labels, &node.properties, node.span)?;
                    let is_idle = matches!(&filter, Filter::All(tests) if tests.is_empty());
                    if !is_idle || pattern.elements.len() == 1 {
                        block.conditions.push(Condition::Passes(name.clone(), filter));
                    }
                    nodes.push(name);
                }
                Element::Relationship(relationship) => {
                    let identity = self.identity(relationship, setting, block)?;
                    identities.push(identity.clone());
                    path = Some(self.relationship(relationship, identity, setting.properties())?);
                }
                Element::Regular(direction, expr) => {
                    path = Some(self.directed(
                        expr,
                        *direction,
                        setting.properties(),
                        pattern.span,
                    )?);
                }
                Element::Group(group) => {
                    return Err(outside("a parenthesized or quantified pattern", group.span));
                }
            }
        }
        let ends = [nodes.first(), nodes.last()].map(|end| end.cloned().unwrap_or_default());
        Ok(Walk { ends, identities })
    }

    fn declare(&mut self, variable: &Option<Variable>, hint: &str, block: &mut Block) -> Name {
        self.anonymous += 1;
        let anonymous = || format!("{hint}#anonymous {}", self.anonymous).into();
        let name = variable.as_ref().map_or_else(anonymous, |variable| variable.name.clone());
        if self.scope.insert(name.clone()) {
            block.variables.push(name.clone());
        }
        name
    }

    /// A variable for the relationship itself, if it is named or could be taken for another.
    fn identity(
        &mut self,
        relationship: &RelationshipPattern,
        setting: Setting,
        block: &mut Block,
    ) -> Result<Option<Name>> {
        let has_rival = matches!(setting, Setting::Match(plain) if plain.iter().any(|&other| {
            !std::ptr::eq(other, relationship) && may_coincide(other, relationship)
        }));
        let needs_identity = has_rival || relationship.variable.is_some();
        match relationship.length {
            None if needs_identity => {
                let name = self.declare(&relationship.variable, "r", block);
                self.relationships.insert(name.clone());
                Ok(Some(name))
            }
            Some(_) if relationship.variable.is_some() => {
                Err(outside("a list of relationships", relationship.span))
            }
            Some(bounds)
                if has_rival
                    || setting.is_match() && !walks_are_trails(relationship.direction, bounds) =>
            {
                let what = "a variable-length relationship whose matches depend on Cypher-morphism \
                            (write -/…/- to let relationships repeat)";
                Err(outside(what, relationship.span))
            }
            _ => Ok(None),
        }
    }

    fn relationship(
        &mut self,
        relationship: &RelationshipPattern,
        identity: Option<Name>,
        required: &[(Name, Value)],
    ) -> Result<Path> {
        let properties = [required, &self.properties(relationship.properties.as_ref())?].concat();
        let edge = Edge { label: None, properties, identity };
        let right = match &relationship.labels {
            None => Path::Step(edge),
            Some(labels) => steps(labels, &edge, relationship.span)?,
        };
        let step = match relationship.direction {
            Direction::Right => right,
            Direction::Left => Path::Converse(right.into()),
            Direction::Either => Path::Choice(vec![right.clone(), Path::Converse(right.into())]),
        };
        Ok(match relationship.length {
            Some(Bounds { min, max }) => Path::Repeat { body: step.into(), min, max },
            None => step,
        })
    }
}

impl<'a> Setting<'a> {
    fn is_match(self) -> bool {
        matches!(self, Self::Match(_))
    }

    fn properties(self) -> &'a [(Name, Value)] {
        match self {
            Self::Match(_) => &[],
            Self::Predicate(properties) => properties,
        }
    }
}

fn steps(labels: &LabelExpr, edge: &Edge, span: Span) -> Result<Path> {
    match labels {
        LabelExpr::Label(label) => {
            Ok(Path::Step(Edge { label: Some(label.clone()), ..edge.clone() }))
        }
        LabelExpr::Or(parts) => {
            parts.iter().map(|part| steps(part, edge, span)).try_collect().map(Path::Choice)
        }
        _ => Err(outside("`!`, `&` or `%` among relationship types", span)),
    }
}

fn may_coincide(left: &RelationshipPattern, right: &RelationshipPattern) -> bool {
    fn overlap(left: &LabelExpr, right: &LabelExpr) -> bool {
        match (left, right) {
            (LabelExpr::Label(left), LabelExpr::Label(right)) => left == right,
            (LabelExpr::Or(parts), other) | (other, LabelExpr::Or(parts)) => {
                parts.iter().any(|part| overlap(part, other))
            }
            _ => true,
        }
    }
    left.labels.as_ref().zip(right.labels.as_ref()).is_none_or(|(left, right)| overlap(left, right))
}

/// Whether two nodes that a walk of such a length joins are also joined by such a trail. The
/// shortest walk is one, unless it must go out and back along the same relationship.
fn walks_are_trails(direction: Direction, Bounds { min, max }: Bounds) -> bool {
    min == 0 || min == 1 && direction != Direction::Either || max.is_some_and(|max| max <= 1)
}
