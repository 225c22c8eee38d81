//! The features of a game that has no record of its target, as those of other compilers have none.

use sci_format::files::MemoryFiles;
use sci_format::profile::{Profile, Target};
use sci_format::resource::{Packer, ResourceType, Resources};
use sci_format::vocab;

use crate::build;

const MAIN: &str = r#"(script# 0) (use system) (public game 0 other 1)
    (instance game of Object (method (play) (other play: "one" "two")))
    (instance other of Object (method (play)))"#;
const SYSTEM: &str = "(script# 999) (class Object (method (add) (DeleteKey (NewList) 1)))";
const SOUND: &str = "(script# 989) (include sci.sh) (use system)
    (class Sound of Object (method (play) (DoSound sndINIT self) (DoSound sndPLAY self)))";

#[test]
fn a_packed_game_shows_its_features() {
    for &target in Target::ALL {
        let expected = target.profile();
        let sources = [
            ("main.sc", MAIN),
            ("system.sc", SYSTEM),
            ("sound.sc", SOUND),
        ];
        let build = build(target, &sources);
        let mut packer = Packer::new(expected.storage);
        for (key, data) in build.resource_data() {
            if key != vocab::TARGET.into() {
                packer.add(key, data);
            }
        }
        let flags = if target >= Target::Sci1Early { 0x80 } else { 0 };
        packer.add(ResourceType::View.key(0), [1, flags, 0, 0, 0, 0, 0, 0]);
        let mut files = MemoryFiles::default();
        for (name, data) in packer.finish().unwrap() {
            files.insert(format!("game/{name}"), &data[..]);
        }
        let found = Profile::of(&Resources::open_from(&files, ["game"]).unwrap());
        let features = |it: Profile| {
            (
                it.scripts,
                it.sound_calls,
                it.art,
                it.kernel.number("CantBeHere"),
            )
        };
        assert_eq!(features(found), features(expected), "{target}");
        assert_eq!(found.selectors, expected.selectors, "{target}");
        assert_eq!(found.target, target);
    }
}
