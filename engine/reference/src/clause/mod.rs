//! Queries and clauses.

pub mod aggregation;
mod aggregators;
mod call;
mod create;
mod projection;
mod statistics;
mod update;

use cydiff_model::{Name, Stop, UnwindNull, Value};
use cydiff_syntax::ast::{Clause, ClauseKind, Expr, Match, Pattern, Query};

use crate::Result;
use crate::evaluator::Evaluator;
use crate::table::{Record, Table};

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
        clauses.iter().try_fold(Table::of(outer.clone()), |table, clause| {
            self.speculate(clause, &table)?;
            self.open.within(clause.span, || self.clause(clause, self.open.arrange(table)?, outer))
        })
    }

    fn clause(&self, clause: &Clause, table: Table, outer: &Record) -> Result<Table> {
        match &clause.kind {
            ClauseKind::Match(it) if it.optional => {
                self.flat_map(table, |record| self.optional_match(it, record))
            }
            ClauseKind::Match(it) => self.flat_map(table, |record| self.match_where(it, record)),
            ClauseKind::Unwind { list, variable } => {
                self.flat_map(table, |record| self.unwind(list, &variable.name, record))
            }
            ClauseKind::With(projection) => self.with(projection, table, outer),
            ClauseKind::Return(projection) => self.r#return(projection, table, outer),
            ClauseKind::Call(call) => self.flat_map(table, |record| self.procedure(call, record)),
            ClauseKind::Subquery { query, .. } => {
                self.in_turn(clause, table, |record| self.subquery(query, record))
            }
            ClauseKind::Create(patterns) => {
                self.write(clause, table, |record| self.create(patterns, record))
            }
            ClauseKind::Merge(merge) => {
                self.write(clause, table, |record| self.merge(merge, record))
            }
            ClauseKind::Set(items) => self.set(items, table),
            ClauseKind::Remove(items) => {
                self.write(clause, table, |record| self.remove(items, record))
            }
            ClauseKind::Delete { detach, targets } => self.delete(clause, targets, *detach, table),
            ClauseKind::Foreach { variable, list, body } => {
                self.write(clause, table, |record| self.foreach(&variable.name, list, body, record))
            }
            ClauseKind::Paging(_) => Err(Stop::Impossible("paging outside a projection")),
        }
    }

    /// T ↦ ⊎ { rule(u) | u ∈ T }
    fn flat_map(&self, table: Table, rule: impl Fn(&Record) -> Result<Table>) -> Result<Table> {
        Table::union(self.open.rows(table, Record::signature)?.iter().map(rule))
    }

    /// ⟦MATCH π WHERE e⟧({u}) = ⟦WHERE e⟧(expand(u))
    pub fn match_where(&self, clause: &Match, record: &Record) -> Result<Table> {
        let matches = self.expand(&clause.patterns, record)?;
        Ok(Table::bag(self.select(clause.filter.as_ref(), matches)?))
    }

    /// ⟦OPTIONAL MATCH π WHERE e⟧({u}): the record's matches, or else the record padded with nulls.
    fn optional_match(&self, clause: &Match, record: &Record) -> Result<Table> {
        let variables: Vec<_> = clause.patterns.iter().flat_map(Pattern::variables).collect();
        Ok(self.or_padded(self.match_where(clause, record)?, record, &variables))
    }

    /// ⟦WHERE e⟧(T) = { u ∈ T | ⟦e⟧(u) = true }
    pub fn select(&self, filter: Option<&Expr>, records: Vec<Record>) -> Result<Vec<Record>> {
        let Some(filter) = filter else { return Ok(records) };
        let kept = records.into_iter().map(|record| Ok(self.truth(filter, &record)?.keep(record)));
        kept.filter_map(Result::transpose).collect()
    }

    /// ⟦UNWIND e AS a⟧({u}) = ⊎ { (u, a : v) | v ∈ Eᵤ }
    fn unwind(&self, list: &Expr, variable: &Name, record: &Record) -> Result<Table> {
        let items = self.shape(list, record).and_then(|list| match list {
            Value::Null if self.rulings.unwind_null == UnwindNull::NoRows => Ok(Vec::new()),
            list => Ok(self.open.members(&list)?.unwrap_or_else(|| vec![list])),
        });
        let records = items.map(|items| items.into_iter().map(|item| record.with(variable, item)));
        self.or_failed(records.map(|records| Table::bag(records.collect())), record, [variable])
    }
}

/// The aliases of a query's `RETURN`; none if it has none.
pub fn columns(query: &Query) -> Vec<&Name> {
    match query.branches.first().and_then(|branch| branch.last()).map(|last| &last.kind) {
        Some(ClauseKind::Return(projection)) => projection::aliases(projection),
        _ => Vec::new(),
    }
}
