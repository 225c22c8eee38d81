//! Finds the resources of one folder without reading them, and reads them when asked.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::detect::{self, Detector};
use super::entry::{self, Header};
use super::map::Place;
use super::{FileNames, Generation, Headers, LoadError, Origin, ResourceKey, ResourceType};
use super::{SpeechKey, Storage, audio_map, generation, loose, volume};
use crate::bytes::Reader;
use crate::files::{FileSource, MemoryFiles, SharedFiles};

type Result<T> = std::result::Result<T, LoadError>;

/// Far above any real resource or map (both stay near 64 KB); it bounds what a stray file costs.
const MAX_FILE_SIZE: usize = 1 << 20;
/// The same for a sample: six minutes at the quality of a CD.
const MAX_SAMPLE_SIZE: usize = 64 << 20;

const MESSAGE_MAP_NAME: &str = "message.map";
/// Where Sierra's installer puts some of the files of a later game. Earlier ones override.
const SUBFOLDERS: [&str; 5] = ["patches", "msg", "sfx", "aud", "audio"];

/// By lower-case name.
type Listing = BTreeMap<String, PathBuf>;

pub(super) struct Folder {
    pub files: SharedFiles,
    pub path: PathBuf,
    listing: Listing,
}

impl std::fmt::Debug for Folder {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.path.fmt(f)
    }
}

/// What lies at an [`Origin`].
#[derive(Debug, Clone, Copy)]
pub(super) enum Form {
    /// A loose file, or data in memory.
    Whole,
    /// A volume's header and the stored bytes.
    Packed(Storage),
    /// A sample whose own header gives its size.
    Sample,
    /// So many bytes of data.
    Raw(u32),
}

/// Which files a map speaks of.
#[derive(Clone, Copy)]
pub(super) enum Volumes {
    Numbered,
    Messages,
}

impl Volumes {
    pub fn name(self, number: u8) -> String {
        match self {
            Self::Numbered => volume::volume_name(number),
            Self::Messages => "resource.msg".into(),
        }
    }
}

pub(super) struct Found {
    pub storage: Storage,
    pub resources: BTreeMap<ResourceKey, (Origin, Form)>,
    pub speech: BTreeMap<(SpeechKey, ResourceType), (Origin, Form)>,
}

impl Folder {
    pub fn open(files: &dyn FileSource, path: &Path) -> Result<Self> {
        let mut listing = list(files, path).map_err(LoadError::io(path))?;
        if listing.contains_key(volume::MAP_NAME) {
            for name in SUBFOLDERS {
                let inside = listing.get(name).and_then(|path| list(files, path).ok());
                for (name, path) in inside.unwrap_or_default() {
                    // SCI0 has no such folders, and what its authors keep there is not the game's.
                    if !matches!(FileNames::recognise(&name), Some((_, FileNames::TypeFirst))) {
                        listing.entry(name).or_insert(path);
                    }
                }
            }
        }
        let files = match files.share() {
            Some(files) => files,
            None => copy_game_files(files, &listing)?,
        };
        let path = path.to_owned();
        Ok(Self {
            files,
            path,
            listing,
        })
    }

    pub fn keep_only(&mut self, is_wanted: fn(&str) -> bool) {
        self.listing.retain(|name, _| is_wanted(name));
    }

    /// Takes a lower-case name.
    pub fn file(&self, name: &str) -> Option<&Path> {
        self.listing.get(name).map(PathBuf::as_path)
    }

    /// Where a file is, or would be.
    pub fn expected_file(&self, name: &str) -> Arc<Path> {
        self.file(name)
            .map_or_else(|| self.path.join(name).into(), Arc::from)
    }

