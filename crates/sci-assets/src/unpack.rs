//! Writes a built game's resources as the files of a project.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use sci_format::code_page::{self, CodePage};
use sci_format::cursor::Cursor;
use sci_format::files::MemoryFiles;
use sci_format::font::Font;
use sci_format::pic::Pic;
use sci_format::resource::{Kind, ResourceError, ResourceId, Resources, loose};
use sci_format::sound::Sound;
use sci_format::view::View;
use sci_format::vocab;

use crate::files::Memory;
use crate::layout::{ASSETS_FOLDER, DESCRIBED};
use crate::settings::{PROJECT_FILE, ProjectSettings};
use crate::vocabulary::{self, Vocabulary};
use crate::{alike, build_project_in, cursor, font, pic, sound, text, view};

/// Where the planes of pics are written as PNGs. A build does not look there.
pub const PREVIEWS_FOLDER: &str = "previews";
/// What the compiler writes is no asset.
const COMPILED: [ResourceId; 5] = [
    vocab::CODE_PAGE,
    vocab::LIBRARY,
    vocab::CLASS_TABLE,
    vocab::SELECTOR_NAMES,
    vocab::KERNEL_NAMES,
];
const VOCABULARY: [ResourceId; 3] = [vocab::WORDS, vocab::GRAMMAR, vocab::SUFFIXES];

#[derive(Debug, Default)]
pub struct Unpacked {
    /// By their path in the project.
    pub files: Memory,
    /// The resources that their text form cannot hold, and why. They are copied as they are.
    pub copied: Vec<(ResourceId, String)>,
    /// The resources that could not even be read.
    pub errors: Vec<ResourceError>,
}

/// Whether unpacking writes this resource.
pub fn is_asset(id: ResourceId) -> bool {
    id.kind != Kind::Script && !COMPILED.contains(&id)
}

/// Each text form is built again and compared, so that nothing is lost. `names` go into file names.
pub fn unpack(game: &Resources, names: &BTreeMap<ResourceId, String>) -> Unpacked {
    let mut unpacked = Unpacked::default();
    let recorded = code_page::recorded(game).map_err(|error| unpacked.errors.push(error));
    let code_page = recorded.ok().flatten().unwrap_or_default();
    let mut resources = BTreeMap::new();
    for id in game.ids().filter(|&id| is_asset(id)) {
        match game.read(id) {
            Ok(data) => _ = resources.insert(id, data),
            Err(error) => unpacked.errors.push(error),
        }
    }
    if resources.contains_key(&vocab::WORDS) {
        match describe_vocabulary(game, &resources) {
            Ok(files) => {
                unpacked.files = files;
                resources.retain(|id, _| !VOCABULARY.contains(id));
            }
            Err(why) => unpacked.copied.push((vocab::WORDS, why)),
        }
    }
    let convert = |&(&id, data): &(&ResourceId, &Vec<u8>)| {
        DESCRIBED
            .contains(&id.kind)
            .then(|| describe(id, data, &stem(id, names.get(&id)), code_page))
    };
    let results: Vec<_> = crate::parallel::map(&Vec::from_iter(&resources), convert);
    for ((&id, data), result) in resources.iter().zip(results) {
        match result {
            Some(Ok(files)) => unpacked.files.extend(files),
            other => {
                unpacked
                    .copied
                    .extend(other.and_then(Result::err).map(|why| (id, why)));
                let path = Path::new(ASSETS_FOLDER).join("other").join(id.file_name());
                unpacked.files.insert(path, loose::write(id.kind, data));
            }
        }
    }
    if let Some(text) = ProjectSettings::for_code_page(code_page).to_text() {
        unpacked.files.insert(PROJECT_FILE.into(), text.into());
    }
    unpacked
}

/// `010-title-screen`, in characters that every file system takes.
fn stem(id: ResourceId, name: Option<&String>) -> String {
    const MAX_NAME: usize = 40;
    let name: String = name
        .into_iter()
        .flat_map(|name| name.chars())
        .take(MAX_NAME)
        .collect();
    let words = name
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty());
    words.fold(format!("{:03}", id.number), |stem, word| {
        format!("{stem}-{}", word.to_lowercase())
    })
}

fn describe(
    id: ResourceId,
    data: &[u8],
    stem: &str,
    code_page: CodePage,
) -> Result<Memory, String> {
    let png = format!("{stem}.png");
    let with_png =
        |(text, image): (String, crate::image::Image)| (text, vec![(png.clone(), image.to_png())]);
    let mut files = Memory::new();
    let described = match id.kind {
        Kind::View => View::read(data).map(|view| with_png(view::describe(&view, &png))),
        Kind::Font => Font::read(data).map(|font| with_png(font::describe(&font, &png))),
        Kind::Cursor => Cursor::read(data).map(|cursor| with_png(cursor::describe(&cursor, &png))),
        Kind::Sound => Sound::read(data).map(|sound| sound::describe(&sound, stem)),
        Kind::Pic => Pic::read(data).map(|pic| {
            let preview = |(ending, png)| {
                (
                    Path::new(PREVIEWS_FOLDER).join(format!("{stem}{ending}")),
                    png,
                )
            };
            files.extend(pic::plane_pngs(&pic).map(preview));
            (pic::describe(&pic), Vec::new())
        }),
        _ => Ok((text::describe(data, code_page), Vec::new())),
    };
    let (text, named) = described.map_err(|error| error.to_string())?;
    let (kind, assets) = (id.kind.name(), Path::new(ASSETS_FOLDER));
    let all = named
        .into_iter()
        .chain([(format!("{stem}.{kind}"), text.into_bytes())]);
    files.extend(all.map(|(name, bytes)| (assets.join(format!("{kind}s")).join(name), bytes)));
    checked(files, code_page, [(id, data)])
}

fn describe_vocabulary(
    game: &Resources,
    resources: &BTreeMap<ResourceId, Vec<u8>>,
) -> Result<Memory, String> {
    let text = Vocabulary::from_game(game)
        .map_err(|error| error.to_string())?
        .to_text();
    let files = Memory::from([(PathBuf::from(vocabulary::FILE_NAME), text.into_bytes())]);
    checked(
        files,
        code_page::of_game(game),
        VOCABULARY
            .into_iter()
            .filter_map(|id| Some((id, &resources.get(&id)?[..]))),
    )
}

/// The files, if they build to the `originals`.
fn checked<'a>(
    files: Memory,
    code_page: CodePage,
    originals: impl IntoIterator<Item = (ResourceId, &'a [u8])>,
) -> Result<Memory, String> {
    let source: MemoryFiles = files.clone().into_iter().collect();
    let rebuilt = build_project_in(&source, Path::new(""), None, code_page);
    if let Some(error) = rebuilt.errors.into_iter().next() {
        return Err(error.message);
    }
    for (id, original) in originals {
        let data = rebuilt.resources.get(&id).or(rebuilt.defaults.get(&id));
        if !data.is_some_and(|data| alike(id, original, data)) {
            return Err(format!("the text form of {id} would lose something"));
        }
    }
    Ok(files)
}
