//! Saving, restoring and restarting, and the make-believe disk on which games think they save.

use std::cell::OnceCell;
use std::cmp::Reverse;

use sci_format::bytes::{Reader, WriteWords};
use sci_format::cp437;

use super::{Args, Binding, LIFECYCLES, Plan, files, is_later, strings};
use crate::host::Stream;
use crate::machine::Snapshot;
use crate::machine::memory::{SAVE_DIRECTORY, element};
use crate::saved_game::{Label, SavedGame};
use crate::{Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::value("SaveGame", save_game),
    Binding::pausing_value("RestoreGame", restore_game),
    Binding::value("CheckSaveGame", check_save_game),
    Binding::value("GetSaveFiles", get_save_files),
    Binding::pausing_void("RestartGame", |_, _| Ok(Plan::restart(restart))),
    Binding::value("GameIsRestarting", game_is_restarting),
    Binding::value("GetSaveDir", |_, _| Ok(SAVE_DIRECTORY)),
    Binding::value("GetCWD", |m, args| {
        strings::put_string(m, args.get(0), ROOT)
    }),
    Binding::value("DeviceInfo", device_info),
    // Every path means the save directory, and a full disk shows when saving fails.
    Binding::value("ValidPath", |_, _| Ok(1)),
    Binding::value("CheckFreeSpace", |_, _| Ok(1)),
];

/// The only directory and device that scripts see.
const ROOT: &[u8] = b"/";
/// Games make room for this many descriptions, each of [`DESCRIPTION_SIZE`] bytes.
const MAX_LISTED: usize = 20;
const DESCRIPTION_SIZE: usize = 36;
const HEAP_SECTION: &str = "heap";
const ACCOUNT_SECTION: &str = "sierra";

#[derive(Default, Clone, Copy)]
enum Began {
    #[default]
    Normally,
    ByRestart,
    ByRestore,
}

#[derive(Default)]
struct State {
    began: Began,
    build: OnceCell<u32>,
    /// How many games the last `GetSaveFiles` listed, if none was saved since.
    listed: Option<u16>,
}

fn build(machine: &Machine) -> u32 {
    *(machine.kernel.of::<State>().build).get_or_init(|| machine.build_checksum())
}

/// The start of the names of a game's files, as Sierra's interpreter has it.
fn file_stem(machine: &Machine, game: u16) -> String {
    let name = cp437::decode(machine.memory.string(game));
    let unfit = |it: char| it.is_control() || r#"/\:*?"<>|"#.contains(it);
    format!("{}sg.", name.replace(unfit, "_"))
}

/// The slots in use and their labels, the newest first. A damaged file is listed too, lest the
/// game take its slot, or another's, to be free.
fn list(machine: &mut Machine, stem: &str) -> Vec<(u16, Label)> {
    let files = machine.host.files();
    let entry = |name: String| {
        let (start, digits) = name.split_at_checked(stem.len())?;
        let slot: u16 = digits.parse().ok()?;
        (start.eq_ignore_ascii_case(stem) && digits == format!("{slot:03}")).then_some(())?;
        let data = files.read(&name).unwrap_or_default();
        let label = Label::read(&mut Reader::new(&data)).unwrap_or_else(|_| Label {
            sequence: 0,
            description: format!("(unreadable game {slot})").into(),
        });
        Some((slot, label))
    };
    let mut games: Vec<_> = files.list().into_iter().filter_map(entry).collect();
    games.sort_by_key(|(slot, label)| (Reverse(label.sequence), *slot));
    games
}

