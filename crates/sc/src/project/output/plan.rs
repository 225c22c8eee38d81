//! Works out what must happen to an output folder for it to hold a build, with nobody's work lost.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use sci_format::debug_info::{checksum, file as debug_file};
use sci_format::resource::{FileNames, ResourceId, ResourceType, loose};

use super::adopt::listed_script;
use super::changes::{Changes, Product};
use super::folder::{DATABASE, OutputFolder, is_game, is_loose_resource, is_volume_file};
use super::record::{Entry, ORIGINALS, Record, is_bundled, is_debug_file, is_listing, script_in};
use super::scope::Scope;
use super::warnings::some_of;
use crate::source::find_ignoring_case;
use crate::{Diagnostic, Warning};

struct Planner<'a> {
    folder: &'a OutputFolder<'a>,
    scope: &'a Scope,
    holds_game: bool,
    record: Record,
    /// The files to keep, and whether each is to come back when ours goes.
    kept: BTreeMap<String, bool>,
    changes: Changes,
}

fn is_text(name: &str) -> bool {
    FileNames::recognise(name).is_some_and(|(key, _)| key.kind == ResourceType::Text)
}

fn alike(name: &str, old: &[u8], new: &Product) -> bool {
    ResourceId::from_file_name(name).is_some_and(|id| {
        let [old, new] = [old, &new.contents].map(|file| loose::read(id.kind, file));
        old.is_ok_and(|old| new.is_ok_and(|new| sci_assets::alike(id, old, new)))
    })
}

impl OutputFolder<'_> {
    /// The files of ours that `products` leave with no reason to be.
    pub fn stale(&self, scope: &Scope, products: &[Product]) -> BTreeSet<String> {
        let made: BTreeSet<String> = (products.iter())
            .map(|it| it.name.to_ascii_lowercase())
            .collect();
        let scripts = products.iter().filter(|it| script_in(&it.name).is_some());
        let compiled: BTreeSet<String> = (scripts.filter_map(|it| it.source.as_deref()))
            .map(self.source_namer())
            .collect();
        let is_stale = |&(name, source): &(&str, &str)| match compiled.contains(source) {
            _ if made.contains(name) => false,
            true if is_listing(name) => false,
            true if is_text(name) => true,
            _ => scope.superseded.contains(name),
        };
        let stale = self.record.sources().filter(is_stale);
        stale.map(|(name, _)| name.to_owned()).collect()
    }

    /// Whether a volume of ours would go on holding some of the `stale` files.
    pub fn must_pack_again(&self, stale: &BTreeSet<String>) -> bool {
        stale.iter().any(|name| is_loose_resource(name)) && self.has_own_volume()
    }

    /// `inputs` are the files that the build has read.
    pub fn changes(
        &self,
        products: Vec<Product>,
        scope: &Scope,
        stale: &BTreeSet<String>,
        inputs: &BTreeSet<PathBuf>,
    ) -> Result<Changes, Diagnostic> {
        self.refuse_shared_texts(&products, scope)?;
        let mut planner = Planner {
            folder: self,
            scope,
            holds_game: is_game(&self.foreign().map_err(Diagnostic::error)?),
            record: self.record.clone(),
            kept: BTreeMap::new(),
            changes: Changes::default(),
        };
        let (mut namer, inputs) = (self.source_namer(), self.names_among(inputs));
        for product in products {
            let source = product.source.as_deref().map(&mut namer);
            planner.write(product, source, &inputs)?;
        }
        stale.iter().try_for_each(|name| planner.remove(name))?;
        planner.drop_debug_information(stale);
        planner.keep_originals()?;
        Ok(planner.finish())
    }

    /// Those of `inputs` that lie in this folder, the database aside.
    fn names_among(&self, inputs: &BTreeSet<PathBuf>) -> BTreeSet<String> {
        let names = inputs.iter().map(PathBuf::as_path).map(self.source_namer());
        let names = names.filter(|name| !name.contains('/'));
        (names.map(|name| name.to_ascii_lowercase()))
            .filter(|name| !DATABASE.contains(&name.as_str()))
            .collect()
    }

    /// A text resource has one writer, also when scripts are compiled apart.
    fn refuse_shared_texts(&self, products: &[Product], scope: &Scope) -> Result<(), Diagnostic> {
        let rebuilt: BTreeSet<u16> = (products.iter())
            .filter_map(|it| script_in(&it.name))
            .collect();
        let scripts = (self.record.sources()).filter(|(name, _)| script_in(name).is_some());
        let scripts: BTreeMap<&str, &str> = scripts.map(|(name, it)| (it, name)).collect();
        let mut namer = self.source_namer();
        for product in products.iter().filter(|it| is_text(&it.name)) {
            let name = &product.name;
            let (Some(new), Some(old)) = (&product.source, self.record.source_of(name)) else {
                continue;
            };
            let stays = |script: &str| {
                self.has(script) && script_in(script).is_some_and(|it| !rebuilt.contains(&it))
            };
            let is_needed = match scripts.get(old) {
                Some(script) => stays(script),
                // One asset may be laid over another.
                None => !is_script(old) && is_script(&namer(new)) && self.source_exists(old),
            };
            if is_needed && namer(new) != old && self.has(name) && !scope.superseded.contains(name)
            {
                let old = Path::new(old).file_name().unwrap_or_default().display();
                let mut error = Diagnostic::error(format!(
                    "{old} and {} both write {name}, through `text#`",
                    new.display()
                ));
                let path = self.path.join(name);
                error.notes.push(format!(
                    "give one another number; if {old} has no more use for {}, delete that",
                    path.display()
                ));
                return Err(error);
            }
        }
        Ok(())
    }
}

