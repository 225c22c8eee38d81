//! Builds all the assets of a project.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use sci_format::code_page::CodePage;
use sci_format::files::FileSource;
use sci_format::patch::{ADLIB_PATCH, Bank};
use sci_format::resource::volume::{MAP_NAME, MAX_PACKED_SIZE};
use sci_format::resource::{Kind, ResourceId, loose};
use sci_format::vocab::{self, Words};

use crate::description::Source;
use crate::error::{AssetError, Converted, Errors, Place, Span, too_large};
use crate::files::{self};
use crate::layout::{ASSETS_FOLDER, Form, misnamed_image, recognise};
use crate::vocabulary::{self, Vocabulary};
use crate::{cursor, font, parallel, pic, sound, text, view};

/// Resources are without a loose file's header.
#[derive(Debug, Default)]
pub struct Assets {
    /// Those that built.
    pub resources: BTreeMap<ResourceId, Vec<u8>>,
    /// Bundled ones that these need, for a game that has none of its own.
    pub defaults: BTreeMap<ResourceId, Vec<u8>>,
    /// The file that each resource comes from, whether or not it built.
    pub origins: BTreeMap<ResourceId, PathBuf>,
    /// The files that descriptions name, whether or not they exist.
    pub named: BTreeSet<PathBuf>,
    pub errors: Vec<AssetError>,
    /// Files whose strings may have been saved in another code page than they were read in, and
    /// words that Sierra's interpreter cannot read.
    pub code_page_warnings: Vec<AssetError>,
}

/// Builds `vocab.txt` and `assets/` of `project`. Word groups keep their numbers in `previous`.
/// [`ProjectSettings`](crate::ProjectSettings) has the code page that the project asks for.
pub fn build_project_in(
    files: &dyn FileSource,
    project: &Path,
    previous: Option<&Words>,
    code_page: CodePage,
) -> Assets {
    let mut assets = Assets::default();
    for folder in folders_to_build(files, project).unwrap_or_default() {
        assets.merge(build_folder_in(files, &folder, code_page));
    }
    assets.merge(build_vocabulary_in(files, project, previous, code_page));
    assets
}

