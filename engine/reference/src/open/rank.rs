//! Orders that an engine makes up: among nodes, relationships, maps, ids and near-equal floats.

use std::cmp::Ordering;

use cydiff_model::{Types, Value};
use hashbrown::HashMap;

use super::{Mode, OpenState, Pending};
use crate::Result;

#[derive(Default)]
pub struct Rankings {
    /// For each sort of value, those compared so far, in order.
    ranked: HashMap<(Types, Types), Vec<Value>>,
    decided: HashMap<(Value, Value), Ordering>,
}

pub type Alike<'f> = &'f dyn Fn(&Value, &Value) -> Result<bool>;

impl OpenState<'_> {
    /// Where two values of one sort stand in a total order that is chosen as they appear.
    pub fn rank(&self, left: &Value, right: &Value, alike: Alike) -> Result<Ordering> {
        if alike(left, right)? {
            return Ok(Ordering::Equal);
        }
        if self.mode == Mode::Natural && Types::ENTITY.contains(left.type_of()) {
            return Ok(left.cmp(right));
        }
        self.place(left, alike)?;
        let right_place = self.place(right, alike)?;
        Ok(self.place(left, alike)?.cmp(&right_place))
    }

    /// The open numbers that have been ranked, each sort in ascending order.
    pub fn ascending(&self) -> Vec<Vec<usize>> {
        let handle =
            |value: &Value| if let Value::Open(handle) = value { Some(*handle) } else { None };
        let rankings = self.rankings.borrow();
        rankings.ranked.values().filter_map(|ranked| ranked.iter().map(handle).collect()).collect()
    }

    fn place(&self, value: &Value, alike: Alike) -> Result<usize> {
        let sort = (self.type_of(value)?, self.natural_key(value).type_of());
        let ranked = self.rankings.borrow().ranked.get(&sort).cloned().unwrap_or_default();
        self.budget.acts(ranked.len())?;
        for (place, known) in ranked.iter().enumerate() {
            if alike(known, value)? {
                return Ok(place);
            }
        }
        let natural =
            ranked.iter().filter(|it| self.natural_key(it) < self.natural_key(value)).count();
        let place = (natural + self.pick(ranked.len() + 1)) % (ranked.len() + 1);
        self.rankings.borrow_mut().ranked.entry(sort).or_default().insert(place, value.clone());
        Ok(place)
    }

    /// What gives the order when no choice is made: an entity's id, or a float's own value.
    fn natural_key(&self, value: &Value) -> Value {
        match self.pending(value) {
            Some(Pending::Id(entity)) => entity,
            Some(Pending::Float(interval)) => ((interval.natural * 1e15) as i64).into(),
            _ => value.clone(),
        }
    }

    /// One of the possible orders of two values, the same each time they are compared.
    pub(super) fn decide(&self, left: &Value, right: &Value, options: &[Ordering]) -> Ordering {
        let mut rankings = self.rankings.borrow_mut();
        if let Some(order) = rankings.decided.get(&(right.clone(), left.clone())) {
            return order.reverse();
        }
        let decided = rankings.decided.entry((left.clone(), right.clone()));
        *decided.or_insert_with(|| options[self.pick(options.len())])
    }
}
