//! Text on its way in and out: files as people save them, 8-bit code pages, what is safe to print,
//! and what a misspelt word meant.

#![cfg_attr(
    not(test),
    deny(
        clippy::disallowed_methods,
        clippy::disallowed_types,
        clippy::disallowed_macros
    )
)]

mod code_page;
pub mod file;
mod lines;
mod printable;
mod spelling;

pub use code_page::CodePage;
pub use lines::Lines;
pub use printable::{Printable, is_unprintable, printable};
pub use spelling::Spelling;
