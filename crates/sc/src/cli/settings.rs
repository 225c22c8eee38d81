//! What kind of game is being built: as the command line says, or else as its folders remember.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use sci_assets::{AssetError, Assets, ProjectSettings};
use sci_format::code_page::{self, CodePage};
use sci_format::resource::{Resources, loose};
use sci_format::vocab::CODE_PAGE;

use super::arguments::Arguments;
use super::inputs::Inputs;
use crate::source::project::GameIni;
use crate::{Diagnostic, Disk, FileSource, Settings, Warning};

/// Sets the settings of `inputs`, and reads its words by them.
pub fn settle(inputs: &mut Inputs, arguments: &Arguments) -> Result<(), String> {
    let of_project = of_projects(inputs, arguments)?;
    let of_output = recorded_in(&arguments.output);
    let of_game = match &inputs.game {
        Some((_, game)) => code_page::recorded(game).map_err(|error| error.to_string()),
        None => Ok(None),
    };
    let code_page = match arguments.code_page.or(of_project) {
        Some(code_page) => code_page,
        None => (of_output.clone()?.or(of_game.clone()?)).unwrap_or_default(),
    };
    if let Ok(Some(earlier)) = of_output
        && earlier != code_page
        && inputs.projects.is_empty()
        && !arguments.allow.contains(&Warning::CodePage)
    {
        let output = arguments.output.display();
        let message = format!(
            "{output} was built in code page {earlier}; build all of it again in {code_page}"
        );
        (inputs.diagnostics).push(Diagnostic::warning(Warning::CodePage, message));
    }
    inputs.records_code_page =
        code_page != CodePage::default() || of_output != Ok(None) || of_game != Ok(None);
    inputs.settings = Settings {
        code_page,
        allowed_topics: arguments.allow.topics(),
        ..Settings::default()
    };
    inputs.words = inputs.words.take().map(|it| it.in_code_page(code_page));
    Ok(())
}

/// Tells the compiler which resources the game has, if whole projects are being built.
pub fn list_resources(inputs: &mut Inputs, assets: &Assets) {
    // A `src` folder, or SCI Companion's sources without their game, have the rest elsewhere.
    let is_source_alone = |folder: &PathBuf| {
        let real = Disk.identity(&Path::new(".").join(folder));
        real.file_name()
            .is_some_and(|name| name.eq_ignore_ascii_case("src"))
            || matches!(GameIni::in_folder(&Disk, folder), Ok(Some(_)))
    };
    let has_resources = !assets.origins.is_empty() || inputs.game.is_some();
    if inputs.projects.is_empty() || !has_resources && inputs.projects.iter().any(is_source_alone) {
        return;
    }
    let mut present = BTreeSet::from_iter(super::assets::library_assets().into_keys());
    present.extend(assets.origins.keys().chain(assets.defaults.keys()));
    present.extend(inputs.game.iter().flat_map(|game| game.1.ids()));
    for loose in inputs
        .projects
        .iter()
        .filter_map(|it| Resources::open([it]).ok())
    {
        present.extend(loose.ids());
    }
    inputs.settings.resources = Some(present);
}

/// Adds the resource by which `sci` and the next build know the code page.
pub fn record(assets: &mut Assets, inputs: &Inputs) {
    if inputs.records_code_page {
        let data = code_page::write(inputs.settings.code_page);
        assets.resources.insert(CODE_PAGE, data);
    }
}

/// What the named projects say, or those in which the named scripts lie.
fn of_projects(inputs: &Inputs, arguments: &Arguments) -> Result<Option<CodePage>, String> {
    let plain = |folder: &PathBuf| folder.strip_prefix(".").unwrap_or(folder).to_owned();
    let mut folders = Vec::from_iter(inputs.projects.iter().map(plain));
    for folder in inputs.source_folders() {
        let real = Disk.identity(&Path::new(".").join(folder));
        let is_src = (real.file_name()).is_some_and(|name| name.eq_ignore_ascii_case("src"));
        folders.push(folder.into());
        if is_src && inputs.projects.is_empty() {
            folders.push(folder.join(".."));
        }
    }
    let mut found: Option<(PathBuf, CodePage)> = None;
    for folder in folders {
        let file = Path::new(sci_assets::PROJECT_FILE);
        let first = |errors: Vec<AssetError>| errors[0].to_string();
        let settings = ProjectSettings::read(&sci_assets::Disk, &folder).map_err(first)?;
        match (&found, settings.code_page) {
            (Some((other, earlier)), Some(own))
                if own != *earlier && arguments.code_page.is_none() =>
            {
                let (other, folder) = (other.join(file), folder.join(file));
                return Err(format!(
                    "{} names code page {earlier}, and {} names {own}; a game has one",
                    other.display(),
                    folder.display()
                ));
            }
            (_, Some(own)) => found = Some((folder, own)),
            (_, None) => {}
        }
    }
    Ok(found.map(|(_, code_page)| code_page))
}

fn recorded_in(output: &Path) -> Result<Option<CodePage>, String> {
    let name = CODE_PAGE.file_name();
    let mut paths = [output.join(&name), output.join(name.to_uppercase())].into_iter();
    let Some(path) = paths.find(|path| path.is_file()) else {
        return Ok(None);
    };
    let cannot = |cause: String| format!("cannot read {}: {cause}", path.display());
    let bytes = Disk.read(&path).map_err(|it| cannot(it.to_string()))?;
    let read = loose::read(CODE_PAGE.kind, &bytes).and_then(code_page::read);
    read.map(Some).map_err(|it| cannot(it.to_string()))
}
