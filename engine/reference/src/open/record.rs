//! Records.

use std::iter;
use std::rc::Rc;

use cydiff_model::{Name, Value};

use super::{Failure, Truth};

/// A partial function from variables to values.
#[derive(Clone, Default)]
pub struct Record {
    last: Option<Rc<Binding>>,
    /// The failure that must be raised if the record comes to matter: whether it belongs in its
    /// table depends on an expression that failed. Such a record is *doubtful*.
    pub(super) failure: Option<Failure>,
}

struct Binding {
    name: Name,
    value: Value,
    earlier: Option<Rc<Binding>>,
}

impl Record {
    /// (u, a : v)
    pub fn with(&self, name: &Name, value: Value) -> Self {
        self.clone().extended(name, value)
    }

    pub fn with_all<'n>(&self, bindings: impl IntoIterator<Item = (&'n Name, Value)>) -> Self {
        bindings.into_iter().fold(self.clone(), |record, (name, it)| record.extended(name, it))
    }

    fn extended(self, name: &Name, value: Value) -> Self {
        let binding = Binding { name: name.clone(), value, earlier: self.last };
        Self { last: Some(Rc::new(binding)), failure: self.failure }
    }

    /// u(a)
    pub fn get(&self, name: &str) -> Option<&Value> {
        // Names are so short that a call to compare them would cost more than this loop.
        let is_named = |it: &str| it.len() == name.len() && it.bytes().eq(name.bytes());
        self.bindings().find(|(bound, _)| is_named(bound)).map(|(_, value)| value)
    }

    /// u(a), or null.
    pub fn value(&self, name: &str) -> Value {
        self.get(name).cloned().unwrap_or_default()
    }

    /// cmpl(u, π): null for each of the variables that the record lacks.
    pub fn pad_with_nulls(&self, variables: impl IntoIterator<Item = Name>) -> Self {
        self.padded(variables, &Value::Null)
    }

    /// These variables of the record, and no others but those of `outer`.
    pub fn restricted(&self, names: &[&Name], outer: &Self) -> Self {
        let kept = names.iter().filter_map(|&name| Some((name, self.get(name)?.clone())));
        outer.with_all(kept).depending_on(self.failure)
    }

    /// The record, if the truth is true.
    pub fn given(&self, truth: Truth) -> Option<Self> {
        let truth = truth.is_true();
        (!truth.is(false)).then(|| self.clone().depending_on(truth.failure))
    }

    /// The latest first.
    pub(super) fn bindings(&self) -> impl Iterator<Item = (&Name, &Value)> {
        iter::successors(self.last.as_deref(), |binding| binding.earlier.as_deref())
            .map(|binding| (&binding.name, &binding.value))
    }

    pub(super) fn padded(&self, variables: impl IntoIterator<Item = Name>, filler: &Value) -> Self {
        let missing = variables.into_iter().filter(|name| self.get(name).is_none());
        missing.fold(self.clone(), |record, name| record.with(&name, filler.clone()))
    }

    pub(super) fn depending_on(mut self, failure: Option<Failure>) -> Self {
        self.failure = self.failure.or(failure);
        self
    }

    /// The record as a subquery's expression sees it: whether it exists is not the subquery's doubt.
    pub(super) fn trusted(&self) -> Self {
        Self { last: self.last.clone(), failure: None }
    }

    /// Two records with the same signature are interchangeable.
    pub(super) fn signature(&self) -> Signature {
        (self.bindings().map(|(_, value)| value.clone()).collect(), self.failure)
    }
}

pub type Signature = (Vec<Value>, Option<Failure>);
