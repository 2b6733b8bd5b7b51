//! Statements, queries and the sequence of their clauses.

mod aggregate;
mod call;
mod column;
mod create;
mod everyday;
mod newer;
mod paging;
mod projection;
mod reading;
mod restate;
mod update;

use cydiff_model::Feature;
use cydiff_syntax::ast::{Clause, ClauseKind, Query, Statement};
pub use projection::Shape;

use crate::Focus;
use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::Type;

/// The percentage of statements that are short, everyday ones.
const EVERYDAY: usize = 38;
/// The percentage of the others that are terse.
const TERSE: usize = 36;

impl Builder<'_> {
    pub fn statement(&mut self) -> Statement {
        let percent = match self.focus {
            Focus::Updates => 100,
            Focus::All => 29,
            _ => 0,
        };
        let is_updating = self.language.updates() && self.dice.chance(percent);
        self.build_graph(is_updating);
        if !is_updating && !self.has(Feature::Schemaless) && self.dice.chance(50) {
            self.fill_own_columns();
        }
        self.statement_on_graph(is_updating)
    }

    /// A statement for the graph that is already there.
    pub fn statement_on_graph(&mut self, is_updating: bool) -> Statement {
        let may_be_short = self.focus != Focus::PathPatterns;
        let mut query = if may_be_short && self.dice.chance(EVERYDAY) {
            self.everyday_query(is_updating)
        } else if may_be_short && !self.is_sprawling && self.dice.chance(TERSE) {
            self.tersely(|it| it.free_query(is_updating))
        } else {
            self.free_query(is_updating)
        };
        self.finish(&mut query, is_updating);
        Statement { path_predicates: std::mem::take(&mut self.path_predicates), query }
    }

    /// A query of the whole language.
    fn free_query(&mut self, is_updating: bool) -> Query {
        if is_updating && self.uses(Feature::Union, self.if_terse(12, 5)) {
            self.updating_union()
        } else if is_updating {
            self.updating_query()
        } else if self.focus != Focus::PathPatterns && self.uses(Feature::Procedures, 12) {
            vec![self.standalone_call().into()].into()
        } else if self.is_sprawling {
            self.query(&[2, 2, 3, 3, 3, 3, 3, 2, 2, 1, 1], Shape::Result, 4)
        } else if self.is_terse {
            self.query(&[4, 6, 5, 2], Shape::Result, 15)
        } else {
            self.query(&[38, 32, 18, 8, 3, 1], Shape::Result, 9)
        }
    }

    /// The query of a subquery expression, with one column of a type or with any columns.
    pub fn returning_query(&mut self, lengths: &[usize], item: Option<Type>) -> Query {
        let Some(item) = item else { return self.query(lengths, Shape::Renamed, 7) };
        let outside = self.outside.clone();
        let name = self.name_besides(item, |name| outside.iter().any(|it| **it == *name));
        self.query(lengths, Shape::Like(&[Binding::new(name, item)]), 7)
    }

    /// Reads, then returns; in `unions` percent of cases, twice or more. The columns become the
    /// scope.
    fn query(&mut self, lengths: &[usize], shape: Shape, unions: usize) -> Query {
        let (scope, load) = (self.scope.clone(), self.estimate.load);
        if !self.uses(Feature::Union, unions) {
            return self.branch(lengths, shape).into();
        }
        let lengths = &lengths[..lengths.len().min(2)];
        let shape = if matches!(shape, Shape::Result) { Shape::Aliased } else { shape };
        let mut branches = vec![self.branch(lengths, shape)];
        let mut columns = std::mem::take(&mut self.scope);
        columns.retain(|column| !column.is_imported);
        columns.iter_mut().for_each(|column| column.may_be_null = true);
        for _ in 0..self.dice.count(self.if_terse(&[0, 3, 1], &[0, 6, 1])) {
            let rows = self.estimate.load.rows;
            (self.scope, self.estimate.load) = (scope.clone(), load);
            // Rows that two branches share are what tells UNION from UNION ALL.
            let branch = self.maybe(18, |_| branches[0].clone());
            branches.push(branch.unwrap_or_else(|| self.branch(lengths, Shape::Like(&columns))));
            self.estimate.load.rows += rows;
        }
        self.scope = columns;
        Query { branches, distinct: self.dice.chance(50) }
    }

    fn branch(&mut self, lengths: &[usize], shape: Shape) -> Vec<Clause> {
        let mut clauses = self.reads(lengths);
        clauses.push(self.return_clause(shape).into());
        clauses
    }

    /// A clause that brings rows, and then as many more as `lengths` draws.
    pub fn reads(&mut self, lengths: &[usize]) -> Vec<Clause> {
        let mut clauses: Vec<_> = self.source().into_iter().map(Clause::from).collect();
        if !clauses.is_empty() {
            for _ in 0..self.dice.count(lengths) {
                clauses.extend(self.reading_step().into_iter().map(Clause::from));
            }
        }
        clauses
    }

    /// Two branches, of which one writes or both do. The second sees what the first has written.
    fn updating_union(&mut self) -> Query {
        let (load, has_columns) = (self.estimate.load, !self.dice.chance(20));
        let reader = self.maybe(50, |it| it.dice.below(2)).filter(|_| has_columns);
        let (mut branches, mut columns) = (Vec::new(), None);
        for index in 0..2 {
            (self.scope, self.estimate.load) = (Vec::new(), load);
            let mut clauses = self.maybe(75, |it| it.reads(&[4, 1])).unwrap_or_default();
            if reader != Some(index) {
                clauses.extend(self.without(&[Feature::CallSubquery], Self::updates));
            }
            if has_columns {
                let shape = columns.as_deref().map_or(Shape::Aliased, Shape::Like);
                clauses.push(self.return_clause(shape).into());
                columns = Some(std::mem::take(&mut self.scope));
            } else if !clauses.last().is_some_and(|last| is_update(&last.kind)) {
                (self.scope, self.estimate.load) = (Vec::new(), load);
                return self.updating_query();
            }
            branches.push(clauses);
        }
        Query { branches, distinct: self.dice.chance(50) }
    }

    /// Reads, writes, and then perhaps reads what was written and writes again.
    fn updating_query(&mut self) -> Query {
        let starts_writing = self.dice.chance(self.if_terse(40, 12));
        let mut clauses = if starts_writing { Vec::new() } else { self.reads(&[12, 5, 2]) };
        clauses.extend(self.updates());
        let mut must_return = false;
        for _ in 0..2 {
            if must_return || !self.uses(Feature::With, self.if_terse(52, 36)) {
                break;
            }
            let write = clauses.last().map(|last| last.kind.clone());
            let more = self.reads_after(write);
            must_return = more.is_empty() || !self.dice.chance(self.if_terse(40, 30));
            clauses.extend(more);
            if !must_return {
                clauses.extend(self.updates());
            }
        }
        let ends_in_update = clauses.last().is_some_and(|clause| is_update(&clause.kind));
        if !ends_in_update || self.dice.chance(55) {
            clauses.push(self.return_clause(Shape::Result).into());
        }
        clauses.into()
    }

    fn reads_after(&mut self, write: Option<ClauseKind>) -> Vec<Clause> {
        let needs_with = match write {
            Some(ClauseKind::Subquery { .. }) => self.dice.chance(40),
            Some(write) if self.dice.chance(22) => {
                return self.reread(&write).into_iter().map(Clause::from).collect();
            }
            _ => true,
        };
        let mut clauses = Vec::from_iter(needs_with.then(|| self.with_clause().into()));
        clauses.extend(self.maybe(80, |it| it.reads(&[4, 1])).into_iter().flatten());
        clauses
    }
}

/// Whether a query may end with this clause.
fn is_update(clause: &ClauseKind) -> bool {
    use ClauseKind::*;
    match clause {
        Subquery { query, .. } => {
            query.branches[0].last().is_some_and(|last| is_update(&last.kind))
        }
        _ => matches!(
            clause,
            Create(_) | Merge(_) | Set(_) | Remove(_) | Delete { .. } | Foreach { .. }
        ),
    }
}
