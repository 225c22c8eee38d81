//! The files of one run: each is found and read once.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use sci_format::code_page::CodePage;
use sci_format::files::{FolderIndex, find_in_indexes};

use super::decode::decode_in;
use super::{FileId, FileSource, Pos, SourceFile, bundled};
use crate::memo::Memo;

pub struct Sources<'a> {
    pub files: &'a dyn FileSource,
    include_folders: &'a [PathBuf],
    code_page: CodePage,
    loaded: boxcar::Vec<Arc<SourceFile>>,
    by_identity: Memo<PathBuf, Result<FileId, String>>,
    folders: Memo<PathBuf, Arc<FolderIndex>>,
    /// By the folder of the file that asks, and the name that it asks for.
    searches: Memo<(PathBuf, String), Option<Result<FileId, String>>>,
}

impl<'a> Sources<'a> {
    pub fn new(
        files: &'a dyn FileSource,
        include_folders: &'a [PathBuf],
        code_page: CodePage,
    ) -> Self {
        let (by_identity, searches) = Default::default();
        Self {
            files,
            include_folders,
            code_page,
            loaded: boxcar::Vec::new(),
            by_identity,
            searches,
            folders: Memo::default(),
        }
    }

    pub fn get(&self, file: FileId) -> &Arc<SourceFile> {
        &self.loaded[file.0.into()]
    }

    /// The text from a position to the end of its file.
    pub fn text_from(&self, pos: Pos) -> &str {
        &self.get(pos.file).text[pos.offset as usize..]
    }

    /// The paths of the files that came from the file source.
    pub fn paths_read(&self) -> Vec<PathBuf> {
        let paths = self.loaded.iter().map(|(_, file)| &file.path);
        paths
            .filter(|path| !path.as_os_str().as_encoded_bytes().starts_with(b"<"))
            .cloned()
            .collect()
    }

    pub fn add(&self, file: SourceFile) -> Result<FileId, String> {
        let index = u16::try_from(self.loaded.push(Arc::new(file)));
        index
            .map(FileId)
            .map_err(|_| "a build reads at most 65,536 files".into())
    }

    pub fn load(&self, path: &Path) -> Result<FileId, String> {
        let used = |name: &str| {
            let path = super::find_ignoring_case(self.files, path.parent()?, Path::new(name))?;
            Some(self.decoded(&path).ok()?.text)
        };
        self.add(self.decoded(path)?.in_sierras_syntax(&used))
    }

    fn decoded(&self, path: &Path) -> Result<SourceFile, String> {
        let cannot = |cause: String| format!("cannot read {}: {cause}", path.display());
        let bytes = match bundled::contents(path) {
            Some(bytes) => bytes.to_vec(),
            None => self
                .files
                .read(path)
                .map_err(|error| cannot(error.to_string()))?,
        };
        let decoded = decode_in(bytes, self.code_page).map_err(|cause| cannot(cause.into()))?;
        Ok(SourceFile {
            legacy: decoded.legacy,
            ..SourceFile::new(path, decoded.text)
        })
    }

    fn load_once(&self, path: &Path) -> Result<FileId, String> {
        self.by_identity
            .get(self.files.identity(path), || self.load(path))
    }

    /// The folders in which a file named by `from` is looked for, before the bundled library.
    pub fn search_path(&self, from: FileId) -> Vec<&Path> {
        let from = self.get(from);
        let beside = from.path.parent().filter(|_| !from.is_bundled());
        let mut folders = vec![Path::new("")];
        folders.extend(beside.filter(|folder| !folder.as_os_str().is_empty()));
        folders.extend(self.include_folders.iter().map(PathBuf::as_path));
        folders
    }

    /// Finds and reads what `from` names in an `include` or a `use`; `None` if there is no such file.
    pub fn search(
        &self,
        name: &str,
        from: FileId,
        bundled_only: bool,
    ) -> Option<Result<FileId, String>> {
        let name = name.replace('\\', "/");
        let in_library = || bundled::find(&name).map(|path| self.load_once(&path));
        if bundled_only {
            return in_library();
        }
        let folder = self.get(from).path.parent().unwrap_or(Path::new(""));
        self.searches.get((folder.into(), name.clone()), || {
            let list = |folder: &Path| {
                self.folders.get(folder.into(), || {
                    Arc::new(FolderIndex::of(self.files, folder))
                })
            };
            let mut folders = self.search_path(from);
            let own = folders_of_kind(&name, folder);
            folders.extend(own.iter().map(PathBuf::as_path));
            let found = folders.into_iter().find_map(|folder| {
                find_in_indexes(self.files, folder, Path::new(&name), list)
                    .filter(|path| self.files.is_file(path))
            });
            found.map(|path| self.load_once(&path)).or_else(in_library)
        })
    }
}

/// SCI Companion keeps the headers of messages and of polygons in folders beside `src`.
fn folders_of_kind(name: &str, beside: &Path) -> Vec<PathBuf> {
    let ending = name.rsplit_once('.').map(|it| it.1.to_ascii_lowercase());
    let kind = match ending.as_deref() {
        Some("shm") => "msg",
        Some("shp") => "poly",
        _ => return Vec::new(),
    };
    let above = beside.file_name().and(beside.parent());
    let above = above.map_or_else(|| beside.join(".."), Path::to_path_buf);
    let spellings = [kind.to_owned(), kind.to_ascii_uppercase()];
    let within = |folder: &Path| spellings.clone().map(|it| folder.join(it));
    [within(&above), within(beside)].concat()
}
