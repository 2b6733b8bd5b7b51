//! Faults that show only past a batch of rows, or on a node with many relationships.

use std::collections::BTreeSet;

use cydiff_model::{Aggregator, Name};
use cydiff_syntax::ast::*;

use super::build::{fill, fresh, named, nodes, passing, wrap};
use super::{Fault, Rewrite, fault};
use crate::tree::{aggregates, bind, projection_of};

pub(super) const FAULTS: &[Fault] = &[
    fault(
        "result-of-one-batch",
        "a result has at most 2,048 rows",
        Rewrite::Clause(|clause| {
            if let ClauseKind::Return(projection) = clause {
                cap(projection, 2048);
            }
        }),
    ),
    fault(
        "skip-within-batch",
        "SKIP forgets the whole batches of 1,024 rows that it should pass over",
        Rewrite::Projection(|projection| {
            projection.paging.skip.iter_mut().for_each(|skip| wrap(skip, "$0 % 1024"));
        }),
    ),
    fault(
        "limit-of-one-batch",
        "LIMIT keeps at most 1,000 rows",
        Rewrite::Projection(|projection| {
            let capped = "CASE WHEN $0 > 1000 THEN 1000 ELSE $0 END";
            projection.paging.limit.iter_mut().for_each(|limit| wrap(limit, capped));
        }),
    ),
    fault(
        "groups-lost",
        "a grouping keeps at most 1,024 groups",
        Rewrite::Projection(|projection| {
            if aggregates(projection) {
                cap(projection, 1024);
            }
        }),
    ),
    fault(
        "distinct-overflows",
        "DISTINCT keeps at most 1,024 rows",
        Rewrite::Projection(|projection| {
            if projection.distinct {
                cap(projection, 1024);
            }
        }),
    ),
    fault(
        "collect-of-one-batch",
        "collect() keeps at most 1,024 values",
        Rewrite::Expr(|expr| {
            if matches!(expr.kind, ExprKind::Aggregate { aggregator: Aggregator::Collect, .. }) {
                wrap(expr, "$0[..1024]");
            }
        }),
    ),
    fault(
        "count-misses-batch-ends",
        "a count misses the last row of each batch of 2,048",
        Rewrite::Expr(|expr| {
            if matches!(expr.kind, ExprKind::Aggregate { aggregator: Aggregator::Count, .. }) {
                wrap(expr, "$0 - $0 / 2048");
            }
        }),
    ),
    fault(
        "top-of-first-batch",
        "ORDER BY with LIMIT looks at the first 1,024 rows",
        Rewrite::Statement(|statement| {
            cut_input(statement, |clause| {
                let paging = projection_of(clause).map(|projection| &projection.paging);
                paging.is_some_and(|it| it.limit.is_some() && !it.order.is_empty())
            });
        }),
    ),
    fault(
        "update-of-one-batch",
        "SET, REMOVE and DELETE take the first 1,024 rows",
        Rewrite::Statement(|statement| {
            use ClauseKind::{Delete, Remove, Set};
            cut_input(statement, |clause| {
                matches!(clause.kind, Set(_) | Remove(_) | Delete { .. })
            });
        }),
    ),
    fault(
        "optional-of-one-batch",
        "OPTIONAL MATCH takes the first 1,024 rows",
        Rewrite::Statement(|statement| {
            cut_input(statement, |it| {
                matches!(it.kind, ClauseKind::Match(Match { optional: true, .. }))
            });
        }),
    ),
    fault(
        "dense-node-cut",
        "a hop finds at most 1,024 of the relationships at one node",
        Rewrite::Statement(|statement| statement.query.branches.iter_mut().for_each(cut_hubs)),
    ),
];

fn cap(projection: &mut Projection, rows: i64) {
    projection.paging.limit.get_or_insert_with(|| Expr::literal(rows));
}

fn with(items: Vec<Item>, limit: Option<Expr>) -> Clause {
    let paging = Paging { limit, ..Paging::default() };
    ClauseKind::With(Projection { items, paging, ..Projection::default() }).into()
}

/// Gives one batch of its rows to each such clause of the outermost query.
fn cut_input(statement: &mut Statement, is_struck: fn(&mut Clause) -> bool) {
    for branch in &mut statement.query.branches {
        let mut scope = BTreeSet::new();
        for mut clause in std::mem::take(branch) {
            if is_struck(&mut clause) {
                branch.push(with(passing(scope.clone()), Some(Expr::literal(1024))));
            }
            bind(&clause, &mut scope);
            branch.push(clause);
        }
    }
}

/// Keeps one batch of rows for each node at an end of a query's first pattern, if that is one hop.
fn cut_hubs(clauses: &mut Vec<Clause>) {
    let Some(ClauseKind::Match(first)) = clauses.first_mut().map(|it| &mut it.kind) else { return };
    let is_hop = |it: &Pattern| matches!(it.elements[..], [_, Element::Relationship(_), _]);
    let is_read = |it: &Clause| matches!(it.kind, ClauseKind::Return(_));
    if !matches!(&first.patterns[..], [only] if is_hop(only)) {
        return;
    }
    let ends: Vec<_> = nodes(first).map(|node| named(&mut node.variable)).collect();
    let names: Vec<Name> = first.patterns[0].variables().into_iter().collect();
    if clauses.last().is_some_and(is_read) {
        clauses.splice(1..1, ends.into_iter().flat_map(|end| one_batch_for_each(end, &names)));
    }
}

fn one_batch_for_each(key: Expr, names: &[Name]) -> [Clause; 3] {
    let (rows, row) = (fresh(), fresh());
    let item = |expr, alias| Item { expr, alias: Some(alias) };
    let packed = ExprKind::List(names.iter().cloned().map(Expr::variable).collect()).into();
    let unpacked = names.iter().zip(0..).map(|(name, position)| {
        let operands = [Expr::variable(row.name.clone()), Expr::literal(position)];
        item(fill("$0[$1]", &operands), name.clone().into())
    });
    let list = fill("$0[..1024]", &[Expr::variable(rows.name.clone())]);
    [
        with(vec![item(key, fresh()), item(fill("collect($0)", &[packed]), rows)], None),
        ClauseKind::Unwind { list, variable: row.clone() }.into(),
        with(unpacked.collect(), None),
    ]
}
