//! A match in the making.

use cydiff_model::{Morphism, NodeId, Path, RelationshipId, Stop, Types, Value};
use cydiff_syntax::ast::{Expr, Variable};

use super::regular::Usable;
use crate::Result;
use crate::open::{Evaluator, Record, Truth};
use crate::sequence::Sequence;
use crate::store::wrong_type;

/// A path that satisfies the first elements of a pattern, with the record that it binds.
#[derive(Clone, Default)]
pub struct Walk<'q> {
    /// The record that is being expanded.
    pub start: Record,
    pub record: Record,
    /// Empty until the first node pattern is met.
    pub nodes: Sequence<NodeId>,
    pub relationships: Sequence<RelationshipId>,
    /// What Cypher-morphism forbids: the relationships that this `MATCH` has used.
    pub used: Sequence<RelationshipId>,
    /// Conditions that wait, since they may name variables further on.
    pub owed: Vec<Condition<'q>>,
    pub usable: Usable,
    /// Set inside a named predicate under `paths: reachability`.
    pub may_repeat: bool,
    /// Whether another pattern of the tuple follows, and so depends on what this one uses.
    pub has_sequel: bool,
}

#[derive(Clone)]
pub enum Condition<'q> {
    Filter(&'q Expr),
    /// The entity has the properties of this map.
    Properties(Value, &'q Expr),
}

impl From<Record> for Walk<'_> {
    fn from(record: Record) -> Self {
        Self { start: record.clone(), record, ..Self::default() }
    }
}

impl<'q> Walk<'q> {
    pub fn len(&self) -> usize {
        self.relationships.len()
    }

    pub fn end(&self) -> Option<NodeId> {
        self.nodes.last()
    }

    pub fn path_from(&self, start: usize) -> Path {
        Path { nodes: self.nodes.since(start), relationships: self.relationships.since(start) }
    }

    pub fn next_pattern(self, has_sequel: bool) -> Self {
        Self { nodes: Sequence::default(), relationships: Sequence::default(), has_sequel, ..self }
    }

    pub fn along(&self, relationship: RelationshipId, node: NodeId) -> Self {
        Self {
            start: self.start.clone(),
            record: self.record.clone(),
            nodes: self.nodes.with(node),
            relationships: self.relationships.with(relationship),
            used: self.used.with(relationship),
            owed: self.owed.clone(),
            usable: self.usable.clone(),
            ..*self
        }
    }

    /// The walk, if the truth is true.
    pub fn given(self, truth: Truth) -> Option<Self> {
        self.record.given(truth).map(|record| Self { record, ..self })
    }

    pub fn owing(mut self, condition: Option<Condition<'q>>) -> Self {
        self.owed.extend(condition);
        self
    }
}

impl Evaluator<'_> {
    /// Cypher-morphism: a `MATCH` uses each relationship at most once.
    pub(super) fn may_use(&self, relationship: RelationshipId, walk: &Walk) -> bool {
        self.rulings.morphism == Morphism::Walks
            || walk.may_repeat
            || !walk.used.contains(relationship)
    }

    /// v extends u: a free variable takes the value, and a bound one must already have it.
    pub(super) fn bind<'q>(
        &self,
        variable: &Option<Variable>,
        value: impl FnOnce(&Walk) -> Value,
        walk: Walk<'q>,
    ) -> Result<Option<Walk<'q>>> {
        let Some(Variable { name, .. }) = variable else { return Ok(Some(walk)) };
        let value = value(&walk);
        Ok(match walk.record.get(name).cloned() {
            None => Some(Walk { record: walk.record.with(name, value), ..walk }),
            Some(bound) => walk.given(self.lazily(self.is(&bound, &value))?),
        })
    }

    fn is(&self, bound: &Value, value: &Value) -> Result<Truth> {
        match self.look(bound)? {
            Value::Null => Ok(Truth::NULL),
            Value::List(items) if value.type_of() == Types::LIST => {
                let items = items.iter().map(|item| self.look(item)).collect::<Result<Value>>()?;
                Ok((items == *value).into())
            }
            bound if bound.type_of() == value.type_of() => Ok((bound == *value).into()),
            bound => Err(wrong_type(&value.type_of().to_string(), bound.type_of())),
        }
    }

    /// Checks an element's `{key: value}` now if its variables are bound, and otherwise later.
    pub(super) fn with_properties<'q>(
        &self,
        entity: Value,
        properties: &'q Option<Expr>,
        walk: Walk<'q>,
    ) -> Result<Option<Walk<'q>>> {
        let Some(map) = properties else { return Ok(Some(walk)) };
        if map.variables().iter().any(|name| walk.record.get(name).is_none()) {
            return Ok(Some(walk.owing(Some(Condition::Properties(entity, map)))));
        }
        let truth = self.has_properties(&entity, map, &walk.record)?;
        Ok(walk.given(truth))
    }

    /// `{k₁: e₁, …}` is short for `x.k₁ = e₁ AND …`.
    pub(super) fn has_properties(
        &self,
        entity: &Value,
        map: &Expr,
        record: &Record,
    ) -> Result<Truth> {
        let Value::Map(wanted) = self.term(map, record)? else {
            return Err(Stop::Impossible("properties that are no map"));
        };
        Truth::all(
            wanted.iter().map(|(key, value)| self.equal(&self.property(entity, key)?, value)),
        )
    }

    /// Keeps the walks that meet the conditions owed from the `first` on.
    pub(super) fn discharge<'q>(
        &self,
        walks: Vec<Walk<'q>>,
        first: usize,
    ) -> Result<Vec<Walk<'q>>> {
        self.gather(walks, |mut walk| {
            let truths = walk.owed.split_off(first).into_iter().map(|condition| match condition {
                Condition::Filter(filter) => self.truth(filter, &walk.record),
                Condition::Properties(entity, map) => {
                    self.has_properties(&entity, map, &walk.record)
                }
            });
            let truth = Truth::all(truths)?;
            Ok(walk.given(truth))
        })
    }
}
