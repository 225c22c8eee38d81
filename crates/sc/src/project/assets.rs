//! The assets of the projects of a job, and the bundled ones that a build needs.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use sci_assets::{
    ASSETS_FOLDER, AssetError, BuildOptions, GameAssets, Place, build_folder_in, build_headers_in,
    build_project_in, build_vocabulary_in, unbuilt_images,
};
use sci_format::resource::{Kind, ResourceId, Resources};
use sci_format::vocab::Words;

use super::inputs::{Inputs, no_scripts};
use super::output::OutputFolder;
use super::surroundings::Surroundings;
use crate::source::bundled;
use crate::source::decode::decode_in;
use crate::{Diagnostic, Label, MemoryFiles, Outcome, Severity, SourceFile, Warning};

/// The folder of the library scripts that need the library's assets.
const ADVENTURE_FOLDER: &str = "adventure";
const STANDARD_FONT: ResourceId = ResourceId::new(Kind::Font, 0);
/// Sierra's interpreter reports faults in this font.
const FAULT_FONT: ResourceId = ResourceId::new(Kind::Font, 999);

/// Builds the assets of all projects. Their vocabulary becomes that of the `inputs`.
pub fn build(inputs: &mut Inputs) -> GameAssets {
    let mut all = GameAssets::default();
    let (profile, code_page) = (inputs.settings.profile, inputs.settings.code_page);
    let mut options =
        BuildOptions::new(profile, code_page, inputs.game.as_ref().map(|game| &game.1));
    options.previous_words = previous_words(inputs, &options);
    let mut projects: Vec<&Path> = inputs
        .projects
        .iter()
        .map(|folder| folder.strip_prefix(".").unwrap_or(folder))
        .collect();
    projects.sort();
    projects.dedup_by_key(|folder| inputs.files.identity(&Path::new(".").join(folder)));
    for project in projects {
        let assets = build_project_in(inputs.files, project, &options);
        if assets.origins.is_empty() && assets.errors.is_empty() && inputs.sources.is_empty() {
            let folder = Some(project)
                .filter(|folder| !folder.as_os_str().is_empty())
                .unwrap_or(Path::new("."));
            inputs
                .diagnostics
                .push(Diagnostic::error(no_scripts(folder)));
        }
        all.merge(assets);
    }
    if let Some(project) = inputs.enclosing_project() {
        all.merge(build_vocabulary_in(inputs.files, &project, &options));
        all.merge(build_headers_in(inputs.files, &project, &options));
    }
    inputs.header_folders = all.header_folders();
    let words = options.parser_tables.words.into();
    inputs.builds_words = all.origins.contains_key(&words);
    if let Some(path) = all.origins.get(&words) {
        let words = all
            .resources
            .get(&words)
            .map(|data| Words::read(data).map(|words| words.in_code_page(code_page)))
            .transpose();
        inputs.words = words.unwrap_or_else(|error| {
            all.errors
                .push(AssetError::in_file(path, error.to_string()));
            None
        });
    }
    all
}

/// The words that scripts which are not being rebuilt were compiled with.
fn previous_words(inputs: &Inputs, options: &BuildOptions) -> Option<Words> {
    let words = |game: &Resources| game.load_as(options.parser_tables.words, Words::read).ok();
    let of_last_build = Resources::open_from(inputs.files, [&inputs.job.output])
        .ok()
        .and_then(|output| words(&output));
    of_last_build.or_else(|| words(&inputs.game.as_ref()?.1))
}

/// Squares the assets with what the compiler made. Returns whether its word-strings have their
/// true numbers, which they lack if the project's vocabulary failed.
pub fn complete<'a>(
    assets: &mut GameAssets,
    outcome: &mut Outcome,
    inputs: &Inputs,
    around: &dyn Fn() -> &'a Surroundings,
    folder: &OutputFolder,
) -> bool {
    for (id, _) in outcome.resource_data() {
        if let Some(path) = assets.origins.get(&id.into()) {
            assets.errors.push(AssetError::in_file(
                path,
                format!("the compiler writes {id} too"),
            ));
            assets.resources.remove(&id.into());
        }
    }
    add_bundled(assets, outcome, inputs, around, folder);
    let has_words = !inputs.builds_words || inputs.words.is_some();
    let missed_words = Severity::Warning(Warning::NoVocabulary);
    outcome
        .diagnostics
        .retain(|diagnostic| has_words || diagnostic.severity != missed_words);
    has_words
}

