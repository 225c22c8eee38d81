//! One build, from a job to the changes in its output folder.

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use sci_assets::GameAssets;
use sci_format::profile::Target;
use sci_format::resource::{FileNames, ResourceType, loose};

use super::inputs::{Inputs, Matching};
use super::output::{Changes, OutputFolder, Product, Scope};
use super::surroundings::Surroundings;
use super::{Job, assets, font, pack, pack_later, positions, settings};
use crate::build::compile_over;
use crate::built::loose_file;
use crate::database::Superseded;
use crate::source::bundled;
use crate::{Build, CompiledScript, Diagnostic, FileSource, Outcome, Severity, parallel};

/// How a job has ended.
#[derive(Default)]
#[non_exhaustive]
pub struct Built {
    pub diagnostics: Vec<Diagnostic>,
    /// `None` if errors leave nothing to keep.
    pub compiled: Option<Build>,
    /// `None` if the output folder is to stay as it is.
    pub changes: Option<Changes>,
    /// The sources, the headers, the database and the files that assets name.
    pub read: BTreeSet<PathBuf>,
}

/// What a command line adds to a job.
pub struct FrontEnd<'a> {
    pub matching: Matching<'a>,
    /// Is shown a script's files as soon as it is compiled, from any thread.
    pub ready: &'a (dyn Fn(&str, &[u8]) + Sync),
}

/// What has been compiled, and is yet to be planned into the output folder.
struct Made<'a> {
    inputs: &'a Inputs<'a>,
    folder: &'a OutputFolder<'a>,
    build: Build,
    assets: GameAssets,
    scope: Scope,
}

/// Builds the scripts and the assets of a job. Nothing is written.
pub fn build(job: &Job, files: &dyn FileSource) -> Built {
    let front_end = FrontEnd {
        matching: &|path: &Path| {
            Err(format!(
                "cannot read {}: there is no such file",
                path.display()
            ))
        },
        ready: &|_, _| {},
    };
    build_for(job, files, &front_end)
}

pub fn build_for(job: &Job, files: &dyn FileSource, front_end: &FrontEnd) -> Built {
    let mut built = Built::default();
    let ended = parallel::with_threads(|| run(job, files, front_end, &mut built));
    built.diagnostics.extend(ended.err());
    built
}

fn run(
    job: &Job,
    files: &dyn FileSource,
    front_end: &FrontEnd,
    built: &mut Built,
) -> Result<(), Diagnostic> {
    let folder = OutputFolder::open(files, &job.output).map_err(Diagnostic::error)?;
    let mut inputs = Inputs::gather(job, files, &folder, front_end.matching);
    let mut assets = assets::build(&mut inputs);
    settings::list_resources(&mut inputs, &assets);
    let diagnostics = &mut built.diagnostics;
    diagnostics.append(&mut inputs.diagnostics);
    let inputs_are_sound = !diagnostics.iter().any(Diagnostic::is_error);
    if !inputs_are_sound && (inputs.lacks_game || inputs.sources.is_empty()) {
        return Ok(());
    }
    // A mod needs no second copy of the game's library.
    let is_redundant = |script: &CompiledScript| {
        script.is_library
            && inputs.game_has(script.id(), &script.data)
            && !folder.has(&folder.name_for(script.id()))
    };
    let profile = &inputs.settings.profile;
    let ready = |script: &CompiledScript| {
        if !is_redundant(script) {
            let (name, contents) = loose_file(profile, script.id().into(), &script.data);
            (front_end.ready)(&name, &contents);
            if let Some((name, text)) = &script.listing {
                (front_end.ready)(name, text.as_bytes());
            }
        }
    };
    let scope = |has_main| match inputs_are_sound {
        true => folder.scope(&inputs.projects, &inputs.sources, has_main),
        false => Scope::default(),
    };
    let superseded: Superseded = &|has_main| scope(has_main).scripts().collect();
    let request = inputs.request();
    let sources = assets.with_headers(files);
    let mut build = compile_over(&request, &inputs.settings, &sources, superseded, &ready);
    let mut outcome = std::mem::take(&mut build.outcome);
    outcome.scripts.retain(|script| !is_redundant(script));

    let is_complete = outcome.succeeded() && assets.errors.is_empty();
    let scope = match is_complete {
        true => scope(has_main(&outcome)),
        false => Scope::default(),
    };
    let gone = unmade(&scope, &outcome, &assets, &inputs);
    let is_whole = is_complete && is_whole(&inputs, &outcome);
    let open = || Surroundings::open(&inputs, &folder, &gone, is_whole).unwrap_or_default();
    let around = LazyCell::new(open);
    let around = || &*around;
    let has_words = assets::complete(&mut assets, &mut outcome, &inputs, &around, &folder);
    if profile.target == Target::Sci0 {
        positions::complete(&mut outcome, &assets, &around, &folder, job);
    }
    font::fit(&mut assets, inputs.settings.code_page);
    let has_built_any = !outcome.scripts.is_empty() || !assets.resources.is_empty();
    let is_kept = inputs_are_sound && outcome.succeeded() && assets.errors.is_empty()
        || job.keep_going && has_built_any && has_words;
    diagnostics.extend(assets::diagnostics(&assets, &inputs));
    diagnostics.append(&mut outcome.diagnostics);
    built
        .read
        .extend(outcome.inputs.iter().chain(&assets.named).cloned());
    if !is_kept {
        return Ok(());
    }
    settings::record(&mut assets, &inputs);
    let mut made = Made {
        inputs: &inputs,
        folder: &folder,
        build: Build { outcome, ..build },
        assets,
        scope,
    };
    let changes = made.changes(job.pack, is_whole);
    built.compiled = Some(made.build);
    let is_allowed =
        |it: &Diagnostic| matches!(it.severity, Severity::Warning(warning) if job.allows(warning));
    let changes = built.changes.insert(changes?);
    changes.warnings.retain(|it| !is_allowed(it));
    Ok(())
}

