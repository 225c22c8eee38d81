//! Resources: their names, the loose files and volumes that hold them, and a game's whole set.

mod audio;
mod audio_map;
mod compress;
mod decompress;
mod detect;
mod entry;
mod error;
mod folder;
mod generation;
mod key;
pub mod loose;
mod map;
mod pack;
mod sci0;
mod set;
mod speech;
mod storage;
pub mod volume;

pub use error::LoadError;
pub use generation::Generation;
pub use key::{ResourceKey, ResourceType};
pub use pack::Packer;
pub use sci0::{Kind, ResourceError, ResourceId};
pub use set::{Origin, Resources};
pub use speech::{Speech, SpeechKey};
pub use storage::{FileNames, Headers, MapLayout, Methods, Storage};
