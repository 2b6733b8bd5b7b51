//! `ORDER BY`, `SKIP` and `LIMIT`.

use cydiff_model::Feature;
use cydiff_syntax::ast::{BinaryOp, ClauseKind, Expr, Paging, Projection, SortKey};

use crate::builder::Builder;
use crate::types::*;

impl Builder<'_> {
    /// `repeatable` are the projected expressions that may be spelled out again.
    pub(super) fn paging(&mut self, repeatable: &[(Expr, Type)], is_last: bool) -> Paging {
        let order = match self.uses(Feature::OrderBy, 28) {
            true => self.several(&[0, 6, 3, 1], |it| it.sort_key(repeatable)),
            false => Vec::new(),
        };
        let order: Vec<_> = order.into_iter().flatten().collect();
        // Which rows are kept is open, and in the middle of a query the judge has to try each way.
        let percent = match (is_last || self.estimate.has_few_rows(), order.is_empty()) {
            _ if self.estimate.load.rows <= 1.0 => 6,
            (true, true) if self.is_loose && is_last => 54,
            (true, true) if self.is_loose => 36,
            (true, true) => 10,
            (true, false) => 60,
            (false, true) => 5,
            (false, false) => 45,
        };
        if !self.uses(Feature::SkipLimit, percent) {
            return Paging { order, ..Paging::default() };
        }
        let skip = self.maybe(22, |it| it.small(&[1, 1, 1, 0, 2]));
        let limit = self.maybe(if skip.is_some() { 55 } else { 100 }, Self::limit);
        Paging { order, skip, limit }
    }

    /// Keeps the first rows by some value, and then tests that same value.
    pub(super) fn ranking(&mut self) -> Option<ClauseKind> {
        let binding = self.binding_where(|it| !it.is_imported)?;
        let (value, of_type) = self.aspect(&binding);
        if !of_type.has_fixed_order() || self.scope.iter().any(|it| it.is_hidden) {
            return None;
        }
        let order = vec![SortKey { expr: value.clone(), descending: self.dice.chance(50) }];
        let skip = self.maybe(30, |it| it.small(&[1]));
        let paging = Paging { order, skip, limit: Some(self.limit()) };
        let filter = self.maybe(70, |it| it.compared(value, of_type, of_type));
        Some(ClauseKind::With(Projection { star: true, paging, filter, ..Projection::default() }))
    }

    fn limit(&mut self) -> Expr {
        let rows = self.dice.one_of(&[1, 2, 1, 3, 2, 1, 1, 2, 1, 2, 3, 5, 1, 2, 0, 100]);
        let rows = if self.is_terse && self.dice.chance(12) { 0 } else { rows };
        self.estimate.cap(rows as f64);
        if self.dice.chance(3) {
            return Expr::binary(BinaryOp::Subtract, Expr::literal(rows + 1), Expr::literal(1));
        }
        self.spell(rows.into())
    }

    fn sort_key(&mut self, repeatable: &[(Expr, Type)]) -> Option<SortKey> {
        let (expr, of_type) = self.apply_to(
            repeatable,
            &[
                (10, true, |it, _| {
                    let binding = it.binding(ANY)?;
                    Some(it.aspect(&binding))
                }),
                (2, true, |it, repeatable| it.dice.among(repeatable.iter()).cloned()),
                (2, self.sees(ANY), |it, _| Some(it.plainly(Self::computed))),
                (2, true, |it, _| it.plainly(Self::derived_from_variable)),
                (1, self.is_terse, |it, _| Some((it.constant(BOOLEAN), BOOLEAN))),
            ],
        )?;
        let is_cheap = of_type.has_fixed_order() || self.estimate.has_few_entities();
        is_cheap.then(|| SortKey { expr, descending: self.dice.chance(40) })
    }

    /// Paging with no `WITH`, for the dialects that allow it.
    pub(super) fn paging_clause(&mut self) -> Option<ClauseKind> {
        let paging = self.paging(&[], false);
        (paging != Paging::default()).then_some(ClauseKind::Paging(paging))
    }
}
