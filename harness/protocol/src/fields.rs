//! Taking a JSON object apart, with errors that name the field.

use cydiff_model::{Map, Name, Value};

use crate::Malformed;

#[derive(Clone, Copy)]
pub(crate) struct Fields<'a>(&'a Map);

impl<'a> Fields<'a> {
    pub fn of(value: &'a Value, what: &str) -> Result<Self, Malformed> {
        match value {
            Value::Map(map) => Ok(Self(map)),
            _ => Err(Malformed(format!("{what} must be an object"))),
        }
    }

    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    /// A null counts as absent.
    pub fn get(self, key: &str) -> Option<&'a Value> {
        self.0.get(key).filter(|value| !value.is_null())
    }

    pub fn required(self, key: &str) -> Result<&'a Value, Malformed> {
        self.get(key).ok_or_else(|| Malformed(format!("`{key}` is missing")))
    }

    pub fn string(self, key: &str) -> Result<&'a Name, Malformed> {
        match self.required(key)? {
            Value::String(string) => Ok(string),
            _ => Err(wrong(key, "a string")),
        }
    }

    pub fn optional_string(self, key: &str) -> Result<Option<&'a str>, Malformed> {
        self.get(key).map(|_| Ok(&**self.string(key)?)).transpose()
    }

    /// Empty if absent.
    pub fn map(self, key: &str) -> Result<Map, Malformed> {
        self.get(key)
            .map_or(Ok(Map::new()), |map| Ok(Self::of(map, &format!("`{key}`"))?.0.clone()))
    }

    /// Empty if absent.
    pub fn list(self, key: &str) -> Result<&'a [Value], Malformed> {
        match self.get(key) {
            None => Ok(&[]),
            Some(Value::List(items)) => Ok(items),
            Some(_) => Err(wrong(key, "a list")),
        }
    }

    /// A list whose every item `pick` accepts.
    pub fn list_of<T, List: FromIterator<T>>(
        self,
        key: &str,
        items: &str,
        pick: impl Fn(&Value) -> Option<T>,
    ) -> Result<List, Malformed> {
        let picked: Option<List> = self.list(key)?.iter().map(pick).collect();
        picked.ok_or_else(|| wrong(key, &format!("a list of {items}")))
    }

    pub fn strings<List: FromIterator<Name>>(self, key: &str) -> Result<List, Malformed> {
        self.list_of(key, "strings", |item| match item {
            Value::String(string) => Some(string.clone()),
            _ => None,
        })
    }

    pub fn rows(self, width: usize) -> Result<Vec<Vec<Value>>, Malformed> {
        self.list_of("rows", &format!("lists of {width} values each"), |row| match row {
            Value::List(row) if row.len() == width => Some(row.to_vec()),
            _ => None,
        })
    }
}

pub(crate) fn wrong(key: &str, expected: &str) -> Malformed {
    Malformed(format!("`{key}` must be {expected}"))
}
