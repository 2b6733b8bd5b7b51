//! Node patterns and relationship patterns.

use std::iter;

use cydiff_model::{Name, NodeId, RelationshipId, RepeatedRelationshipList, Value};
use cydiff_syntax::ast::{Bounds, Direction, LabelExpr, NodePattern, RelationshipPattern};

use super::walk::{Condition, Walk};
use crate::Result;
use crate::open::Evaluator;
use crate::sequence::Sequence;

impl Evaluator<'_> {
    /// The walk's last node satisfies the variable, labels and properties. The first may be any.
    pub(super) fn node<'q>(
        &self,
        pattern: &'q NodePattern,
        walk: Walk<'q>,
    ) -> Result<Vec<Walk<'q>>> {
        let is_labelled = |id: &NodeId| self.has_labels(*id, pattern.labels.as_ref());
        let ending_at = |id: NodeId, walk| {
            let Some(walk) = self.bind(&pattern.variable, |_| id.into(), walk)? else {
                return Ok(None);
            };
            let walk = walk.owing(pattern.filter.as_ref().map(Condition::Filter));
            self.with_properties(id.into(), &pattern.properties, walk)
        };
        match walk.end() {
            Some(end) => self.gather(is_labelled(&end).then_some(walk), |it| ending_at(end, it)),
            None => {
                let starts = self.starts(pattern, &walk.record)?.into_iter().filter(is_labelled);
                self.gather(starts, |id| {
                    ending_at(id, Walk { nodes: Sequence::of(id), ..walk.clone() })
                })
            }
        }
    }

    pub(super) fn has_labels(&self, node: NodeId, wanted: Option<&LabelExpr>) -> bool {
        self.store()
            .graph()
            .nodes
            .get(&node)
            .is_some_and(|node| wanted.is_none_or(|wanted| satisfies(node.labels.iter(), wanted)))
    }

    /// One relationship, or for `*m..n` a list of them.
    pub(super) fn relationship<'q>(
        &self,
        pattern: &'q RelationshipPattern,
        walk: Walk<'q>,
    ) -> Result<Vec<Walk<'q>>> {
        let start = walk.len();
        let bounds = pattern.length.unwrap_or(Bounds { min: 1, max: Some(1) });
        let walk = self.releasing_reused(pattern, walk);
        self.gather(self.rigid(bounds, walk, |walk| self.step(pattern, walk))?, |walk| {
            let value = |walk: &Walk| match pattern.length {
                Some(_) => Value::from_iter(walk.relationships.since(start)),
                None => Value::from(walk.relationships.last()),
            };
            let bound = self.bind(&pattern.variable, value, walk)?;
            Ok(bound.map(|walk| walk.owing(pattern.filter.as_ref().map(Condition::Filter))))
        })
    }

    /// Extends a walk by each relationship that satisfies the direction, types and properties.
    fn step<'q>(&self, pattern: &'q RelationshipPattern, walk: &Walk<'q>) -> Result<Vec<Walk<'q>>> {
        let Some(end) = walk.end() else { return Ok(Vec::new()) };
        let hops = self.hops(end, pattern.direction, pattern.labels.as_ref())?.into_iter();
        let hops = hops.filter(|&(id, _)| self.may_use(id, walk) && walk.usable.allows(id));
        self.gather(hops, |(id, next)| {
            self.with_properties(id.into(), &pattern.properties, walk.along(id, next))
        })
    }

    /// Each relationship at a node, with its other end. A self-loop is one hop either way.
    pub(super) fn hops(
        &self,
        from: NodeId,
        direction: Direction,
        types: Option<&LabelExpr>,
    ) -> Result<Vec<(RelationshipId, NodeId)>> {
        let store = self.store();
        let hops = store.attached(from)?.into_iter().filter_map(|(id, relationship)| {
            let next = match direction {
                Direction::Right | Direction::Either if relationship.source == from => {
                    relationship.target
                }
                Direction::Left | Direction::Either if relationship.target == from => {
                    relationship.source
                }
                _ => return None,
            };
            let is_wanted =
                types.is_none_or(|types| satisfies(iter::once(&relationship.label), types));
            (is_wanted && store.graph().nodes.contains_key(&next)).then_some((id, next))
        });
        Ok(hops.collect())
    }

    /// Under the `reuse` ruling, a list that this `MATCH` has bound may be walked again.
    fn releasing_reused<'q>(
        &self,
        pattern: &'q RelationshipPattern,
        mut walk: Walk<'q>,
    ) -> Walk<'q> {
        if self.rulings.repeated_relationship_list == RepeatedRelationshipList::Reuse
            && let Some(variable) = pattern.variable.as_ref().filter(|_| pattern.length.is_some())
            && walk.start.get(&variable.name).is_none()
            && let Some(Value::List(list)) = walk.record.get(&variable.name).cloned()
        {
            let others = walk.used.to_vec().into_iter().filter(|&id| !list.contains(&id.into()));
            walk.used = Sequence::default().with_all(others);
        }
        walk
    }
}

/// Whether a node's labels, or a relationship's type, satisfy a label expression.
pub fn satisfies<'n>(
    mut labels: impl Iterator<Item = &'n Name> + Clone,
    wanted: &LabelExpr,
) -> bool {
    match wanted {
        LabelExpr::Label(label) => labels.any(|it| it == label),
        LabelExpr::Wildcard => labels.next().is_some(),
        LabelExpr::Not(inner) => !satisfies(labels, inner),
        LabelExpr::And(all) => all.iter().all(|inner| satisfies(labels.clone(), inner)),
        LabelExpr::Or(any) => any.iter().any(|inner| satisfies(labels.clone(), inner)),
    }
}
