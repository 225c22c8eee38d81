//! What the checks in other interpreters share: finding a program, and packing a game for it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Result, anyhow};
use sci_format::resource::volume::{MAP_NAME, PACKED_VOLUME_NAME};
use sci_format::resource::{ResourceId, Resources};

/// Debian's place for ScummVM, which is not on root's path.
const GAMES_FOLDER: &str = "/usr/games";

pub type Game = BTreeMap<ResourceId, Vec<u8>>;

pub fn find_program(name: &str) -> Option<PathBuf> {
    let name = format!("{name}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH").unwrap_or_default())
        .chain([GAMES_FOLDER.into()])
        .map(|folder| folder.join(&name))
        .find(|program| program.is_file())
}

pub fn read_all(resources: &Resources) -> Result<Game> {
    resources
        .ids()
        .map(|id| Ok((id, resources.read(id)?)))
        .collect()
}

/// Makes the folder, and packs the game into it as `sc --pack` does.
pub fn write_packed(game: Game, folder: &Path) -> Result<()> {
    let packed = sc::cli::pack_alone(game).map_err(|message| anyhow!(message))?;
    fs::create_dir(folder)?;
    fs::write(folder.join(MAP_NAME), packed.map)?;
    Ok(fs::write(folder.join(PACKED_VOLUME_NAME), packed.volume)?)
}
