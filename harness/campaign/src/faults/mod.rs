//! Planted faults: wrong rewrites of the checked query, modelled on bugs of real engines.
//!
//! To add one, put a row in the table of its topic and a witness in `witnesses.txt`.

mod build;
mod expressions;
mod joins;
mod nulls;
mod path_patterns;
mod patterns;
mod projections;
mod sizes;
mod updates;
mod values;

use cydiff_core::{Case, Optimized};
use cydiff_model::Dialect;
use cydiff_syntax::Checked;
use cydiff_syntax::ast::*;
use itertools::Itertools;

use crate::tree::{Part, projection_of};

/// One way to be wrong, which `--engine faulty:NAME` plants in the optimized evaluator.
#[derive(Debug)]
pub struct Fault {
    name: &'static str,
    symptom: &'static str,
    rewrite: Rewrite,
}

/// A change, made at each part of the query that is of its kind.
#[derive(Clone, Copy, Debug)]
enum Rewrite {
    /// Each expression of the first form becomes one of the second. `$0`, `$1`… are its operands.
    Rule(&'static str, &'static str),
    Expr(fn(&mut Expr)),
    Path(fn(&mut PathExpr)),
    Element(fn(&mut Element)),
    Pattern(fn(&mut Pattern)),
    Match(fn(&mut Match)),
    Projection(fn(&mut Projection)),
    Clause(fn(&mut ClauseKind)),
    /// Gives the clauses that take a clause's place, if others do.
    Expand(fn(&ClauseKind) -> Option<Vec<Clause>>),
    /// Changes a clause and the next one.
    Pair(fn(&mut Clause, &mut Clause)),
    Clauses(fn(&mut Vec<Clause>)),
    Query(fn(&mut Query)),
    Statement(fn(&mut Statement)),
}

const fn fault(name: &'static str, symptom: &'static str, rewrite: Rewrite) -> Fault {
    Fault { name, symptom, rewrite }
}

impl Fault {
    /// Every planted fault of queries.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        let topics = [
            nulls::FAULTS,
            patterns::FAULTS,
            joins::FAULTS,
            projections::FAULTS,
            expressions::FAULTS,
            updates::FAULTS,
            path_patterns::FAULTS,
            values::FAULTS,
            sizes::FAULTS,
        ];
        topics.into_iter().flatten()
    }

    /// The fault that `faulty:NAME` plants.
    pub fn named(name: &str) -> Option<&'static Self> {
        Self::all().find(|fault| fault.name == name)
    }

    /// What follows `faulty:`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it does wrong, in a line.
    pub fn symptom(&self) -> &'static str {
        self.symptom
    }

    /// A small case on which an engine with this fault is wrong.
    pub fn witness(&self) -> Case {
        let lines = include_str!("witnesses.txt").lines();
        let mut rows = lines.filter_map(|line| line.split(" ; ").collect_tuple::<(_, _, _)>());
        let (_, setup, query) =
            rows.find(|(name, ..)| *name == self.name).expect("each fault has a witness");
        Case::new(Vec::from_iter((!setup.is_empty()).then(|| setup.into())), query)
    }

    /// The optimized evaluator with this fault.
    pub fn plant(&'static self, dialect: Dialect) -> Optimized {
        Self::plant_all(&[self], dialect)
    }

    /// The optimized evaluator with several faults at once.
    pub fn plant_all(faults: &[&'static Self], dialect: Dialect) -> Optimized {
        let name = format!("faulty:{}", faults.iter().map(|fault| fault.name).join(","));
        let faults = faults.to_vec();
        let rewrite = move |query: &mut Checked| {
            // Once for all, so that no two rewrites make up the same name.
            build::restart_names();
            faults.iter().for_each(|fault| fault.rewrite.apply(&mut query.statement));
        };
        Optimized::new(dialect).with_rewrite(name, Box::new(rewrite))
    }

    /// Turns a query into the one that an engine with this fault runs.
    pub fn rewrite(&self, query: &mut Checked) {
        build::restart_names();
        self.rewrite.apply(&mut query.statement);
    }

    /// Whether an engine with this fault runs the query any differently.
    pub(crate) fn touches(&self, query: &Checked) -> bool {
        let mut rewritten = query.clone();
        self.rewrite(&mut rewritten);
        rewritten != *query
    }
}

impl Rewrite {
    fn apply(self, statement: &mut Statement) {
        match self {
            Self::Rule(from, to) => {
                let from = build::form(from);
                statement.each(|expr| build::apply_rule(&from, to, expr));
            }
            Self::Expr(change) => statement.each(change),
            Self::Path(change) => statement.each(change),
            Self::Element(change) => statement.each(change),
            Self::Pattern(change) => statement.each(change),
            Self::Match(change) => statement.each(|clause: &mut Clause| {
                if let ClauseKind::Match(matching) = &mut clause.kind {
                    change(matching);
                }
            }),
            Self::Projection(change) => {
                statement.each(|clause| projection_of(clause).into_iter().for_each(change));
            }
            Self::Clause(change) => statement.each(|clause: &mut Clause| change(&mut clause.kind)),
            Self::Expand(expand) => statement.each(|clauses: &mut Vec<Clause>| {
                let expanded = |clause: Clause| expand(&clause.kind).unwrap_or(vec![clause]);
                *clauses = clauses.drain(..).flat_map(expanded).collect();
            }),
            Self::Pair(change) => statement.each(|clauses: &mut Vec<Clause>| {
                for next in 1..clauses.len() {
                    let (before, after) = clauses.split_at_mut(next);
                    change(&mut before[next - 1], &mut after[0]);
                }
            }),
            Self::Clauses(change) => statement.each(change),
            Self::Query(change) => statement.each(change),
            Self::Statement(change) => change(statement),
        }
    }
}
