//! How a command ends.

use std::fmt::{self, Display};
use std::process::ExitCode;

use cydiff_core::Failure;

/// The exit status. Of several, the greatest is the one to report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    /// A failed scenario, a divergence or a failed query, or nothing was tested.
    Failed = 1,
    /// Wrong usage or unreadable input.
    Usage = 2,
    Unreachable = 3,
}

impl Status {
    pub fn success_if(passed: bool) -> Self {
        if passed { Self::Success } else { Self::Failed }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// What stops a command before it has a result.
#[derive(Debug)]
pub struct Fatal {
    pub status: Status,
    message: String,
}

pub type Result<T = Status, E = Fatal> = std::result::Result<T, E>;

impl Fatal {
    pub fn new(status: Status, message: impl Display) -> Self {
        Self { status, message: message.to_string() }
    }

    pub fn usage(message: impl Display) -> Self {
        Self::new(Status::Usage, message)
    }

    /// A file that cannot be read, understood or written.
    pub fn file(path: &std::path::Path, cause: impl Display) -> Self {
        Self::usage(format_args!("{}: {cause}", path.display()))
    }
}

/// The second result, unless either failed. If both did, neither message is lost.
pub fn both<T>(first: Result<()>, second: Result<T>) -> Result<T> {
    match (first, second) {
        (Err(first), Err(second)) => {
            Err(Fatal::new(first.status.max(second.status), format_args!("{first}\n{second}")))
        }
        (first, second) => first.and(second),
    }
}

impl Display for Fatal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl From<Failure> for Fatal {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Unreachable(_) => Self::new(Status::Unreachable, failure),
            _ => Self::new(Status::Failed, failure),
        }
    }
}
