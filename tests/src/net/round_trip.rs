//! Generated programs that are compiled, decompiled and compiled again.

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, ensure};
use sc::MemoryFiles;
use sc::project::{self, Job};
use sci::Execution;
use sci_format::resource::Resources;

use super::Sample;
use crate::expectation::{match_lines, same_output};
use crate::toolchain::{BUILDS, Game};

impl Sample {
    /// Gives how many routines came back structured, and how many as `asm`.
    pub fn check_round_trip(&self) -> Result<[usize; 2]> {
        let mut counts = [0, 0];
        for (build, optimise) in BUILDS {
            let [proven, assembly] = self.round_trip(optimise).context(build)?;
            counts = [counts[0] + proven, counts[1] + assembly];
        }
        Ok(counts)
    }

    fn round_trip(&self, optimise: bool) -> Result<[usize; 2]> {
        let game = self.sources.build(Default::default(), optimise)?;
        let decompiled = sc::decompile::game(&game.resources, None).map_err(|it| anyhow!(it))?;
        ensure!(decompiled.left.is_empty(), "{:?}", decompiled.left);
        let mut files = MemoryFiles::default();
        for (path, contents) in decompiled.files {
            files.insert(PathBuf::from("project").join(path), contents);
        }
        let job = Job::new(["project"], "out");
        let built = project::build(&job, &files);
        let errors = built.diagnostics.iter().filter(|it| it.is_error());
        let errors: Vec<&String> = errors.map(|it| &it.message).collect();
        let changes = built.changes.with_context(|| format!("{errors:?}"))?;
        changes.apply_to(&mut files, &job.output);

        let mut rebuilt = Game::default();
        rebuilt.resources = Resources::open_from(&files, [&job.output])?;
        let (found, fault) = rebuilt.run(Execution::Fast, "")?;
        match_lines(&[], &fault).and_then(|()| same_output(&self.output, &found))?;
        Ok([decompiled.proven, decompiled.assembly.len()])
    }
}
