//! Calls on which the sources disagree, or are silent while real engines differ.

use super::Function::{self, *};
use super::convert::{float_text, needs_no_exponent};
use super::math::as_float;
use super::out_of_range;
use crate::temporal::{Clock, Temporal};
use crate::{DisputedValues, Error, Value};

type CallResult = Result<Value, Error>;

/// The answers that a right engine may give to one call.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dispute {
    /// What is in dispute. Calls that share it list their answers in the same order, and an engine
    /// takes the same place in each list.
    pub point: &'static str,
    /// The first is the one that our evaluators give.
    pub answers: Vec<Result<Value, Error>>,
}

/// Who answers what, apart from [`Function::apply`].
struct Sides {
    point: &'static str,
    /// The answers of Neo4j's releases, the latest first.
    neo4j: Vec<CallResult>,
    others: Vec<CallResult>,
}

impl Function {
    /// Whether a right engine may give another result than [`Function::apply`] does, or fail.
    pub fn is_disputed(self, arguments: &[Value]) -> bool {
        self.dispute(arguments, Clock { since_epoch: Default::default() }, DisputedValues::Open)
            .is_some()
    }

    /// The answers to a call, if more than one has a source.
    pub fn dispute(
        self,
        arguments: &[Value],
        clock: Clock,
        ruling: DisputedValues,
    ) -> Option<Dispute> {
        if self.conversion() != self {
            let mut dispute = self.conversion().dispute(arguments, clock, ruling)?;
            dispute.answers.iter_mut().filter(|it| it.is_err()).for_each(|it| *it = NULL);
            return Some(dispute);
        }
        let ours = || self.apply(arguments, clock).unwrap_or(Ok(Value::Null));
        let Sides { point, neo4j, others } = match arguments {
            [number @ (Value::Integer(_) | Value::Float(_))] => of_number(self, number, &ours)?,
            [Value::Temporal(temporal)] if self == ToString => of_temporal(temporal)?,
            [Value::String(text), rest @ ..] if !self.is_truncation() => {
                of_string(self, text, rest, &ours)?
            }
            _ if (self == Range || self.is_truncation()) && arguments.contains(&Value::Null) => {
                let refusal = Err(self.misused(arguments));
                Sides::new("a null argument", [ours(), refusal], [])
            }
            _ => return None,
        };
        let answers = match ruling {
            DisputedValues::Open => [vec![ours()], neo4j, others].concat(),
            DisputedValues::Neo4j => neo4j,
        };
        Some(Dispute { point, answers })
    }
}

impl Sides {
    fn new(
        point: &'static str,
        neo4j: impl IntoIterator<Item = CallResult>,
        others: impl IntoIterator<Item = CallResult>,
    ) -> Self {
        Self { point, neo4j: neo4j.into_iter().collect(), others: others.into_iter().collect() }
    }
}

const NULL: CallResult = Ok(Value::Null);

fn answer(value: impl Into<Value>) -> CallResult {
    Ok(value.into())
}

fn of_number(function: Function, number: &Value, ours: &dyn Fn() -> CallResult) -> Option<Sides> {
    let x = as_float(number)?;
    let is_float = matches!(number, Value::Float(_));
    let is_outside_domain = match function {
        Sqrt => x < 0.0,
        Log | Log10 => x <= 0.0,
        Asin | Acos => x.abs() > 1.0,
        Cot => x == 0.0,
        _ => false,
    };
    let overflow = Err(Error::integer_overflow());
    Some(match function {
        // openCypher 9 gives null; Neo4j documents NaN or an infinity.
        _ if is_outside_domain && x == 0.0 => Sides::new("a pole", [ours()], [NULL]),
        _ if is_outside_domain => Sides::new("outside the domain", [ours()], [NULL]),
        // Java's rounding goes through a 64-bit integer.
        Round if !fits_integer(x) => {
            let point = if x.is_finite() { "a huge float" } else { "a non-finite float" };
            Sides::new(point, [ours(), answer(x as i64 as f64)], [])
        }
        Sign if x.is_nan() => Sides::new("NaN", [ours()], [NULL, answer(x), answer(-1)]),
        ToInteger if is_float && !fits_integer(x) => {
            let point = match x {
                _ if x.is_nan() => "NaN",
                _ if x.is_infinite() => "an infinity",
                _ => "a huge float",
            };
            Sides::new(point, [answer(x as i64), overflow, NULL], [answer(i64::MIN)])
        }
        ToString if !x.is_finite() => {
            let others = if x.is_nan() { ["nan", "-nan"] } else { ["inf", "Inf"] };
            let sign = if x < 0.0 { "-" } else { "" };
            let others = others.map(|word| answer(format!("{sign}{word}")));
            Sides::new(if x.is_nan() { "NaN" } else { "an infinity" }, [ours()], others)
        }
        ToString if is_float && !needs_no_exponent(x) => {
            let point = match x.abs() {
                ..1e-4 => "a tiny float",
                1e-4..1e15 => "a float with a few zeros",
                _ => "a huge float",
            };
            Sides::new(point, [ours()], other_spellings(x).map(answer))
        }
        _ => return None,
    })
}

fn fits_integer(float: f64) -> bool {
    (i64::MIN as f64..i64::MAX as f64).contains(&float)
}

