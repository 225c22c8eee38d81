//! Telling the generations of SCI apart, so that a game we cannot run is named, not called damaged.

use std::fmt;

/// A generation of the engine other than the late SCI0 that these tools are for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Generation {
    EarlySci0,
    Sci01,
    Sci1,
    Sci11,
    Sci32,
}

impl fmt::Display for Generation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Generation::EarlySci0 => "early SCI0",
            Generation::Sci01 => "SCI01",
            Generation::Sci1 => "SCI1",
            Generation::Sci11 => "SCI1.1",
            Generation::Sci32 => "SCI32",
        })
    }
}
