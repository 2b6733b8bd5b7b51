//! Node patterns and single relationships, each describing a step of the walk.

use cydiff_model::{Feature, NodeId, Relationship, RelationshipId, RepeatedRelationship, Value};
use cydiff_syntax::ast::{Direction, Element, Expr, ExprKind, NodePattern, RelationshipPattern};

use super::{Place, Style};
use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::*;
use crate::value::null;

impl Builder<'_> {
    pub(super) fn first_node(&mut self, is_linked: bool) -> Element {
        let has_room = self.estimate.fits(self.estimate.nodes);
        let percent = match self.trail.place {
            _ if !has_room => 100,
            Place::Predicate => self.if_terse(80, 100),
            _ if self.estimate.load.runs > 1.0 || is_linked => self.if_terse(60, 75),
            _ => self.if_terse(40, 15),
        };
        if let Some(bound) = self.reusable_node(percent, |_| true) {
            return self.bound_node(&bound);
        }
        let start = self.dice.among(self.graph.relationships.values()).filter(|_| is_linked);
        self.trail.at = match start {
            Some(link) => Some(self.dice.one_of(&[link.source, link.source, link.target])),
            None => self.dice.among(self.graph.nodes.keys().copied()),
        };
        self.estimate.multiply(self.estimate.nodes);
        self.new_node()
    }

    /// Where the walk has come back to a variable's node, naming it again closes a cycle.
    pub(super) fn next_node(&mut self) -> Element {
        let here = self.trail.at.map(Value::Node);
        let revisited = self.reusable_node(if self.is_loose { 25 } else { 60 }, |it| {
            here.is_some() && it.witness == here
        });
        match revisited.or_else(|| self.reusable_node(self.if_terse(10, 3), |_| true)) {
            Some(bound) => {
                self.estimate.multiply((2.0 / self.estimate.nodes).min(1.0));
                self.bound_node(&bound)
            }
            None => self.new_node(),
        }
    }

    fn reusable_node(
        &mut self,
        percent: usize,
        suits: impl Fn(&Binding) -> bool,
    ) -> Option<Binding> {
        let may_reuse = !self.trail.is_sealed && self.dice.chance(percent);
        may_reuse.then(|| self.binding_where(|it| it.of_type == NODE && suits(it)))?
    }

    pub(super) fn bound_node(&mut self, bound: &Binding) -> Element {
        self.trail.at = match bound.witness {
            Some(Value::Node(node)) => Some(node),
            _ => None,
        };
        let plain = NodePattern { variable: Some(bound.variable()), ..NodePattern::default() };
        Element::Node(if self.dice.chance(25) { self.described_node(plain) } else { plain })
    }

    pub(super) fn new_node(&mut self) -> Element {
        let mut node = self.described_node(NodePattern::default());
        let least = if self.scope.is_empty() { self.if_terse(65, 90) } else { 0 };
        let naming = self.trail.naming.max(least);
        if self.trail.place != Place::Predicate && self.dice.chance(naming) {
            let binding = self.bind_element(NODE, self.trail.at.map(Value::Node));
            node.filter = self.inline_filter(&binding);
            node.variable = Some(binding.variable());
        }
        Element::Node(node)
    }

    fn described_node(&mut self, node: NodePattern) -> NodePattern {
        let witness = self.trail.at.map(Value::Node);
        let (label, property) = if witness.is_some() { (32, 17) } else { (10, 3) };
        let labels =
            self.restriction(label, |it| it.labels_fitting(NODE, witness.as_ref())).flatten();
        let properties =
            self.restriction(property, |it| it.properties_fitting(witness.as_ref())).flatten();
        if properties.is_some() {
            self.estimate.multiply(0.6);
        }
        NodePattern { labels, properties, ..node }
    }

    fn bind_element(&mut self, of_type: Type, witness: Option<Value>) -> Binding {
        let binding = Binding { witness, may_be_null: false, ..self.fresh(of_type) };
        self.bind(binding.clone());
        binding
    }

    fn inline_filter(&mut self, binding: &Binding) -> Option<Expr> {
        let is_allowed = self.trail.place != Place::Definition && self.has(Feature::InlineWhere);
        self.restriction(if is_allowed { 11 } else { 0 }, |it| {
            it.plainly(|it| {
                it.maybe(80, |it| it.fact_about(binding)).flatten().unwrap_or_else(|| it.filter())
            })
        })
    }

    /// `{key: value}`, most often with a value that the witness has.
    pub(super) fn properties_fitting(&mut self, witness: Option<&Value>) -> Option<Expr> {
        let entries = self.several(&[0, 7, 1], |it| {
            let key = it.key();
            let actual =
                witness.and_then(|entity| it.properties_of(entity)?.get(key.name).cloned());
            let value = match actual {
                _ if it.dice.chance(4) => null(),
                _ if it.sees(ANY) && it.dice.chance(14) => it.plainly(|it| it.expr(key.of_type)),
                Some(Value::Integer(integer)) if it.uses(Feature::MixedTypes, 10) => {
                    it.spell((integer as f64).into())
                }
                Some(value) => it.spell(value),
                None => it.maybe(20, |it| it.constant(key.of_type))?,
            };
            Some((key.name.into(), value))
        });
        let mut entries: Vec<_> = entries.into_iter().flatten().collect();
        entries.dedup_by(|(left, _), (right, _)| left == right);
        (!entries.is_empty()).then(|| ExprKind::Map(entries).into())
    }

    fn exits(&self, node: NodeId) -> impl Iterator<Item = (&RelationshipId, &Relationship)> {
        self.graph.relationships.iter().filter(move |(id, link)| {
            (link.source == node || link.target == node) && !self.trail.used.contains(id)
        })
    }

    pub(super) fn can_step(&self) -> bool {
        self.trail.at.is_none_or(|node| self.exits(node).next().is_some())
    }

    /// Walks along an unused relationship, and describes it without a variable.
    pub(super) fn step(&mut self) -> (RelationshipPattern, Option<Value>) {
        let taken = self.trail.at.take().and_then(|from| self.exit(from));
        let direction = match taken {
            _ if self.estimate.fits(self.estimate.degree(Direction::Either))
                && self.uses(Feature::UndirectedRelationships, 32) =>
            {
                Direction::Either
            }
            Some((_, direction)) => direction,
            None => self.dice.one_of(&[Direction::Right, Direction::Left]),
        };
        let witness = taken.map(|(id, _)| Value::Relationship(id));
        let labels =
            self.restriction(40, |it| it.labels_fitting(RELATIONSHIP, witness.as_ref())).flatten();
        let properties =
            self.restriction(10, |it| it.properties_fitting(witness.as_ref())).flatten();
        (RelationshipPattern { direction, labels, properties, ..Default::default() }, witness)
    }

    fn exit(&mut self, from: NodeId) -> Option<(RelationshipId, Direction)> {
        let exits = self.exits(from).map(|(&id, link)| match link.source == from {
            true => (id, Direction::Right, link.target),
            false => (id, Direction::Left, link.source),
        });
        let exits: Vec<_> = exits.collect();
        let is_bound = |node| self.scope.iter().any(|it| it.witness == Some(Value::Node(node)));
        let weights = exits.iter().map(|&(_, direction, to)| {
            (1 + usize::from(direction == Direction::Right)) * if is_bound(to) { 3 } else { 1 }
        });
        let (id, direction, to) = exits[self.dice.weighted(weights)?];
        self.trail.used.push(id);
        self.trail.at = Some(to);
        Some((id, direction))
    }

    pub(super) fn relationship(&mut self) -> Element {
        let (mut link, witness) = self.step();
        if let Some(bound) = self.maybe(14, |it| it.reusable_relationship(RELATIONSHIP)).flatten() {
            self.trail.at = self.trail.at.filter(|_| bound.witness == witness);
            link.variable = Some(bound.variable());
            return Element::Relationship(link);
        }
        if let Some(repeated) = self.repeated_relationship() {
            link.variable = Some(repeated.variable());
            return Element::Relationship(link);
        }
        self.estimate.multiply(self.estimate.degree(link.direction));
        if self.dice.chance(self.trail.naming * 3 / 5) {
            let binding = self.bind_element(RELATIONSHIP, witness);
            link.filter = self.inline_filter(&binding);
            link.variable = Some(binding.variable());
        }
        Element::Relationship(link)
    }

    fn may_repeat_relationships(&self) -> bool {
        self.language.rulings.repeated_relationship == RepeatedRelationship::NoRows
            && self.trail.style == Style::Starred
    }

    /// A relationship of these same patterns, where the dialect lets it be named twice.
    fn repeated_relationship(&mut self) -> Option<Binding> {
        let may_repeat = self.may_repeat_relationships();
        let own = self.scope[self.trail.first_own..].iter().find(|it| it.of_type == RELATIONSHIP);
        own.filter(|_| may_repeat && self.dice.chance(8)).cloned()
    }

    /// A relationship, or a list of them, that an earlier clause has bound.
    pub(super) fn reusable_relationship(&mut self, of_type: Type) -> Option<Binding> {
        let may_repeat = of_type == RELATIONSHIP && self.may_repeat_relationships();
        let is_free = |it: &Binding| may_repeat || !self.trail.reused.contains(&it.name);
        let earlier = self.scope[..self.trail.first_own].iter();
        let earlier = earlier.filter(|it| it.of_type == of_type && !it.is_hidden && is_free(it));
        let bound = self.dice.among(earlier).filter(|_| !self.trail.is_sealed)?.clone();
        self.trail.reused.push(bound.name.clone());
        Some(bound)
    }
}
