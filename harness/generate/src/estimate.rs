//! A guess at how many rows a query makes, which keeps it within the naive reference's budget.

use std::collections::BTreeMap;

use cydiff_model::Graph;
use cydiff_syntax::ast::Direction;

/// The rows inside subqueries and selectors may pass the ceiling by this factor.
const HIDDEN_WORK: f64 = 6.0;

/// The judge can try every order of so many rows.
const FEW: f64 = 5.0;

#[derive(Clone, Copy, Debug, Default)]
pub struct Estimate {
    pub load: Load,
    pub nodes: f64,
    pub relationships: f64,
    /// How many ways a walk has to go on, along the arrows and either way.
    branching: [f64; 2],
    /// The length of the longest list so far.
    pub longest_list: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Load {
    pub rows: f64,
    /// How often the current subquery runs.
    pub runs: f64,
    /// The most rows that a table should have.
    pub ceiling: f64,
}

impl Estimate {
    pub fn of(graph: &Graph, ceiling: f64) -> Self {
        let mut degrees = BTreeMap::<_, (f64, f64)>::new();
        for relationship in graph.relationships.values() {
            degrees.entry(relationship.source).or_default().0 += 1.0;
            degrees.entry(relationship.target).or_default().1 += 1.0;
        }
        let relationships = graph.relationships.len().max(1) as f64;
        let along: f64 = degrees.values().map(|(out, into)| out * into).sum();
        let either: f64 = degrees.values().map(|(out, into)| (out + into) * (out + into)).sum();
        Self {
            load: Load { rows: 1.0, runs: 1.0, ceiling },
            nodes: graph.nodes.len().max(1) as f64,
            relationships,
            branching: [along / relationships, either / relationships / 2.0],
            longest_list: 3.0,
        }
    }

    /// A graph with so many nodes and relationships, on which a query does linear work.
    pub fn of_large_graph(size: f64) -> Self {
        Self { nodes: size, relationships: size, ..Self::of(&Graph::default(), 2.0 * size) }
    }

    /// How often an expression here is evaluated.
    pub fn evaluations(&self) -> f64 {
        self.load.runs * self.load.rows
    }

    /// Whether there is room for so many times the rows.
    pub fn fits(&self, factor: f64) -> bool {
        self.load.rows * factor <= self.load.ceiling && self.affords(factor)
    }

    /// Whether there is time for so much work on each row.
    pub fn affords(&self, factor: f64) -> bool {
        self.evaluations() * factor <= self.load.ceiling * HIDDEN_WORK
    }

    /// Whether an open order among the rows is cheap to judge.
    pub fn has_few_rows(&self) -> bool {
        self.evaluations() <= FEW
    }

    pub fn has_few_entities(&self) -> bool {
        self.nodes.max(self.relationships) <= FEW
    }

    pub fn multiply(&mut self, factor: f64) {
        self.load.rows = (self.load.rows * factor).max(1.0);
    }

    pub fn cap(&mut self, rows: f64) {
        self.load.rows = self.load.rows.min(rows).max(1.0);
    }

    pub fn note_list(&mut self, length: f64) {
        self.longest_list = self.longest_list.max(length);
    }

    pub fn enter_subquery(&mut self) {
        self.load = Load { rows: 1.0, runs: self.evaluations(), ..self.load };
    }

    /// Notes that each row creates so many nodes and relationships.
    pub fn create(&mut self, nodes: usize, relationships: usize) {
        let times = self.evaluations();
        self.nodes += times * nodes as f64;
        self.relationships += times * relationships as f64;
        self.branching = self.branching.map(|ways| ways + times * relationships as f64 / 2.0);
    }

    /// The relationships at one node.
    pub fn degree(&self, direction: Direction) -> f64 {
        let ends = if direction == Direction::Either { 2.0 } else { 1.0 };
        ends * self.relationships / self.nodes
    }

    /// The paths from one node that have at most `longest` relationships.
    pub fn paths(&self, direction: Direction, longest: Option<u64>, may_repeat: bool) -> f64 {
        let branching = self.branching[usize::from(direction == Direction::Either)];
        let (mut all, mut current) = (0.0, self.degree(direction));
        for used in 1..=longest.unwrap_or(24) {
            all += current;
            let unused = if may_repeat { 1.0 } else { 1.0 - used as f64 / self.relationships };
            current *= branching * unused.max(0.0);
        }
        all
    }
}