/// Adds the bundled resources that the game needs, unless it has its own anywhere.
fn add_bundled<'a>(
    assets: &mut GameAssets,
    outcome: &Outcome,
    inputs: &Inputs,
    around: &dyn Fn() -> &'a Surroundings,
    folder: &OutputFolder,
) {
    let mut defaults = std::mem::take(&mut assets.defaults);
    let adventure = Path::new(bundled::ROOT).join(ADVENTURE_FOLDER);
    if outcome
        .scripts
        .iter()
        .any(|script| script.source.starts_with(&adventure))
    {
        defaults.extend(
            library_assets()
                .into_iter()
                .map(|(id, data)| (id.into(), data)),
        );
    }
    defaults.retain(|&id, data| {
        let around = around();
        let is_bundled = || {
            folder.has_bundled(&inputs.settings.profile.storage.file_names.of(id))
                || around.read(id).is_ok_and(|it| it == *data)
        };
        let has_own = around.base_has(id) || around.contains(id) && !is_bundled();
        !assets.origins.contains_key(&id) && !has_own
    });
    assets.resources.extend(defaults);
}

/// The fonts and the cursor of the adventure library.
pub fn library_assets() -> BTreeMap<ResourceId, Vec<u8>> {
    let files: MemoryFiles = bundled::FILES.iter().copied().collect();
    let assets = build_folder_in(&files, Path::new(ASSETS_FOLDER), &BuildOptions::default());
    assert_eq!(assets.errors, [], "the library's assets build");
    let resources = assets.resources.into_iter();
    let mut resources =
        BTreeMap::from_iter(resources.filter_map(|(key, data)| Some((ResourceId::of(key)?, data))));
    resources.insert(FAULT_FONT, resources[&STANDARD_FONT].clone());
    resources
}

pub fn diagnostics(assets: &GameAssets, inputs: &Inputs) -> Vec<Diagnostic> {
    let error = |error| diagnostic(error, inputs);
    let warning = |warning| Diagnostic {
        severity: Severity::Warning(Warning::CodePage),
        ..error(warning)
    };
    let warnings = assets
        .code_page_warnings
        .iter()
        .filter(|_| !inputs.job.allows(Warning::CodePage));
    let projects = (inputs.projects.iter()).filter(|_| !inputs.job.allows(Warning::Project));
    let projects = projects.map(|folder| folder.strip_prefix(".").unwrap_or(folder));
    let unbuilt = projects
        .flat_map(|folder| unbuilt_images(inputs.files, folder, assets, &inputs.settings.profile));
    let hint = |hint| Diagnostic {
        severity: Severity::Warning(Warning::Project),
        ..diagnostic(&hint, inputs)
    };
    assets
        .errors
        .iter()
        .map(error)
        .chain(unbuilt.map(hint))
        .chain(warnings.map(warning))
        .collect()
}

fn diagnostic(error: &AssetError, inputs: &Inputs) -> Diagnostic {
    let (message, label) = match (text_label(error, inputs), inputs.job.labels_whole_files) {
        (Some(label), _) => (error.message.clone(), Some(label)),
        // An editor needs the file apart from the message, even where there is no line to show.
        (None, true) => {
            let file = Arc::new(SourceFile::new(&error.path, ""));
            (
                error.to_string(),
                Some(Label {
                    file,
                    range: 0..0,
                    message: String::new(),
                }),
            )
        }
        (None, false) => (error.to_string(), None),
    };
    Diagnostic {
        labels: Vec::from_iter(label),
        notes: Vec::from_iter(error.help.clone()),
        ..Diagnostic::error(message)
    }
}

fn text_label(error: &AssetError, inputs: &Inputs) -> Option<Label> {
    let Place::Text(span) = error.place else {
        return None;
    };
    let file = SourceFile::new(
        &error.path,
        decode_in(
            inputs.files.read(&error.path).ok()?,
            inputs.settings.code_page,
        )
        .ok()?
        .text,
    );
    let (start, line) = (
        *file.line_starts().get(span.line.checked_sub(1)?)? as usize,
        file.line(span.line),
    );
    let offset = |column: usize| {
        start
            + line
                .char_indices()
                .nth(column.saturating_sub(1))
                .map_or(line.len(), |(at, _)| at)
    };
    let range = offset(span.column)..offset(span.column + span.length);
    Some(Label {
        file: Arc::new(file),
        range,
        message: String::new(),
    })
}
