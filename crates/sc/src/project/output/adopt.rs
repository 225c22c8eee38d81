//! Recognises the files of a build that left no record, by what they say of each other.

use std::path::Path;

use sci_format::debug_info::{DebugInfo, checksum, file as debug_file};
use sci_format::resource::volume::{self, MAP_NAME, PACKED_VOLUME_NAME};
use sci_format::resource::{Kind, ResourceId, loose};
use sci_format::vocab;

use super::folder::{CLASSDEF, DATABASE, OutputFolder};
use super::record::{self, Entry};
use crate::database::HEADING;
use crate::source::normalise;

/// How `classdef` names the source of a script that is known only from a built game.
const FROM_A_GAME: &str = "file# \"\"";

/// The script whose listing this is.
pub(super) fn listed_script(contents: &[u8]) -> Option<u16> {
    let line = contents.split(|&byte| byte == b'\n').next()?;
    let line = str::from_utf8(line).ok()?.trim_end();
    let rest = line.strip_prefix("Script ")?;
    let number = rest
        .strip_suffix("Addresses are in hex.")?
        .split([',', ':']);
    number.into_iter().next()?.parse().ok()
}

/// Whether packing adds such a resource to a game that lacks it.
fn is_added_by_packing(id: ResourceId, data: &[u8]) -> bool {
    const LARGEST_BLANK_VIEW: usize = 64;
    let added = [
        vocab::WORDS,
        vocab::GRAMMAR,
        vocab::SUFFIXES,
        vocab::LIBRARY,
        crate::positions::TABLE,
    ];
    added.contains(&id)
        || [(Kind::Font, 0), (Kind::Font, 999), (Kind::Cursor, 999)].contains(&(id.kind, id.number))
        || id == sci_assets::adlib_bank().0
        || id.kind == Kind::View && data.len() <= LARGEST_BLANK_VIEW
}

impl OutputFolder<'_> {
    pub(super) fn adopt(&mut self) {
        let classdef = self.read(CLASSDEF);
        let classdef = classdef.filter(|text| text.starts_with(HEADING.as_bytes()));
        let before = self.record.clone();
        let has_scripts = self.adopt_scripts();
        if classdef.is_none() && !has_scripts {
            return;
        }
        if self.read("classtbl") == self.read(&vocab::CLASS_TABLE.file_name()) {
            self.claim("classtbl", None);
            for id in [
                vocab::CLASS_TABLE,
                vocab::SELECTOR_NAMES,
                vocab::KERNEL_NAMES,
            ] {
                self.claim(&id.file_name(), None);
            }
        }
        if let Some(classdef) = &classdef {
            // Where there is a record, other contents are somebody's edits.
            for name in DATABASE {
                if before.files.is_empty() {
                    self.claim(name, None);
                }
            }
            let is_mod = String::from_utf8_lossy(classdef).contains(FROM_A_GAME);
            if !is_mod && self.volume_repeats_loose_files() {
                self.claim(MAP_NAME, None);
                self.claim(PACKED_VOLUME_NAME, None);
            }
        }
        self.adopt_listings();
        self.is_adopted = self.record != before;
    }

    fn claim(&mut self, name: &str, source: Option<String>) {
        let checksums = Vec::from_iter(self.read(name).as_deref().map(checksum));
        if !self.is_ours(name) && (source.is_some() || !checksums.is_empty()) {
            let entry = Entry { checksums, source };
            self.record.files.insert(name.into(), entry);
        }
    }

    /// Debug information has the checksum and the source of each script.
    fn adopt_scripts(&mut self) -> bool {
        let names = self.names().filter(|name| record::is_debug_file(name));
        let mut has_any = false;
        for name in Vec::from_iter(names.map(String::from)) {
            let file = self.read(&name).unwrap_or_default();
            let Ok(entries) = debug_file::read(&file) else {
                continue;
            };
            for (number, entry) in entries {
                let name = ResourceId::new(Kind::Script, number).file_name();
                let Ok(info) = DebugInfo::read(entry) else {
                    continue;
                };
                let matches = |file: Vec<u8>| {
                    loose::read(Kind::Script, &file).is_ok_and(|data| info.belongs_to(data))
                };
                if self.read(&name).is_none_or(matches) {
                    has_any |= self.has(&name);
                    self.claim(&name, self.source_in(&info));
                }
            }
        }
        has_any
    }

    fn source_in(&self, info: &DebugInfo) -> Option<String> {
        let path = &info.files.first()?.path;
        if record::is_bundled(path) {
            return Some(path.clone());
        }
        let from_here = Path::new(&info.source_root).join(path);
        Some(self.name_of_source(&normalise(&self.home.join(from_here))))
    }

    fn adopt_listings(&mut self) {
        let names = self.names().filter(|name| record::is_listing(name));
        for name in Vec::from_iter(names.map(String::from)) {
            let number = self.read(&name).as_deref().and_then(listed_script);
            let script = number.map(|number| ResourceId::new(Kind::Script, number).file_name());
            if let Some(source) = script.and_then(|script| self.record.source_of(&script)) {
                self.claim(&name, Some(source.into()));
            }
        }
    }

    /// Whether the volume is laid out as ours are, and holds nothing that is not also beside it.
    fn volume_repeats_loose_files(&self) -> bool {
        let repeats = || {
            let (map, game) = (self.read(MAP_NAME)?, self.volumes().ok()?);
            let all = game.ids().map(|id| Some((id, game.load(id).ok()?)));
            let all: Vec<_> = all.collect::<Option<_>>()?;
            let is_repeated = |(id, data): &(ResourceId, Vec<u8>)| match id.kind {
                Kind::Script => self.record.files.contains_key(&id.file_name()),
                _ => self.has(&id.file_name()) || is_added_by_packing(*id, data),
            };
            let packed = all
                .iter()
                .all(is_repeated)
                .then(|| volume::pack(all))?
                .ok()?;
            Some(packed.map == map && packed.volume == self.read(PACKED_VOLUME_NAME)?)
        };
        repeats().unwrap_or(false)
    }
}
