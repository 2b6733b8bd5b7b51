//! Aggregates and implicit grouping keys, after the adopted proposal CIP2021-07-07.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::{discriminant, replace, swap};

use cydiff_model::{Aggregator, Detail, Error, Name, Span};

use super::scope::{Scope, rename};
use super::types::{Type, aggregate_result};
use super::{Checker, Result, refuse};
use crate::ast::{Expr, ExprKind, Item, Query, Variable};
use crate::visit::{VisitMut, walk_expr_mut, walk_query_mut};

/// What an aggregate would mean at some place.
pub(super) enum Aggregates {
    Forbidden,
    /// In an item of a projection.
    Allowed,
    /// In the `ORDER BY` of an aggregating projection, where it repeats an item, and so sees that
    /// projection's input.
    Sorting(Scope),
    /// Inside another aggregate.
    Nested,
}

impl Checker<'_> {
    pub(super) fn with_aggregates<T>(
        &mut self,
        aggregates: Aggregates,
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let saved = replace(&mut self.aggregates, aggregates);
        let result = body(self);
        self.aggregates = saved;
        result
    }

    pub(super) fn aggregate(
        &mut self,
        aggregator: Aggregator,
        arguments: &mut [Expr],
        span: Span,
    ) -> Result<Type> {
        let name = aggregator.name();
        match self.aggregates {
            Aggregates::Forbidden => {
                let message = format!("{name}() cannot aggregate here; make it an item of a WITH");
                return refuse(Detail::InvalidAggregation, span, message);
            }
            Aggregates::Nested => {
                let message = format!("{name}() cannot stand inside another aggregate");
                return refuse(Detail::NestedAggregation, span, message);
            }
            Aggregates::Allowed | Aggregates::Sorting(_) => {}
        }
        let mut signature = aggregator.signature();
        if aggregator == Aggregator::Count && arguments.is_empty() {
            signature.required = 0;
        }
        self.swap_sorting_scope();
        let found = self.with_aggregates(Aggregates::Nested, |this| {
            this.arguments(name, signature, arguments, span)
        })?;
        self.swap_sorting_scope();
        Ok(aggregate_result(aggregator, &found))
    }

    fn swap_sorting_scope(&mut self) {
        if let Aggregates::Sorting(input) = &mut self.aggregates {
            swap(&mut self.scope, input);
        }
    }
}

/// A projection that aggregates or is `DISTINCT`, after which its input's variables are gone.
pub(super) struct Grouping {
    items: Vec<Projected>,
    /// The variables that are gone unless they are projected: their written names by unique name.
    input: BTreeMap<Name, Name>,
    /// The unique names of all the variables that the items can see.
    visible: BTreeSet<Name>,
}

struct Projected {
    /// In the form that [`canonical`] gives.
    expr: Expr,
    alias: Name,
    is_key: bool,
}

impl Grouping {
    pub fn new(checker: &Checker, items: &[Item]) -> Self {
        let visible = checker.unique_names();
        let projected = |Item { expr, alias }: &Item| {
            let alias = alias.as_ref()?.name.clone();
            Some(Projected {
                expr: canonical(expr, &visible),
                alias,
                is_key: !expr.has_aggregate(),
            })
        };
        let own = checker.scope.iter().filter(|(_, binding)| !binding.outer);
        let input = own.map(|(name, binding)| (binding.unique.clone(), name.clone())).collect();
        Self { items: items.iter().filter_map(projected).collect(), input, visible }
    }

    /// Outside its aggregates, an item may use only the simple grouping keys.
    pub fn rewrite_item(&self, expr: &mut Expr) -> Result {
        if expr.has_aggregate() { self.rewrite(expr, Site::Item) } else { Ok(()) }
    }

    /// `ORDER BY` and `WHERE` may use only what is projected.
    pub fn rewrite_follower(&self, expr: &mut Expr) -> Result {
        let site = if expr.has_aggregate() { Site::AggregatingKey } else { Site::Follower };
        self.rewrite(expr, site)
    }

    fn rewrite(&self, expr: &mut Expr, site: Site) -> Result {
        let mut rewriter = Rewriter { grouping: self, site, in_subquery: false, error: None };
        rewriter.visit_expr(expr);
        rewriter.error.map_or(Ok(()), Err)
    }

