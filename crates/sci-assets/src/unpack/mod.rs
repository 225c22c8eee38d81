//! Writes a built game's resources as the files of a project.

mod companion;
mod forms;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use sci_format::code_page;
use sci_format::files::{FileSource, MemoryFiles};
use sci_format::profile::{Profile, Target};
use sci_format::resource::{
    LoadError, ResourceId, ResourceKey, ResourceType, Resources, SpeechKey, loose,
};
use sci_format::vocab::{self, ParserTables};

use crate::compare::alike_in;
use crate::files::Memory;
use crate::layout::ASSETS_FOLDER;
use crate::parallel;
use crate::project::{BuildOptions, build_project_in};
use crate::settings::{PROJECT_FILE, ProjectSettings};
use crate::vocabulary::{self, Vocabulary};
use companion::Headers;

/// Where the planes of pics are written as PNGs. A build does not look there.
pub const PREVIEWS_FOLDER: &str = "previews";
/// What the compiler writes is no asset.
const COMPILED: &[ResourceId] = &[
    vocab::CODE_PAGE,
    vocab::LIBRARY,
    vocab::TARGET,
    vocab::CLASS_TABLE,
    vocab::SELECTOR_NAMES,
    vocab::KERNEL_NAMES,
];

#[derive(Debug, Default)]
#[non_exhaustive]
pub struct UnpackedGame {
    /// By their path in the project.
    pub files: Memory,
    /// The resources that their text form cannot hold, and why. They are copied as they are.
    pub copied: Vec<(ResourceKey, String)>,
    /// The resources that could not even be read.
    pub errors: Vec<LoadError>,
}

/// Whether unpacking writes this resource. The maps of audio are made anew by packing.
pub fn is_unpacked(key: ResourceKey) -> bool {
    use ResourceType::{AudioMap, Heap, Script};
    !matches!(key.kind, Script | Heap | AudioMap) && !COMPILED.iter().any(|&id| key == id.into())
}

/// The samples and syncs of spoken lines.
type SpeechParts = BTreeMap<(SpeechKey, ResourceType), Vec<u8>>;

struct Unpacker<'a> {
    options: BuildOptions,
    names: &'a BTreeMap<ResourceKey, String>,
    headers: Headers,
    speech: SpeechParts,
}

/// Each text form is built again and compared, so that nothing is lost. `names` go into file names.
/// `project` is a folder whose headers, if SCI Companion has left any, give the names in messages
/// and the polygons.
pub fn unpack_game(
    game: &Resources,
    profile: &Profile,
    names: &BTreeMap<ResourceKey, String>,
    project: Option<(&dyn FileSource, &Path)>,
) -> UnpackedGame {
    let mut unpacked = UnpackedGame::default();
    let recorded = game.load_optional(vocab::CODE_PAGE, code_page::read);
    let code_page = unpacked.note(recorded).flatten().unwrap_or_default();
    let keys = game.keys().filter(|&key| is_unpacked(key));
    let mut resources: BTreeMap<_, _> = keys
        .filter_map(|key| Some((key, unpacked.note(game.load(key))?)))
        .collect();
    let project = project.filter(|_| profile.target > Target::Sci0);
    let mut unpacker = Unpacker {
        options: BuildOptions::new(*profile, code_page, Some(game)),
        names,
        headers: project
            .map(|(files, folder)| Headers::read(files, folder))
            .unwrap_or_default(),
        speech: unpacked.load_speech(game),
    };
    unpacked.files = unpacker.headers.descriptions();
    let words = unpacker.options.parser_tables.words.into();
    if resources.contains_key(&words) {
        match unpacker.vocabulary(game, &mut resources) {
            Ok(files) => unpacked.files.extend(files),
            Err(why) => unpacked.copied.push((words, why)),
        }
    }
    let resources = Vec::from_iter(resources);
    let results = parallel::map(&resources, |(key, data)| unpacker.describe(*key, data));
    for ((key, data), result) in resources.iter().zip(results) {
        match result {
            Some(Ok((files, spoken))) => {
                unpacked.files.extend(files);
                spoken
                    .iter()
                    .for_each(|key| _ = unpacker.speech.remove(key));
            }
            other => {
                (unpacked.copied).extend(other.and_then(Result::err).map(|why| (*key, why)));
                unpacked.copy(profile, profile.storage.file_names.of(*key), key.kind, data);
            }
        }
    }
    unpacked.copy_speech(profile, &unpacker.speech);
    if let Some(text) = ProjectSettings::of_game(code_page, profile.target).to_text() {
        unpacked.files.insert(PROJECT_FILE.into(), text.into());
    }
    unpacked
}

