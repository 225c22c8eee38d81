//! The rest of the game that a build joins.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use sci_format::resource::{
    Kind, LoadError, ResourceId, ResourceKey, Resources, Speech, SpeechKey,
};

use super::inputs::Inputs;
use super::output::OutputFolder;

#[derive(Default)]
pub struct Surroundings {
    /// The output folder's loose files.
    pub loose: Resources,
    /// The projects' own resources, then the base game's.
    base: Vec<Resources>,
    /// The output folder's volumes, which may hold an older base game.
    volumes: Resources,
    has_own_volume: bool,
}

impl Surroundings {
    /// `gone` are the files that the build removes. A build that `is_whole` takes nothing from a
    /// volume that an earlier one packed.
    pub fn open(
        inputs: &Inputs,
        folder: &OutputFolder,
        gone: &BTreeSet<String>,
        is_whole: bool,
    ) -> Result<Self, String> {
        let mut base = Vec::new();
        for project in inputs.projects.iter().rev() {
            let is_game = |game: &(PathBuf, _)| folder.are_same(project, &game.0);
            if !folder.is(project) && !inputs.game.as_ref().is_some_and(is_game) {
                base.push(OutputFolder::open(inputs.files, project)?.foreign()?);
            }
        }
        base.extend(inputs.game.iter().map(|game| game.1.clone()));
        Ok(Self {
            loose: folder.loose_without(gone)?,
            base,
            has_own_volume: !is_whole && folder.has_own_volume(),
            volumes: match is_whole {
                true => folder.foreign()?,
                false => folder.volumes()?,
            },
        })
    }

    /// The first that has a resource counts.
    fn layers(&self) -> impl Iterator<Item = &Resources> {
        ([&self.loose].into_iter().chain(&self.base)).chain([&self.volumes])
    }

    pub fn base_has(&self, id: impl Into<ResourceKey> + Copy) -> bool {
        self.base.iter().any(|layer| layer.has(id))
    }

    pub fn is_only_in_own_volume(&self, id: impl Into<ResourceKey> + Copy) -> bool {
        self.has_own_volume && !self.loose.has(id) && !self.base_has(id)
    }

    pub fn contains(&self, id: impl Into<ResourceKey> + Copy) -> bool {
        self.layers().any(|layer| layer.has(id))
    }

    pub fn read(&self, id: impl Into<ResourceKey> + Copy) -> Result<Vec<u8>, LoadError> {
        let layer = self.layers().find(|layer| layer.has(id));
        layer.ok_or(LoadError::Missing(id.into()))?.load(id)
    }

    pub fn keys(&self) -> BTreeSet<ResourceKey> {
        self.layers().flat_map(Resources::keys).collect()
    }

    /// Every spoken line, but for those that `is_stale` and only a volume of ours holds.
    pub fn speech(
        &self,
        is_stale: impl Fn(SpeechKey) -> bool,
    ) -> Result<BTreeMap<SpeechKey, Speech>, LoadError> {
        let mut lines = BTreeMap::new();
        for layer in self.layers() {
            let is_ours = self.has_own_volume && std::ptr::eq(layer, &self.volumes);
            for key in layer.speech_keys()? {
                if !(lines.contains_key(&key) || is_ours && is_stale(key)) {
                    lines.extend(layer.load_speech(key)?.map(|speech| (key, speech)));
                }
            }
        }
        Ok(lines)
    }

    pub fn ids(&self) -> BTreeSet<ResourceId> {
        self.layers().flat_map(Resources::ids).collect()
    }

    pub fn scripts(&self) -> impl Iterator<Item = ResourceId> {
        self.ids().into_iter().filter(|id| id.kind == Kind::Script)
    }
}
