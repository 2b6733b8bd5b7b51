//! Changes to the graph, and undoing them.

use cydiff_model::{Error, Value, limits};

use super::{Coverage, Entity, Id, NULL, RelationshipType, Store, Symbol, Views, entry};
use crate::settings::scramble;

const SAMPLE_SIZE: usize = 32;

/// How to undo a statement. What it created needs no entries: all of that goes.
#[derive(Clone, Debug, Default)]
pub struct Journal {
    /// The first node and the first relationship that are new.
    first_new: [Id; 2],
    entries: Vec<Undo>,
}

#[derive(Clone, Debug)]
enum Undo {
    Property(Entity, Id, Symbol, Value),
    Label(Id, Symbol, bool),
    Deletion(Entity, Id),
}

impl RelationshipType {
    /// Reservoir sampling, of one that has been counted.
    fn offer_to_sample(&mut self, relationship: Id) {
        let place = scramble(relationship.into()) as usize % self.members.count;
        if self.sample.len() < SAMPLE_SIZE {
            self.sample.push(relationship);
        } else if place < SAMPLE_SIZE {
            self.sample[place] = relationship;
        }
    }
}

impl Store {
    /// Returns the one that has been kept so far.
    pub(super) fn start_journal(&mut self) -> Journal {
        let first_new = [self.end(Entity::Node), self.end(Entity::Relationship)];
        std::mem::replace(&mut self.journal, Journal { first_new, entries: Vec::new() })
    }

    /// The entities that the latest statements created or changed, perhaps more than once.
    pub(super) fn written(&self, entity: Entity, journals: &[Journal]) -> impl Iterator<Item = Id> {
        let end = self.end(entity);
        let first = journals.first().map_or(end, |journal| journal.first_new[entity as usize]);
        let entries = journals.iter().flat_map(|journal| &journal.entries);
        (first..end).chain(entries.filter_map(move |undo| match *undo {
            Undo::Property(changed, id, ..) if changed == entity => Some(id),
            Undo::Label(node, ..) if entity == Entity::Node => Some(node),
            _ => None,
        }))
    }

    /// Undoes the latest statement.
    pub(super) fn undo(&mut self, Journal { first_new, entries }: Journal) {
        // In this journal everything is new, so it records nothing.
        self.journal = Journal::default();
        let created = self.end(Entity::Relationship) - first_new[1];
        self.expect_relationship_changes(created as usize + entries.len());
        for entity in [Entity::Relationship, Entity::Node] {
            let first = first_new[entity as usize];
            (first..self.end(entity)).rev().for_each(|id| self.delete(entity, id));
            self.entities[entity as usize].end = first;
        }
        self.ends.truncate(first_new[1] as usize);
        self.type_of.truncate(first_new[1] as usize);
        for undo in entries.into_iter().rev() {
            match undo {
                Undo::Property(entity, id, key, value) => self.set_property(entity, id, key, value),
                Undo::Label(node, label, present) => self.set_label(node, label, present),
                Undo::Deletion(entity, id) => self.set_alive(entity, id, true),
            }
        }
        self.start_journal();
    }

    fn record(&mut self, entity: Entity, id: Id, undo: Undo) {
        if id < self.journal.first_new[entity as usize] {
            self.journal.entries.push(undo);
        }
    }

    /// Before many changes: building the adjacency afresh beats keeping it up to date.
    pub fn expect_relationship_changes(&mut self, changes: usize) {
        let size = self.alive(Entity::Relationship).count + self.end(Entity::Node) as usize;
        if changes > 8 + size / 16 {
            self.views = Views::default();
            self.types.iter_mut().for_each(|of_type| of_type.views = Views::default());
        }
    }

    fn next_id(&mut self, entity: Entity) -> Result<Id, Error> {
        let id = self.end(entity);
        if id == NULL - 1 {
            return Err(limits::exceeded("nodes or relationships", id as usize));
        }
        self.entities[entity as usize].end += 1;
        Ok(id)
    }

    pub fn create_node(&mut self) -> Result<Id, Error> {
        let node = self.next_id(Entity::Node)?;
        self.set_alive(Entity::Node, node, true);
        Ok(node)
    }

    pub fn create_relationship(&mut self, of_type: Symbol, ends: [Id; 2]) -> Result<Id, Error> {
        let relationship = self.next_id(Entity::Relationship)?;
        self.ends.push(ends);
        self.type_of.push(of_type);
        self.set_alive(Entity::Relationship, relationship, true);
        let of_type = &mut self.types[of_type as usize];
        of_type.offer_to_sample(relationship);
        of_type.reached.iter_mut().zip(ends).for_each(|(nodes, end)| _ = nodes.insert(end));
        Ok(relationship)
    }

    fn set_alive(&mut self, entity: Entity, id: Id, alive: bool) {
        self.entities[entity as usize].alive.put(id, alive);
        if entity == Entity::Node {
            return;
        }
        let edges = [self.edge(id, 0), self.edge(id, 1)];
        let of_type = entry(&mut self.types, self.type_of[id as usize]);
        of_type.members.put(id, alive);
        if edges[0].0 == edges[1].0 {
            for count in [&mut of_type.self_loops, &mut self.self_loops] {
                *count = if alive { *count + 1 } else { *count - 1 };
            }
        }
        self.girth.take();
        of_type.girth.take();
        for views in [&mut self.views, &mut of_type.views] {
            for (view, (node, edge)) in views.iter_mut().zip(edges) {
                view.put(node, edge, alive);
            }
        }
    }

    /// Null removes the property.
    pub fn set_property(&mut self, entity: Entity, id: Id, key: Symbol, value: Value) {
        let removes = value.is_null();
        let concerns = |index: &Coverage| index.entity == entity && index.keys.contains(&key);
        let old = self.reindexing(id, concerns, |store| {
            entry(&mut store.entities[entity as usize].properties, key).set(id, &value)
        });
        if !(removes && old.is_null()) {
            self.record(entity, id, Undo::Property(entity, id, key, old));
        }
    }

    pub fn clear_properties(&mut self, entity: Entity, id: Id) {
        for key in 0..self.entities[entity as usize].properties.len() as Symbol {
            self.set_property(entity, id, key, Value::Null);
        }
    }

    pub fn set_label(&mut self, node: Id, label: Symbol, present: bool) {
        let concerns = |index: &Coverage| index.entity == Entity::Node && index.label == label;
        if self.reindexing(node, concerns, |it| entry(&mut it.labels, label).put(node, present)) {
            self.record(Entity::Node, node, Undo::Label(node, label, !present));
        }
    }

    /// It leaves a node's relationships. Deleting twice does nothing.
    pub fn delete(&mut self, entity: Entity, id: Id) {
        if !self.alive(entity).ids.contains(id) {
            return;
        }
        self.clear_properties(entity, id);
        if entity == Entity::Node {
            (0..self.labels.len() as Symbol).for_each(|label| self.set_label(id, label, false));
        }
        self.set_alive(entity, id, false);
        self.record(entity, id, Undo::Deletion(entity, id));
    }
}
