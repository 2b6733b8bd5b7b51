//! The [`Report`] of a run, a campaign or a gate, and the forms that it is written in. Nothing
//! here does I/O.

#![warn(missing_docs)]

mod baseline;
mod digest;
mod format;
mod gaps;
mod gate;
mod group;
mod merge;
mod problem;
mod report;
mod scenario;

pub use baseline::Baseline;
pub use digest::digest;
pub use gate::{Gate, Objection, ObjectionKind};
pub use group::{FailureGroup, listed_in_index};
pub use merge::MergeError;
pub use problem::{Problem, counted};
pub use report::{Command, Counts, Report, Unreadable};
pub use scenario::{ScenarioResult, Status, StepLine};