    /// The alias of an item that may stand for this expression.
    fn alias_for(&self, expr: &Expr, site: Site, in_subquery: bool) -> Option<&Name> {
        let usable = |item: &&Projected| match (item.is_key, site) {
            (true, Site::Follower) => true,
            (true, _) => is_simple(&item.expr),
            (false, _) => site == Site::AggregatingKey && !in_subquery,
        };
        // A subquery's counts must stay constant, and its patterns' properties map literals.
        if in_subquery && (matches!(expr.kind, ExprKind::Map(_)) || expr.variables().is_empty()) {
            return None;
        }
        let alike = |item: &&Projected| discriminant(&item.expr.kind) == discriminant(&expr.kind);
        let mut candidates = self.items.iter().filter(alike).filter(usable).peekable();
        candidates.peek()?;
        let expr = canonical(expr, &self.visible);
        candidates.find(|item| item.expr == expr).map(|item| &item.alias)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Site {
    /// An item that holds an aggregate.
    Item,
    /// A sort key that holds an aggregate.
    AggregatingKey,
    /// Any other sort key, or the filter.
    Follower,
}

/// Replaces what repeats an item with that item's alias, and finds what is left of the input.
struct Rewriter<'a> {
    grouping: &'a Grouping,
    site: Site,
    in_subquery: bool,
    error: Option<Error>,
}

impl Rewriter<'_> {
    fn not_projected(&mut self, unique: &Name, span: Span) {
        let Some(name) = self.grouping.input.get(unique) else { return };
        let in_a_key = |item: &Projected| item.is_key && item.expr.variables().contains(unique);
        let ambiguous = match self.site {
            Site::Item => true,
            Site::AggregatingKey => self.grouping.items.iter().any(in_a_key),
            Site::Follower => false,
        };
        self.error.get_or_insert_with(|| {
            if ambiguous {
                let message = format!(
                    "`{name}` may differ within a group; beside an aggregate, use only a \
                     variable or a variable's property that is an item of its own"
                );
                return Error::syntax(Detail::AmbiguousAggregationExpression, span, message);
            }
            let message = format!("`{name}` is gone after DISTINCT or an aggregate; project it");
            Error::syntax(Detail::UndefinedVariable, span, message)
        });
    }

    fn aggregate_not_projected(&mut self, aggregate: &mut Expr) {
        let site = replace(&mut self.site, Site::Follower);
        walk_expr_mut(self, aggregate);
        self.site = site;
        let message = "an aggregate in ORDER BY must also be an item of the projection";
        self.error.get_or_insert(Error::syntax(
            Detail::InvalidAggregation,
            aggregate.span,
            message,
        ));
    }
}

impl VisitMut for Rewriter<'_> {
    fn visit_query(&mut self, query: &mut Query) {
        let outside = replace(&mut self.in_subquery, true);
        walk_query_mut(self, query);
        self.in_subquery = outside;
    }

    fn visit_variable(&mut self, variable: &mut Variable) {
        match self.grouping.alias_for(&Expr::variable(variable.name.clone()), self.site, true) {
            Some(alias) => variable.name = alias.clone(),
            None => self.not_projected(&variable.name, variable.span),
        }
    }

    fn visit_expr(&mut self, expr: &mut Expr) {
        if let Some(alias) = self.grouping.alias_for(expr, self.site, self.in_subquery) {
            expr.kind = ExprKind::Variable(alias.clone());
            return;
        }
        match &expr.kind {
            ExprKind::Variable(name) => self.not_projected(name, expr.span),
            ExprKind::Aggregate { .. } if !self.in_subquery => {
                if self.site != Site::Item {
                    self.aggregate_not_projected(expr);
                }
            }
            _ => walk_expr_mut(self, expr),
        }
    }
}

/// Whether a grouping key is a variable or a variable's property.
fn is_simple(key: &Expr) -> bool {
    match &key.kind {
        ExprKind::Property(target, _) => matches!(target.kind, ExprKind::Variable(_)),
        kind => matches!(kind, ExprKind::Variable(_)),
    }
}

/// Numbers the variables that an expression binds, so that two copies of it are equal.
fn canonical(expr: &Expr, visible: &BTreeSet<Name>) -> Expr {
    let mut copy = expr.clone();
    let mut numbers = BTreeMap::<Name, Name>::new();
    rename(&mut copy, |name| {
        if !visible.contains(name) {
            let next = format!("\0{}", numbers.len()).into();
            *name = numbers.entry(name.clone()).or_insert(next).clone();
        }
    });
    copy
}
