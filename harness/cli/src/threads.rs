//! Threads with room for deeply nested queries.

use std::thread;

use crate::exit::{Fatal, Result};

pub const STACK_BYTES: usize = 256 << 20;

pub fn with_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T> {
    let mut results = in_parallel([work])?;
    Ok(results.remove(0))
}

/// Runs each job on a thread of its own, and gives the results in order.
pub fn in_parallel<T: Send>(
    jobs: impl IntoIterator<Item = impl FnOnce() -> T + Send>,
) -> Result<Vec<T>> {
    thread::scope(|scope| {
        let spawn = |job| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, job);
        let threads: Vec<_> = (jobs.into_iter().map(spawn).collect::<Result<_, _>>())
            .map_err(|error| Fatal::usage(format_args!("cannot start a thread: {error}")))?;
        let results = threads.into_iter().map(|thread| thread.join());
        Ok(results.map(|result| result.unwrap_or_else(|p| std::panic::resume_unwind(p))).collect())
    })
}
