// What only rustc compiles: a tree of boxes, a counting allocator, and the ways in from Python.
mod kernels;

use std::alloc::{GlobalAlloc, Layout, System};
use std::slice::from_raw_parts;

struct Node {
    key: i64,
    left: Option<Box<Node>>,
    right: Option<Box<Node>>,
}

fn insert(mut place: &mut Option<Box<Node>>, key: i64) {
    while let Some(node) = place {
        if key == node.key {
            return;
        }
        place = if key < node.key { &mut node.left } else { &mut node.right };
    }
    *place = Some(Box::new(Node { key, left: None, right: None }));
}

fn height(tree: &Option<Box<Node>>) -> i64 {
    tree.as_ref().map_or(0, |node| 1 + height(&node.left).max(height(&node.right)))
}

#[no_mangle]
pub extern "C" fn tree(n: i64, seed: i64) -> i64 {
    let (mut root, mut state) = (None, seed);
    insert(&mut root, seed);
    for _ in 0..n {
        state = state * 48271 % 2147483647;
        insert(&mut root, state);
    }
    height(&root)
}

#[no_mangle]
pub extern "C" fn checksum(n: i64) -> i64 {
    kernels::checksum(n)
}

#[no_mangle]
pub extern "C" fn fib(n: i64) -> i64 {
    kernels::fib(n)
}

#[no_mangle]
pub extern "C" fn sieve(n: usize) -> i64 {
    kernels::sieve(n)
}

#[no_mangle]
pub extern "C" fn sort(n: usize, seed: i64) -> i64 {
    kernels::sort(n, seed)
}

unsafe fn text<'a>(data: *const u8, length: usize) -> &'a str {
    std::str::from_utf8_unchecked(from_raw_parts(data, length))
}

#[no_mangle]
pub unsafe extern "C" fn edit_distance(a: *const u8, m: usize, b: *const u8, n: usize) -> i64 {
    kernels::edit_distance(text(a, m), text(b, n))
}

#[no_mangle]
pub unsafe extern "C" fn knapsack(weights: *const i64, m: usize, values: *const i64, n: usize, room: usize) -> i64 {
    kernels::knapsack(from_raw_parts(weights, m), from_raw_parts(values, n), room)
}

#[no_mangle]
pub unsafe extern "C" fn count_words(data: *const u8, length: usize) -> i64 {
    kernels::count_words(text(data, length))
}

// One thread calls the library, so plain counters do, and cost next to nothing.
struct Counting;
static mut HELD: usize = 0;
static mut PEAK: usize = 0;

unsafe fn count(freed: usize, taken: usize) {
    HELD = HELD + taken - freed;
    PEAK = PEAK.max(HELD);
}

unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        System.alloc(layout)
    }
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        System.alloc_zeroed(layout)
    }
    unsafe fn realloc(&self, data: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(layout.size(), size);
        System.realloc(data, layout, size)
    }
    unsafe fn dealloc(&self, data: *mut u8, layout: Layout) {
        count(layout.size(), 0);
        System.dealloc(data, layout)
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The most bytes held since this was last called.
#[no_mangle]
pub unsafe extern "C" fn take_peak() -> usize {
    std::ptr::replace(&raw mut PEAK, 0)
}
