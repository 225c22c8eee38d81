//! `cargo xtask assets GAME`: unpacks a built game, builds it again, and compares.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use sci_assets::{
    Assets, PREVIEWS_FOLDER, alike, build_folder_in, build_project_in, is_asset, unpack,
};
use sci_format::resource::{Kind, ResourceId, Resources};

#[derive(clap::Args)]
pub struct Options {
    /// The folder of a built game
    game: PathBuf,
}

pub fn run(options: &Options) -> Result<()> {
    let game = Resources::open([&options.game])?;
    let unpacked = unpack(&game, &BTreeMap::new());
    for error in &unpacked.errors {
        println!("unreadable: {error}");
    }
    for (id, why) in &unpacked.copied {
        println!("{id} was copied, not converted: {why}");
    }
    let files: sc::MemoryFiles = unpacked.files.clone().into_iter().collect();
    let settings = sci_assets::ProjectSettings::read(&files, Path::new("")).unwrap_or_default();
    let code_page = settings.code_page.unwrap_or_default();
    let rebuilt = build_project_in(&files, Path::new(""), None, code_page);
    let traced = build_folder_in(&files, Path::new(PREVIEWS_FOLDER), code_page);
    for error in rebuilt.errors.iter().chain(&traced.errors) {
        println!("{error}");
    }
    println!(
        "{:<14}{:>7}{:>7}{:>10}{:>10}{:>9}",
        "", "count", "same", "bytes", "rebuilt", "largest"
    );
    let mut wrong = unpacked.errors.len() + unpacked.copied.len();
    for kind in Kind::ALL {
        wrong += compare(kind.name(), kind, &game, &rebuilt);
    }
    wrong += compare("pic, by PNG", Kind::Pic, &game, &traced);
    ensure!(wrong == 0, "{wrong} resources did not come back the same");
    Ok(())
}

/// Prints a row of the table, and returns how many resources differ.
fn compare(title: &str, kind: Kind, game: &Resources, rebuilt: &Assets) -> usize {
    let ids = game
        .numbers(kind)
        .map(|number| ResourceId::new(kind, number));
    let (mut count, mut same, mut before, mut after, mut largest) = (0, 0, 0, 0, 0);
    for id in ids.filter(|&id| is_asset(id)) {
        let old = game.read(id).unwrap_or_default();
        let new = rebuilt.resources.get(&id).or(rebuilt.defaults.get(&id));
        match new.is_some_and(|new| alike(id, &old, new)) {
            true => same += 1,
            false => println!("{id} differs"),
        }
        let size = new.map_or(0, Vec::len);
        (count, before, after, largest) = (
            count + 1,
            before + old.len(),
            after + size,
            largest.max(size),
        );
    }
    if count > 0 {
        println!("{title:<14}{count:>7}{same:>7}{before:>10}{after:>10}{largest:>9}");
    }
    count - same
}
