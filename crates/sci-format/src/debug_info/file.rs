//! The files of debug information. Each serves a hundred script numbers: one for each script makes
//! a large build slower, and one for all of them a small build.

use std::collections::BTreeMap;

use super::DebugInfo;
use crate::bytes::{Reader, WriteWords};
use crate::resource::{ResourceType, Resources};
use crate::{FormatError, Result};

pub const MAGIC: &[u8; 4] = b"SCDB";
pub const VERSION: u16 = 1;
const SCRIPTS_IN_A_FILE: u16 = 100;

/// By script: what [`DebugInfo::write`] gave.
pub type Entries<'a> = BTreeMap<u16, &'a [u8]>;

pub fn name(script: u16) -> String {
    format!("debug.{}xx", script / SCRIPTS_IN_A_FILE)
}

pub fn is_same(one_script: u16, another: u16) -> bool {
    one_script / SCRIPTS_IN_A_FILE == another / SCRIPTS_IN_A_FILE
}

pub fn write(entries: &Entries) -> Vec<u8> {
    let size: usize = entries.values().map(|entry| 6 + entry.len()).sum();
    let mut out = Vec::with_capacity(6 + size);
    out.extend(MAGIC);
    out.push_u16(VERSION);
    for (&script, entry) in entries {
        out.push_u16(script);
        out.push_u32(entry.len() as u32);
        out.extend_from_slice(entry);
    }
    out
}

pub fn read(data: &[u8]) -> Result<Entries<'_>> {
    let mut reader = Reader::new(data);
    if reader.bytes(MAGIC.len())? != MAGIC {
        return Err(FormatError::new(0, "this is not debug information from sc"));
    }
    let version = reader.u16()?;
    if version != VERSION {
        let cause =
            format!("debug information has version {version}, and this build reads {VERSION}");
        return Err(FormatError::new(MAGIC.len(), cause));
    }
    let mut entries = Entries::new();
    while reader.remaining() > 0 {
        let (script, length) = (reader.u16()?, reader.u32()?);
        entries.insert(script, reader.bytes(length as usize)?);
    }
    Ok(entries)
}

/// Adds to an entry the checksum of each source file's text. A reader that knows of none skips them.
pub fn add_source_checksums<'a>(entry: &mut Vec<u8>, texts: impl IntoIterator<Item = &'a str>) {
    for text in texts {
        entry.push_u32(source_checksum(text));
    }
}

/// Line ends and trailing blank lines do not count: the lines still fit.
pub fn source_checksum(decoded_text: &str) -> u32 {
    super::checksum(decoded_text.trim_end().as_bytes())
}

/// For each source file of a script; none if the compiler recorded none.
pub fn source_checksums(data: &[u8], script: u16) -> Result<Vec<u32>> {
    let Some(entry) = read(data)?.remove(&script) else {
        return Ok(Vec::new());
    };
    let reader = &mut Reader::new(entry);
    let files = DebugInfo::take_from(reader)?.files;
    Ok(files.iter().map_while(|_| reader.u32().ok()).collect())
}

/// What a file has for one script.
pub fn find(data: &[u8], script: u16) -> Result<Option<DebugInfo>> {
    read(data)?.remove(&script).map(DebugInfo::read).transpose()
}

/// What lies beside a script whose data is given, unless that is damaged or of another build.
pub fn beside(game: &Resources, script: u16, data: &[u8]) -> Option<DebugInfo> {
    let file = game.file_beside(ResourceType::Script.key(script), &name(script))?;
    find(&file, script)
        .ok()?
        .filter(|info| info.belongs_to(data))
}
