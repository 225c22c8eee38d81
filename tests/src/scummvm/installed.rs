//! Starts the machine's ScummVM, with no display, on a game that is packed as `sc --pack` does it.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use anyhow::{Context, Result, anyhow, bail, ensure};
use flate2::read::GzDecoder;
use sci_format::resource::volume::{MAP_NAME, PACKED_VOLUME_NAME};

use super::{Game, TIMEOUT};

/// Debian's place for it, which is not on root's path.
const GAMES_FOLDER: &str = "/usr/games";
/// The name of each file that the game writes starts with this.
const GAME_PREFIX: &str = "sci-fanmade-";
/// After a fault ScummVM prints this, and waits.
const STOPPED: &str = "Debugger started";
const POLL: Duration = Duration::from_millis(10);

pub fn find() -> Result<PathBuf> {
    let name = format!("scummvm{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH").unwrap_or_default())
        .chain([GAMES_FOLDER.into()])
        .map(|folder| folder.join(&name))
        .find(|program| program.is_file())
        .context("ScummVM is not on the path; install it, or name a --runner")
}

/// Gives the files that the game wrote, in the order of their names.
pub fn run(program: &Path, game: Game) -> Result<Vec<u8>> {
    let home = tempfile::tempdir()?;
    let [volumes, written, log] = ["game", "written", "log"].map(|name| home.path().join(name));
    let packed = sc::cli::pack_alone(game).map_err(|message| anyhow!(message))?;
    fs::create_dir(&volumes)?;
    fs::create_dir(&written)?;
    fs::write(volumes.join(MAP_NAME), packed.map)?;
    fs::write(volumes.join(PACKED_VOLUME_NAME), packed.volume)?;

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
    read_written(&written)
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
