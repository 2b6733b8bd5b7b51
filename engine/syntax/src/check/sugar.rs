//! The newer clauses: what each may hold, and the older clauses that it becomes.

use std::mem::{replace, take};

use cydiff_model::{Aggregator, Detail, Function, Name, Value};

use super::query::{Column, Role};
use super::rewrite::{item, searched};
use super::{Checker, Result, refuse};
use crate::ast::*;

impl Checker<'_> {
    /// Checks what only the newer clause forbids. What is left is checked as the older one.
    pub(super) fn check_sugar(&self, clause: &mut Clause) -> Result {
        match clause.kind.sugar() {
            Some(Sugar::Let(items)) => items.iter().try_for_each(|item| self.definition(item)),
            Some(Sugar::Insert(patterns)) => {
                require_insertable(patterns, clause)?;
                clause.kind = ClauseKind::Create(patterns.to_vec());
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn definition(&self, Item { expr, alias }: &Item) -> Result {
        if expr.has_aggregate() {
            return refuse(Detail::InvalidAggregation, expr.span, "LET cannot aggregate; use WITH");
        }
        alias.iter().try_for_each(|alias| self.require_unbound(alias))
    }

    /// Makes a checked subquery optional, and renames its columns:
    ///
    /// ```text
    /// CALL (*) { CALL { query } WITH collect([a, b]) AS rows
    ///            UNWIND CASE WHEN size(rows) = 0 THEN [null] ELSE rows END AS row
    ///            RETURN row[0] AS a, row[1] AS b }
    /// ```
    pub(super) fn pad_with_nulls(
        &mut self,
        imports: &mut Imports,
        query: &mut Query,
        columns: &mut [Column],
    ) {
        let (rows, row) = (self.names.fresh(&"#rows".into()), self.names.fresh(&"#row".into()));
        let (mut values, mut items) = (Vec::new(), Vec::new());
        for (index, Column { variable, binding }) in columns.iter_mut().enumerate() {
            let inner = replace(&mut binding.unique, self.names.fresh(&variable.name));
            values.push(Expr::variable(inner));
            items.push(named(item(Expr::variable(row.clone()), index), &binding.unique));
        }
        let arguments = vec![ExprKind::List(values).into()];
        let all =
            ExprKind::Aggregate { aggregator: Aggregator::Collect, distinct: false, arguments };
        let size = Expr::call(Function::Size, vec![Expr::variable(rows.clone())]);
        let is_empty = Expr::compare(ComparisonOp::Equal, size, Expr::literal(0));
        let padding = ExprKind::List(vec![Expr::literal(Value::Null)]).into();
        let list = searched([(is_empty, padding)], Some(Expr::variable(rows.clone())));
        let inner = Query { branches: take(&mut query.branches), distinct: query.distinct };
        let clauses = [
            ClauseKind::Subquery { imports: replace(imports, Imports::All), query: inner },
            ClauseKind::With(Projection {
                items: vec![named(all.into(), &rows)],
                ..Projection::default()
            }),
            ClauseKind::Unwind { list, variable: row.into() },
            ClauseKind::Return(Projection { items, ..Projection::default() }),
        ];
        *query = Vec::from(clauses.map(Clause::from)).into();
    }
}

/// Whether a branch ends with `FINISH`, which then becomes a `WITH` that keeps nothing.
pub(super) fn remove_finish(clauses: &mut [Clause], role: Role) -> Result<bool> {
    let is_finish = |clause: &Clause| matches!(clause.kind.sugar(), Some(Sugar::Finish));
    let Some(place) = clauses.iter().position(is_finish) else { return Ok(false) };
    let message = match role {
        Role::Expression(_) => "a subquery in an expression cannot end with FINISH",
        _ if place + 1 < clauses.len() => "no clause can follow FINISH",
        _ => {
            clauses[place].kind = ClauseKind::With(Projection::default());
            return Ok(true);
        }
    };
    refuse(Detail::InvalidClauseComposition, clauses[place].span, message)
}

fn require_insertable(patterns: &[Pattern], clause: &Clause) -> Result {
    let is_plain = |element: &Element| match element {
        Element::Node(NodePattern { properties, .. })
        | Element::Relationship(RelationshipPattern { properties, .. }) => {
            properties.iter().all(|map| matches!(map.kind, ExprKind::Map(_)))
        }
        Element::Group(_) | Element::Regular(..) => false,
    };
    let fits = |it: &Pattern| it.variable.is_none() && it.elements.iter().all(is_plain);
    if !patterns.is_empty() && patterns.iter().all(fits) {
        return Ok(());
    }
    let message = "INSERT takes no path name, parentheses or parameter for a map; use CREATE";
    refuse(Detail::UnexpectedSyntax, clause.span, message)
}

fn named(expr: Expr, name: &Name) -> Item {
    Item { expr, alias: Some(name.clone().into()) }
}
