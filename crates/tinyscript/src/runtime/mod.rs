//! The one runtime: instructions, values, arithmetic and the machine.

pub mod exact;
mod fast;
#[cfg(test)]
mod growth;
mod hash;
mod machine;
mod memory;
pub(crate) mod program;
mod strand;
mod string;
mod value;
mod world;
mod wrapping;

pub use hash::Hash;
pub use string::{Bytes, Text, check_length};
pub use value::{Value, float_repr};
pub use world::{Host, World};
