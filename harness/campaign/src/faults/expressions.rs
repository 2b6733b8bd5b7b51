//! Faults in operators and functions.

use cydiff_syntax::ast::*;
use itertools::Itertools;

use super::build::wrap;
use super::{Fault, Rewrite, fault};
use crate::tree::Part;

// `x >= []` is true of lists alone; `x * 0` is spelt '0' where a number is an integer.
pub(super) const FAULTS: &[Fault] = &[
    fault(
        "overflow-wraps",
        "integer addition wraps around instead of failing",
        Rewrite::Rule(
            "$0 + $1",
            "CASE WHEN ($0 < 0 XOR $1 < 0) IS NULL THEN $0 + $1
                  WHEN toString($0 * 0 * $1) <> '0' THEN $0 + $1
                  WHEN CASE WHEN $1 > 0 THEN $0 > 9223372036854775807 - $1 END
                  THEN ($0 + -9223372036854775808) + ($1 + -9223372036854775808)
                  WHEN CASE WHEN $1 < 0 THEN $0 < -9223372036854775808 - $1 END
                  THEN ($0 - -9223372036854775808) + ($1 - -9223372036854775808)
                  ELSE $0 + $1 END",
        ),
    ),
    fault(
        "remainder-floors",
        "the remainder takes the sign of the divisor",
        Rewrite::Rule(
            "$0 % $1",
            "CASE WHEN $0 % $1 <> 0 AND ($0 < 0 XOR $1 < 0) THEN $0 % $1 + $1 ELSE $0 % $1 END",
        ),
    ),
    fault(
        "integer-never-float",
        "an integer does not equal the float of the same value",
        Rewrite::Rule(
            "$0 = $1",
            "CASE WHEN $0 = $1 AND ($0 < 0) IS NOT NULL
                  THEN (toString($0 * 0) = '0') = (toString($1 * 0) = '0') ELSE $0 = $1 END",
        ),
    ),
    fault(
        "mixed-comparison-false",
        "comparing values of different types with < gives false, not null",
        Rewrite::Rule(
            "$0 < $1",
            "coalesce($0 < $1, CASE WHEN $0 IS NOT NULL AND $1 IS NOT NULL THEN false END)",
        ),
    ),
    fault(
        "range-scan-strict",
        "a filter with <= or >= on a property leaves out the bound",
        Rewrite::Match(|matching| {
            matching.filter.iter_mut().for_each(|filter| filter.each(exclude_bound))
        }),
    ),
    fault(
        "negative-index-null",
        "a negative index gives null",
        Rewrite::Rule("$0[$1]", "CASE WHEN $1 < 0 THEN null ELSE $0[$1] END"),
    ),
    fault(
        "first-key-wins",
        "of two entries of a map with one key, the first counts",
        Rewrite::Expr(|expr| {
            if let ExprKind::Map(entries) = &mut expr.kind {
                *entries = entries.drain(..).unique_by(|(key, _)| key.clone()).collect();
            }
        }),
    ),
    fault(
        "unwind-scalar-no-row",
        "UNWIND of a value that is no list gives no row",
        Rewrite::Clause(|clause| {
            if let ClauseKind::Unwind { list, .. } = clause {
                wrap(list, "CASE WHEN $0 >= [] THEN $0 ELSE [] END");
            }
        }),
    ),
    fault(
        "graphlets-not-intersected",
        "gintersection gives its first argument",
        Rewrite::Rule("gintersection($0, $1)", "gunion($0, gintersection($0, $1))"),
    ),
];

fn exclude_bound(expr: &mut Expr) {
    if let ExprKind::Comparison(left, rest) = &mut expr.kind
        && let [(op, right)] = &mut rest[..]
        && [&**left, right].iter().any(|side| matches!(side.kind, ExprKind::Property(..)))
    {
        *op = match *op {
            ComparisonOp::LessOrEqual => ComparisonOp::Less,
            ComparisonOp::GreaterOrEqual => ComparisonOp::Greater,
            other => other,
        };
    }
}
