//! Makes a packed game one that ScummVM 2.7 will start.
//!
//! It refuses a game whose game object has a name that it does not know, and crashes on one that
//! has no object named `Rm`. Both are put right in script 0, in which no address moves.

use std::collections::BTreeSet;

use sci_format::bytes::WriteWords;
use sci_format::module::{Export, Module, ScriptFormat};
use sci_format::script::{self, BLOCK_HEADER_SIZE, BlockKind, OBJECT_HEADER_SIZE, Object, Script};

const FAN_GAME: &str = "sci-fanmade";
const ROOM: &str = "Rm";
/// The game objects of Sierra's SCI0 games. ScummVM knows them, and has fixes for each.
const SIERRA_GAMES: [&str; 14] = [
    "arthur",
    "cardgames",
    "cb1",
    "demo000",
    "glory",
    "hq",
    "iceman",
    "kq4",
    "lsl2",
    "lsl3",
    "mg",
    "pq",
    "solitare",
    "sq3",
];
/// The place of `name` among an object's values.
const NAME: usize = 3;

pub fn defines_room(data: &[u8]) -> bool {
    let is_room = |script: &Script, object: &Object| {
        script.object_name(data, object) == Some(ROOM.as_bytes())
    };
    Script::read(data)
        .is_ok_and(|script| script.objects.iter().any(|object| is_room(&script, object)))
}

/// Adds an idle object named `Rm` to script 0.
pub fn add_room(main: &mut Vec<u8>) {
    extend(main, |out, game| {
        let mut values = vec![0; game.values.len()];
        values[..=NAME].copy_from_slice(&[
            game.species(),
            game.species(),
            0,
            add_string(out, ROOM),
        ]);
        let place = out.len() + BLOCK_HEADER_SIZE + OBJECT_HEADER_SIZE + 2 * NAME;
        let room = Object {
            address: 0,
            is_class: false,
            values,
            selectors: Vec::new(),
            methods: Vec::new(),
        };
        script::write_object(out, &room);
        place as u16
    });
}

/// Gives the game object a name that ScummVM knows, unless it has one.
pub fn rename_game(main: &mut Vec<u8>) {
    let name = Script::read(main)
        .ok()
        .and_then(|script| script.object_name(main, game_object(&script)?));
    let mut known = SIERRA_GAMES.iter().chain([&FAN_GAME]);
    if !name.is_some_and(|name| known.any(|known| name.eq_ignore_ascii_case(known.as_bytes()))) {
        extend(main, |out, game| {
            let (place, text) = (game.address + 2 * NAME as u16, add_string(out, FAN_GAME));
            out.set_u16(place.into(), text);
            place
        });
    }
}

/// The same for SCI1.1, where the name goes between the heap's strings and its relocations.
pub fn rename_game_in_heap(format: ScriptFormat, main: &[u8], heap: &mut Vec<u8>) {
    let Ok(module) = Module::read(format, main.to_vec(), Some(heap.clone())) else {
        return;
    };
    let name = format.object_fields().name;
    let game = match module.exports.first() {
        Some(&Export::Data(address)) => module.object_at(address),
        _ => None,
    };
    let Some(game) = game.filter(|game| game.values.len() > name) else {
        return;
    };
    let place = game.address + 2 * name as u16;
    let mut relocations = BTreeSet::from_iter(module.relocations.iter().copied());
    relocations.insert(place);
    *heap = module.data().to_vec();
    let text = heap.len() as u16;
    heap.set_u16(place.into(), text);
    heap.extend(FAN_GAME.bytes().chain([0]));
    let end = heap.len().next_multiple_of(2);
    heap.resize(end, 0);
    heap.set_u16(0, end as u16);
    heap.push_u16(relocations.len() as u16);
    relocations.iter().for_each(|&place| heap.push_u16(place));
}

fn game_object(script: &Script) -> Option<&Object> {
    script
        .object_at(*script.exports.first()?)
        .filter(|game| game.values.len() > NAME)
}

/// Lets `add` append blocks to a script that has a game object, and relocates the word that it returns.
fn extend(main: &mut Vec<u8>, add: impl FnOnce(&mut Vec<u8>, &Object) -> u16) {
    let Ok(script) = Script::read(main) else {
        return;
    };
    let Some(game) = game_object(&script) else {
        return;
    };
    let mut out = without_relocations(main, &script);
    let mut relocations = BTreeSet::from_iter(script.relocations.iter().copied());
    relocations.insert(add(&mut out, game));
    script::write_block(&mut out, BlockKind::Relocations, |out| {
        out.push_u16(relocations.len() as u16);
        relocations.iter().for_each(|&place| out.push_u16(place));
    });
    out.push_u16(0);
    *main = out;
}

/// The script's blocks, with the relocations turned into unused text so that no address moves.
fn without_relocations(data: &[u8], script: &Script) -> Vec<u8> {
    let kept = script
        .blocks
        .iter()
        .rfind(|block| block.kind != BlockKind::Relocations);
    let mut out = data[..kept.map_or(0, |block| block.body.end)].to_vec();
    for body in script.blocks_of(BlockKind::Relocations) {
        if body.end <= out.len() {
            out.set_u16(body.start - BLOCK_HEADER_SIZE, BlockKind::Strings as u16);
            out[body].fill(0);
        }
    }
    out
}

/// Returns the string's address.
fn add_string(out: &mut Vec<u8>, text: &str) -> u16 {
    let address = out.len() + BLOCK_HEADER_SIZE;
    script::write_block(out, BlockKind::Strings, |out| {
        out.extend(text.bytes().chain([0]))
    });
    address as u16
}