impl UnpackedGame {
    fn note<T>(&mut self, result: Result<T, LoadError>) -> Option<T> {
        result.map_err(|error| self.errors.push(error)).ok()
    }

    fn load_speech(&mut self, game: &Resources) -> SpeechParts {
        let mut parts = SpeechParts::new();
        for key in self.note(game.speech_keys()).unwrap_or_default() {
            if let Some(speech) = self.note(game.load_speech(key)).flatten() {
                parts.insert((key, ResourceType::Audio), speech.sample);
                parts.extend(speech.sync.map(|sync| ((key, ResourceType::Sync), sync)));
            }
        }
        parts
    }

    fn copy(&mut self, profile: &Profile, name: String, kind: ResourceType, data: &[u8]) {
        let path = Path::new(ASSETS_FOLDER).join("other").join(name);
        self.files
            .insert(path, loose::file_of(profile.storage, kind, data));
    }

    /// That which no description of messages has taken.
    fn copy_speech(&mut self, profile: &Profile, speech: &SpeechParts) {
        for (&(key, kind), data) in speech {
            match key.file_name(kind) {
                Some(name) => self.copy(profile, name, kind, data),
                None => self.errors.push(LoadError::Io {
                    path: key.to_string().into(),
                    cause: std::io::Error::other("no file can be named for it"),
                }),
            }
        }
    }
}

/// A resource's files, and the speech that they hold.
type Described = (Memory, Vec<(SpeechKey, ResourceType)>);

impl Unpacker<'_> {
    /// None for a type that has no text form.
    fn describe(&self, key: ResourceKey, data: &[u8]) -> Option<Result<Described, String>> {
        let forms = match self.forms(key, data, &stem(key, self.names.get(&key))) {
            Ok(forms) => forms,
            Err(error) => return Some(Err(error.to_string())),
        };
        let mut result = None;
        for files in forms {
            result = Some(self.checked(files, [(key, data)]));
            if matches!(result, Some(Ok(_))) {
                break;
            }
        }
        result
    }

    /// Takes the parser's tables out of `resources`.
    fn vocabulary(
        &self,
        game: &Resources,
        resources: &mut BTreeMap<ResourceKey, Vec<u8>>,
    ) -> Result<Memory, String> {
        let ParserTables {
            words,
            grammar,
            suffixes,
            ..
        } = self.options.parser_tables;
        let keys = [words, grammar, suffixes].map(ResourceKey::from);
        let text = Vocabulary::from_game(game)
            .map_err(|error| error.to_string())?
            .to_text();
        let files = Memory::from([(PathBuf::from(vocabulary::FILE_NAME), text.into_bytes())]);
        let originals = keys
            .into_iter()
            .filter_map(|key| Some((key, &resources.get(&key)?[..])));
        let (files, _) = self.checked(files, originals)?;
        resources.retain(|key, _| !keys.contains(key));
        Ok(files)
    }

    /// The files, if they build to the `originals`.
    fn checked<'a>(
        &self,
        files: Memory,
        originals: impl IntoIterator<Item = (ResourceKey, &'a [u8])>,
    ) -> Result<Described, String> {
        let source: MemoryFiles =
            (files.clone().into_iter().chain(self.headers.names_files())).collect();
        let rebuilt = build_project_in(&source, Path::new(""), &self.options);
        if let Some(error) = rebuilt.errors.into_iter().next() {
            return Err(error.message);
        }
        let alike = |key, old: &[u8], new: Option<&Vec<u8>>| match new
            .is_some_and(|new| alike_in(&self.options.profile, key, old, new))
        {
            true => Ok(()),
            false => Err(format!("the text form of {key} would lose something")),
        };
        for (key, original) in originals {
            alike(
                key,
                original,
                rebuilt.resources.get(&key).or(rebuilt.defaults.get(&key)),
            )?;
        }
        for (part @ (line, kind), (_, data)) in &rebuilt.speech {
            alike(kind.key(line.module), data, self.speech.get(part))?;
        }
        Ok((files, rebuilt.speech.into_keys().collect()))
    }
}

/// `010-title-screen`, in characters that every file system takes.
fn stem(key: ResourceKey, name: Option<&String>) -> String {
    const MAX_NAME: usize = 40;
    let name: String = name
        .into_iter()
        .flat_map(|name| name.chars())
        .take(MAX_NAME)
        .collect();
    let words = name
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty());
    words.fold(format!("{:03}", key.number), |stem, word| {
        format!("{stem}-{}", word.to_lowercase())
    })
}
