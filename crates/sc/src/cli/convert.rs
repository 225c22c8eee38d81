//! `sc --convert`: copies a project, with its source rewritten from SCI Studio's syntax to Sierra's.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use sci_format::printable;

use crate::source::decode::decode;
use crate::source::find_ignoring_case;
use crate::studio::{self, Fault};
use crate::syntax::{Printer, Tree};
use crate::{Diagnostic, Disk, FileSource, Label, SourceFile, format};

const SOURCE_EXTENSIONS: [&str; 4] = ["sc", "sh", "shm", "shp"];

#[derive(Default)]
struct Conversion {
    /// Each path within the project, and the new contents if they differ.
    files: Vec<(PathBuf, Option<Vec<u8>>)>,
    scripts: usize,
    errors: Vec<Diagnostic>,
}

/// With `keep_going`, a script with errors is copied as it is.
pub fn run(project: &Path, output: &Path, keep_going: bool) -> Vec<Diagnostic> {
    let mut conversion = Conversion::default();
    let done = conversion.run(project, output, keep_going);
    conversion.errors.extend(done.err().map(Diagnostic::error));
    conversion.errors
}

impl Conversion {
    fn run(&mut self, project: &Path, output: &Path, keep_going: bool) -> Result<(), String> {
        if output.exists() && !fs::read_dir(output).is_ok_and(|mut it| it.next().is_none()) {
            let output = output.display();
            return Err(format!(
                "{output} is not an empty folder; name a new one with -o"
            ));
        }
        self.folder(project, Path::new(""))?;
        if !self.errors.is_empty() && !keep_going {
            return Ok(());
        }
        if self.scripts == 0 && self.errors.is_empty() {
            let project = project.display();
            return Err(format!("{project} has no script in SCI Studio's syntax"));
        }
        self.write(project, output)
            .map_err(|error| format!("cannot write {}: {error}", output.display()))?;
        let (count, output) = (self.scripts, output.display());
        let plural = if count == 1 { "" } else { "s" };
        let report = format!("Converted {count} script{plural} into {output}.");
        writeln!(io::stdout(), "{}", printable(&report)).ok();
        Ok(())
    }

    /// Leaves out what is hidden, and links to folders.
    fn folder(&mut self, project: &Path, within: &Path) -> Result<(), String> {
        let cannot = |path: &Path, error| format!("cannot read {}: {error}", path.display());
        let folder = project.join(within);
        let mut entries: Vec<_> = fs::read_dir(&folder)
            .and_then(Iterator::collect)
            .map_err(|error| cannot(&folder, error))?;
        entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
        entries.sort_by_key(fs::DirEntry::file_name);
        for entry in entries {
            let (path, within) = (entry.path(), within.join(entry.file_name()));
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                self.folder(project, &within)?;
            } else if path.is_file() {
                let contents = self.file(&path).map_err(|error| cannot(&path, error))?;
                self.files.push((within, contents));
            }
        }
        Ok(())
    }

    fn file(&mut self, path: &Path) -> io::Result<Option<Vec<u8>>> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        if path
            .file_name()
            .is_some_and(|it| it.eq_ignore_ascii_case("game.ini"))
        {
            return Ok(Some(with_sierras_language(&Disk.read(path)?)));
        }
        if !SOURCE_EXTENSIONS.iter().any(|&it| extension == it) {
            return Ok(None);
        }
        let bytes = Disk.read(path)?;
        let Ok(decoded) = decode(bytes.clone()) else {
            return Ok(None);
        };
        let (file, is_script) = (SourceFile::new(path, decoded.text), studio::is_script(path));
        let used = |name: &str| {
            let path = find_ignoring_case(&Disk, path.parent()?, Path::new(name))?;
            Some(decode(Disk.read(&path).ok()?).ok()?.text)
        };
        let constants = || (!is_script).then(|| studio::translate_constants(&file.text))?;
        let translation =
            match studio::translate(path, &file.text, &used).or_else(|| constants().map(Ok)) {
                None => return Ok(None),
                Some(Ok(translation)) => translation,
                Some(Err(faults)) => {
                    let file = Arc::new(file);
                    self.errors
                        .extend(faults.into_iter().map(|fault| error(&file, fault)));
                    return Ok(None);
                }
            };
        let mut printer = Printer::like(&Tree::parse(&bytes));
        // What nests too deep for a layout still compiles.
        printer.text(&format::text(&translation.text).unwrap_or(translation.text));
        self.scripts += usize::from(is_script);
        printer.finish().map(Some).map_err(io::Error::other)
    }

    /// The folder appears whole or not at all.
    fn write(&self, project: &Path, output: &Path) -> io::Result<()> {
        let output = std::path::absolute(output)?;
        let parent = output.parent().unwrap_or(&output);
        fs::create_dir_all(parent)?;
        let staging = tempfile::Builder::new()
            .prefix(".sc-staging-")
            .tempdir_in(parent)?;
        for (within, contents) in &self.files {
            let path = staging.path().join(within);
            fs::create_dir_all(path.parent().unwrap_or(&path))?;
            match contents {
                Some(contents) => fs::write(path, contents)?,
                None => drop(fs::copy(project.join(within), path)?),
            }
        }
        if !output.exists() {
            return fs::rename(staging.path(), output);
        }
        let mut names = Disk.list(staging.path()).into_iter();
        names.try_for_each(|name| fs::rename(staging.path().join(&name), output.join(&name)))
    }
}

fn error(file: &Arc<SourceFile>, fault: Fault) -> Diagnostic {
    let first_line = file.text[fault.span.clone()].lines().next();
    let mut error = Diagnostic::error(fault.message);
    error.labels.push(Label {
        file: file.clone(),
        range: fault.span.start..fault.span.start + first_line.map_or(0, str::len),
        message: String::new(),
    });
    error
}

/// SCI Companion writes new scripts in the syntax that `game.ini` names.
fn with_sierras_language(ini: &[u8]) -> Vec<u8> {
    let lines = ini.split_inclusive(|&byte| byte == b'\n');
    let changed = lines.flat_map(|line| {
        let (entry, end) = line.split_at(line.trim_ascii_end().len());
        match entry.eq_ignore_ascii_case(b"Language=sc") {
            true => [b"Language=sci", end],
            false => [entry, end],
        }
    });
    changed.flatten().copied().collect()
}
