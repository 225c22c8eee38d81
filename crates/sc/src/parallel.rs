//! Spreads work over the threads, each of which keeps its working space from first item to last.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

/// The results are in the order of the items. Rayon's `map_init` makes a space for each batch, which
/// leaves a choice between cold spaces and a thread that idles through the last batch.
pub fn map_with<T: Sync, Space, R: Send>(
    items: &[T],
    space: impl Fn() -> Space + Sync,
    work: impl Fn(&mut Space, &T) -> R + Sync,
) -> Vec<R> {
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
