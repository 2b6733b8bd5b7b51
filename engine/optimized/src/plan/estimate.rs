//! Estimates of how many rows a step gives, from the store's statistics.

use cydiff_syntax::ast::{BinaryOp, ComparisonOp, Direction};

use itertools::Itertools;

use super::leaves::label_tests;
use super::optimize::Optimizer;
use super::{Hop, Link, LinkKind, Paths, QueryGraph};
use crate::expression::logic::truth;
use crate::expression::{Expr, Op, Rules, binary, compare};
use crate::storage::{Entity, LabelTest, Properties, Token};

/// Below this many values, a guess costs less than a sample could save.
const WORTH_SAMPLING: usize = 256;

/// How the labels at the ends of a link bear on its matches.
#[derive(Clone, Copy)]
pub struct LabelFit {
    /// The share of all nodes that passes the labels of `from`, and of `to`.
    pub shares: [f64; 2],
    /// How many times more of its relationships join such nodes than chance would have it.
    pub affinity: f64,
}

impl Optimizer<'_> {
    /// All counts are one too high, so that an empty graph still gives sensible ratios.
    pub fn nodes_with(&self, label: Option<&Token>) -> f64 {
        let all = self.store.alive(Entity::Node).count;
        label.map_or(all, |label| self.store.label_count(label.symbol)) as f64 + 1.0
    }

    fn relationships_of(&self, types: Option<&LabelTest>) -> f64 {
        match types {
            Some(LabelTest::Is(token)) => self.store.type_count(token.symbol) as f64 + 1.0,
            Some(LabelTest::Or(tests)) => {
                tests.iter().map(|test| self.relationships_of(Some(test))).sum()
            }
            _ => self.store.alive(Entity::Relationship).count as f64 + 1.0,
        }
    }

    fn degree(&self, hop: &Hop) -> f64 {
        let sides = if hop.direction == Direction::Either { 2.0 } else { 1.0 };
        sides * self.relationships_of(hop.types.as_ref()) / self.nodes_with(None)
    }

    /// The matches of a link from one node.
    pub fn fan_out(&self, link: &Link) -> f64 {
        match &link.kind {
            LinkKind::Hop(hop) => self.degree(hop),
            LinkKind::Repeat(_) if link.known.is_some() => 1.0,
            LinkKind::Repeat(repeat) => {
                let once: f64 = repeat.hops.iter().map(|hop| self.degree(hop)).product();
                let paths = 1.0 + once.powi(repeat.bounds.max.map_or(6, |max| max.min(6) as i32));
                if repeat.paths == Paths::All { paths } else { paths.min(self.nodes_with(None)) }
            }
            LinkKind::Regular(_) => self.nodes_with(None),
            LinkKind::Select(_) => self.nodes_with(None) * self.relationships_of(None),
        }
    }

    /// A type mostly joins nodes of certain labels. A sample of its relationships shows which.
    pub fn label_fit(&self, link: &Link, graph: &QueryGraph) -> LabelFit {
        let Some(Hop { direction, types: Some(LabelTest::Is(of_type)) }) = link.hop() else {
            return LabelFit { shares: [1.0; 2], affinity: 1.0 };
        };
        let tests = [link.from, link.to].map(|end| label_tests(graph, end).collect_vec());
        let shares: [f64; 2] =
            tests.each_ref().map(|it| it.iter().map(|it| self.label_share(it)).product());
        let passes =
            |end: usize, node| tests[end].iter().all(|it| self.store.node_passes(node, it));
        let (mut fitting, mut tried) = (0.0, 0.0);
        for [source, target] in self.store.sample_of_type(of_type.symbol) {
            for (against, from, to) in
                [(Direction::Left, source, target), (Direction::Right, target, source)]
            {
                if *direction != against {
                    tried += 1.0;
                    fitting += f64::from(passes(0, from) && passes(1, to));
                }
            }
        }
        // One more that fits by chance stands for what the sample may have missed.
        LabelFit { shares, affinity: (fitting / (shares[0] * shares[1]) + 1.0) / (tried + 1.0) }
    }

    fn label_share(&self, test: &LabelTest) -> f64 {
        match test {
            LabelTest::Is(label) => self.nodes_with(Some(label)) / self.nodes_with(None),
            _ => 0.5,
        }
    }

    /// The share of rows that a predicate keeps.
    pub fn selectivity(&self, predicate: &Expr, graph: &QueryGraph) -> f64 {
        let equal = |side: &Expr| match &side.op {
            Op::Property(_) => self.equal_share(side, graph),
            Op::Slot(_) => 1.0 / self.nodes_with(None),
            _ => 0.2,
        };
        match (&predicate.op, &predicate.operands[..]) {
            (Op::HasLabels(test), _) => self.label_share(test),
            (Op::Compare(ComparisonOp::Equal), [left, right]) => match (&left.op, &right.op) {
                (Op::Property(_), _) => equal(left),
                (_, Op::Property(_)) => equal(right),
                _ => equal(left).min(equal(right)),
            },
            (Op::Binary(BinaryOp::In), [item, list]) => {
                let length = match list.as_constant() {
                    Some(cydiff_model::Value::List(items)) => items.len() as f64,
                    _ => 10.0,
                };
                (equal(item) * length).min(0.5)
            }
            (Op::Compare(ComparisonOp::NotEqual) | Op::Agrees, _) => 0.9,
            _ => self.sampled_share(predicate, graph).unwrap_or(0.5),
        }
    }

    /// The values of `x.key`, and whether `x` is a relationship. If it is unknown, it is taken for a
    /// node.
    fn stored(&self, property: &Expr, graph: &QueryGraph) -> Option<(&Properties, Entity)> {
        let Op::Property(key) = &property.op else { return None };
        let subject = property.operands[0].as_slot();
        let is_link = graph.links.iter().any(|link| Some(link.relationships) == subject);
        let entity = if is_link { Entity::Relationship } else { Entity::Node };
        Some((self.store.column(entity, key.symbol)?, entity))
    }

    /// For a predicate that tests a property against a constant.
    fn sampled_share(&self, predicate: &Expr, graph: &QueryGraph) -> Option<f64> {
        let [property, constant] = &predicate.operands[..] else { return None };
        let (constant, (column, _)) = (constant.as_constant()?, self.stored(property, graph)?);
        let sample = (column.count() >= WORTH_SAMPLING).then(|| column.sample())?;
        let passes = |value| match predicate.op {
            Op::Compare(op) => compare(op, value, constant, Rules::default()),
            Op::Binary(op @ (BinaryOp::StartsWith | BinaryOp::EndsWith | BinaryOp::Contains)) => {
                truth(&binary(op, value, constant, Rules::default()).ok()?).ok()?
            }
            _ => None,
        };
        let (passed, tried) = sample
            .iter()
            .filter_map(passes)
            .fold((0.5, 1.0), |(passed, tried), pass| (passed + f64::from(pass), tried + 1.0));
        Some(passed / tried)
    }

    fn equal_share(&self, property: &Expr, graph: &QueryGraph) -> f64 {
        let nodes = self.nodes_with(None);
        match self.stored(property, graph) {
            Some((column, entity)) if column.count() >= WORTH_SAMPLING => {
                column.entities_per_value()
                    / if entity == Entity::Node { nodes } else { column.count() as f64 }
            }
            Some((column, Entity::Node)) => {
                (1.0 + column.count() as f64).sqrt().min(nodes / 5.0) / nodes
            }
            _ => 0.2,
        }
    }

    /// Whether a hop, followed in this direction, leads only to nodes that pass a test.
    pub fn implies(&self, hop: &Hop, direction: Direction, test: &LabelTest) -> bool {
        let types = hop.types.as_ref().filter(|_| self.rewrites.implied_labels);
        types.is_some_and(|types| self.store.all_ends_pass(types, direction, test))
    }
}
