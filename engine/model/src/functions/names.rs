//! The functions and aggregators, and their names.

use strum::{EnumIter, EnumMessage, EnumString, IntoStaticStr};

/// A scalar function, or an operator that the syntax tree holds as a call.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, EnumIter, EnumString, EnumMessage,
)]
#[strum(serialize_all = "camelCase", ascii_case_insensitive)]
#[non_exhaustive]
pub enum Function {
    /// The first argument that is not null.
    Coalesce,
    /// Whether a property is set, or a pattern has a match.
    Exists,
    /// An integer that tells a node or a relationship from the others of its kind.
    Id,
    /// The labels of a node.
    Labels,
    /// The type of a relationship.
    Type,
    /// The keys of a map, a node or a relationship.
    Keys,
    /// The properties of a node or a relationship, as a map.
    Properties,
    /// The node that a relationship leaves.
    StartNode,
    /// The node that a relationship enters.
    EndNode,
    /// A random float from 0, and below 1.
    Rand,
    /// The union of graphlets.
    #[strum(serialize = "gunion")]
    GraphletUnion,
    /// The intersection of graphlets.
    #[strum(serialize = "gintersection")]
    GraphletIntersection,
    /// The first item of a list.
    Head,
    /// The last item of a list.
    Last,
    /// A list without its first item.
    Tail,
    /// The number of items in a list, or of characters in a string.
    Size,
    /// A list or a string backwards.
    Reverse,
    /// The integers from a start to an end, by a step.
    Range,
    /// The number of relationships in a path.
    Length,
    /// The nodes of a path or a graphlet.
    Nodes,
    /// The relationships of a path or a graphlet.
    Relationships,
    /// A string or an integer as a boolean.
    ToBoolean,
    /// A string, a float or a boolean as an integer.
    ToInteger,
    /// A string or an integer as a float.
    ToFloat,
    /// A number, a boolean or a temporal value as a string.
    ToString,
    /// The first characters of a string.
    Left,
    /// The last characters of a string.
    Right,
    /// A string without the white space at its ends.
    Trim,
    /// A string without the white space, or the given characters, at its start.
    #[strum(serialize = "ltrim")]
    LTrim,
    /// A string without the white space, or the given characters, at its end.
    #[strum(serialize = "rtrim")]
    RTrim,
    /// A string with each occurrence of another replaced.
    Replace,
    /// The pieces of a string between a delimiter, or any of a list of them.
    Split,
    /// The characters of a string from a position.
    Substring,
    /// A string in lower case.
    ToLower,
    /// A string in upper case.
    ToUpper,
    /// The absolute value.
    Abs,
    /// The least whole float that is not below a number.
    Ceil,
    /// The greatest whole float that is not above a number.
    Floor,
    /// A number rounded to a whole float, or to a precision in a mode.
    Round,
    /// -1, 0 or 1.
    Sign,
    /// The square root.
    Sqrt,
    /// Euler's number.
    E,
    /// π.
    Pi,
    /// Euler's number to a power.
    Exp,
    /// The natural logarithm.
    Log,
    /// The logarithm to base 10.
    Log10,
    /// The sine.
    Sin,
    /// The cosine.
    Cos,
    /// The tangent.
    Tan,
    /// The cotangent.
    Cot,
    /// The arcsine.
    Asin,
    /// The arccosine.
    Acos,
    /// The arctangent.
    Atan,
    /// The angle of the point with these y and x.
    Atan2,
    /// Radians as degrees.
    Degrees,
    /// Degrees as radians.
    Radians,
    /// Half the versine.
    Haversin,
    /// The milliseconds since 1970.
    Timestamp,
    /// A date, from a string, a map, another temporal value or the clock.
    Date,
    /// A local time, from a string, a map, another temporal value or the clock.
    #[strum(serialize = "localtime")]
    LocalTime,
    /// A time, from a string, a map, another temporal value or the clock.
    Time,
    /// A local date-time, from a string, a map, another temporal value or the clock.
    #[strum(serialize = "localdatetime")]
    LocalDateTime,
    /// A date-time, from a string, a map, another temporal value or the clock.
    #[strum(serialize = "datetime")]
    DateTime,
    /// A duration, from a string or a map.
    Duration,
    /// A temporal value cut down to a unit, as a date.
    #[strum(serialize = "date.truncate")]
    DateTruncate,
    /// A temporal value cut down to a unit, as a local time.
    #[strum(serialize = "localtime.truncate")]
    LocalTimeTruncate,
    /// A temporal value cut down to a unit, as a time.
    #[strum(serialize = "time.truncate")]
    TimeTruncate,
    /// A temporal value cut down to a unit, as a local date-time.
    #[strum(serialize = "localdatetime.truncate")]
    LocalDateTimeTruncate,
    /// A temporal value cut down to a unit, as a date-time.
    #[strum(serialize = "datetime.truncate")]
    DateTimeTruncate,
    /// The date at which the transaction began.
    #[strum(serialize = "date.transaction")]
    DateTransaction,
    /// The local time at which the transaction began.
    #[strum(serialize = "localtime.transaction")]
    LocalTimeTransaction,
    /// The time at which the transaction began.
    #[strum(serialize = "time.transaction")]
    TimeTransaction,
    /// The local date-time at which the transaction began.
    #[strum(serialize = "localdatetime.transaction")]
    LocalDateTimeTransaction,
    /// The date-time at which the transaction began.
    #[strum(serialize = "datetime.transaction")]
    DateTimeTransaction,
    /// The date at which the statement began.
    #[strum(serialize = "date.statement")]
    DateStatement,
    /// The local time at which the statement began.
    #[strum(serialize = "localtime.statement")]
    LocalTimeStatement,
    /// The time at which the statement began.
    #[strum(serialize = "time.statement")]
    TimeStatement,
    /// The local date-time at which the statement began.
    #[strum(serialize = "localdatetime.statement")]
    LocalDateTimeStatement,
    /// The date-time at which the statement began.
    #[strum(serialize = "datetime.statement")]
    DateTimeStatement,
    /// The present date.
    #[strum(serialize = "date.realtime")]
    DateRealtime,
    /// The present local time.
    #[strum(serialize = "localtime.realtime")]
    LocalTimeRealtime,
    /// The present time.
    #[strum(serialize = "time.realtime")]
    TimeRealtime,
    /// The present local date-time.
    #[strum(serialize = "localdatetime.realtime")]
    LocalDateTimeRealtime,
    /// The present date-time.
    #[strum(serialize = "datetime.realtime")]
    DateTimeRealtime,
    /// The instant so many seconds and nanoseconds after 1970 began.
    #[strum(serialize = "datetime.fromepoch")]
    DateTimeFromEpoch,
    /// The instant so many milliseconds after 1970 began.
    #[strum(serialize = "datetime.fromepochmillis")]
    DateTimeFromEpochMillis,
    /// The months, days and seconds between two temporal values.
    #[strum(serialize = "duration.between")]
    DurationBetween,
    /// The whole months between two temporal values.
    #[strum(serialize = "duration.inMonths")]
    DurationInMonths,
    /// The whole days between two temporal values.
    #[strum(serialize = "duration.inDays")]
    DurationInDays,
    /// The seconds between two temporal values.
    #[strum(serialize = "duration.inSeconds")]
    DurationInSeconds,
    /// A string that tells a node or a relationship from all the others.
    ElementId,
    /// A random UUID. In a checked query its arguments are three calls of `rand()`.
    #[strum(serialize = "randomUUID")]
    RandomUuid,
    /// Null if two values are equal, and else the first.
    NullIf,
    /// Whether a list, a string or a map is empty.
    IsEmpty,
    /// Whether a number is NaN.
    #[strum(serialize = "isNaN")]
    IsNan,
    /// The name of the most precise type of a value.
    ValueType,
    /// As `toBoolean`, but null for what that cannot take.
    ToBooleanOrNull,
    /// As `toInteger`, but null for what that cannot take.
    ToIntegerOrNull,
    /// As `toFloat`, but null for what that cannot take.
    ToFloatOrNull,
    /// As `toString`, but null for what that cannot take.
    ToStringOrNull,
    /// `toBooleanOrNull` of each item of a list.
    ToBooleanList,
    /// `toIntegerOrNull` of each item of a list.
    ToIntegerList,
    /// `toFloatOrNull` of each item of a list.
    ToFloatList,
    /// `toStringOrNull` of each item of a list.
    ToStringList,
    /// The number of characters in a string.
    #[strum(serialize = "char_length")]
    CharLength,
    /// Another name for `char_length`.
    #[strum(serialize = "character_length")]
    CharacterLength,
    /// Another name for `toLower`.
    Lower,
    /// Another name for `toUpper`.
    Upper,
    /// A string without the white space, or the given characters, at its ends.
    #[strum(serialize = "btrim")]
    BTrim,
    /// A string in a Unicode normal form, which the second argument names: `'NFC'`.
    Normalize,

