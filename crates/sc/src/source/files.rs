//! The compiler's only way to the outside world.

#[allow(clippy::disallowed_types)]
pub use sci_format::files::Disk;
pub use sci_format::files::{FileSource, MemoryFiles, find_ignoring_case, normalise};
