//! Unsaved text laid over the files, and the project to which a file belongs.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use sci_assets::vocabulary::{FILE_NAME, Vocabulary};
use sci_format::resource::Resources;
use sci_format::vocab::Words;

use super::document::Document;
use super::program::Program;
use crate::project::{self, Job};
use crate::source::project::Project;
use crate::source::{bundled, find_ignoring_case, normalise};
use crate::syntax::Tree;
use crate::{Diagnostic, FileSource};

/// How many folders above a header its project is looked for.
const MOST_LEVELS: usize = 3;

#[derive(Clone)]
pub struct Overlay<'a> {
    below: &'a dyn FileSource,
    pub buffers: BTreeMap<PathBuf, Vec<u8>>,
}

impl FileSource for Overlay<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.buffers.get(&normalise(path)) {
            Some(bytes) => Ok(bytes.clone()),
            None => self.below.read(path),
        }
    }

    fn is_file(&self, path: &Path) -> bool {
        self.buffers.contains_key(&normalise(path)) || self.below.is_file(path)
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        let (mut names, folder) = (self.below.list(folder), normalise(folder));
        let open = self
            .buffers
            .keys()
            .filter(|it| it.parent() == Some(&folder));
        names.extend(open.filter_map(|it| it.file_name()).map(OsString::from));
        names.sort();
        names.dedup();
        names
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.below.identity(path)
    }

    fn size(&self, path: &Path) -> io::Result<u64> {
        match self.buffers.get(&normalise(path)) {
            Some(bytes) => Ok(bytes.len() as u64),
            None => self.below.size(path),
        }
    }

    fn read_range(&self, path: &Path, offset: u64, length: usize) -> io::Result<Vec<u8>> {
        let Some(bytes) = self.buffers.get(&normalise(path)) else {
            return self.below.read_range(path, offset, length);
        };
        Ok(bytes
            .iter()
            .skip(offset as usize)
            .take(length)
            .copied()
            .collect())
    }
}

/// What is compiled together.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Game {
    pub root: PathBuf,
    inputs: Vec<PathBuf>,
    sources: Vec<PathBuf>,
}

impl Game {
    pub fn overlaps(&self, other: &Self) -> bool {
        self.inputs.iter().any(|it| other.inputs.contains(it))
    }
}

pub struct Workspace<'a> {
    pub files: Overlay<'a>,
    /// The options of the command line, which hold for every project.
    job: Job,
    documents: BTreeMap<PathBuf, Rc<Document>>,
}

impl<'a> Workspace<'a> {
    pub fn new(below: &'a dyn FileSource, job: Job) -> Self {
        let (buffers, documents) = Default::default();
        Self {
            files: Overlay { below, buffers },
            job,
            documents,
        }
    }

    /// A file is parsed again only if it has changed.
    pub fn document(&mut self, path: &Path) -> Option<Rc<Document>> {
        let bytes = bundled::contents(path).map(Vec::from);
        let bytes = bytes.or_else(|| self.files.read(path).ok())?;
        if self.documents.get(path).is_none_or(|it| it.bytes != bytes) {
            let document = Document::new(path.into(), bytes);
            self.documents.insert(path.into(), Rc::new(document));
        }
        self.documents.get(path).cloned()
    }

