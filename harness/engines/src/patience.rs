//! How long an engine is waited for.

use std::time::{Duration, Instant};

use cydiff_core::Failure;

/// How often a wait looks up to see whether the run is to stop.
pub(crate) const GLANCE: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Patience {
    /// For one statement.
    pub timeout: Duration,
    /// What a request is still given once the run is to stop.
    pub last_chance: Duration,
    pub interrupted: fn() -> bool,
    pub deadline: Option<Instant>,
}

impl Patience {
    /// Starts the clock. The time that an engine takes to start does not count.
    pub fn end_in(&mut self, time: Option<Duration>) {
        self.deadline = time.and_then(|time| Instant::now().checked_add(time));
    }

    /// Whether the run is to stop.
    pub fn is_over(&self) -> bool {
        (self.interrupted)() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Whether to stop waiting for the reply to a request, though its time-out has not passed.
    pub fn gives_up(&self, sent: Instant) -> bool {
        sent.elapsed() >= self.last_chance && self.is_over()
    }
}

/// What comes of a request that was given up. It says nothing against the engine.
pub(crate) fn abandoned() -> Failure {
    Failure::Unsupported("waiting for an answer after an interrupt".into())
}
