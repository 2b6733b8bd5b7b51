//! Run-time errors. One must be raised if the result depends on it, and else it may be.
//!
//! So a run never stops at an error. A failed expression gives a stand-in, a failed predicate
//! marks its record, and the error is required only if one of these reaches the answer or a write.

use cydiff_model::{Detail, Error, Stop, Value};

use super::{OpenState, Pending};
use crate::Result;

/// An error that the run has met. It is narrow, since every record has room for one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Failure(u32);

impl Failure {
    fn at(handle: usize) -> Self {
        Self(handle.try_into().expect("memory ends before 2³² open values"))
    }

    fn handle(self) -> usize {
        self.0 as usize
    }
}

/// The stand-in that raises the error when a rule looks at it.
impl From<Failure> for Value {
    fn from(failure: Failure) -> Self {
        Self::Open(failure.handle())
    }
}

impl OpenState<'_> {
    /// Notes an error that an engine may raise.
    pub fn allow(&self, error: Error) -> Failure {
        let is_alike = |known: &Failure| match &self.pending.borrow()[known.handle()] {
            Pending::Failed(it) => (it.kind, it.detail) == (error.kind, error.detail),
            _ => false,
        };
        let known = self.failures.borrow().iter().copied().find(is_alike);
        known.unwrap_or_else(|| {
            let failure = Failure::at(self.pending.borrow().len());
            self.stand_in(Pending::Failed(error));
            self.failures.borrow_mut().push(failure);
            failure
        })
    }

    /// Catches an error of the language. Passing a limit of ours is none, and ends the run.
    pub fn attempt<T>(&self, result: Result<T>) -> Result<std::result::Result<T, Failure>> {
        match result {
            Err(Stop::Error(error)) if !is_ours(&error) => Ok(Err(self.allow(error))),
            other => other.map(Ok),
        }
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
        match &self.pending.borrow()[failure.handle()] {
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
                    if let Pending::Failed(_) = pending {
                        found.get_or_insert(Failure::at(handle));
                    }
                })?;
            }
        }
        Ok(found)
    }
}

fn is_ours(error: &Error) -> bool {
    matches!(error.detail, Detail::LimitExceeded | Detail::UnsupportedFeature)
}
