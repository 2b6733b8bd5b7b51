//! Cypher's values.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::Types;
use crate::temporal::{Duration, Temporal};

/// A variable, label, relationship type or property key.
pub type Name = Arc<str>;

/// A map value, an entity's properties, or a query's parameters. It is a vector sorted by key:
/// most maps are tiny, and a parameter may hold a million of them.
pub type Map = litemap::LiteMap<Name, Value>;

/// Tells a node from the others of its graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u64);

/// Tells a relationship from the others of its graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RelationshipId(pub u64);

/// `relationships[i]` joins `nodes[i]` and `nodes[i + 1]`, in either direction.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Path {
    /// At least one, in the order walked.
    pub nodes: Vec<NodeId>,
    /// One fewer than the nodes.
    pub relationships: Vec<RelationshipId>,
}

/// A set of nodes, and a set of relationships whose ends are among them.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Graphlet {
    /// All its nodes, with the ends of its relationships.
    pub nodes: BTreeSet<NodeId>,
    /// All its relationships.
    pub relationships: BTreeSet<RelationshipId>,
}

/// A Cypher value. Nodes and relationships are references into a graph.
///
/// Rust's `==`, `Ord` and `Hash` mean *identical*, not Cypher's equality: 1 differs from 1.0,
/// 0.0 from -0.0, and null and NaN each equal themselves.
#[derive(Clone, Debug, Default)]
pub enum Value {
    /// A value that is missing or unknown.
    #[default]
    Null,
    /// `true` or `false`.
    Boolean(bool),
    /// An integer of 64 bits.
    Integer(i64),
    /// An IEEE 754 double, which may be NaN or infinite.
    Float(f64),
    /// A sequence of code points.
    String(Arc<str>),
    /// Values of any types, in order.
    List(Arc<[Value]>),
    /// Values of any types, by key.
    Map(Arc<Map>),
    /// A node of the graph that goes with the value.
    Node(NodeId),
    /// A relationship of that graph.
    Relationship(RelationshipId),
    /// A walk through that graph.
    Path(Arc<Path>),
    /// A part of that graph.
    Graphlet(Arc<Graphlet>),
    /// A date, a time or both.
    Temporal(Arc<Temporal>),
    /// An amount of time.
    Duration(Arc<Duration>),
    /// Stands for a value that the language leaves open, such as a list in any order. Only the
    /// reference makes these, and only the judge sees them: no engine takes or returns one.
    #[doc(hidden)]
    Open(usize),
}

impl Value {
    /// Whether it is [`Value::Null`].
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// The one type that this value has.
    pub fn type_of(&self) -> Types {
        match self {
            Self::Null => Types::NULL,
            Self::Boolean(_) => Types::BOOLEAN,
            Self::Integer(_) => Types::INTEGER,
            Self::Float(_) => Types::FLOAT,
            Self::String(_) => Types::STRING,
            Self::List(_) => Types::LIST,
            Self::Map(_) => Types::MAP,
            Self::Node(_) => Types::NODE,
            Self::Relationship(_) => Types::RELATIONSHIP,
            Self::Path(_) => Types::PATH,
            Self::Graphlet(_) => Types::GRAPHLET,
            Self::Temporal(temporal) => temporal.type_of(),
            Self::Duration(_) => Types::DURATION,
            Self::Open(_) => Types::ANY,
        }
    }

    fn identity(&self) -> Identity<'_> {
        match self {
            Self::Null => Identity::Null,
            Self::Boolean(boolean) => Identity::Boolean(*boolean),
            Self::Integer(integer) => Identity::Integer(*integer),
            Self::Float(float) if float.is_nan() => Identity::Float(f64::NAN.to_bits()),
            Self::Float(float) => Identity::Float(float.to_bits()),
            Self::String(string) => Identity::String(string),
            Self::List(list) => Identity::List(list),
            Self::Map(map) => Identity::Map(map),
            Self::Node(node) => Identity::Node(*node),
            Self::Relationship(relationship) => Identity::Relationship(*relationship),
            Self::Path(path) => Identity::Path(path),
            Self::Graphlet(graphlet) => Identity::Graphlet(graphlet),
            Self::Temporal(temporal) => Identity::Temporal(temporal),
            Self::Duration(duration) => Identity::Duration(duration),
            Self::Open(handle) => Identity::Open(*handle),
        }
    }
}

/// A value with its floats as bits, so that the comparison traits can be derived.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Identity<'a> {
    Null,
    Boolean(bool),
    Integer(i64),
    Float(u64),
    String(&'a str),
    List(&'a [Value]),
    Map(&'a Map),
    Node(NodeId),
    Relationship(RelationshipId),
    Path(&'a Path),
    Graphlet(&'a Graphlet),
    Temporal(&'a Temporal),
    Duration(&'a Duration),
    Open(usize),
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Value {}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Value {
    fn cmp(&self, other: &Self) -> Ordering {
        self.identity().cmp(&other.identity())
    }
}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

macro_rules! value_from {
    ($($source:ty => $variant:ident,)*) => {$(
        impl From<$source> for Value {
            fn from(source: $source) -> Self {
                Self::$variant(source.into())
            }
        }
    )*};
}

value_from! {
    bool => Boolean,
    i64 => Integer,
    f64 => Float,
    &str => String,
    String => String,
    Name => String,
    Vec<Value> => List,
    Map => Map,
    NodeId => Node,
    RelationshipId => Relationship,
    Path => Path,
    Graphlet => Graphlet,
    Temporal => Temporal,
    Duration => Duration,
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(option: Option<T>) -> Self {
        option.map_or(Self::Null, Into::into)
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}
