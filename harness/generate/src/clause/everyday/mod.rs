//! Short queries of the kinds that applications send, for which engines have special plans.
//!
//! Each is a source of rows, perhaps a few steps, perhaps a write, and an ending. Every part comes
//! from a short table, so a campaign soon has each combination. On a large graph they keep to what
//! takes about linear time and leaves little open; on a small one any clause may stand in for a part.

mod condition;
mod ending;
mod hop;
mod neighbours;
mod reread;
mod route;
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

fn query_of(clauses: Vec<ClauseKind>) -> Query {
    Vec::from_iter(clauses.into_iter().map(Clause::from)).into()
}

impl Builder<'_> {
    pub fn everyday_query(&mut self, is_updating: bool) -> Query {
        let depth = std::mem::replace(&mut self.depth, 1);
        let mut clauses = self.everyday_clauses(is_updating);
        self.depth = depth;
        let returns = matches!(clauses.last(), Some(ClauseKind::Return(_)));
        if returns && !is_updating && self.uses(Feature::Union, 4) {
            let branches =
                [query_of(clauses.clone()).branches, query_of(clauses).branches].concat();
            return Query { branches, distinct: self.dice.chance(50) };
        }
        if returns && self.uses(Feature::CallSubquery, self.optional(12)) {
            let inner =
                ClauseKind::Subquery { imports: Imports::LeadingWith, query: query_of(clauses) };
            clauses = vec![inner, self.everyday_ending()];
        }
        if let Some(ClauseKind::Return(result)) = clauses.last_mut() {
            let sorted_by =
                Vec::from_iter(result.paging.order.iter().flat_map(|it| it.expr.variables()));
            let mut aliases = result.items.iter().flat_map(|item| &item.alias);
            if !aliases.any(|alias| sorted_by.contains(&alias.name)) {
                self.drop_aliases(&mut result.items);
            }
        }
        query_of(clauses)
    }

    fn everyday_clauses(&mut self, is_updating: bool) -> Vec<ClauseKind> {
        let (mut clauses, mut rows) = self.everyday_source(is_updating);
        let has_room = self.is_small() || !is_updating;
        if has_room && self.dice.chance(self.optional(if is_updating { 45 } else { 75 })) {
            clauses.extend(self.everyday_step(&mut rows));
            for percent in [50, 25] {
                if !self.is_small() || !self.dice.chance(percent) {
                    break;
                }
                rows.anchor = self.binding(NODE);
                clauses.extend(self.everyday_step(&mut rows));
            }
        }
        if is_updating {
            let writes = self.everyday_writes(&rows);
            let is_complete = writes.last().is_some_and(super::is_update);
            let last = writes.last().cloned();
            clauses.extend(writes);
            if is_complete && self.dice.chance(30) {
                return clauses;
            }
            let has_deleted = self.is_small() && self.deletions > 0;
            if let Some(last) = last.filter(|_| self.dice.chance(if has_deleted { 60 } else { 35 }))
            {
                clauses.extend(self.reread(&last));
            }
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
