//! Makes a console program a game, since other interpreters start only a game object.

use anyhow::{Context, Result};
use sci_format::bytes::WriteWords;
use sci_format::opcode::{Instruction, Op};
use sci_format::resource::{Kind, ResourceId};
use sci_format::script::{self, BlockKind, Method, Object, Script};
use sci_format::vocab::{self, class_table};
use sci_format::{kernel, selectors};

use crate::interpreter::Game;

const MAIN: ResourceId = ResourceId::new(Kind::Script, 0);
/// ScummVM looks at the globals of Sierra's class library, which are all below this.
const MIN_GLOBALS: usize = 100;
/// A block of this type is ignored.
const IGNORED_BLOCK: u16 = 9;
const CREATE_FILE: u16 = 2;
const STANDARD_OUTPUT: u16 = 1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Launcher {
    /// ScummVM has no console, but gives the first file that is opened the handle of standard output.
    ScummVm,
    /// The handles are those of DOS.
    Dos,
}

/// Adds a game object to script 0, which starts the program. The compiled code stays as it is.
pub fn with_launcher(mut game: Game, launcher: Launcher) -> Result<Game> {
    let main = game.get(&MAIN).context("no script 0")?;
    let layout = Script::read(main)?;
    let has_game_object =
        (layout.exports.first()).is_some_and(|&it| layout.object_at(it).is_some());
    if launcher == Launcher::Dos && has_game_object {
        return Ok(game);
    }
    let table = game.entry(vocab::CLASS_TABLE).or_default();
    let mut classes = class_table::read(table)?;
    let class = classes.len() as u16;
    classes.push(0);
    *table = class_table::write(&classes);

    let data = game.get_mut(&MAIN).context("no script 0")?;
    let exports = layout
        .blocks_of(BlockKind::Exports)
        .last()
        .context("no exports")?;
    data.truncate(layout.blocks.last().map_or(0, |block| block.body.end));
    if launcher == Launcher::ScummVm {
        widen_globals(data, &layout);
    }
    let play = write_play(data, &layout, launcher)?;
    let object = write_launcher(data, class, play);
    data.set_u16(exports.start + 2, object);
    data.push_u16(0);
    Ok(game)
}

/// Moves the variables to a longer block at the end.
fn widen_globals(data: &mut Vec<u8>, layout: &Script) {
    let old = layout.locals.clone().unwrap_or_default();
    let mut values = data[old.clone()].to_vec();
    values.resize(values.len().max(2 * MIN_GLOBALS), 0);
    if layout.locals.is_some() {
        data.set_u16(old.start - script::BLOCK_HEADER_SIZE, IGNORED_BLOCK);
    }
    let moved_by = data.len() + script::BLOCK_HEADER_SIZE - old.start;
    script::write_block(data, BlockKind::Locals, |data| data.extend(values));
    for block in layout.blocks_of(BlockKind::Relocations) {
        for (index, &place) in layout.relocations.iter().enumerate() {
            if old.contains(&place.into()) {
                data.set_u16(block.start + 2 + 2 * index, place + moved_by as u16);
            }
        }
    }
}

/// Gives the address of the method.
fn write_play(data: &mut Vec<u8>, layout: &Script, launcher: Launcher) -> Result<u16> {
    let start = *layout.exports.first().context("no export 0")?;
    let push = |value| (Op::Pushi, value, 0);
    let mut code = match layout.object_at(start) {
        Some(_) => vec![
            push(selectors::PLAY),
            push(0),
            (Op::Lofsa, start, 0),
            (Op::Send, 4, 0),
        ],
        None => vec![push(0), (Op::Call, start, 0)],
    };
    if launcher == Launcher::ScummVm {
        let open = kernel::number("FOpen").context("no FOpen")?;
        let close = kernel::number("FClose").context("no FClose")?;
        let file_name = (data.len() + script::BLOCK_HEADER_SIZE) as u16;
        script::write_block(data, BlockKind::Strings, |data| {
            data.extend(b"output.txt\0")
        });
        let name = (Op::Lofss, file_name, 0);
        code.splice(
            ..0,
            [push(2), name, push(CREATE_FILE), (Op::Callk, open, 4)],
        );
        code.extend([push(1), push(STANDARD_OUTPUT), (Op::Callk, close, 2)]);
    }
    code.push((Op::Ret, 0, 0));

    let address = (data.len() + script::BLOCK_HEADER_SIZE) as u16;
    script::write_block(data, BlockKind::Code, |data| {
        for (op, mut first, second) in code {
            if matches!(op, Op::Lofss | Op::Lofsa | Op::Call) {
                first = first.wrapping_sub((data.len() + op.size(false)) as u16);
            }
            let operands = [first, second, 0];
            Instruction {
                op,
                operands,
                short: false,
            }
            .encode(data);
        }
    });
    Ok(address)
}

/// Writes a class with the `play` method and an instance of it, whose address it gives.
fn write_launcher(data: &mut Vec<u8>, class: u16, play: u16) -> u16 {
    use selectors::{INFO, NAME, PLAY, SPECIES, SUPER_CLASS};
    let launcher_class = Object {
        address: 0,
        is_class: true,
        values: vec![class, script::NO_CLASS, script::INFO_CLASS, 0],
        selectors: vec![SPECIES, SUPER_CLASS, INFO, NAME],
        methods: vec![Method {
            selector: PLAY,
            address: play,
        }],
    };
    script::write_object(data, &launcher_class);
    let launcher = Object {
        address: (data.len() + script::BLOCK_HEADER_SIZE + script::OBJECT_HEADER_SIZE) as u16,
        is_class: false,
        values: vec![class, class, 0, 0],
        selectors: Vec::new(),
        methods: Vec::new(),
    };
    script::write_object(data, &launcher);
    launcher.address
}
