//! How large things may grow. The language has no limits; ours turn a hang, a stack overflow or an
//! exhausted memory into an error with [`Detail::LimitExceeded`].

use crate::{Detail, Error, ErrorKind, Span, Value};

/// The bytes of one query's text.
pub const QUERY_BYTES: usize = 4 << 20;
/// Brackets, prefix operators and subqueries inside one another in a query.
pub const NESTING: usize = 200;
/// The operators of one chain such as `a OR b OR …`, and so the depth of an expression's tree.
pub const OPERATOR_CHAIN: usize = 5_000;
/// The items of one list, `range()` included.
pub const LIST_ITEMS: usize = 10_000_000;
/// The bytes of one string.
pub const STRING_BYTES: usize = 64 << 20;
/// Lists and maps inside one another in a value.
pub const VALUE_DEPTH: usize = 200;
/// The parts of one value, as [`Gauge`] counts them.
pub const VALUE_PARTS: usize = 20_000_000;
/// The rows of a table that is held in memory.
pub const ROWS: usize = 10_000_000;
/// The bytes of a regular expression's text.
pub const REGEX_BYTES: usize = 64 << 10;
/// The bytes of a compiled regular expression.
pub const COMPILED_REGEX_BYTES: usize = 4 << 20;
/// The bytes of a compiled regular expression times those of its text, which bounds a match's time.
pub const REGEX_WORK: u64 = 1 << 34;
/// The bytes of one message to or from an engine.
pub const REPLY_BYTES: usize = 256 << 20;

/// The run-time error for passing a limit. `what` is a plural, such as "items in a list".
pub fn exceeded(what: &str, limit: usize) -> Error {
    let message = format!("more than {limit} {what}, which is cydiff's limit");
    Error::runtime(ErrorKind::ArgumentError, Detail::LimitExceeded, message)
}

/// The compile-time error for passing a limit at a place in the query.
pub fn exceeded_at(span: Span, what: &str, limit: usize) -> Error {
    Error::syntax(Detail::LimitExceeded, span, exceeded(what, limit).message)
}

fn check(count: usize, what: &str, limit: usize) -> Result<(), Error> {
    if count > limit { Err(exceeded(what, limit)) } else { Ok(()) }
}

/// Call it before making a list of so many items.
pub fn check_list(items: usize) -> Result<(), Error> {
    check(items, "items in a list", LIST_ITEMS)
}

/// Call it before making a string of so many bytes.
pub fn check_string(bytes: usize) -> Result<(), Error> {
    check(bytes, "bytes in a string", STRING_BYTES)
}

/// Call it as a table grows.
pub fn check_rows(rows: usize) -> Result<(), Error> {
    check(rows, "rows in a table", ROWS)
}

/// Passes on a new list or map unless it is too deep or too large. Sharing makes `[x, x]` cheap to
/// build, but each doubling doubles the time to compare or print it.
pub fn check_value(value: Value) -> Result<Value, Error> {
    Gauge::default().measure(&value, 0)?;
    Ok(value)
}

/// Measures a list or map item by item, so that it is refused before it has been built.
///
/// Each value counts as a part, however often it is shared, and so does each element of a path or
/// graphlet and each 16 bytes of a string.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gauge {
    items: usize,
    parts: usize,
}

impl Gauge {
    /// Counts one more item, and fails once the list would pass a limit.
    pub fn add(&mut self, item: &Value) -> Result<(), Error> {
        self.items += 1;
        check_list(self.items)?;
        self.measure(item, 1)
    }

    fn measure(&mut self, value: &Value, depth: usize) -> Result<(), Error> {
        self.parts += 1;
        match value {
            Value::String(text) => self.parts += text.len() / 16,
            Value::Path(path) => self.parts += path.nodes.len() + path.relationships.len(),
            Value::Graphlet(part) => self.parts += part.nodes.len() + part.relationships.len(),
            Value::List(items) => {
                check_list(items.len())?;
                self.measure_inside(items.iter(), depth)?;
            }
            Value::Map(map) => self.measure_inside(map.values(), depth)?,
            _ => {}
        }
        check(self.parts, "parts in a value", VALUE_PARTS)
    }

    fn measure_inside<'a>(
        &mut self,
        mut items: impl Iterator<Item = &'a Value>,
        depth: usize,
    ) -> Result<(), Error> {
        check(depth + 1, "levels of lists and maps in a value", VALUE_DEPTH)?;
        items.try_for_each(|item| self.measure(item, depth + 1))
    }
}
