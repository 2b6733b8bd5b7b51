//! Reading what a query has just made, changed or deleted.

use cydiff_model::{Aggregator, Feature};
use cydiff_syntax::ast::{
    ClauseKind, Direction, Element, Expr, ExprKind, Merge, NodePattern, Pattern, Projection,
    RelationshipPattern,
};

use super::hop::bound;
use super::source::matching;
use super::step::Step;
use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::*;

impl Builder<'_> {
    /// The clauses that follow a write of the outermost query.
    pub(in crate::clause) fn reread(&mut self, write: &ClauseKind) -> Vec<ClauseKind> {
        let (with, is_small) = (self.has(Feature::With), self.is_small());
        let has_deleted = self.scope.iter().any(|binding| binding.is_deleted);
        let step = self.apply_to(
            write,
            &[
                (3, with && self.language.aggregates(Aggregator::Count), |it, _| it.recount()),
                (if has_deleted { 14 } else { 4 }, with && is_small, |it, _| it.revisit()),
                (6, with && is_small && self.sees(ANY), Self::match_again),
                (2, is_small && self.has(Feature::Merge), Self::merge_again),
                (2, with && is_small && self.sees(ANY), |it, _| {
                    let passed = ClauseKind::With(it.project_all(None));
                    Some([passed].into_iter().chain(it.related_scan(false)).collect())
                }),
            ],
        );
        step.unwrap_or_default()
    }

    /// Goes down to one row, and scans what the writes have left.
    fn recount(&mut self) -> Step {
        let count = self.aggregate_call(Aggregator::Count, Vec::new());
        let mut clauses = vec![ClauseKind::With(self.project(vec![(count, INTEGER)]))];
        self.estimate.cap(1.0);
        let hops = self.is_small() && self.dice.chance(40);
        clauses.extend(if hops { self.hops().0 } else { self.scan().0 });
        Some(clauses)
    }

    /// Names an entity in a pattern: most often a deleted one, which must then match nothing.
    fn revisit(&mut self) -> Step {
        let entities = self.scope.iter().filter(|it| ENTITY.accepts(it.of_type));
        let deleted = self.dice.among(entities.clone().filter(|it| it.is_deleted));
        let entity =
            deleted.filter(|_| !self.dice.chance(30)).or_else(|| self.dice.among(entities));
        let entity = entity?.clone();
        let mut clauses = vec![ClauseKind::With(self.project_all_and(&entity))];
        let optional = self.uses(Feature::OptionalMatch, 45);
        if entity.of_type == RELATIONSHIP {
            let variable = Some(entity.variable());
            let direction = Direction::Right;
            let link = RelationshipPattern { variable, direction, ..Default::default() };
            let [from, to] = [true, false].map(|is_named| self.any_node(is_named, optional));
            clauses.push(matching(optional, vec![from, Element::Relationship(link), to], None));
        } else if self.dice.chance(20) {
            clauses.push(matching(optional, vec![bound(&entity)], None));
        } else if let Some(value) = self.maybe(30, |it| it.about_neighbours(&entity)).flatten() {
            clauses.push(ClauseKind::With(self.project_all(Some(value))));
        } else {
            clauses.push(self.expansion(&entity, optional));
        }
        Some(clauses)
    }

    /// Passes on one more variable, which stays hidden if it is, so that nothing reads its keys.
    fn project_all_and(&mut self, kept: &Binding) -> Projection {
        let hide = |scope: &mut [Binding], is_hidden| {
            let same = scope.iter_mut().filter(|binding| binding.name == kept.name);
            same.for_each(|binding| binding.is_hidden = is_hidden);
        };
        hide(&mut self.scope, false);
        let projection = self.project_all(None);
        hide(&mut self.scope, kept.is_hidden);
        projection
    }

    fn any_node(&mut self, is_named: bool, may_be_null: bool) -> Element {
        let binding = Binding { may_be_null, ..self.fresh(NODE) };
        let variable = is_named.then(|| self.bind(binding));
        Element::Node(NodePattern { variable, ..NodePattern::default() })
    }

    fn match_again(&mut self, write: &ClauseKind) -> Step {
        self.estimate.affords(self.estimate.nodes).then_some(())?;
        let mut elements = self.likeness(write)?;
        let passed = ClauseKind::With(self.project_all(None));
        let optional = self.uses(Feature::OptionalMatch, 25);
        if let Some(Element::Node(node)) = elements.last_mut()
            && node.variable.is_none()
        {
            let binding = Binding { may_be_null: optional, ..self.fresh(NODE) };
            node.variable = Some(self.bind(binding));
        }
        self.estimate.multiply(self.estimate.nodes / 2.0);
        Some(vec![passed, matching(optional, elements, None)])
    }

    fn merge_again(&mut self, write: &ClauseKind) -> Step {
        self.estimate.fits(self.estimate.evaluations()).then_some(())?;
        let pattern = Pattern { elements: self.likeness(write)?, ..Pattern::default() };
        self.estimate.multiply(self.estimate.evaluations());
        Some(vec![ClauseKind::Merge(Merge {
            pattern,
            on_create: Vec::new(),
            on_match: Vec::new(),
        })])
    }

    /// A pattern that matches what a clause has made. It binds nothing.
    fn likeness(&mut self, write: &ClauseKind) -> Option<Vec<Element>> {
        let made = match write {
            ClauseKind::Create(patterns) => &patterns.first()?.elements,
            ClauseKind::Merge(merge) => &merge.pattern.elements,
            ClauseKind::Foreach { body, .. } => return self.likeness(&body.first()?.kind),
            _ => return None,
        };
        let constant = |properties: &Option<Expr>| {
            let is_map = |it: &Expr| matches!(it.kind, ExprKind::Map(_));
            properties.clone().filter(|it| is_map(it) && it.variables().is_empty())
        };
        let alike = made.iter().map(|element| match element {
            Element::Node(node) => {
                let known = self.visible().find(|it| Some(it.variable()) == node.variable).cloned();
                let is_bare = node.labels.is_none() && node.properties.is_none();
                match known.filter(|_| made.len() > 1 && (is_bare || self.dice.chance(40))) {
                    Some(known) => Some(bound(&known)),
                    // A typed engine has no node without a label.
                    None if is_bare && !self.has(Feature::Schemaless) => None,
                    None => {
                        let (labels, properties) =
                            (node.labels.clone(), constant(&node.properties));
                        Some(Element::Node(NodePattern {
                            labels,
                            properties,
                            ..Default::default()
                        }))
                    }
                }
            }
            Element::Relationship(link) => {
                let properties = constant(&link.properties);
                let link = RelationshipPattern { variable: None, properties, ..link.clone() };
                Some(Element::Relationship(link))
            }
            _ => None,
        });
        alike.collect()
    }
}
