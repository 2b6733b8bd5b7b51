//! One `MATCH` in several guises. Engines plan each guise by other code, and may merge two of them.

use cydiff_model::Feature;
use cydiff_syntax::ast::{
    Clause, ClauseKind, Element, Expr, ExprKind, Imports, Item, Match, Pattern, Projection, Query,
    SubqueryKind, UnaryOp,
};

use crate::builder::Builder;
use crate::scope::Binding;

impl Builder<'_> {
    /// A `MATCH` inside `CALL`, or followed by itself as `OPTIONAL MATCH` or inside `EXISTS`.
    pub(super) fn restated_match(&mut self) -> Option<Vec<ClauseKind>> {
        use Feature::*;
        let (first_own, rows) = (self.scope.len(), self.estimate.load.rows);
        let clause = self.match_clause(false)?;
        let ClauseKind::Match(matching) = &clause else { return Some(vec![clause]) };
        let growth = (self.estimate.load.rows / rows).max(1.0);
        let may_repeat = matching.patterns.iter().all(is_repeatable) && self.estimate.fits(growth);
        let may_call = self.has(CallSubquery) && self.has(With) && self.scope.len() > first_own;
        let may_test = self.has(ExistsSubquery) && self.has(With) && self.has(StarProjection);
        let has_own = self.visible().any(|binding| !binding.is_imported);
        let restated = self.apply_to(
            (matching, first_own),
            &[
                (3, may_call, |it, (matching, first_own)| {
                    Some(vec![it.called(matching, first_own)])
                }),
                (3, may_repeat && self.has(OptionalMatch), |it, (matching, _)| {
                    it.estimate.multiply(2.0);
                    let again = Match { optional: true, ..matching.clone() };
                    Some([matching.clone(), again].map(ClauseKind::Match).into())
                }),
                (3, may_repeat && may_test && has_own, |it, (matching, _)| {
                    Some(vec![ClauseKind::Match(matching.clone()), it.tested_again(matching)])
                }),
            ],
        );
        Some(restated.unwrap_or_else(|| vec![clause]))
    }

    fn called(&mut self, matching: &Match, first_own: usize) -> ClauseKind {
        let is_scoped = self.uses(Feature::CallScope, 50);
        let (outer, own) = self.scope.split_at(first_own);
        let outer: Vec<_> = outer.iter().filter(|binding| !binding.is_hidden).collect();
        let passing = |bindings: Vec<&Binding>| {
            let items = bindings.iter().map(|binding| Item { expr: binding.expr(), alias: None });
            Projection { items: items.collect(), ..Projection::default() }
        };
        let mut clauses = vec![
            ClauseKind::Match(matching.clone()),
            ClauseKind::Return(passing(own.iter().collect())),
        ];
        let mut imports = Imports::LeadingWith;
        if is_scoped {
            imports = Imports::Listed(outer.into_iter().map(Binding::variable).collect());
        } else if !outer.is_empty() {
            clauses.insert(0, ClauseKind::With(passing(outer)));
        }
        let query = Vec::from_iter(clauses.into_iter().map(Clause::from)).into();
        ClauseKind::Subquery { imports, query }
    }

    fn tested_again(&mut self, matching: &Match) -> ClauseKind {
        let query = Query::from(vec![Clause::from(ClauseKind::Match(matching.clone()))]);
        let test = Expr::from(ExprKind::Subquery(SubqueryKind::Exists, query.into()));
        let test = if self.dice.chance(15) { Expr::unary(UnaryOp::Not, test) } else { test };
        ClauseKind::With(Projection { star: true, filter: Some(test), ..Projection::default() })
    }
}

/// Whether it may stand where its variables are already bound. Those of paths and groups may not.
fn is_repeatable(pattern: &Pattern) -> bool {
    let is_plain = |element: &Element| match element {
        Element::Relationship(link) => link.quantifier.is_none(),
        other => matches!(other, Element::Node(_)),
    };
    pattern.variable.is_none()
        && pattern.selector.is_none()
        && pattern.elements.iter().all(is_plain)
}
