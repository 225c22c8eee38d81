//! Builds the files of one folder of assets.

use std::collections::BTreeMap;
use std::io::ErrorKind::{NotADirectory, NotFound};
use std::path::{Path, PathBuf};

use sci_format::art::Palette;
use sci_format::files::FileSource;
use sci_format::profile::{Art, Target};
use sci_format::resource::{ResourceKey, ResourceType, SpeechKey, loose};

use super::job::{ByProducts, Job, Shared};
use super::{BuildOptions, GameAssets, adlib_bank};
use crate::description::Source;
use crate::error::{AssetError, Result};
use crate::files::{self, lowercase_name};
use crate::layout::{self, Form, NAMES_ENDING, POLYGONS_ENDING, recognise};
use crate::message::Names;
use crate::palette::{self, GAME_PALETTE};
use crate::parallel;
use crate::polygons::Polygons;

type Found<'a> = (&'a PathBuf, Form, Result<ResourceKey>);

/// Builds the files in `folder` and below it. A folder that does not exist has none.
pub fn build_folder_in(
    files: &dyn FileSource,
    folder: &Path,
    options: &BuildOptions,
) -> GameAssets {
    build_part(files, folder, options, None)
}

/// Of the resources, builds `only` one type, or all.
pub(super) fn build_part(
    files: &dyn FileSource,
    folder: &Path,
    options: &BuildOptions,
    only: Option<ResourceType>,
) -> GameAssets {
    let mut builder = Builder {
        files,
        folder,
        options,
        shared: Shared::default(),
        assets: GameAssets::default(),
    };
    let paths = files::list(files, folder, true).unwrap_or_else(|cause| {
        if !matches!(cause.kind(), NotFound | NotADirectory) {
            (builder.assets.errors).push(AssetError::in_file(
                folder,
                format!("cannot be listed: {cause}"),
            ));
        }
        Vec::new()
    });
    if options.profile.target > Target::Sci0 {
        paths
            .iter()
            .for_each(|path| builder.add_if_no_resource(path));
    }
    let found = paths
        .iter()
        .filter_map(|path| recognise(path, &options.profile).map(|(form, key)| (path, form, key)));
    let is_wanted =
        |found: &Found| only.is_none_or(|kind| found.2.as_ref().is_ok_and(|key| key.kind == kind));
    builder.build(found.filter(is_wanted).collect());
    builder.assets.errors.sort_by(|a, b| a.path.cmp(&b.path));
    builder.assets
}

struct Builder<'a> {
    files: &'a dyn FileSource,
    folder: &'a Path,
    options: &'a BuildOptions,
    shared: Shared,
    assets: GameAssets,
}

