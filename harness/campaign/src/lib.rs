//! Fuzzing campaigns: generate cases, judge an engine on them, shrink what diverges and group it
//! by cause. Start from [`Campaign`]. Nothing here does I/O.

mod backlog;
mod campaign;
mod cause;
mod examine;
mod explain;
mod faults;
mod finding;
mod jobs;
mod ledger;
mod options;
mod power;
mod profile;
mod shrink;
mod summary;
mod symptom;
mod three_way;
mod tree;
mod triage;

pub use campaign::{Campaign, Observer, Open};
pub use cause::{Cause, Class};
pub use faults::Fault;
pub use finding::{Drawing, Finding};
pub use options::{Options, Shard};
pub use summary::{MergeError, ProbedGap, Summary, Tally};
