//! Cyclic patterns, for which engines have joins of their own that a random walk seldom calls for.

use cydiff_model::Feature;
use cydiff_syntax::ast::{
    Direction, Element, LabelExpr, NodePattern, Pattern, RelationshipPattern,
};

use crate::builder::Builder;
use crate::types::*;

/// The number of corners, and the chains of corners that relationships join.
const FIGURES: [(usize, &[&[usize]]); 5] = [
    (3, &[&[0, 1, 2], &[0, 2]]),
    (3, &[&[0, 1, 2, 0]]),
    (3, &[&[0, 1], &[0, 2], &[1, 2]]),
    (4, &[&[0, 1, 3], &[0, 2, 3]]),
    (4, &[&[0, 1, 2, 3, 0]]),
];

impl Builder<'_> {
    /// It is likelier on a graph that is large enough to change a plan.
    pub(super) fn figure(&mut self) -> Option<Vec<Pattern>> {
        let percent = if self.graph.nodes.len() > 5 { 20 } else { 2 };
        let (corners, chains) = self.dice.one_of(&FIGURES);
        let paths = self.estimate.paths(Direction::Right, Some(corners as u64 - 1), false);
        if !(self.uses(Feature::PatternTuples, percent)
            && self.estimate.affords(self.estimate.nodes * paths))
        {
            return None;
        }
        self.estimate.multiply(paths);
        let [labels, types] = [self.vocabulary.labels, self.vocabulary.relationship_types]
            .map(|names| self.maybe(55, |it| LabelExpr::Label(it.dice.one_of(names).into())));
        let variables: Vec<_> = (0..corners).map(|_| self.bind_later(NODE)).collect();
        let node = |corner: &usize| {
            let (variable, labels) = (Some(variables[*corner].clone()), labels.clone());
            Element::Node(NodePattern { variable, labels, ..NodePattern::default() })
        };
        let link = RelationshipPattern {
            direction: Direction::Right,
            labels: types,
            ..Default::default()
        };
        let pattern = |chain: &&[usize]| {
            let hops =
                chain[1..].iter().flat_map(|it| [Element::Relationship(link.clone()), node(it)]);
            Pattern {
                elements: [node(&chain[0])].into_iter().chain(hops).collect(),
                ..Pattern::default()
            }
        };
        Some(chains.iter().map(pattern).collect())
    }
}
