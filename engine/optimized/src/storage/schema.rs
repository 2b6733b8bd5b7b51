//! Declared indexes, kept up to date by each write, and the checking of constraints.

use cydiff_model::{Error, Value};
use cydiff_syntax::schema::{self, Catalogue, Definition, Kind, SchemaStatement};

use super::ordered::{Coverage, Entry, Interval, OrderedIndex};
use super::write::Journal;
use super::{Entity, Id, Members, Store};
use crate::expression::equals;

#[derive(Clone, Debug, Default)]
pub struct Schema {
    catalogue: Catalogue,
    /// Those that were declared, and those that back a uniqueness constraint.
    indexes: Vec<OrderedIndex>,
    constraints: Vec<(Definition, Coverage)>,
}

/// What a constraint may ask for.
#[derive(Clone, Copy)]
pub enum Rule {
    Uniqueness,
    Existence,
}

impl Store {
    pub fn catalogue(&self) -> &Catalogue {
        &self.schema.catalogue
    }

    pub fn indexes(&self) -> &[OrderedIndex] {
        &self.schema.indexes
    }

    /// If it fails, nothing has changed.
    pub fn alter(&mut self, statement: &SchemaStatement) -> Result<(), Error> {
        let before = self.catalogue().clone();
        self.adopt(before.after(statement)?);
        let is_new = |it: &&(Definition, Coverage)| !before.constraints().any(|old| *old == it.0);
        let broken = self.schema.constraints.iter().filter(is_new).find(|constraint| {
            let mut members = self.members(&constraint.1).into_iter().flat_map(|it| it.ids.iter());
            members.any(|id| {
                self.breaks(id, constraint, Rule::Uniqueness)
                    || self.breaks(id, constraint, Rule::Existence)
            })
        });
        let Some(error) = broken.map(|(definition, _)| definition.unsatisfied()) else {
            return Ok(());
        };
        self.adopt(before);
        Err(error)
    }

    /// Builds the indexes that a catalogue adds, and drops those that it lacks.
    pub fn adopt(&mut self, catalogue: Catalogue) {
        let mut built = std::mem::take(&mut self.schema).indexes;
        for definition in catalogue.definitions() {
            let coverage = self.coverage(definition);
            let is_it = |index: &OrderedIndex| index.coverage == coverage;
            if definition.kind != Kind::Exists && !self.indexes().iter().any(is_it) {
                let index = match built.iter().position(is_it) {
                    Some(position) => built.swap_remove(position),
                    None => self.build_index(coverage.clone()),
                };
                self.schema.indexes.push(index);
            }
            if definition.is_constraint() {
                self.schema.constraints.push((definition.clone(), coverage));
            }
        }
        self.schema.catalogue = catalogue;
    }

    pub fn rebuild_indexes(&mut self) {
        let catalogue = std::mem::take(&mut self.schema).catalogue;
        self.adopt(catalogue);
    }

    fn coverage(&mut self, definition: &Definition) -> Coverage {
        let is_node = definition.entity == schema::Entity::Node;
        Coverage {
            entity: if is_node { Entity::Node } else { Entity::Relationship },
            label: self.intern(&definition.label),
            keys: definition.keys.iter().map(|key| self.intern(key)).collect(),
        }
    }

    fn members(&self, coverage: &Coverage) -> Option<&Members> {
        match coverage.entity {
            Entity::Node => self.labelled(coverage.label),
            Entity::Relationship => self.of_type(coverage.label),
        }
    }

    fn build_index(&self, coverage: Coverage) -> OrderedIndex {
        let members = self.members(&coverage).into_iter().flat_map(|members| members.ids.iter());
        let entries = members.filter_map(|id| self.index_entry(&coverage, id)).collect();
        OrderedIndex { coverage, entries }
    }

    /// The entity's value for each key, if it is covered.
    fn covered_values(&self, coverage: &Coverage, id: Id) -> Option<Box<[Value]>> {
        let value = |key| self.column(coverage.entity, key)?.get(id);
        let values = coverage.keys.iter().map(|&key| value(key).unwrap_or_default());
        self.members(coverage)?.ids.contains(id).then(|| values.collect())
    }

    fn index_entry(&self, coverage: &Coverage, id: Id) -> Option<Entry> {
        let values = self.covered_values(coverage, id)?;
        (!values.first()?.is_null()).then_some(Entry { values, id })
    }

    /// Makes a change to one entity, and moves it in the indexes that the change concerns.
    #[inline]
    pub(super) fn reindexing<T>(
        &mut self,
        id: Id,
        concerns: impl Fn(&Coverage) -> bool,
        change: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.put_in_indexes(id, &concerns, false);
        let result = change(self);
        self.put_in_indexes(id, &concerns, true);
        result
    }

    #[inline]
    fn put_in_indexes(&mut self, id: Id, concerns: &impl Fn(&Coverage) -> bool, present: bool) {
        for position in 0..self.indexes().len() {
            let coverage = &self.indexes()[position].coverage;
            if concerns(coverage)
                && let Some(entry) = self.index_entry(coverage, id)
            {
                let entries = &mut self.schema.indexes[position].entries;
                _ = if present { entries.insert(entry) } else { entries.remove(&entry) };
            }
        }
    }

    /// Fails if something that these consecutive statements wrote breaks the rule of a constraint.
    pub(super) fn enforce(&self, rule: Rule, journals: &[Journal]) -> Result<(), Error> {
        let broken = self.schema.constraints.iter().find(|constraint| {
            self.written(constraint.1.entity, journals).any(|id| self.breaks(id, constraint, rule))
        });
        broken.map_or(Ok(()), |(definition, _)| Err(definition.violated()))
    }

    fn breaks(&self, id: Id, (definition, coverage): &(Definition, Coverage), rule: Rule) -> bool {
        let values = || self.covered_values(coverage, id);
        match rule {
            Rule::Existence => {
                definition.is_mandatory() && values().iter().flatten().any(Value::is_null)
            }
            Rule::Uniqueness => {
                definition.is_unique()
                    && values().is_some_and(|it| self.is_taken(coverage, &it, id))
            }
        }
    }

    /// Whether another entity has equal values.
    fn is_taken(&self, coverage: &Coverage, values: &[Value], holder: Id) -> bool {
        let equal = |others: &[Value]| {
            values.iter().zip(others).all(|(one, other)| equals(one, other, false) == Some(true))
        };
        // Null and NaN equal nothing, however many entries hold them.
        equal(values)
            && self.indexes().iter().filter(|index| index.coverage == *coverage).any(|index| {
                index
                    .seek(values, &Interval::default())
                    .any(|it| it.id != holder && equal(&it.values))
            })
    }
}
