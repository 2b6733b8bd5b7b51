//! Work that a job hands to a second thread, and takes back in the same order.

use std::io;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{Builder, Scope};

/// Enough to keep a fast engine busy while the slowest case is judged.
const MOST_ITEMS: usize = 100;

pub(crate) struct Backlog<T> {
    given: Sender<T>,
    finished: Receiver<T>,
    len: usize,
}

impl<T: Send> Backlog<T> {
    pub fn start<'scope>(
        thread: Builder,
        scope: &'scope Scope<'scope, '_>,
        work: fn(T) -> T,
    ) -> io::Result<Self>
    where
        T: 'scope,
    {
        let ((given, items), (results, finished)) = (channel(), channel());
        thread.spawn_scoped(scope, move || {
            let _ = items.into_iter().try_for_each(|item| results.send(work(item)));
        })?;
        Ok(Self { given, finished, len: 0 })
    }

    /// Adds an item, and gives the earliest if it is finished. It waits only when it is full.
    pub fn exchange(&mut self, item: T) -> Option<T> {
        self.given.send(item).expect("the second thread panicked");
        self.len += 1;
        if self.len >= MOST_ITEMS {
            return self.wait();
        }
        self.finished.try_recv().ok().inspect(|_| self.len -= 1)
    }

    /// The earliest item, unless there is none.
    pub fn wait(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        Some(self.finished.recv().expect("the second thread panicked"))
    }
}
