//! Named path predicates, and the expressions inside `-/…/-`.

use std::collections::{BTreeMap, BTreeSet};

use cydiff_model::{Detail, Name, Paths, Types};

use super::matching::{Hidden, no_path};
use super::scope::{Binding, Scope};
use super::{Checker, Result, refuse, suggestion};
use crate::ast::{Expr, PathExpr, PathPredicate, Variable};
use crate::visit::{Visit, walk_expr, walk_path_expr};

impl Checker<'_> {
    pub(super) fn path_predicates(&mut self, predicates: &mut [PathPredicate]) -> Result {
        for PathPredicate { name: Variable { name, span }, .. } in &*predicates {
            if !self.path_predicates.insert(name.clone()) {
                let message = format!("the path pattern `{name}` is defined twice");
                return refuse(Detail::VariableAlreadyBound, *span, message);
            }
        }
        self.names.reserve(&self.path_predicates);
        for predicate in predicates.iter_mut() {
            self.in_scope(Scope::new(), |this| this.path_predicate(predicate))?;
        }
        require_no_recursion_through_expressions(predicates)
    }

    fn path_predicate(&mut self, predicate: &mut PathPredicate) -> Result {
        let PathPredicate { name, pattern, filter } = predicate;
        if pattern.selector.is_some() || pattern.variable.is_some() {
            let message = "a named path pattern takes no selector and no path variable";
            return refuse(Detail::UnexpectedSyntax, pattern.span, message);
        }
        self.patterns(std::slice::from_mut(pattern))?;
        self.require_unbound(name)?;
        let path = Binding { unique: name.name.clone(), holds: Types::PATH.into(), outer: false };
        self.scope.insert(name.name.clone(), path);
        self.filter(filter.as_mut())?;
        match filter {
            Some(filter)
                if self.context.dialect.rulings.paths == Paths::Reachability
                    && filter.variables().contains(&name.name) =>
            {
                no_path(filter.span)
            }
            _ => Ok(()),
        }
    }

    pub(super) fn path_expr(&mut self, path: &mut PathExpr, hidden: Hidden) -> Result {
        match path {
            PathExpr::Type(_) | PathExpr::Any => Ok(()),
            PathExpr::Node { properties, .. } => self.match_properties(properties.as_mut(), hidden),
            PathExpr::Reference(Variable { name, span }) => {
                if self.path_predicates.contains(name) {
                    return Ok(());
                }
                let hint = suggestion(name, &self.path_predicates);
                let message = format!("no PATH PATTERN defines `{name}`{hint}");
                refuse(Detail::UndefinedVariable, *span, message)
            }
            PathExpr::Sequence(parts) | PathExpr::Alternative(parts) => {
                parts.iter_mut().try_for_each(|part| self.path_expr(part, hidden))
            }
            PathExpr::Repeat { body, min, max } => {
                self.path_expr(body, hidden)?;
                self.expr(min)?;
                self.exprs(max.as_mut_slice()).map(drop)
            }
            PathExpr::Directed(_, body) => self.path_expr(body, hidden),
            PathExpr::Constrained(body, properties) => {
                self.path_expr(body, hidden)?;
                self.match_properties(Some(properties), hidden)
            }
        }
    }
}

/// A predicate's expressions may use only predicates that do not depend on it. Otherwise
/// `WHERE NOT EXISTS` or `COUNT` could leave it without a least fixed point.
fn require_no_recursion_through_expressions(predicates: &[PathPredicate]) -> Result {
    let uses: BTreeMap<_, _> = predicates
        .iter()
        .map(|predicate| (&predicate.name.name, References::of(predicate)))
        .collect();
    for (&name, references) in &uses {
        let mut seen = BTreeSet::new();
        for Variable { name: start, span } in &references.in_expressions {
            let mut pending = vec![start];
            while let Some(next) = pending.pop() {
                if next == name {
                    let message = format!(
                        "the path pattern `{name}` depends on itself through a WHERE or a \
                         property; only its pattern may be recursive"
                    );
                    return refuse(Detail::InvalidRelationshipPattern, *span, message);
                }
                if seen.insert(next) {
                    pending.extend(uses.get(next).into_iter().flat_map(|next| &next.all));
                }
            }
        }
    }
    Ok(())
}

/// The `~name`s of one predicate.
#[derive(Default)]
struct References<'a> {
    all: Vec<&'a Name>,
    in_expressions: Vec<&'a Variable>,
    inside: bool,
}

impl<'a> References<'a> {
    fn of(predicate: &'a PathPredicate) -> Self {
        let mut references = Self::default();
        references.visit_pattern(&predicate.pattern);
        predicate.filter.iter().for_each(|filter| references.visit_expr(filter));
        references
    }
}

impl<'a> Visit<'a> for References<'a> {
    fn visit_path_expr(&mut self, path: &'a PathExpr) {
        if let PathExpr::Reference(reference) = path {
            self.all.push(&reference.name);
            self.in_expressions.extend(self.inside.then_some(reference));
        }
        walk_path_expr(self, path);
    }

    fn visit_expr(&mut self, expr: &'a Expr) {
        let outside = std::mem::replace(&mut self.inside, true);
        walk_expr(self, expr);
        self.inside = outside;
    }
}
