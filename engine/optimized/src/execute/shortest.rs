//! The shortest matches of a repeated hop, found breadth-first.

use cydiff_syntax::ast::Direction;
use hashbrown::HashMap;

use super::output::Output;
use super::repeat::Walk;
use crate::budget::Result;
use crate::plan::Paths;
use crate::storage::{Edge, Id};

/// A node at its distance from the root, with the edges by which shortest paths arrive.
struct Visit {
    node: Id,
    depth: u64,
    /// The earlier visit and the relationship, for the first arrival and then for any others.
    first: (usize, Id),
    others: Vec<(usize, Id)>,
}

/// What a search looks for. Visit 0 is always its root.
struct Goal {
    root: Id,
    target: Option<Id>,
    depth: u64,
    /// Whether the root may be reached again, as the end of a cycle.
    returns: bool,
    banned: Option<Id>,
}

impl Walk<'_> {
    pub fn breadth_first(&mut self, output: &mut Output) -> Result {
        let (min, depth) = (self.repeat.bounds.min, self.repeat.bounds.max.unwrap_or(u64::MAX));
        if min == 0 {
            self.emit(&[], output)?;
        }
        // Going out and back along one relationship is the shortest closed walk, but is no trail.
        let may_backtrack = self.repeat.trail && self.repeat.hops[0].direction == Direction::Either;
        if min > 0
            && depth > 0
            && may_backtrack
            && self.target.is_none_or(|target| target == self.start)
        {
            self.undirected_cycles(depth, output)?;
        }
        let returns = min > 0 && !may_backtrack;
        if self.target == Some(self.start) && !returns {
            return Ok(());
        }
        let visits = self.search(&Goal {
            root: self.start,
            target: self.target,
            depth,
            returns,
            banned: None,
        })?;
        let looked_at = output.wants(self.link.relationships) || !self.repeat.exports.is_empty();
        for (index, visit) in visits.iter().enumerate().skip(1) {
            if self.target.is_some_and(|target| target != visit.node) {
                continue;
            }
            if looked_at || self.repeat.paths == Paths::AllShortest {
                self.emit_all(None, &visits, index, output)?;
            } else {
                output.arrive(self.link, visit.node, self.row.index)?;
            }
        }
        Ok(())
    }

    /// Each first edge, and then the shortest ways back that do without it.
    fn undirected_cycles(&mut self, mut longest: u64, output: &mut Output) -> Result {
        let mut best = Vec::new();
        for first in self.neighbours[0].of(self.start) {
            if !self.accepts(self.start, &[first])? {
                continue;
            }
            let depth = if first.node == self.start { 0 } else { longest - 1 };
            let goal = Goal {
                root: first.node,
                target: Some(self.start),
                depth,
                returns: false,
                banned: Some(first.relationship),
            };
            let visits = self.search(&goal)?;
            let Some(back) = visits.iter().position(|visit| visit.node == self.start) else {
                continue;
            };
            if visits[back].depth + 1 < longest {
                longest = visits[back].depth + 1;
                best.clear();
            }
            if best.is_empty() || self.repeat.paths == Paths::AllShortest {
                best.push((first, visits, back));
            }
        }
        best.iter().try_for_each(|(first, visits, back)| {
            self.emit_all(Some(*first), visits, *back, output)
        })
    }

    fn search(&mut self, goal: &Goal) -> Result<Vec<Visit>> {
        let all = self.repeat.paths == Paths::AllShortest;
        let mut visits =
            vec![Visit { node: goal.root, depth: 0, first: (0, 0), others: Vec::new() }];
        let mut seen: HashMap<Id, usize> =
            (!goal.returns).then_some((goal.root, 0)).into_iter().collect();
        let (mut current, mut deepest) = (0, goal.depth);
        while let Some(&Visit { node, depth, .. }) =
            visits.get(current).filter(|visit| visit.depth < deepest)
        {
            for edge in self.neighbours[0].of(node).filter(|_| current == 0 || node != goal.root) {
                self.executor.budget.spend(1)?;
                let earlier = seen.get(&edge.node).copied();
                let useful = earlier.is_none_or(|earlier| all && visits[earlier].depth > depth);
                if !useful
                    || goal.banned == Some(edge.relationship)
                    || !self.accepts(node, &[edge])?
                {
                    continue;
                }
                let arrival = (current, edge.relationship);
                if let Some(earlier) = earlier {
                    visits[earlier].others.push(arrival);
                    continue;
                }
                seen.insert(edge.node, visits.len());
                visits.push(Visit {
                    node: edge.node,
                    depth: depth + 1,
                    first: arrival,
                    others: Vec::new(),
                });
                if goal.target == Some(edge.node) {
                    if !all {
                        return Ok(visits);
                    }
                    deepest = depth + 1;
                }
            }
            current += 1;
        }
        Ok(visits)
    }

    /// Each recorded path from the root to a visit, after an edge that leads to the root.
    fn emit_all(
        &mut self,
        prefix: Option<Edge>,
        visits: &[Visit],
        end: usize,
        output: &mut Output,
    ) -> Result {
        let offset = usize::from(prefix.is_some());
        let mut path = vec![prefix.unwrap_or_default(); offset + visits[end].depth as usize];
        // A visit that is still to be gone back from, and the edge that follows it in the path.
        let mut pending = vec![(end, None)];
        while let Some((index, following)) = pending.pop() {
            self.executor.budget.spend(1)?;
            let visit = &visits[index];
            if let Some(edge) = following {
                path[offset + visit.depth as usize] = edge;
            }
            if index == 0 {
                self.emit(&path, output)?;
                continue;
            }
            for &(earlier, relationship) in visit.others.iter().rev().chain([&visit.first]) {
                pending.push((earlier, Some(Edge { node: visit.node, relationship })));
            }
        }
        Ok(())
    }
}
