//! `sci` and `tinyscript` against Lua, on programs that must print what their twins print.

use super::measure::{Job, Timing, start_of};
use super::{Bench, table, xtask_folder};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const SCRIPT_PROGRAMS: [&str; 4] = ["loop", "calls", "sieve", "sends"];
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
        let (game, saves) = (
            compile(bench, &bench.program(&format!("{name}.sc"))?)?,
            bench.folder()?,
        );
        let mut command = bench.binary("sci");
        command
            .arg(&game)
            .arg("--headless")
            .arg("--save-dir")
            .arg(&saves);
        let mut twin = lua(bench, &bench.program(&format!("{name}.lua"))?);
        let expected = twin.output()?;
        let [ours, reference] = bench.compare([Job::new(command), twin])?;
        let result = fs::read_to_string(saves.join("out.txt"))
            .with_context(|| format!("{name} wrote no out.txt"))?;
        check_result(name, &result, &expected)?;
        let work = format!("sci: {name}");
        table::compare(&work, ours, "Lua", reference, Some(SCI_MOST_OF_LUA));
        if let Some(scummvm) = &scummvm {
            table::compare(
                &work,
                ours,
                "ScummVM",
                scummvm.time(&game, &expected)?,
                Some(SCI_MOST_OF_SCUMMVM),
            );
        }
        product *= ours.seconds / reference.seconds;
        cpu_product *= ours.cpu_seconds / reference.cpu_seconds;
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
    let folder = xtask_folder().join("bench");
    for language in SMALL_LANGUAGES {
        let mut command = bench.binary("tinyscript");
        command.arg(folder.join(format!("count.{language}")));
        let mut program = Job::new(command);
        let mut twin = lua(bench, &folder.join(format!("count.{language}.lua")));
        check_result(language, &program.output()?, &twin.output()?)?;
        let [ours, reference] = bench.compare([program, twin])?;
        let work = format!("tinyscript: count in {language}");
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
fn compile(bench: &Bench, source: &Path) -> Result<PathBuf> {
    let (mut sc, game) = (bench.binary("sc"), bench.folder()?);
    sc.current_dir(&game)
        .arg(source)
        .arg("-I")
        .arg(bench.program("")?);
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
            compile(bench, &source)?,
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
