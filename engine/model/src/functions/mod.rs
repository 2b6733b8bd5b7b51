//! The built-in functions: their names and signatures, and the values of the leaf functions.

mod convert;
mod disputed;
mod list;
mod math;
mod names;
mod normalize;
mod regex;
mod round;
mod signature;
mod string;
mod typing;

use crate::temporal::{self, Clock};
use crate::{Detail, Error, ErrorKind, Value};
pub use convert::float_text;
pub use disputed::Dispute;
pub use names::*;
pub use regex::matches_regex;
pub use signature::Signature;
pub use typing::type_text;

impl Function {
    /// Whether engines may differ in the last digits of the result.
    pub fn is_transcendental(self) -> bool {
        use Function::*;
        matches!(self, Exp | Log | Log10 | Sin | Cos | Tan | Cot | Asin | Acos | Atan | Atan2)
            || matches!(self, Degrees | Radians | Haversin)
    }

    pub(crate) fn is_truncation(self) -> bool {
        use Function::*;
        matches!(self, DateTruncate | LocalTimeTruncate | TimeTruncate)
            || matches!(self, LocalDateTimeTruncate | DateTimeTruncate)
    }

    /// Whether a call with these arguments depends on the clock.
    pub fn reads_clock(self, arguments: &[Value]) -> bool {
        temporal::reads_clock(self, arguments)
    }

    /// The value of a leaf function: one that needs no graph, no comparison and no randomness.
    /// `None` for one that each evaluator has of its own, or that the static checks rewrite.
    pub fn apply(self, arguments: &[Value], clock: Clock) -> Option<Result<Value, Error>> {
        use Function::*;
        Some(match self {
            Coalesce | Exists | Id | ElementId | Labels | Type | Keys | Properties | StartNode
            | EndNode | Rand | GraphletUnion | GraphletIntersection => return None,
            NullIf | ToBooleanList | ToIntegerList | ToFloatList | ToStringList | TrimFrom
            | Sugar => return None,
            ValueType | IsTyped | IsNotTyped => typing::apply(self, arguments),
            RandomUuid => string::uuid(arguments),
            Entry => list::entry(arguments),
            Range => self.strictly(arguments, |_, _| list::range(arguments)),
            Concatenate => self.strictly(arguments, |_, _| list::concatenate(arguments)),
            Head | Last | Tail | Size | Reverse | Length | Nodes | Relationships | IsEmpty => {
                self.strictly(arguments, |_, _| list::apply(self, &arguments[0]))
            }
            ToBoolean | ToInteger | ToFloat | ToString => {
                self.strictly(arguments, |_, _| convert::apply(self, &arguments[0]))
            }
            ToBooleanOrNull | ToIntegerOrNull | ToFloatOrNull | ToStringOrNull => {
                self.strictly(arguments, |_, _| Ok(convert::or_null(self, &arguments[0])))
            }
            Left | Right | Trim | LTrim | RTrim | BTrim | Replace | Split | Substring | ToLower
            | Lower | ToUpper | Upper | CharLength | CharacterLength => {
                self.strictly(arguments, string::apply)
            }
            Normalize | IsNormalized | IsNotNormalized => {
                self.strictly(arguments, normalize::apply)
            }
            Abs | Ceil | Floor | Round | Sign | Sqrt | E | Pi | Exp | Log | Log10 | Sin | Cos
            | Tan | Cot | Asin | Acos | Atan | Atan2 | Degrees | Radians | Haversin | IsNan => {
                self.strictly(arguments, math::apply)
            }
            Timestamp
            | Date
            | LocalTime
            | Time
            | LocalDateTime
            | DateTime
            | Duration
            | DateTruncate
            | LocalTimeTruncate
            | TimeTruncate
            | LocalDateTimeTruncate
            | DateTimeTruncate
            | DateTransaction
            | LocalTimeTransaction
            | TimeTransaction
            | LocalDateTimeTransaction
            | DateTimeTransaction
            | DateStatement
            | LocalTimeStatement
            | TimeStatement
            | LocalDateTimeStatement
            | DateTimeStatement
            | DateRealtime
            | LocalTimeRealtime
            | TimeRealtime
            | LocalDateTimeRealtime
            | DateTimeRealtime
            | DateTimeFromEpoch
            | DateTimeFromEpochMillis
            | DurationBetween
            | DurationInMonths
            | DurationInDays
            | DurationInSeconds => {
                self.strictly(arguments, |_, _| temporal::apply(self, arguments, clock))
            }
        })
    }

    /// Null for a null argument, an error for one that does not fit the signature, and else what
    /// `apply` gives.
    fn strictly(
        self,
        arguments: &[Value],
        apply: impl Fn(Self, &[Value]) -> Result<Value, Error>,
    ) -> Result<Value, Error> {
        use Function::{Left, Right, Substring};
        // A null position or length is an error, unless the string is null too.
        let nullable = if matches!(self, Left | Right | Substring) { 1 } else { arguments.len() };
        if arguments.iter().take(nullable).any(Value::is_null) {
            return Ok(Value::Null);
        }
        if !self.signature().admits(arguments) {
            return Err(self.misused(arguments));
        }
        apply(self, arguments)
    }

    /// The error for arguments whose types show only at run time to be wrong.
    pub(crate) fn misused(self, arguments: &[Value]) -> Error {
        let types: Vec<_> =
            arguments.iter().map(|argument| argument.type_of().to_string()).collect();
        let brackets = if Self::named(self.name()).is_some() { "()" } else { "" };
        let message = format!("{}{brackets} cannot take ({})", self.name(), types.join(", "));
        Error::runtime(ErrorKind::TypeError, Detail::InvalidArgumentValue, message)
    }
}

fn out_of_range(message: impl Into<String>) -> Error {
    Error::runtime(ErrorKind::ArgumentError, Detail::NumberOutOfRange, message)
}