    pub fn game_of(&mut self, path: &Path) -> Game {
        let is_src = |it: &Path| {
            it.file_name()
                .is_some_and(|it| it.eq_ignore_ascii_case("src"))
        };
        let open = |folder: &Path| {
            let root = folder.parent().filter(|_| is_src(folder)).unwrap_or(folder);
            let project = Project::open(&self.files, root).ok()?;
            let is_marked = is_src(folder) || project.game_ini.is_some();
            (!project.sources.is_empty()).then(|| (root.to_owned(), project.sources, is_marked))
        };
        let found = path.ancestors().skip(1).take(MOST_LEVELS).find_map(open);
        let folder = || path.parent().unwrap_or(path).to_owned();
        let (root, mut sources, is_marked) = found.unwrap_or_else(|| (folder(), Vec::new(), false));
        let documents = sources.iter().filter_map(|it| self.document(it));
        let mains = documents.filter(|it| it.outline.number.as_deref() == Some("0"));
        // Several scripts 0 in a plain folder are so many programs.
        if !is_marked && mains.count() > 1 {
            sources.clear();
        }
        let mut inputs = Vec::from_iter((!sources.is_empty()).then(|| root.clone()));
        let is_script = path
            .extension()
            .is_some_and(|it| it.eq_ignore_ascii_case("sc"));
        if is_script && !path.starts_with(bundled::ROOT) && !sources.iter().any(|it| it == path) {
            inputs.push(path.into());
            sources.push(path.into());
        }
        Game {
            root,
            inputs,
            sources,
        }
    }

    pub fn first_script(&self, folder: &Path) -> Option<PathBuf> {
        Project::open(&self.files, folder)
            .ok()?
            .sources
            .into_iter()
            .next()
    }

    pub fn check(&self, game: &Game, files: &Overlay) -> Vec<Diagnostic> {
        if game.inputs.is_empty() {
            return Vec::new();
        }
        let mut job = self.job.clone();
        (job.inputs, job.output) = (game.inputs.clone(), game.root.clone());
        job.labels_whole_files = true;
        project::build(&job, files).diagnostics
    }

    /// The file, which comes first, with its project and all that they include.
    pub fn program(&mut self, path: &Path) -> Option<Program> {
        let game = self.game_of(path);
        let mut program = Program::default();
        program.add(self.document(path)?);
        let mut sources = game.sources.clone();
        if path.starts_with(bundled::ROOT) {
            let scripts = bundled::FILES.iter().filter(|it| it.0.ends_with(".sc"));
            sources.extend(scripts.filter_map(|it| bundled::find(it.0)));
        }
        for document in sources.iter().filter_map(|it| self.document(it)) {
            program.add(document);
        }
        let mut next = 0;
        while let Some(document) = program.documents.get(next).cloned() {
            let outline = &document.outline;
            for name in outline.includes.iter().chain(&outline.uses) {
                let found = self.find(&game, &document.path, name);
                if let Some(found) = found.and_then(|it| {
                    program
                        .index_of(&it)
                        .or_else(|| Some(program.add(self.document(&it)?)))
                }) {
                    program.links[next].push((name.clone(), found));
                }
            }
            next += 1;
        }
        program.close();
        Some(program)
    }

    fn find(&self, game: &Game, from: &Path, name: &str) -> Option<PathBuf> {
        let given = self
            .job
            .options
            .include_folders
            .iter()
            .chain(&self.job.search_folders);
        let folders = from.parent().into_iter().chain(given.map(PathBuf::as_path));
        let folders = folders
            .chain([game.root.as_path()])
            .filter(|_| !from.starts_with(bundled::ROOT));
        let mut found =
            folders.filter_map(|it| find_ignoring_case(&self.files, it, Path::new(name)));
        let found = found.find(|it| self.files.is_file(it));
        found
            .map(|it| normalise(&it))
            .or_else(|| bundled::find(name))
    }

    /// Those of the project's `vocab.txt`, or else of its built game.
    pub fn words(&mut self, path: &Path) -> Option<Words> {
        let root = self.game_of(path).root;
        let Some(file) = find_ignoring_case(&self.files, &root, Path::new(FILE_NAME)) else {
            let game = self.job.game.as_ref().unwrap_or(&root);
            return Words::of_game(&Resources::open_from(self.files.below, [game]).ok()?).ok();
        };
        let text = Tree::parse(&self.files.read(&file).ok()?);
        Some(Vocabulary::from_text(text.root().text(), None).ok()?.words)
    }
}
