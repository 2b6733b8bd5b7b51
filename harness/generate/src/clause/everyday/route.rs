//! Everyday queries that start from paths: all between some nodes, or the shortest.

use cydiff_model::{Feature, Value};
use cydiff_syntax::ast::{
    Bounds, ClauseKind, Direction, Element, ExprKind, LabelExpr, Match, NodePattern, Pattern,
    RelationshipPattern, Selector,
};

use super::Rows;
use super::source::Source;
use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::*;

impl Builder<'_> {
    /// `MATCH p = (a)-[*]->(b)` on a small graph.
    pub(super) fn routes(&mut self) -> Option<Source> {
        let start = self.dice.among(self.graph.relationships.values()).map(|link| link.source);
        let (mut first, from) = self.plain_node(start, true);
        first.properties = self.maybe(45, |it| it.key_of(start));
        self.estimate.multiply(if first.properties.is_some() { 2.0 } else { self.estimate.nodes });
        let ([link, last], anchor) = self.hop_from(&from, true, 200);
        let may_select = matches!(&link, Element::Relationship(link)
            if link.properties.is_none() && link.length.is_some_and(|it| it.min <= 1));
        let selector = may_select.then(|| self.shortest()).flatten();
        let pattern = self.named(selector, vec![Element::Node(first), link, last]);
        let filter = self.about_newest(|it| it.everyday_filter(40));
        let clause = Match { optional: false, patterns: vec![pattern], filter };
        Some((vec![ClauseKind::Match(clause)], Rows { anchor, unique: None }))
    }

    /// Paths along a large graph's chain, from one node of it. All of them would be quadratic.
    pub(super) fn routes_along_chain(&mut self) -> Option<Source> {
        let chain = self.large.as_ref()?.chain.clone()?;
        let (low, high) = (*chain.start(), *chain.end());
        let (from, to, direction) = self.pick(&[
            (4, true, (low, high, Direction::Right)),
            (2, true, (high, low, Direction::Left)),
            (2, self.has(Feature::UndirectedRelationships), (low + 2, high, Direction::Either)),
        ])?;
        let longest = from.abs_diff(to);
        let edge = self.dice.one_of(&[longest, longest - 1, longest / 2, 33, 17]);
        let is_open = self.uses(Feature::UnboundedLength, 50);
        let length = match self.dice.count(&[3, 1, 1]) {
            0 => Bounds { min: 1, max: (!is_open).then_some(edge) },
            1 => Bounds { min: edge, max: Some(edge) },
            _ => Bounds { min: edge, max: (!is_open).then_some(longest + 1) },
        };
        let selector = (length.min == 1).then(|| self.shortest()).flatten();
        let labels = Some(LabelExpr::Label(self.vocabulary.relationship_types[2].into()));
        let link =
            RelationshipPattern { direction, labels, length: Some(length), ..Default::default() };
        let (first, _) = self.node_of_chain(Some(from));
        let has_goal = selector.is_some() || self.dice.chance(20);
        let (last, anchor) = self.node_of_chain(has_goal.then_some(to));
        self.estimate.multiply(longest as f64);
        let pattern = self.named(selector, vec![first, Element::Relationship(link), last]);
        let clause = Match { optional: false, patterns: vec![pattern], filter: None };
        Some((vec![ClauseKind::Match(clause)], Rows { anchor: Some(anchor), unique: None }))
    }

    fn node_of_chain(&mut self, main: Option<i64>) -> (Element, Binding) {
        let key = self.vocabulary.main_key.name;
        let entry = main.map(|main| (key.into(), self.spell(Value::Integer(main))));
        let binding = Binding { may_be_null: false, ..self.fresh(NODE) };
        let node = NodePattern {
            variable: Some(self.bind(binding.clone())),
            labels: Some(LabelExpr::Label(self.vocabulary.labels[0].into())),
            properties: entry.map(|entry| ExprKind::Map(vec![entry]).into()),
            ..NodePattern::default()
        };
        (Element::Node(node), binding)
    }

    fn shortest(&mut self) -> Option<Selector> {
        let is_all = self.dice.chance(45);
        let selector = if is_all { Selector::AllShortestPaths } else { Selector::ShortestPath };
        self.uses(Feature::ShortestPath, 45).then_some(selector)
    }

    fn named(&mut self, selector: Option<Selector>, elements: Vec<Element>) -> Pattern {
        let path = Binding { may_be_null: false, ..self.fresh(PATH) };
        let variable = self.uses(Feature::NamedPaths, 90).then(|| self.bind(path));
        Pattern { variable, selector, elements, ..Pattern::default() }
    }
}
