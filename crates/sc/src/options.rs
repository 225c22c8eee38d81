//! What a build is asked to do.

use std::collections::BTreeSet;
use std::path::PathBuf;

use sci_format::code_page::CodePage;
use sci_format::profile::Profile;
use sci_format::resource::{ResourceId, Resources};
use sci_format::vocab::Words;

use crate::{Topic, Warning};

#[derive(Debug, Clone)]
pub struct Options {
    /// Searched after the current directory and that of the including file.
    pub include_folders: Vec<PathBuf>,
    /// Names and the text that they stand for.
    pub defines: Vec<(String, String)>,
    pub optimise: bool,
    /// Whether optimised paths that end alike may run one copy of that code.
    pub share_code: bool,
    /// Whether an object that sets no `name` gets its own symbol.
    pub auto_name: bool,
    /// Gives `and`, `or` and indexed assignment the meaning that Sierra's compiler gave them.
    pub sierra: bool,
    pub listings: bool,
    pub allowed_warnings: Vec<Warning>,
    /// The way from the output directory to the current one, by which a debugger finds the source.
    pub source_root: String,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            include_folders: Vec::new(),
            defines: Vec::new(),
            optimise: true,
            share_code: true,
            auto_name: true,
            sierra: false,
            listings: false,
            allowed_warnings: Vec::new(),
            source_root: ".".into(),
        }
    }
}

/// What kind of game is being built. Start from the default, and set the fields that differ.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The character set of the game's strings, and of source files that are not Unicode.
    pub code_page: CodePage,
    /// The resources that the game has besides what this build makes, if they are all known. A
    /// script that names any other draws a warning.
    pub resources: Option<BTreeSet<ResourceId>>,
    /// Silenced, as are [`Options::allowed_warnings`].
    pub allowed_topics: Vec<Topic>,
    /// The generation to build for: a [`Target`](sci_format::profile::Target)'s profile, or a built game's.
    pub profile: Profile,
}

#[derive(Default)]
pub struct Request<'a> {
    /// The scripts to compile. Their order does not matter.
    pub sources: Vec<PathBuf>,
    pub options: Options,
    /// Where `classdef` and `selector` are looked for, in order.
    pub database_folders: Vec<PathBuf>,
    /// A built game whose selector and class numbers are kept. It reads from the files that it was
    /// opened from: see [`Resources::open_from`].
    pub game: Option<&'a Resources>,
    /// The vocabulary of word-strings. Without one, groups are invented.
    pub words: Option<&'a Words>,
}
