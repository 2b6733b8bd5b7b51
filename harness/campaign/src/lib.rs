//! Fuzzing campaigns: generate cases, judge an engine on them, shrink what diverges and group it
//! by cause. Nothing here does I/O.

mod cause;
mod faults;
mod finding;
mod options;
mod summary;
mod tree;

pub use cause::{Cause, Class};
pub use faults::Fault;
pub use finding::{Drawing, Finding, Shown};
pub use options::{Options, Shard};
pub use summary::{MergeError, Summary, Tally};
