//! Spreads work over the threads, each of which keeps its working space from first item to last.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::serial;

/// The deepest nesting that is allowed needs a few megabytes in a debug build. Only what is touched is used.
const STACK_SIZE: usize = 32 << 20;
/// More make no build faster, and each takes over 100 MB of addresses for its stack and its heaps.
const MOST_THREADS: usize = 16;

fn start_pool() -> Option<ThreadPool> {
    let asked = std::env::var("RAYON_NUM_THREADS").ok();
    let asked = asked
        .and_then(|count| count.parse().ok())
        .filter(|&count| count > 0);
    let wanted = asked.or_else(|| Some(std::thread::available_parallelism().ok()?.get()));
    let start = |count| {
        let builder = ThreadPoolBuilder::new().stack_size(STACK_SIZE);
        builder.num_threads(count).build().ok()
    };
    start(wanted.unwrap_or(1).min(MOST_THREADS)).or_else(|| start(1))
}

/// Runs `work` where the other functions here have threads to use, if any can be started.
pub fn with_threads<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    static POOL: OnceLock<Option<ThreadPool>> = OnceLock::new();
    match POOL.get_or_init(start_pool) {
        Some(pool) => pool.install(work),
        None => serial::with_threads(work),
    }
}

fn has_threads() -> bool {
    rayon::current_thread_index().is_some()
}

pub fn join<A: Send, B: Send>(
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    match has_threads() {
        true => rayon::join(a, b),
        false => serial::join(a, b),
    }
}

/// Frees a large value while the caller goes on.
pub fn discard(value: impl Send + 'static) {
    match has_threads() {
        true => rayon::spawn(move || drop(value)),
        false => serial::discard(value),
    }
}

/// The results are in the order of the items. Rayon's `map_init` makes a space for each batch, which
/// leaves a choice between cold spaces and a thread that idles through the last batch.
pub fn map_with<T: Sync, Space, R: Send>(
    items: &[T],
    space: impl Fn() -> Space + Sync,
    work: impl Fn(&mut Space, &T) -> R + Sync,
) -> Vec<R> {
    if !has_threads() {
        return serial::map_with(items, space, work);
    }
    let next = AtomicUsize::new(0);
    let worker = |_| {
        let (mut space, mut results) = (space(), Vec::new());
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            match items.get(index) {
                Some(item) => results.push((index, work(&mut space, item))),
                None => return results,
            }
        }
    };
    let workers = 0..rayon::current_num_threads().min(items.len());
    let mut results: Vec<_> = workers.into_par_iter().flat_map_iter(worker).collect();
    results.sort_by_cached_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
}
