//! Looking inside a value: properties, labels, indexes and slices.

use cydiff_model::{Detail, Error, ErrorKind, Map, Name, Stop, Types, Value};
use cydiff_syntax::ast::{Expr, LabelExpr, MapSelector};

use crate::Result;
use crate::open::{Choice, Evaluator, Operation, Record};
use crate::pattern::satisfies;
use crate::store::wrong_type;

impl Evaluator<'_> {
    /// `owner.key`: null where the key is missing.
    pub fn property(&self, owner: &Value, key: &Name) -> Result<Value> {
        self.apply(Operation::Property, std::slice::from_ref(owner), |it| match &it[0] {
            Value::Null => Ok(Value::Null),
            Value::Temporal(temporal) => Ok(temporal.field(key)?),
            Value::Duration(duration) => Ok(duration.field(key)?),
            owner => Ok(self.store().properties(owner)?.get(key).cloned().unwrap_or_default()),
        })
    }

    /// The entries of a map, or the properties of a node or a relationship.
    pub fn entries(&self, owner: &Value) -> Result<Map> {
        Ok(self.store().properties(&self.look(owner)?)?.clone())
    }

    /// `owner {.*, .key, key: e}`
    pub(super) fn map_projection(
        &self,
        owner: &Expr,
        selectors: &[MapSelector],
        record: &Record,
    ) -> Result<Value> {
        let owner = self.value(owner, record)?;
        let (mut entries, mut before_all) = (Map::new(), None);
        for selector in selectors {
            if let MapSelector::Entry(key, expr) = selector {
                entries.insert(key.clone(), self.term(expr, record)?);
            } else if let MapSelector::Property(key) = selector {
                entries.insert(key.clone(), self.lazily(self.property(&owner, key))?);
            } else {
                before_all.get_or_insert_with(Map::new).extend(std::mem::take(&mut entries));
            }
        }
        self.expect(&owner, Types::MAP | Types::ENTITY)?;
        let mut map = match before_all {
            _ if owner.is_null() => return Ok(Value::Null),
            Some(before_all) => self.all_properties(&owner, before_all)?,
            None => Map::new(),
        };
        map.extend(entries);
        Ok(map.into())
    }

    /// Engines differ on whether `.*` overrides the entries that stand before it.
    fn all_properties(&self, owner: &Value, before: Map) -> Result<Map> {
        let mut map = self.entries(owner)?;
        for (key, value) in before {
            let options = [value].into_iter().chain(map.remove(&key)).collect();
            map.insert(key, self.any(Choice::OneOf(options))?);
        }
        Ok(map)
    }

    /// `list[i]` counts from the end if negative, and is null out of range. `map[key]` is `map.key`.
    pub(super) fn index(&self, owner: &Value, index: &Value) -> Result<Value> {
        if owner.is_null() || index.is_null() {
            let owners = Types::LIST | Types::MAP | Types::ENTITY;
            return self.null_beside([(owner, owners), (index, Types::INTEGER | Types::STRING)]);
        }
        let of_owner = self.type_of(owner)?;
        match self.look(index)? {
            Value::Integer(index) if of_owner == Types::LIST => {
                let list = self.list(owner)?;
                match usize::try_from(from_either_end(index, list.len())) {
                    Ok(index) if index < list.len() => list.at(index),
                    _ => Ok(Value::Null),
                }
            }
            index if of_owner == Types::LIST => {
                Err(wrong_type("an integer as an index", index.type_of()))
            }
            _ if !(Types::MAP | Types::ENTITY).contains(of_owner) => {
                Err(Error::wrong_type(format!("cannot index {of_owner}")).into())
            }
            Value::String(key) => self.property(owner, &key),
            _ => Err(non_string_key()),
        }
    }

    /// `list[from..to]`: from inclusive, to exclusive, both cut to the list.
    pub(super) fn slice(
        &self,
        list: &Expr,
        ends: [&Option<Box<Expr>>; 2],
        record: &Record,
    ) -> Result<Value> {
        let end = |end: &Option<Box<Expr>>, default: i64| {
            end.as_ref().map_or(Ok(default.into()), |end| self.term(end, record))
        };
        let (list, from, to) =
            (self.term(list, record)?, end(ends[0], 0)?, end(ends[1], i64::MAX)?);
        let operands = [(&list, Types::LIST), (&from, Types::INTEGER), (&to, Types::INTEGER)];
        if operands.iter().any(|(it, _)| it.is_null()) {
            return self.null_beside(operands);
        }
        let list = self.list(&list)?;
        let size = list.len();
        let position = |end| match self.look(end)? {
            Value::Integer(end) => Ok(from_either_end(end, size).clamp(0, size as i64) as usize),
            other => Err(wrong_type("an integer as a bound", other.type_of())),
        };
        (position(&from)?..position(&to)?).map(|index| list.at(index)).collect()
    }

    /// `entity:A&B`
    pub(super) fn is_labelled(&self, entity: Value, wanted: &LabelExpr) -> Result<Value> {
        let store = self.store();
        let labels = match entity {
            Value::Null => return Ok(Value::Null),
            Value::Node(id) => store.node(id)?.labels.iter().collect(),
            Value::Relationship(id) => vec![&store.relationship(id)?.label],
            other => return Err(wrong_type("a node or a relationship", other.type_of())),
        };
        Ok(satisfies(labels.into_iter(), wanted).into())
    }
}

fn from_either_end(index: i64, size: usize) -> i64 {
    if index < 0 { index + size as i64 } else { index }
}

fn non_string_key() -> Stop {
    let message = "a map's key is a string";
    Error::runtime(ErrorKind::TypeError, Detail::MapElementAccessByNonString, message).into()
}
