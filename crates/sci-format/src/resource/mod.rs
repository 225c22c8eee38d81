//! Resources: their names, the loose files and volumes that hold them, and a game's whole set.

mod decompress;
mod error;
mod folder;
mod generation;
mod key;
pub mod loose;
mod sci0;
mod set;
mod storage;
pub mod volume;

pub use error::LoadError;
pub use generation::Generation;
pub use key::{ResourceKey, ResourceType};
pub use sci0::{Kind, ResourceError, ResourceId};
pub use set::{Origin, Resources};
pub use storage::{FileNames, MapLayout, Methods, Storage};
