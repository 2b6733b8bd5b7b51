//! The words that mean something to the grammar, in any case.

use strum::{EnumString, IntoStaticStr};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, EnumString, IntoStaticStr)]
#[strum(serialize_all = "UPPERCASE")]
#[rustfmt::skip]
pub(crate) enum Keyword {
    // Reserved by the proposal on reserved keywords.
    All, And, As, Asc, Ascending, By, Call, Case, Contains, Create, Delete, Desc, Descending,
    Detach, Distinct, Else, End, Ends, Exists, False, In, Is, Limit, Match, Merge, Not, Null, On,
    Optional, Or, Order, Remove, Return, Set, Skip, Starts, Then, True, Union, Unwind, When, Where,
    With, Xor, Yield,
    // Keywords only in their place.
    AllShortestPaths, Any, Collect, Count, Foreach, Group, Groups, Inf, Infinity, Nan, None, Offset,
    Path, Paths, Pattern, Reduce, Shortest, ShortestPath, Single,
    // Unused, but other engines may reserve them.
    Add, Constraint, Do, Drop, For, Mandatory, Of, Require, Scalar, Unique,
}

impl Keyword {
    pub fn named(word: &str) -> Option<Self> {
        let mut buffer = [0; "ALLSHORTESTPATHS".len()];
        let upper = buffer.get_mut(..word.len()).filter(|upper| upper.len() > 1)?;
        upper.copy_from_slice(word.as_bytes());
        upper.make_ascii_uppercase();
        str::from_utf8(upper).ok()?.parse().ok()
    }

    /// A reserved word reads as a variable only once the statement has bound it.
    pub fn is_reserved(self) -> bool {
        self <= Self::Yield
    }
}
