//! SCI resources to and from text, PNG, MIDI and WAV files.
//!
//! [`build_project_in`] turns a project's files into resources, and [`unpack_game`] a game's resources into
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
mod header;
mod image;
mod layout;
mod legacy;
mod message;
mod palette;
mod parallel;
mod pic;
mod png_file;
mod polygons;
mod project;
mod settings;
mod sound;
mod text;
mod unpack;
mod view;
pub mod vocabulary;

pub use compare::alike_in;
pub use error::{AssetError, Place, Span};
pub use files::Memory;
pub use layout::ASSETS_FOLDER;
#[allow(deprecated)]
pub use legacy::{
    Assets, Disk, Files, Unpacked, alike, build_folder, build_project, build_vocabulary, is_asset,
    unpack,
};
pub use project::{
    BuildOptions, GameAssets, adlib_bank, asset_files, asset_folders, build_folder_in,
    build_headers_in, build_project_in, build_vocabulary_in, unbuilt_images,
};
pub use settings::{PROJECT_FILE, ProjectSettings};
pub use unpack::{PREVIEWS_FOLDER, UnpackedGame, is_unpacked, unpack_game};
