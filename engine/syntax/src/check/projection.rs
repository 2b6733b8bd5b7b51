//! `WITH` and `RETURN`: their items, aliases and paging.

use std::collections::BTreeSet;

use cydiff_model::{Detail, Name, Span, Types, UnaliasedWith, Value};

use super::grouping::{Aggregates, Grouping};
use super::query::{Column, Role, SharedAliases};
use super::scope::{Binding, Scope};
use super::{Checker, Result, refuse};
use crate::ast::*;
use crate::visit::{Visit, walk_expr};

#[derive(Clone, Copy)]
pub(super) enum Purpose<'a> {
    With,
    /// `imported` has the unique names that a leading `WITH` could import.
    Return {
        role: Role,
        imported: &'a BTreeSet<Name>,
    },
}

impl Item {
    /// Whether this is `x` or `x AS x`.
    pub(super) fn passes_through(&self) -> bool {
        let ExprKind::Variable(name) = &self.expr.kind else { return false };
        self.alias.as_ref().is_none_or(|alias| alias.name == *name)
    }

    /// The name that this has other than by its text. `x {…}` is named `x`.
    fn name(&self) -> Option<Variable> {
        let source = match &self.expr.kind {
            ExprKind::MapProjection(target, _) => target,
            _ => &self.expr,
        };
        self.alias.clone().or_else(|| match &source.kind {
            ExprKind::Variable(name) => Some(Variable { name: name.clone(), span: source.span }),
            _ => None,
        })
    }
}

