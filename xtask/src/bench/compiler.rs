//! The compiler on generated games: against gzip, at a tenth of the size, and for one script.

use super::measure::Job;
use super::{Bench, table};
use anyhow::{Context, Result, ensure};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::Command;

const MOST_OF_GZIP: f64 = 0.75;
const MOST_MEGABYTES: f64 = 200.0;
const MOST_GROWTH: f64 = 10.0;
const MOST_OF_WHOLE_BUILD: f64 = 0.1;

pub fn measure(bench: &Bench) -> Result<()> {
    let (large, small) = (Game::generate(bench, 900)?, Game::generate(bench, 90)?);
    let [whole, gzip, tenth, gzip_tenth, one] = bench.compare([
        large.build(bench, "out"),
        large.gzip()?,
        small.build(bench, "out"),
        small.gzip()?,
        large.recompile(bench)?,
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
        let mut python = Command::new("python3");
        python
            .arg(bench.program("generate-game")?)
            .arg(&folder)
            .arg(scripts.to_string());
        Job::new(python).run()?;
        let list =
            fs::read_to_string(folder.join("files.txt")).context("the game has no files.txt")?;
        let sources: Vec<_> = list.lines().map(str::to_owned).collect();
        ensure!(
            sources.len() == scripts,
            "the generator listed {} scripts, not {scripts}",
            sources.len()
        );
        Ok(Game { folder, sources })
    }

    fn sc(&self, bench: &Bench, sources: &[String], output: &str) -> Job {
        let mut sc = bench.binary("sc");
        sc.current_dir(&self.folder)
            .args(sources)
            .args(["-o", output]);
        Job::new(sc)
    }

    fn build(&self, bench: &Bench, output: &str) -> Job {
        self.sc(bench, &self.sources, output)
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
    fn recompile(&self, bench: &Bench) -> Result<Job> {
        self.build(bench, "kept").run()?;
        let room = &self.sources[self.sources.len() / 2];
        let original = fs::read(self.folder.join(room))?;
        let edited = PathBuf::from("edited").join(room);
        fs::create_dir(self.folder.join("edited"))?;
        let job = self.sc(bench, &[edited.display().to_string()], "kept");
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
