//! Which of the files that earlier builds left are this build's to make again, or else to remove.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use sci_assets::ASSETS_FOLDER;
use sci_format::resource::{ResourceId, ResourceType};

use super::folder::{OutputFolder, is_loose_resource};
use super::record::{is_bundled, portable, script_in};
use crate::source::normalise;

#[derive(Default)]
pub struct Scope {
    /// The files that live on only if this build makes them.
    pub superseded: BTreeSet<String>,
    /// The resources, built from elsewhere, that stay beside a project's.
    pub outsiders: Vec<String>,
    /// The folder holds the build of another game, whose sources may be out of reach.
    pub replaces_game: bool,
}

impl Scope {
    pub fn scripts(&self) -> impl Iterator<Item = u16> {
        self.superseded.iter().filter_map(|name| script_in(name))
    }
}

impl OutputFolder<'_> {
    /// How the record names a source.
    pub(super) fn name_of_source(&self, source: &Path) -> String {
        self.source_namer()(source)
    }

    /// As [`name_of_source`](Self::name_of_source), but looks each folder up once.
    pub(super) fn source_namer(&self) -> impl FnMut(&Path) -> String {
        let mut folders = BTreeMap::<PathBuf, PathBuf>::new();
        move |source| {
            if is_bundled(&source.to_string_lossy()) {
                return portable(source);
            }
            let folder = source.parent().unwrap_or(Path::new(""));
            let folder = (folders.entry(folder.into())).or_insert_with(|| self.way_to(folder));
            portable(&folder.join(source.file_name().unwrap_or_default()))
        }
    }

    fn way_to(&self, folder: &Path) -> PathBuf {
        let folder = self.files.identity(&Path::new(".").join(folder));
        pathdiff::diff_paths(&folder, &self.home).unwrap_or(folder)
    }

    pub(super) fn source_exists(&self, source: &str) -> bool {
        is_bundled(source) || self.files.is_file(&normalise(&self.home.join(source)))
    }

    /// `has_main` tells that script 0 is among the `sources`, so that the projects are a whole game.
    pub fn scope(&self, projects: &[PathBuf], sources: &[PathBuf], has_main: bool) -> Scope {
        let mut scope = Scope::default();
        if projects.is_empty() || self.record.files.is_empty() {
            return scope;
        }
        let named: BTreeSet<String> = (sources.iter().map(PathBuf::as_path))
            .map(self.source_namer())
            .collect();
        let projects: Vec<PathBuf> = projects.iter().map(|it| self.way_to(it)).collect();
        let is_own = |source: &str| {
            let inside = |project| Path::new(source).strip_prefix(project).ok();
            named.contains(source) || projects.iter().filter_map(inside).any(is_read_by_project)
        };
        let main = self.name_for(ResourceType::Script.key(0));
        let main = self.record.source_of(&main);
        scope.replaces_game = has_main && main.is_some_and(|source| !is_own(source));

        let (bundled, others): (Vec<_>, Vec<_>) =
            (self.record.sources()).partition(|(_, source)| is_bundled(source));
        for (name, source) in others {
            if is_own(source) || scope.replaces_game || has_main && !self.source_exists(source) {
                scope.superseded.insert(name.into());
            } else if is_loose_resource(name) && self.has(name) {
                scope.outsiders.push(name.into());
            }
        }
        // Whatever stays may need what is bundled.
        let keeps_scripts = scope.outsiders.iter().any(|it| script_in(it).is_some());
        for (name, _) in bundled {
            let is_asset = is_loose_resource(name) && script_in(name).is_none();
            if !keeps_scripts && (!is_asset || scope.outsiders.is_empty()) {
                scope.superseded.insert(name.into());
            }
        }
        scope
    }

    /// Whether scripts of ours will stay that this build of `sources` does not compile.
    pub fn keeps_scripts(&self, sources: &[PathBuf], scope: &Scope) -> bool {
        let named: BTreeSet<String> = (sources.iter().map(PathBuf::as_path))
            .map(self.source_namer())
            .collect();
        self.record.sources().any(|(name, source)| {
            let is_made = is_bundled(source) || named.contains(source);
            script_in(name).is_some()
                && self.has(name)
                && !is_made
                && !scope.superseded.contains(name)
        })
    }

    /// Whether the folder's copy of a resource is the bundled one.
    pub fn has_bundled(&self, name: &str) -> bool {
        self.record.source_of(name).is_some_and(is_bundled) && self.is_ours(name)
    }

    pub fn has_written(&self, id: ResourceId) -> bool {
        self.is_ours(&self.name_for(id))
    }
}

/// `path` starts from the project.
fn is_read_by_project(path: &Path) -> bool {
    match Vec::from_iter(path)[..] {
        [_] => true,
        [folder, _] if folder.eq_ignore_ascii_case("src") => true,
        [folder, ..] => folder.eq_ignore_ascii_case(ASSETS_FOLDER),
        [] => false,
    }
}
