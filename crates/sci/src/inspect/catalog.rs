//! What is known of each script of a game, loaded or not: its routines, names, lines and sources.

use std::cell::{OnceCell, RefCell};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use sci_format::debug_info::{self, DebugInfo, Routine, Spot};
use sci_format::listing::{Listing, Names};
use sci_format::module::{Module, Object};
use sci_format::profile::Profile;
use sci_format::resource::{ResourceType, Resources};
use sci_format::{code_page, cp437};

use super::sources::{Source, SourceFiles};
use super::statements::Statements;
use crate::Result;

/// A line of one of a script's files.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Line {
    /// An index into the debug information's files.
    pub file: u16,
    pub number: u32,
}

impl Line {
    pub fn heading(routine: &Routine) -> Self {
        Self {
            file: routine.file,
            number: routine.line,
        }
    }
}

pub struct Script {
    pub number: u16,
    pub module: Module,
    /// Empty if there is none that belongs to the script.
    pub debug: DebugInfo,
    /// Why the debug information beside the script is not used.
    pub problem: Option<String>,
    /// As the listing has them, in address order.
    pub routines: Vec<Routine>,
    debug_path: PathBuf,
    files: SourceFiles,
    statements: OnceCell<Statements>,
}

impl Script {
    pub fn has_lines(&self) -> bool {
        !self.debug.files.is_empty()
    }

    pub fn line_at(&self, spot: Spot) -> Option<Line> {
        self.debug.line_at(spot).map(|line| Line {
            file: line.file,
            number: line.line,
        })
    }

    pub fn statements(&self) -> &Statements {
        self.statements.get_or_init(|| Statements::of(self))
    }

    pub fn routine_at(&self, address: u16) -> Option<&Routine> {
        self.routines.iter().find(|it| it.code.contains(&address))
    }

    pub fn routine_name(&self, spot: Spot) -> String {
        let address = spot.address;
        let routine = self
            .debug
            .routine_of(spot)
            .or_else(|| self.routine_at(address));
        routine.map_or_else(|| format!("localproc_{address:04x}"), |it| it.name.clone())
    }

    /// As it was given to the compiler.
    pub fn file_name(&self, file: u16) -> &str {
        &self.debug.files[usize::from(file)].path
    }

    /// Where a source file should be; nowhere if it is of the bundled library.
    pub fn source_path(&self, file: u16) -> Option<PathBuf> {
        let file = &self.debug.files[usize::from(file)];
        let root = self.debug_path.parent()?.join(&self.debug.source_root);
        let path = file.text.is_none().then(|| root.join(&file.path))?;
        Some(self.files.identity(&path))
    }

    /// Whether `path` leads to that source file.
    pub fn is_source_at(&self, file: u16, path: &Path) -> bool {
        self.files.files.is_file(path) && self.source_path(file) == Some(self.files.identity(path))
    }

    /// What the compiler recorded of a source file's text.
    fn source_checksum(&self, file: u16) -> Option<u32> {
        let data = self.files.files.read(&self.debug_path).ok()?;
        let all = debug_info::file::source_checksums(&data, self.number).ok()?;
        all.get(usize::from(file)).copied()
    }

    pub fn line_name(&self, line: Line) -> String {
        format!("{}:{}", self.file_name(line.file), line.number)
    }

    /// `file:line, script.nnn $address`, as in the backtrace of a fault.
    pub fn place(&self, spot: Spot) -> String {
        let line = self.line_at(spot).map(|it| self.line_name(it) + ", ");
        let line = line.unwrap_or_default();
        format!("{line}script.{:03} ${:04x}", self.number, spot.address)
    }

    pub fn describe(&self, spot: Spot) -> String {
        format!("{} ({})", self.routine_name(spot), self.place(spot))
    }

    pub fn object_name(&self, object: &Object) -> String {
        let in_source = self.debug.object_name(object.address).map(str::to_owned);
        let in_script = || self.module.object_name(object).map(cp437::decode);
        (in_source.or_else(in_script)).unwrap_or_else(|| format!("object_{:04x}", object.address))
    }

    pub fn object_names(&self) -> impl Iterator<Item = String> {
        self.module.objects.iter().map(|it| self.object_name(it))
    }

    pub fn object_named(&self, name: &str) -> Option<&Object> {
        let mut objects = self.module.objects.iter();
        objects.find(|object| self.object_name(object) == name)
    }
}

