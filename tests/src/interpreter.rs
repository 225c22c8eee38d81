//! What the checks in other interpreters share: finding a program, and packing a game for it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Result, anyhow};
use sci_format::profile::Target;
use sci_format::resource::{Packer, ResourceId, ResourceKey, Resources};

use crate::stand_ins;

/// Debian's place for ScummVM, which is not on root's path.
const GAMES_FOLDER: &str = "/usr/games";

#[derive(Clone)]
pub struct Game {
    pub target: Target,
    pub resources: BTreeMap<ResourceKey, Vec<u8>>,
}

pub fn find_program(name: &str) -> Option<PathBuf> {
    let name = format!("{name}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH").unwrap_or_default())
        .chain([GAMES_FOLDER.into()])
        .map(|folder| folder.join(&name))
        .find(|program| program.is_file())
}

impl Game {
    pub fn read(resources: &Resources, target: Target) -> Result<Self> {
        let load = |key| Ok((key, resources.load(key)?));
        let resources = resources.keys().map(load).collect::<Result<_>>()?;
        Ok(Self { target, resources })
    }

    /// Makes the folder, and packs the game into it as `sc --pack` does.
    pub fn write_packed(self, folder: &Path) -> Result<()> {
        let files = if self.target == Target::Sci0 {
            let game = self
                .resources
                .into_iter()
                .filter_map(|(key, data)| Some((ResourceId::of(key)?, data)));
            let packed = sc::cli::pack_alone(game.collect()).map_err(|message| anyhow!(message))?;
            vec![
                ("resource.map".into(), packed.map),
                ("resource.001".into(), packed.volume),
            ]
        } else {
            let mut packer = Packer::new(self.target.profile().storage);
            if self.target == Target::Sci01 {
                packer.compress_views();
            }
            (stand_ins::all(self.target)?.into_iter())
                .for_each(|(key, data)| packer.add(key, data));
            self.resources
                .into_iter()
                .for_each(|(key, data)| packer.add(key, data));
            packer.finish()?
        };
        fs::create_dir(folder)?;
        for (name, contents) in files {
            fs::write(folder.join(name), contents)?;
        }
        Ok(())
    }
}
