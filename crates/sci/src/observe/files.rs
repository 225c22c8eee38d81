//! The disk, from which sources are read and to which reports are written.

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use sci_format::files::Disk;
use sci_format::resource::Resources;

use crate::inspect::catalog::Catalog;
use crate::inspect::sources::SourceFiles;
use crate::output::{self, Kind};
use crate::{Fault, Result};

pub fn catalog(resources: Rc<Resources>) -> Catalog {
    let files = SourceFiles {
        absolute: |path| std::path::absolute(path).ok(),
        is_newer: |path, other| modified(path) > modified(other),
        ..SourceFiles::new(Arc::new(Disk))
    };
    Catalog::new(resources, files)
}

fn modified(path: &Path) -> Option<std::time::SystemTime> {
    path.metadata().and_then(|it| it.modified()).ok()
}

fn cannot_write(path: &Path, error: io::Error) -> Fault {
    Fault::new(format!("cannot write {}: {error}", path.display()))
}

pub fn check(path: &Option<PathBuf>, kind: Kind) -> Result<()> {
    let check = |path| output::check(path, kind).map_err(|error| cannot_write(path, error));
    path.as_deref().map_or(Ok(()), check)
}

pub fn write(path: &Path, kind: Kind, text: &str) -> Result<()> {
    output::write(path, kind, text.as_bytes()).map_err(|error| cannot_write(path, error))
}