/// Builds only `vocab.txt` of `project`, if it has one that [`build_project_in`] would build.
pub fn build_vocabulary_in(
    files: &dyn FileSource,
    project: &Path,
    previous: Option<&Words>,
    code_page: CodePage,
) -> Assets {
    let mut assets = Assets::default();
    if let Some(path) = files::find(files, project, vocabulary::FILE_NAME)
        && folders_to_build(files, project).is_some()
    {
        assets.add_vocabulary(files, &path, previous, code_page);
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
fn folders_to_build(files: &dyn FileSource, project: &Path) -> Option<Vec<PathBuf>> {
    let has = |name| files::find(files, project, name).is_some();
    let folders = asset_folders(files, project);
    let is_companions = has("game.ini") && has(MAP_NAME);
    (!is_companions || folders.iter().any(|it| is_meant_for_us(files, it))).then_some(folders)
}

/// The images of `project` that are named like assets, but that `assets` were not built from.
pub fn unbuilt_images(files: &dyn FileSource, project: &Path, assets: &Assets) -> Vec<AssetError> {
    // Beside an asset of its number, such an image is the sketch for it.
    let origins = assets.origins.iter();
    let built: BTreeSet<_> = origins
        .map(|(id, path)| (id.number, path.parent()))
        .collect();
    let folders = folders_to_build(files, project).unwrap_or_default();
    let paths =
        (folders.iter()).flat_map(|folder| files::list(files, folder, true).unwrap_or_default());
    let hint = |path: PathBuf| {
        let (number, hint) = misnamed_image(&path)?;
        (!assets.named.contains(&path) && !built.contains(&(number, path.parent()))).then_some(hint)
    };
    paths.filter_map(hint).collect()
}

/// An SCI Companion project may keep any files in a folder of that name. Only a numbered name with
/// one of our own endings shows that they are to be built.
fn is_meant_for_us(files: &dyn FileSource, folder: &Path) -> bool {
    let paths = files::list(files, folder, true).unwrap_or_default();
    let mut found = paths.iter().filter_map(|path| recognise(path));
    found.any(|(form, id)| id.is_ok() && !matches!(form, Form::Midi | Form::ReadyMade))
}

/// Builds the files in `folder` and below it. A folder that does not exist has none.
pub fn build_folder_in(files: &dyn FileSource, folder: &Path, code_page: CodePage) -> Assets {
    use std::io::ErrorKind::{NotADirectory, NotFound};
    let mut assets = Assets::default();
    let paths = files::list(files, folder, true).unwrap_or_else(|cause| {
        if !matches!(cause.kind(), NotFound | NotADirectory) {
            assets.errors.push(AssetError::in_file(
                folder,
                format!("cannot be listed: {cause}"),
            ));
        }
        Vec::new()
    });
    let found = paths
        .iter()
        .filter_map(|path| recognise(path).map(|(form, id)| (path, form, id)));
    let (descriptions, others): (Vec<_>, Vec<_>) =
        found.partition(|(_, form, _)| *form == Form::Description);
    let jobs = assets.jobs(descriptions);
    assets.run(files, &jobs, code_page);
    // A description that failed may not have got as far as naming its files.
    let failed =
        |id: &ResourceId| assets.origins.contains_key(id) && !assets.resources.contains_key(id);
    let alone = others
        .into_iter()
        .filter(|(path, _, id)| !assets.named.contains(*path) && !id.as_ref().is_ok_and(failed));
    let jobs = assets.jobs(alone.collect());
    assets.run(files, &jobs, code_page);
    if assets.origins.keys().any(|id| id.kind == Kind::Sound) {
        assets.defaults.extend([adlib_bank()]);
    }
    assets.errors.sort_by(|a, b| a.path.cmp(&b.path));
    assets
}

/// The bundled AdLib instruments.
pub fn adlib_bank() -> (ResourceId, Vec<u8>) {
    let bank = Bank::built_in()
        .write()
        .expect("the built-in bank fits a patch");
    (ResourceId::new(Kind::Patch, ADLIB_PATCH), bank)
}

/// One resource to build.
struct Job {
    id: ResourceId,
    path: PathBuf,
    form: Form,
    /// Of a pic from PNGs.
    planes: Vec<(sci_graphics::Layer, PathBuf)>,
}

impl Assets {
    /// Adds the assets of another project of the same game.
    pub fn merge(&mut self, mut other: Self) {
        for (id, path) in &other.origins {
            if !self.claim(*id, path) {
                other.resources.remove(id);
            }
        }
        self.resources.extend(other.resources);
        self.defaults.extend(other.defaults);
        self.named.extend(other.named);
        self.errors.extend(other.errors);
        self.code_page_warnings.extend(other.code_page_warnings);
    }

    fn jobs(&mut self, found: Vec<(&PathBuf, Form, crate::error::Result<ResourceId>)>) -> Vec<Job> {
        let mut jobs = BTreeMap::<ResourceId, Job>::new();
        for (path, form, id) in found {
            let Ok(id) = id.map_err(|error| self.errors.push(error)) else {
                continue;
            };
            let plane = if let Form::Plane(layer) = form {
                Some((layer, path.clone()))
            } else {
                None
            };
            if let (Some(plane), Some(job)) = (&plane, jobs.get_mut(&id))
                && matches!(job.form, Form::Plane(_))
                && job.planes.iter().all(|other| other.0 != plane.0)
            {
                job.planes.push(plane.clone());
            } else if self.claim(id, path) {
                jobs.insert(
                    id,
                    Job {
                        id,
                        path: path.clone(),
                        form,
                        planes: Vec::from_iter(plane),
                    },
                );
            }
        }
        jobs.into_values().collect()
    }

    /// Whether `path` is the first file for `id`.
    fn claim(&mut self, id: ResourceId, path: &Path) -> bool {
        if let Some(first) = self.origins.get(&id) {
            self.errors.push(AssetError::in_file(
                path,
                format!("{id} is already built from {}", first.display()),
            ));
            return false;
        }
        self.origins.insert(id, path.to_owned());
        true
    }

    fn run(&mut self, files: &dyn FileSource, jobs: &[Job], code_page: CodePage) {
        let convert = |job: &Job| {
            let source = Source::new(&job.path, files, code_page);
            (
                job.convert(&source),
                source.named.into_inner(),
                source.guessed_code_page.into_inner(),
            )
        };
        let results: Vec<_> = parallel::map(jobs, convert);

        for (job, (result, named, warning)) in jobs.iter().zip(results) {
            self.named.extend(named);
            self.code_page_warnings.extend(warning);
            match result {
                Ok(data) => _ = self.resources.insert(job.id, data),
                Err(errors) => self.errors.extend(errors.0),
            }
        }
    }

    fn add_vocabulary(
        &mut self,
        files: &dyn FileSource,
        path: &Path,
        previous: Option<&Words>,
        code_page: CodePage,
    ) {
        if !self.claim(vocab::WORDS, path) {
            return;
        }
        let vocabulary = match read_vocabulary(files, path, previous, code_page) {
            Ok(vocabulary) => vocabulary,
            Err(errors) => return self.errors.extend(errors.0),
        };
        let warning = vocabulary.warning();
        (self.code_page_warnings).extend(warning.map(|it| AssetError::in_file(path, it)));
        let resources = vocabulary.resources().unwrap_or_else(|error| {
            self.errors.push(AssetError::in_file(path, error.cause));
            Vec::new()
        });
        for (id, data) in resources {
            if id == vocab::GRAMMAR && vocabulary.grammar.is_none()
                || id == vocab::SUFFIXES && vocabulary.suffixes.is_none()
            {
                self.defaults.insert(id, data);
            } else if id == vocab::WORDS || self.claim(id, path) {
                self.resources.insert(id, data);
            }
        }
    }
}

fn read_vocabulary(
    files: &dyn FileSource,
    path: &Path,
    previous: Option<&Words>,
    code_page: CodePage,
) -> Converted<Vocabulary> {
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

impl Job {
    fn convert(&self, source: &Source) -> Converted {
        let data = match (self.form, self.id.kind) {
            (Form::ReadyMade, kind) => {
                let file = source.bytes()?;
                loose::read(kind, &file)
                    .map_err(|error| source.error(error.cause))?
                    .to_vec()
            }
            (Form::Plane(_), _) => pic::from_pngs(source, &self.planes)?,
            (Form::Midi, _) => sound::from_midi(source)?,
            (Form::Png, Kind::View) => view::from_png(source)?,
            (Form::Png, Kind::Font) => font::from_png(source)?,
            (Form::Png, _) => cursor::from_png(source)?,
            (Form::Description, Kind::View) => view::from_description(source)?,
            (Form::Description, Kind::Pic) => pic::from_description(source)?,
            (Form::Description, Kind::Font) => font::from_description(source)?,
            (Form::Description, Kind::Cursor) => cursor::from_description(source)?,
            (Form::Description, Kind::Text) => text::from_description(source)?,
            (Form::Description, _) => sound::from_description(source)?,
        };
        if data.len() > MAX_PACKED_SIZE {
            return Err(too_large(source.path, data.len()).into());
        }
        Ok(data)
    }
}
