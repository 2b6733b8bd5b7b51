//! Subqueries, and the pattern expressions that become subqueries.

use cydiff_model::{Detail, Function, Name, Types};

use super::grouping::Aggregates;
use super::query::{Column, Role};
use super::scope::Binding;
use super::types::Type;
use super::{Checker, Result, refuse};
use crate::ast::*;
use crate::visit::Visit;

impl Checker<'_> {
    /// `CALL { … }`: what it returns joins the scope.
    pub(super) fn call_subquery(&mut self, imports: &mut Imports, query: &mut Query) -> Result {
        let is_optional = query.branches.pop_if(|branch| branch.is_empty()).is_some();
        let scope = match imports {
            Imports::LeadingWith => self.scope.iter().map(importable).collect(),
            Imports::All => self.inherited(|_| true),
            Imports::Listed(listed) => {
                let scope = self.inherited(|name| listed.iter().any(|seen| seen.name == *name));
                listed.iter_mut().try_for_each(|variable| self.resolve(variable))?;
                scope
            }
        };
        let role = Role::Call { leading_with: *imports == Imports::LeadingWith };
        let mut columns = self.in_scope(scope, |this| this.query(query, role))?;
        if is_optional && !columns.is_empty() {
            self.pad_with_nulls(imports, query, &mut columns);
        }
        for column in columns {
            let Column { variable, binding } = column;
            self.require_unbound(&variable)?;
            self.scope.insert(variable.name, binding);
        }
        Ok(())
    }

    /// Narrows the scope to what the first clause of `CALL { … }` may see.
    pub(super) fn import_by_leading_with(&mut self, first: Option<&Clause>) -> Result {
        let first = first.filter(|clause| clause.kind.sugar().is_none());
        if let Some(Clause { kind: ClauseKind::With(with), span }) = first {
            let uses_outer = |item: &Item| {
                item.expr.variables().iter().any(|name| self.scope.contains_key(name))
            };
            if with.star || with.items.iter().any(uses_outer) {
                let plain = !with.distinct && with.paging == Paging::default();
                if plain && with.filter.is_none() && with.items.iter().all(Item::passes_through) {
                    return Ok(());
                }
                let message = "a WITH that imports into CALL { } can only list variables; \
                               put the rest in a second WITH";
                return refuse(Detail::InvalidClauseComposition, *span, message);
            }
        }
        self.scope.clear();
        Ok(())
    }

    pub(super) fn subquery_expression(
        &mut self,
        kind: SubqueryKind,
        query: &mut Query,
    ) -> Result<Type> {
        let read_only = std::mem::replace(&mut self.read_only, true);
        let columns = self.in_scope(self.inherited(|_| true), |this| {
            let role = Role::Expression(kind);
            this.with_aggregates(Aggregates::Forbidden, |this| this.query(query, role))
        })?;
        self.read_only = read_only;
        Ok(match kind {
            SubqueryKind::Exists => Types::BOOLEAN.into(),
            SubqueryKind::Count => Types::INTEGER.into(),
            SubqueryKind::Collect => {
                Type::list_of(Type::one_of(columns.iter().map(|column| column.binding.holds)))
            }
        })
    }

    /// `(a)-->(b)` is `EXISTS { MATCH (a)-->(b) }`.
    pub(super) fn pattern_predicate(&mut self, expr: &mut Expr) -> Result<Type> {
        if let ExprKind::Pattern(pattern) = &mut expr.kind {
            self.require_no_new_variables(pattern)?;
            let query = Query::from(vec![matching(pattern, None)]);
            expr.kind = ExprKind::Subquery(SubqueryKind::Exists, query.into());
        }
        self.expr(expr)
    }

    /// `[π WHERE f | e]` is `COLLECT { MATCH π WHERE f RETURN e }`. `allShortestPaths(π)` collects
    /// the paths likewise, and `shortestPath(π)` is the head of such a list.
    pub(super) fn pattern_value(&mut self, expr: &mut Expr) -> Result<Type> {
        match &mut expr.kind {
            ExprKind::PatternComprehension { pattern, filter, map } => {
                if map.has_aggregate() {
                    let message = "an aggregate cannot stand inside a pattern comprehension";
                    return refuse(Detail::InvalidAggregation, map.span, message);
                }
                // The name of the path may hide another, unlike in a subquery.
                let mut scope = self.scope.clone();
                pattern.variable.iter().for_each(|path| drop(scope.remove(&path.name)));
                let map = std::mem::replace(&mut **map, Expr::literal(false));
                expr.kind = self.collecting(matching(pattern, filter.take().map(|e| *e)), map);
                return self.in_scope(scope, |this| this.expr(expr));
            }
            ExprKind::Pattern(pattern) if pattern.selector.is_some() => {
                self.require_no_new_variables(pattern)?;
                let single = pattern.selector == Some(Selector::ShortestPath);
                let path = self.unused("path");
                pattern.variable = Some(path.clone().into());
                let paths = self.collecting(matching(pattern, None), Expr::variable(path));
                expr.kind = if single {
                    ExprKind::Function(Function::Head, vec![paths.into()])
                } else {
                    paths
                };
            }
            _ => {
                let message = "a pattern is no value; write EXISTS { … }, COUNT { … } or [… | …]";
                return refuse(Detail::UnexpectedSyntax, expr.span, message);
            }
        }
        self.expr(expr)
    }

    fn collecting(&self, matching: Clause, expr: Expr) -> ExprKind {
        let items = vec![Item { expr, alias: Some(self.unused("item").into()) }];
        let returning = ClauseKind::Return(Projection { items, ..Projection::default() });
        let query = Query::from(vec![matching, returning.into()]);
        ExprKind::Subquery(SubqueryKind::Collect, query.into())
    }

    /// A name that hides nothing.
    pub(super) fn unused(&self, stem: &str) -> Name {
        let mut name = format!("#{stem}");
        while self.scope.contains_key(&*name) {
            name.insert(0, '#');
        }
        name.into()
    }

    fn require_no_new_variables(&self, pattern: &Pattern) -> Result {
        let mut named = Named(pattern.variable.iter().collect());
        pattern.elements.iter().for_each(|element| named.visit_element(element));
        match named.0.iter().find(|variable| !self.scope.contains_key(&variable.name)) {
            None => Ok(()),
            Some(Variable { name, span }) => {
                let message = format!(
                    "variable `{name}` is not defined, and a pattern in an expression cannot \
                     bind it; write EXISTS {{ … }}"
                );
                refuse(Detail::UndefinedVariable, *span, message)
            }
        }
    }
}

/// What a leading `WITH` imports is an ordinary variable, which a later `WITH` may drop.
fn importable((name, binding): (&Name, &Binding)) -> (Name, Binding) {
    (name.clone(), Binding { outer: false, ..binding.clone() })
}

fn matching(pattern: &mut Pattern, filter: Option<Expr>) -> Clause {
    let span = pattern.span;
    let patterns = vec![std::mem::take(pattern)];
    Clause { kind: ClauseKind::Match(Match { optional: false, patterns, filter }), span }
}

/// The variables that name elements.
struct Named<'a>(Vec<&'a Variable>);

impl<'a> Visit<'a> for Named<'a> {
    fn visit_variable(&mut self, variable: &'a Variable) {
        self.0.push(variable);
    }

    fn visit_expr(&mut self, _: &'a Expr) {}
}
