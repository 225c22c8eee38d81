//! `--pack`: the whole game as `resource.map` and `resource.001`, ready for any interpreter.

use std::collections::BTreeMap;
use std::path::Path;

use sci_assets::vocabulary::Vocabulary;
use sci_format::resource::volume::{self, MAP_NAME, PACKED_VOLUME_NAME};
use sci_format::resource::{Kind, Origin, ResourceError, ResourceId, Resources};
use sci_format::view::{Cel, Loop, View};

use super::inputs::Inputs;
use super::{assets, scummvm};

/// The names and contents of the two files. `built` is what this build writes to `output`.
pub fn files<'a>(
    built: impl Iterator<Item = (ResourceId, &'a [u8])>,
    inputs: &Inputs,
    output: &Path,
) -> Result<[(String, Vec<u8>); 2], String> {
    let mut game: BTreeMap<_, _> = built.map(|(id, data)| (id, data.to_vec())).collect();
    add_surroundings(&mut game, inputs, output).map_err(|error| format!("cannot pack: {error}"))?;
    if !game.contains_key(&ResourceId::new(Kind::Script, 0)) {
        return Err(
            "cannot pack a game that has no script 0; name the rest of it with --game".into(),
        );
    }
    add_stand_ins(&mut game);
    scummvm::adapt(&mut game);
    let packed = volume::pack(game).map_err(|error| error.cause)?;
    // The volume goes first, so that a new map never points into an old volume.
    Ok([
        (PACKED_VOLUME_NAME.into(), packed.volume),
        (MAP_NAME.into(), packed.map),
    ])
}

/// Adds the rest of the game: earlier builds, then the projects' and the base game's resources.
/// The volume that is about to be replaced comes last, since it may hold an older base game.
fn add_surroundings(
    game: &mut BTreeMap<ResourceId, Vec<u8>>,
    inputs: &Inputs,
    output: &Path,
) -> Result<(), ResourceError> {
    let earlier = Resources::open(output.is_dir().then_some(output))?;
    let base = Resources::open(
        inputs
            .game
            .iter()
            .map(|game| &game.0)
            .chain(&inputs.projects),
    )?;
    let loose = earlier
        .ids()
        .filter(|&id| matches!(earlier.origin(id), Some(Origin::Loose(_))));
    let all = loose.map(|id| (id, &earlier)).chain(
        [&base, &earlier]
            .into_iter()
            .flat_map(|set| set.ids().map(move |id| (id, set))),
    );
    for (id, source) in all {
        if let std::collections::btree_map::Entry::Vacant(place) = game.entry(id) {
            place.insert(source.read(id)?);
        }
    }
    Ok(())
}

/// Interpreters do not start without a view, a font, a vocabulary and AdLib instruments, even if no
/// script uses them.
fn add_stand_ins(game: &mut BTreeMap<ResourceId, Vec<u8>>) {
    if !game.keys().any(|id| id.kind == Kind::View) {
        game.insert(ResourceId::new(Kind::View, 0), blank_view());
    }
    let vocabulary = Vocabulary::from_text("article: the", None).expect("one word is a vocabulary");
    let words = vocabulary
        .resources()
        .expect("the bundled grammar fits its resources");
    let fonts = assets::library_assets()
        .into_iter()
        .filter(|(id, _)| id.kind == Kind::Font);
    for (id, data) in words
        .into_iter()
        .chain(fonts)
        .chain([sci_assets::adlib_bank()])
    {
        game.entry(id).or_insert(data);
    }
}

/// ScummVM tells 16-colour views by a cel of at least this height.
const STAND_IN_HEIGHT: u16 = 10;

fn blank_view() -> Vec<u8> {
    let cel = Cel {
        width: 1,
        height: STAND_IN_HEIGHT,
        pixels: vec![0; STAND_IN_HEIGHT.into()],
        ..Cel::default()
    };
    let view = View {
        loops: vec![Loop {
            mirrored: false,
            cels: vec![cel],
        }],
    };
    view.write().expect("one small cel fits a view")
}
