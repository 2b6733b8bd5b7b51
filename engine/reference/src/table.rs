//! Records and tables.

use std::iter;
use std::rc::Rc;

use cydiff_model::{Name, Value, limits};

use crate::Result;
use crate::open::Failure;

/// A partial function from variables to values.
#[derive(Clone, Default)]
pub struct Record {
    last: Option<Rc<Binding>>,
    /// The failure that must be raised if the record comes to matter: whether it belongs in its
    /// table depends on an expression that failed.
    pub failure: Option<Failure>,
}

struct Binding {
    name: Name,
    value: Value,
    earlier: Option<Rc<Binding>>,
}

impl Record {
    /// (u, a : v)
    pub fn with(&self, name: &Name, value: Value) -> Self {
        let binding = Binding { name: name.clone(), value, earlier: self.last.clone() };
        Self { last: Some(Rc::new(binding)), failure: self.failure }
    }

    pub fn with_all<'n>(&self, bindings: impl IntoIterator<Item = (&'n Name, Value)>) -> Self {
        bindings.into_iter().fold(self.clone(), |record, (name, value)| record.with(name, value))
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.bindings().find(|(bound, _)| &***bound == name).map(|(_, value)| value)
    }

    /// The latest first.
    pub fn bindings(&self) -> impl Iterator<Item = (&Name, &Value)> {
        iter::successors(self.last.as_deref(), |binding| binding.earlier.as_deref())
            .map(|binding| (&binding.name, &binding.value))
    }

    /// cmpl(u, π), if the filler is null: a value for each of the variables that the record lacks.
    pub fn padded(&self, variables: &[Name], filler: &Value) -> Self {
        let missing = variables.iter().filter(|name| self.get(name).is_none());
        self.with_all(missing.map(|name| (name, filler.clone())))
    }

    pub fn depending_on(mut self, failure: Option<Failure>) -> Self {
        self.failure = self.failure.or(failure);
        self
    }

    /// The record as a subquery's expression sees it: whether it exists is not the subquery's doubt.
    pub fn trusted(&self) -> Self {
        Self { last: self.last.clone(), failure: None }
    }

    /// Two records with the same signature are interchangeable.
    pub fn signature(&self) -> (Vec<Value>, Option<Failure>) {
        (self.bindings().map(|(_, value)| value.clone()).collect(), self.failure)
    }
}

/// Any `keep` of these rows, in any order. Only `SKIP` and `LIMIT` keep fewer than all.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tie<Row> {
    pub rows: Vec<Row>,
    pub keep: usize,
}

impl<Row> Tie<Row> {
    pub(crate) fn of(rows: Vec<Row>) -> Self {
        Self { keep: rows.len(), rows }
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.keep == self.rows.len()
    }
}

/// A bag of rows. After `ORDER BY`, its ties are in order.
#[derive(Clone)]
pub struct Table<Row = Record> {
    pub ties: Vec<Tie<Row>>,
    pub ordered: bool,
    /// Set if a sort key failed. It must be raised only if the order comes to matter.
    pub order_failure: Option<Failure>,
}

impl<Row> Table<Row> {
    pub fn of(row: Row) -> Self {
        Self::bag(vec![row])
    }

    pub fn bag(rows: Vec<Row>) -> Self {
        Self { ties: vec![Tie::of(rows)], ordered: false, order_failure: None }
    }

    pub fn sequence(ties: Vec<Vec<Row>>) -> Self {
        Self { ties: ties.into_iter().map(Tie::of).collect(), ordered: true, order_failure: None }
    }

    /// ⊎
    pub fn union(tables: impl IntoIterator<Item = Result<Self>>) -> Result<Self> {
        let mut ties: Vec<Tie<Row>> = Vec::new();
        let mut rows = 0;
        for table in tables {
            for tie in table?.ties {
                rows += tie.rows.len();
                match ties.last_mut() {
                    Some(last) if last.is_whole() && tie.is_whole() => {
                        last.keep += tie.keep;
                        last.rows.extend(tie.rows);
                    }
                    _ => ties.push(tie),
                }
            }
            check_row_count(rows)?;
        }
        Ok(Self { ties, ordered: false, order_failure: None })
    }

    /// Each row that the table may hold.
    pub fn candidates(&self) -> impl Iterator<Item = &Row> {
        self.ties.iter().flat_map(|tie| &tie.rows)
    }

    /// The `limit` rows after the first `skip`, in the order of the ties.
    pub fn window(mut self, mut skip: usize, mut limit: usize) -> Self {
        for tie in &mut self.ties {
            let skipped = skip.min(tie.keep);
            // The rows that would be kept with no choice made stay in front.
            tie.rows[..tie.keep].rotate_left(skipped);
            tie.keep = limit.min(tie.keep - skipped);
            (skip, limit) = (skip - skipped, limit - tie.keep);
        }
        self.ties.retain(|tie| tie.keep > 0);
        self
    }

    /// Changes each row where it stands.
    pub fn map<New>(self, mut rule: impl FnMut(Row) -> Result<New>) -> Result<Table<New>> {
        let ties = self.ties.into_iter().map(|Tie { rows, keep }| {
            Ok(Tie { rows: rows.into_iter().map(&mut rule).collect::<Result<_>>()?, keep })
        });
        Ok(Table {
            ties: ties.collect::<Result<_>>()?,
            ordered: self.ordered,
            order_failure: self.order_failure,
        })
    }
}

impl Table {
    /// Makes each record depend on the order, now that it matters.
    pub fn needing_order(mut self) -> Result<Self> {
        match self.order_failure.take() {
            None => Ok(self),
            failure => self.map(|record| Ok(record.depending_on(failure))),
        }
    }
}

pub fn check_row_count(rows: usize) -> Result<()> {
    Ok(limits::check_rows(rows)?)
}
