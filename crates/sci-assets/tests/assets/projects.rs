//! Which files make which resources, and the way back from a game.

// Some of these go through the first release's `Files`, which must keep working.
#![allow(deprecated)]

use std::collections::BTreeMap;
use std::path::Path;

use proptest::prelude::*;
use sci_assets::{Disk, Files, Memory, alike, build_project, unpack};
use sci_format::resource::{FileNames, ResourceId, ResourceKey, Resources};
use sci_format::sound::{Sample, Sound};
use sci_format::vocab::Words;

use crate::{WIDTH, build, built, fixture, folder, plane_of, png};

fn id(name: &str) -> ResourceId {
    ResourceId::from_file_name(name).unwrap()
}

fn key(name: &str) -> ResourceKey {
    FileNames::recognise(name).unwrap().0
}

fn names(resources: &BTreeMap<impl ToString, Vec<u8>>) -> String {
    resources
        .keys()
        .map(ToString::to_string)
        .collect::<Vec<_>>()
        .join(" ")
}

fn fixture_files() -> Memory {
    let file = |path: std::path::PathBuf| {
        (
            path.strip_prefix(fixture()).unwrap().to_owned(),
            Disk.read(&path).unwrap(),
        )
    };
    Disk.list(&fixture(), true)
        .unwrap()
        .into_iter()
        .map(file)
        .collect()
}

#[test]
fn names_give_numbers_and_kinds() {
    let mut files = folder(&[
        ("deep/er/12 The Hall.TEXT", b"0 \"a\""),
        ("7_b.sound", b"notes c"),
        ("PATCH.001", b"\x89\0bank"),
        ("5-a.pic", b"image 5-a.pic.png"),
        ("5-a.pic.png", &png(WIDTH, &plane_of(|_, _| 1))),
        ("notes.md", b""),
        ("sketch.png", b""),
        ("idea.mid", b""),
    ]);
    files.insert("VOCAB.TXT".into(), Vec::new());
    let assets = build(&files);
    assert_eq!(assets.errors, []);
    assert_eq!(
        names(&assets.resources),
        "pic.005 text.012 sound.007 vocab.000 patch.001"
    );
    assert_eq!(names(&assets.defaults), "vocab.900 vocab.901 patch.003");
    assert_eq!(assets.resources[&key("patch.001")], b"bank");
}

#[test]
fn a_companion_project_has_no_assets_until_it_asks() {
    let mut files = folder(&[("patch.001", b"\x89\0"), ("notes.text", b"")]);
    files.extend(["GAME.INI", "resource.map"].map(|name| (name.into(), Vec::new())));
    let assets = build(&files);
    assert!(assets.resources.is_empty() && assets.errors.is_empty());
    files.extend(folder(&[("1.text", b"0 \"a\"")]));
    assert_eq!(names(&build(&files).resources), "text.001 patch.001");
}

#[test]
fn text_is_read_however_it_was_saved() {
    let text = "version 1\n0 \"café\"\n";
    let utf16: Vec<u8> = format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let dos = b"VERSION 1\r\n0\t\"caf\x82\"\r\n\x1a";
    for saved in [
        format!("\u{feff}{text}").as_bytes(),
        text.replace('\n', "\r").as_bytes(),
        &utf16,
        dos,
    ] {
        assert_eq!(built(&[("1.text", saved)]), b"caf\x82\0");
    }
}

