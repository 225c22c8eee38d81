//! An output folder as a build finds it: which files are ours, and the game that the others make.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use sci_format::debug_info::checksum;
use sci_format::resource::volume::{MAP_NAME, PACKED_VOLUME_NAME, volume_name};
use sci_format::resource::{FileNames, Kind, ResourceKey, Resources, SpeechKey};
use sci_format::vocab;

use super::record::{self, Record};
use super::view::{self, View};
use crate::FileSource;
use crate::source::find_ignoring_case;

pub const CLASSDEF: &str = "classdef";
pub const DATABASE: [&str; 2] = [CLASSDEF, "selector"];

/// Files go by their names in lower case.
pub struct OutputFolder<'a> {
    pub(super) files: &'a dyn FileSource,
    pub(super) path: PathBuf,
    /// The path with its links followed, from which the record's sources start.
    pub(super) home: PathBuf,
    /// As they are spelled.
    names: BTreeMap<String, OsString>,
    pub(super) record: Record,
    /// A build that kept no record was here, so that some files are ours beyond proof.
    pub(super) is_adopted: bool,
}

/// A map, or a volume of resources, messages or audio.
pub(super) fn is_volume_file(name: &str) -> bool {
    let is_number = |text: &str| text.len() == 3 && text.bytes().all(|it| it.is_ascii_digit());
    match name.split_once('.') {
        Some(("resource", end)) => is_number(end) || ["map", "aud", "sfx", "msg"].contains(&end),
        Some(("message", end)) => end == "map",
        Some((stem, end)) => {
            stem.strip_prefix("audio").is_some_and(is_number) && (end == "map" || is_number(end))
        }
        None => false,
    }
}

pub(super) fn is_loose_resource(name: &str) -> bool {
    FileNames::recognise(name).is_some() || SpeechKey::of_file_name(name).is_some()
}

fn names_in(files: &dyn FileSource, folder: &Path) -> BTreeMap<String, OsString> {
    let mut names = files.list(folder);
    names.sort_unstable();
    let keyed = |name: OsString| (name.to_string_lossy().to_ascii_lowercase(), name);
    names.into_iter().map(keyed).collect()
}