    /// In lower case and in order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.listing.keys().map(String::as_str)
    }

    /// A loose file overrides the volumes. SCI2 and later are refused.
    pub fn scan(&self) -> Result<Found> {
        let mut loose_files = Vec::new();
        let mut speech = BTreeMap::new();
        for (name, path) in &self.listing {
            if let Some((key, style)) = recognise(name).filter(|_| self.files.is_file(path)) {
                loose_files.push((key, style, path.as_path()));
            } else if let Some(key) = SpeechKey::of_file_name(name) {
                speech.insert(key, (Origin::Loose(path.clone()), Form::Whole));
            }
        }
        let mut resources = BTreeMap::new();
        let storage = match self.file(volume::MAP_NAME) {
            Some(path) => self.add_mapped(path, Volumes::Numbered, &mut resources)?,
            None => {
                self.refuse_sci32(generation::of_files(|name| self.file(name).is_some()))?;
                detect::of_loose_files(&loose_files)
            }
        };
        if let Some(path) = self.file(MESSAGE_MAP_NAME) {
            self.add_mapped(path, Volumes::Messages, &mut resources)?;
        }
        // Of two files for one resource, the one named in the game's own style counts.
        loose_files.sort_by_key(|(_, style, _)| *style == storage.file_names);
        for (key, _, path) in loose_files {
            resources.insert(key, (Origin::Loose(path.to_owned()), Form::Whole));
        }
        Ok(Found {
            storage,
            resources,
            speech,
        })
    }

    fn refuse_sci32(&self, generation: Option<Generation>) -> Result<()> {
        match generation {
            Some(Generation::Sci32) => Err(LoadError::Sci32 {
                folder: self.path.clone(),
            }),
            _ => Ok(()),
        }
    }

    fn add_mapped(
        &self,
        path: &Path,
        volumes: Volumes,
        resources: &mut BTreeMap<ResourceKey, (Origin, Form)>,
    ) -> Result<Storage> {
        let map = self.read_file(path)?;
        self.refuse_sci32(generation::of_directory_map(&map))?;
        let detector = Detector {
            folder: self,
            volumes,
        };
        let (storage, mut places) = detector.of_map(&map).map_err(LoadError::in_map(path))?;
        let mut paths: BTreeMap<u8, (bool, Arc<Path>)> = BTreeMap::new();
        for place in &places {
            paths.entry(place.volume).or_insert_with(|| {
                let name = volumes.name(place.volume);
                (self.file(&name).is_none(), self.expected_file(&name))
            });
        }
        // Floppy games repeat a resource on several disks: take the first copy that is here.
        places.sort_by_key(|place| paths[&place.volume].0);
        for Place {
            key,
            volume,
            offset,
        } in places.into_iter().rev()
        {
            let path = paths[&volume].1.clone();
            resources.insert(
                key,
                (Origin::Volume { path, offset }, Form::Packed(storage)),
            );
        }
        Ok(storage)
    }

    pub fn read_file(&self, path: &Path) -> Result<Vec<u8>> {
        self.read_at_most(path, MAX_FILE_SIZE)
    }

    fn read_at_most(&self, path: &Path, limit: usize) -> Result<Vec<u8>> {
        let read = || {
            let bytes = self.files.read_range(path, 0, limit + 1)?;
            if bytes.len() > limit {
                let size = self.files.size(path)?.max(bytes.len() as u64);
                let cause = format!("{size} bytes are too many for a file of this kind");
                return Err(io::Error::other(cause));
            }
            Ok(bytes)
        };
        read().map_err(LoadError::io(path))
    }

    /// Or as much of it as the file has.
    pub fn read_range(&self, path: &Path, offset: u32, length: usize) -> Result<Vec<u8>> {
        (self.files.read_range(path, offset.into(), length)).map_err(LoadError::io(path))
    }

    /// The inner error is damage.
    pub fn read_loose(&self, kind: ResourceType, path: &Path) -> Result<crate::Result<Vec<u8>>> {
        let limit = if kind == ResourceType::Audio {
            MAX_SAMPLE_SIZE
        } else {
            MAX_FILE_SIZE
        };
        Ok(loose::data_of(kind, &self.read_at_most(path, limit)?).map(<[u8]>::to_vec))
    }

    /// The inner error is damage.
    pub fn read_packed(
        &self,
        key: ResourceKey,
        form: Form,
        path: &Path,
        offset: u32,
    ) -> Result<crate::Result<Vec<u8>>> {
        let exactly = |size: usize| {
            let bytes = self.read_range(path, offset, size.min(MAX_SAMPLE_SIZE))?;
            Ok(Reader::new(&bytes).bytes(size).map(drop).map(|()| bytes))
        };
        let data = match form {
            Form::Packed(storage) => entry::read(
                storage,
                key,
                &self.read_entry(storage.headers, path, offset)?,
            ),
            Form::Raw(size) => exactly(size as usize)?,
            Form::Sample | Form::Whole => {
                let header = self.read_range(path, offset, audio_map::SAMPLE_HEADER_SIZE)?;
                match audio_map::sample_size(&header) {
                    Ok(size) => exactly(size)?,
                    Err(error) => Err(error),
                }
            }
        };
        Ok(data.map_err(|error| error.after(offset as usize)))
    }

    /// An entry's header and stored bytes, or as much of them as the volume has.
    fn read_entry(&self, headers: Headers, path: &Path, offset: u32) -> Result<Vec<u8>> {
        let bytes = self.read_range(path, offset, headers.size())?;
        match Header::read(headers, &bytes) {
            Ok(header) => {
                self.read_range(path, offset, bytes.len() + usize::from(header.stored_size))
            }
            Err(_) => Ok(bytes),
        }
    }
}

/// A WAV file named for a number stands in for that sample.
fn recognise(name: &str) -> Option<(ResourceKey, FileNames)> {
    match name.strip_suffix(".wav") {
        Some(stem) => FileNames::recognise(&format!("{stem}.aud")),
        None => FileNames::recognise(name),
    }
}

/// Of two names that differ only in case the lower-case one wins, as that is what our tools write.
fn list(files: &dyn FileSource, folder: &Path) -> io::Result<Listing> {
    let mut names = files.try_list(folder)?;
    names.sort();
    let named =
        |name: &std::ffi::OsString| Some((name.to_str()?.to_ascii_lowercase(), folder.join(name)));
    Ok(names.iter().filter_map(named).collect())
}

fn copy_game_files(files: &dyn FileSource, listing: &Listing) -> Result<SharedFiles> {
    let mut copies = MemoryFiles::default();
    for (name, path) in listing {
        let stems = ["resource.", "debug.", "message.", "audio", "@", "#"];
        let is_of_game = stems.iter().any(|it| name.starts_with(it)) || recognise(name).is_some();
        if is_of_game && files.is_file(path) {
            copies.insert(path, files.read(path).map_err(LoadError::io(path))?);
        }
    }
    Ok(Arc::new(copies))
}
