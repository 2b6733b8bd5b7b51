//! Variable-length relationships and quantified groups, matched depth-first.

use cydiff_model::{Value, limits};
use cydiff_syntax::ast::Bounds;
use itertools::Itertools;

use super::output::Output;
use super::{Batch, Executor, relationship_ids};
use crate::budget::Result;
use crate::expression::Row;
use crate::plan::{Link, Paths, Repeat};
use crate::storage::{Edge, Entity, Id, Neighbours};

/// Where relationships may repeat, this is all that ends a search with no upper bound.
const LONGEST_PATH: usize = limits::LIST_ITEMS / 5;

/// The search from one row. Its paths are edges, in the order in which they were followed.
pub struct Walk<'a> {
    pub executor: &'a Executor<'a>,
    pub link: &'a Link,
    pub repeat: &'a Repeat,
    /// For each hop, in the order in which they are followed.
    pub neighbours: &'a [Neighbours<'a>],
    pub row: Row<'a>,
    pub start: Id,
    pub target: Option<Id>,
}

impl Executor<'_> {
    pub(super) fn repeat(
        &self,
        link: &Link,
        repeat: &Repeat,
        batch: &Batch,
        output: &mut Output,
    ) -> Result {
        let mut neighbours = repeat
            .hops
            .iter()
            .map(|hop| self.neighbours(link.heading(hop), hop.types.as_ref()))
            .collect_vec();
        if link.reversed {
            neighbours.reverse();
        }
        let targets = link.closes.then(|| batch.ids(link.to)).transpose()?;
        for (index, &start) in batch.ids(link.from)?.iter().enumerate() {
            let (row, target) =
                (Row::new(batch, index), targets.as_ref().map(|targets| targets[index]));
            let mut walk =
                Walk { executor: self, link, repeat, neighbours: &neighbours, row, start, target };
            match repeat.paths {
                Paths::All => walk.depth_first(output)?,
                Paths::OneShortest | Paths::AllShortest => walk.breadth_first(output)?,
            }
        }
        Ok(())
    }
}

impl Walk<'_> {
    /// The relationships to follow, if the variable is bound already.
    fn course(&self) -> Result<Option<Vec<Id>>> {
        let Some(known) = self.link.known else { return Ok(None) };
        let mut course = relationship_ids(&self.row.get(known)?).collect_vec();
        if self.link.reversed {
            course.reverse();
        }
        Ok(Some(course))
    }

    fn depth_first(&mut self, output: &mut Output) -> Result {
        let (Bounds { min, max }, course) = (self.repeat.bounds, self.course()?);
        let exactly = course.as_ref().map(|course| course.len() as u64);
        let (min, max) = (
            min.max(exactly.unwrap_or(0)),
            max.into_iter().chain(exactly).min().unwrap_or(u64::MAX),
        );
        let horizon = match self.repeat.horizon.map(|slot| self.row.get(slot)).transpose()? {
            Some(Value::Integer(horizon)) => horizon as usize,
            _ => usize::MAX,
        };
        if min == 0 {
            self.emit(&[], output)?;
        }
        if max == 0 || max < min {
            return Ok(());
        }
        let width = self.neighbours.len();
        let (mut path, mut choices) = (Vec::<Edge>::new(), vec![self.neighbours[0].of(self.start)]);
        while let Some(edges) = choices.last_mut() {
            let Some(edge) = edges.next() else {
                choices.pop();
                path.pop();
                continue;
            };
            self.executor.budget.spend(1 + path.len() / 8)?;
            let repeats = self.repeat.trail
                && path.iter().any(|taken| taken.relationship == edge.relationship);
            if repeats
                || course.as_ref().is_some_and(|course| course[path.len()] != edge.relationship)
            {
                continue;
            }
            if path.len() >= horizon {
                self.executor.truncated.set(true);
                continue;
            }
            path.push(edge);
            let (repetitions, hop) =
                if width == 1 { (path.len(), 0) } else { (path.len() / width, path.len() % width) };
            let accepted = hop != 0 || self.accepts_last(&path)?;
            if accepted && hop == 0 && repetitions as u64 >= min {
                self.emit(&path, output)?;
            }
            if !accepted || repetitions as u64 == max {
                path.pop();
            } else if path.len() > LONGEST_PATH {
                return Err(limits::exceeded("relationships in a path", LONGEST_PATH).into());
            } else {
                choices.push(self.neighbours[hop].of(edge.node));
            }
        }
        Ok(())
    }

    fn node_before(&self, path: &[Edge], position: usize) -> Id {
        position.checked_sub(1).map_or(self.start, |last| path[last].node)
    }

    fn accepts_last(&mut self, path: &[Edge]) -> Result<bool> {
        let first = path.len() - self.neighbours.len();
        self.accepts(self.node_before(path, first), &path[first..])
    }

    /// Whether one repetition passes the filters.
    #[inline]
    pub fn accepts(&mut self, from: Id, edges: &[Edge]) -> Result<bool> {
        if self.repeat.filters.is_empty() {
            return Ok(true);
        }
        self.bind(from, edges);
        for filter in &self.repeat.filters {
            if !self.executor.holds(filter, &mut self.row)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn bind(&mut self, from: Id, edges: &[Edge]) {
        let steps = edges.iter().flat_map(|edge| {
            [Entity::Relationship.value(edge.relationship), Entity::Node.value(edge.node)]
        });
        let values = [Entity::Node.value(from)].into_iter().chain(steps);
        let slots = self.repeat.slots.iter().copied();
        self.row.locals.clear();
        if self.link.reversed {
            self.row.locals.extend(slots.rev().zip(values));
        } else {
            self.row.locals.extend(slots.zip(values));
        }
    }

    /// Gives a row for the path, if it ends where it should.
    pub fn emit(&mut self, path: &[Edge], output: &mut Output) -> Result {
        let end = self.node_before(path, path.len());
        if self.target.is_some_and(|target| target != end) {
            return Ok(());
        }
        if output.wants(self.link.relationships) {
            self.executor.budget.spend(path.len())?;
            let relationships =
                path.iter().map(|edge| Entity::Relationship.value(edge.relationship));
            output.set(self.link.relationships, as_written(relationships.collect(), self.link))?;
        }
        for (slot, item) in &self.repeat.exports {
            let mut items = Vec::new();
            for first in (0..path.len()).step_by(self.neighbours.len()) {
                self.bind(
                    self.node_before(path, first),
                    &path[first..first + self.neighbours.len()],
                );
                items.push(self.executor.evaluate(item, &mut self.row)?);
            }
            output.set(*slot, as_written(items, self.link))?;
        }
        output.arrive(self.link, end, self.row.index)
    }
}

/// A list that is in the order in which a link was followed, in the order in which it was written.
pub fn as_written(mut items: Vec<Value>, link: &Link) -> Value {
    if link.reversed {
        items.reverse();
    }
    items.into()
}

impl Output<'_> {
    /// Ends a row that has followed a link to a node.
    #[inline]
    pub fn arrive(&mut self, link: &Link, end: Id, parent: usize) -> Result {
        if !link.closes {
            self.set(link.to, Entity::Node.value(end))?;
        }
        self.end_row(parent)
    }
}
