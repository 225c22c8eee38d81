//! `sci` and `tinyscript` against Lua, on programs that must print what their twins print.

use super::measure::{Job, Timing, start_of};
use super::{Bench, Build, program, table};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const SCRIPT_PROGRAMS: [&str; 4] = ["loop", "calls", "sieve", "sends"];
const SMALL_LANGUAGES: [&str; 4] = ["attoscript", "atto", "pyscript", "schiza"];

const SCI_MOST_OF_LUA: f64 = 1.5;
const SCI_MEAN_MOST_OF_LUA: f64 = 1.0;
const SCI_MOST_OF_SCUMMVM: f64 = 0.1;
const TINYSCRIPT_MOST_OF_LUA: f64 = 3.0;

pub fn measure_sci(bench: &Bench) -> Result<()> {
    let scummvm = bench
        .options
        .scummvm
        .as_deref()
        .map(|runner| ScummVm::start(bench, runner))
        .transpose()?;
    let (mut product, mut cpu_product) = (1.0, 1.0);
    for name in SCRIPT_PROGRAMS {
        let (work, source) = (format!("sci: {name}"), program(&format!("{name}.sc")));
        let mut twin = lua(bench, &program(&format!("{name}.lua")));
        let expected = twin.output()?;
        let play = |build: &Build| {
            let (game, saves) = (compile(bench, build, &source)?, bench.folder()?);
            let mut sci = build.command("sci");
            sci.arg(game).args(["--headless", "--save-dir"]).arg(&saves);
            let mut job = Job::new(sci);
            job.run()?;
            let result = fs::read_to_string(saves.join("out.txt"))
                .with_context(|| format!("{name} wrote no out.txt"))?;
            check_result(name, &result, &expected)?;
            Ok(job)
        };
        if let Some(other) = &bench.against {
            bench.contest(&work, other, play)?;
            continue;
        }
        let [ours, reference] = bench.compare([play(&bench.ours)?, twin])?;
        table::compare(&work, ours, "Lua", reference, Some(SCI_MOST_OF_LUA));
        if let Some(scummvm) = &scummvm {
            table::compare(
                &work,
                ours,
                "ScummVM",
                scummvm.time(&compile(bench, &bench.ours, &source)?, &expected)?,
                Some(SCI_MOST_OF_SCUMMVM),
            );
        }
        product *= ours.seconds / reference.seconds;
        cpu_product *= ours.cpu_seconds / reference.cpu_seconds;
    }
    if bench.against.is_some() {
        return Ok(());
    }
    let [mean, cpu_mean] =
        [product, cpu_product].map(|product: f64| product.powf(1.0 / SCRIPT_PROGRAMS.len() as f64));
    let verdict = table::verdict(mean, SCI_MEAN_MOST_OF_LUA);
    table::print([
        "sci: geometric mean",
        "",
        "Lua",
        &format!("{mean:.3}"),
        &format!("{cpu_mean:.3}"),
        "",
        &verdict,
    ]);
    Ok(())
}

pub fn measure_tinyscript(bench: &Bench) -> Result<()> {
    for language in SMALL_LANGUAGES {
        let work = format!("tinyscript: count in {language}");
        let mut twin = lua(bench, &program(&format!("count.{language}.lua")));
        let expected = twin.output()?;
        let count = |build: &Build| {
            let mut command = build.command("tinyscript");
            command.arg(program(&format!("count.{language}")));
            let mut job = Job::new(command);
            check_result(language, &job.output()?, &expected)?;
            Ok(job)
        };
        if let Some(other) = &bench.against {
            bench.contest(&work, other, count)?;
            continue;
        }
        let [ours, reference] = bench.compare([count(&bench.ours)?, twin])?;
        table::compare(&work, ours, "Lua", reference, Some(TINYSCRIPT_MOST_OF_LUA));
    }
    Ok(())
}

fn lua(bench: &Bench, program: &Path) -> Job {
    let mut command = Command::new(&bench.options.lua);
    command.arg(program);
    Job::new(command)
}

fn check_result(name: &str, result: &str, expected: &str) -> Result<()> {
    let (result, expected) = (result.trim(), expected.trim());
    ensure!(
        !result.is_empty() && result == expected,
        "{name} gave {result:?}, but Lua gave {expected:?}"
    );
    Ok(())
}

/// Returns the folder of the compiled program.
fn compile(bench: &Bench, build: &Build, source: &Path) -> Result<PathBuf> {
    let (mut sc, game) = (build.command("sc"), bench.folder()?);
    sc.current_dir(&game).arg(source).arg("-I").arg(program(""));
    Job::new(sc).run()?;
    Ok(game)
}

/// ScummVM is slow enough that one run of a program will do.
struct ScummVm<'a> {
    runner: &'a Path,
    /// What it takes for a program that does nothing.
    start_up: Timing,
}

impl<'a> ScummVm<'a> {
    fn start(bench: &Bench, runner: &'a Path) -> Result<Self> {
        let source = bench.folder()?.join("idle.sc");
        fs::write(
            &source,
            "(script# 0) (include harness.sh) (procedure (Run) (return 1))",
        )?;
        let (idle, mut scummvm) = (
            compile(bench, &bench.ours, &source)?,
            ScummVm {
                runner,
                start_up: Timing::default(),
            },
        );
        [scummvm.start_up] = bench.compare([scummvm.job(&idle)])?;
        Ok(scummvm)
    }

    fn job(&self, game: &Path) -> Job {
        let mut command = Command::new(self.runner);
        command.arg(game);
        Job::new(command)
    }

    fn time(&self, game: &Path, expected: &str) -> Result<Timing> {
        let (mut timing, output) = self.job(game).run()?;
        check_result(
            "ScummVM",
            start_of(output)?.trim().lines().last().unwrap_or_default(),
            expected,
        )?;
        timing.seconds -= self.start_up.seconds;
        timing.cpu_seconds -= self.start_up.cpu_seconds;
        ensure!(
            timing.seconds > 0.0,
            "the program is too short to time in ScummVM"
        );
        Ok(timing)
    }
}
