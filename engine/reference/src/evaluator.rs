//! What every rule has at hand.

use std::cell::{Ref, RefCell, RefMut};

use cydiff_model::Rulings;
use cydiff_model::temporal::Clock;
use cydiff_syntax::Context;
use cydiff_syntax::ast::Statement;

use crate::budget::Budget;
use crate::open::{Domains, Latitude};
use crate::pattern::FixedPoints;
use crate::store::Store;

pub struct Evaluator<'a> {
    pub statement: &'a Statement,
    pub context: &'a Context<'a>,
    pub rulings: Rulings,
    pub clock: Clock,
    pub budget: &'a Budget,
    pub open: Latitude<'a>,
    pub store: RefCell<Store<'a>>,
    pub fixed_points: RefCell<FixedPoints>,
    /// Present when the run also looks for errors that another order of evaluation would meet.
    pub domains: Option<RefCell<Domains>>,
}

impl<'a> Evaluator<'a> {
    pub fn store(&self) -> Ref<'_, Store<'a>> {
        self.store.borrow()
    }

    pub fn store_mut(&self) -> RefMut<'_, Store<'a>> {
        self.store.borrow_mut()
    }
}