    // Syntax that is no call. No name finds these, and `iter` passes over them.
    /// `a || b`
    #[strum(disabled, serialize = "||")]
    Concatenate,
    /// `a IS :: type`. The second argument is a type, as [`type_text`](super::type_text) reads it.
    #[strum(disabled, serialize = "IS ::")]
    IsTyped,
    /// `a IS NOT :: type`
    #[strum(disabled, serialize = "IS NOT ::")]
    IsNotTyped,
    /// `a IS form NORMALIZED`. The second argument names the form.
    #[strum(disabled, serialize = "IS NORMALIZED")]
    IsNormalized,
    /// `a IS NOT form NORMALIZED`
    #[strum(disabled, serialize = "IS NOT NORMALIZED")]
    IsNotNormalized,
    /// `trim(ends character FROM text)`. The arguments are `'BOTH'`, `'LEADING'` or `'TRAILING'`,
    /// the text, and the character if there is one.
    #[strum(disabled, serialize = "trim")]
    TrimFrom,
    /// The map with one key and its value, or null if none is given. `SET n[key] = value` adds it.
    #[strum(disabled, serialize = "[]")]
    Entry,
    /// Marks a place in a parsed tree that was written in a newer spelling. It means its argument.
    #[strum(disabled, serialize = "sugar")]
    Sugar,
}

