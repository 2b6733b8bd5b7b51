//! Lists whose order is open. Each position is chosen only when a rule looks at it.

use std::rc::Rc;

use cydiff_model::{Function, Name, Span, Types, Value, limits};
use itertools::Itertools;

use super::rows::kinds;
use super::{Latitude, Pending};
use crate::Result;
use crate::store::wrong_type;
use crate::table::Table;

/// An order of some items that is still being chosen. Lists derived item by item share it.
pub struct Shuffle {
    /// The item at each position.
    order: Vec<usize>,
    /// Positions with the same tie may exchange their items. A chosen position has none.
    ties: Vec<Option<usize>>,
    /// A number for each item, which identical items share.
    kinds: Vec<usize>,
    clause: Span,
}

impl Shuffle {
    /// A list's items, in runs whose order is open.
    pub fn ties(&self, items: &[Option<Value>]) -> Vec<Vec<Value>> {
        let present = self
            .order
            .iter()
            .zip(&self.ties)
            .filter_map(|(&item, tie)| Some((*tie, items[item].clone()?)));
        let mut ties: Vec<Vec<Value>> = Vec::new();
        let mut last = None;
        for (tie, item) in present {
            match ties.last_mut() {
                Some(run) if tie.is_some() && tie == last => run.push(item),
                _ => ties.push(vec![item]),
            }
            last = tie;
        }
        ties
    }

    /// Whether a chosen position splits a tie, which [`Self::ties`] cannot express.
    pub fn is_split(&self) -> bool {
        !self.ties.iter().dedup().flatten().all_unique()
    }
}

impl Latitude<'_> {
    /// A list of values, each with its place. Those that share a place come in any order.
    pub fn list(&self, placed: Vec<(usize, Value)>) -> Result<Value> {
        limits::check_list(placed.len())?;
        let is_open =
            placed.iter().tuple_windows().any(|(one, next)| one.0 == next.0 && one.1 != next.1);
        let (places, items): (Vec<_>, Vec<_>) = placed.into_iter().unzip();
        if !is_open || self.mode == crate::run::Mode::Natural {
            return Ok(limits::check_value(items.into())?);
        }
        let kinds = kinds(&items, |item| item);
        let (order, ties) = ((0..items.len()).collect(), places.into_iter().map(Some).collect());
        let shuffle = self.shuffles.borrow().len();
        self.shuffles.borrow_mut().push(Shuffle { order, ties, kinds, clause: self.clause.get() });
        let list =
            self.stand_in(Pending::List { shuffle, items: items.into_iter().map(Some).collect() });
        if self.is_lazy() { Ok(list) } else { self.force(&list) }
    }

    /// `labels()` or `keys()`. An entity gives its names in one order until the graph changes.
    pub fn names<'n>(
        &self,
        function: Function,
        owner: &Value,
        version: u64,
        names: impl IntoIterator<Item = &'n Name>,
    ) -> Result<Value> {
        let key = (function, owner.clone(), version);
        let known = self.remembered.borrow().get(&key).cloned();
        if let Some(known) = known {
            return Ok(known);
        }
        let list = self.list(names.into_iter().map(|name| (0, name.clone().into())).collect())?;
        Ok(if Types::ENTITY.contains(owner.type_of()) { self.remember(key, || list) } else { list })
    }

    /// A list's items in no particular order; `None` for any other value.
    pub fn members(&self, value: &Value) -> Result<Option<Vec<Value>>> {
        let ties = self.as_table(value)?.map(|table| table.ties.into_iter());
        Ok(ties.map(|ties| ties.flat_map(|tie| tie.rows).collect()))
    }

    /// A list's items, tied where their order is open; `None` for any other value.
    pub fn as_table(&self, value: &Value) -> Result<Option<Table<Value>>> {
        if self.type_of(value)? != Types::LIST {
            return Ok(None);
        }
        self.budget.acts(self.len(value)?)?;
        let list = self.choose(value)?;
        Ok(Some(Table::sequence(match self.shuffled(&list) {
            Some((shuffle, items)) => self.shuffles.borrow()[shuffle].ties(&items),
            None => self.items(&list)?.into_iter().map(|item| vec![item]).collect(),
        })))
    }

    pub fn len(&self, list: &Value) -> Result<usize> {
        let list = self.comparable(list)?;
        match (&list, self.shuffled(&list)) {
            (Value::List(items), _) => Ok(items.len()),
            (_, Some((_, items))) => Ok(items.iter().flatten().count()),
            _ => Err(wrong_type("a list", &self.force(&list)?)),
        }
    }

    /// The item at an index within the list.
    pub fn at(&self, list: &Value, index: usize) -> Result<Value> {
        let list = self.choose(list)?;
        match (&list, self.shuffled(&list)) {
            (Value::List(items), _) => Ok(items[index].clone()),
            (_, Some((shuffle, items))) if items.iter().all(Option::is_some) => {
                Ok(items[self.fix(shuffle, index)?].clone().unwrap_or_default())
            }
            _ => Ok(self.items(&list)?.swap_remove(index)),
        }
    }

    /// A list's items, in order.
    pub fn items(&self, list: &Value) -> Result<Vec<Value>> {
        let list = self.choose(list)?;
        match (&list, self.shuffled(&list)) {
            (Value::List(items), _) => Ok(items.to_vec()),
            (_, Some((shuffle, items))) => {
                let fixed = (0..items.len())
                    .map(|position| Ok(items[self.fix(shuffle, position)?].clone()));
                fixed.filter_map(Result::transpose).collect()
            }
            _ => Err(wrong_type("a list", &self.force(&list)?)),
        }
    }

    /// A list derived item by item. Its order stays open, and follows the original's.
    pub fn filter_map(
        &self,
        list: &Value,
        mut rule: impl FnMut(&Value) -> Result<Option<Value>>,
    ) -> Result<Value> {
        let list = self.choose(list)?;
        let Some((shuffle, items)) = self.shuffled(&list) else {
            return self.items(&list)?.iter().filter_map(|item| rule(item).transpose()).collect();
        };
        let items = items.iter().map(|item| item.as_ref().map_or(Ok(None), &mut rule));
        let items: Rc<[_]> = items.collect::<Result<_>>()?;
        if items.iter().flatten().all_equal() {
            return Ok(items.iter().flatten().cloned().collect());
        }
        // Identical items can give different results, through `rand()` or an open list.
        let mut shuffles = self.shuffles.borrow_mut();
        let finer: Vec<_> = shuffles[shuffle].kinds.iter().zip(items.iter()).collect();
        shuffles[shuffle].kinds = kinds(&finer, |pair| *pair);
        Ok(self.stand_in(Pending::List { shuffle, items: items.clone() }))
    }

    fn shuffled(&self, list: &Value) -> Option<(usize, Rc<[Option<Value>]>)> {
        match self.pending(list)? {
            Pending::List { shuffle, items } => Some((shuffle, items)),
            _ => None,
        }
    }

    /// Chooses the item at a position, and returns it.
    pub(super) fn fix(&self, shuffle: usize, position: usize) -> Result<usize> {
        let mut shuffles = self.shuffles.borrow_mut();
        let Shuffle { order, ties, kinds, clause } = &mut shuffles[shuffle];
        if ties[position].is_some() {
            self.budget.acts(order.len())?;
            let rivals =
                (position..order.len()).chain(0..position).filter(|&it| ties[it] == ties[position]);
            let rivals: Vec<_> = rivals.unique_by(|&it| kinds[order[it]]).collect();
            order.swap(position, rivals[self.pick_for(*clause, rivals.len())]);
            ties[position] = None;
        }
        Ok(order[position])
    }
}
