//! What a build gives back.

use std::path::PathBuf;

use sci_format::debug_info::file as debug_file;
use sci_format::resource::{Kind, ResourceId, Resources, loose};

use crate::Diagnostic;

#[derive(Clone)]
pub struct CompiledScript {
    pub number: u16,
    pub source: PathBuf,
    /// Whether it comes from the bundled library.
    pub is_library: bool,
    /// The resource, without the two bytes that head a loose file.
    pub data: Vec<u8>,
    /// Its entry in a file of debug information.
    pub debug_info: Vec<u8>,
    /// The file's name, and its text.
    pub listing: Option<(String, String)>,
}

#[derive(Default)]
pub struct Outcome {
    /// Those that compiled, by number, even if others failed.
    pub scripts: Vec<CompiledScript>,
    /// The sources that did not.
    pub failed: Vec<PathBuf>,
    /// The class table, the tables of names, and the texts that `text#` asked for.
    pub other_resources: Vec<(ResourceId, Vec<u8>)>,
    /// `classdef`, `selector` and `classtbl`.
    pub database: Vec<(String, Vec<u8>)>,
    /// For [`vocab::LIBRARY`](sci_format::vocab::LIBRARY), if the game uses the library.
    pub library: Option<String>,
    pub diagnostics: Vec<Diagnostic>,
    /// Every file that was read: sources, headers and the database.
    pub inputs: Vec<PathBuf>,
}

impl CompiledScript {
    pub fn id(&self) -> ResourceId {
        ResourceId::new(Kind::Script, self.number)
    }

    /// Names and contents.
    pub fn files(&self) -> impl Iterator<Item = (String, Vec<u8>)> {
        let script = (
            self.id().file_name(),
            loose::write(Kind::Script, &self.data),
        );
        let listing = self.listing.clone();
        [script]
            .into_iter()
            .chain(listing.map(|(name, text)| (name, text.into_bytes())))
    }
}

impl Outcome {
    pub fn succeeded(&self) -> bool {
        self.failed.is_empty() && !self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Every resource, without loose-file headers.
    pub fn resource_data(&self) -> impl Iterator<Item = (ResourceId, &[u8])> {
        let scripts = self
            .scripts
            .iter()
            .map(|script| (script.id(), script.data.as_slice()));
        scripts.chain(
            self.other_resources
                .iter()
                .map(|(id, data)| (*id, data.as_slice())),
        )
    }

    /// The build as an interpreter takes it.
    pub fn resources(&self) -> Resources {
        let mut resources = Resources::new();
        self.resource_data()
            .for_each(|(id, data)| resources.insert(id, data));
        resources
    }

    /// The names and contents of the files that belong to no one script.
    pub fn shared_files(&self) -> impl Iterator<Item = (String, Vec<u8>)> {
        let resources = self
            .other_resources
            .iter()
            .map(|(id, data)| (id.file_name(), loose::write(id.kind, data)));
        resources.chain(self.database.iter().cloned())
    }

    /// The names and contents of the files of debug information. `earlier` gives a file as an
    /// earlier build left it, for the entries of the scripts that this one did not compile.
    pub fn debug_files(
        &self,
        earlier: impl Fn(&str) -> Option<Vec<u8>>,
    ) -> impl Iterator<Item = (String, Vec<u8>)> {
        let groups = (self.scripts).chunk_by(|a, b| debug_file::is_same(a.number, b.number));
        groups.map(move |scripts| {
            let name = debug_file::name(scripts[0].number);
            let earlier = earlier(&name).unwrap_or_default();
            let mut entries = debug_file::read(&earlier).unwrap_or_default();
            entries.extend(
                scripts
                    .iter()
                    .map(|it| (it.number, it.debug_info.as_slice())),
            );
            (name, debug_file::write(&entries))
        })
    }

    /// The name and contents of every file of a new output directory.
    pub fn files(&self) -> impl Iterator<Item = (String, Vec<u8>)> {
        self.scripts
            .iter()
            .flat_map(CompiledScript::files)
            .chain(self.debug_files(|_| None))
            .chain(self.shared_files())
    }
}
