//! The nodes and relationships of an everyday pattern.

use cydiff_model::{Feature, NodeId, Value};
use cydiff_syntax::ast::{
    Bounds, Direction, Element, Expr, ExprKind, LabelExpr, NodePattern, RelationshipPattern,
};

use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::*;

/// The least and the most relationships of a variable length. A large graph takes only the first.
const LENGTHS: [(u64, Option<u64>); 13] = [
    (1, Some(2)),
    (2, Some(2)),
    (0, Some(1)),
    (0, Some(2)),
    (1, Some(1)),
    (1, Some(3)),
    (1, None),
    (1, None),
    (0, None),
    (2, None),
    (2, Some(3)),
    (3, Some(3)),
    (1, Some(5)),
];
const LENGTHS_ON_LARGE_GRAPHS: usize = 5;

pub(super) fn bound(node: &Binding) -> Element {
    Element::Node(NodePattern { variable: Some(node.variable()), ..NodePattern::default() })
}

impl Builder<'_> {
    pub(super) fn pattern_from(&mut self, anchor: &Binding, may_bind: bool) -> Vec<Element> {
        let mut elements: Vec<_> =
            [bound(anchor)].into_iter().chain(self.hop_from(anchor, may_bind, 28).0).collect();
        // The bound end is not always the one that is written first.
        if self.is_small() && self.dice.chance(15) {
            crate::pattern::mirror(&mut elements);
        }
        elements
    }

    /// A relationship and the node after it, and that node's variable if it is no hub. The length
    /// varies in `varying` percent of the queries that have all their options.
    pub(super) fn hop_from(
        &mut self,
        from: &Binding,
        may_bind: bool,
        varying: usize,
    ) -> ([Element; 2], Option<Binding>) {
        let (mut link, witness, to) = self.link_from(from);
        // Two hops that turn at a hub would take quadratic time.
        let is_linear = link.labels.is_some() && link.direction != Direction::Either;
        if (self.is_small() || is_linear) && self.dice.chance(self.optional(varying)) {
            link.length = self.short_length(link.direction);
        }
        self.estimate.multiply(self.estimate.degree(link.direction));
        if self.is_small() && self.dice.chance(self.optional(12)) {
            link.properties = witness.as_ref().and_then(|it| self.one_property_of(it));
        }
        if may_bind && link.length.is_none() && self.dice.chance(self.optional(55)) {
            let binding = self.fresh(RELATIONSHIP);
            link.variable = Some(self.bind(Binding { witness, may_be_null: false, ..binding }));
        } else if may_bind && link.length.is_some() && self.uses(Feature::RelationshipLists, 25) {
            let binding = self.fresh(RELATIONSHIP.list());
            link.variable = Some(self.bind(binding));
        }
        if let Some(known) = self.node_to_return_to(to) {
            return ([Element::Relationship(link), bound(&known)], Some(known));
        }
        let is_named = may_bind && !self.dice.chance(if self.is_bare { 35 } else { 12 });
        let (mut node, binding) = self.plain_node(to, is_named);
        if self.is_small() && self.dice.chance(self.optional(14)) {
            node.properties = to.and_then(|node| self.one_property_of(&Value::Node(node)));
        }
        let next = (is_named && self.is_light(&node)).then_some(binding);
        ([Element::Relationship(link), Element::Node(node)], next)
    }

    /// Describes a relationship at the witness of `from`, and gives it with its other end.
    fn link_from(
        &mut self,
        from: &Binding,
    ) -> (RelationshipPattern, Option<Value>, Option<NodeId>) {
        let here = |node: NodeId| from.witness == Some(Value::Node(node));
        let links =
            self.graph.relationships.iter().filter(|(_, it)| here(it.source) || here(it.target));
        let link = self.dice.among(links);
        let (mut direction, to) = match link {
            Some((_, link)) if here(link.source) => (Direction::Right, Some(link.target)),
            Some((_, link)) => (Direction::Left, Some(link.source)),
            None => (Direction::Right, None),
        };
        let witness = link.map(|(id, _)| Value::Relationship(*id));
        let label = link.map(|(_, link)| link.label.clone());
        if self.uses(Feature::UndirectedRelationships, self.optional(24)) {
            direction = Direction::Either;
        }
        let labels = if self.is_small() && self.uses(Feature::TypeAlternatives, self.optional(12)) {
            Some(LabelExpr::Or(self.two_labels(RELATIONSHIP)))
        } else {
            let label = label.unwrap_or_else(|| self.label(RELATIONSHIP));
            self.dice.chance(75).then_some(LabelExpr::Label(label))
        };
        (RelationshipPattern { direction, labels, ..Default::default() }, witness, to)
    }

    /// A bound node at which a hop may end: most often one that the witness leads to.
    fn node_to_return_to(&mut self, to: Option<NodeId>) -> Option<Binding> {
        self.is_small().then_some(())?;
        let is_any = self.dice.chance(4);
        let is_there = |it: &Binding| to.is_some_and(|to| it.witness == Some(Value::Node(to)));
        let known = self.binding_where(|it| it.of_type == NODE && (is_any || is_there(it)))?;
        (is_any || self.dice.chance(30)).then_some(known)
    }

    /// `{key: value}`, as an entity has it.
    fn one_property_of(&mut self, entity: &Value) -> Option<Expr> {
        let key = self.key().name;
        let value = self.properties_of(entity)?.get(key)?.clone();
        Some(ExprKind::Map(vec![(key.into(), self.spell(value))]).into())
    }

    /// `*1..2` and the like, if there is room for the rows.
    fn short_length(&mut self, direction: Direction) -> Option<Bounds> {
        let count = if self.is_small() { LENGTHS.len() } else { LENGTHS_ON_LARGE_GRAPHS };
        let (min, max) = self.dice.one_of(&LENGTHS[..count]);
        let max = max.or((!self.has(Feature::UnboundedLength)).then_some(3));
        let is_known =
            self.has(Feature::VariableLength) && (min > 0 || self.has(Feature::ZeroLength));
        let max = [max, Some(min.max(2))]
            .into_iter()
            .find(|&max| is_known && self.estimate.fits(self.paths(direction, max)))?;
        let growth = self.paths(direction, max) / self.estimate.degree(direction);
        self.estimate.multiply(growth.max(1.0));
        Some(Bounds { min, max })
    }

    /// A node pattern that the witness matches, most often with a label.
    pub(super) fn plain_node(
        &mut self,
        witness: Option<NodeId>,
        is_named: bool,
    ) -> (NodePattern, Binding) {
        let label = match witness {
            Some(node) => self.dice.among(self.graph.nodes[&node].labels.iter()).cloned(),
            None => Some(self.label(NODE)),
        };
        let mut labels = label.filter(|_| !self.dice.chance(25)).map(LabelExpr::Label);
        let witness = witness.map(Value::Node);
        if self.is_small() && self.dice.chance(self.optional(30)) {
            labels = self.labels_fitting(NODE, witness.as_ref());
        }
        let binding = Binding { witness, may_be_null: false, ..self.fresh(NODE) };
        let variable = is_named.then(|| self.bind(binding.clone()));
        (NodePattern { variable, labels, ..NodePattern::default() }, binding)
    }

    /// Whether a node that matches has only a few relationships.
    pub(super) fn is_light(&self, node: &NodePattern) -> bool {
        self.large.as_ref().is_none_or(
            |large| matches!(&node.labels, Some(LabelExpr::Label(label)) if *label != large.hub),
        )
    }
}
