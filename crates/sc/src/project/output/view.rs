//! A game made of chosen files, which need not lie in one folder.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use sci_format::files::SharedFiles;
use sci_format::resource::Resources;

use crate::FileSource;

/// Paths by the file's name in lower case.
pub type View = BTreeMap<String, PathBuf>;

/// Messages speak of the files as if they lay in `folder`.
pub fn open(files: &dyn FileSource, folder: &Path, view: View) -> Result<Resources, String> {
    let view = Arc::new(view);
    Resources::open_from(&Chosen { files, view }, [folder]).map_err(|error| error.to_string())
}

struct Chosen<F> {
    files: F,
    view: Arc<View>,
}

impl<F> Chosen<F> {
    fn real(&self, path: &Path) -> io::Result<&PathBuf> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        Ok((self.view.get(&name.to_ascii_lowercase())).ok_or(io::ErrorKind::NotFound)?)
    }
}

impl<F: Deref<Target: FileSource> + Sync> FileSource for Chosen<F> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.files.read(self.real(path)?)
    }

    fn is_file(&self, path: &Path) -> bool {
        self.real(path).is_ok()
    }

    fn list(&self, _: &Path) -> Vec<OsString> {
        let names = self.view.values().filter_map(|path| path.file_name());
        names.map(Into::into).collect()
    }

    fn size(&self, path: &Path) -> io::Result<u64> {
        self.files.size(self.real(path)?)
    }

    fn read_range(&self, path: &Path, offset: u64, length: usize) -> io::Result<Vec<u8>> {
        self.files.read_range(self.real(path)?, offset, length)
    }

    fn share(&self) -> Option<SharedFiles> {
        let (files, view) = (self.files.share()?, self.view.clone());
        Some(Arc::new(Chosen { files, view }))
    }
}
