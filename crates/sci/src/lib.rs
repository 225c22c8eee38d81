//! An interpreter for SCI0 games.

pub mod host;
