//! Builds all the assets of a project.

mod built;
mod folder;
mod job;
mod options;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use sci_format::files::FileSource;
use sci_format::patch::{ADLIB_PATCH, Bank};
use sci_format::profile::Profile;
use sci_format::resource::volume::MAP_NAME;
use sci_format::resource::{Kind, ResourceId, ResourceType};
use sci_format::vocab::ParserTables;

pub use built::GameAssets;
pub use folder::build_folder_in;
pub use options::BuildOptions;

use crate::error::{AssetError, Converted, Errors, Place, Span};
use crate::files;
use crate::layout::{ASSETS_FOLDER, Form, misnamed_image, recognise};
use crate::vocabulary::{self, Vocabulary};

/// Builds `vocab.txt` and `assets/` of `project`.
pub fn build_project_in(
    files: &dyn FileSource,
    project: &Path,
    options: &BuildOptions,
) -> GameAssets {
    let mut assets = GameAssets::default();
    for folder in folders_to_build(files, project, &options.profile).unwrap_or_default() {
        assets.merge(build_folder_in(files, &folder, options));
    }
    assets.merge(build_vocabulary_in(files, project, options));
    assets
}

/// Builds only `vocab.txt` of `project`, if it has one that [`build_project_in`] would build.
pub fn build_vocabulary_in(
    files: &dyn FileSource,
    project: &Path,
    options: &BuildOptions,
) -> GameAssets {
    let mut assets = GameAssets::default();
    if let Some(path) = files::find(files, project, vocabulary::FILE_NAME)
        && folders_to_build(files, project, &options.profile).is_some()
        && let Err(errors) = add_vocabulary(&mut assets, files, &path, options)
    {
        assets.errors.extend(errors.0);
    }
    assets
}

/// Builds only the headers of `project`.
pub fn build_headers_in(
    files: &dyn FileSource,
    project: &Path,
    options: &BuildOptions,
) -> GameAssets {
    let mut assets = GameAssets::default();
    for folder in folders_to_build(files, project, &options.profile).unwrap_or_default() {
        let mut messages = folder::build_part(files, &folder, options, Some(ResourceType::Message));
        assets.headers.append(&mut messages.headers);
        assets.errors.append(&mut messages.errors);
    }
    assets
}

/// The project's `assets`, in each letter case in which it has one.
pub fn asset_folders(files: &dyn FileSource, project: &Path) -> Vec<PathBuf> {
    let mut folders = files::named(files, project, ASSETS_FOLDER);
    folders.retain(|folder| files.is_folder(folder));
    folders
}

/// Every file in the project's `assets`.
pub fn asset_files(files: &dyn FileSource, project: &Path) -> Vec<PathBuf> {
    let list = |folder: PathBuf| files::list(files, &folder, true).unwrap_or_default();
    (asset_folders(files, project).into_iter())
        .flat_map(list)
        .collect()
}

/// `None` for a project that keeps its resources in its volumes.
fn folders_to_build(
    files: &dyn FileSource,
    project: &Path,
    profile: &Profile,
) -> Option<Vec<PathBuf>> {
    let has = |name| files::find(files, project, name).is_some();
    let folders = asset_folders(files, project);
    let is_companions = has("game.ini") && has(MAP_NAME);
    (!is_companions || folders.iter().any(|it| is_meant_for_us(files, it, profile)))
        .then_some(folders)
}

/// The images of `project` that are named like assets, but that `assets` were not built from.
pub fn unbuilt_images(
    files: &dyn FileSource,
    project: &Path,
    assets: &GameAssets,
    profile: &Profile,
) -> Vec<AssetError> {
    // Beside an asset of its number, such an image is the sketch for it.
    let origins = assets.origins.iter();
    let built: BTreeSet<_> = origins
        .map(|(id, path)| (id.number, path.parent()))
        .collect();
    let folders = folders_to_build(files, project, profile).unwrap_or_default();
    let paths =
        (folders.iter()).flat_map(|folder| files::list(files, folder, true).unwrap_or_default());
    let hint = |path: PathBuf| {
        let (number, hint) = misnamed_image(&path, profile)?;
        (!assets.named.contains(&path) && !built.contains(&(number, path.parent()))).then_some(hint)
    };
    paths.filter_map(hint).collect()
}

/// An SCI Companion project may keep any files in a folder of that name. Only a numbered name with
/// one of our own endings shows that they are to be built.
fn is_meant_for_us(files: &dyn FileSource, folder: &Path, profile: &Profile) -> bool {
    let paths = files::list(files, folder, true).unwrap_or_default();
    let mut found = paths.iter().filter_map(|path| recognise(path, profile));
    found.any(|(form, id)| id.is_ok() && !matches!(form, Form::Midi | Form::Wave | Form::ReadyMade))
}

/// The bundled AdLib instruments.
pub fn adlib_bank() -> (ResourceId, Vec<u8>) {
    let bank = Bank::built_in()
        .write()
        .expect("the built-in bank fits a patch");
    (ResourceId::new(Kind::Patch, ADLIB_PATCH), bank)
}

fn add_vocabulary(
    assets: &mut GameAssets,
    files: &dyn FileSource,
    path: &Path,
    options: &BuildOptions,
) -> Converted<()> {
    let tables = options.parser_tables;
    assets.claim(tables.words.into(), path);
    let vocabulary = read_vocabulary(files, path, options)?;
    let warning = vocabulary
        .warning()
        .filter(|_| tables == ParserTables::SCI0);
    (assets.code_page_warnings).extend(warning.map(|it| AssetError::in_file(path, it)));
    let resources = vocabulary.resources_in(tables);
    for (id, data) in resources.map_err(|error| AssetError::in_file(path, error.cause))? {
        if id == tables.grammar && vocabulary.grammar.is_none()
            || id == tables.suffixes && vocabulary.suffixes.is_none()
        {
            assets.defaults.insert(id.into(), data);
        } else {
            assets.origins.insert(id.into(), path.to_owned());
            assets.resources.insert(id.into(), data);
        }
    }
    Ok(())
}

fn read_vocabulary(
    files: &dyn FileSource,
    path: &Path,
    options: &BuildOptions,
) -> Converted<Vocabulary> {
    let (previous, code_page) = (options.previous_words.as_ref(), options.code_page);
    let text = files::read_text(files, path, code_page)?.text;
    let error = |problem: vocabulary::Problem| {
        let span = Span {
            line: problem.line,
            column: problem.column,
            length: 1,
        };
        AssetError::new(path, Place::Text(span), problem.message)
    };
    Vocabulary::from_text_in(&text, previous, code_page)
        .map_err(|problems| Errors(problems.into_iter().map(error).collect()))
}
