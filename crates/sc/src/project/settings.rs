//! What kind of game is being built: as the job says, or else as its folders remember.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use sci_assets::{AssetError, GameAssets, ProjectSettings};
use sci_format::code_page::{self, CodePage};
use sci_format::profile::{Profile, Target, record};
use sci_format::resource::{ResourceId, Resources, loose};
use sci_format::vocab::{CLASS_TABLE, CODE_PAGE, TARGET};

use super::inputs::Inputs;
use super::output::OutputFolder;
use crate::source::project::GameIni;
use crate::{Diagnostic, Settings, Warning};

/// Sets the settings of `inputs`, and reads its words by them.
pub fn settle(inputs: &mut Inputs, output: &OutputFolder) -> Result<(), String> {
    let job = inputs.job;
    let of_project = of_projects(inputs, "code page", job.code_page, |it| it.code_page)?;
    inputs.sierra = job.options.sierra
        || of_projects(inputs, "dialect", None, |it| it.sierra.then_some(true))?.is_some();
    let of_output = recorded_in(inputs, output, CODE_PAGE, code_page::read);
    let of_game = match &inputs.game {
        Some((_, game)) => code_page::recorded(game).map_err(|error| error.to_string()),
        None => Ok(None),
    };
    let code_page = match of_project {
        Some(code_page) => code_page,
        None => (of_output.clone()?.or(of_game.clone()?)).unwrap_or_default(),
    };
    if let Ok(Some(earlier)) = of_output
        && earlier != code_page
        && inputs.projects.is_empty()
        && !job.allows(Warning::CodePage)
    {
        let output = job.output.display();
        let message = format!(
            "{output} was built in code page {earlier}; build all of it again in {code_page}"
        );
        (inputs.diagnostics).push(Diagnostic::warning(Warning::CodePage, message));
    }
    inputs.records_code_page =
        code_page != CodePage::default() || of_output != Ok(None) || of_game != Ok(None);
    inputs.settings = Settings {
        code_page,
        profile: profile(inputs, output)?,
        allowed_topics: job.allowed_topics.clone(),
        ..Settings::default()
    };
    inputs.words = inputs.words.take().map(|it| it.in_code_page(code_page));
    Ok(())
}

/// A game's own profile counts, since its features may cross those of the generations.
fn profile(inputs: &Inputs, output: &OutputFolder) -> Result<Profile, String> {
    let job = inputs.job;
    let asked = of_projects(inputs, "target", job.target, |it| it.target)?;
    if let Some((folder, game)) = &inputs.game {
        let profile = Profile::of(game);
        return match asked.filter(|&target| target != profile.target) {
            Some(target) => Err(format!(
                "{} holds a game for {}, which cannot run scripts for {target}",
                folder.display(),
                profile.target
            )),
            None => Ok(profile),
        };
    }
    let recorded = recorded_in(inputs, output, TARGET, record::read)?;
    let earlier = recorded.or(output.has_written(CLASS_TABLE).then(Target::default));
    match asked
        .zip(earlier)
        .filter(|(asked, earlier)| asked != earlier)
    {
        // Its selector numbers, and the names of its files, are those of the other target.
        Some((asked, earlier)) => Err(format!(
            "{} was built for {earlier}; to build for {asked}, give another folder with -o",
            job.output.display()
        )),
        None => Ok(asked.or(recorded).unwrap_or_default().profile()),
    }
}

/// Tells the compiler which resources the game has, if whole projects are being built.
pub fn list_resources(inputs: &mut Inputs, assets: &GameAssets) {
    // A `src` folder, or SCI Companion's sources without their game, have the rest elsewhere.
    let is_source_alone = |folder: &PathBuf| {
        inputs.is_src(folder) || matches!(GameIni::in_folder(inputs.files, folder), Ok(Some(_)))
    };
    let has_resources = !assets.origins.is_empty() || inputs.game.is_some();
    if inputs.projects.is_empty() || !has_resources && inputs.projects.iter().any(is_source_alone) {
        return;
    }
    let mut present = BTreeSet::from_iter(super::assets::library_assets().into_keys());
    let own = assets.origins.keys().chain(assets.defaults.keys());
    present.extend(own.copied().filter_map(ResourceId::of));
    present.extend(inputs.game.iter().flat_map(|game| game.1.ids()));
    for loose in inputs
        .projects
        .iter()
        .filter_map(|it| Resources::open_from(inputs.files, [it]).ok())
    {
        present.extend(loose.ids());
    }
    inputs.settings.resources = Some(present);
}

/// Adds the resource by which `sci` and the next build know the code page.
pub fn record(assets: &mut GameAssets, inputs: &Inputs) {
    if inputs.records_code_page {
        let data = code_page::write(inputs.settings.code_page);
        assets.resources.insert(CODE_PAGE.into(), data);
    }
}

/// What the job has `given`, or else the named projects say, or those in which the named scripts lie.
fn of_projects<T: Copy + PartialEq + Display>(
    inputs: &Inputs,
    what: &str,
    given: Option<T>,
    setting: fn(ProjectSettings) -> Option<T>,
) -> Result<Option<T>, String> {
    let plain = |folder: &PathBuf| folder.strip_prefix(".").unwrap_or(folder).to_owned();
    let mut folders = Vec::from_iter(inputs.projects.iter().map(plain));
    for folder in inputs.source_folders() {
        folders.push(folder.into());
        if inputs.is_src(folder) && inputs.projects.is_empty() {
            folders.push(folder.join(".."));
        }
    }
    let mut found: Option<(PathBuf, T)> = None;
    for folder in folders {
        let file = Path::new(sci_assets::PROJECT_FILE);
        let first = |errors: Vec<AssetError>| errors[0].to_string();
        let settings = ProjectSettings::read(inputs.files, &folder).map_err(first)?;
        match (&found, setting(settings)) {
            (Some((other, earlier)), Some(own)) if own != *earlier && given.is_none() => {
                let (other, folder) = (other.join(file), folder.join(file));
                return Err(format!(
                    "{} names {what} {earlier}, and {} names {own}; a game has one",
                    other.display(),
                    folder.display()
                ));
            }
            (_, Some(own)) => found = Some((folder, own)),
            (_, None) => {}
        }
    }
    Ok(given.or(found.map(|(_, value)| value)))
}

fn recorded_in<T>(
    inputs: &Inputs,
    output: &OutputFolder,
    id: ResourceId,
    read: fn(&[u8]) -> sci_format::Result<T>,
) -> Result<Option<T>, String> {
    let Some(path) = output.path_of(&output.name_for(id)) else {
        return Ok(None);
    };
    let cannot = |cause: String| format!("cannot read {}: {cause}", path.display());
    let bytes = inputs
        .files
        .read(&path)
        .map_err(|it| cannot(it.to_string()))?;
    let read = loose::read(id.kind, &bytes).and_then(read);
    read.map(Some).map_err(|it| cannot(it.to_string()))
}
