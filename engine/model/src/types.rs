//! Sets of value types, for signatures and static checks.

use std::fmt;

bitflags::bitflags! {
    /// A set of value types.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Types: u32 {
        const NULL = 1;
        const BOOLEAN = 1 << 1;
        const INTEGER = 1 << 2;
        const FLOAT = 1 << 3;
        const STRING = 1 << 4;
        const LIST = 1 << 5;
        const MAP = 1 << 6;
        const NODE = 1 << 7;
        const RELATIONSHIP = 1 << 8;
        const PATH = 1 << 9;
        const GRAPHLET = 1 << 10;
        const DATE = 1 << 11;
        const LOCAL_TIME = 1 << 12;
        const TIME = 1 << 13;
        const LOCAL_DATE_TIME = 1 << 14;
        const DATE_TIME = 1 << 15;
        const DURATION = 1 << 16;
    }
}

impl Types {
    pub const ANY: Self = Self::all();
    pub const NUMBER: Self = Self::INTEGER.union(Self::FLOAT);
    pub const ENTITY: Self = Self::NODE.union(Self::RELATIONSHIP);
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