/// `(GetSaveFiles game descriptions slots)`
fn get_save_files(machine: &mut Machine, args: Args) -> Result<u16> {
    let mut games = list(machine, &file_stem(machine, args.get(0)));
    games.truncate(MAX_LISTED);
    let mut description = args.get(1);
    for (index, (slot, label)) in (0..).zip(&games) {
        let length = label.description.len().min(DESCRIPTION_SIZE - 1);
        strings::put_string(machine, description, &label.description[..length])?;
        description = description.wrapping_add(DESCRIPTION_SIZE as u16);
        if strings::is_buffer(machine, args.get(2))? {
            machine.memory.set_word(element(args.get(2), index), *slot);
        }
    }
    strings::put_string(machine, description, b"")?;
    machine.kernel.of_mut::<State>().listed = Some(games.len() as u16);
    Ok(games.len() as u16)
}

/// A dialog saves a new game under the count of those that it listed. If files were deleted by
/// hand, that slot may hold another game, which must not be lost.
fn choose_slot(asked: u16, listed: Option<u16>, games: &[(u16, Label)], new: &Label) -> u16 {
    let holder = |slot: u16| games.iter().find(|game| game.0 == slot);
    let clashes = holder(asked).is_some_and(|game| game.1.description != new.description);
    let free = (0..asked).find(|&slot| holder(slot).is_none());
    free.filter(|_| clashes && listed == Some(asked))
        .unwrap_or(asked)
}

/// `(SaveGame game slot description version)`
fn save_game(machine: &mut Machine, args: Args) -> Result<u16> {
    files::flush(machine)?;
    let stem = file_stem(machine, args.get(0));
    let games = list(machine, &stem);
    let label = Label {
        sequence: games
            .first()
            .map_or(0, |it| it.1.sequence)
            .saturating_add(1),
        description: machine.memory.string(args.get(2)).to_vec(),
    };
    let slot = choose_slot(
        args.get(1),
        machine.kernel.of_mut::<State>().listed.take(),
        &games,
        &label,
    );
    let mut sections = vec![
        (HEAP_SECTION.into(), machine.write_snapshot()),
        (ACCOUNT_SECTION.into(), machine.heap.sierra.write()),
    ];
    sections.extend((LIFECYCLES.iter()).map(|it| (it.name.into(), (it.save)(machine))));
    let game = SavedGame {
        label,
        game_version: machine.memory.string(args.get(3)).to_vec(),
        build: build(machine),
        sections,
    };
    let name = format!("{stem}{slot:03}");
    if let Err(error) = machine.host.files().write(&name, &game.write()) {
        return warn(machine, &format!("cannot save {name}: {error}")).map(|()| 0);
    }
    write_catalogue(machine, &stem).map(|()| 1)
}

/// Games open Sierra's list of saved games to learn whether there are any. Nothing reads it here.
fn write_catalogue(machine: &mut Machine, stem: &str) -> Result<()> {
    let mut catalogue = Vec::new();
    for (slot, label) in list(machine, stem) {
        catalogue.push_u16(slot);
        catalogue.extend(label.description.iter().chain(b"\n"));
    }
    catalogue.push_u16(u16::MAX);
    let name = format!("{stem}dir");
    match machine.host.files().write(&name, &catalogue) {
        Ok(()) => Ok(()),
        Err(error) => warn(machine, &format!("cannot write {name}: {error}")),
    }
}

fn warn(machine: &mut Machine, message: &str) -> Result<()> {
    let line = format!("warning: {message}\n");
    machine.print(Stream::Error, &sci_format::printable(&line))
}

/// Reads the game that `(game slot version)` names. If that cannot be restored, says why.
fn load(machine: &mut Machine, args: Args) -> Result<Option<(SavedGame, Snapshot)>> {
    let name = format!("{}{:03}", file_stem(machine, args.get(0)), args.get(1));
    let data = machine.host.files().read(&name);
    // Asking is how a game learns that a slot is empty.
    if data
        .as_ref()
        .is_err_and(|it| it.kind() == std::io::ErrorKind::NotFound)
    {
        return Ok(None);
    }
    let checked = data.map_err(|error| error.to_string()).and_then(|data| {
        let game = SavedGame::read(&data).map_err(|error| error.cause)?;
        let version = args
            .optional(2)
            .map(|version| machine.memory.string(version));
        if game.build != build(machine) || version.is_some_and(|it| it != game.game_version) {
            return Err("it was saved by another build of the game".into());
        }
        let snapshot =
            machine.read_snapshot(game.section(HEAP_SECTION), game.section(ACCOUNT_SECTION));
        Ok((game, snapshot.map_err(|it| format!("it is damaged: {it}"))?))
    });
    match checked {
        Ok(loaded) => Ok(Some(loaded)),
        Err(cause) => warn(machine, &format!("cannot restore {name}: {cause}")).map(|()| None),
    }
}

