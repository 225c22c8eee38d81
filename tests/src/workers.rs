//! Spreads independent checks over the processors.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// The evaluator recurses once for each level of nesting in each call.
const STACK_BYTES: usize = 32 << 20;

/// Runs the checks numbered below `count`, and gives their failures in that order.
pub fn failures<F: Send>(count: usize, check: impl Fn(usize) -> Result<(), F> + Sync) -> Vec<F> {
    let next = AtomicUsize::new(0);
    let work = || {
        let indexes = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let results = indexes.take_while(|&index| index < count);
        results
            .filter_map(|index| Some((index, check(index).err()?)))
            .collect::<Vec<_>>()
    };
    let workers = thread::available_parallelism().map_or(1, NonZero::get);
    let mut failures: Vec<_> = thread::scope(|scope| {
        let start = |_| {
            thread::Builder::new()
                .stack_size(STACK_BYTES)
                .spawn_scoped(scope, work)
        };
        let workers: Vec<_> = (0..workers)
            .map(start)
            .collect::<Result<_, _>>()
            .expect("threads start");
        let results = workers
            .into_iter()
            .map(|it| it.join().expect("a worker panicked"));
        results.flatten().collect()
    });
    failures.sort_by_key(|failure| failure.0);
    failures.into_iter().map(|failure| failure.1).collect()
}
