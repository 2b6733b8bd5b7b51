//! The engine protocol: one JSON [`Request`] a line, one JSON [`Reply`] a line. No I/O.
//!
//! ```
//! use cydiff_protocol::Reply;
//!
//! let Ok(Reply::Table(table)) = Reply::parse(br#"{"columns":["a"],"rows":[[1.0]]}"#) else {
//!     panic!()
//! };
//! assert_eq!(table.rows, [[1.0.into()]]);
//! ```

#![warn(missing_docs)]

mod fields;
mod read;
mod reply;
mod request;
mod write;

pub use read::read_value;
pub use reply::{Hello, Reply};
pub use request::{Request, Schema};
pub use write::Json;

use cydiff_model::Types;

/// The version of the protocol, as `hello` gives it.
pub const VERSION: i64 = 1;

/// Why a line is not a message.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Malformed(String);

const TEMPORAL_TAGS: [(&str, Types); 5] = [
    ("$date", Types::DATE),
    ("$localtime", Types::LOCAL_TIME),
    ("$time", Types::TIME),
    ("$localdatetime", Types::LOCAL_DATE_TIME),
    ("$datetime", Types::DATE_TIME),
];
