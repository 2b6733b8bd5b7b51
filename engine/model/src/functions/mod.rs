//! The built-in functions: their names and signatures, and the values of the leaf functions.

mod signature;

use strum::{EnumIter, EnumString, IntoStaticStr};

use crate::temporal::Clock;
use crate::{Error, Value};
pub use signature::Signature;

/// A scalar function.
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
    pub fn reads_clock(self, _arguments: &[Value]) -> bool {
        todo!()
    }
    /// The value of a leaf function; `None` for one that each evaluator has of its own.
    pub fn apply(self, _arguments: &[Value], _clock: Clock) -> Option<Result<Value, Error>> {
        todo!()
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

/// `text =~ pattern`: whether the whole text matches.
pub fn matches_regex(_text: &str, _pattern: &str) -> Result<bool, Error> {
    todo!()
}

/// A float as `toString` and `+` on a string write it, which is Java's way: `0.5`, `1.0E7`.
pub fn float_text(float: f64) -> String {
    if float.is_infinite() {
        return if float > 0.0 { "Infinity" } else { "-Infinity" }.into();
    }
    if float == 0.0 || float.is_nan() || (1e-3..1e7).contains(&float.abs()) {
        return format!("{float:?}");
    }
    let text = format!("{float:E}");
    if text.contains('.') { text } else { text.replace('E', ".0E") }
}