fn check_save_game(machine: &mut Machine, args: Args) -> Result<u16> {
    Ok(load(machine, args)?.is_some().into())
}

/// Returns only if the game is refused, and then gives TRUE as Sierra's interpreter does.
fn restore_game(machine: &mut Machine, args: Args) -> Result<Plan> {
    Ok(match load(machine, args)? {
        Some((game, snapshot)) => Plan::restore(move |machine| restore(machine, &game, snapshot)),
        None => Plan::give(1),
    })
}

fn restore(machine: &mut Machine, game: &SavedGame, snapshot: Snapshot) -> Result<()> {
    files::close_all(machine)?;
    machine.take_up(snapshot);
    machine.kernel.of_mut::<State>().began = Began::ByRestore;
    (LIFECYCLES.iter()).try_for_each(|it| (it.restore)(machine, game.section(it.name)))
}

fn restart(machine: &mut Machine) -> Result<()> {
    files::close_all(machine)?;
    machine.clear();
    machine.kernel.of_mut::<State>().began = Began::ByRestart;
    LIFECYCLES.iter().try_for_each(|it| (it.restart)(machine))
}

/// 1 after a restart and 2 after a restore, until the game passes FALSE.
fn game_is_restarting(machine: &mut Machine, args: Args) -> Result<u16> {
    let began = machine.kernel.of::<State>().began;
    if args.optional(0) == Some(0) {
        machine.kernel.of_mut::<State>().began = Began::Normally;
    }
    Ok(began as u16)
}

fn device_info(machine: &mut Machine, args: Args) -> Result<u16> {
    const DEVICE_OF_PATH: u16 = 0;
    const CURRENT_DEVICE: u16 = 1;
    const SAME_DEVICE: u16 = 2;
    const SAVE_DIRECTORY_IS_THERE: u16 = 6;
    const NAME_OF_CATALOGUE: u16 = 7;
    const NAME_OF_GAME: u16 = 8;
    const LAST_REQUEST: u16 = NAME_OF_GAME;
    let put_name = |machine: &mut Machine, buffer, game, extension: &str| {
        let name = file_stem(machine, game) + extension;
        strings::put_string(machine, buffer, &machine.code_page().encode_lossy(&name))
    };
    match *args.words() {
        [DEVICE_OF_PATH, _, buffer, ..] | [CURRENT_DEVICE, buffer, ..] => {
            strings::put_string(machine, buffer, ROOT)
        }
        [SAME_DEVICE, first, second, ..] => {
            let [first, second] = [first, second].map(|it| machine.memory.string(it));
            Ok(first.eq_ignore_ascii_case(second).into())
        }
        [SAVE_DIRECTORY_IS_THERE, ..] if is_later(machine) => Ok(1),
        [NAME_OF_CATALOGUE, buffer, game, ..] if is_later(machine) => {
            put_name(machine, buffer, game, "dir")
        }
        [NAME_OF_GAME, buffer, game, slot, ..] if is_later(machine) => {
            put_name(machine, buffer, game, &format!("{slot:03}"))
        }
        // SCI Studio's template leaves CURRENT_DEVICE out.
        [buffer] if buffer > LAST_REQUEST => strings::put_string(machine, buffer, ROOT),
        // Nothing is removable, so there is nothing to close or to ask for.
        _ => Ok(0),
    }
}
