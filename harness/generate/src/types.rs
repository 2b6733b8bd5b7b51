//! The types by which expressions are built.

use cydiff_model::{Function, Types};

/// A value of one of the `base` types, inside `depth` lists. Any part of it may be null.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Type {
    pub base: Types,
    pub depth: u8,
}

macro_rules! plain_types {
    ($($name:ident)*) => {$(
        pub const $name: Type = Type { base: Types::$name, depth: 0 };
    )*};
}

plain_types! {
    ANY BOOLEAN INTEGER FLOAT NUMBER STRING MAP NODE RELATIONSHIP ENTITY PATH GRAPHLET
    DATE LOCAL_TIME TIME LOCAL_DATE_TIME DATE_TIME DURATION
}

/// What has properties.
pub const KEYED: Type = ENTITY.or(MAP);
/// What a graphlet is made from.
pub const GRAPH_PART: Type = ENTITY.or(PATH).or(GRAPHLET);

/// Each temporal type, with the function that makes its values.
pub const CONSTRUCTORS: [(Type, Function); 6] = [
    (DATE, Function::Date),
    (LOCAL_TIME, Function::LocalTime),
    (TIME, Function::Time),
    (LOCAL_DATE_TIME, Function::LocalDateTime),
    (DATE_TIME, Function::DateTime),
    (DURATION, Function::Duration),
];

impl Type {
    pub const fn list(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }

    pub const fn or(self, other: Self) -> Self {
        Self { base: self.base.union(other.base), ..self }
    }

    pub fn item(self) -> Option<Self> {
        Some(Self { depth: self.depth.checked_sub(1)?, ..self })
    }

    pub fn is_list(self) -> bool {
        self.depth > 0
    }

    pub fn accepts(self, other: Self) -> bool {
        match self.base {
            Types::ANY => self.depth <= other.depth,
            base => self.depth == other.depth && base.contains(other.base),
        }
    }

    /// Whether its values come from the graph, so that no literal can stand for one.
    pub fn is_graph_part(self) -> bool {
        GRAPH_PART.base.contains(self.base)
    }

    /// Whether the language, rather than the engine, decides the order of its values.
    pub fn has_fixed_order(self) -> bool {
        !self.is_graph_part() && self.base != Types::MAP
    }

    pub fn constructor(self) -> Option<Function> {
        CONSTRUCTORS.iter().find(|(of_type, _)| *of_type == self).map(|(_, function)| *function)
    }
}
