//! `sc-files.json`: which files of an output folder `sc` wrote, and from what.

use std::collections::BTreeMap;
use std::path::Path;

use sci_format::resource::{FileNames, ResourceType};
use serde_json::{Value, json};

use crate::source::bundled;

pub const FILE_NAME: &str = "sc-files.json";
const VERSION: u64 = 1;
/// How the names start of the folders that hold what `sc` has replaced.
pub const ORIGINALS: &str = "sc-originals";

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Entry {
    /// More than one only while a build is putting its files in place.
    pub checksums: Vec<u32>,
    /// From the output folder. A file that serves all scripts has none.
    pub source: Option<String>,
}

/// The keys are file names in lower case.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Record {
    pub files: BTreeMap<String, Entry>,
    /// The folder in which the file lies that one of ours stands in for.
    pub originals: BTreeMap<String, String>,
}

pub fn is_bundled(source: &str) -> bool {
    source.starts_with(bundled::ROOT)
}

/// The number of the script that a file holds.
pub fn script_in(name: &str) -> Option<u16> {
    let (key, _) = FileNames::recognise(name)?;
    (key.kind == ResourceType::Script).then_some(key.number)
}

pub fn is_listing(name: &str) -> bool {
    name.ends_with(".sl")
}

/// Such a file tells by its contents that it is ours, and so has no entry.
pub fn is_debug_file(name: &str) -> bool {
    name.starts_with("debug.") && name.ends_with("xx")
}

pub fn portable(path: &Path) -> String {
    path.to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/")
}

impl Record {
    pub fn read(bytes: &[u8]) -> Result<Self, String> {
        let value: Value = serde_json::from_slice(bytes).map_err(|error| error.to_string())?;
        match value["version"].as_u64() {
            Some(VERSION) => Self::from_json(&value),
            Some(version @ VERSION..) => {
                return Err(format!(
                    "it has version {version}, from a newer sc; this one reads {VERSION}"
                ));
            }
            _ => None,
        }
        .ok_or_else(|| "it is not as sc writes it".into())
    }

    fn from_json(value: &Value) -> Option<Self> {
        let file = |(name, entry): (&String, &Value)| {
            let checksums = entry["crc32"].as_array()?.iter();
            let entry = Entry {
                checksums: checksums
                    .map(|it| it.as_u64()?.try_into().ok())
                    .collect::<Option<_>>()?,
                source: entry["source"].as_str().map(String::from),
            };
            Some((name.clone(), entry))
        };
        let original = |(name, folder): (&String, &Value)| {
            let folder = folder.as_str()?;
            let number = folder.strip_prefix(ORIGINALS)?;
            (number.bytes().all(|it| it == b'-' || it.is_ascii_digit()))
                .then(|| (name.clone(), folder.to_owned()))
        };
        let (files, originals) = (value["files"].as_object()?, value["originals"].as_object()?);
        Some(Self {
            files: files.iter().map(file).collect::<Option<_>>()?,
            originals: originals.iter().map(original).collect::<Option<_>>()?,
        })
    }

    /// A line for each file.
    pub fn write(&self) -> Vec<u8> {
        let files = self.files.iter().map(|(name, entry)| {
            let (name, source) = (json!(name), json!(entry.source));
            let checksums = &entry.checksums;
            format!("\n{name}: {{\"crc32\": {checksums:?}, \"source\": {source}}}")
        });
        let (files, originals) = (Vec::from_iter(files).join(","), json!(self.originals));
        format!(
            "{{\"version\": {VERSION}, \"originals\": {originals}, \"files\": {{{files}\n}}}}\n"
        )
        .into_bytes()
    }

    pub fn source_of(&self, name: &str) -> Option<&str> {
        self.files.get(name)?.source.as_deref()
    }

    /// The names and sources of the files that have one.
    pub fn sources(&self) -> impl Iterator<Item = (&str, &str)> {
        (self.files.iter()).filter_map(|(name, entry)| Some((&**name, entry.source.as_deref()?)))
    }
}
