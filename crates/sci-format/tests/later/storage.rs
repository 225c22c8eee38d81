//! Maps, volumes, compression, loose files and audio volumes.

use sci_format::art::{Loop, Pic, Step, View};
use sci_format::files::MemoryFiles;
use sci_format::pic::Command;
use sci_format::profile::{Art, Target};
use sci_format::resource::ResourceType::{self, Audio, Heap, Script};
use sci_format::resource::{
    Headers, MapLayout, Methods, Packer, Resources, Speech, SpeechKey, loose,
};

use crate::samples::{self, expand, sol, spelled_in_lzw};

const LINE: SpeechKey = SpeechKey {
    module: 110,
    id: sci_format::message::MessageId {
        noun: 1,
        verb: 38,
        case: 0,
        sequence: 1,
    },
};

fn files<N: AsRef<str>>(all: impl IntoIterator<Item = (N, Vec<u8>)>) -> MemoryFiles {
    let mut files = MemoryFiles::default();
    for (name, contents) in all {
        files.insert(name.as_ref(), contents);
    }
    files
}

fn open<N: AsRef<str>>(all: impl IntoIterator<Item = (N, Vec<u8>)>) -> Resources {
    Resources::open_from(&files(all), [""]).unwrap()
}

fn packer(target: Target) -> Packer {
    Packer::new(target.profile().storage)
}

/// An SCI1.1 game with a script and these other files.
fn game_with(others: &[(&str, &[u8])]) -> Resources {
    let mut packer = packer(Target::Sci11);
    packer.add(Script.key(0), *b"packed");
    let others = others
        .iter()
        .map(|(name, data)| (name.to_string(), data.to_vec()));
    open(packer.finish().unwrap().into_iter().chain(others))
}

#[test]
fn what_is_packed_for_a_target_is_read_back_and_recognised() {
    for &target in Target::ALL {
        let mut keys = vec![ResourceType::View.key(2047), Script.key(0), Script.key(7)];
        keys.extend((target >= Target::Sci1Ega).then_some(ResourceType::Palette.key(999)));
        let mut packer = packer(target);
        keys.iter()
            .for_each(|key| packer.add(*key, key.to_string()));
        let game = open(packer.finish().unwrap());
        assert_eq!(game.storage(), Some(target.profile().storage), "{target}");
        assert_eq!(Vec::from_iter(game.keys()), keys);
        for key in keys {
            assert_eq!(game.load(key).unwrap(), key.to_string().as_bytes());
        }
    }
}

#[test]
fn sci11_is_packed_as_documented() {
    let mut packer = packer(Target::Sci11);
    packer.add(Script.key(4561), *b"ab");
    packer.add(Heap.key(1), *b"c");
    let map = b"\x82\x0d\0\x91\x12\0\xff\x17\0\x9c\x13\0\0\xd1\x11\0\0\0\x01\0\x06\0\0";
    let volume = b"\x82\xd1\x11\x02\0\x02\0\0\0ab\0\x91\x01\0\x01\0\x01\0\0\0c";
    let expected = [("resource.map", &map[..]), ("resource.000", volume)];
    assert_eq!(
        packer.finish().unwrap(),
        expected.map(|(name, data)| (name.into(), data.into()))
    );
}

#[test]
fn a_later_volume_does_not_start_like_one_of_sci0() {
    let mut packer = packer(Target::Sci11);
    packer.add(ResourceType::View.key(0), [1; 400]);
    packer.add(Script.key(0), [2; 40]);
    let packed = packer.finish().unwrap();
    assert_eq!(packed[1].1[0], 0x82);
    assert_eq!(
        open(packed).load(ResourceType::View.key(0)).unwrap(),
        [1; 400]
    );
}

#[test]
fn directories_that_fit_either_size_of_entry_are_told_by_the_volume() {
    for (target, count) in [(Target::Sci1Late, 5), (Target::Sci11, 6)] {
        let mut packer = packer(target);
        (0..count).for_each(|number| packer.add(Script.key(number), [number as u8; 3]));
        let mut packed = packer.finish().unwrap();
        if target == Target::Sci11 {
            // The packer repeats an entry for the sake of readers that go by size alone.
            let map = &mut packed[0].1;
            assert_eq!(map.len(), 10 + 35);
            map.drain(10..15);
            map[4] -= 5;
        }
        let game = open(packed);
        assert_eq!(game.storage(), Some(target.profile().storage));
        assert_eq!(game.load(Script.key(4)).unwrap(), [4; 3]);
    }
}

#[test]
fn an_sci11_volume_may_have_the_map_of_sci1() {
    let mut storage = Target::Sci11.profile().storage;
    storage.map = MapLayout::Directories;
    let mut packer = Packer::new(storage);
    packer.add(Script.key(0), *b"x");
    let game = open(packer.finish().unwrap());
    assert_eq!(game.storage().unwrap().headers, Headers::LongWithExactSize);
    assert_eq!(game.load(Script.key(0)).unwrap(), b"x");
}

