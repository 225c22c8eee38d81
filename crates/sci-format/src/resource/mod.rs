//! Resources: their names, the loose files and volumes that hold them, and a game's whole set.

mod decompress;
mod generation;
mod id;
pub mod loose;
mod set;
pub mod volume;

pub use generation::Generation;
pub use id::{Kind, ResourceId};
pub use set::{Origin, ResourceError, Resources};
