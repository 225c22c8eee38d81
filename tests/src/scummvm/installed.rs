//! Starts the machine's ScummVM, with no display, on a game that is packed as `sc --pack` does it.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use flate2::read::GzDecoder;
use sci_format::profile::Target;

use super::TIMEOUT;
use crate::interpreter::Game;

/// The name of each file that the game writes starts with this.
const GAME_PREFIX: &str = "sci-fanmade-";
/// After a fault ScummVM prints this, and waits.
const STOPPED: &str = "Debugger started";
const DETECTED: &str = "resMan: Detected ";
const POLL: Duration = Duration::from_millis(10);

/// Gives the files that the game wrote, in the order of their names.
pub fn run(program: &Path, game: Game) -> Result<Vec<u8>> {
    let home = tempfile::tempdir()?;
    let [volumes, written, log] = ["game", "written", "log"].map(|name| home.path().join(name));
    let generation = generation(game.target);
    game.write_packed(&volumes)?;
    fs::create_dir(&written)?;

    let output = File::create(&log)?;
    let mut command = Command::new(program);
    for (option, path) in [
        ("config", &home.path().join("settings")),
        ("path", &volumes),
        ("savepath", &written),
    ] {
        command.arg(format!("--{option}={}", path.display()));
    }
    let mut scummvm = command
        .args(["--music-driver=pcspk", "--auto-detect"])
        .args(["--gui-theme=builtin", "--scale-factor=1"])
        .args(["--debuglevel=1", "--debugflags=ResMan"])
        .envs(["SDL_VIDEODRIVER", "SDL_AUDIODRIVER"].map(|name| (name, "dummy")))
        .envs(["HOME", "XDG_RUNTIME_DIR"].map(|name| (name, home.path())))
        .stdin(Stdio::null())
        .stdout(output.try_clone()?)
        .stderr(output)
        .spawn()
        .with_context(|| format!("cannot start {}", program.display()))?;
    let ended = wait(&mut scummvm, &log);
    scummvm.kill()?;
    scummvm.wait()?;
    ended.with_context(|| read_log(&log))?;
    let log = read_log(&log);
    let mut verdicts = log.lines().filter_map(|line| line.strip_prefix(DETECTED));
    let verdict = verdicts.rfind(|it| {
        Target::ALL
            .iter()
            .any(|&target| self::generation(target) == *it)
    });
    ensure!(
        verdict == Some(generation),
        "ScummVM took the game for {verdict:?}, not for {generation}"
    );
    read_written(&written)
}

/// As ScummVM calls it.
fn generation(target: Target) -> &'static str {
    match target {
        Target::Sci0Early => "Early SCI0",
        Target::Sci0 => "Late SCI0",
        Target::Sci01 => "SCI01",
        Target::Sci1Ega => "SCI1 EGA",
        Target::Sci1Early => "Early SCI1",
        Target::Sci1Middle => "Middle SCI1",
        Target::Sci1Late => "Late SCI1",
        _ => "SCI1.1",
    }
}

fn wait(scummvm: &mut Child, log: &Path) -> Result<()> {
    let deadline = Instant::now() + TIMEOUT;
    while Instant::now() < deadline {
        if let Some(status) = scummvm.try_wait()? {
            ensure!(status.success(), "ScummVM ended with {status}");
            return Ok(());
        }
        ensure!(!read_log(log).contains(STOPPED), "ScummVM met a fault");
        thread::sleep(POLL);
    }
    bail!("ScummVM was still running after {TIMEOUT:?}")
}

fn read_log(log: &Path) -> String {
    String::from_utf8_lossy(&fs::read(log).unwrap_or_default()).into_owned()
}

fn read_written(folder: &Path) -> Result<Vec<u8>> {
    let mut entries = fs::read_dir(folder)?.collect::<Result<Vec<_>, _>>()?;
    entries.retain(|entry| entry.file_name().to_string_lossy().starts_with(GAME_PREFIX));
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut all = Vec::new();
    for entry in entries {
        let stored = fs::read(entry.path())?;
        let mut unpacked = GzDecoder::new(stored.as_slice());
        if unpacked.header().is_some() {
            unpacked.read_to_end(&mut all)?;
        } else {
            all.extend(&stored);
        }
    }
    Ok(all)
}
