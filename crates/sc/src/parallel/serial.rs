//! The same functions as the pool's, on the caller's thread alone.

pub fn with_threads<R>(work: impl FnOnce() -> R) -> R {
    work()
}

pub fn join<A, B>(a: impl FnOnce() -> A, b: impl FnOnce() -> B) -> (A, B) {
    (a(), b())
}

pub fn discard<T>(value: T) {
    drop(value);
}

pub fn map_with<T, Space, R>(
    items: &[T],
    space: impl Fn() -> Space,
    work: impl Fn(&mut Space, &T) -> R,
) -> Vec<R> {
    let mut space = space();
    items.iter().map(|item| work(&mut space, item)).collect()
}
