//! The written test programs: `programs/topic/name.sc`, or the folder `programs/topic/name`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use sc::source::MemoryFiles;
use sc::source::project::Project;
use sci_format::profile::Target;

use crate::expectation::{Expectation, match_lines};
use crate::scummvm::ScummVm;
use crate::toolchain::{BUILDS, Game, PATHS};

const FRAME: &str = include_str!("../include/test.sh");

pub struct Program {
    /// `topic/name`
    pub name: String,
    files: MemoryFiles,
    pub(crate) expectation: Expectation,
}

pub fn all() -> Result<Vec<Program>> {
    let mut programs = Vec::new();
    for topic in entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("programs"))? {
        for path in entries(&topic)? {
            let name = format!("{}/{}", stem(&topic), stem(&path));
            programs.push(Program::load(name, &path).with_context(|| path.display().to_string())?);
        }
    }
    Ok(programs)
}

fn stem(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder).with_context(|| folder.display().to_string())? {
        let entry = entry?;
        if !entry.file_name().to_string_lossy().starts_with('.') {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}

impl Program {
    fn load(name: String, path: &Path) -> Result<Self> {
        let mut program = Program {
            name,
            files: MemoryFiles::default(),
            expectation: Expectation::default(),
        };
        program.files.insert("test.sh", FRAME);
        let folder = if path.is_dir() {
            Some(path)
        } else {
            path.parent()
        };
        program.add(folder.context("no folder")?, path)?;
        let Expectation {
            output,
            fault,
            diagnostics,
            ..
        } = &program.expectation;
        let expects_nothing = output.is_empty() && fault.is_empty() && diagnostics.is_empty();
        ensure!(!expects_nothing, "the program expects nothing");
        Ok(program)
    }

    fn add(&mut self, root: &Path, path: &Path) -> Result<()> {
        if path.is_dir() {
            return entries(path)?
                .iter()
                .try_for_each(|entry| self.add(root, entry));
        }
        let (relative, bytes) = (path.strip_prefix(root)?, fs::read(path)?);
        let source = String::from_utf8_lossy(&bytes);
        self.expectation
            .read(&relative.to_string_lossy(), &source)?;
        self.files.insert(relative, bytes);
        Ok(())
    }

    /// Compiles the program and checks the diagnostics. The warnings that it expects are SCI0's.
    pub(crate) fn build(&self, target: Target, optimise: bool) -> Result<Game> {
        let (game, diagnostics) = self.build_for(target, optimise)?;
        if target == Target::default() {
            match_lines(&self.expectation.diagnostics, &diagnostics)?;
        } else {
            let error = diagnostics.iter().find(|it| it.contains(": error: "));
            ensure!(error.is_none(), "{error:?}");
        }
        Ok(game)
    }

    fn build_for(&self, target: Target, optimise: bool) -> Result<(Game, Vec<String>)> {
        let expectation = &self.expectation;
        let mut builds: Vec<Vec<PathBuf>> = (expectation.builds.iter())
            .map(|names| names.iter().map(PathBuf::from).collect())
            .collect();
        if builds.is_empty() {
            let project = Project::open(&self.files, Path::new("")).map_err(|it| anyhow!(it))?;
            builds.push(project.sources);
        }
        let mut game = Game::for_target(target);
        let mut diagnostics = Vec::new();
        for sources in builds {
            let options = sc::Options {
                optimise,
                ..expectation.options.clone()
            };
            diagnostics.extend(game.compile(&self.files, sources, options)?);
        }
        Ok((game, diagnostics))
    }

    /// Both builds, each on both of the machine's paths.
    pub fn check(&self) -> Result<()> {
        let expectation = &self.expectation;
        if !expectation.has_errors() && !self.suits(Target::default()) {
            return Ok(());
        }
        for (build, optimise) in BUILDS {
            let game = self.build(Target::default(), optimise).context(build)?;
            if expectation.has_errors() {
                continue;
            }
            self.check_runs(&game).context(build)?;
        }
        Ok(())
    }

    /// The optimised build for every other generation that the program suits, on both paths.
    pub fn check_other_targets(&self) -> Result<()> {
        let is_other = |target: &Target| *target != Target::default() && self.suits(*target);
        for target in Target::ALL.iter().copied().filter(is_other) {
            let game = self.build(target, true).context(target)?;
            self.check_runs(&game).context(target)?;
        }
        Ok(())
    }

    /// Whether the program builds for a generation, and is to give its output there.
    pub fn suits(&self, target: Target) -> bool {
        let it = &self.expectation;
        !it.has_errors() && (it.targets.as_ref()).is_none_or(|range| range.contains(&target))
    }

    fn check_runs(&self, game: &Game) -> Result<()> {
        let expectation = &self.expectation;
        for (path, execution) in PATHS {
            let (output, fault) = game.run(execution, &expectation.input)?;
            (match_lines(&expectation.fault, &fault))
                .and_then(|()| expectation.check_output(&output))
                .context(path)?;
        }
        Ok(())
    }

    /// ScummVM has no standard input, and no backtrace to compare.
    pub fn suits_scummvm(&self, target: Target) -> bool {
        let it = &self.expectation;
        self.suits(target)
            && it.fault.is_empty()
            && it.input.is_empty()
            && it.sci_only_from.is_none_or(|first| target < first)
    }

    /// Sierra's interpreter shows a fault in a box, and has no backtrace to compare.
    pub fn suits_dos(&self, target: Target) -> bool {
        let it = &self.expectation;
        self.suits(target) && it.fault.is_empty() && !it.is_not_for_dos
    }

    pub fn check_in(&self, scummvm: &ScummVm, target: Target) -> Result<()> {
        for (build, optimise) in BUILDS {
            (self.build(target, optimise))
                .and_then(|game| scummvm.run(game.whole()?))
                .and_then(|output| self.expectation.check_output(&output))
                .with_context(|| format!("{}: {target}, {build}, ScummVM", self.name))?;
        }
        Ok(())
    }
}
