//! From a checked statement to a plan.
//!
//! `lower` translates clause by clause, and leaves each `MATCH` as a [`QueryGraph`]. `optimize`
//! then goes backwards, knowing which slots are still needed, and has `matching` turn each query
//! graph into operators in the order that `order` finds cheapest.

mod apart;
mod combine;
mod estimate;
mod explain;
mod fuse;
mod leaves;
mod lower;
mod matching;
mod operator;
mod optimize;
mod order;
mod pattern;
mod seek;

use cydiff_model::Name;
use cydiff_syntax::{Checked, Context};
pub use operator::*;
pub use pattern::*;

use crate::Settings;
use crate::budget::Result;
use crate::expression::Names;
use crate::storage::Store;

/// Where a row holds a value. Each binding has its own, throughout the statement.
pub type Slot = u32;

#[derive(Debug)]
pub struct Plan {
    pub pipeline: Pipeline,
    pub columns: Vec<(Name, Slot)>,
    pub predicates: Vec<NamedPredicate>,
    /// Names that the store does not know yet, in the order of the symbols that they were given.
    pub new_names: Vec<Name>,
    names: Names,
}

impl Plan {
    pub fn of(
        query: &Checked,
        context: &Context,
        settings: &Settings,
        store: &Store,
    ) -> Result<Self> {
        lower::Lowering::new(&query.statement, context, settings, store).plan(query)
    }
}
