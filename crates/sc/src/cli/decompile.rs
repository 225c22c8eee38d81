//! `--decompile` and `--patch`: from a built game to a project, and from that to a mod.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use sci_format::code_page;
use sci_format::printable;
use sci_format::resource::Resources;
use sci_format::text_file;

use super::arguments::Arguments;
use super::{build, generated, unpack};
use crate::decompile::{self, Decompiled, NAMES_FILE};
use crate::source::find_ignoring_case;
use crate::{Diagnostic, Disk, Warning};

pub fn run(game: &Path, arguments: &Arguments) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    match project(game, arguments, &mut diagnostics) {
        Ok(counts) => _ = writeln!(io::stdout(), "{counts}"),
        Err(message) => diagnostics.push(Diagnostic::error(message)),
    }
    diagnostics
}

fn project(
    game: &Path,
    arguments: &Arguments,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<String, String> {
    let output = &arguments.output;
    if fs::canonicalize(game).is_ok_and(|game| fs::canonicalize(output).is_ok_and(|it| it == game))
    {
        return Err(format!(
            "{} is the game itself; give another folder with -o",
            output.display()
        ));
    }
    let mut resources = Resources::open_from(&Disk, [game]).map_err(|error| error.to_string())?;
    if let Some(code_page) = arguments.code_page {
        code_page::set(&mut resources, code_page);
    }
    let mut done = decompile::game(&resources, names_in(output)?.as_deref())
        .map_err(|cause| format!("cannot decompile {}: {cause}", game.display()))?;
    let left = done.left.iter().map(|(number, reason)| {
        Diagnostic::warning(
            Warning::Project,
            format!("script {number} stays as the game has it: {reason}"),
        )
    });
    diagnostics.extend(left);
    let mut files = unpack::assets(game, &resources, diagnostics);
    files.append(&mut done.files);
    generated::write(files, output, &[NAMES_FILE])?;
    Ok(counts(&done))
}

fn names_in(folder: &Path) -> Result<Option<String>, String> {
    let Some(path) = find_ignoring_case(&Disk, folder, Path::new(NAMES_FILE)) else {
        return Ok(None);
    };
    let cannot = |cause: &str| format!("cannot read {}: {cause}", path.display());
    let bytes = fs::read(&path).map_err(|error| cannot(&error.to_string()))?;
    Ok(Some(text_file::decode(bytes).map_err(cannot)?.text))
}

fn counts(done: &Decompiled) -> String {
    let (assembly, left) = (done.assembly.len(), done.left.len());
    format!(
        "Scripts: {} decompiled, {left} left as they are. Routines: {} proven equivalent, {assembly} as asm.",
        done.scripts, done.proven
    )
}

pub fn patch(project: &Path, arguments: &Arguments) -> Vec<Diagnostic> {
    let game = arguments.game.as_deref().unwrap_or(project);
    let mut patch = decompile::patch(project, game, &build::job(arguments).options, &Disk);
    if let Some(files) = patch.files {
        let names: Vec<&str> = files.iter().map(|file| file.0.as_str()).collect();
        let summary = match names[..] {
            [] => "Nothing differs from the game.".into(),
            _ => format!("Differing from the game: {}", names.join(" ")),
        };
        let files = files
            .into_iter()
            .map(|(name, data)| (PathBuf::from(name), data));
        match generated::write(files.collect(), &arguments.output, &[]) {
            Ok(()) => _ = writeln!(io::stdout(), "{}", printable(&summary)),
            Err(message) => patch.diagnostics.push(Diagnostic::error(message)),
        }
    }
    patch.diagnostics
}
