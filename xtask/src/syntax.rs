//! Checks that the syntax tree of every source file under some folders prints back as that file.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use sc::syntax::{Columns, Tree};

const EXTENSIONS: [&str; 4] = ["sc", "sh", "shm", "shp"];

#[derive(clap::Args)]
pub struct Options {
    /// Folders with source files anywhere below them
    #[arg(required = true)]
    folders: Vec<PathBuf>,
}

#[derive(Default)]
struct Tally {
    files: usize,
    bytes: usize,
    changed: usize,
    /// For each first error of a file, how many files have it and one example.
    broken: BTreeMap<String, (usize, String)>,
}

pub fn run(options: &Options) -> Result<()> {
    let mut tally = Tally::default();
    for folder in &options.folders {
        tally.folder(folder)?;
    }
    ensure!(tally.files > 0, "there is no source file there");
    let (same, files, bytes) = (tally.files - tally.changed, tally.files, tally.bytes);
    println!("{same} of {files} files ({bytes} bytes) print back byte for byte.");
    for (cause, (files, example)) in tally.broken {
        println!("{files:>5} are broken: {cause}, as in {example}");
    }
    ensure!(tally.changed == 0, "the tree changed some files");
    Ok(())
}

impl Tally {
    fn folder(&mut self, folder: &Path) -> Result<()> {
        let mut entries: Vec<_> = fs::read_dir(folder)
            .and_then(Iterator::collect)
            .with_context(|| format!("cannot search {folder:?}"))?;
        entries.sort_by_key(fs::DirEntry::file_name);
        for entry in entries {
            let path = entry.path();
            let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
            if entry.file_type()?.is_dir() {
                self.folder(&path)?;
            } else if EXTENSIONS.iter().any(|&it| extension == it) {
                self.file(&path)?;
            }
        }
        Ok(())
    }

    fn file(&mut self, path: &Path) -> Result<()> {
        let bytes = fs::read(path).with_context(|| format!("cannot read {path:?}"))?;
        let tree = Tree::parse(&bytes);
        self.files += 1;
        self.bytes += bytes.len();
        if tree.print() != bytes {
            eprintln!("{path:?} prints back changed");
            self.changed += 1;
        }
        if let Some(error) = tree.errors().first() {
            let line = tree.position(error.span.start, Columns::Utf8).line + 1;
            let first = (0, format!("{path:?}, line {line}"));
            let cause = error.cause.to_string();
            self.broken.entry(cause).or_insert(first).0 += 1;
        }
        Ok(())
    }
}
