//! Taking one construct out of a query, and leaving as much as possible of the rest.

use std::cmp::Reverse;

use cydiff_core::Case;
use cydiff_model::{Dialect, Value};
use cydiff_syntax::ast::*;
use itertools::{Itertools, chain};

use super::passes::at;
use super::{Simplify, changed};
use crate::explain::{compile, is_portable};
use crate::profile::Profile;
use crate::tree::{Part, operands};

/// How many replacements are tried for one part.
const MOST_TRIES: usize = 6;

/// `None` if the construct is not in the statement, or no valid query is left without it.
pub(crate) fn without_construct(
    statement: &Statement,
    construct: &'static str,
    case: &Case,
    dialect: &Dialect,
) -> Option<Statement> {
    let is_valid = |statement: &Statement| {
        let edited = changed(case, |case| case.query = statement.to_string());
        compile(dialect, &edited).is_ok()
            && (is_portable(dialect, &edited) || !is_portable(dialect, case))
    };
    let mut removal = Removal { statement: statement.clone(), construct, is_valid: &is_valid };
    let is_removed = !removal.is_done()
        && (removal.replace(stand_ins)
            || removal.replace(LabelExpr::simpler)
            || removal.replace(PathExpr::simpler)
            || removal.replace(Element::simpler)
            || removal.replace(Pattern::simpler)
            || removal.replace(Clause::simpler)
            || removal.replace(Query::simpler)
            || removal.replace(Vec::<Clause>::simpler));
    is_removed.then_some(removal.statement)
}

struct Removal<'a> {
    statement: Statement,
    construct: &'static str,
    is_valid: &'a dyn Fn(&Statement) -> bool,
}

impl Removal<'_> {
    fn is_done(&mut self) -> bool {
        !Profile::of(&mut self.statement).constructs.contains(self.construct)
    }

    /// Replaces each part of one kind that holds the construct, the innermost first, by the
    /// heaviest of its simpler forms that does not. It says whether that was enough.
    fn replace<T: Part>(&mut self, simpler: fn(&T) -> Vec<T>) -> bool {
        let construct = self.construct;
        let weight_without = |part: &mut T| {
            let profile = Profile::of(part);
            (!profile.constructs.contains(construct)).then_some(profile.weight)
        };
        let mut count = 0;
        self.statement.each(|_: &mut T| count += 1);
        for position in (0..count).rev() {
            let forms = at(&mut self.statement, position, |part: &mut T| {
                weight_without(part).map_or_else(|| simpler(part), |_| Vec::new())
            });
            let forms = forms.into_iter().flatten();
            let forms = forms.filter_map(|mut form| Some((weight_without(&mut form)?, form)));
            let heaviest = forms.sorted_by_key(|(weight, _)| Reverse(*weight)).take(MOST_TRIES);
            let mut edited = heaviest.map(|(_, form)| {
                changed(&self.statement, |all| _ = at(all, position, |part| *part = form))
            });
            if let Some(valid) = edited.find(self.is_valid) {
                self.statement = valid;
            }
        }
        self.is_done()
    }
}

/// Expressions of the same type, so that the query still runs to its end.
fn stand_ins(expr: &Expr) -> Vec<Expr> {
    use BinaryOp::*;
    let first = operands(expr).into_iter().take(1);
    match &expr.kind {
        ExprKind::Binary(
            Add | Subtract | Multiply | Divide | Modulo | Power | And | Or | Xor,
            ..,
        )
        | ExprKind::Unary(UnaryOp::Not | UnaryOp::Minus | UnaryOp::Plus, _)
        | ExprKind::Slice { .. }
        | ExprKind::ListComprehension { .. } => first.collect(),
        ExprKind::Binary(..)
        | ExprKind::Unary(..)
        | ExprKind::Comparison(..)
        | ExprKind::Quantified { .. }
        | ExprKind::HasLabels(..)
        | ExprKind::Pattern(_)
        | ExprKind::Subquery(SubqueryKind::Exists, _) => vec![Expr::literal(true)],
        ExprKind::Literal(Value::String(_)) => vec![Expr::literal("a")],
        ExprKind::Literal(_) | ExprKind::Subquery(SubqueryKind::Count, _) => vec![Expr::literal(1)],
        ExprKind::Aggregate { .. } => {
            chain(expr.simpler().into_iter().filter(Expr::has_aggregate), [Expr::literal(1)])
                .collect()
        }
        _ => vec![Expr::literal(Value::Null)],
    }
}
