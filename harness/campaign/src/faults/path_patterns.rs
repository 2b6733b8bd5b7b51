//! Faults in path patterns.

use cydiff_model::Value;
use cydiff_syntax::ast::*;

use super::{Fault, Rewrite, fault};
use crate::tree::Part;

pub(super) const FAULTS: &[Fault] = &[
    fault(
        "path-repeat-needs-one",
        "in a path pattern, * and ? need at least one repetition",
        Rewrite::Path(|path| {
            if let PathExpr::Repeat { min, max, .. } = path
                && min.kind == ExprKind::Literal(Value::Integer(0))
                && max.as_ref() != Some(min)
            {
                *min = Expr::literal(1);
            }
        }),
    ),
    fault(
        "path-first-alternative",
        "in a path pattern, only the first of several alternatives matches",
        Rewrite::Path(|path| {
            if let PathExpr::Alternative(alternatives) = path {
                alternatives.truncate(1);
            }
        }),
    ),
    fault(
        "path-leftwards-reversed",
        "a leftward path pattern reads its sequences backwards",
        Rewrite::Element(|element| {
            if let Element::Regular(Direction::Left, path) = element {
                path.each(|part: &mut PathExpr| {
                    if let PathExpr::Sequence(steps) = part {
                        steps.reverse();
                    }
                });
            }
        }),
    ),
    fault(
        "path-steps-turn-freely",
        "each step of an undirected path pattern takes a direction of its own",
        Rewrite::Element(|element| {
            if let Element::Regular(Direction::Either, path) = element {
                free_steps(path);
            }
        }),
    ),
    fault(
        "path-override-ignored",
        "a direction override inside a path pattern is ignored",
        Rewrite::Path(|path| {
            if let PathExpr::Directed(_, body) = path {
                *path = (**body).clone();
            }
        }),
    ),
    fault(
        "path-properties-ignored",
        "the property predicate of a group in a path pattern is ignored",
        Rewrite::Path(|path| {
            if let PathExpr::Constrained(body, _) = path {
                *path = (**body).clone();
            }
        }),
    ),
    fault(
        "path-predicate-unfiltered",
        "the WHERE of a named path predicate is ignored",
        Rewrite::Statement(|statement| {
            statement.path_predicates.iter_mut().for_each(|predicate| predicate.filter = None);
        }),
    ),
];

fn free_steps(path: &mut PathExpr) {
    match path {
        PathExpr::Type(_) | PathExpr::Any => {
            *path = PathExpr::Directed(Direction::Either, Box::new(path.clone()));
        }
        PathExpr::Sequence(parts) | PathExpr::Alternative(parts) => {
            parts.iter_mut().for_each(free_steps);
        }
        PathExpr::Repeat { body, .. } | PathExpr::Constrained(body, _) => free_steps(body),
        PathExpr::Node { .. } | PathExpr::Reference(_) | PathExpr::Directed(..) => {}
    }
}
