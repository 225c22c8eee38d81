//! Where a game's files go when no folder is given.

use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;

/// A folder of the user's data directory for the game in `game`, or `None` if there is no home.
///
/// It is named by the game's folder and a checksum of that folder's path, since names alone
/// repeat: many games are built into `out`, and from one template.
pub fn default_save_folder(game: &Path) -> Option<PathBuf> {
    let data = etcetera::base_strategy::choose_native_strategy()
        .ok()?
        .data_dir();
    let game = game.canonicalize().unwrap_or_else(|_| game.to_owned());
    let name = game
        .file_name()
        .unwrap_or("game".as_ref())
        .to_string_lossy();
    let checksum = crc32fast::hash(game.as_os_str().as_encoded_bytes());
    Some(data.join("sci").join(format!("{name}-{checksum:08x}")))
}
