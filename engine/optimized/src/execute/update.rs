//! `CREATE`, `SET`, `REMOVE` and `DELETE`: row by row, each seeing the earlier rows' writes.

use cydiff_model::{Detail, Error, ErrorKind, Map, Types, Value};
use cydiff_syntax::ast::Direction;

use super::Batch;
use super::writer::Writer;
use crate::bitset::Bitset;
use crate::budget::{Halt, Result};
use crate::expression::{Expr, Row, expected, float};
use crate::plan::{Assignment, Change, Creation};
use crate::storage::{Entity, Id, Symbol, narrow};

fn rows(batches: &[Batch]) -> impl Iterator<Item = Row<'_>> {
    batches.iter().flat_map(|batch| (0..batch.len).map(|index| Row::new(batch, index)))
}

fn row_count(batches: &[Batch]) -> usize {
    batches.iter().map(|batch| batch.len).sum()
}

/// A new entity holds memory until the case is judged, so it costs far more than a passing row.
const STEPS_AN_ENTITY: usize = 64;

/// An assignment whose target and value have been computed.
struct Write<'p> {
    entity: Entity,
    id: Id,
    change: &'p Change,
    value: Value,
}

impl Writer<'_> {
    pub(super) fn create(
        &mut self,
        creations: &[Creation],
        merging: bool,
        batches: Vec<Batch>,
        keep: &Bitset,
    ) -> Result<Vec<Batch>> {
        let relationships = creations.iter().filter(|creation| creation.ends.is_some()).count();
        self.store.expect_relationship_changes(relationships * row_count(&batches));
        let kept =
            || creations.iter().enumerate().filter(|(_, creation)| keep.contains(creation.slot));
        let extend = |mut batch: Batch| {
            self.budget.spend(batch.len * creations.len() * STEPS_AN_ENTITY)?;
            let mut columns: Vec<_> =
                kept().map(|(position, creation)| (position, creation.slot, Vec::new())).collect();
            let mut row = Row::new(&batch, 0);
            for index in 0..batch.len {
                row.index = index;
                row.locals.clear();
                for creation in creations {
                    let id = self.create_one(creation, merging, &mut row)?;
                    row.locals.push((creation.slot, creation.entity().value(id)));
                }
                columns
                    .iter_mut()
                    .for_each(|(position, _, values)| values.push(row.locals[*position].1.clone()));
            }
            columns.into_iter().for_each(|(_, slot, values)| batch.put(slot, values.into()));
            Ok(batch.keeping(keep))
        };
        batches.into_iter().map(extend).collect()
    }

    fn create_one(&mut self, creation: &Creation, merging: bool, row: &mut Row) -> Result<Id> {
        let properties = creation.properties.as_ref().map(|map| self.map(map, row)).transpose()?;
        if merging && properties.iter().any(|map| map.values().any(Value::is_null)) {
            let message = "cannot merge on a null property";
            return Err(Error::runtime(
                ErrorKind::SemanticError,
                Detail::MergeReadOwnWrites,
                message,
            )
            .into());
        }
        let id = match (creation.ends, &creation.labels[..]) {
            (Some([source, target]), [of_type, ..]) => {
                let ends =
                    [self.living_node(&row.get(source)?)?, self.living_node(&row.get(target)?)?];
                self.store.create_relationship(of_type.symbol, ends)?
            }
            (_, labels) => {
                let node = self.store.create_node()?;
                labels.iter().for_each(|label| self.store.set_label(node, label.symbol, true));
                node
            }
        };
        properties.into_iter().try_for_each(|map| self.put_all(creation.entity(), id, &map))?;
        Ok(id)
    }

    fn living_node(&self, value: &Value) -> Result<Id> {
        let Some((Entity::Node, node)) = Entity::of(value) else {
            return Err(expected("a node", value).into());
        };
        self.store.require_alive(Entity::Node, node)?;
        Ok(node)
    }

    fn map(&self, map: &Expr, row: &mut Row) -> Result<std::sync::Arc<Map>> {
        let reader = self.reader();
        let value = reader.evaluate(map, row)?;
        reader.entries(&value)?.ok_or_else(|| expected("a map", &value).into())
    }

    fn put_all(&mut self, entity: Entity, id: Id, map: &Map) -> Result {
        map.iter().try_for_each(|(key, value)| {
            let key = self.store.intern(key);
            self.put(entity, id, key, value.clone())
        })
    }

    fn put(&mut self, entity: Entity, id: Id, key: Symbol, value: Value) -> Result {
        if !value.is_null() && !is_storable(&value) {
            let message =
                expected("a scalar, or a list of scalars of one type, as a property", &value)
                    .message;
            return Err(
                Error::runtime(ErrorKind::TypeError, Detail::InvalidPropertyType, message).into()
            );
        }
        self.store.set_property(entity, id, key, widened(value));
        Ok(())
    }

    pub(super) fn set(&mut self, assignments: &[Assignment], batches: &[Batch]) -> Result {
        let mut waiting = Vec::new();
        for mut row in rows(batches) {
            for assignment in assignments {
                waiting.extend(self.compute(assignment, &mut row)?);
                if !assignment.waits {
                    waiting.drain(..).try_for_each(|write| self.assign(write))?;
                }
            }
        }
        Ok(())
    }

    /// `None` if the target is null.
    fn compute<'p>(&self, assignment: &'p Assignment, row: &mut Row) -> Result<Option<Write<'p>>> {
        let target = self.reader().evaluate(&assignment.target, row)?;
        if target.is_null() {
            return Ok(None);
        }
        let (entity, id) =
            Entity::of(&target).ok_or_else(|| expected("a node or a relationship", &target))?;
        self.store.require_alive(entity, id)?;
        let value = match &assignment.change {
            Change::Property(_, value) => self.reader().evaluate(value, row)?,
            Change::Properties { map, .. } => Value::Map(self.map(map, row)?),
            Change::Labels { .. } => self.living_node(&target).map(|_| Value::Null)?,
        };
        Ok(Some(Write { entity, id, change: &assignment.change, value }))
    }

    fn assign(&mut self, Write { entity, id, change, value }: Write) -> Result {
        match (change, value) {
            (Change::Property(key, _), value) => self.put(entity, id, key.symbol, value),
            (Change::Properties { replace, .. }, Value::Map(map)) => {
                if *replace {
                    self.store.clear_properties(entity, id);
                }
                self.put_all(entity, id, &map)
            }
            (Change::Labels { labels, present }, _) => {
                labels.iter().for_each(|label| self.store.set_label(id, label.symbol, *present));
                Ok(())
            }
            _ => Err(Halt::impossible("properties are set from no map")),
        }
    }

    pub(super) fn delete(&mut self, targets: &[Expr], detach: bool, batches: &[Batch]) -> Result {
        self.store.expect_relationship_changes(if detach { 0 } else { row_count(batches) });
        let mut deleted = Vec::new();
        for mut row in rows(batches) {
            for target in targets {
                let target = self.reader().evaluate(target, &mut row)?;
                let (nodes, relationships) = match &target {
                    Value::Null => continue,
                    Value::Node(node) => (std::slice::from_ref(node), &[][..]),
                    Value::Relationship(relationship) => {
                        (&[][..], std::slice::from_ref(relationship))
                    }
                    Value::Path(path) => (&path.nodes[..], &path.relationships[..]),
                    other => return Err(expected("a node, a relationship or a path", other).into()),
                };
                relationships
                    .iter()
                    .for_each(|id| self.store.delete(Entity::Relationship, narrow(id.0)));
                for node in nodes.iter().map(|node| narrow(node.0)) {
                    if detach {
                        self.attached(node)
                            .into_iter()
                            .for_each(|id| self.store.delete(Entity::Relationship, id));
                    } else {
                        deleted.push(node);
                    }
                    self.store.delete(Entity::Node, node);
                }
            }
        }
        if deleted.into_iter().any(|node| !self.attached(node).is_empty()) {
            let message = "cannot delete a node that still has relationships; use DETACH DELETE";
            return Err(Error::runtime(
                ErrorKind::ConstraintVerificationFailed,
                Detail::DeleteConnectedNode,
                message,
            )
            .into());
        }
        Ok(())
    }

    fn attached(&self, node: Id) -> Vec<Id> {
        self.store
            .neighbours(Direction::Either, None, self.environment.settings)
            .of(node)
            .map(|edge| edge.relationship)
            .collect()
    }
}

/// A list that mixes integers and floats is stored as floats.
fn widened(value: Value) -> Value {
    match &value {
        Value::List(items) if types_of(items) == Types::NUMBER => items.iter().map(float).collect(),
        _ => value,
    }
}

fn types_of(items: &[Value]) -> Types {
    items.iter().fold(Types::empty(), |types, item| types | item.type_of())
}

fn is_storable(value: &Value) -> bool {
    const SCALARS: Types = Types::BOOLEAN
        .union(Types::NUMBER)
        .union(Types::STRING)
        .union(Types::TEMPORAL)
        .union(Types::DURATION);
    let Value::List(items) = value else { return SCALARS.contains(value.type_of()) };
    let types = types_of(items);
    SCALARS.contains(types) && (types.bits().count_ones() <= 1 || types == Types::NUMBER)
}
