//! The last bound on memory. Values and tables that each keep to their own limit can still exhaust
//! it together, and only the allocator sees them all.

// An allocator cannot be written without it. Each method only passes its arguments to `MiMalloc`.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::io::Write;
use std::sync::atomic::{AtomicI64, Ordering};

use mimalloc::MiMalloc;

use crate::exit::Status;

const MOST_GIB: i64 = 6;
/// How far a thread's count may run before it is reported, so that threads seldom contend.
const BATCH: i64 = 1 << 20;

static IN_USE: AtomicI64 = AtomicI64::new(0);

thread_local! {
    static UNREPORTED: Cell<i64> = const { Cell::new(0) };
}

/// A campaign makes little but small, brief allocations, which `MiMalloc` serves faster than the
/// system's allocator.
struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as i64);
        granted(unsafe { MiMalloc.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as i64);
        granted(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        count(new_size as i64 - layout.size() as i64);
        granted(unsafe { MiMalloc.realloc(block, layout, new_size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as i64));
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}

#[inline]
fn count(change: i64) {
    let unreported = UNREPORTED.get().saturating_add(change);
    let is_due = !(-BATCH..BATCH).contains(&unreported);
    UNREPORTED.set(if is_due { 0 } else { unreported });
    if is_due {
        let in_use = IN_USE.fetch_add(unreported, Ordering::Relaxed).saturating_add(unreported);
        if unreported > 0 && in_use > MOST_GIB << 30 {
            give_up(format_args!("more than {MOST_GIB} GiB of memory, which is cydiff's limit"));
        }
    }
}

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        give_up(format_args!("more memory than the system's limit allows"));
    }
    block
}

/// Rust would abort, which looks like a crash. Nothing here allocates.
#[cold]
fn give_up(amount: std::fmt::Arguments) -> ! {
    let _ = writeln!(std::io::stderr(), "error: LimitExceeded: this needs {amount}");
    std::process::exit(Status::Failed as i32)
}