/// A function of all the rows in a group.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, EnumIter, EnumString, IntoStaticStr,
)]
#[strum(serialize_all = "camelCase", ascii_case_insensitive)]
pub enum Aggregator {
    /// The number of rows, or of values that are not null.
    Count,
    /// The sum of numbers or of durations.
    Sum,
    /// The mean of numbers or of durations.
    Avg,
    /// The least value.
    Min,
    /// The greatest value.
    Max,
    /// The values as a list.
    Collect,
    /// The standard deviation of a sample.
    StDev,
    /// The standard deviation of a population.
    StDevP,
    /// A percentile, interpolated between two values.
    PercentileCont,
    /// A percentile that is one of the values.
    PercentileDisc,
    /// The union of graphlets.
    #[strum(serialize = "agunion")]
    GraphletUnion,
    /// The intersection of graphlets.
    #[strum(serialize = "agintersection")]
    GraphletIntersection,
}

impl Function {
    /// Finds a function by its name in any case, with its namespace: `date.truncate`.
    pub fn named(name: &str) -> Option<Self> {
        name.parse().ok()
    }

    /// The name in its usual case.
    pub fn name(self) -> &'static str {
        self.get_serializations()[0]
    }
}

impl From<Function> for &'static str {
    fn from(function: Function) -> Self {
        function.name()
    }
}

impl From<&Function> for &'static str {
    fn from(function: &Function) -> Self {
        function.name()
    }
}

impl Aggregator {
    /// Finds an aggregator by its name in any case.
    pub fn named(name: &str) -> Option<Self> {
        name.parse().ok()
    }

    /// The name in its usual case.
    pub fn name(self) -> &'static str {
        self.into()
    }
}
