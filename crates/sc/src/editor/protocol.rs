//! The protocol's spelling of files and places.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use serde_json::{Value, json};

use super::document::Document;
use crate::source::{bundled, normalise};
use crate::syntax::{Columns, Position};

pub struct Uris {
    library: PathBuf,
    /// As the editor spells them, since it may compare them as text.
    known: BTreeMap<PathBuf, String>,
}

impl Uris {
    pub fn new(library: PathBuf) -> Self {
        Self {
            library,
            known: BTreeMap::new(),
        }
    }

    pub fn remember(&mut self, path: &Path, uri: &Value) {
        self.known
            .extend(uri.as_str().map(|it| (path.into(), it.into())));
    }

    pub fn path(&self, uri: &Value) -> Option<PathBuf> {
        let written = uri.as_str()?.strip_prefix("file://")?;
        let mut parts = written.split('%');
        let mut bytes = Vec::from(parts.next()?);
        for part in parts {
            let (digits, rest) = part.split_at_checked(2)?;
            bytes.push(u8::from_str_radix(digits, 16).ok()?);
            bytes.extend(rest.bytes());
        }
        let text = String::from_utf8(bytes)
            .ok()
            .filter(|it| it.starts_with('/'))?;
        let has_drive = cfg!(windows) && text.get(2..3) == Some(":");
        let path = normalise(Path::new(&text[usize::from(has_drive)..]));
        match path.strip_prefix(&self.library) {
            Ok(name) => Some(Path::new(bundled::ROOT).join(name)),
            Err(_) => Some(path),
        }
    }

    pub fn uri(&self, path: &Path) -> String {
        if let Some(known) = self.known.get(path) {
            return known.clone();
        }
        let copy = path
            .strip_prefix(bundled::ROOT)
            .map(|it| self.library.join(it));
        let text = copy
            .as_deref()
            .unwrap_or(path)
            .to_string_lossy()
            .replace(MAIN_SEPARATOR, "/");
        let escape = |byte: u8| match byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) {
            true => char::from(byte).to_string(),
            false => format!("%{byte:02X}"),
        };
        let escaped: String = text.trim_start_matches('/').bytes().map(escape).collect();
        format!("file:///{escaped}")
    }

    pub fn location(&self, document: &Document, span: &Range<usize>) -> Value {
        json!({"uri": self.uri(&document.path), "range": range(document, span)})
    }
}

pub fn range(document: &Document, span: &Range<usize>) -> Value {
    let [start, end] = [span.start, span.end].map(|offset| {
        let Position { line, column } = document.tree.position(offset, Columns::Utf16);
        json!({"line": line, "character": column})
    });
    json!({"start": start, "end": end})
}

pub fn offset(document: &Document, position: &Value) -> Option<usize> {
    let part = |name: &str| usize::try_from(position[name].as_u64()?).ok();
    let (line, column) = (part("line")?, part("character")?);
    Some(
        document
            .tree
            .offset(Position { line, column }, Columns::Utf16),
    )
}