#[test]
fn the_meaning_of_method_2_is_told_from_the_data() {
    let stored = spelled_in_lzw(b"a");
    // `a`, and then its phrases of two to four letters.
    let repeating = [0x30, 0xc0, 0xa0, 0x70, 0x48, 0x08];
    assert_eq!(expand(2, 1, &stored).unwrap(), b"a");
    let volume = [&b"\0\x10\x0a\0\x0a\0\x02\0"[..], &repeating].concat();
    let map = [&b"\0\x10\0\0\0\x04"[..], &[0xff; 6]].concat();
    let game = open([("resource.map", map), ("resource.001", volume)]);
    assert_eq!(game.storage().unwrap().methods, Methods::HuffmanFirst);
    assert_eq!(game.load(Script.key(0)).unwrap(), b"aaaaaaaaaa");
}

#[test]
fn compressed_views_come_back_whole() {
    let data: Vec<u8> = (0..14000u32)
        .flat_map(|n| (n * n % 9973).to_string().into_bytes())
        .collect();
    let mut packer = packer(Target::Sci01);
    packer.compress_views();
    packer.add(ResourceType::View.key(0), data.clone());
    let packed = packer.finish().unwrap();
    assert!(packed[1].1.len() < data.len());
    assert_eq!(open(packed).load(ResourceType::View.key(0)).unwrap(), data);
}

#[test]
fn imploded_data_is_expanded() {
    assert_eq!(expand(18, 13, samples::IMPLODED).unwrap(), b"AIAIAIAIAIAIA");
    let error = expand(20, 14, samples::IMPLODED).unwrap_err().cause;
    assert!(
        error.starts_with("view.000 in resource.000 is damaged: the imploded"),
        "{error}"
    );
}

#[test]
fn rearranged_views_and_pics_are_put_together() {
    let data = expand(3, 1400, &spelled_in_lzw(&samples::view_parts())).unwrap();
    let view = View::read(&data, Art::Vga).unwrap();
    let loops = [false, true].map(|mirrored| Loop {
        mirrored,
        cels: vec![samples::cel()],
    });
    assert_eq!(
        (view.loops, view.palette),
        (loops.into(), Some(samples::palette()))
    );

    let data = expand(4, 1310, &spelled_in_lzw(&samples::pic_parts())).unwrap();
    let mut expected = samples::pic().steps[..2].to_vec();
    expected.insert(1, Step::Draw(Command::Visual(None)));
    expected.push(Step::Draw(Command::Priority(None)));
    assert_eq!(Pic::read(&data, Art::Vga).unwrap().steps, expected);
}

#[test]
fn every_type_survives_a_loose_file_of_every_target() {
    for &target in Target::ALL {
        let sci_format::profile::Profile { storage, art, .. } = target.profile();
        for &kind in ResourceType::ALL {
            let data = match kind {
                ResourceType::View => samples::view().write(art).unwrap(),
                ResourceType::Pic => Pic::default().write(art).unwrap(),
                ResourceType::Palette => samples::palette().write(art),
                Audio => sol(&[1]),
                _ => b"data".to_vec(),
            };
            let name = storage.file_names.of(kind.key(12)).to_uppercase();
            let game = open([(name, loose::file_of(storage, kind, &data))]);
            assert_eq!(game.load(kind.key(12)).unwrap(), data, "{target} {kind}");
        }
    }
}

#[test]
fn the_headers_of_sci11_loose_files_are_found() {
    let pic = Pic::default().write(Art::Vga11).unwrap();
    let long = |second: u8, extra: u8| {
        [
            &[0x81, second, 0, extra][..],
            &vec![0; 22 + usize::from(extra)],
        ]
        .concat()
    };
    for header in [
        long(0x80, 0),
        long(0x80, 3),
        long(0, 0),
        vec![0x81, 0x81, 0, 0],
        vec![0x81, 0],
    ] {
        let file = [&header[..], &pic].concat();
        assert_eq!(
            loose::data_of(ResourceType::Pic, &file),
            Ok(&pic[..]),
            "{header:?}"
        );
    }
    let storage = Target::Sci11.profile().storage;
    assert_eq!(
        loose::file_of(storage, ResourceType::Pic, b""),
        long(0x80, 0)
    );
    assert_eq!(
        loose::file_of(storage, ResourceType::Palette, b""),
        [0x8b, 0x80, 0, 0]
    );
}

#[test]
fn patches_and_messages_are_found_where_games_keep_them() {
    let game = game_with(&[
        ("PATCHES/0.SCR", b"\x82\0patched"),
        ("MESSAGE.MAP", b"\x8f\x06\0\xff\x0c\0\x05\0\0\0\0\0"),
        ("RESOURCE.MSG", b"\x8f\x05\0\x02\0\x02\0\0\0hi"),
    ]);
    assert_eq!(game.load(Script.key(0)).unwrap(), b"patched");
    assert_eq!(game.load(ResourceType::Message.key(5)).unwrap(), b"hi");
}

