//! SCI0 resources to and from text, PNG and MIDI files.
//!
//! [`build_project_in`] turns a project's files into resources, and [`unpack`] a game's resources into
//! such files. Both read through a [`FileSource`](sci_format::files::FileSource), write nothing,
//! and return errors as data.

#![cfg_attr(
    not(test),
    deny(
        clippy::disallowed_methods,
        clippy::disallowed_types,
        clippy::disallowed_macros
    )
)]

mod colour;
mod compare;
mod cursor;
mod description;
mod error;
mod files;
mod font;
mod image;
mod layout;
mod legacy;
mod parallel;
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
pub use files::Memory;
pub use layout::ASSETS_FOLDER;
#[allow(deprecated)]
pub use legacy::{Disk, Files, build_folder, build_project, build_vocabulary};
pub use project::{
    Assets, adlib_bank, asset_files, asset_folders, build_folder_in, build_project_in,
    build_vocabulary_in, unbuilt_images,
};
pub use settings::{PROJECT_FILE, ProjectSettings};
pub use unpack::{PREVIEWS_FOLDER, Unpacked, is_asset, unpack};
