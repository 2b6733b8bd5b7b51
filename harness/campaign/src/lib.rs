//! Fuzzing campaigns: generate cases, judge an engine on them, shrink what diverges and group it
//! by cause. Start from [`Campaign`]. Nothing here does I/O.

#![warn(missing_docs)]

mod backlog;
mod campaign;
mod cause;
mod contrast;
mod evidence;
mod examine;
mod explain;
mod faults;
mod finding;
mod history;
mod jobs;
mod judges;
mod ledger;
mod opinion;
mod options;
mod pace;
mod power;
mod profile;
mod queue;
mod ration;
mod schedule;
mod sharing;
mod shrink;
mod sieve;
mod state_faults;
mod steer;
mod summary;
mod symptom;
mod three_way;
mod title;
mod tree;
mod triage;
mod trigger;
mod upstream;
mod workaround;

pub use campaign::{Campaign, Observer, Open};
pub use cause::{Cause, Class, Severity};
pub use contrast::Contrast;
pub use faults::Fault;
pub use finding::{Drawing, Finding};
pub use opinion::{Opinion, SecondOpinion};
pub use options::{Options, Shard};
pub use sieve::{Sieve, Sifted};
pub use state_faults::StateFault;
pub use summary::{MergeError, ProbedGap, Summary, Tally};
