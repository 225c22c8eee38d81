//! `--unpack`: a built game's assets as the files of a project.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use sci_assets::Memory;
use sci_format::code_page::{self, CodePage};
use sci_format::profile::Profile;
use sci_format::resource::{ResourceKey, ResourceType, Resources};

use super::output::Output;

use crate::source::find_ignoring_case;
use crate::source::project::GameIni;
use crate::{Diagnostic, Disk, Warning};

/// What can be read is written, even if some resources are damaged.
pub fn run(game: &Path, output: &Path, code_page: Option<CodePage>) -> Vec<Diagnostic> {
    let mut resources = match Resources::open_from(&Disk, [game]) {
        Ok(resources) if resources.keys().any(sci_assets::is_unpacked) => resources,
        Ok(_) => {
            return vec![Diagnostic::error(format!(
                "{} is not a built game: it has no assets",
                game.display()
            ))];
        }
        Err(error) => return vec![Diagnostic::error(error.to_string())],
    };
    if let Some(code_page) = code_page {
        code_page::set(&mut resources, code_page);
    }
    let mut diagnostics = Vec::new();
    let files = assets(game, &resources, &mut diagnostics);
    diagnostics.extend(write(&files, output).err().map(Diagnostic::error));
    diagnostics
}

pub fn assets(game: &Path, resources: &Resources, diagnostics: &mut Vec<Diagnostic>) -> Memory {
    let unpacked = sci_assets::unpack_game(
        resources,
        &Profile::of(resources),
        &names(game, resources),
        Some((&Disk, game)),
    );
    diagnostics.extend(unpacked.copied.iter().map(|(id, why)| {
        Diagnostic::warning(Warning::Project, format!("{id} is copied as it is: {why}"))
    }));
    diagnostics.extend(
        unpacked
            .errors
            .iter()
            .map(|it| Diagnostic::error(it.to_string())),
    );
    unpacked.files
}

/// The names that a `game.ini` gives to resources.
fn names(game: &Path, resources: &Resources) -> BTreeMap<ResourceKey, String> {
    let Ok(Some(ini)) = GameIni::in_folder(&Disk, game) else {
        return BTreeMap::new();
    };
    let of_kind = |kind: ResourceType| {
        ini.section(kind.name())
            .into_iter()
            .map(move |(number, name)| (kind.key(number), name))
    };
    // SCI Companion calls a resource that has no name `n012`.
    let is_named = |(id, name): &(ResourceKey, String)| {
        resources.has(*id) && *name != format!("n{:03}", id.number)
    };
    ResourceType::ALL
        .iter()
        .copied()
        .flat_map(of_kind)
        .filter(is_named)
        .collect()
}

fn write(files: &Memory, output: &Path) -> Result<(), String> {
    // A file is replaced in whatever letter case its name has.
    let edited = files.iter().filter_map(|(path, bytes)| {
        let path = find_ignoring_case(&Disk, output, path)?;
        (fs::read(&path).is_ok_and(|old| old != *bytes)).then(|| path.display().to_string())
    });
    let edited: Vec<String> = edited.collect();
    if let [first, rest @ ..] = &edited[..] {
        let others = if rest.is_empty() {
            String::new()
        } else {
            format!(" and {} more", rest.len())
        };
        return Err(format!(
            "unpacking would overwrite {first}{others}; give another folder with -o"
        ));
    }
    store(files, output)
}

pub fn store(files: &Memory, output: &Path) -> Result<(), String> {
    let mut folders = BTreeMap::<_, Vec<_>>::new();
    for (path, bytes) in files {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        (folders.entry(path.parent()).or_default()).push((name, bytes));
    }
    folders.into_iter().try_for_each(|(folder, files)| {
        let folder = folder.unwrap_or(Path::new(""));
        let spelled = find_ignoring_case(&Disk, output, folder);
        let staged = Output::new(&spelled.unwrap_or_else(|| output.join(folder)));
        (files.iter()).for_each(|(name, bytes)| staged.stage(name, bytes));
        staged.commit()
    })
}
