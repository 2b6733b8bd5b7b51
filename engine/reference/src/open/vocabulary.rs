//! All that the rules know of what the language leaves open. Read each operation by its plain
//! meaning: how a choice is put off, or an error is kept for later, is no concern of a rule.
//!
//! | Operation | Plain meaning |
//! |---|---|
//! | [`flat_map`](Evaluator::flat_map) | ⊎ { rule(u) \| u ∈ T }, one record after another |
//! | [`gather`](Evaluator::gather) | The same, for a bag of paths |
//! | [`assign`](Evaluator::assign) | The same for `SET`, whose reads may come before its writes |
//! | [`filter`](Evaluator::filter) | { u ∈ T \| predicate(u) = true } |
//! | [`partition`](Evaluator::partition) | The classes of records with equivalent keys |
//! | [`sort`](Evaluator::sort) | T in the order of some keys, with ties in any order |
//! | [`window`](Evaluator::window) | Some consecutive rows of T, in any order that T allows |
//! | [`type_of`](Evaluator::type_of) | A value's type |
//! | [`look`](Evaluator::look) | The value itself, to be taken apart |
//! | [`list`](Evaluator::list) | The value as a list |
//! | [`apply`](Evaluator::apply) | rule(operands), exact but for rounding |
//! | [`any`](Evaluator::any) | Any value of a set |
//! | [`disputed`](Evaluator::disputed) | Any of some answers, the same throughout a query |
//! | [`must`](Evaluator::must) | An error here must be raised |
//! | [`lazily`](Evaluator::lazily) | An error here must be raised if the value comes to matter |
//! | [`may`](Evaluator::may) | An error here may be raised |
//!
//! [`Record`], [`Table`], [`Truth`] and [`List`] are what their names say.

use std::cmp::Ordering;

use cydiff_model::{Function, Name, Types, Value};
use cydiff_syntax::ast::{BinaryOp, SetItem};

use super::table::check_row_count;
use super::{Class, Clauses, Evaluator, Failure, List, Point, Record, Row, Size, Table, Truth};
use crate::Result;

