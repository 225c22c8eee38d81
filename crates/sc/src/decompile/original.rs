//! The copy of the game that a decompiled project keeps, from which its builds take their numbers.

use sci_format::profile::Profile;
use sci_format::resource::{Packer, ResourceKey, ResourceType, Resources};
use sci_format::vocab;

use crate::MemoryFiles;
use crate::built::loose_file;

/// By it, `sc` finds the game beside the sources.
const GAME_INI: &str =
    "; The built game in this folder is the one that was decompiled.\n[Game]\nLanguage=sc\n";

pub struct Original {
    pub files: Vec<(String, Vec<u8>)>,
    /// Read back from the files, as a build will.
    pub resources: Resources,
}

/// The packer makes its own maps. The game's library scripts become the project's own.
fn is_copied(key: ResourceKey) -> bool {
    key.kind != ResourceType::AudioMap && key != vocab::LIBRARY.into()
}

/// In a volume if that can hold it, and otherwise as loose files.
pub fn copy(game: &Resources, profile: &Profile) -> Result<Original, String> {
    let keys = || game.keys().filter(|&key| is_copied(key));
    let contents: Vec<_> = keys()
        .filter_map(|key| Some((key, game.load(key).ok()?)))
        .collect();
    let open = |mut files: Vec<(String, Vec<u8>)>| {
        let mut folder = MemoryFiles::default();
        (files.iter()).for_each(|(name, data)| folder.insert(format!("game/{name}"), &data[..]));
        files.push(("game.ini".into(), GAME_INI.into()));
        let resources = Resources::open_from(&folder, ["game"]).map_err(|it| it.to_string())?;
        Ok(Original { files, resources })
    };
    let mut packer = Packer::new(profile.storage);
    (contents.iter()).for_each(|(key, data)| packer.add(*key, &data[..]));
    let packed = packer.finish().ok().and_then(|files| open(files).ok());
    match packed.filter(|it| Profile::of(&it.resources) == *profile) {
        Some(packed) => Ok(packed),
        None => open(
            contents
                .iter()
                .map(|(key, data)| loose_file(profile, *key, data))
                .collect(),
        ),
    }
}
