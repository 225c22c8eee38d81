//! What a project's assets have been built into.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use sci_format::files::{FileSource, MemoryFiles};
use sci_format::resource::{ResourceKey, ResourceType, SpeechKey};

use crate::error::AssetError;

/// Resources are without a loose file's header.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct GameAssets {
    /// Those that built.
    pub resources: BTreeMap<ResourceKey, Vec<u8>>,
    /// Bundled ones that these need, for a game that has none of its own.
    pub defaults: BTreeMap<ResourceKey, Vec<u8>>,
    /// The file that each resource comes from, whether or not it built.
    pub origins: BTreeMap<ResourceKey, PathBuf>,
    /// The samples and the syncs of spoken lines, each with the file that it comes from.
    pub speech: BTreeMap<(SpeechKey, ResourceType), (PathBuf, Vec<u8>)>,
    /// For scripts to include. No file is at these paths, which are in the folder of the assets.
    pub headers: BTreeMap<PathBuf, String>,
    /// The files that descriptions name, whether or not they exist.
    pub named: BTreeSet<PathBuf>,
    pub errors: Vec<AssetError>,
    /// Files whose strings may have been saved in another code page than they were read in, and
    /// words that Sierra's interpreter cannot read.
    pub code_page_warnings: Vec<AssetError>,
}

fn built_twice(what: impl std::fmt::Display, first: &Path, second: &Path) -> AssetError {
    AssetError::in_file(
        second,
        format!("{what} is already built from {}", first.display()),
    )
}

impl GameAssets {
    /// Adds the assets of another project of the same game.
    pub fn merge(&mut self, mut other: Self) {
        for (key, path) in &other.origins {
            if !self.claim(*key, path) {
                other.resources.remove(key);
            }
        }
        for (key, (path, data)) in other.speech {
            self.add_speech(key, &path, data);
        }
        self.resources.extend(other.resources);
        self.defaults.extend(other.defaults);
        self.headers.extend(other.headers);
        self.named.extend(other.named);
        self.errors.extend(other.errors);
        self.code_page_warnings.extend(other.code_page_warnings);
    }

    /// Whether `path` is the first file for `key`.
    pub(super) fn claim(&mut self, key: ResourceKey, path: &Path) -> bool {
        if let Some(first) = self.origins.get(&key) {
            self.errors.push(built_twice(key, first, path));
            return false;
        }
        self.origins.insert(key, path.to_owned());
        true
    }

    pub(super) fn add_speech(
        &mut self,
        key: (SpeechKey, ResourceType),
        path: &Path,
        data: Vec<u8>,
    ) {
        match self.speech.get(&key) {
            Some((first, _)) => self.errors.push(built_twice(key.0, first, path)),
            None => _ = self.speech.insert(key, (path.to_owned(), data)),
        }
    }

    /// `path` is the file that it comes from.
    pub(super) fn add_header(&mut self, header: PathBuf, path: &Path, text: String) {
        let name = header
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        if self.headers.insert(header, text).is_some() {
            self.errors.push(AssetError::in_file(
                path,
                format!("another file already gives {name}"),
            ));
        }
    }
}

impl GameAssets {
    /// The folders in which scripts find the [`headers`](Self::headers).
    pub fn header_folders(&self) -> Vec<PathBuf> {
        let folders = self
            .headers
            .keys()
            .filter_map(|path| Some(path.parent()?.to_owned()));
        BTreeSet::from_iter(folders).into_iter().collect()
    }

    /// `files`, with the headers among them.
    pub fn with_headers<'a>(&self, files: &'a dyn FileSource) -> impl FileSource + use<'a> {
        let headers = self
            .headers
            .iter()
            .map(|(path, text)| (path, text.as_str()))
            .collect();
        WithHeaders { headers, files }
    }
}

struct WithHeaders<'a> {
    headers: MemoryFiles,
    files: &'a dyn FileSource,
}

impl FileSource for WithHeaders<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.headers.read(path).or_else(|_| self.files.read(path))
    }

    fn is_file(&self, path: &Path) -> bool {
        self.headers.is_file(path) || self.files.is_file(path)
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.files.is_folder(path)
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        let (mut names, mut own) = (self.files.list(folder), self.headers.list(folder));
        own.retain(|name| !names.contains(name));
        names.append(&mut own);
        names
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.files.identity(path)
    }
}
