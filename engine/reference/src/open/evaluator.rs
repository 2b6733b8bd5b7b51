//! What every rule has at hand, and the semantic brackets through which rules call each other.

use std::cell::{Ref, RefCell, RefMut};

use cydiff_model::temporal::Clock;
use cydiff_model::{Rulings, Value};
use cydiff_syntax::Context;
use cydiff_syntax::ast::{BinaryOp, Clause, Expr, ExprKind, Statement};

use super::speculation::Domains;
use super::{OpenState, Record, Table};
use crate::Result;
use crate::pattern::FixedPoints;
use crate::store::Store;

pub struct Evaluator<'a> {
    pub statement: &'a Statement,
    pub context: &'a Context<'a>,
    pub rulings: Rulings,
    pub clock: Clock,
    pub fixed_points: RefCell<FixedPoints>,
    pub(super) store: RefCell<Store<'a>>,
    pub(super) open: OpenState<'a>,
    /// Present when the run also looks for errors that another order of evaluation would meet.
    pub(super) domains: Option<RefCell<Domains>>,
}

impl<'a> Evaluator<'a> {
    /// G
    pub fn store(&self) -> Ref<'_, Store<'a>> {
        self.store.borrow()
    }

    pub fn store_mut(&self) -> RefMut<'_, Store<'a>> {
        self.store.borrow_mut()
    }

    /// ⟦C⟧(T), as [`Self::clause_rule`] defines it.
    pub fn clause(&self, clause: &Clause, table: Table, outer: &Record) -> Result<Table> {
        self.speculate(clause, &table)?;
        self.open.within(clause.span, || self.clause_rule(clause, self.open.arrange(table)?, outer))
    }

    /// ⟦e⟧(u), as [`Self::expression_rule`] defines it, and [lazily](Self::lazily).
    pub fn term(&self, expr: &Expr, record: &Record) -> Result<Value> {
        self.open.budget.acts(2)?;
        let rule = || self.expression_rule(expr, record);
        self.lazily(match &expr.kind {
            ExprKind::Case(case) => self.speculate_on_branches(case, record).and_then(|()| rule()),
            ExprKind::Subquery(..) => self.expression_rule(expr, &record.trusted()),
            ExprKind::List(_)
            | ExprKind::Map(_)
            | ExprKind::MapProjection(..)
            | ExprKind::ListComprehension { .. }
            | ExprKind::Binary(BinaryOp::Add, ..) => rule().and_then(|it| self.open.bounded(it)),
            _ => rule(),
        })
    }
}