/// No source says when a float gets an exponent, or how that is written.
fn other_spellings(float: f64) -> [String; 6] {
    let with_point = |digits: &str| match digits.contains('.') {
        true => digits.to_string(),
        false => format!("{digits}.0"),
    };
    let shortest = format!("{float:e}");
    let (mantissa, exponent) = shortest.split_once('e').unwrap_or((&shortest, "0"));
    let exponent: i32 = exponent.parse().unwrap_or(0);
    [
        with_point(&float.to_string()),
        format!("{mantissa}e{exponent:+03}"),
        format!("{}e{exponent:+03}", with_point(mantissa)),
        format!("{mantissa}e{exponent:+}"),
        float_text(float).to_lowercase(),
        shortest.clone(),
    ]
}

/// Engines differ on writing zero seconds, and on the zeros that end a fraction.
fn of_temporal(temporal: &Temporal) -> Option<Sides> {
    let field = |name| match temporal.field(name) {
        Ok(Value::Integer(field)) => Some(field),
        _ => None,
    };
    let (text, nanoseconds) = (temporal.to_string(), field("nanosecond")?);
    let minutes_end = text.find(':')? + ":00".len();
    let (start, rest) = text.split_at(minutes_end);
    let zone = rest.trim_start_matches(|it: char| it.is_ascii_digit() || it == ':' || it == '.');
    let seconds = format!("{:02}.{nanoseconds:09}", field("second")?);
    let seconds = seconds.trim_end_matches('0').trim_end_matches('.');
    let other = format!("{start}:{seconds}{zone}");
    let point = if nanoseconds == 0 { "zero seconds" } else { "trailing zeros" };
    (other != text).then(|| Sides::new(point, [answer(text), answer(other)], []))
}

fn of_string(
    function: Function,
    text: &str,
    rest: &[Value],
    ours: &dyn Fn() -> CallResult,
) -> Option<Sides> {
    let is_huge = |count: &Value| matches!(count, Value::Integer(0x8000_0000..));
    let list = |items: &[&str]| Ok(items.iter().copied().collect());
    Some(match (function, rest) {
        (Left | Right | Substring, _) if rest.contains(&Value::Null) => {
            Sides::new("a null count", [NULL, ours()], [])
        }
        (Left | Right | Substring, _) if rest.iter().any(is_huge) => {
            let refusal = Err(out_of_range("a count does not fit 32 bits"));
            Sides::new("a count past 32 bits", [refusal, ours()], [])
        }
        (Replace, [Value::String(search), Value::String(_)]) if search.is_empty() => {
            Sides::new("an empty search", [ours()], [answer(text)])
        }
        (Split, [Value::String(_)]) if text.is_empty() => {
            Sides::new("an empty string", [ours()], [list(&[])])
        }
        (Split, [Value::String(delimiter)]) if delimiter.is_empty() => {
            let with_ends = Ok(text.split("").collect());
            Sides::new("an empty delimiter", [ours()], [list(&[text]), with_ends])
        }
        (Trim | LTrim | RTrim, []) => of_trimming(function, text)?,
        (ToBoolean | ToInteger | ToFloat, []) => of_conversion(function, text, ours)?,
        _ => return None,
    })
}

/// Java leaves the spaces that do not break a line, and C all that are not ASCII.
fn of_trimming(function: Function, text: &str) -> Option<Sides> {
    let trimmed = |is_space: fn(char) -> bool| match function {
        LTrim => text.trim_start_matches(is_space),
        RTrim => text.trim_end_matches(is_space),
        _ => text.trim_matches(is_space),
    };
    let in_java = trimmed(|it| it.is_whitespace() && !"\u{85}\u{a0}\u{2007}\u{202f}".contains(it));
    let in_c = trimmed(|it| it.is_whitespace() && it.is_ascii());
    (in_c != trimmed(char::is_whitespace))
        .then(|| Sides::new("a space that is not ASCII", [answer(in_java)], [answer(in_c)]))
}

/// A string that is a boolean or a number to some engines only.
fn of_conversion(function: Function, text: &str, ours: &dyn Fn() -> CallResult) -> Option<Sides> {
    let read = |text: &str| super::convert::apply(function, &text.into()).ok();
    let read = |text: &str| read(text).filter(|value| !value.is_null());
    let readable = |point, value| Sides::new(point, [ours(), Ok(value), NULL], []);
    let bare = text.trim();
    if bare != text {
        return read(bare).map(|value| readable("padding", value));
    }
    if function == ToBoolean {
        return None;
    }
    if let Ok(float) = text.parse::<f64>() {
        return match function {
            ToFloat if !float.is_finite() => Some(readable("no finite number", float.into())),
            ToInteger if !float.is_nan() && read(text).is_none() => {
                let overflow = Err(Error::integer_overflow());
                let refusal = Err(Error::wrong_type("the number is too large for an integer"));
                Some(Sides::new("a huge number", [overflow, refusal, NULL], [answer(float as i64)]))
            }
            _ => None,
        };
    }
    let with_suffix = text.strip_suffix(['d', 'D', 'f', 'F']).filter(|_| function == ToFloat);
    if let Some(value) = with_suffix.and_then(read) {
        return Some(readable("Java's suffix", value));
    }
    let (sign, digits) = text.split_at(usize::from(text.starts_with(['+', '-'])));
    let hexadecimal = digits.strip_prefix("0x").or(digits.strip_prefix("0X"))?;
    let integer = i64::from_str_radix(&format!("{sign}{hexadecimal}"), 16).ok()?;
    Some(Sides::new("hexadecimal digits", [ours()], [Ok(read(&integer.to_string())?)]))
}
