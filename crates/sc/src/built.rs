//! What a build for any target gives back.

use std::collections::BTreeMap;
use std::path::PathBuf;

use sci_format::module::Module;
use sci_format::profile::Profile;
use sci_format::resource::{ResourceKey, ResourceType, Resources, loose};

use crate::{CompiledScript, Outcome};

/// An [`Outcome`], with what only the later generations have. Take resources and files from here:
/// the outcome's own are named and laid out as for SCI0.
#[derive(Default)]
#[non_exhaustive]
pub struct Build {
    pub outcome: Outcome,
    pub profile: Profile,
    /// By script: its heap resource, if the profile has those.
    pub heaps: BTreeMap<u16, Vec<u8>>,
    /// The source that asks for each text resource.
    pub(crate) texts: BTreeMap<ResourceKey, PathBuf>,
}

/// The name and contents of the loose file for a resource.
pub(crate) fn loose_file(profile: &Profile, key: ResourceKey, data: &[u8]) -> (String, Vec<u8>) {
    (
        profile.storage.file_names.of(key),
        loose::file_of(profile.storage, key.kind, data),
    )
}

impl Build {
    fn heap_of(&self, script: &CompiledScript) -> Option<(ResourceKey, &[u8])> {
        let heap = self.heaps.get(&script.number)?;
        Some((ResourceType::Heap.key(script.number), heap))
    }

    /// A script's one or two resources.
    pub fn resources_of<'a>(
        &'a self,
        script: &'a CompiledScript,
    ) -> impl Iterator<Item = (ResourceKey, &'a [u8])> {
        let code = (
            ResourceType::Script.key(script.number),
            script.data.as_slice(),
        );
        [code].into_iter().chain(self.heap_of(script))
    }

    pub fn module(&self, script: &CompiledScript) -> Module {
        let heap = self.heaps.get(&script.number).cloned();
        Module::read(self.profile.scripts, script.data.clone(), heap)
            .expect("what was assembled reads back")
    }

    fn shared_resources(&self) -> impl Iterator<Item = (ResourceKey, &[u8])> {
        let resources = self.outcome.other_resources.iter();
        resources.map(|(id, data)| ((*id).into(), data.as_slice()))
    }

    /// Every resource, without loose-file headers.
    pub fn resource_data(&self) -> impl Iterator<Item = (ResourceKey, &[u8])> {
        let scripts = self.outcome.scripts.iter();
        scripts
            .flat_map(|script| self.resources_of(script))
            .chain(self.shared_resources())
    }

    /// The build as an interpreter takes it.
    pub fn resources(&self) -> Resources {
        let mut resources = Resources::new();
        (self.resource_data()).for_each(|(key, data)| resources.put(key, data));
        resources
    }

    /// The names and contents of a script's files.
    pub fn files_of<'a>(
        &'a self,
        script: &'a CompiledScript,
    ) -> impl Iterator<Item = (String, Vec<u8>)> {
        let resources = self
            .resources_of(script)
            .map(|(key, data)| loose_file(&self.profile, key, data));
        resources.chain((script.listing.clone()).map(|(name, text)| (name, text.into_bytes())))
    }

    /// The names and contents of the files that belong to no one script.
    pub fn shared_files(&self) -> impl Iterator<Item = (String, Vec<u8>)> {
        let resources = self
            .shared_resources()
            .map(|(key, data)| loose_file(&self.profile, key, data));
        resources.chain(self.outcome.database.iter().cloned())
    }

    /// The name and contents of every file of a new output directory.
    pub fn files(&self) -> impl Iterator<Item = (String, Vec<u8>)> {
        (self
            .outcome
            .scripts
            .iter()
            .flat_map(|script| self.files_of(script)))
        .chain(self.outcome.debug_files(|_| None))
        .chain(self.shared_files())
    }
}
