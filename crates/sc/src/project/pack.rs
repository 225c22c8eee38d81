//! `--pack` for late SCI0: the whole game as `resource.map` and `resource.001`, ready for any interpreter.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use sci_assets::GameAssets;
use sci_assets::vocabulary::Vocabulary;
use sci_format::debug_info::{self, DebugInfo};
use sci_format::resource::volume::{self, MAP_NAME, PACKED_VOLUME_NAME, Packed};
use sci_format::resource::{Kind, ResourceId};
use sci_format::view::{Cel, Loop, View};
use sci_format::vocab;

use super::surroundings::Surroundings;
use super::{assets, positions, scummvm};
use crate::positions::TABLE;
use crate::{CompiledScript, Outcome};

type Game = BTreeMap<ResourceId, Vec<u8>>;

const MAIN: ResourceId = ResourceId::new(Kind::Script, 0);

pub const NO_MAIN: &str =
    "cannot pack a game that has no script 0; name the rest of it with --game";

/// The names and contents of the volume and the map. The outcome is left with script 0 as its loose
/// file must have it. `stale` are the files that the build removes.
pub fn files(
    outcome: &mut Outcome,
    assets: &GameAssets,
    around: &Surroundings,
    stale: &BTreeSet<String>,
) -> Result<Vec<(String, Vec<u8>)>, String> {
    let cannot = |what: &dyn std::fmt::Display| format!("cannot pack {what} into an SCI0 volume");
    if let Some((line, _)) = assets.speech.keys().next() {
        return Err(cannot(line));
    }
    let mut game = Game::new();
    for (key, data) in &assets.resources {
        game.insert(
            ResourceId::of(*key).ok_or_else(|| cannot(key))?,
            data.clone(),
        );
    }
    game.extend(
        outcome
            .resource_data()
            .map(|(id, data)| (id, data.to_vec())),
    );
    let loose = game.keys().copied().chain(around.loose.ids()).collect();
    for id in around.ids() {
        let is_gone = stale.contains(&id.file_name()) && around.is_only_in_own_volume(id);
        if let (Entry::Vacant(place), false) = (game.entry(id), is_gone) {
            place.insert((around.read(id)).map_err(|error| format!("cannot pack: {error}"))?);
        }
    }
    game.extend(
        outcome
            .library
            .clone()
            .map(|text| (vocab::LIBRARY, text.into_bytes())),
    );
    let main = make_startable(&mut game, &loose)?;
    // ScummVM runs the loose script, so that needs the room too; it reads the name from the volume.
    if let Some(script) = outcome
        .scripts
        .iter_mut()
        .find(|script| script.id() == MAIN)
    {
        extend(script, main);
    }
    scummvm::rename_game(main);
    let packed = volume::pack(game).map_err(|error| error.cause)?;
    Ok(vec![
        (PACKED_VOLUME_NAME.into(), packed.volume),
        (MAP_NAME.into(), packed.map),
    ])
}

/// Packs a whole game that will have no loose file beside it.
pub fn pack_alone(mut game: Game) -> Result<Packed, String> {
    scummvm::rename_game(make_startable(&mut game, &BTreeSet::new())?);
    volume::pack(game).map_err(|error| error.cause)
}

/// Adds what interpreters need before they start a game, and gives its script 0.
fn make_startable<'a>(
    game: &'a mut Game,
    loose: &BTreeSet<ResourceId>,
) -> Result<&'a mut Vec<u8>, String> {
    add_stand_ins(game, loose);
    if !game.contains_key(&TABLE) {
        game.insert(TABLE, positions::table_of(game));
    }
    let has_room = game
        .iter()
        .any(|(id, data)| id.kind == Kind::Script && scummvm::defines_room(data));
    let main = game.get_mut(&MAIN).ok_or(NO_MAIN)?;
    if !has_room {
        scummvm::add_room(main);
    }
    Ok(main)
}

/// Gives a script more blocks at its end, for which its debug information still holds.
fn extend(script: &mut CompiledScript, data: &[u8]) {
    let mut debug_info = DebugInfo::read(&script.debug_info).expect("what was written reads back");
    debug_info.script_checksum = debug_info::checksum(data);
    (script.data, script.debug_info) = (data.to_vec(), debug_info.write());
}

/// Interpreters do not start without a view, fonts, a cursor, a vocabulary and AdLib instruments,
/// even if no script uses them.
fn add_stand_ins(game: &mut Game, loose: &BTreeSet<ResourceId>) {
    // ScummVM learns the kind of graphics from a view, and passes over any that has a loose file.
    let mut candidates = (0..SEARCHED_VIEWS)
        .rev()
        .map(|number| ResourceId::new(Kind::View, number))
        .filter(|id| !loose.contains(id));
    if !candidates.clone().any(|id| game.contains_key(&id)) {
        game.extend(
            candidates
                .next()
                .zip(blank_view(STAND_IN_HEIGHT).write().ok()),
        );
    }
    let vocabulary = Vocabulary::from_text("article: the", None).expect("one word is a vocabulary");
    let words = vocabulary
        .resources()
        .expect("the bundled grammar fits its resources");
    for (id, data) in words
        .into_iter()
        .chain(assets::library_assets())
        .chain([sci_assets::adlib_bank()])
    {
        game.entry(id).or_insert(data);
    }
}

/// ScummVM looks at the views below this number.
pub const SEARCHED_VIEWS: u16 = 1000;
/// ScummVM tells 16-colour views by a cel of at least this height.
const STAND_IN_HEIGHT: u16 = 10;

pub fn blank_view(height: u16) -> View {
    let cel = Cel {
        width: 1,
        height,
        pixels: vec![0; height.into()],
        ..Cel::default()
    };
    View {
        loops: vec![Loop {
            mirrored: false,
            cels: vec![cel],
        }],
    }
}
