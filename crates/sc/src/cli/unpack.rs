//! `--unpack`: a built game's assets as the files of a project.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use sci_assets::Memory;
use sci_format::code_page::{self, CodePage};
use sci_format::resource::{Kind, ResourceId, Resources};

use super::output::Output;

use crate::source::project::GameIni;
use crate::{Diagnostic, Disk, Warning};

/// What can be read is written, even if some resources are damaged.
pub fn run(game: &Path, output: &Path, code_page: Option<CodePage>) -> Vec<Diagnostic> {
    let mut resources = match Resources::open([game]) {
        Ok(resources) if resources.ids().any(sci_assets::is_asset) => resources,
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
    let unpacked = sci_assets::unpack(&resources, &names(game, &resources));
    let copied = unpacked.copied.iter().map(|(id, why)| {
        Diagnostic::warning(Warning::Project, format!("{id} is copied as it is: {why}"))
    });
    let errors = unpacked
        .errors
        .iter()
        .map(ToString::to_string)
        .chain(write(&unpacked.files, output).err());
    copied.chain(errors.map(Diagnostic::error)).collect()
}

/// The names that a `game.ini` gives to resources.
fn names(game: &Path, resources: &Resources) -> BTreeMap<ResourceId, String> {
    let Ok(Some(ini)) = GameIni::in_folder(&Disk, game) else {
        return BTreeMap::new();
    };
    let of_kind = |kind: Kind| {
        ini.section(kind.name())
            .into_iter()
            .map(move |(number, name)| (ResourceId::new(kind, number), name))
    };
    // SCI Companion calls a resource that has no name `n012`.
    let is_named = |(id, name): &(ResourceId, String)| {
        resources.contains(*id) && *name != format!("n{:03}", id.number)
    };
    Kind::ALL
        .into_iter()
        .flat_map(of_kind)
        .filter(is_named)
        .collect()
}

fn write(files: &Memory, output: &Path) -> Result<(), String> {
    let edited = files
        .iter()
        .filter(|(path, bytes)| fs::read(output.join(path)).is_ok_and(|old| old != **bytes));
    let edited: Vec<String> = edited
        .map(|(path, _)| output.join(path).display().to_string())
        .collect();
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
    let mut folders = BTreeMap::new();
    for (path, bytes) in files {
        let folder = output.join(path.parent().unwrap_or(Path::new("")));
        let staged = folders
            .entry(folder)
            .or_insert_with_key(|folder| Output::new(folder));
        staged.stage(
            &path.file_name().unwrap_or_default().to_string_lossy(),
            bytes,
        );
    }
    folders.into_values().try_for_each(Output::commit)
}
