//! Expressions over slots, and their evaluation for one row or for a batch.

mod abbreviate;
mod access;
mod arithmetic;
mod branch;
mod compare;
mod evaluate;
mod functions;
mod iterate;
mod kernel;
pub mod logic;
mod show;
mod tabulate;
mod text;
mod vector;

use std::sync::Arc;

pub use abbreviate::{Abbreviation, abbreviate};
pub use arithmetic::{binary, float, items, unary};
pub use compare::{
    compare, equals, equivalent, first_difference, hash, hash_integer, hash_text, order,
};
use cydiff_model::{Error, Function, Name, Value};
use cydiff_syntax::ast::{BinaryOp, ComparisonOp, Quantifier, SubqueryKind, UnaryOp};
pub use evaluate::Row;
pub use functions::combine_graphlets;
pub use show::{Names, show_labels};
pub use tabulate::Tables;

use crate::bitset::Bitset;
use crate::plan::{Pipeline, Slot};
use crate::storage::{LabelTest, Token};

/// The rulings that bear on the value of an operator.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rules {
    /// Whether two nulls under one key of two maps are equal.
    pub nulls_equal: bool,
    /// Whether a disputed value is the one that Neo4j gives.
    pub as_neo4j: bool,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub op: Op,
    pub operands: Vec<Expr>,
}

/// The comments list the operands.
#[derive(Clone, Debug)]
pub enum Op {
    Constant(Value),
    Slot(Slot),
    List,
    /// A value for each key.
    Map(Vec<Name>),
    /// The subject, which is put in the slot, then a map of the selected entries.
    MapProjection {
        subject: Slot,
        all: bool,
    },
    Property(Token),
    Index,
    /// The list, from and to.
    Slice,
    HasLabels(LabelTest),
    Unary(UnaryOp),
    Binary(BinaryOp),
    Compare(ComparisonOp),
    /// One more than there are comparisons.
    Chain(Vec<ComparisonOp>),
    /// The operand if there is one, pairs of test and result, then the default. With an operand,
    /// a test is a `List` of alternatives.
    Case {
        has_operand: bool,
    },
    Function(Function),
    /// The list, the filter and the result.
    Comprehension(Slot),
    /// The list and the predicate.
    Quantified(Quantifier, Slot),
    /// The list, the initial value and the step.
    Reduce {
        accumulator: Slot,
        item: Slot,
    },
    Subquery(Arc<Subquery>),
    /// The first node, then relationships and lists of them.
    Path,
    /// A relationship or a list of them, and a list of maps that each must agree with.
    Agrees,
}

#[derive(Debug)]
pub struct Subquery {
    pub kind: SubqueryKind,
    pub body: Pipeline,
    /// The outer slots that it uses.
    pub reads: Bitset,
    /// What `COLLECT` gathers.
    pub result: Option<Slot>,
    /// If the body can take a whole batch: the slot that numbers the batch's rows.
    pub origin: Option<Slot>,
}

impl Op {
    /// Whether it takes the values of all its operands, each once.
    fn is_strict(&self) -> bool {
        match self {
            Self::Binary(op) => !matches!(op, BinaryOp::And | BinaryOp::Or),
            Self::Function(function) => *function != Function::Coalesce,
            Self::List | Self::Map(_) | Self::Property(_) | Self::Index | Self::Slice => true,
            Self::HasLabels(_) | Self::Unary(_) | Self::Compare(_) | Self::Path | Self::Agrees => {
                true
            }
            _ => false,
        }
    }
}

impl Expr {
    pub fn new(op: Op, operands: impl Into<Vec<Self>>) -> Self {
        Self { op, operands: operands.into() }
    }

    pub fn constant(value: impl Into<Value>) -> Self {
        Self::new(Op::Constant(value.into()), [])
    }

    pub fn slot(slot: Slot) -> Self {
        Self::new(Op::Slot(slot), [])
    }

    pub fn equal(left: Self, right: Self) -> Self {
        Self::new(Op::Compare(ComparisonOp::Equal), [left, right])
    }

    pub fn as_slot(&self) -> Option<Slot> {
        if let Op::Slot(slot) = self.op { Some(slot) } else { None }
    }

    pub fn as_constant(&self) -> Option<&Value> {
        if let Op::Constant(value) = &self.op { Some(value) } else { None }
    }

    /// The slots that it uses and does not bind itself.
    pub fn reads(&self) -> Bitset {
        let mut slots = Bitset::default();
        self.add_reads(&mut slots);
        slots
    }

    pub fn add_reads(&self, slots: &mut Bitset) {
        self.operands.iter().for_each(|operand| operand.add_reads(slots));
        match self.op {
            Op::Slot(slot) => drop(slots.insert(slot)),
            Op::Subquery(ref subquery) => slots.add_all(&subquery.reads),
            Op::MapProjection { subject: own, .. }
            | Op::Comprehension(own)
            | Op::Quantified(_, own) => drop(slots.remove(own)),
            Op::Reduce { accumulator, item } => {
                slots.remove(accumulator);
                slots.remove(item);
            }
            _ => {}
        }
    }

    pub fn has_subquery(&self) -> bool {
        matches!(self.op, Op::Subquery(_)) || self.operands.iter().any(Self::has_subquery)
    }
}

/// The error for a value that is not what an operator takes.
pub fn expected(what: &str, found: &Value) -> Error {
    Error::wrong_type(format!("expected {what}, but found {}", found.type_of()))
}
