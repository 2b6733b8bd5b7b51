//! The allocator. It is the last bound on memory: values and tables that each keep to their own
//! limit can still exhaust it together, and only the allocator sees them all.
//!
//! It also keeps some freed blocks for each thread. A case makes thousands of small, brief
//! allocations, and the block that was freed last is the likeliest to be in the processor's cache.

// An allocator cannot be written without it.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::Write;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicI64, Ordering};

use crate::exit::Status;

const MOST_GIB: i64 = 6;
/// How far a thread's count may run before it is reported, so that threads seldom contend.
const BATCH: i64 = 1 << 20;
/// Small blocks are aligned to this, and their sizes are multiples of it.
const GRAIN: usize = 16;
/// Past this size they are powers of two, so that few sizes need a shelf.
const LARGEST_FINE: usize = 512;
const LARGEST_SMALL: usize = 16 << 10;
/// The bytes that a thread keeps in blocks of one size.
const SHELF_BYTES: usize = 512 << 10;

static IN_USE: AtomicI64 = AtomicI64::new(0);

thread_local! {
    static UNREPORTED: Cell<i64> = const { Cell::new(0) };
    static SHELVES: Shelves = const { Shelves([const { Shelf::new() }; _]) };
}

/// Freed blocks of one size. Each holds the address of the next.
struct Shelf {
    top: Cell<*mut u8>,
    bytes: Cell<usize>,
}

impl Shelf {
    const fn new() -> Self {
        Self { top: Cell::new(null_mut()), bytes: Cell::new(0) }
    }

    /// Null if it is empty.
    #[inline]
    fn pop(&self, size: usize) -> *mut u8 {
        let block = self.top.get();
        if !block.is_null() {
            // SAFETY: `push` wrote an address there, and nothing else has had the block since.
            self.top.set(unsafe { *block.cast() });
            self.bytes.set(self.bytes.get() - size);
        }
        block
    }

    /// Whether there was room. The block must be free, small, and of the shelf's size.
    #[inline]
    unsafe fn push(&self, block: *mut u8, size: usize) -> bool {
        let has_room = self.bytes.get() < SHELF_BYTES;
        if has_room {
            unsafe { *block.cast() = self.top.replace(block) };
            self.bytes.set(self.bytes.get() + size);
        }
        has_room
    }
}

struct Shelves([Shelf; shelf_of(LARGEST_SMALL) + 1]);

impl Drop for Shelves {
    fn drop(&mut self) {
        for size in (GRAIN..=LARGEST_SMALL).step_by(GRAIN).filter(|&size| size == rounded(size)) {
            let shelf = &self.0[shelf_of(size)];
            while !shelf.top.get().is_null() {
                unsafe { release(shelf.pop(size), small_layout(size)) };
            }
        }
    }
}

/// The size of the small block that serves a request, if one does.
#[inline]
fn small_size(layout: Layout) -> Option<usize> {
    (layout.size() <= LARGEST_SMALL && layout.align() <= GRAIN).then(|| rounded(layout.size()))
}

#[inline]
fn rounded(size: usize) -> usize {
    if size <= LARGEST_FINE { size.next_multiple_of(GRAIN) } else { size.next_power_of_two() }
}

/// Where the blocks of a rounded size are kept.
#[inline]
const fn shelf_of(size: usize) -> usize {
    match size {
        ..=LARGEST_FINE => size / GRAIN,
        _ => LARGEST_FINE / GRAIN + (size / LARGEST_FINE).ilog2() as usize,
    }
}

#[inline]
fn small_layout(size: usize) -> Layout {
    // SAFETY: the grain is a power of two, and the size is far from overflowing.
    unsafe { Layout::from_size_align_unchecked(size, GRAIN) }
}

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// A thread that is ending has no shelves, and deals with the system alone.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some(size) = small_size(layout) else { return unsafe { obtain(layout) } };
        match SHELVES.try_with(|shelves| shelves.0[shelf_of(size)].pop(size)) {
            Ok(block) if !block.is_null() => block,
            _ => unsafe { obtain(small_layout(size)) },
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let Some(size) = small_size(layout) else { return unsafe { release(block, layout) } };
        let push = |shelves: &Shelves| unsafe { shelves.0[shelf_of(size)].push(block, size) };
        if !matches!(SHELVES.try_with(push), Ok(true)) {
            unsafe { release(block, small_layout(size)) };
        }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if small_size(layout).is_none() {
            count(layout.size() as i64);
            return granted(unsafe { System.alloc_zeroed(layout) });
        }
        unsafe {
            let block = self.alloc(layout);
            block.write_bytes(0, layout.size());
            block
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        let kept = layout.size().min(new_size);
        if kept > LARGEST_SMALL {
            count(new_size as i64 - layout.size() as i64);
            return granted(unsafe { System.realloc(block, layout, new_size) });
        }
        // SAFETY: the caller promises that the new size makes a layout.
        let new_layout = unsafe { Layout::from_size_align_unchecked(new_size, layout.align()) };
        if small_size(layout).is_some_and(|size| Some(size) == small_size(new_layout)) {
            return block;
        }
        unsafe {
            let moved = self.alloc(new_layout);
            moved.copy_from_nonoverlapping(block, kept);
            self.dealloc(block, layout);
            moved
        }
    }
}

#[inline(never)]
unsafe fn obtain(layout: Layout) -> *mut u8 {
    count(layout.size() as i64);
    granted(unsafe { System.alloc(layout) })
}

#[inline(never)]
unsafe fn release(block: *mut u8, layout: Layout) {
    count(-(layout.size() as i64));
    unsafe { System.dealloc(block, layout) }
}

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
