//! `-/…/-`: a search of the product of the automaton and the graph, which visits each pair of a
//! state and a place once. Under `paths: reachability` a place is a node; otherwise it is a path.

use std::collections::VecDeque;

use cydiff_model::{Morphism, Paths, Value, limits};
use hashbrown::HashMap;
use itertools::Itertools;

use super::automaton::{ACCEPT, START, Transition};
use super::fixed_point::Question;
use super::output::Output;
use super::repeat::as_written;
use super::{Batch, Executor};
use crate::bitset::Bitset;
use crate::budget::Result;
use crate::expression::{Row, items};
use crate::plan::{Link, Regular};
use crate::storage::{Edge, Entity, Id};

/// The paths from one start, as a tree in which each has one number. The empty path is 0.
struct PathTree {
    /// The path that each one extends, and its last edge.
    paths: Vec<(u32, Edge)>,
    numbers: HashMap<(u32, Id), u32>,
    trails: bool,
}

impl PathTree {
    /// From last to first.
    fn relationships(&self, mut path: u32) -> impl Iterator<Item = Id> {
        std::iter::from_fn(move || {
            let (shorter, edge) = (path != 0).then(|| self.paths[path as usize])?;
            path = shorter;
            Some(edge.relationship)
        })
    }

    fn extend(&mut self, executor: &Executor, path: u32, edge: Edge) -> Result<Option<u32>> {
        if let Some(&known) = self.numbers.get(&(path, edge.relationship)) {
            return Ok(Some(known));
        }
        if self.trails {
            for taken in self.relationships(path) {
                executor.budget.spend(1)?;
                if taken == edge.relationship {
                    return Ok(None);
                }
            }
        }
        limits::check_rows(self.paths.len())?;
        let longer = self.paths.len() as u32;
        self.paths.push((path, edge));
        self.numbers.insert((path, edge.relationship), longer);
        Ok(Some(longer))
    }
}

/// The search from one row.
struct Product<'a> {
    executor: &'a Executor<'a>,
    maps: Vec<Value>,
    inherited: Value,
    /// `None` where places are nodes.
    tree: Option<PathTree>,
    /// For each state, the places at which it has been reached.
    seen: Vec<Bitset>,
    pending: VecDeque<(usize, u32)>,
}

impl Executor<'_> {
    pub(super) fn regular(
        &self,
        link: &Link,
        regular: &Regular,
        batch: &Batch,
        output: &mut Output,
    ) -> Result {
        let automaton =
            self.automata.get(regular, || self.automaton(&regular.regex, link.reversed))?;
        let targets = link.closes.then(|| batch.ids(link.to)).transpose()?;
        for (index, &start) in batch.ids(link.from)?.iter().enumerate() {
            let mut product =
                Product::new(self, regular, automaton.len(), start, &mut Row::new(batch, index))?;
            while let Some((state, place)) = product.pending.pop_front() {
                let node = product.node(place);
                if state == ACCEPT && targets.as_ref().is_none_or(|targets| targets[index] == node)
                {
                    if output.wants(link.relationships) {
                        output.set(
                            link.relationships,
                            as_written(product.relationships(place), link),
                        )?;
                    }
                    output.arrive(link, node, index)?;
                    if link.closes && product.tree.is_none() {
                        break;
                    }
                }
                for (transition, next_state) in &automaton[state] {
                    product.follow(transition, place, *next_state)?;
                }
            }
        }
        Ok(())
    }
}

impl<'a> Product<'a> {
    fn new(
        executor: &'a Executor,
        regular: &Regular,
        states: usize,
        start: Id,
        row: &mut Row,
    ) -> Result<Self> {
        executor.budget.spend(states)?;
        let rulings = executor.rulings();
        let tree = (rulings.paths == Paths::Trails).then(|| PathTree {
            paths: vec![(0, Edge { node: start, relationship: 0 })],
            numbers: HashMap::new(),
            trails: rulings.morphism == Morphism::Trails,
        });
        let place = if tree.is_some() { 0 } else { start };
        let maps = executor.evaluate_all(&regular.maps, row)?;
        let inherited = regular.inherited.map_or(Ok(Value::Null), |slot| row.get(slot))?;
        let mut product = Self {
            executor,
            maps,
            inherited,
            tree,
            seen: vec![Bitset::default(); states],
            pending: VecDeque::new(),
        };
        product.reach(START, place);
        Ok(product)
    }

    fn node(&self, place: u32) -> Id {
        self.tree.as_ref().map_or(place, |tree| tree.paths[place as usize].1.node)
    }

    fn relationships(&self, place: u32) -> Vec<Value> {
        let backwards = self.tree.iter().flat_map(|tree| tree.relationships(place));
        let mut relationships = backwards.map(|id| Entity::Relationship.value(id)).collect_vec();
        relationships.reverse();
        relationships
    }

    #[inline]
    fn reach(&mut self, state: usize, place: u32) {
        if self.seen[state].insert(place) {
            self.pending.push_back((state, place));
        }
    }

    #[inline]
    fn step(&mut self, place: u32, edge: Edge) -> Result<Option<u32>> {
        self.executor.budget.spend(1)?;
        self.tree
            .as_mut()
            .map_or(Ok(Some(edge.node)), |tree| tree.extend(self.executor, place, edge))
    }

    /// The maps that a transition's relationships must agree with, in a canonical order.
    fn constraints(&self, maps: &[usize]) -> Result<Value> {
        let inherited = items(&self.inherited)?.unwrap_or_default();
        if maps.is_empty() {
            return Ok(self.inherited.clone());
        }
        Ok(maps
            .iter()
            .map(|&map| &self.maps[map])
            .chain(inherited)
            .sorted()
            .dedup()
            .cloned()
            .collect())
    }

    fn follow(&mut self, transition: &Transition, place: u32, state: usize) -> Result {
        let (executor, node) = (self.executor, self.node(place));
        executor.budget.spend(1)?;
        match transition {
            Transition::Free => self.reach(state, place),
            Transition::Node { labels, map } => {
                if labels.as_ref().is_none_or(|labels| executor.store.node_passes(node, labels))
                    && map.map_or(Ok(true), |map| {
                        executor.agrees(Entity::Node, node, &self.maps[map])
                    })?
                {
                    self.reach(state, place);
                }
            }
            Transition::Edge { direction, types, maps } => {
                let constraints = self.constraints(maps)?;
                for edge in executor.neighbours(*direction, types.as_ref()).of(node) {
                    let agrees = || {
                        executor
                            .all_agree(&Entity::Relationship.value(edge.relationship), &constraints)
                    };
                    if (constraints.is_null() || agrees()?)
                        && let Some(further) = self.step(place, edge)?
                    {
                        self.reach(state, further);
                    }
                }
            }
            &Transition::Call { predicate, side, recursive, ref maps } => {
                let question =
                    Question { predicate, side, start: node, constraints: self.constraints(maps)? };
                for (end, relationships) in executor.answers(question, recursive)?.iter() {
                    executor.budget.spend(1)?;
                    let further = if self.tree.is_some() {
                        self.walk(place, relationships)?
                    } else {
                        Some(*end)
                    };
                    further.into_iter().for_each(|further| self.reach(state, further));
                }
            }
        }
        Ok(())
    }

    fn walk(&mut self, mut place: u32, relationships: &[Id]) -> Result<Option<u32>> {
        for &relationship in relationships {
            let node = self.executor.store.other_end(relationship, self.node(place));
            let Some(further) = self.step(place, Edge { node, relationship })? else {
                return Ok(None);
            };
            place = further;
        }
        Ok(Some(place))
    }
}
