//! One value for each row of a batch, held as tightly as their types allow.

mod dictionary;
mod pile;

use std::borrow::Cow;
use std::sync::Arc;

use cydiff_model::Value;
pub use dictionary::{Code, Dictionary, NULL_CODE};
pub use pile::Pile;

use crate::expression::logic::Truth;
use crate::expression::{Abbreviation, abbreviate};
use crate::storage::{Entity, Id, NULL};

#[derive(Clone, Debug)]
pub enum Column {
    Constant(Value),
    Ids(Entity, Vec<Id>),
    Integers(Vec<i64>),
    Floats(Vec<f64>),
    /// Integers or floats, and whether each is present. In place of a null stands some number.
    Partial(Box<Column>, Vec<bool>),
    Truths(Vec<Truth>),
    Coded(Arc<Dictionary>, Vec<Code>),
    Values(Vec<Value>),
}

impl Column {
    #[inline]
    pub fn get(&self, index: usize) -> Value {
        self.at(index).into_owned()
    }

    /// As [`Self::get`], but it spares shared values the counting of a reference.
    #[inline]
    pub fn at(&self, index: usize) -> Cow<'_, Value> {
        Cow::Owned(match self {
            Self::Constant(value) => return Cow::Borrowed(value),
            Self::Values(values) => return Cow::Borrowed(&values[index]),
            Self::Coded(dictionary, codes) => return Cow::Borrowed(dictionary.value(codes[index])),
            Self::Ids(entity, ids) => entity.value(ids[index]),
            Self::Integers(integers) => Value::Integer(integers[index]),
            Self::Floats(floats) => Value::Float(floats[index]),
            Self::Partial(numbers, present) => match &**numbers {
                Self::Integers(integers) if present[index] => Value::Integer(integers[index]),
                Self::Floats(floats) if present[index] => Value::Float(floats[index]),
                _ => Value::Null,
            },
            Self::Truths(truths) => truths[index].into(),
        })
    }

    pub fn take(&self, indices: &[u32]) -> Self {
        match self {
            Self::Constant(_) => self.clone(),
            Self::Ids(entity, ids) => Self::Ids(*entity, take(ids, indices)),
            Self::Integers(integers) => Self::Integers(take(integers, indices)),
            Self::Floats(floats) => Self::Floats(take(floats, indices)),
            Self::Partial(numbers, present) => numbers.take(indices).masked(take(present, indices)),
            Self::Truths(truths) => Self::Truths(take(truths, indices)),
            Self::Coded(dictionary, codes) => Self::Coded(dictionary.clone(), take(codes, indices)),
            Self::Values(values) => Self::Values(take(values, indices)),
        }
    }

    /// Whether each row is not null. `None` if no row can be.
    pub fn presence(&self, len: usize) -> Option<Cow<'_, [bool]>> {
        Some(match self {
            Self::Integers(_) | Self::Floats(_) => return None,
            Self::Constant(value) => return value.is_null().then(|| vec![false; len].into()),
            Self::Partial(_, present) => Cow::Borrowed(present),
            Self::Ids(_, ids) => ids.iter().map(|&id| id != NULL).collect(),
            Self::Truths(truths) => truths.iter().map(Option::is_some).collect(),
            Self::Coded(_, codes) => codes.iter().map(|&code| code != NULL_CODE).collect(),
            Self::Values(values) => values.iter().map(|value| !value.is_null()).collect(),
        })
    }

    /// Numbers or truths, with null wherever they are not present.
    pub fn masked(self, present: Vec<bool>) -> Self {
        match self {
            _ if all(present.iter().copied()) => self,
            Self::Truths(mut truths) => {
                for (truth, present) in truths.iter_mut().zip(present) {
                    *truth = if present { *truth } else { None };
                }
                Self::Truths(truths)
            }
            numbers => Self::Partial(Box::new(numbers), present),
        }
    }

    /// The same values, with no hold on a dictionary.
    pub fn decoded(self) -> Self {
        match self {
            Self::Coded(dictionary, codes) => {
                Vec::from_iter(codes.iter().map(|&code| dictionary.value(code).clone())).into()
            }
            other => other,
        }
    }

    #[inline]
    pub fn abbreviation(&self, index: usize) -> Abbreviation {
        match self {
            Self::Coded(dictionary, codes) => dictionary.abbreviation(codes[index]),
            _ => abbreviate(&self.at(index)),
        }
    }

    /// Integers or floats, if the values are all of one of those types, or null.
    pub fn of_numbers<'a>(values: impl Iterator<Item = &'a Value> + Clone) -> Option<Self> {
        let mut has_null = false;
        let mut filler = |value: &Value| {
            has_null = true;
            value.is_null().then_some(1)
        };
        let each = values.clone();
        let numbers = match values.clone().find(|value| !value.is_null())? {
            Value::Integer(_) => Self::Integers(
                each.map(|it| if let Value::Integer(it) = it { Some(*it) } else { filler(it) })
                    .collect::<Option<_>>()?,
            ),
            Value::Float(_) => Self::Floats(
                each.map(|it| {
                    if let Value::Float(it) = it {
                        Some(*it)
                    } else {
                        filler(it).map(|it| it as f64)
                    }
                })
                .collect::<Option<_>>()?,
            ),
            _ => return None,
        };
        Some(if has_null {
            numbers.masked(values.map(|it| !it.is_null()).collect())
        } else {
            numbers
        })
    }
}

/// The tightest column that holds the values.
impl From<Vec<Value>> for Column {
    fn from(mut values: Vec<Value>) -> Self {
        fn each<T>(values: &[Value], null: T, part: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>>
        where
            T: Copy,
        {
            values.iter().map(|it| if it.is_null() { Some(null) } else { part(it) }).collect()
        }
        let typed = match values.iter().find(|value| !value.is_null()) {
            _ if values.len() == 1 => values.pop().map(Self::Constant),
            None => Some(Self::Constant(Value::Null)),
            Some(Value::Boolean(_)) => {
                let truth =
                    |it: &Value| if let Value::Boolean(it) = it { Some(Some(*it)) } else { None };
                each(&values, None, truth).map(Self::Truths)
            }
            Some(first) if let Some((entity, _)) = Entity::of(first) => {
                let id = |it: &Value| Entity::of(it).filter(|it| it.0 == entity).map(|it| it.1);
                each(&values, NULL, id).map(|ids| Self::Ids(entity, ids))
            }
            Some(_) => Self::of_numbers(values.iter()),
        };
        typed.unwrap_or(Self::Values(values))
    }
}

pub fn take<T: Clone>(items: &[T], indices: &[u32]) -> Vec<T> {
    indices.iter().map(|&index| items[index as usize].clone()).collect()
}

/// It does not stop early, so that the compiler can vectorize it.
#[inline]
pub fn all(tests: impl Iterator<Item = bool>) -> bool {
    tests.fold(true, |all, test| all & test)
}

/// Where the tests pass. It has no branch for the processor to mispredict.
pub fn positions(passes: impl ExactSizeIterator<Item = bool>) -> Vec<u32> {
    let (mut positions, mut count) = (vec![0; passes.len()], 0);
    for (index, pass) in passes.enumerate() {
        positions[count] = index as u32;
        count += usize::from(pass);
    }
    positions.truncate(count);
    positions
}
