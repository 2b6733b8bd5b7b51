//! Queries and clauses.

pub mod aggregation;
mod aggregators;
mod call;
pub mod create;
mod projection;
mod statistics;
mod update;

use cydiff_model::{Name, Stop, Types, UnwindNull};
use cydiff_syntax::ast::{Clause, ClauseKind, Expr, Match, Pattern, Query};

use crate::Result;
use crate::open::{Evaluator, Record, Table};

impl Evaluator<'_> {
    /// ⟦Q₁ UNION ALL Q₂⟧ = ⟦Q₁⟧ ⊎ ⟦Q₂⟧, and ⟦Q₁ UNION Q₂⟧ = distinct(⟦Q₁⟧ ⊎ ⟦Q₂⟧).
    ///
    /// `outer` is the record that a subquery sees throughout.
    pub fn query(&self, query: &Query, outer: &Record) -> Result<Table> {
        if let [only] = &query.branches[..] {
            return self.clauses(only, outer);
        }
        let union = Table::union(query.branches.iter().map(|branch| self.clauses(branch, outer)))?;
        if query.distinct { self.distinct(union, &columns(query), outer) } else { Ok(union) }
    }

    /// ⟦C₁ … Cₙ⟧ = ⟦Cₙ⟧ ∘ … ∘ ⟦C₁⟧
    fn clauses(&self, clauses: &[Clause], outer: &Record) -> Result<Table> {
        let unit = Table::of(outer.clone());
        clauses.iter().try_fold(unit, |table, clause| self.clause(clause, table, outer))
    }

    /// ⟦C⟧(T), by the form of C. For most, ⟦C⟧(T) = ⊎ { ⟦C⟧({u}) | u ∈ T }.
    pub fn clause_rule(&self, clause: &Clause, table: Table, outer: &Record) -> Result<Table> {
        let each =
            |table, rule: &dyn Fn(&Record) -> Result<Table>| self.flat_map(clause, table, rule);
        match &clause.kind {
            ClauseKind::Match(it) if it.optional => each(table, &|u| self.optional_match(it, u)),
            ClauseKind::Match(it) => each(table, &|u| self.r#match(it, u)),
            ClauseKind::Unwind { list, variable } => {
                each(table, &|u| self.unwind(list, &variable.name, u))
            }
            ClauseKind::With(projection) => self.with(projection, table, outer),
            ClauseKind::Return(projection) => self.r#return(projection, table, outer),
            ClauseKind::Call(call) => each(table, &|u| self.procedure(call, u)),
            ClauseKind::Subquery { query, .. } => each(table, &|u| self.subquery(query, u)),
            ClauseKind::Create(patterns) => each(table, &|u| self.create(patterns, u)),
            ClauseKind::Merge(merge) => each(table, &|u| self.merge(merge, u)),
            ClauseKind::Set(items) => self.set(items, table),
            ClauseKind::Remove(items) => each(table, &|u| self.remove(items, u)),
            ClauseKind::Delete { detach, targets } => self.delete(clause, targets, *detach, table),
            ClauseKind::Foreach { variable, list, body } => {
                each(table, &|u| self.foreach(&variable.name, list, body, u))
            }
            ClauseKind::Paging(_) => Err(Stop::Impossible("paging outside a projection")),
        }
    }

    /// ⟦MATCH π WHERE e⟧({u}) = ⟦WHERE e⟧(expand(u))
    fn r#match(&self, clause: &Match, record: &Record) -> Result<Table> {
        self.r#where(&clause.filter, self.expand(&clause.patterns, record)?)
    }

    /// ⟦OPTIONAL MATCH π WHERE e⟧({u}) = ⟦MATCH π WHERE e⟧({u}), or {cmpl(u, π)} if that is empty.
    fn optional_match(&self, clause: &Match, record: &Record) -> Result<Table> {
        let variables = clause.patterns.iter().flat_map(Pattern::variables);
        Ok(self.r#match(clause, record)?.or_if_empty(|| record.pad_with_nulls(variables)))
    }

    /// ⟦WHERE e⟧(T) = { u ∈ T | ⟦e⟧(u) = true }
    pub fn r#where(&self, predicate: &Option<Expr>, table: Table) -> Result<Table> {
        match predicate {
            Some(predicate) => self.filter(table, |record| self.truth(predicate, record)),
            None => Ok(table),
        }
    }

    /// ⟦UNWIND e AS a⟧({u}) = ⊎ { (u, a : v) | v ∈ Eᵤ }, where Eᵤ is the list's items, or the one
    /// value that is no list.
    fn unwind(&self, list: &Expr, variable: &Name, record: &Record) -> Result<Table> {
        let value = self.term(list, record)?;
        let items = match self.type_of(&value)? {
            Types::LIST => self.list(&value)?.members()?,
            Types::NULL if self.rulings.unwind_null == UnwindNull::NoRows => Vec::new(),
            _ => vec![value],
        };
        Ok(Table::bag(items.into_iter().map(|item| record.with(variable, item)).collect()))
    }
}

/// The aliases of a query's `RETURN`; none if it has none.
pub fn columns(query: &Query) -> Vec<&Name> {
    match query.branches.first().and_then(|branch| branch.last()).map(|last| &last.kind) {
        Some(ClauseKind::Return(projection)) => projection::aliases(&projection.items),
        _ => Vec::new(),
    }
}
