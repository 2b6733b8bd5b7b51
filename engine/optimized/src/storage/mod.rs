//! The graph in memory: interned names, property columns, label sets and sorted adjacency.

mod adjacency;
mod edge_sort;
mod export;
mod girth;
mod index;
mod labels;
mod neighbours;
mod ordered;
mod properties;
mod schema;
mod transaction;
mod view;
mod write;

use std::sync::OnceLock;

use adjacency::Adjacency;
pub use adjacency::Edge;
use cydiff_model::{Detail, Error, ErrorKind, Map, Name, NodeId, RelationshipId, Value};
use hashbrown::HashMap;
pub use labels::LabelTest;
pub use neighbours::Neighbours;
pub use ordered::{Coverage, Interval};
pub use properties::Properties;

use crate::bitset::Bitset;
use crate::column::{Column, Dictionary, NULL_CODE};

/// A node's or a relationship's position in the columns. A deleted one's is not used again.
pub type Id = u32;

/// Null, in a column of ids.
pub const NULL: Id = Id::MAX;

/// An interned label, relationship type or property key.
pub type Symbol = u32;

/// A name with its symbol, as a plan holds it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    pub name: Name,
    pub symbol: Symbol,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entity {
    Node,
    Relationship,
}

impl Entity {
    pub fn of(value: &Value) -> Option<(Self, Id)> {
        match value {
            Value::Node(node) => Some((Self::Node, narrow(node.0))),
            Value::Relationship(id) => Some((Self::Relationship, narrow(id.0))),
            _ => None,
        }
    }

    #[inline]
    pub fn value(self, id: Id) -> Value {
        match (self, id) {
            (_, NULL) => Value::Null,
            (Self::Node, _) => Value::Node(NodeId(id.into())),
            (Self::Relationship, _) => Value::Relationship(RelationshipId(id.into())),
        }
    }
}

/// An id that we cannot have given out becomes one that is never alive.
pub fn narrow(id: u64) -> Id {
    id.min(u64::from(NULL - 1)) as Id
}

/// A set of ids that knows its size.
#[derive(Clone, Debug, Default)]
pub struct Members {
    pub ids: Bitset,
    pub count: usize,
}

impl Members {
    /// Whether anything changed.
    fn put(&mut self, id: Id, present: bool) -> bool {
        let changed = if present { self.ids.insert(id) } else { self.ids.remove(id) };
        if changed {
            self.count = if present { self.count + 1 } else { self.count - 1 };
        }
        changed
    }
}

/// All nodes, or all relationships.
#[derive(Clone, Debug, Default)]
struct Entities {
    alive: Members,
    /// The next id.
    end: Id,
    /// By key.
    properties: Vec<Properties>,
}

/// Outgoing and incoming.
type Views = [view::View; 2];

#[derive(Clone, Debug, Default)]
struct RelationshipType {
    members: Members,
    /// Some that were created with this type, drawn evenly. They may have been deleted since.
    sample: Vec<Id>,
    /// The nodes that have ever been the source of one, and the target.
    reached: [Bitset; 2],
    self_loops: usize,
    views: Views,
    girth: OnceLock<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Store {
    names: Vec<Name>,
    symbols: HashMap<Name, Symbol>,
    entities: [Entities; 2],
    /// By symbol.
    labels: Vec<Members>,
    /// By symbol.
    types: Vec<RelationshipType>,
    /// These three are of the relationships of all types.
    self_loops: usize,
    views: Views,
    girth: OnceLock<usize>,
    /// The source and the target of each relationship.
    ends: Vec<[Id; 2]>,
    type_of: Vec<Symbol>,
    schema: schema::Schema,
    journal: write::Journal,
    transaction: Option<transaction::Transaction>,
}

impl Store {
    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        self.symbols.get(name).copied()
    }

    /// The symbol that the next new name will get.
    pub fn next_symbol(&self) -> Symbol {
        self.names.len() as Symbol
    }

