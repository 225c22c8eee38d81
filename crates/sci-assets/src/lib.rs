//! SCI0 resources to and from text, PNG and MIDI files.
//!
//! [`build_project`] turns a project's files into resources, and [`unpack`] a game's resources into
//! such files. Both read through [`Files`], write nothing, and return errors as data.

mod colour;
mod compare;
mod cursor;
mod description;
mod error;
mod files;
mod font;
mod image;
mod layout;
mod pic;
mod project;
mod settings;
mod sound;
mod text;
mod unpack;
mod view;
pub mod vocabulary;

pub use compare::alike;
pub use error::{AssetError, Place, Span};
pub use files::{Disk, Files, Memory};
pub use layout::ASSETS_FOLDER;
pub use project::{
    Assets, adlib_bank, asset_folders, build_folder, build_project, build_project_in,
    build_vocabulary, build_vocabulary_in, unbuilt_images,
};
pub use settings::{PROJECT_FILE, ProjectSettings};
pub use unpack::{PREVIEWS_FOLDER, Unpacked, is_asset, unpack};