impl Checker<'_> {
    /// Checks a projection, and makes its columns the scope.
    pub(super) fn projection(
        &mut self,
        projection: &mut Projection,
        purpose: Purpose,
        mut aliases: Option<&mut SharedAliases>,
        span: Span,
    ) -> Result<Vec<Column>> {
        if std::mem::take(&mut projection.star) {
            self.expand_star(&mut projection.items, purpose, span)?;
        }
        let unnamed = projection.items.iter().find(|item| item.name().is_none());
        let unnamed = unnamed.map(|item| item.expr.span);
        let mut columns = Vec::new();
        let mut output = Scope::new();
        let mut changed = Vec::new();
        for item in &mut projection.items {
            let passes_through = item.passes_through();
            let column = self.item(item, purpose, aliases.as_deref_mut())?;
            let Variable { name, span } = &column.variable;
            if output.insert(name.clone(), column.binding.clone()).is_some() {
                let message = format!("two columns are named `{name}`; rename one with AS");
                return refuse(Detail::ColumnNameConflict, *span, message);
            }
            if !passes_through {
                changed.push((name.clone(), column.binding.clone()));
            }
            columns.push(column);
        }
        self.after_items(projection, changed)?;
        if let Some(span) = unnamed {
            self.allow_unnamed(purpose, span)?;
        }
        self.scope.retain(|_, binding| binding.outer);
        self.scope.extend(output);
        Ok(columns)
    }

    /// `*` stands for the variables that no item names, in alphabetical order. A subquery's outer
    /// variables stay visible without it.
    fn expand_star(&self, items: &mut Vec<Item>, purpose: Purpose, span: Span) -> Result {
        let named: BTreeSet<_> = items.iter().filter_map(|item| Some(item.name()?.name)).collect();
        let is_own = |binding: &Binding| match purpose {
            Purpose::With => !binding.outer,
            Purpose::Return { imported, .. } => {
                !binding.outer && !imported.contains(&binding.unique)
            }
        };
        let mut own = self.scope.iter().filter(|(_, binding)| is_own(binding)).peekable();
        if let Purpose::Return { role: Role::Expression(kind), .. } = purpose {
            if kind == SubqueryKind::Collect {
                let message = "COLLECT { } must name the one item that it returns";
                return refuse(Detail::InvalidClauseComposition, span, message);
            }
            if self.scope.is_empty() {
                self.unportable(span, "RETURN * with no variable")?;
            }
        }
        if let Purpose::Return { role: Role::Main | Role::Call { .. }, .. } = purpose
            && own.peek().is_none()
        {
            return refuse(Detail::NoVariablesInScope, span, "RETURN * has no variable to return");
        }
        let starred = own.filter(|(name, _)| !named.contains(*name)).map(|(name, _)| Item {
            expr: Expr { kind: ExprKind::Variable(name.clone()), span },
            alias: None,
        });
        items.splice(..0, starred);
        Ok(())
    }

    fn item(
        &mut self,
        item: &mut Item,
        purpose: Purpose,
        aliases: Option<&mut SharedAliases>,
    ) -> Result<Column> {
        let variable = item.name().unwrap_or_else(|| self.named_by_text(&item.expr));
        let name = &variable.name;
        let before = self.scope.get(name).cloned();
        let passes_through = item.passes_through();
        let redeclares = item.alias.is_some() || matches!(purpose, Purpose::With);
        if redeclares && !passes_through && before.as_ref().is_some_and(|before| before.outer) {
            let message = format!("`{name}` would hide a variable from outside the subquery");
            return refuse(Detail::VariableAlreadyBound, variable.span, message);
        }
        let holds = self.with_aggregates(Aggregates::Allowed, |this| this.expr(&mut item.expr))?;
        let own = |unique| Binding { unique, holds, outer: false };
        let binding = match (aliases, before) {
            (Some(aliases), _) => {
                own(aliases.entry(name.clone()).or_insert_with(|| self.names.fresh(name)).clone())
            }
            (None, Some(before)) if passes_through => before,
            (None, _) => own(self.names.fresh(name)),
        };
        item.alias = Some(Variable { name: binding.unique.clone(), span: variable.span });
        Ok(Column { variable, binding })
    }

    fn named_by_text(&self, expr: &Expr) -> Variable {
        let span = expr.span;
        let name = match self.text.get(span.start as usize..span.end as usize) {
            None | Some("") => expr.to_string().into(),
            Some(text) => text.into(),
        };
        Variable { name, span }
    }

    fn allow_unnamed(&self, purpose: Purpose, span: Span) -> Result {
        let needs_name = match purpose {
            Purpose::With => {
                self.strict || self.context.dialect.rulings.unaliased_with == UnaliasedWith::Error
            }
            Purpose::Return { role, .. } => matches!(role, Role::Call { .. }),
        };
        if needs_name {
            let message = "this expression needs a name: add AS and an alias";
            return refuse(Detail::NoExpressionAlias, span, message);
        }
        Ok(())
    }

    /// Checks all that depends on the whole list of items. `ORDER BY` and `WHERE` see the input's
    /// variables, behind the aliases that `changed` lists.
    fn after_items(
        &mut self,
        projection: &mut Projection,
        changed: Vec<(Name, Binding)>,
    ) -> Result {
        let Projection { distinct, items, paging, filter, .. } = projection;
        let aggregating = items.iter().any(|item| item.expr.has_aggregate());
        let follows = !paging.order.is_empty() || filter.is_some();
        let grouping = (aggregating || (*distinct && follows)).then(|| Grouping::new(self, items));
        if let Some(grouping) = &grouping {
            items.iter_mut().try_for_each(|item| grouping.rewrite_item(&mut item.expr))?;
        }
        if follows {
            let aggregates = if aggregating {
                Aggregates::Sorting(self.scope.clone())
            } else {
                Aggregates::Forbidden
            };
            self.scope.extend(changed);
            self.with_aggregates(aggregates, |this| {
                paging.order.iter_mut().try_for_each(|key| this.expr(&mut key.expr).map(drop))
            })?;
            self.filter(filter.as_mut())?;
        }
        if let Some(grouping) = &grouping {
            let keys = paging.order.iter_mut().map(|key| &mut key.expr);
            keys.chain(filter).try_for_each(|expr| grouping.rewrite_follower(expr))?;
        }
        paging.skip.iter_mut().try_for_each(|count| self.row_count(count, "SKIP"))?;
        paging.limit.iter_mut().try_for_each(|count| self.row_count(count, "LIMIT"))
    }

    fn row_count(&mut self, count: &mut Expr, keyword: &str) -> Result {
        let mut search = GraphSearch { found: false };
        search.visit_expr(count);
        if search.found || !count.variables().is_empty() {
            let message = format!("{keyword} cannot depend on a variable or on the graph");
            return refuse(Detail::NonConstantExpression, count.span, message);
        }
        self.expect(count, Types::INTEGER, keyword)?;
        if integer_literal(count).is_some_and(i64::is_negative) {
            let message = format!("{keyword} cannot be negative");
            return refuse(Detail::NegativeIntegerArgument, count.span, message);
        }
        Ok(())
    }
}

fn integer_literal(expr: &Expr) -> Option<i64> {
    match &expr.kind {
        ExprKind::Literal(Value::Integer(integer)) => Some(*integer),
        ExprKind::Unary(UnaryOp::Minus, operand) => integer_literal(operand)?.checked_neg(),
        _ => None,
    }
}

/// Looks for a pattern or a subquery.
struct GraphSearch {
    found: bool,
}

impl Visit<'_> for GraphSearch {
    fn visit_expr(&mut self, expr: &Expr) {
        use ExprKind::{Pattern, PatternComprehension, Subquery};
        self.found |= matches!(expr.kind, Subquery(..) | Pattern(_) | PatternComprehension { .. });
        walk_expr(self, expr);
    }
}
