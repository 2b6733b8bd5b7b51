//! Lists whose order may be open. Each position is chosen only when a rule looks at it.

use std::rc::Rc;

use cydiff_model::limits::{self, Gauge};
use cydiff_model::{Function, Name, Types, Value};
use itertools::Itertools;

use super::shuffle::Shuffle;
use super::{Mode, OpenState, Pending, Record, Table};
use crate::Result;
use crate::store::wrong_type;

/// A list of values.
pub struct List<'e, 'a> {
    open: &'e OpenState<'a>,
    value: Value,
    len: usize,
}

impl<'e, 'a> List<'e, 'a> {
    pub(super) fn new(open: &'e OpenState<'a>, value: &Value) -> Result<Self> {
        let any = open.comparable(value)?;
        let len = match (&any, open.shuffled(&any)) {
            (Value::List(items), _) => items.len(),
            (_, Some((_, items))) => items.iter().flatten().count(),
            _ => return Err(wrong_type("a list", open.type_of(&any)?)),
        };
        Ok(Self { open, value: value.clone(), len })
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The item at an index within the list.
    pub fn at(&self, index: usize) -> Result<Value> {
        let list = self.open.choose(&self.value)?;
        match (&list, self.open.shuffled(&list)) {
            (Value::List(items), _) => Ok(items[index].clone()),
            (_, Some((shuffle, items))) if items.len() == self.len => {
                Ok(items[self.open.fix(shuffle, index)?].clone().unwrap_or_default())
            }
            _ => Ok(self.items()?.swap_remove(index)),
        }
    }

    /// The items, in order.
    pub fn items(&self) -> Result<Vec<Value>> {
        self.open.items(&self.value)
    }

    /// The items, for a rule to which their order does not matter.
    pub fn members(&self) -> Result<Vec<Value>> {
        self.open.members(&self.value)
    }

    /// The items, as a table in their order.
    pub fn as_table(&self) -> Result<Table<Value>> {
        self.open.budget.acts(self.len)?;
        Ok(Table::sequence(match self.open.shuffled(&self.open.choose(&self.value)?) {
            Some((shuffle, items)) => self.open.shuffles.borrow()[shuffle].ties(&items),
            None => self.items()?.into_iter().map(|item| vec![item]).collect(),
        }))
    }

    /// The list of what the rule gives for each item, in the order of this one.
    pub fn filter_map(&self, rule: impl Fn(&Value) -> Result<Option<Value>>) -> Result<Value> {
        let mut gauge = Gauge::default();
        let mut rule = |item: &Value| {
            let mapped = rule(item)?;
            mapped.iter().try_for_each(|it| gauge.add(it))?;
            Ok(mapped)
        };
        let Some((shuffle, items)) = self.open.shuffled(&self.open.choose(&self.value)?) else {
            return self.items()?.iter().filter_map(|item| rule(item).transpose()).collect();
        };
        let items = items.iter().map(|item| item.as_ref().map_or(Ok(None), &mut rule));
        let items: Rc<[_]> = items.collect::<Result<_>>()?;
        if items.iter().flatten().all_equal() {
            return Ok(items.iter().flatten().cloned().collect());
        }
        self.open.shuffles.borrow_mut()[shuffle].tell_apart(&items);
        Ok(self.open.stand_in(Pending::List { shuffle, items }))
    }
}

impl OpenState<'_> {
    /// A column's values, in any order that the table allows.
    pub fn column(&self, table: Table, name: &Name) -> Result<Value> {
        let signature = |record: &Record| (record.value(name), record.failure);
        let mut placed = Vec::new();
        for (place, tie) in self.ties(table.needing_order(), signature)?.iter().enumerate() {
            self.raise(tie.iter().find_map(|record| record.failure))?;
            placed.extend(tie.iter().map(|record| (place, record.value(name))));
        }
        self.in_any_order(placed)
    }

    /// `labels()` or `keys()`. An entity gives its names in one order until the graph changes.
    pub fn names(
        &self,
        function: Function,
        owner: &Value,
        version: usize,
        names: Vec<Name>,
    ) -> Result<Value> {
        let key = (function, owner.clone(), version);
        let known = self.remembered.borrow().get(&key).cloned();
        if let Some(known) = known {
            return Ok(known);
        }
        let list = self.in_any_order(names.into_iter().map(|name| (0, name.into())).collect())?;
        Ok(if Types::ENTITY.contains(owner.type_of()) { self.remember(key, || list) } else { list })
    }

    /// A list of values, each with its place. Those that share a place come in any order.
    fn in_any_order(&self, placed: Vec<(usize, Value)>) -> Result<Value> {
        limits::check_list(placed.len())?;
        let is_open =
            placed.iter().tuple_windows().any(|(one, next)| one.0 == next.0 && one.1 != next.1);
        let (places, items): (Vec<_>, Vec<_>) = placed.into_iter().unzip();
        if !is_open || self.mode == Mode::Natural {
            return Ok(limits::check_value(items.into())?);
        }
        let shuffle = self.shuffles.borrow().len();
        self.shuffles.borrow_mut().push(Shuffle::new(places, &items, self.clause.get()));
        let list =
            self.stand_in(Pending::List { shuffle, items: items.into_iter().map(Some).collect() });
        if self.is_lazy() { Ok(list) } else { self.force(&list) }
    }

    /// A list's items, in no particular order.
    pub fn members(&self, list: &Value) -> Result<Vec<Value>> {
        let members = match self.shuffled(&self.choose(list)?) {
            Some((shuffle, items)) => self.shuffles.borrow()[shuffle].ties(&items).concat(),
            None => self.items(list)?,
        };
        self.budget.acts(members.len())?;
        Ok(members)
    }

    /// A list's items, in order.
    pub fn items(&self, list: &Value) -> Result<Vec<Value>> {
        let list = self.choose(list)?;
        match (&list, self.shuffled(&list)) {
            (Value::List(items), _) => Ok(items.to_vec()),
            (_, Some((shuffle, items))) => {
                self.budget.acts(items.len())?;
                Ok(self.fix_all(shuffle)?.into_iter().filter_map(|it| items[it].clone()).collect())
            }
            _ => Err(wrong_type("a list", self.type_of(&list)?)),
        }
    }

    fn shuffled(&self, list: &Value) -> Option<(usize, Rc<[Option<Value>]>)> {
        match self.pending(list)? {
            Pending::List { shuffle, items } => Some((shuffle, items)),
            _ => None,
        }
    }
}
