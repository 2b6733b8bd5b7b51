//! Run-time errors. One must be raised if the result depends on it, and else it may be.
//!
//! So a run never stops at an error. A failed expression gives a stand-in, a failed predicate
//! marks its record, and the error is required only if one of these reaches the answer or a write.

use cydiff_model::{Detail, Error, Name, Stop, Types, Value};

use super::{Latitude, Pending};
use crate::Result;
use crate::evaluator::Evaluator;
use crate::table::{Record, Table};

/// An error that the run has met.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Failure(usize);

/// The stand-in that raises the error when a rule looks at it.
impl From<Failure> for Value {
    fn from(failure: Failure) -> Self {
        Self::Open(failure.0)
    }
}

impl Latitude<'_> {
    /// Notes an error that an engine may raise.
    pub fn allow(&self, error: Error) -> Failure {
        let is_alike = |known: &Failure| matches!(&self.pending.borrow()[known.0], Pending::Failed(it) if (it.kind, it.detail) == (error.kind, error.detail));
        let known = self.failures.borrow().iter().copied().find(is_alike);
        known.unwrap_or_else(|| {
            let failure = Failure(self.pending.borrow().len());
            self.stand_in(Pending::Failed(error));
            self.failures.borrow_mut().push(failure);
            failure
        })
    }

    /// What an operation with a null operand gives. An engine may first refuse another operand
    /// that is not of the types beside it.
    pub fn null_beside<'v>(&self, operands: impl IntoIterator<Item = (&'v Value, Types)>) -> Value {
        operands.into_iter().for_each(|(operand, types)| self.allow_refusal(operand, types));
        Value::Null
    }

    /// An engine may refuse a value that is not of these types.
    pub fn allow_refusal(&self, value: &Value, types: Types) {
        if self.type_of(value).is_ok_and(|found| !(types | Types::NULL).intersects(found)) {
            self.allow(Error::wrong_type(format!("expected {types}")));
        }
    }

    /// Catches an error of the language. Passing a limit of ours is none, and ends the run.
    pub fn attempt<T>(&self, result: Result<T>) -> Result<std::result::Result<T, Failure>> {
        match result {
            Err(Stop::Error(error)) if !is_ours(&error) => Ok(Err(self.allow(error))),
            other => other.map(Ok),
        }
    }

    /// The value, or a stand-in that raises the error when a rule looks at it.
    pub fn defer(&self, result: Result<Value>) -> Result<Value> {
        Ok(self.attempt(result)?.unwrap_or_else(Value::from))
    }

    /// An error here must be raised. The run goes on, to find those that might come before it.
    pub fn require<T>(&self, result: Result<T>) -> Result<Option<T>> {
        let attempt = self.attempt(result)?;
        self.required.set(self.required.get().or(attempt.as_ref().err().copied()));
        Ok(attempt.ok())
    }

    pub fn raise(&self, failure: Option<Failure>) -> Result<()> {
        failure.map_or(Ok(()), |failure| Err(self.error(failure).into()))
    }

    pub(super) fn error(&self, failure: Failure) -> Error {
        match &self.pending.borrow()[failure.0] {
            Pending::Failed(error) => error.clone(),
            _ => unreachable!("only `allow` makes a failure"),
        }
    }

    /// A failure anywhere inside these values.
    pub fn failure_within<'v>(
        &self,
        values: impl IntoIterator<Item = &'v Value>,
    ) -> Result<Option<Failure>> {
        let mut found = None;
        if !self.failures.borrow().is_empty() {
            for value in values {
                self.each_open(value, &mut |handle, pending| {
                    found =
                        found.or(matches!(pending, Pending::Failed(_)).then_some(Failure(handle)));
                })?;
            }
        }
        Ok(found)
    }
}

fn is_ours(error: &Error) -> bool {
    matches!(error.detail, Detail::LimitExceeded | Detail::UnsupportedFeature)
}

impl Evaluator<'_> {
    /// A clause's rows for one record. If it failed, one doubtful row stands for them all.
    pub fn or_failed<'n>(
        &self,
        rows: Result<Table>,
        record: &Record,
        variables: impl IntoIterator<Item = &'n Name>,
    ) -> Result<Table> {
        Ok(self.open.attempt(rows)?.unwrap_or_else(|failure| {
            let failed = variables.into_iter().map(|name| (name, failure.into()));
            Table::of(record.with_all(failed).depending_on(Some(failure)))
        }))
    }

    /// A record's matches, or else the record padded with nulls. If all are doubtful there is a
    /// row all the same, and only its new values are unknown.
    pub fn or_padded(&self, matches: Table, record: &Record, variables: &[Name]) -> Table {
        if matches.candidates().any(|it| it.failure == record.failure) {
            return matches;
        }
        let mut doubtful = matches.candidates().cloned();
        let padded = record.padded(variables, &doubtful.next().and_then(|it| it.failure).into());
        Table::bag([padded].into_iter().chain(doubtful).collect())
    }
}
