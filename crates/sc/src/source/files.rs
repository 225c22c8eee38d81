//! The compiler's only way to the outside world.

pub use sci_format::files::{Disk, FileSource, MemoryFiles, find_ignoring_case, normalise};
