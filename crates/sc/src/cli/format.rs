//! `sc --format`: lays out source files in place.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::format::{self, Reason, Refusal};
use crate::source::decode::decode;
use crate::syntax::{Columns, Kind, Node, Tree};
use crate::{Diagnostic, Disk, FileSource, Label, SourceFile, parallel};

pub fn run(inputs: &[PathBuf], check: bool) -> Vec<Diagnostic> {
    let (mut files, mut errors) = (Vec::new(), Vec::new());
    for input in inputs {
        errors.extend(gather(input, &mut files).err().map(Diagnostic::error));
    }
    let mut seen = HashSet::new();
    files.retain(|path| seen.insert(Disk.identity(path)));
    let results = parallel::map_with(&files, || (), |(), path| format_file(path, check));
    errors.extend(results.into_iter().filter_map(Result::err));
    errors
}

fn gather(input: &Path, files: &mut Vec<PathBuf>) -> Result<(), String> {
    let name = input.display();
    match input.metadata() {
        Ok(found) if found.is_dir() => {
            let before = files.len();
            search(input, files)?;
            if files.len() == before {
                return Err(format!("there is no .sc or .sh file under {name}"));
            }
        }
        Ok(_) if is_source(input) => files.push(input.into()),
        Ok(_) => return Err(format!("{name} is not a script or a header")),
        Err(_) if input.to_string_lossy().contains(['*', '?', '[']) => {
            let matches = super::build::matching(input)?;
            files.extend(matches.into_iter().filter(|path| is_source(path)));
        }
        Err(error) => return Err(format!("cannot read {name}: {}", error.kind())),
    }
    Ok(())
}

/// Leaves out what is hidden, and links, which may lead to another's files.
fn search(folder: &Path, files: &mut Vec<PathBuf>) -> Result<(), String> {
    let mut entries: Vec<_> = fs::read_dir(folder)
        .and_then(Iterator::collect)
        .map_err(|error| format!("cannot read {}: {}", folder.display(), error.kind()))?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        match entry.file_type() {
            Ok(kind) if kind.is_dir() => search(&entry.path(), files)?,
            Ok(kind) if kind.is_file() && is_source(&entry.path()) => files.push(entry.path()),
            _ => {}
        }
    }
    Ok(())
}

fn is_source(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let is_header = || Disk.read(path).ok().is_none_or(|it| !is_for_a_shell(&it));
    path.is_file() && (extension == "sc" || extension == "sh" && is_header())
}

/// Headers share their extension with shell scripts, which declare nothing.
fn is_for_a_shell(bytes: &[u8]) -> bool {
    const DECLARATIONS: &str =
        "define enum include use global extern local public procedure class instance synonyms";
    let declares = |form: Node| {
        let head = form.items().next().map(Node::text);
        DECLARATIONS.split(' ').any(|word| head == Some(word))
    };
    let tree = Tree::parse(bytes);
    let mut forms = tree
        .root()
        .items()
        .filter(|it| it.kind() != Kind::Directive)
        .peekable();
    bytes.starts_with(b"#!") || forms.peek().is_some() && !forms.any(declares)
}

fn format_file(path: &Path, check: bool) -> Result<(), Diagnostic> {
    let cannot = |verb: &str, error: io::Error| {
        Diagnostic::error(format!("cannot {verb} {}: {error}", path.display()))
    };
    let old = Disk.read(path).map_err(|error| cannot("read", error))?;
    let new = format::file(&old).map_err(|refusal| refused(path, &old, &refusal))?;
    if new == old {
        return Ok(());
    }
    if check {
        let at = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
        let mut error = error_at(
            path,
            &old,
            at,
            "the file is not formatted from here on".into(),
        );
        error.notes.push("`sc --format` lays it out".into());
        return Err(error);
    }
    replace(path, &new).map_err(|error| cannot("write", error))
}

fn refused(path: &Path, bytes: &[u8], refusal: &Refusal) -> Diagnostic {
    let mut error = error_at(path, bytes, refusal.span.start, refusal.to_string());
    error.notes.push("the file is left as it is".into());
    if refusal.reason == Reason::StudioSyntax {
        let advice = "`sc --convert PROJECT -o DIR` rewrites a project in Sierra's syntax";
        error.notes.push(advice.into());
    }
    error
}

/// `offset` counts the file's own bytes, and a diagnostic those of its decoded text.
fn error_at(path: &Path, bytes: &[u8], offset: usize, message: String) -> Diagnostic {
    let Ok(decoded) = decode(bytes.into()) else {
        return Diagnostic::error(format!("{}: {message}", path.display()));
    };
    let file = SourceFile::new(path, decoded.text);
    let position = Tree::parse(bytes).position(offset, Columns::Utf8);
    let line_start = file.line_starts().get(position.line);
    let at = line_start.map_or(0, |&start| start as usize + position.column);
    let is_boundary = |at: &usize| file.text.is_char_boundary(*at);
    let start = (0..=at).rev().find(is_boundary).unwrap_or(0);
    let length = file.text[start..].chars().next().filter(|&it| it != '\n');
    let mut error = Diagnostic::error(message);
    error.labels.push(Label {
        range: start..start + length.map_or(0, char::len_utf8),
        file: Arc::new(file),
        message: String::new(),
    });
    error
}

/// The file is either wholly old or wholly new, and keeps its permissions and its links.
fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path)?;
    let permissions = path.metadata()?.permissions();
    if permissions.readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let folder = path.parent().unwrap_or(&path);
    let mut file = tempfile::Builder::new()
        .prefix(".sc-format-")
        .tempfile_in(folder)?;
    file.write_all(contents)?;
    file.as_file().set_permissions(permissions)?;
    file.as_file().sync_data()?;
    file.persist(&path)?;
    Ok(())
}
