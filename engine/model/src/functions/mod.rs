//! The built-in functions: their names and signatures, and the values of the leaf functions.

use strum::EnumIter;

use crate::temporal::Clock;
use crate::{Error, Types, Value};

/// A scalar function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, EnumIter)]
#[non_exhaustive]
pub enum Function {
    // Each evaluator has its own.
    Coalesce,
    Exists,
    Id,
    Labels,
    Type,
    Keys,
    Properties,
    StartNode,
    EndNode,
    Rand,
    GraphletUnion,
    GraphletIntersection,
    // Leaf functions.
    Head,
    Last,
    Tail,
    Size,
    Reverse,
    Range,
    Length,
    Nodes,
    Relationships,
    ToBoolean,
    ToInteger,
    ToFloat,
    ToString,
    Left,
    Right,
    Trim,
    LTrim,
    RTrim,
    Replace,
    Split,
    Substring,
    ToLower,
    ToUpper,
    Abs,
    Ceil,
    Floor,
    Round,
    Sign,
    Sqrt,
    E,
    Pi,
    Exp,
    Log,
    Log10,
    Sin,
    Cos,
    Tan,
    Cot,
    Asin,
    Acos,
    Atan,
    Atan2,
    Degrees,
    Radians,
    Haversin,
    Timestamp,
    Date,
    LocalTime,
    Time,
    LocalDateTime,
    DateTime,
    Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, EnumIter)]
pub enum Aggregator {
    Count,
    Sum,
    Avg,
    Min,
    Max,
    Collect,
    StDev,
    StDevP,
    PercentileCont,
    PercentileDisc,
    GraphletUnion,
    GraphletIntersection,
}

/// What a function takes and gives. Any argument and any result may also be null.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    pub parameters: &'static [Types],
    /// How many of the parameters must be given.
    pub required: usize,
    /// Whether the last parameter may repeat.
    pub variadic: bool,
    pub result: Types,
}

impl Function {
    /// Finds a function by its name in any case, with its namespace: `date.truncate`.
    pub fn named(_name: &str) -> Option<Self> {
        todo!()
    }
    pub fn name(self) -> &'static str {
        todo!()
    }
    pub fn signature(self) -> Signature {
        todo!()
    }
    /// Whether engines may differ in the last digits of the result.
    pub fn is_transcendental(self) -> bool {
        todo!()
    }
    /// Whether a call with these arguments depends on the clock.
    pub fn reads_clock(self, _arguments: &[Value]) -> bool {
        todo!()
    }
    /// The value of a leaf function; `None` for one that each evaluator has of its own.
    pub fn apply(self, _arguments: &[Value], _clock: Clock) -> Option<Result<Value, Error>> {
        todo!()
    }
}

impl Aggregator {
    pub fn named(_name: &str) -> Option<Self> {
        todo!()
    }
    pub fn name(self) -> &'static str {
        todo!()
    }
    pub fn signature(self) -> Signature {
        todo!()
    }
}

/// `text =~ pattern`: whether the whole text matches.
pub fn matches_regex(_text: &str, _pattern: &str) -> Result<bool, Error> {
    todo!()
}

/// A float as `toString` and `+` on a string write it.
pub fn float_text(_float: f64) -> String {
    todo!()
}
