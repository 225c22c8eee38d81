//! Types, readers and writers for the files of Sierra's SCI0 engine.
//!
//! Readers take untrusted bytes: damage is a [`FormatError`], never a panic.

#![cfg_attr(
    not(test),
    deny(
        clippy::disallowed_methods,
        clippy::disallowed_types,
        clippy::disallowed_macros
    )
)]

pub mod art;
pub mod bytes;
pub mod code_page;
pub mod cp437;
pub mod cursor;
pub mod debug_info;
mod error;
pub mod files;
pub mod flow;
pub mod font;
pub mod geometry;
pub mod kernel;
pub mod listing;
pub mod message;
pub mod module;
pub mod opcode;
pub mod patch;
pub mod pic;
pub mod profile;
pub mod recording;
pub mod resource;
pub mod script;
pub mod selectors;
mod signature;
pub mod song;
pub mod sound;
pub mod text;
pub mod view;
pub mod vocab;

pub use error::{FormatError, Result};
pub use plain_text::{Spelling, file as text_file, is_unprintable, printable};