impl<'a> Builder<'a> {
    fn source<'b>(&self, path: &'b Path) -> Source<'b>
    where
        'a: 'b,
    {
        let profile = self.options.profile;
        Source {
            profile,
            ..Source::new(path, self.files, self.options.code_page)
        }
    }

    /// Names, polygons and ready-made speech.
    fn add_if_no_resource(&mut self, path: &Path) {
        let (name, source) = (lowercase_name(path), self.source(path));
        let mut add_header =
            |name: String, text| self.assets.add_header(self.folder.join(name), path, text);
        let errors = if let Some(stem) = name.strip_suffix(NAMES_ENDING) {
            let (names, errors) = Names::from_description(&source);
            add_header(format!("{stem}.sh"), names.to_header());
            self.shared.names.extend(&names);
            errors.0
        } else if name.ends_with(POLYGONS_ENDING) {
            layout::number(path, u16::MAX).map_or_else(
                |error| vec![error],
                |number| {
                    let (polygons, errors) = Polygons::from_description(&source, number);
                    add_header(format!("{number}.shp"), polygons.to_header());
                    errors.0
                },
            )
        } else if let Some(key) = SpeechKey::of_file_name(&name) {
            let data = source.bytes().and_then(|file| {
                Ok(loose::data_of(key.1, &file)
                    .map_err(|error| source.error(error.cause))?
                    .to_vec())
            });
            Vec::from_iter(
                data.map(|data| self.assets.add_speech(key, path, data))
                    .err(),
            )
        } else {
            Vec::new()
        };
        self.assets.errors.extend(errors);
    }

    fn build(&mut self, found: Vec<Found>) {
        if self.options.profile.art != Art::Ega {
            self.settle_colours(&found);
        }
        let (descriptions, others): (Vec<_>, Vec<_>) =
            found.into_iter().partition(|it| it.1 == Form::Description);
        let jobs = self.jobs(descriptions);
        self.run(&jobs);
        let assets = &self.assets;
        // A description that failed may not have got as far as naming its files.
        let failed = |key: &ResourceKey| {
            assets.origins.contains_key(key) && !assets.resources.contains_key(key)
        };
        let alone = (others.into_iter()).filter(|(path, _, key)| {
            !assets.named.contains(*path) && !key.as_ref().is_ok_and(failed)
        });
        let jobs = self.jobs(alone.collect());
        self.run(&jobs);
        self.add_defaults();
    }

    /// Tries out the game's palette and then each view, since the others depend on them. Errors
    /// come when they are built for good.
    fn settle_colours(&mut self, found: &[Found]) {
        let jobs = |is_wanted: &dyn Fn(ResourceKey) -> bool| {
            let jobs = found.iter().filter_map(|(path, form, key)| {
                let key = *key.as_ref().ok().filter(|&&key| is_wanted(key))?;
                Some(Job {
                    key,
                    path: (*path).clone(),
                    form: *form,
                    planes: Vec::new(),
                })
            });
            let mut jobs: Vec<Job> = jobs.collect();
            jobs.sort_by_key(|job| (job.key, job.form != Form::Description));
            jobs.dedup_by_key(|job| job.key);
            jobs
        };
        let own = jobs(&|key| key == ResourceType::Palette.key(GAME_PALETTE))
            .pop()
            .and_then(|job| {
                let data = job.convert(
                    &self.source(&job.path),
                    &self.shared,
                    &mut ByProducts::default(),
                );
                Palette::read(&data.ok()?).ok()
            });
        let game = own.or_else(|| self.options.base_palette.clone());
        self.shared.colours.game = game.unwrap_or_else(palette::bundled);
        for job in jobs(&|key| key.kind == ResourceType::View) {
            let mut more = ByProducts::default();
            _ = job.convert(&self.source(&job.path), &self.shared, &mut more);
            let slots = self
                .shared
                .colours
                .of_views
                .colours
                .iter_mut()
                .zip(*more.colours.colours);
            slots
                .filter(|(_, added)| added.is_used())
                .for_each(|(slot, added)| *slot = added);
        }
    }

    fn add_defaults(&mut self) {
        let (art, assets) = (self.options.profile.art, &mut self.assets);
        let has = |kind| assets.origins.keys().any(|key| key.kind == kind);
        if has(ResourceType::Sound) {
            let (id, bank) = adlib_bank();
            assets.defaults.insert(id.into(), bank);
        }
        if art != Art::Ega && (has(ResourceType::View) || has(ResourceType::Pic)) {
            assets.defaults.insert(
                ResourceType::Palette.key(GAME_PALETTE),
                palette::bundled().write(art),
            );
        }
    }

    fn jobs(&mut self, found: Vec<Found>) -> Vec<Job> {
        let mut jobs = BTreeMap::<ResourceKey, Job>::new();
        for (path, form, key) in found {
            let Ok(key) = key.map_err(|error| self.assets.errors.push(error)) else {
                continue;
            };
            let plane = match form {
                Form::Plane(layer) => Some((layer, path.clone())),
                _ => None,
            };
            if let (Some(plane), Some(job)) = (&plane, jobs.get_mut(&key))
                && matches!(job.form, Form::Plane(_))
                && job.planes.iter().all(|other| other.0 != plane.0)
            {
                job.planes.push(plane.clone());
            } else if self.assets.claim(key, path) {
                jobs.insert(
                    key,
                    Job {
                        key,
                        path: path.clone(),
                        form,
                        planes: Vec::from_iter(plane),
                    },
                );
            }
        }
        jobs.into_values().collect()
    }

    fn run(&mut self, jobs: &[Job]) {
        let results = parallel::map(jobs, |job| {
            let (source, mut more) = (self.source(&job.path), ByProducts::default());
            let result = job.convert(&source, &self.shared, &mut more);
            (
                result,
                more,
                source.named.into_inner(),
                source.guessed_code_page.into_inner(),
            )
        });
        let assets = &mut self.assets;
        for (job, (result, more, named, warning)) in jobs.iter().zip(results) {
            assets.named.extend(named);
            assets.code_page_warnings.extend(warning);
            let module = job.key.number;
            if let Some(text) = more.header {
                assets.add_header(self.folder.join(format!("{module}.shm")), &job.path, text);
            }
            for (id, speech) in more.speech {
                let parts = [
                    (ResourceType::Audio, Some(speech.sample)),
                    (ResourceType::Sync, speech.sync),
                ];
                for (kind, data) in parts
                    .into_iter()
                    .filter_map(|(kind, data)| Some((kind, data?)))
                {
                    assets.add_speech((SpeechKey { module, id }, kind), &job.path, data);
                }
            }
            match result {
                Ok(data) => _ = assets.resources.insert(job.key, data),
                Err(errors) => assets.errors.extend(errors.0),
            }
        }
    }
}