pub struct Catalog {
    resources: Rc<Resources>,
    profile: OnceCell<Profile>,
    files: SourceFiles,
    names: OnceCell<Names>,
    scripts: RefCell<FxHashMap<u16, Rc<Script>>>,
    /// By script and file.
    sources: RefCell<FxHashMap<(u16, u16), Rc<Source>>>,
}

impl Catalog {
    pub fn new(resources: Rc<Resources>, files: SourceFiles) -> Self {
        Self {
            resources,
            profile: OnceCell::new(),
            files,
            names: OnceCell::new(),
            scripts: RefCell::default(),
            sources: RefCell::default(),
        }
    }

    pub fn names(&self) -> &Names {
        self.names
            .get_or_init(|| Names::of(&self.resources, self.profile()))
    }

    fn profile(&self) -> &Profile {
        self.profile.get_or_init(|| Profile::of(&self.resources))
    }

    pub fn kernel_name(&self, number: u16) -> String {
        let name = self.profile().kernel.name(number);
        name.map_or_else(|| format!("kernel_{number}"), String::from)
    }

    pub fn kernel_names(&self) -> Vec<String> {
        self.profile().kernel.names().map(String::from).collect()
    }

    pub fn script(&self, number: u16) -> Result<Rc<Script>> {
        if let Some(script) = self.scripts.borrow().get(&number) {
            return Ok(script.clone());
        }
        let script = Rc::new(self.read(number)?);
        self.scripts.borrow_mut().insert(number, script.clone());
        Ok(script)
    }

    /// All that can be read, in order of their numbers.
    pub fn scripts(&self) -> impl Iterator<Item = Rc<Script>> {
        let numbers = self.resources.numbers_of(ResourceType::Script);
        numbers.filter_map(|number| self.script(number).ok())
    }

    fn read(&self, number: u16) -> Result<Script> {
        let module = Module::load(&self.resources, self.profile().scripts, number)?;
        let folder = self.resources.home_of(ResourceType::Script.key(number));
        let debug_path = folder.map(|folder| folder.join(debug_info::file::name(number)));
        let debug = debug_path
            .as_ref()
            .map(|it| read_debug_info(&self.files, it, number, module.code()));
        let problem = debug.as_ref().and_then(|it| it.as_ref().err());
        let mut script = Script {
            number,
            problem: problem.map(|cause| {
                let name = debug_info::file::name(number);
                format!(
                    "{name} is ignored for script.{number:03}: {cause}; compile the script again"
                )
            }),
            debug: debug.and_then(|it| it.ok()).unwrap_or_default(),
            module,
            files: self.files.clone(),
            routines: Vec::new(),
            debug_path: debug_path.unwrap_or_default(),
            statements: OnceCell::new(),
        };
        script.routines = self.listing(&script).routines().to_vec();
        Ok(script)
    }

    pub fn listing<'a>(&'a self, script: &'a Script) -> Listing<'a> {
        let debug = script.has_lines().then_some(&script.debug);
        Listing::of(
            script.number,
            &script.module,
            self.profile(),
            self.names(),
            debug,
        )
    }

    pub fn source(&self, script: &Script, file: u16) -> Rc<Source> {
        let read = || {
            let named = &script.debug.files[usize::from(file)];
            Rc::new(match script.source_path(file) {
                Some(path) => {
                    let (built, page) = (&script.debug_path, code_page::of_game(&self.resources));
                    Source::read(
                        &self.files,
                        &named.path,
                        &path,
                        built,
                        script.source_checksum(file),
                        page,
                    )
                }
                None => Source::new(named.text.as_deref().unwrap_or_default()),
            })
        };
        let mut sources = self.sources.borrow_mut();
        (sources.entry((script.number, file)).or_insert_with(read)).clone()
    }

    /// The script of a class, and the class's index among its objects.
    pub fn class(&self, number: u16) -> Option<(Rc<Script>, usize)> {
        self.scripts().find_map(|script| {
            let is_it = |object: &Object| object.is_class && object.species == number;
            let index = script.module.objects.iter().position(is_it)?;
            Some((script, index))
        })
    }
}

fn read_debug_info(
    from: &SourceFiles,
    path: &Path,
    number: u16,
    script: &[u8],
) -> std::result::Result<DebugInfo, String> {
    let data = match from.files.read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(DebugInfo::default()),
        data => data.map_err(|error| error.to_string())?,
    };
    match debug_info::file::find(&data, number) {
        Err(error) => Err(format!("it is damaged ({error})")),
        Ok(Some(info)) if !info.belongs_to(script) => Err("it belongs to another build".into()),
        Ok(info) => Ok(info.unwrap_or_default()),
    }
}
