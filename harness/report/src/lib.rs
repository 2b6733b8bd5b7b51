//! The [`Report`] of a run, a campaign or a gate, and the forms that it is written in. Nothing
//! here does I/O.

mod digest;
mod report;
mod scenario;

pub use digest::digest;
pub use report::{Counts, Report, Unreadable};
pub use scenario::{ScenarioResult, Status, StepLine};
