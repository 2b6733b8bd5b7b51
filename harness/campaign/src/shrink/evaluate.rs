//! Candidates that come from running a part of the query on the reference.

use cydiff_core::{Case, Reference, Target};
use cydiff_model::{Dialect, Graph, Map, Table};
use cydiff_syntax::ast::*;
use itertools::Itertools;

use super::changed;
use super::clauses::{contexts, returning, then, with_clauses};
use super::expressions::written;
use super::passes::at;
use crate::tree::{Part, Site, matching};

/// How many of an expression's values are tried in its place.
const MOST_VALUES: usize = 3;

pub(super) struct Evaluator<'a> {
    dialect: &'a Dialect,
    case: &'a Case,
}

/// The graph that a case's set-up builds.
pub(crate) fn graph_of(dialect: &Dialect, case: &Case) -> Option<Graph> {
    Evaluator::new(dialect, case).set_up()?.graph().ok()
}

impl<'a> Evaluator<'a> {
    pub fn new(dialect: &'a Dialect, case: &'a Case) -> Self {
        Self { dialect, case }
    }

    fn set_up(&self) -> Option<Reference> {
        let mut reference = Reference::new(self.dialect.clone());
        for procedure in &self.case.procedures {
            reference.declare(procedure).ok()?;
        }
        for statement in &self.case.setup {
            reference.query(statement, &Map::new()).ok()?;
        }
        Some(reference)
    }

    fn run(&self, statement: &Statement) -> Option<(Table, Reference)> {
        let mut reference = self.set_up()?;
        Some((reference.query(&statement.to_string(), &self.case.params).ok()?, reference))
    }

    /// Statements in which an expression has given way to one of the values that it takes.
    pub fn folded(&self, statement: &Statement) -> impl Iterator<Item = Statement> {
        let branches = statement.query.branches.iter().enumerate();
        let places = branches.flat_map(|(branch, clauses)| {
            (0..clauses.len()).map(move |position| (branch, position))
        });
        places.flat_map(move |(branch, position)| {
            let clauses = &statement.query.branches[branch];
            let exprs = expressions(&clauses[position]).into_iter().enumerate();
            exprs.flat_map(move |(site, expr)| {
                self.values(statement, contexts(clauses, position), expr).into_iter().map(
                    move |value| {
                        changed(statement, |statement| {
                            at(&mut statement.query.branches[branch][position], site, |expr| {
                                *expr = value
                            });
                        })
                    },
                )
            })
        })
    }

    fn values(&self, statement: &Statement, contexts: Vec<Vec<Clause>>, expr: Expr) -> Vec<Expr> {
        if matches!(expr.kind, ExprKind::Literal(_)) {
            return Vec::new();
        }
        let query =
            |context: &Vec<Clause>| with_clauses(statement, then(context, returning(expr.clone())));
        let table = contexts.iter().find_map(|context| self.run(&query(context)));
        let values = table.into_iter().flat_map(|(table, _)| table.rows).flatten().unique();
        values.take(MOST_VALUES).filter_map(|value| written(&value)).collect()
    }

    /// The graph that the first clauses leave, and the query without their updates.
    pub fn updates_as_setup(
        &self,
        statement: &Statement,
    ) -> impl Iterator<Item = (Graph, Statement)> {
        let clauses = &statement.query.branches[0];
        (1..clauses.len()).filter_map(move |length| {
            let (done, rest) = clauses.split_at(length);
            let reading = match &done[length - 1].kind {
                ClauseKind::Create(patterns) => Some(matching(patterns.clone(), None)),
                ClauseKind::Merge(merge) => Some(matching(vec![merge.pattern.clone()], None)),
                ClauseKind::Set(_) | ClauseKind::Remove(_) | ClauseKind::Foreach { .. } => None,
                _ => return None,
            };
            let graph = self.run(&with_clauses(statement, done.to_vec()))?.1.graph().ok()?;
            let clauses = [&done[..length - 1], reading.as_slice(), rest].concat();
            Some((graph, with_clauses(statement, clauses)))
        })
    }
}

fn expressions(clause: &Clause) -> Vec<Expr> {
    let mut found = Vec::new();
    clause.clone().top_down(|site| {
        if let Site::Expr(expr) = site {
            found.push(expr.clone());
        }
    });
    found
}
