//! The system's allocator, counted.
//!
//! Rust aborts when an allocation fails, and no safe interface changes that. This ends with a message and exit 3.

#![expect(unsafe_code, reason = "only a global allocator sees every allocation, and its trait is unsafe")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

use tobs::Stopped;

use super::outcome;

/// What the system's allocator adds to each block, about.
const OVERHEAD: isize = 16;

/// A thread reports its use in steps of this size, so that threads do not contend for the total.
const STEP: isize = 1 << 16;

static IN_USE: AtomicIsize = AtomicIsize::new(0);
static LIMIT: AtomicIsize = AtomicIsize::new(isize::MAX);

thread_local! {
    static UNREPORTED: Cell<isize> = const { Cell::new(0) };
}

struct Counted;

#[global_allocator]
static ALLOCATOR: Counted = Counted;

/// Ends the process as soon as it holds more than `bytes`.
pub(super) fn limit(bytes: usize) {
    LIMIT.store(bytes.try_into().unwrap_or(isize::MAX), Relaxed);
}

#[inline]
fn count(change: isize) {
    let unreported = UNREPORTED.get().saturating_add(change);
    if (-STEP..STEP).contains(&unreported) {
        return UNREPORTED.set(unreported);
    }
    UNREPORTED.set(0);
    if IN_USE.fetch_add(unreported, Relaxed).saturating_add(unreported) > LIMIT.load(Relaxed) && change > 0 {
        outcome::halt(Stopped::Memory);
    }
}

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() { outcome::exit(Stopped::Memory) } else { block }
}

// SAFETY: every call is passed on to `System` unchanged, and counting neither allocates nor unwinds.
unsafe impl GlobalAlloc for Counted {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(OVERHEAD.saturating_add_unsigned(layout.size()));
        // SAFETY: the caller keeps the contract of this method, which is that of `System`'s.
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(OVERHEAD.saturating_add_unsigned(layout.size()));
        // SAFETY: as in `alloc`.
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        // SAFETY: as in `alloc`; the block came from `System`.
        granted(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-OVERHEAD - layout.size() as isize);
        // SAFETY: as in `realloc`.
        unsafe { System.dealloc(block, layout) }
    }
}
