//! Spreads work over threads where there are any. The results are the same without.

#[cfg(feature = "parallel")]
#[allow(clippy::disallowed_methods, clippy::disallowed_types)]
mod pool;
mod serial;

#[cfg(feature = "parallel")]
pub use pool::{discard, join, map_with, with_threads};
#[cfg(not(feature = "parallel"))]
pub use serial::{discard, join, map_with, with_threads};
