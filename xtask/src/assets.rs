//! `cargo xtask assets GAME`: unpacks a built game, builds it again, and compares.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use sci_assets::{
    BuildOptions, GameAssets, PREVIEWS_FOLDER, ProjectSettings, alike_in, build_folder_in,
    build_project_in, is_unpacked, unpack_game,
};
use sci_format::files::{Disk, MemoryFiles};
use sci_format::profile::{Art, Profile};
use sci_format::resource::{ResourceKey, ResourceType, Resources};

#[derive(clap::Args)]
pub struct Options {
    /// The folder of a built game of any generation
    game: PathBuf,
}

/// A resource's name, its original and what was built for it.
type Pair<'a> = (String, ResourceKey, Vec<u8>, Option<&'a Vec<u8>>);

pub fn run(options: &Options) -> Result<()> {
    let game = Resources::open_from(&Disk, [&options.game])?;
    let profile = Profile::of(&game);
    let unpacked = unpack_game(
        &game,
        &profile,
        &BTreeMap::new(),
        Some((&Disk, &options.game)),
    );
    for error in &unpacked.errors {
        println!("unreadable: {error}");
    }
    for (key, why) in &unpacked.copied {
        println!("{key} was copied, not converted: {why}");
    }
    let files: MemoryFiles = unpacked.files.into_iter().collect();
    let settings = ProjectSettings::read(&files, Path::new("")).unwrap_or_default();
    let mut build = BuildOptions::new(profile, settings.code_page.unwrap_or_default(), None);
    build.parser_tables = sci_format::vocab::ParserTables::of(&game);
    let rebuilt = build_project_in(&files, Path::new(""), &build);
    // In 256 colours the unpacked pic is a PNG already, and its palette is in the description.
    let traced = (profile.art == Art::Ega)
        .then(|| build_folder_in(&files, Path::new(PREVIEWS_FOLDER), &build));
    let errors = Vec::from_iter(traced.iter().chain([&rebuilt]).flat_map(|it| &it.errors));
    errors.iter().for_each(|error| println!("{error}"));

    println!(
        "{:<14}{:>7}{:>7}{:>10}{:>10}{:>9}",
        profile.target, "count", "same", "bytes", "rebuilt", "largest"
    );
    let mut wrong = unpacked.errors.len() + unpacked.copied.len() + errors.len();
    for &kind in ResourceType::ALL {
        wrong += compare(kind.name(), &profile, resources(kind, &game, &rebuilt));
    }
    wrong += compare("speech", &profile, speech(&game, &rebuilt)?);
    if let Some(traced) = &traced {
        wrong += compare(
            "pic, by PNG",
            &profile,
            resources(ResourceType::Pic, &game, traced),
        );
    }
    ensure!(wrong == 0, "{wrong} resources did not come back the same");
    Ok(())
}

fn resources<'a>(kind: ResourceType, game: &Resources, rebuilt: &'a GameAssets) -> Vec<Pair<'a>> {
    let keys = game.numbers_of(kind).map(|number| kind.key(number));
    let pair = |key: ResourceKey| {
        let new = rebuilt.resources.get(&key).or(rebuilt.defaults.get(&key));
        (
            key.to_string(),
            key,
            game.load(key).unwrap_or_default(),
            new,
        )
    };
    keys.filter(|&key| is_unpacked(key)).map(pair).collect()
}

fn speech<'a>(game: &Resources, rebuilt: &'a GameAssets) -> Result<Vec<Pair<'a>>> {
    let mut pairs = Vec::new();
    for line in game.speech_keys()? {
        let speech = game.load_speech(line)?.unwrap_or_default();
        for (kind, old) in [
            (ResourceType::Audio, Some(speech.sample)),
            (ResourceType::Sync, speech.sync),
        ] {
            let new = rebuilt.speech.get(&(line, kind)).map(|it| &it.1);
            pairs.extend(old.map(|old| {
                (
                    format!("the {kind} of {line}"),
                    kind.key(line.module),
                    old,
                    new,
                )
            }));
        }
    }
    Ok(pairs)
}

/// Prints a row of the table, and returns how many resources differ.
fn compare(title: &str, profile: &Profile, pairs: Vec<Pair>) -> usize {
    let (count, mut same, mut before, mut after, mut largest) = (pairs.len(), 0, 0, 0, 0);
    for (name, key, old, new) in pairs {
        match new.is_some_and(|new| alike_in(profile, key, &old, new)) {
            true => same += 1,
            false => println!("{name} differs"),
        }
        let size = new.map_or(0, Vec::len);
        (before, after, largest) = (before + old.len(), after + size, largest.max(size));
    }
    if count > 0 {
        println!("{title:<14}{count:>7}{same:>7}{before:>10}{after:>10}{largest:>9}");
    }
    count - same
}
