//! Short queries of the kinds that applications send, for which engines have special plans.
//!
//! Each is a source of rows, perhaps a step or two, perhaps a write, and an ending. Every part comes from
//! a short table, so a campaign soon has each combination. On a large graph they keep to what takes
//! about linear time and leaves little open; on a small one any clause may stand in for a part.

mod condition;
mod ending;
mod source;
mod step;
mod write;

use cydiff_model::Feature;
use cydiff_syntax::ast::{Clause, ClauseKind, Expr, Imports, Query};

use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::NODE;

/// What is known of the rows so far.
#[derive(Clone, Default)]
struct Rows {
    /// A node from which one hop in each row takes linear time in all.
    anchor: Option<Binding>,
    /// An integer that differs from row to row. Each node in scope then does too.
    unique: Option<Expr>,
}

impl Builder<'_> {
    pub fn everyday_query(&mut self, is_updating: bool) -> Query {
        let depth = std::mem::replace(&mut self.depth, 1);
        let mut clauses = self.everyday_clauses(is_updating);
        self.depth = depth;
        let returns = matches!(clauses.last(), Some(ClauseKind::Return(_)));
        let query =
            |clauses: Vec<_>| Query::from(Vec::from_iter(clauses.into_iter().map(Clause::from)));
        if returns && !is_updating && self.uses(Feature::Union, 4) {
            let branches = [query(clauses.clone()).branches, query(clauses).branches].concat();
            return Query { branches, distinct: self.dice.chance(50) };
        }
        if returns && self.uses(Feature::CallSubquery, self.optional(12)) {
            let inner =
                ClauseKind::Subquery { imports: Imports::LeadingWith, query: query(clauses) };
            clauses = vec![inner, self.everyday_ending()];
        }
        query(clauses)
    }

    fn everyday_clauses(&mut self, is_updating: bool) -> Vec<ClauseKind> {
        let (mut clauses, mut rows) = self.everyday_source(is_updating);
        let has_room = self.is_small() || !is_updating;
        if has_room && self.dice.chance(self.optional(if is_updating { 30 } else { 70 })) {
            clauses.extend(self.everyday_step(&mut rows));
            if self.is_small() && self.dice.chance(50) {
                rows.anchor = self.binding(NODE);
                clauses.extend(self.everyday_step(&mut rows));
            }
        }
        if is_updating {
            let writes = self.everyday_writes(&rows);
            let is_complete = writes.last().is_some_and(super::is_update);
            clauses.extend(writes);
            if is_complete && self.dice.chance(40) {
                return clauses;
            }
            clauses.extend(self.maybe(25, Self::reread).into_iter().flatten());
        }
        clauses.push(self.everyday_ending());
        clauses
    }

    /// How often to take an option. A special plan tends to need a query with few.
    fn optional(&self, percent: usize) -> usize {
        if self.is_bare { percent * 2 / 5 } else { percent }
    }

    pub fn is_small(&self) -> bool {
        self.large.is_none()
    }
}