fn is_script(source: &str) -> bool {
    (Path::new(source).extension()).is_some_and(|it| it.eq_ignore_ascii_case("sc"))
}

impl Planner<'_> {
    fn contents_of(&self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        (self.folder.files.read(path))
            .map_err(|error| Diagnostic::error(format!("cannot write {}: {error}", path.display())))
    }

    fn write(
        &mut self,
        product: Product,
        source: Option<String>,
        inputs: &BTreeSet<String>,
    ) -> Result<(), Diagnostic> {
        let (folder, name) = (self.folder, product.name.to_ascii_lowercase());
        if is_debug_file(&name) {
            if folder.has(&name)
                && !folder
                    .read(&name)
                    .is_some_and(|it| it.starts_with(debug_file::MAGIC))
            {
                self.kept.insert(name, false);
            }
            self.changes.writes.push((product.name, product.contents));
            return Ok(());
        }
        if let Some(path) = folder.path_of(&name) {
            let old = self.contents_of(&path)?;
            let (is_same, is_ours) = (old == product.contents, folder.wrote(&name, &old));
            let refuse = |why: &str| {
                let path = path.display();
                Err(Diagnostic::error(format!(
                    "cannot write {path}: {why}; move it, or give another folder with -o"
                )))
            };
            // A file that somebody else put there stays theirs, though it is as we would make it.
            let is_probably_ours = folder.is_adopted && !self.holds_game;
            if is_same && (inputs.contains(&name) || !is_ours && !is_probably_ours) {
                self.record.files.remove(&name);
                return Ok(());
            } else if inputs.contains(&name) {
                return refuse("this build reads it");
            } else if is_listing(&name) {
                if listed_script(&old).is_none() {
                    return refuse("the file there is not a listing");
                }
            } else if !is_same && !is_ours && is_probably_ours && alike(&name, &old, &product) {
                // An earlier release stored the same asset in another way.
            } else if !is_same && !is_ours {
                let is_edited = folder.record.files.contains_key(&name) || folder.is_adopted;
                self.kept
                    .insert(name.clone(), self.holds_game || !is_edited);
            } else if !is_same && self.scope.replaces_game {
                self.kept.insert(name.clone(), false);
            }
        }
        let checksums = vec![checksum(&product.contents)];
        self.record.files.insert(name, Entry { checksums, source });
        self.changes.writes.push((product.name, product.contents));
        Ok(())
    }

    fn remove(&mut self, name: &str) -> Result<(), Diagnostic> {
        let folder = self.folder;
        self.record.files.remove(name);
        self.record.originals.remove(name);
        if !folder.is_ours(name) {
            return Ok(());
        }
        let is_remakable = folder.record.source_of(name).is_some_and(is_bundled);
        if self.scope.replaces_game && !is_listing(name) && !is_remakable {
            self.kept.insert(name.into(), false);
        }
        match folder.original_of(name) {
            Some(path) => (self.changes.writes).push((name.into(), self.contents_of(&path)?)),
            None => self.changes.removals.push(name.into()),
        }
        Ok(())
    }

    fn drop_debug_information(&mut self, stale: &BTreeSet<String>) {
        let scripts: BTreeSet<u16> = stale.iter().filter_map(|name| script_in(name)).collect();
        let names: BTreeSet<String> = scripts.iter().map(|&it| debug_file::name(it)).collect();
        for name in names {
            let writes = &mut self.changes.writes;
            let file = match writes.iter().position(|(written, _)| *written == name) {
                Some(index) => writes.remove(index).1,
                None => self.folder.read(&name).unwrap_or_default(),
            };
            let Ok(mut entries) = debug_file::read(&file) else {
                continue;
            };
            entries.retain(|number, _| !scripts.contains(number));
            if entries.is_empty() {
                self.changes.removals.push(name);
            } else {
                writes.push((name, debug_file::write(&entries)));
            }
        }
    }

    /// A map and its volumes are of use only together.
    fn keep_volumes_together(&mut self) {
        let folder = self.folder;
        let is_kept_already = |name: &str| {
            let original = folder.original_of(name);
            original.is_some_and(|path| folder.files.read(&path).ok() == folder.read(name))
        };
        let volumes = folder.names().filter(|name| is_volume_file(name));
        let marks =
            volumes.filter_map(|name| self.kept.remove(name).filter(|_| !is_kept_already(name)));
        if let Some(comes_back) = marks.max() {
            let names = folder.names().filter(|name| is_volume_file(name));
            (self.kept).extend(names.map(|name| (name.to_owned(), comes_back)));
        }
    }

    fn keep_originals(&mut self) -> Result<(), Diagnostic> {
        self.keep_volumes_together();
        if self.kept.is_empty() {
            return Ok(());
        }
        let (folder, mut files) = (self.folder, Vec::new());
        for path in self.kept.keys().filter_map(|name| folder.path_of(name)) {
            let spelled = path.file_name().unwrap_or_default().to_string_lossy();
            files.push((spelled.into_owned(), self.contents_of(&path)?));
        }
        let has_room = |place: &String| {
            let place = folder.path.join(place);
            let fits = |(name, contents): &(String, Vec<u8>)| {
                find_ignoring_case(folder.files, &place, Path::new(name))
                    .is_none_or(|path| folder.files.read(&path).is_ok_and(|it| it == *contents))
            };
            !folder.files.is_file(&place) && files.iter().all(fits)
        };
        let numbered = (2..).map(|number: u32| format!("{ORIGINALS}-{number}"));
        let mut places = [ORIGINALS.to_owned()].into_iter().chain(numbered);
        let place = places.find(has_room).unwrap_or_default();
        for (name, _) in self.kept.iter().filter(|(_, comes_back)| **comes_back) {
            self.record.originals.insert(name.clone(), place.clone());
        }
        let names = some_of(files.iter().map(|(name, _)| name.as_str()));
        let whose = match self.scope.replaces_game {
            true => "the build of another project",
            false => "files that sc has no record of writing",
        };
        let message = format!("this replaces {whose}: {names}");
        let kept_in = folder.path.join(&place);
        self.changes.warnings.push(Diagnostic {
            notes: vec![format!("the originals are kept in {}", kept_in.display())],
            ..Diagnostic::warning(Warning::Project, message)
        });
        (self.changes.originals_folder, self.changes.originals) = (place, files);
        Ok(())
    }

    fn finish(mut self) -> Changes {
        let mut interim = self.record.clone();
        for (name, old) in &self.folder.record.files {
            let entry = interim.files.entry(name.clone());
            let checksums = &mut entry.or_insert_with(|| old.clone()).checksums;
            let others = old.checksums.iter().filter(|it| !checksums.contains(it));
            checksums.extend(Vec::from_iter(others));
        }
        for (name, place) in &self.folder.record.originals {
            (interim.originals.entry(name.clone())).or_insert_with(|| place.clone());
        }
        self.changes.interim_record = (interim != self.record).then(|| interim.write());
        self.changes.record = self.record.write();
        self.changes
    }
}