#[test]
fn samples_and_speech_are_packed_and_overridden() {
    let mut packer = packer(Target::Sci11);
    packer.add(Audio.key(1), sol(&[1]));
    packer.add(Audio.key(2), samples::WAVE);
    let spoken = Speech {
        sample: sol(&[3]),
        sync: Some(vec![9; 4]),
    };
    packer.add_speech(LINE, spoken.clone());
    let mut all = packer.finish().unwrap();
    all.extend([
        ("mod/1.aud".into(), sol(&[4])),
        ("mod/@0320112.001".into(), sol(&[5])),
    ]);
    let all = files(all);
    let game = Resources::open_from(&all, [""]).unwrap();
    assert_eq!(game.load(Audio.key(1)).unwrap(), sol(&[1]));
    assert_eq!(game.speech_keys().unwrap(), [LINE]);
    assert_eq!(game.load_speech(LINE).unwrap(), Some(spoken.clone()));
    assert_eq!(
        game.load_speech(SpeechKey { module: 1, ..LINE }).unwrap(),
        None
    );
    let modded = Resources::open_from(&all, ["", "mod"]).unwrap();
    assert_eq!(modded.load(Audio.key(1)).unwrap(), sol(&[4]));
    assert_eq!(modded.load(Audio.key(2)).unwrap(), samples::WAVE);
    assert_eq!(
        modded.load_speech(LINE).unwrap(),
        Some(Speech {
            sample: sol(&[5]),
            ..spoken
        })
    );
}

#[test]
fn the_other_forms_of_audio_maps_are_read() {
    let volume = [&b"\x8e\0\x01\x02.."[..], &sol(&[7])].concat();
    let with_map = |name, entries: &[u8], end: usize| {
        let map = [b"\x90\0", entries, &vec![0xff; end]].concat();
        game_with(&[(name, &map), ("resource.aud", &volume)])
    };
    for game in [
        with_map("65535.map", b"\x09\0\x06\0\0\0", 6),
        with_map("0.map", b"\x09\0\xff\xff\x06\0\0\0", 8),
    ] {
        assert_eq!(game.load(Audio.key(9)).unwrap(), sol(&[7]));
    }
    for (game, sync) in [
        (
            with_map("110.map", b"\x01\x26\0\x01\0\0\0\0\x06\0", 10),
            &b"\x01\x02.."[..],
        ),
        (
            with_map("110.map", b"\0\0\0\0\x01\x26\0\xc1\0\0\0\x04\0\x02\0", 11),
            b"\x01\x02",
        ),
        (
            with_map("110.map", b"\0\0\0\0\x01\x26\0\xc1\0\0\0\x06\0", 11),
            b"\x01\x02..",
        ),
    ] {
        let expected = Speech {
            sample: sol(&[7]),
            sync: Some(sync.to_vec()),
        };
        assert_eq!(game.load_speech(LINE).unwrap(), Some(expected));
    }
}

#[test]
fn sci1_has_samples_for_each_language() {
    let mut packer = packer(Target::Sci1Late);
    packer.add(Script.key(0), *b"x");
    packer.add(Audio.key(3), *b"hello");
    let mut all = packer.finish().unwrap();
    let map = [&b"\x03\x68\0\0\0\x04\x05\0\0\0"[..], &[0xff; 10]].concat();
    all.extend([
        ("AUDIO049.MAP".into(), map),
        ("AUDIO049.002".into(), b"hallo".to_vec()),
    ]);
    let mut game = open(all);
    assert_eq!(game.load(Audio.key(3)).unwrap(), b"hello");
    assert!(!game.choose_audio_language(33).unwrap() && game.choose_audio_language(49).unwrap());
    assert_eq!(game.load(Audio.key(3)).unwrap(), b"hallo");
}

#[test]
fn damage_and_sci32_are_named() {
    let failure = |others: &[(&str, &[u8])]| {
        game_with(others)
            .load(Audio.key(1))
            .unwrap_err()
            .to_string()
    };
    let map = &b"\x90\0\x01\0\0\0\0\xff\xff\xff\xff\xff"[..];
    let refusal = |name, data: &[u8]| {
        Resources::open_from(&files([(name, data.to_vec())]), [""])
            .unwrap_err()
            .to_string()
    };
    for (message, expected) in [
        (failure(&[]), "audio.001 is missing"),
        (
            failure(&[("65535.map", &map[..5])]),
            "65535.map is damaged: the data ends",
        ),
        (failure(&[("65535.map", map)]), "cannot read resource.sfx"),
        (
            failure(&[("65535.map", map), ("resource.sfx", b"noise")]),
            "audio.001 in resource.sfx is damaged: no SOL",
        ),
        (
            failure(&[("65535.map", map), ("resource.sfx", &sol(&[1])[..14])]),
            "audio.001 in resource.sfx is damaged: the data ends",
        ),
        (
            refusal(
                "resource.map",
                b"\x80\x0c\0\x81\x11\0\x82\x16\0\xff\x1b\0\0\0",
            ),
            "resource.map is damaged: the list of directories",
        ),
        (
            refusal("RESMAP.000", b""),
            " holds an SCI32 game; SCI2 and later",
        ),
        (
            refusal("resource.map", b"\0\x06\0\xff\x0c\0\0\0\0\0\0\0"),
            " holds an SCI32 game",
        ),
    ] {
        assert!(message.starts_with(expected), "{message}");
    }
}
