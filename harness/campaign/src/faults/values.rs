//! Faults that show only on a rare value or name.

use cydiff_model::{Aggregator, Function, Name};
use cydiff_syntax::ast::*;

use super::build::{fill, wrap};
use super::{Fault, Rewrite, fault};
use crate::tree::Part;

// `x STARTS WITH ''` is true of strings alone, and `x >= []` of lists.
pub(super) const FAULTS: &[Fault] = &[
    fault(
        "starts-with-contains",
        "STARTS WITH is answered as CONTAINS",
        Rewrite::Rule("$0 STARTS WITH $1", "$0 CONTAINS $1"),
    ),
    fault(
        "ends-with-contains",
        "ENDS WITH is answered as CONTAINS",
        Rewrite::Rule("$0 ENDS WITH $1", "$0 CONTAINS $1"),
    ),
    fault(
        "equal-by-prefix",
        "strings of one length are equal if their first 12 characters are",
        Rewrite::Rule(
            "$0 = $1",
            "CASE WHEN $0 STARTS WITH '' AND $1 STARTS WITH ''
                  THEN size($0) = size($1) AND left($0, 12) = left($1, 12) ELSE $0 = $1 END",
        ),
    ),
    fault(
        "sorted-by-prefix",
        "ORDER BY looks at the first 8 characters of a string",
        Rewrite::Projection(|projection| {
            for key in &mut projection.paging.order {
                wrap(&mut key.expr, "CASE WHEN $0 STARTS WITH '' THEN left($0, 8) ELSE $0 END");
            }
        }),
    ),
    fault(
        "distinct-by-prefix",
        "DISTINCT in an aggregate keeps the first 16 characters of a string",
        Rewrite::Expr(|expr| {
            if let ExprKind::Aggregate { distinct: true, arguments, .. } = &mut expr.kind {
                wrap(
                    &mut arguments[0],
                    "CASE WHEN $0 STARTS WITH '' THEN left($0, 16) ELSE $0 END",
                );
            }
        }),
    ),
    fault(
        "long-string-cut",
        "reading a property gives at most 255 characters",
        Rewrite::Expr(|expr| {
            read_as(expr, "CASE WHEN $0 STARTS WITH '' THEN left($0, 255) ELSE $0 END")
        }),
    ),
    fault(
        "like-wildcards",
        "CONTAINS takes % for any text, as SQL's LIKE does",
        Rewrite::Rule(
            "$0 CONTAINS $1",
            "CASE WHEN $1 CONTAINS '%' THEN all(part IN split($1, '%') WHERE $0 CONTAINS part)
                  ELSE $0 CONTAINS $1 END",
        ),
    ),
    fault(
        "packed-16-bits",
        "a property of exactly 32,768 is read as -32,768",
        Rewrite::Expr(|expr| read_as(expr, "CASE WHEN $0 = 32768 THEN -$0 ELSE $0 END")),
    ),
    fault(
        "packed-48-bits",
        "a property of exactly 2^47 is read with the wrong sign",
        Rewrite::Expr(|expr| read_as(expr, "CASE WHEN $0 = 140737488355328 THEN -$0 ELSE $0 END")),
    ),
    fault(
        "integers-compared-as-floats",
        "integers past 2^53 are equal if they round to the same float",
        Rewrite::Rule(
            "$0 = $1",
            "CASE WHEN $0 IS :: INTEGER NOT NULL AND $1 IS :: INTEGER NOT NULL
                  THEN toFloat($0) = toFloat($1) ELSE $0 = $1 END",
        ),
    ),
    fault(
        "floats-nearly-equal",
        "floats are equal if they agree in their first 15 digits",
        Rewrite::Rule(
            "$0 = $1",
            "CASE WHEN $0 IS :: FLOAT NOT NULL AND $1 IS :: FLOAT NOT NULL
                  THEN $0 = $1 OR abs($0 - $1) < abs($0) * 1e-15 ELSE $0 = $1 END",
        ),
    ),
    fault(
        "set-forgets-null",
        "IN a list of more than 16 items gives false where it should give null",
        Rewrite::Rule(
            "$0 IN $1",
            "CASE WHEN $0 IS NOT NULL AND $1 >= [] AND size([] + $1) > 16
                  THEN coalesce($0 IN $1, false) ELSE $0 IN $1 END",
        ),
    ),
    fault(
        "set-of-64",
        "IN looks at the first 64 items of a list",
        Rewrite::Rule("$0 IN $1", "$0 IN CASE WHEN $1 >= [] THEN $1[..64] ELSE $1 END"),
    ),
    fault(
        "nanosecond-years",
        "a date is null outside the years that 64 bits of nanoseconds span",
        Rewrite::Expr(|expr| {
            if matches!(expr.kind, ExprKind::Function(Function::Date | Function::LocalDateTime, _))
            {
                wrap(expr, "[day IN [$0] | CASE WHEN 1677 < day.year < 2262 THEN day END][0]");
            }
        }),
    ),
    fault(
        "summer-time-ignored",
        "a time in a named zone always has its winter offset",
        Rewrite::Rule(
            "datetime($0)",
            "CASE WHEN $0 STARTS WITH '2021'
                  THEN datetime(replace(replace($0, '+02:00[Europe/Stockholm]', '+01:00'),
                                        '-04:00[America/New_York]', '-05:00'))
                  ELSE datetime($0) END",
        ),
    ),
    fault(
        "labels-ignore-case",
        "a label or a type in a pattern also matches its spelling in capitals or in small letters",
        Rewrite::Match(|matching| {
            for pattern in &mut matching.patterns {
                pattern.each(|labels: &mut LabelExpr| {
                    if let LabelExpr::Label(name) = labels {
                        let spellings =
                            [name.to_string(), name.to_lowercase(), name.to_uppercase()];
                        if name.chars().count() > 1 {
                            *labels = LabelExpr::Or(
                                spellings.map(|it| LabelExpr::Label(it.into())).into(),
                            );
                        }
                    }
                });
            }
        }),
    ),
    fault(
        "long-key-cut",
        "a property is looked up by the first 32 bytes of its key",
        Rewrite::Expr(|expr| rename_key(expr, |key| key.get(..32))),
    ),
    fault(
        "dotted-key-split",
        "a quoted key is read only as far as its first dot",
        Rewrite::Expr(|expr| rename_key(expr, |key| Some(key.split_once('.')?.0))),
    ),
    fault(
        "sum-in-32-bits",
        "a sum of integers wraps around at 32 bits",
        Rewrite::Expr(|expr| {
            if matches!(expr.kind, ExprKind::Aggregate { aggregator: Aggregator::Sum, .. }) {
                let wrapped = "CASE WHEN $0 IS :: INTEGER THEN $0 % 4294967296 ELSE $0 END";
                *expr = fill(wrapped, std::slice::from_ref(expr));
            }
        }),
    ),
];

fn read_as(expr: &mut Expr, text: &'static str) {
    if matches!(expr.kind, ExprKind::Property(..)) {
        wrap(expr, text);
    }
}

fn rename_key(expr: &mut Expr, renamed: fn(&str) -> Option<&str>) {
    if let ExprKind::Property(_, key) = &mut expr.kind
        && let Some(other) = renamed(key)
    {
        *key = Name::from(other);
    }
}
