//! The built-in functions: their names and signatures, and the values of the leaf functions.

mod convert;
mod disputed;
mod list;
mod math;
mod regex;
mod signature;
mod string;

use strum::{EnumIter, EnumString, IntoStaticStr};

use crate::temporal::{self, Clock};
use crate::{Detail, Error, ErrorKind, Value};
pub use convert::float_text;
pub use regex::matches_regex;
pub use signature::Signature;

/// A scalar function. The order of the variants tells their groups apart.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, EnumIter, EnumString, IntoStaticStr,
)]
#[strum(serialize_all = "camelCase", ascii_case_insensitive)]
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
    #[strum(serialize = "gunion")]
    GraphletUnion,
    #[strum(serialize = "gintersection")]
    GraphletIntersection,
    // Leaf functions: of lists, conversions, of strings, and mathematical.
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
    #[strum(serialize = "ltrim")]
    LTrim,
    #[strum(serialize = "rtrim")]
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
    // Temporal leaf functions.
    Timestamp,
    Date,
    #[strum(serialize = "localtime")]
    LocalTime,
    Time,
    #[strum(serialize = "localdatetime")]
    LocalDateTime,
    #[strum(serialize = "datetime")]
    DateTime,
    Duration,
    #[strum(serialize = "date.truncate")]
    DateTruncate,
    #[strum(serialize = "localtime.truncate")]
    LocalTimeTruncate,
    #[strum(serialize = "time.truncate")]
    TimeTruncate,
    #[strum(serialize = "localdatetime.truncate")]
    LocalDateTimeTruncate,
    #[strum(serialize = "datetime.truncate")]
    DateTimeTruncate,
    #[strum(serialize = "date.transaction")]
    DateTransaction,
    #[strum(serialize = "localtime.transaction")]
    LocalTimeTransaction,
    #[strum(serialize = "time.transaction")]
    TimeTransaction,
    #[strum(serialize = "localdatetime.transaction")]
    LocalDateTimeTransaction,
    #[strum(serialize = "datetime.transaction")]
    DateTimeTransaction,
    #[strum(serialize = "date.statement")]
    DateStatement,
    #[strum(serialize = "localtime.statement")]
    LocalTimeStatement,
    #[strum(serialize = "time.statement")]
    TimeStatement,
    #[strum(serialize = "localdatetime.statement")]
    LocalDateTimeStatement,
    #[strum(serialize = "datetime.statement")]
    DateTimeStatement,
    #[strum(serialize = "date.realtime")]
    DateRealtime,
    #[strum(serialize = "localtime.realtime")]
    LocalTimeRealtime,
    #[strum(serialize = "time.realtime")]
    TimeRealtime,
    #[strum(serialize = "localdatetime.realtime")]
    LocalDateTimeRealtime,
    #[strum(serialize = "datetime.realtime")]
    DateTimeRealtime,
    #[strum(serialize = "datetime.fromepoch")]
    DateTimeFromEpoch,
    #[strum(serialize = "datetime.fromepochmillis")]
    DateTimeFromEpochMillis,
    #[strum(serialize = "duration.between")]
    DurationBetween,
    #[strum(serialize = "duration.inMonths")]
    DurationInMonths,
    #[strum(serialize = "duration.inDays")]
    DurationInDays,
    #[strum(serialize = "duration.inSeconds")]
    DurationInSeconds,
}

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, EnumIter, EnumString, IntoStaticStr,
)]
#[strum(serialize_all = "camelCase", ascii_case_insensitive)]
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
    #[strum(serialize = "agunion")]
    GraphletUnion,
    #[strum(serialize = "agintersection")]
    GraphletIntersection,
}

impl Function {
    /// Finds a function by its name in any case, with its namespace: `date.truncate`.
    pub fn named(name: &str) -> Option<Self> {
        name.parse().ok()
    }

    pub fn name(self) -> &'static str {
        self.into()
    }

    /// Whether engines may differ in the last digits of the result.
    pub fn is_transcendental(self) -> bool {
        use Function::*;
        matches!(self, Exp | Log | Log10 | Sin | Cos | Tan | Cot | Asin | Acos | Atan | Atan2)
            || matches!(self, Degrees | Radians | Haversin)
    }

    /// Whether a call with these arguments depends on the clock.
    pub fn reads_clock(self, arguments: &[Value]) -> bool {
        temporal::reads_clock(self, arguments)
    }

    /// The value of a leaf function; `None` for one that each evaluator has of its own.
    pub fn apply(self, arguments: &[Value], clock: Clock) -> Option<Result<Value, Error>> {
        (self >= Self::Head).then(|| self.apply_leaf(arguments, clock))
    }

    fn apply_leaf(self, arguments: &[Value], clock: Clock) -> Result<Value, Error> {
        use Function::*;
        // A null position or length is an error, unless the string is null too.
        let nullable = if matches!(self, Left | Right | Substring) { 1 } else { arguments.len() };
        if arguments.iter().take(nullable).any(Value::is_null) {
            return Ok(Value::Null);
        }
        if !self.signature().admits(arguments) {
            return Err(self.misused(arguments));
        }
        match self {
            Range => list::range(arguments),
            Head | Last | Tail | Size | Reverse | Length | Nodes | Relationships => {
                list::apply(self, &arguments[0])
            }
            ToBoolean | ToInteger | ToFloat | ToString => convert::apply(self, &arguments[0]),
            Left | Right | Trim | LTrim | RTrim | Replace | Split | Substring | ToLower
            | ToUpper => string::apply(self, arguments),
            _ if self < Timestamp => math::apply(self, arguments),
            _ => temporal::apply(self, arguments, clock),
        }
    }

    /// The error for arguments whose types show only at run time to be wrong.
    pub(crate) fn misused(self, arguments: &[Value]) -> Error {
        let types: Vec<_> =
            arguments.iter().map(|argument| argument.type_of().to_string()).collect();
        let message = format!("{}() cannot take ({})", self.name(), types.join(", "));
        Error::runtime(ErrorKind::TypeError, Detail::InvalidArgumentValue, message)
    }
}

impl Aggregator {
    /// Finds an aggregator by its name in any case.
    pub fn named(name: &str) -> Option<Self> {
        name.parse().ok()
    }

    pub fn name(self) -> &'static str {
        self.into()
    }
}

fn out_of_range(message: impl Into<String>) -> Error {
    Error::runtime(ErrorKind::ArgumentError, Detail::NumberOutOfRange, message)
}
