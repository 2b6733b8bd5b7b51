//! Faults in the treatment of null.

use cydiff_model::Value;
use cydiff_syntax::ast::*;

use super::build::{fill, named, nodes, wrap};
use super::{Fault, Rewrite, fault};
use crate::tree::{operands, require};

// `x >= []` is true of lists alone, and `x < 0` is null for all but numbers.
pub(super) const FAULTS: &[Fault] = &[
    fault(
        "null-matches-missing",
        "{key: null} in a pattern matches the nodes that lack the key",
        Rewrite::Match(|matching| {
            test_properties(matching, "coalesce($0 = $1, $0 IS NULL AND $1 IS NULL)")
        }),
    ),
    fault(
        "null-matches-all",
        "{key: null} in a pattern matches every node",
        Rewrite::Match(|matching| test_properties(matching, "$1 IS NULL OR $0 = $1")),
    ),
    fault(
        "null-entries-equal",
        "maps that differ only where one holds a null are equal",
        Rewrite::Expr(null_entries_equal),
    ),
    fault("null-entries-dropped", "a map loses its null entries", Rewrite::Expr(drop_null_entries)),
    fault(
        "null-items-equal",
        "lists that differ only where one holds a null are equal",
        Rewrite::Rule(
            "$0 = $1",
            "CASE WHEN $0 >= [] AND $1 >= [] THEN coalesce($0 = $1, true) ELSE $0 = $1 END",
        ),
    ),
    fault(
        "in-ignores-null",
        "IN is false where only a null item could have matched",
        Rewrite::Rule(
            "$0 IN $1",
            "coalesce($0 IN $1, CASE WHEN $0 IS NOT NULL AND $1 IS NOT NULL THEN false END)",
        ),
    ),
    fault(
        "unwind-null-row",
        "UNWIND null gives a row",
        Rewrite::Clause(|clause| {
            if let ClauseKind::Unwind { list, .. } = clause {
                wrap(list, "coalesce($0, [null])");
            }
        }),
    ),
    fault(
        "null-index-is-zero",
        "list[null] is the first item",
        Rewrite::Rule("$0[$1]", "$0[CASE WHEN $0 >= [] THEN coalesce($1, 0) ELSE $1 END]"),
    ),
    fault(
        "null-bound-is-open",
        "a null bound of a slice counts as no bound",
        Rewrite::Expr(open_null_bounds),
    ),
    fault(
        "xor-null-is-false",
        "XOR takes null for false",
        Rewrite::Rule("$0 XOR $1", "coalesce($0, false) XOR coalesce($1, false)"),
    ),
    fault(
        "not-null-is-true",
        "NOT null is true",
        Rewrite::Rule("NOT $0", "NOT coalesce($0, false)"),
    ),
    fault(
        "when-null-matches",
        "a null alternative of CASE captures any operand",
        Rewrite::Expr(when_null_matches),
    ),
    fault(
        "all-skips-null",
        "all() passes over the items for which its predicate is null",
        Rewrite::Expr(|expr| {
            if let ExprKind::Quantified { quantifier: Quantifier::All, predicate, .. } =
                &mut expr.kind
            {
                wrap(predicate, "coalesce($0, true)");
            }
        }),
    ),
    fault("count-counts-null", "count(x) counts nulls", Rewrite::Rule("count($0)", "count([$0])")),
    fault(
        "collect-keeps-null",
        "collect(x) keeps nulls",
        Rewrite::Rule("collect($0)", "[boxed IN collect([$0]) | boxed[0]]"),
    ),
];

/// Turns each entry of a node's property map into `test`, of the property and the value.
fn test_properties(matching: &mut Match, test: &'static str) {
    for node in nodes(matching) {
        let Some(ExprKind::Map(entries)) = node.properties.take().map(|map| map.kind) else {
            continue;
        };
        for (key, value) in entries {
            let property = named(&mut node.variable).property(key);
            require(&mut node.filter, fill(test, &[property, value]));
        }
    }
}

fn null_entries_equal(expr: &mut Expr) {
    let is_map = |expr: &Expr| matches!(expr.kind, ExprKind::Map(_) | ExprKind::MapProjection(..));
    if let ExprKind::Comparison(left, rest) = &expr.kind
        && let [(op @ (ComparisonOp::Equal | ComparisonOp::NotEqual), right)] = &rest[..]
        && (is_map(left) || is_map(right))
    {
        let negated = *op == ComparisonOp::NotEqual;
        let equal = "coalesce($0 = $1, CASE WHEN $0 IS NOT NULL AND $1 IS NOT NULL THEN true END)";
        *expr = fill(equal, &operands(expr));
        if negated {
            wrap(expr, "NOT $0");
        }
    }
}

fn drop_null_entries(expr: &mut Expr) {
    if let ExprKind::Map(entries) = &mut expr.kind {
        entries.retain(|(_, value)| value.kind != ExprKind::Literal(Value::Null));
    }
}

fn open_null_bounds(expr: &mut Expr) {
    if let ExprKind::Slice { from, to, .. } = &mut expr.kind {
        from.iter_mut().for_each(|from| wrap(from, "coalesce($0, 0)"));
        to.iter_mut().for_each(|to| wrap(to, "coalesce($0, 2147483647)"));
    }
}

fn when_null_matches(expr: &mut Expr) {
    if let ExprKind::Case(case) = &mut expr.kind
        && let Some(operand) = &case.operand
    {
        let alternatives = case.arms.iter_mut().flat_map(|arm| &mut arm.when);
        for when in alternatives {
            *when = fill("coalesce($0, $1)", &[when.clone(), operand.clone()]);
        }
    }
}
