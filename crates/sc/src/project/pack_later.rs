//! `--pack` for every target but late SCI0: the map, its volume, and any volumes of audio.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use sci_assets::GameAssets;
use sci_assets::vocabulary::Vocabulary;
use sci_format::art::{self, Palette};
use sci_format::profile::{Art, Profile, Target};
use sci_format::resource::{LoadError, Packer, ResourceKey, ResourceType, Speech, SpeechKey};
use sci_format::vocab::{self, ParserTables};

use super::pack::{NO_MAIN, SEARCHED_VIEWS, blank_view};
use super::surroundings::Surroundings;
use super::{assets, scummvm};
use crate::Build;

type Game = BTreeMap<ResourceKey, Vec<u8>>;

const MAIN: ResourceKey = ResourceType::Script.key(0);
const DEFAULT_PALETTE: ResourceKey = ResourceType::Palette.key(999);
/// ScummVM knows SCI01 by a view that is compressed, so the stand-in must shrink.
const STAND_IN_HEIGHT: u16 = 100;

fn cannot(error: LoadError) -> String {
    format!("cannot pack: {error}")
}

/// Names and contents. `stale` are the files that the build removes.
pub fn files(
    build: &Build,
    assets: &GameAssets,
    around: &Surroundings,
    stale: &BTreeSet<String>,
) -> Result<Vec<(String, Vec<u8>)>, String> {
    let profile = &build.profile;
    let mut game = assets.resources.clone();
    game.extend(
        build
            .resource_data()
            .map(|(key, data)| (key, data.to_vec())),
    );
    let loose = game.keys().copied().chain(around.loose.keys()).collect();
    for key in around.keys() {
        let is_gone = stale.contains(&profile.storage.file_names.of(key))
            && around.is_only_in_own_volume(key);
        if let (Entry::Vacant(place), false) = (game.entry(key), is_gone) {
            place.insert(around.read(key).map_err(cannot)?);
        }
    }
    let library = build.outcome.library.clone();
    game.extend(library.map(|text| (vocab::LIBRARY.into(), text.into_bytes())));
    if !game.contains_key(&MAIN) {
        return Err(NO_MAIN.into());
    }
    // A base game has all that it needs, and a name by which ScummVM chooses its fixes.
    if !around.base_has(MAIN) {
        add_stand_ins(&mut game, profile, &loose);
        name_for_scummvm(&mut game, profile);
    }
    let mut packer = Packer::new(profile.storage);
    if profile.target == Target::Sci01 {
        packer.compress_views();
    }
    game.into_iter()
        .for_each(|(key, data)| packer.add(key, data));
    for (key, line) in speech(assets, around, stale)? {
        packer.add_speech(key, line);
    }
    packer.finish().map_err(|error| error.cause)
}

fn speech(
    assets: &GameAssets,
    around: &Surroundings,
    stale: &BTreeSet<String>,
) -> Result<BTreeMap<SpeechKey, Speech>, String> {
    let is_stale = |line: SpeechKey| {
        line.file_name(ResourceType::Audio)
            .is_some_and(|it| stale.contains(&it.to_ascii_lowercase()))
    };
    let mut lines = around.speech(is_stale).map_err(cannot)?;
    let own = |line, kind| {
        assets
            .speech
            .get(&(line, kind))
            .map(|(_, data)| data.clone())
    };
    for &(line, _) in assets.speech.keys() {
        let sync = own(line, ResourceType::Sync);
        let sample = own(line, ResourceType::Audio).or_else(|| Some(lines.remove(&line)?.sample));
        let sample =
            sample.ok_or_else(|| format!("cannot pack {line}: it has a sync and no sample"))?;
        lines.insert(line, Speech { sample, sync });
    }
    Ok(lines)
}

fn name_for_scummvm(game: &mut Game, profile: &Profile) {
    let heap = game.remove(&ResourceType::Heap.key(0));
    let Some(main) = game.get_mut(&MAIN) else {
        return;
    };
    match heap {
        Some(mut heap) => {
            scummvm::rename_game_in_heap(profile.scripts, main, &mut heap);
            game.insert(ResourceType::Heap.key(0), heap);
        }
        None => scummvm::rename_game(main),
    }
}

/// Interpreters do not start without a view, fonts, and a palette or a vocabulary.
fn add_stand_ins(game: &mut Game, profile: &Profile, loose: &BTreeSet<ResourceKey>) {
    let views = (0..SEARCHED_VIEWS)
        .rev()
        .map(|number| ResourceType::View.key(number));
    let mut candidates = views.filter(|key| !loose.contains(key));
    if !candidates.clone().any(|key| game.contains_key(&key)) {
        let view = art::View::from(blank_view(STAND_IN_HEIGHT)).write(profile.art);
        game.extend(candidates.next().zip(view.ok()));
    }
    let mut needed: Vec<(ResourceKey, Vec<u8>)> = Vec::new();
    needed.extend(
        assets::library_assets()
            .into_iter()
            .map(|(id, data)| (id.into(), data)),
    );
    if profile.art == Art::Ega {
        let tables = match profile.target {
            Target::Sci0Early => ParserTables::SCI0,
            _ => ParserTables::LATER,
        };
        let vocabulary =
            Vocabulary::from_text("article: the", None).expect("one word is a vocabulary");
        let words = vocabulary
            .resources_in(tables)
            .expect("the bundled grammar fits its resources");
        needed.extend(words.into_iter().map(|(id, data)| (id.into(), data)));
    } else {
        needed.push((DEFAULT_PALETTE, Palette::default().write(profile.art)));
    }
    for (key, data) in needed {
        game.entry(key).or_insert(data);
    }
}
