//! Values that are free but for their type: ids, UUIDs and the time.

use cydiff_model::temporal::Clock;
use cydiff_model::{Function, Stop, Value};

use super::{Mode, OpenState, Pending};
use crate::Result;

impl OpenState<'_> {
    /// `id(entity)` or `elementId(entity)`
    pub fn id(&self, function: Function, entity: &Value) -> Value {
        let natural = match (function, entity) {
            (Function::Id, _) => natural_id(entity),
            (_, Value::Node(id)) => format!("n{}", id.0).into(),
            (_, Value::Relationship(id)) => format!("r{}", id.0).into(),
            _ => Value::Null,
        };
        if self.mode == Mode::Natural {
            return natural;
        }
        self.remember((function, entity.clone(), 0), || {
            self.stand_in(match function {
                Function::Id => Pending::Id(entity.clone()),
                _ => Pending::Unique { natural, sort: entity.type_of() },
            })
        })
    }

    /// `randomUUID()`
    pub fn uuid(&self, clock: Clock) -> Result<Value> {
        let bits = [(); 3].map(|()| self.next_random().into());
        let natural = Function::RandomUuid.apply(&bits, clock);
        let natural = natural.ok_or(Stop::Impossible("no UUID"))??;
        Ok(match self.mode {
            Mode::Natural => natural,
            _ => self.stand_in(Pending::Unique { sort: natural.type_of(), natural }),
        })
    }

    /// A value read off the clock.
    pub fn now(&self, natural: Value, stands_still: bool) -> Value {
        if self.mode == Mode::Natural || natural.is_null() {
            return natural;
        }
        if !stands_still {
            return self.stand_in(Pending::Now(natural));
        }
        self.remember((Function::Timestamp, natural.clone(), 0), || {
            self.stand_in(Pending::Now(natural))
        })
    }
}

pub fn natural_id(entity: &Value) -> Value {
    match entity {
        Value::Node(id) => (id.0 as i64).into(),
        Value::Relationship(id) => (id.0 as i64).into(),
        _ => Value::Null,
    }
}
