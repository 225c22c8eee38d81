//! An interpreter for SCI0 games.
