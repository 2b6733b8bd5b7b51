//! Sets of value types, for signatures and static checks.

use std::fmt;

bitflags::bitflags! {
    /// A set of value types.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Types: u32 {
        /// Null alone.
        const NULL = 1;
        /// Booleans.
        const BOOLEAN = 1 << 1;
        /// Integers.
        const INTEGER = 1 << 2;
        /// Floats.
        const FLOAT = 1 << 3;
        /// Strings.
        const STRING = 1 << 4;
        /// Lists, whatever their items.
        const LIST = 1 << 5;
        /// Maps, and not the nodes or relationships that may stand for one.
        const MAP = 1 << 6;
        /// Nodes.
        const NODE = 1 << 7;
        /// Relationships.
        const RELATIONSHIP = 1 << 8;
        /// Paths.
        const PATH = 1 << 9;
        /// Graphlets.
        const GRAPHLET = 1 << 10;
        /// Dates.
        const DATE = 1 << 11;
        /// Times with no zone.
        const LOCAL_TIME = 1 << 12;
        /// Times with an offset.
        const TIME = 1 << 13;
        /// Dates with a time and no zone.
        const LOCAL_DATE_TIME = 1 << 14;
        /// Dates with a time and a zone.
        const DATE_TIME = 1 << 15;
        /// Durations.
        const DURATION = 1 << 16;
    }
}

impl Types {
    /// Every value, null too.
    pub const ANY: Self = Self::all();
    /// Integers and floats.
    pub const NUMBER: Self = Self::INTEGER.union(Self::FLOAT);
    /// Nodes and relationships.
    pub const ENTITY: Self = Self::NODE.union(Self::RELATIONSHIP);
    /// The five types of dates and times, without durations.
    pub const TEMPORAL: Self = Self::DATE
        .union(Self::LOCAL_TIME)
        .union(Self::TIME)
        .union(Self::LOCAL_DATE_TIME)
        .union(Self::DATE_TIME);
}

impl fmt::Display for Types {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.iter_names().map(|(name, _)| name).collect();
        f.write_str(&names.join(" or "))
    }
}
