//! What a build may do to its output folder.

mod adopt;
mod changes;
mod folder;
mod plan;
mod record;
mod scope;
mod view;
mod warnings;

pub use changes::{Changes, Product};
pub use folder::{CLASSDEF, DATABASE, OutputFolder, is_game};
#[cfg(feature = "cli")]
pub use record::FILE_NAME as RECORD_NAME;
pub use scope::Scope;