/// A set of values, of which an engine may give any.
pub enum Choice<'c> {
    /// These, or just null if there are none.
    OneOf(Vec<Value>),
    /// The lists of a column's values, in each order that the table allows.
    Column(Table, &'c Name),
    /// The lists of an owner's labels or keys. An entity keeps to one until the graph changes.
    Names { function: Function, owner: &'c Value, names: Vec<Name> },
    /// True and false, as long as the answers make a total order.
    Precedes(&'c Value, &'c Value),
    /// The integers that no other node, or no other relationship, has.
    Id(&'c Value),
    /// The strings that no other node, or no other relationship, has.
    ElementId(&'c Value),
    /// The floats from 0 up to 1.
    Random,
    /// The UUIDs that were not given before.
    Uuid,
    /// The values of this one's type. A clock that stands still keeps to one during a query.
    Now { value: Value, stands_still: bool },
    /// The floats that differ from this one in its last digits, or in those of a larger number.
    Near { value: Value, least_size: f64 },
}

/// What is applied, which tells how far it can be rounded.
#[derive(Clone, Copy)]
pub enum Operation {
    Property,
    Sign,
    Binary(BinaryOp),
    /// Whether two values stand in this order.
    Is(Ordering),
    Call(Function),
    Sum,
    Mean,
    Deviation,
    Interpolation,
}

/// Tables.
impl Evaluator<'_> {
    /// ⊎ { rule(u) | u ∈ T }, where the rule is that of these clauses. The records are taken in any
    /// order that the table allows, and each sees the writes of those before it.
    pub fn flat_map<'q>(
        &self,
        clauses: impl Into<Clauses<'q>>,
        table: Table,
        rule: impl Fn(&Record) -> Result<Table>,
    ) -> Result<Table> {
        let clauses = clauses.into();
        let records = self.schedule(clauses, table)?;
        Table::union(records.iter().map(|record| {
            let rows = self.take_turn(clauses, record, &rule)?;
            self.open.budget.acts(2 * rows.candidates().count()).map(|()| rows)
        }))
    }

    /// ⊎ { rule(x) | x ∈ items }
    pub fn gather<Item, Found: IntoIterator<Item: Size>>(
        &self,
        items: impl IntoIterator<Item = Item>,
        rule: impl Fn(Item) -> Result<Found>,
    ) -> Result<Vec<Found::Item>> {
        let mut all: Vec<Found::Item> = Vec::new();
        for item in items {
            self.open.budget.acts(4)?;
            let (found, before) = (rule(item)?.into_iter(), all.len());
            // Collecting takes over the rule's own vector, where it gave one.
            if all.is_empty() {
                all = found.collect();
            } else {
                all.extend(found);
            }
            all[before..].iter().try_for_each(|found| self.open.budget.acts(found.size()))?;
            check_row_count(all.len())?;
        }
        Ok(all)
    }

    /// Has each item on each record read its operands, and then write. The ruling `set_items` tells
    /// which reads may come before the writes of other items and records.
    pub fn assign<Operands>(
        &self,
        items: &[SetItem],
        table: Table,
        read: impl Fn(&SetItem, &Record) -> Result<Operands>,
        write: impl Fn(&SetItem, Operands) -> Result<()>,
    ) -> Result<Table> {
        let records = self.schedule_assignments(items, table)?;
        for batch in self.batches(items, &records) {
            let operands = batch.iter().map(|(item, record)| read(item, record));
            for ((item, _), operands) in batch.iter().zip(operands.collect::<Result<Vec<_>>>()?) {
                self.must(write(item, operands))?;
            }
        }
        Ok(Table::bag(records))
    }

    /// { u ∈ T | predicate(u) = true }, in the order of T.
    pub fn filter<R: Row>(
        &self,
        table: Table<R>,
        predicate: impl Fn(&R) -> Result<Truth>,
    ) -> Result<Table<R>> {
        self.open.filter(table, &predicate)
    }

    /// The classes of records whose keys are equivalent, in the order of their first records.
    pub fn partition(&self, table: Table, keys: &[&Name], outer: &Record) -> Result<Table<Class>> {
        self.classes(table, keys, outer)
    }

    /// The table in the order of its records' keys, of which `order` is told the position. Only the
    /// first `wanted` rows need be in order.
    pub fn sort(
        &self,
        table: Table,
        wanted: usize,
        keys: impl Fn(&Record) -> Result<Vec<Value>>,
        order: impl Fn(usize, &Value, &Value) -> Result<Ordering>,
    ) -> Result<Table> {
        self.open.sort(table, wanted, &keys, &order)
    }

    /// The `limit` rows after the first `skip`, in any order that the table allows.
    pub fn window<R: Row>(&self, table: Table<R>, skip: usize, limit: usize) -> Result<Table<R>> {
        self.open.window(table, skip, limit)
    }
}

/// Values. Each operation raises the error of an expression whose value it is given.
impl<'a> Evaluator<'a> {
    /// A value's type; both integer and float where it may be 1 or 1.0.
    pub fn type_of(&self, value: &Value) -> Result<Types> {
        self.open.budget.acts(1)?;
        self.open.type_of(value)
    }

    /// The value, in a form that a rule can take apart. Its parts must be looked at in turn.
    pub fn look(&self, value: &Value) -> Result<Value> {
        self.open.force(value)
    }

    /// The value as a list. Any other is a type error.
    pub fn list(&self, value: &Value) -> Result<List<'_, 'a>> {
        List::new(&self.open, value)
    }

    /// rule(operands), for a rule that takes its operands apart with no [`Self::look`].
    pub fn apply(
        &self,
        operation: Operation,
        operands: &[Value],
        rule: impl Fn(&[Value]) -> Result<Value>,
    ) -> Result<Value> {
        self.open.apply(operation, operands, &rule)
    }
}

/// Choices.
impl Evaluator<'_> {
    /// Any value of the set.
    pub fn any(&self, choice: Choice) -> Result<Value> {
        let open = &self.open;
        match choice {
            Choice::OneOf(options) => open.one_of(options, &|it, other| self.equivalent(it, other)),
            Choice::Column(table, name) => open.column(table, name),
            Choice::Names { function, owner, names } => {
                open.names(function, owner, self.store().version(), names)
            }
            Choice::Precedes(left, right) => {
                let (left, right) = (open.settle(left)?, open.settle(right)?);
                Ok(open
                    .rank(&left, &right, &|it, other| self.equivalent(it, other))?
                    .is_lt()
                    .into())
            }
            Choice::Id(entity) => Ok(open.id(Function::Id, entity)),
            Choice::ElementId(entity) => Ok(open.id(Function::ElementId, entity)),
            Choice::Random => Ok(open.random()),
            Choice::Uuid => open.uuid(self.clock),
            Choice::Now { value, stands_still } => Ok(open.now(value, stands_still)),
            Choice::Near { value, least_size } => Ok(open.inexact(value, least_size)),
        }
    }

    /// Any of the answers on a point that the dialect leaves open. Ours is the first.
    pub fn disputed<T>(
        &self,
        point: Point,
        answers: impl IntoIterator<Item = Result<T>>,
    ) -> Result<T> {
        let answers = point.allowed(answers.into_iter().collect(), self.rulings.disputed_values);
        self.open.take_side(point, answers)
    }
}

/// Errors.
impl Evaluator<'_> {
    /// An error here must be raised. Another may come before it, so the rule goes on with `None`.
    pub fn must<T>(&self, result: Result<T>) -> Result<Option<T>> {
        self.open.require(result)
    }

    /// An error here must be raised if the result of the query, or a write, depends on the value.
    /// Else it may be. Every expression is evaluated in this way.
    pub fn lazily<T: From<Failure>>(&self, result: Result<T>) -> Result<T> {
        Ok(self.open.attempt(result)?.unwrap_or_else(T::from))
    }

    /// An error here may be raised.
    pub fn may<T>(&self, result: Result<T>) -> Result<()> {
        self.open.attempt(result).map(drop)
    }
}