fn has_main(outcome: &Outcome) -> bool {
    outcome.scripts.first().is_some_and(|it| it.number == 0)
}

/// Whether the projects and the base game are all that there is to the game.
fn is_whole(inputs: &Inputs, outcome: &Outcome) -> bool {
    !inputs.projects.is_empty() && (has_main(outcome) || inputs.game.is_some())
}

/// The superseded files for which there is nothing new.
fn unmade(
    scope: &Scope,
    outcome: &Outcome,
    assets: &GameAssets,
    inputs: &Inputs,
) -> BTreeSet<String> {
    let mut gone = scope.superseded.clone();
    let heaps = outcome
        .scripts
        .iter()
        .map(|it| ResourceType::Heap.key(it.number));
    let compiled = outcome
        .resource_data()
        .map(|(id, _)| id.into())
        .chain(heaps);
    for id in compiled.chain(assets.resources.keys().copied()) {
        gone.remove(&inputs.settings.profile.storage.file_names.of(id));
    }
    gone
}

impl Made<'_> {
    fn changes(&mut self, pack: bool, is_whole: bool) -> Result<Changes, Diagnostic> {
        let (folder, mut products) = (self.folder, self.products());
        let stale = folder.stale(&self.scope, &products);
        let mut warnings = Vec::new();
        if is_whole && has_main(&self.build.outcome) {
            warnings.extend(folder.leftovers(&products, &self.scope));
        }
        if pack || folder.must_pack_again(&stale) {
            warnings.extend(folder.orphans(&products, &stale));
            let packed = Surroundings::open(self.inputs, folder, &stale, is_whole)
                .map_err(|cause| format!("cannot pack: {cause}"))
                .and_then(|around| match self.build.profile.target {
                    Target::Sci0 => {
                        pack::files(&mut self.build.outcome, &self.assets, &around, &stale)
                    }
                    _ => pack_later::files(&self.build, &self.assets, &around, &stale),
                })
                .map_err(Diagnostic::error)?;
            // Packing may have added to script 0.
            products = self.products();
            products.extend(packed.into_iter().map(|file| product(file, None)));
        }
        let read = (self.build.outcome.inputs.iter().chain(&self.assets.named))
            .chain(self.assets.origins.values());
        let mut changes =
            folder.changes(products, &self.scope, &stale, &read.cloned().collect())?;
        changes.warnings.extend(warnings);
        Ok(changes)
    }

    /// The scripts come before the files that speak of them.
    fn products(&self) -> Vec<Product> {
        let (outcome, assets) = (&self.build.outcome, &self.assets);
        let scripts = outcome.scripts.iter().flat_map(|script| {
            (self.build.files_of(script)).map(|file| product(file, Some(script.source.clone())))
        });
        let debug = outcome.debug_files(|name| self.folder.read(name));
        let shared = debug.chain(self.build.shared_files()).map(|file| {
            let source = FileNames::recognise(&file.0).and_then(|it| self.build.texts.get(&it.0));
            product(file, source.cloned())
        });
        let loose = assets.resources.iter().map(|(id, data)| {
            let source = assets.origins.get(id).cloned();
            let source = source.unwrap_or_else(|| bundled::ROOT.into());
            product(loose_file(&self.build.profile, *id, data), Some(source))
        });
        let speech = assets
            .speech
            .iter()
            .filter_map(|(&(line, kind), (source, data))| {
                let contents = loose::file_of(self.build.profile.storage, kind, data);
                Some(product(
                    (line.file_name(kind)?, contents),
                    Some(source.clone()),
                ))
            });
        scripts.chain(shared).chain(loose).chain(speech).collect()
    }
}

fn product((name, contents): (String, Vec<u8>), source: Option<PathBuf>) -> Product {
    Product {
        name,
        contents,
        source,
    }
}
