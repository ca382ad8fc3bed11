//! Large blocks in mappings of the library's own, which can ask for huge pages without marking the host's heap.
//!
//! On a million vertices, page faults and address translation otherwise take a fifth of the time.

#![expect(unsafe_code, reason = "an allocator has no safe interface")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr;

const HUGE_PAGE: usize = 2 << 20;
/// No page is smaller, so every mapping has this alignment.
const PAGE: usize = 4096;

/// A Rust program chooses its own allocator.
#[cfg_attr(own_runtime, global_allocator)]
static HEAP: Heap = Heap;

struct Heap;

/// The length of a block's mapping, unless it comes from `malloc`.
#[inline]
fn mapped_bytes(size: usize, align: usize) -> Option<usize> {
    (size >= 2 * HUGE_PAGE && align <= PAGE).then(|| size.next_multiple_of(HUGE_PAGE))
}

fn block_or_null(mapping: *mut libc::c_void) -> *mut u8 {
    if mapping == libc::MAP_FAILED { ptr::null_mut() } else { mapping.cast() }
}

// SAFETY: the layout alone decides where a block comes from, so it goes back to the same place.
unsafe impl GlobalAlloc for Heap {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are the same.
        let Some(bytes) = mapped_bytes(layout.size(), layout.align()) else {
            return unsafe { System.alloc(layout) };
        };
        let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
        // SAFETY: the mapping is new, and the advice changes no contents. A refusal of it costs only speed.
        unsafe {
            let block = block_or_null(libc::mmap(ptr::null_mut(), bytes, access, kind, -1, 0));
            if !block.is_null() {
                libc::madvise(block.cast(), bytes, libc::MADV_HUGEPAGE);
            }
            block
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block came from `alloc` or `realloc`, with this layout.
        unsafe {
            match mapped_bytes(layout.size(), layout.align()) {
                None => System.dealloc(block, layout),
                Some(bytes) => _ = libc::munmap(block.cast(), bytes),
            }
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above, and the caller promises that the new size makes a layout.
        unsafe {
            match [layout.size(), size].map(|size| mapped_bytes(size, layout.align())) {
                [None, None] => System.realloc(block, layout, size),
                [Some(old), Some(new)] => {
                    block_or_null(libc::mremap(block.cast(), old, new, libc::MREMAP_MAYMOVE))
                }
                _ => {
                    let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                    if !moved.is_null() {
                        moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                        self.dealloc(block, layout);
                    }
                    moved
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_keeps_its_contents_on_its_way_between_the_heap_and_a_mapping() {
        let layout = |size| Layout::array::<u8>(size).unwrap();
        let mut size = 1000;
        // SAFETY: the block is used within its size, and passed on with its layout.
        unsafe {
            let mut block = HEAP.alloc(layout(size));
            for (mark, next) in (1..).zip([5000, 5 << 20, 6 << 20, 21 << 20, 4 << 20, 3000]) {
                block.write_bytes(mark, size);
                block = HEAP.realloc(block, layout(size), next);
                assert!(std::slice::from_raw_parts(block, size.min(next)).iter().all(|&byte| byte == mark));
                size = next;
            }
            HEAP.dealloc(block, layout(size));
        }
    }
}