#[test]
fn unpacking_and_building_loses_nothing() {
    let mut files = fixture_files();
    files.insert(
        "vocab.txt".into(),
        sci_assets::vocabulary::bundled_text().into(),
    );
    files.extend(folder(&[(
        "2.pic",
        b"palette-entry 43 red/blue\nvisual entry 15\npen circle 3 textured\ndot 5,5:9 0,0",
    )]));
    let assets = build(&files);
    let mut originals = assets.resources;
    originals.extend(assets.defaults);
    let sample = Some(Sample {
        rate: 8000,
        data: vec![0, 0x80, 0xff],
    });
    originals.insert(
        key("sound.002"),
        Sound {
            sample,
            ..Sound::default()
        }
        .write()
        .unwrap(),
    );
    originals.insert(key("view.009"), b"damaged".to_vec());
    let mut game = Resources::new();
    originals
        .iter()
        .for_each(|(&id, data)| game.put(id, &data[..]));
    game.insert(id("script.000"), [0, 0]);

    let unpacked = unpack(&game, &[(id("pic.010"), "The Yard/2".to_owned())].into());
    assert_eq!(
        unpacked
            .copied
            .iter()
            .map(|(id, _)| *id)
            .collect::<Vec<_>>(),
        [id("view.009")]
    );
    for name in [
        "assets/pics/010-the-yard-2.pic",
        "previews/002.control.png",
        "assets/sounds/002.wav",
        "vocab.txt",
    ] {
        assert!(
            unpacked.files.contains_key(Path::new(name)),
            "{name} is missing"
        );
    }
    let rebuilt = build(&unpacked.files);
    let mut again = rebuilt.defaults;
    again.extend(rebuilt.resources);
    assert_eq!(names(&again), names(&originals));
    for (id, data) in &originals {
        assert!(
            alike(ResourceId::of(*id).unwrap(), data, &again[id]),
            "{id} differs"
        );
    }
}

#[test]
fn one_pixel_makes_resources_unlike() {
    for (name, resource, a, b) in [
        ("1.view", "view.001", "|12|", "|13|"),
        ("1.pic", "pic.001", "dot 1,1", "control 1\ndot 1,1"),
    ] {
        assert!(!alike(
            id(resource),
            &built(&[(name, a.as_bytes())]),
            &built(&[(name, b.as_bytes())])
        ));
    }
}

#[test]
fn word_groups_keep_their_numbers() {
    let words = |text: &str, previous: Option<&Words>| {
        let assets = build_project(
            &Memory::from([("vocab.txt".into(), text.into())]),
            Path::new(""),
            previous,
        );
        Words::read(&assets.resources[&id("vocab.000")]).unwrap()
    };
    let first = words("noun: lamp\n", None);
    let second = words("noun: apple\nnoun: lamp\n", Some(&first));
    assert!(first.get("lamp").is_some());
    assert_eq!(second.get("lamp"), first.get("lamp"));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_file_builds_or_is_named(
        file in any::<prop::sample::Index>(),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..4usize, "[-0-9,x|\"\\\\/ \n;é\\[\\]]{0,4}"), 1..4),
    ) {
        let mut files = fixture_files();
        let path = files.keys().nth(file.index(files.len())).unwrap().clone();
        let bytes = files.get_mut(&path).unwrap();
        for (at, removed, inserted) in edits {
            let at = at.index(bytes.len());
            bytes.splice(at..bytes.len().min(at + removed), inserted.bytes());
        }
        let assets = build(&files);
        prop_assert_eq!(assets.resources.len(), 6 - usize::from(!assets.errors.is_empty()));
        prop_assert!(assets.errors.iter().all(|error| error.path == path));
    }
}

#[test]
fn every_way_to_the_files_builds_the_same() {
    let files = fixture_files();
    let built = crate::build(&files).resources.into_iter();
    let expected =
        BTreeMap::from_iter(built.map(|(key, data)| (ResourceId::of(key).unwrap(), data)));
    assert!(!expected.is_empty());
    assert_eq!(build_project(&Disk, &fixture(), None).resources, expected);
    assert_eq!(build_project(&files, "".as_ref(), None).resources, expected);
}

#[test]
fn a_description_finds_its_files_in_any_case() {
    let drawn = crate::build(&crate::folder(&[("1.view", b"|1|")]));
    let mut game = sci_format::resource::Resources::new();
    (drawn.resources.iter()).for_each(|(id, data)| game.put(*id, &data[..]));
    let shouted = |(path, contents): (std::path::PathBuf, Vec<u8>)| {
        let path = path.to_string_lossy().to_uppercase();
        let text = String::from_utf8(contents.clone());
        let moved = text.map(|text| text.replace("001.png", "../views/001.png").into_bytes());
        (path.into(), moved.unwrap_or(contents))
    };
    let files: Memory = (unpack(&game, &Default::default()).files.into_iter())
        .map(shouted)
        .collect();
    let assets = crate::build(&files);
    assert_eq!((assets.errors, assets.resources), (vec![], drawn.resources));
}