impl<'a> OutputFolder<'a> {
    /// A folder that does not exist is an empty one.
    pub fn open(files: &'a dyn FileSource, path: &Path) -> Result<Self, String> {
        let mut folder = Self {
            files,
            path: path.into(),
            home: files.identity(&Path::new(".").join(path)),
            names: names_in(files, path),
            record: Record::default(),
            is_adopted: false,
        };
        if let Some(path) = folder.path_of(record::FILE_NAME) {
            let bytes = files.read(&path).map_err(|error| error.to_string());
            folder.record = bytes.and_then(|it| Record::read(&it)).map_err(|cause| {
                let path = path.display();
                format!("cannot read {path}: {cause}; if it is damaged, delete it")
            })?;
        }
        if !folder.is_ours(CLASSDEF) {
            folder.adopt();
        }
        Ok(folder)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn is(&self, folder: &Path) -> bool {
        self.files.identity(&Path::new(".").join(folder)) == self.home
    }

    pub fn are_same(&self, one: &Path, another: &Path) -> bool {
        let identity = |folder| self.files.identity(&Path::new(".").join(folder));
        identity(one) == identity(another)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.names.keys().map(String::as_str)
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.contains_key(name)
    }

    /// The name that the folder has or had for a resource's file, in either style.
    pub fn name_for(&self, key: impl Into<ResourceKey> + Copy) -> String {
        let later = FileNames::NumberFirst.of(key);
        match self.has(&later) || self.record.files.contains_key(&later) {
            true => later,
            false => FileNames::TypeFirst.of(key),
        }
    }

    pub fn path_of(&self, name: &str) -> Option<PathBuf> {
        Some(self.path.join(self.names.get(name)?))
    }

    pub fn read(&self, name: &str) -> Option<Vec<u8>> {
        self.files.read(&self.path_of(name)?).ok()
    }

    /// Whether a file is there as `sc` wrote it.
    pub(super) fn is_ours(&self, name: &str) -> bool {
        self.record.files.contains_key(name)
            && (self.read(name)).is_some_and(|contents| self.wrote(name, &contents))
    }

    pub(super) fn wrote(&self, name: &str, contents: &[u8]) -> bool {
        (self.record.files.get(name)).is_some_and(|it| it.checksums.contains(&checksum(contents)))
    }

    /// The file that ours has replaced, if it is still where it was put.
    pub(super) fn original_of(&self, name: &str) -> Option<PathBuf> {
        let folder = self.path.join(self.record.originals.get(name)?);
        find_ignoring_case(self.files, &folder, Path::new(name))
    }

    /// Either file shows it, since a build may have been stopped between the two.
    pub fn has_own_volume(&self) -> bool {
        [MAP_NAME, PACKED_VOLUME_NAME, &volume_name(0)]
            .iter()
            .any(|name| self.is_ours(name))
    }

    fn view_of(&self, is_wanted: impl Fn(&str) -> bool) -> View {
        let wanted = self.names.iter().filter(|(name, _)| is_wanted(name));
        (wanted.map(|(name, spelled)| (name.clone(), self.path.join(spelled)))).collect()
    }

    /// The volumes that `sc` did not write, wherever they are.
    fn foreign_volumes(&self) -> View {
        match self.original_of(MAP_NAME) {
            _ if !self.has_own_volume() => self.view_of(is_volume_file),
            Some(map) => {
                let folder = map.parent().unwrap_or(&self.path);
                let names = names_in(self.files, folder).into_iter();
                let volumes = names.filter(|(name, _)| is_volume_file(name));
                (volumes.map(|(name, spelled)| (name, folder.join(spelled)))).collect()
            }
            // With the originals gone, ours is the only copy of the game.
            None if self.record.originals.contains_key(MAP_NAME) => self.view_of(is_volume_file),
            None => View::new(),
        }
    }

    /// The folder's resources as they would be if `sc` had never written there.
    pub fn foreign(&self) -> Result<Resources, String> {
        // Reading every file is slow, and needed only if another game was copied over ours.
        let trusts_record = self.is_ours(&self.name_for(vocab::CLASS_TABLE));
        let is_ours = |name: &str| {
            self.record.files.contains_key(name) && (trusts_record || self.is_ours(name))
        };
        let mut view = self.foreign_volumes();
        view.extend(self.view_of(|name| !is_ours(name) && is_loose_resource(name)));
        let replaced = self.record.originals.keys();
        let replaced = replaced.filter(|name| is_loose_resource(name) && is_ours(name));
        view.extend(replaced.filter_map(|name| Some((name.clone(), self.original_of(name)?))));
        view::open(self.files, &self.path, view)
    }

    /// The loose resources that there will be once the files in `gone` have been removed.
    pub fn loose_without(&self, gone: &BTreeSet<String>) -> Result<Resources, String> {
        let is_gone = |name: &str| gone.contains(name) && self.is_ours(name);
        let mut view = self.view_of(|name| is_loose_resource(name) && !is_gone(name));
        let restored = gone.iter().filter(|name| is_loose_resource(name));
        let restored = restored.filter_map(|name| Some((name.clone(), self.original_of(name)?)));
        for (name, path) in restored {
            view.entry(name).or_insert(path);
        }
        view::open(self.files, &self.path, view)
    }

    /// What the volumes hold, whoever wrote them.
    pub fn volumes(&self) -> Result<Resources, String> {
        view::open(self.files, &self.path, self.view_of(is_volume_file))
    }

    pub fn everything(&self) -> Result<Resources, String> {
        let view = self.view_of(|name| is_volume_file(name) || is_loose_resource(name));
        view::open(self.files, &self.path, view)
    }
}

/// Whether there are scripts, and numbers that they depend on.
pub fn is_game(resources: &Resources) -> bool {
    resources.has(vocab::CLASS_TABLE) && resources.numbers(Kind::Script).next().is_some()
}
