//! Fewer page faults with glibc. They are up to a quarter of the time of a short run.

#![expect(unsafe_code, reason = "only the C library can ask for huge pages; see docs/performance.md")]

use std::hint::black_box;

/// The part of the heap that gets huge pages. It takes memory only as it is used, 2 MB at a time.
const BYTES: usize = 16 << 20;
const HUGE_PAGE: usize = 2 << 20;

/// Makes large buffers come from the heap, and asks for huge pages there. Where either fails, nothing else changes.
pub(crate) fn prepare() {
    // SAFETY: each block is freed once and never read, the advised pages lie within a live block, and the advice does not
    // change their content. `free` accepts the null pointer of a `malloc` that has failed.
    unsafe {
        // glibc maps fresh pages for each large buffer, until one has been freed. From then on those up to that size come
        // from the heap, which does not shrink by so little.
        libc::free(black_box(libc::malloc(BYTES + HUGE_PAGE)));
        let block = libc::malloc(BYTES);
        if !block.is_null() {
            let first = block.byte_add(block.addr().wrapping_neg() % HUGE_PAGE);
            libc::madvise(first, BYTES - HUGE_PAGE, libc::MADV_HUGEPAGE);
        }
        libc::free(block);
    }
}
