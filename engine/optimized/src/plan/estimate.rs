//! Estimates of how many rows a step gives, from the store's statistics.

use cydiff_syntax::ast::{BinaryOp, ComparisonOp, Direction};

use itertools::Itertools;

use super::leaves::label_tests;
use super::optimize::Optimizer;
use super::{Hop, Link, LinkKind, Paths, QueryGraph};
use crate::expression::{Expr, Op};
use crate::storage::{Entity, LabelTest, Token};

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
    pub fn selectivity(&self, predicate: &Expr) -> f64 {
        let equal = |side: &Expr| match &side.op {
            Op::Property(key) => self.equal_share(key),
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
            _ => 0.5,
        }
    }

    fn equal_share(&self, key: &Token) -> f64 {
        match self.store.column(Entity::Node, key.symbol) {
            Some(column) if column.count() >= WORTH_SAMPLING => {
                column.entities_per_value(self.store.end(Entity::Node)) / self.nodes_with(None)
            }
            Some(column) => {
                (1.0 + column.count() as f64).sqrt().min(self.nodes_with(None) / 5.0)
                    / self.nodes_with(None)
            }
            None => 0.2,
        }
    }
}
