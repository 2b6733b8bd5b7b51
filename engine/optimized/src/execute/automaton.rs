//! A path expression as a nondeterministic automaton, with all its directions resolved.

use cydiff_model::{Morphism, Paths, limits};
use cydiff_syntax::ast::{Bounds, Direction};

use super::Executor;
use crate::budget::Result;
use crate::plan::Regex;
use crate::storage::{Entity, LabelTest};

const MOST_TRANSITIONS: usize = 1_000_000;

pub const START: usize = 0;
pub const ACCEPT: usize = 1;

/// For each state, its transitions and where they lead.
pub type Automaton = Vec<Vec<(Transition, usize)>>;

/// `maps` are those that each relationship must agree with.
pub enum Transition {
    Free,
    Edge {
        direction: Direction,
        types: Option<LabelTest>,
        maps: Vec<usize>,
    },
    Node {
        labels: Option<LabelTest>,
        map: Option<usize>,
    },
    /// `side` is the end of the predicate's pattern from which it is entered.
    Call {
        predicate: usize,
        side: usize,
        recursive: bool,
        maps: Vec<usize>,
    },
}

struct Builder<'a> {
    executor: &'a Executor<'a>,
    automaton: Automaton,
    transitions: usize,
    /// Whether it is to read paths from their right end.
    reversed: bool,
    maps: Vec<usize>,
}

impl Executor<'_> {
    pub(super) fn automaton(&self, regex: &Regex, reversed: bool) -> Result<Automaton> {
        let automaton = vec![Vec::new(), Vec::new()];
        let mut builder =
            Builder { executor: self, automaton, transitions: 0, reversed, maps: Vec::new() };
        builder.add(
            regex,
            Direction::Right,
            if reversed { [ACCEPT, START] } else { [START, ACCEPT] },
        )?;
        Ok(builder.automaton)
    }
}

impl Builder<'_> {
    fn state(&mut self) -> Result<usize> {
        self.count()?;
        self.automaton.push(Vec::new());
        Ok(self.automaton.len() - 1)
    }

    fn count(&mut self) -> Result {
        self.transitions += 1;
        if self.transitions > MOST_TRANSITIONS {
            return Err(limits::exceeded(
                "parts in the automaton of a path pattern",
                MOST_TRANSITIONS,
            )
            .into());
        }
        self.executor.budget.spend(1)
    }

    fn connect(&mut self, [left, right]: [usize; 2], transition: Transition) -> Result {
        let (from, to) = if self.reversed { (right, left) } else { (left, right) };
        self.automaton[from].push((transition, to));
        self.count()
    }

    /// Adds no transition into the left state, and none out of the right one.
    fn add(&mut self, regex: &Regex, direction: Direction, ends: [usize; 2]) -> Result {
        match regex {
            Regex::Edge(types) => {
                let direction = if self.reversed { direction.reversed() } else { direction };
                self.connect(
                    ends,
                    Transition::Edge { direction, types: types.clone(), maps: self.maps.clone() },
                )
            }
            Regex::Node { labels, map } => {
                self.connect(ends, Transition::Node { labels: labels.clone(), map: *map })
            }
            &Regex::Call { predicate, declared, recursive } => {
                for mirrored in [false, true] {
                    if declared == Direction::Either || mirrored == (declared != direction) {
                        let side = usize::from(mirrored != self.reversed);
                        self.connect(
                            ends,
                            Transition::Call {
                                predicate,
                                side,
                                recursive,
                                maps: self.maps.clone(),
                            },
                        )?;
                    }
                }
                Ok(())
            }
            Regex::Sequence(parts) => {
                let last = parts
                    .iter()
                    .try_fold(ends[0], |left, part| self.after(left, part, direction))?;
                self.connect([last, ends[1]], Transition::Free)
            }
            Regex::Alternative(parts) => {
                parts.iter().try_for_each(|part| self.add(part, direction, ends))
            }
            Regex::Repeat(body, bounds) => self.repeat(body, *bounds, direction, ends),
            Regex::Directed(Direction::Either, body) => {
                self.add(body, Direction::Right, ends)?;
                self.add(body, Direction::Left, ends)
            }
            Regex::Directed(direction, body) => self.add(body, *direction, ends),
            Regex::Constrained(body, map) => {
                self.maps.push(*map);
                self.add(body, direction, ends)?;
                self.maps.pop();
                Ok(())
            }
        }
    }

    /// Adds an expression after a state, and returns the new state at its end.
    fn after(&mut self, left: usize, regex: &Regex, direction: Direction) -> Result<usize> {
        let right = self.state()?;
        self.add(regex, direction, [left, right])?;
        Ok(right)
    }

    fn repeat(
        &mut self,
        body: &Regex,
        bounds: Bounds,
        direction: Direction,
        ends: [usize; 2],
    ) -> Result {
        if bounds.max.is_some_and(|max| max < bounds.min) {
            return self.count();
        }
        let Bounds { min, max } = self.tightened(bounds);
        let mut last = (0..min).try_fold(ends[0], |left, _| self.after(left, body, direction))?;
        match max {
            Some(max) => {
                for _ in min..max {
                    self.connect([last, ends[1]], Transition::Free)?;
                    last = self.after(last, body, direction)?;
                }
            }
            None => {
                let hub = self.state()?;
                self.connect([last, hub], Transition::Free)?;
                let round = self.after(hub, body, direction)?;
                self.connect([round, hub], Transition::Free)?;
                last = hub;
            }
        }
        self.connect([last, ends[1]], Transition::Free)
    }

    /// Bounds that mean the same on this graph, and need fewer copies of the body.
    fn tightened(&self, Bounds { min, max }: Bounds) -> Bounds {
        let (rulings, count) =
            (self.executor.rulings(), |entity| self.executor.store.alive(entity).count as u64);
        match (rulings.paths, rulings.morphism) {
            // So many further rounds reach every node that any number does.
            (Paths::Reachability, _) => {
                Bounds { min, max: max.filter(|max| max - min < count(Entity::Node)) }
            }
            // With more rounds than relationships, some round is empty, and can be repeated at will.
            (Paths::Trails, Morphism::Trails) => {
                let most = count(Entity::Relationship);
                Bounds { min: min.min(most + 1), max: max.filter(|max| *max <= most) }
            }
            (Paths::Trails, Morphism::Walks) => Bounds { min, max },
        }
    }
}
