//! The compiler on generated games: against gzip, at a tenth of the size, and for one script.

use super::measure::Job;
use super::{Bench, Build, generate, table};
use anyhow::{Result, ensure};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::Command;

const MOST_OF_GZIP: f64 = 0.75;
const MOST_MEGABYTES: f64 = 200.0;
const MOST_GROWTH: f64 = 10.0;
const MOST_OF_WHOLE_BUILD: f64 = 0.1;

pub fn measure(bench: &Bench) -> Result<()> {
    match &bench.against {
        Some(other) => against_build(bench, other),
        None => against_gzip(bench),
    }
}

fn against_build(bench: &Bench, other: &Build) -> Result<()> {
    for scripts in [900, 90] {
        let work = format!("Compile {scripts} scripts");
        bench.contest(&work, other, |build| {
            let game = Game::generate(bench, scripts)?;
            game.build(build, "out").run()?;
            game.check_built()?;
            Ok(game.build(build, "out"))
        })?;
    }
    bench.contest("Recompile one of the 900", other, |build| {
        Game::generate(bench, 900)?.recompile(build)
    })
}

fn against_gzip(bench: &Bench) -> Result<()> {
    let (large, small) = (Game::generate(bench, 900)?, Game::generate(bench, 90)?);
    let [whole, gzip, tenth, gzip_tenth, one] = bench.compare([
        large.build(&bench.ours, "out"),
        large.gzip()?,
        small.build(&bench.ours, "out"),
        small.gzip()?,
        large.recompile(&bench.ours)?,
    ])?;
    large.check_built()?;
    small.check_built()?;
    table::compare(
        "Compile 900 scripts",
        whole,
        "gzip -6",
        gzip,
        Some(MOST_OF_GZIP),
    );
    let peak = table::megabytes(whole);
    let verdict = table::verdict(peak, MOST_MEGABYTES);
    table::print([
        "Memory for 900 scripts",
        "",
        "",
        "",
        "",
        &format!("{peak:.1}"),
        &verdict,
    ]);
    table::compare("Compile 90 scripts", tenth, "gzip -6", gzip_tenth, None);
    table::compare(
        "Growth to 900 scripts",
        whole,
        "90 scripts",
        tenth,
        Some(MOST_GROWTH),
    );
    table::compare(
        "Recompile one of the 900",
        one,
        "whole build",
        whole,
        Some(MOST_OF_WHOLE_BUILD),
    );
    Ok(())
}

struct Game {
    folder: PathBuf,
    sources: Vec<String>,
}

impl Game {
    fn generate(bench: &Bench, scripts: usize) -> Result<Game> {
        let folder = bench.folder()?;
        let sources = generate::write(&folder, scripts)?;
        Ok(Game { folder, sources })
    }

    fn sc(&self, build: &Build, sources: &[String], output: &str) -> Job {
        let mut sc = build.command("sc");
        sc.current_dir(&self.folder)
            .args(sources)
            .args(["-o", output]);
        Job::new(sc)
    }

    fn build(&self, build: &Build, output: &str) -> Job {
        self.sc(build, &self.sources, output)
            .cleaning(self.folder.join(output))
    }

    fn check_built(&self) -> Result<()> {
        let built = super::size::code_bytes(&self.folder.join("out"))?.len();
        ensure!(
            built >= self.sources.len(),
            "sc wrote {built} of {} scripts",
            self.sources.len()
        );
        Ok(())
    }

    /// Compiles one room into a finished build. The room changes before each run, so that there
    /// is always something new to write.
    fn recompile(&self, build: &Build) -> Result<Job> {
        self.build(build, "kept").run()?;
        let room = &self.sources[self.sources.len() / 2];
        let original = fs::read(self.folder.join(room))?;
        let edited = PathBuf::from("edited").join(room);
        fs::create_dir(self.folder.join("edited"))?;
        let job = self.sc(build, &[edited.display().to_string()], "kept");
        let (path, mut edits) = (self.folder.join(edited), 0);
        Ok(job.before_each(move || {
            edits += 1;
            let mut file = File::create(&path)?;
            file.write_all(&original)?;
            writeln!(file, "(instance edit{edits} of Object)")
        }))
    }

    fn gzip(&self) -> Result<Job> {
        let path = self.folder.join("source.txt");
        let mut all = File::create(&path)?;
        for source in &self.sources {
            io::copy(&mut File::open(self.folder.join(source))?, &mut all)?;
        }
        let mut gzip = Command::new("gzip");
        gzip.args(["-6", "-c"]).arg(path);
        Ok(Job::new(gzip))
    }
}

#[test]
fn the_generated_game_and_the_programs_compile_without_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let game = generate::write(folder.path(), 12).unwrap();
    let game = game.iter().map(|name| folder.path().join(name)).collect();
    let alone = |name| vec![super::program(&format!("{name}.sc"))];
    let programs = super::interpreters::SCRIPT_PROGRAMS.map(alone);
    for sources in programs.into_iter().chain([game]) {
        let request = sc::Request {
            sources,
            ..Default::default()
        };
        let outcome = sc::compile(&request, &sc::Disk);
        assert!(outcome.diagnostics.is_empty(), "{:#?}", outcome.diagnostics);
        assert_eq!(outcome.scripts.len(), request.sources.len());
    }
}
