//! Faults in grouping, ordering and paging.

use cydiff_model::Value;
use cydiff_syntax::ast::*;

use super::build::{fill, fresh, keeping, passing, wrap};
use super::joins::take_filter_over_input;
use super::{Fault, Rewrite, fault};
use crate::tree::{aggregates, name_of, projection_of};

pub(super) const FAULTS: &[Fault] = &[
    fault(
        "nested-aggregate-no-row",
        "an aggregate inside a larger expression gives no row on empty input",
        Rewrite::Expand(|clause| group_also_by(clause, constant_beside_nested_aggregate)),
    ),
    fault(
        "constant-key-row",
        "grouping by a literal gives a row on empty input",
        Rewrite::Projection(drop_constant_keys),
    ),
    fault(
        "number-keys-apart",
        "1 and 1.0 are different keys for DISTINCT and for grouping",
        Rewrite::Expand(|clause| group_also_by(clause, spelling_of_numbers)),
    ),
    fault(
        "aggregate-distinct-ignored",
        "DISTINCT inside an aggregate is ignored",
        Rewrite::Expr(|expr| {
            if let ExprKind::Aggregate { distinct, .. } = &mut expr.kind {
                *distinct = false;
            }
        }),
    ),
    fault(
        "empty-sum-null",
        "the sum of no values is null",
        Rewrite::Expr(|expr| {
            if let ExprKind::Aggregate {
                aggregator: cydiff_model::Aggregator::Sum,
                arguments,
                ..
            } = &expr.kind
            {
                let operands = [&arguments[..], std::slice::from_ref(expr)].concat();
                *expr = fill("CASE WHEN count($0) > 0 THEN $1 END", &operands);
            }
        }),
    ),
    fault(
        "with-distinct-ignored",
        "WITH DISTINCT keeps duplicates",
        Rewrite::Clause(|clause| {
            if let ClauseKind::With(projection) = clause {
                projection.distinct = false;
            }
        }),
    ),
    fault(
        "union-keeps-duplicates",
        "UNION keeps duplicates",
        Rewrite::Query(|query| query.distinct = false),
    ),
    fault(
        "nulls-sort-first",
        "null sorts before all other values",
        Rewrite::Projection(|projection| sort_first_by(projection, "$0 IS NOT NULL")),
    ),
    fault(
        "numbers-sort-first",
        "numbers sort before the values of other types",
        Rewrite::Projection(|projection| sort_first_by(projection, "($0 < 0) IS NULL")),
    ),
    fault(
        "far-integers-missorted",
        "numbers that do not fit in 32 bits sort by their opposite",
        Rewrite::Projection(|projection| {
            for key in &mut projection.paging.order {
                let sorted =
                    "CASE WHEN $0 > 2147483647 OR $0 < -2147483648 THEN $0 * -1.0 ELSE $0 END";
                wrap(&mut key.expr, sorted);
            }
        }),
    ),
    fault(
        "one-sort-direction",
        "all sort keys take the direction of the first",
        Rewrite::Projection(|projection| {
            if let [first, rest @ ..] = &mut projection.paging.order[..] {
                rest.iter_mut().for_each(|key| key.descending = first.descending);
            }
        }),
    ),
    fault(
        "limit-pushed-down",
        "a LIMIT also cuts the WITH before it",
        Rewrite::Pair(|clause, next| {
            if let (Some(earlier), Some(later)) = (projection_of(clause), projection_of(next))
                && earlier.paging.limit.is_none()
            {
                earlier.paging.limit.clone_from(&later.paging.limit);
            }
        }),
    ),
    fault(
        "limit-before-skip",
        "LIMIT counts the skipped rows",
        Rewrite::Projection(|projection| {
            let integer = |expr: &Option<Expr>| match expr.as_ref()?.kind {
                ExprKind::Literal(Value::Integer(count)) => Some(count),
                _ => None,
            };
            let Paging { skip, limit, .. } = &mut projection.paging;
            if let (Some(skipped), Some(kept)) = (integer(skip), integer(limit)) {
                *limit = Some(Expr::literal(kept.saturating_sub(skipped).max(0)));
            }
        }),
    ),
    fault(
        "filter-before-paging",
        "the WHERE of a WITH applies before its SKIP and LIMIT",
        Rewrite::Expand(|clause| {
            let ClauseKind::With(with) = clause else { return None };
            with.paging.skip.as_ref().or(with.paging.limit.as_ref())?;
            let mut with = with.clone();
            let filter = take_filter_over_input(&mut with)?;
            Some(vec![keeping(filter), ClauseKind::With(with).into()])
        }),
    ),
];

fn keys(projection: &Projection) -> impl Iterator<Item = &Expr> {
    projection.items.iter().map(|item| &item.expr).filter(|expr| !expr.has_aggregate())
}

/// Groups by one more key, which a second projection then hides.
fn group_also_by(clause: &ClauseKind, key: fn(&Projection) -> Option<Expr>) -> Option<Vec<Clause>> {
    let mut outer = Clause::from(clause.clone());
    let visible = projection_of(&mut outer)?;
    let hidden = Item { expr: key(visible)?, alias: Some(fresh()) };
    let passed = passing(visible.items.iter().filter_map(name_of).cloned());
    let mut items = std::mem::replace(&mut visible.items, passed);
    items.push(hidden);
    let distinct = std::mem::take(&mut visible.distinct);
    Some(vec![
        ClauseKind::With(Projection { distinct, items, ..Projection::default() }).into(),
        outer,
    ])
}

fn constant_beside_nested_aggregate(projection: &Projection) -> Option<Expr> {
    let is_nested = |item: &Item| !matches!(item.expr.kind, ExprKind::Aggregate { .. });
    (keys(projection).next().is_none() && projection.items.iter().any(is_nested))
        .then(|| Expr::literal(0))
}

fn spelling_of_numbers(projection: &Projection) -> Option<Expr> {
    let spelling = |key: &Expr| {
        fill("CASE WHEN ($0 < 0) IS NOT NULL THEN toString($0) END", std::slice::from_ref(key))
    };
    let spellings: Vec<Expr> = keys(projection).map(spelling).collect();
    let groups = projection.distinct || aggregates(projection);
    (groups && !spellings.is_empty()).then(|| ExprKind::List(spellings).into())
}

fn drop_constant_keys(projection: &mut Projection) {
    let is_literal = |expr: &Expr| matches!(expr.kind, ExprKind::Literal(_));
    let uses_key = |item: &Item| {
        let used = item.expr.variables();
        projection.items.iter().filter_map(name_of).any(|key| used.contains(key))
    };
    if aggregates(projection)
        && keys(projection).all(is_literal)
        && !projection.items.iter().any(uses_key)
    {
        for item in projection.items.iter_mut().filter(|item| is_literal(&item.expr)) {
            wrap(&mut item.expr, "CASE WHEN count(*) >= 0 THEN $0 END");
        }
    }
}

/// Puts before each sort key another, which is computed from it.
fn sort_first_by(projection: &mut Projection, rank: &'static str) {
    let order = &mut projection.paging.order;
    let ranked =
        |key: SortKey| [SortKey { expr: fill(rank, std::slice::from_ref(&key.expr)), ..key }, key];
    *order = order.drain(..).flat_map(ranked).collect();
}
