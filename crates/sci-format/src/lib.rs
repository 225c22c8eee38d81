//! Types, readers and writers for the files of Sierra's SCI0 engine.
//!
//! Readers take untrusted bytes: damage is a [`FormatError`], never a panic.

pub mod bytes;
mod error;

pub use error::{FormatError, Result};