    pub fn intern(&mut self, name: &Name) -> Symbol {
        self.symbol(name).unwrap_or_else(|| {
            let symbol = self.next_symbol();
            self.symbols.insert(name.clone(), symbol);
            self.names.push(name.clone());
            symbol
        })
    }

    pub fn alive(&self, entity: Entity) -> &Members {
        &self.entities[entity as usize].alive
    }

    /// One past the highest id.
    pub fn end(&self, entity: Entity) -> Id {
        self.entities[entity as usize].end
    }

    pub fn require_alive(&self, entity: Entity, id: Id) -> Result<(), Error> {
        if self.alive(entity).ids.contains(id) {
            return Ok(());
        }
        let message = match entity {
            Entity::Node => "the node has been deleted",
            Entity::Relationship => "the relationship has been deleted",
        };
        Err(Error::runtime(ErrorKind::EntityNotFound, Detail::DeletedEntityAccess, message))
    }

    #[inline]
    pub fn ends(&self, relationship: Id) -> [Id; 2] {
        self.ends.get(relationship as usize).copied().unwrap_or([NULL; 2])
    }

    pub fn other_end(&self, relationship: Id, node: Id) -> Id {
        let [source, target] = self.ends(relationship);
        if source == node { target } else { source }
    }

    pub fn type_name(&self, relationship: Id) -> Option<&Name> {
        self.type_of.get(relationship as usize).map(|&symbol| &self.names[symbol as usize])
    }

    /// `None` if one of them is null.
    pub fn type_names(&self, relationships: &[Id]) -> Option<Column> {
        let (mut names, mut codes) = (Dictionary::default(), vec![NULL_CODE; self.types.len()]);
        let code = |&id: &Id| {
            let code = &mut codes[*self.type_of.get(id as usize)? as usize];
            if *code == NULL_CODE {
                *code = names.intern(&self.type_name(id).cloned().into());
            }
            Some(*code)
        };
        let codes = relationships.iter().map(code).collect::<Option<_>>()?;
        Some(Column::Coded(names.into(), codes))
    }

    pub fn of_type(&self, symbol: Symbol) -> Option<&Members> {
        self.types.get(symbol as usize).map(|of_type| &of_type.members)
    }

    pub fn type_count(&self, symbol: Symbol) -> usize {
        self.of_type(symbol).map_or(0, |members| members.count)
    }

    /// The ends of a few relationships of a type.
    pub fn sample_of_type(&self, symbol: Symbol) -> impl Iterator<Item = [Id; 2]> {
        let sample =
            self.types.get(symbol as usize).into_iter().flat_map(|of_type| &of_type.sample);
        sample
            .filter(|&&id| self.alive(Entity::Relationship).ids.contains(id))
            .map(|&id| self.ends(id))
    }

    pub fn column(&self, entity: Entity, key: Symbol) -> Option<&Properties> {
        self.entities[entity as usize].properties.get(key as usize)
    }

    pub fn property(&self, entity: Entity, id: Id, key: Symbol) -> Result<Value, Error> {
        match self.column(entity, key).and_then(|column| column.get(id)) {
            Some(value) => Ok(value),
            None => self.require_alive(entity, id).map(|()| Value::Null),
        }
    }

    pub fn property_named(&self, entity: Entity, id: Id, key: &str) -> Result<Value, Error> {
        self.property(entity, id, self.symbol(key).unwrap_or(Symbol::MAX))
    }

    /// Empty for a deleted entity.
    pub fn properties(&self, entity: Entity, id: Id) -> Map {
        let columns = self.names.iter().zip(&self.entities[entity as usize].properties);
        columns.filter_map(|(key, column)| Some((key.clone(), column.get(id)?))).collect()
    }
}

/// The entry for a symbol, which is made if need be.
fn entry<T: Default>(by_symbol: &mut Vec<T>, symbol: Symbol) -> &mut T {
    if by_symbol.len() <= symbol as usize {
        by_symbol.resize_with(symbol as usize + 1, T::default);
    }
    &mut by_symbol[symbol as usize]
}
