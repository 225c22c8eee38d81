//! Makes a packed game one that ScummVM 2.7 will start.
//!
//! It refuses a game whose game object has a name that it does not know, and crashes on one that
//! has no object named `Rm`. Only the packed copy of script 0 is changed.

use std::collections::BTreeMap;

use sci_format::bytes::WriteWords;
use sci_format::resource::{Kind, ResourceId};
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

pub fn adapt(game: &mut BTreeMap<ResourceId, Vec<u8>>) {
    let mut scripts = game.iter().filter(|(id, _)| id.kind == Kind::Script);
    let has_room = scripts.any(|(_, data)| defines_room(data));
    if let Some(main) = game.get_mut(&ResourceId::new(Kind::Script, 0))
        && let Some(adapted) = adapted(main, has_room)
    {
        *main = adapted;
    }
}

fn defines_room(data: &[u8]) -> bool {
    let is_room = |script: &Script, object: &Object| {
        script.object_name(data, object) == Some(ROOM.as_bytes())
    };
    Script::read(data)
        .is_ok_and(|script| script.objects.iter().any(|object| is_room(&script, object)))
}

/// `None` if the script needs no change, or has no game object.
fn adapted(data: &[u8], has_room: bool) -> Option<Vec<u8>> {
    let script = Script::read(data).ok()?;
    let game = script
        .object_at(*script.exports.first()?)
        .filter(|game| game.values.len() > NAME)?;
    let name = script.object_name(data, game).unwrap_or_default();
    let is_known = SIERRA_GAMES
        .iter()
        .chain([&FAN_GAME])
        .any(|known| name.eq_ignore_ascii_case(known.as_bytes()));
    if is_known && has_room {
        return None;
    }
    let (mut out, mut relocations) = (
        without_relocations(data, &script),
        script.relocations.clone(),
    );
    if !is_known {
        let (place, text) = (
            game.address + 2 * NAME as u16,
            add_string(&mut out, FAN_GAME),
        );
        out.set_u16(place.into(), text);
        relocations.push(place);
    }
    if !has_room {
        let mut values = vec![0; game.values.len()];
        values[..=NAME].copy_from_slice(&[
            game.species(),
            game.species(),
            0,
            add_string(&mut out, ROOM),
        ]);
        relocations.push((out.len() + BLOCK_HEADER_SIZE + OBJECT_HEADER_SIZE + 2 * NAME) as u16);
        let room = Object {
            address: 0,
            is_class: false,
            values,
            selectors: Vec::new(),
            methods: Vec::new(),
        };
        script::write_object(&mut out, &room);
    }
    relocations.sort_unstable();
    relocations.dedup();
    script::write_block(&mut out, BlockKind::Relocations, |out| {
        out.push_u16(relocations.len() as u16);
        relocations.iter().for_each(|&place| out.push_u16(place));
    });
    out.push_u16(0);
    Some(out)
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
