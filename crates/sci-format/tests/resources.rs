//! Folders, volumes, compression and games of other generations.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use sci_format::bytes::WriteWords;
use sci_format::resource::volume::{self, MAP_NAME, PACKED_VOLUME_NAME};
use sci_format::resource::{Generation, Kind, ResourceError, ResourceId, Resources, loose};
use sci_format::script::{self, BlockKind, Object};
use sci_format::vocab::{self, class_table};
use tempfile::TempDir;

const SCRIPT: ResourceId = ResourceId::new(Kind::Script, 0);
const TEXT: ResourceId = ResourceId::new(Kind::Text, 7);
const VIEW: ResourceId = ResourceId::new(Kind::View, 1200);

fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, contents) in files {
        fs::write(folder.path().join(name), contents).unwrap();
    }
    folder
}

fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// Entries are an id word, a volume and an offset.
fn map(entries: &[(u16, u32, u32)]) -> Vec<u8> {
    let mut map = Vec::new();
    for &(id, volume, offset) in entries {
        map.push_u16(id);
        map.push_u32(volume << 26 | offset);
    }
    [map, vec![0xff; 6]].concat()
}

/// Script 0 as a volume holds it.
fn entry(method: u16, size: usize, stored: &[u8]) -> Vec<u8> {
    [
        &words(&[0x1000, stored.len() as u16 + 4, size as u16, method]),
        stored,
    ]
    .concat()
}

fn unpack(method: u16, size: usize, stored: &[u8]) -> Result<Vec<u8>, String> {
    volume::read_entry(SCRIPT, &entry(method, size, stored)).map_err(|error| error.cause)
}

#[test]
fn file_names_are_recognised_in_any_case() {
    assert_eq!(ResourceId::from_file_name("TEXT.007"), Some(TEXT));
    assert_eq!(ResourceId::from_file_name(&VIEW.file_name()), Some(VIEW));
    for name in [
        "text.7",
        "text.0007",
        "text.+07",
        "text.007.bak",
        "resource.001",
        "text",
    ] {
        assert_eq!(ResourceId::from_file_name(name), None, "{name}");
    }
}

#[test]
fn a_loose_file_may_have_a_header() {
    assert_eq!(loose::write(Kind::Text, b"hi"), b"\x83\0hi");
    assert_eq!(loose::read(Kind::Text, b"\x83\x02..hi"), Ok(&b"hi"[..]));
    assert!(loose::read(Kind::Text, b"\x83\x05..").is_err());
}

#[test]
fn packing_gives_the_documented_bytes() {
    let packed = volume::pack([(TEXT, &b"ab"[..]), (SCRIPT, b"c")]).unwrap();
    assert_eq!(packed.map, map(&[(0x1000, 1, 0), (0x1807, 1, 9)]));
    assert_eq!(
        packed.volume,
        b"\0\x10\x05\0\x01\0\0\0c\x07\x18\x06\0\x02\0\0\0ab"
    );
    assert!(volume::pack([(TEXT, vec![0; 0xfffc])]).is_err());
    assert!(volume::pack([(ResourceId::new(Kind::Text, 2048), b"")]).is_err());
}

#[test]
fn later_folders_and_loose_files_win() {
    let packed = volume::pack([(SCRIPT, b"packed"), (TEXT, b"packed"), (VIEW, b"packed")]).unwrap();
    let game = folder(&[
        ("RESOURCE.MAP", &packed.map),
        ("Resource.001", &packed.volume),
        ("TEXT.007", b"\x83\0loose"),
        ("script.000", b"\x82\0loose"),
    ]);
    let over = volume::pack([(SCRIPT, b"over")]).unwrap();
    let mods = folder(&[(MAP_NAME, &over.map), (PACKED_VOLUME_NAME, &over.volume)]);
    let resources = Resources::open([&game, &mods]).unwrap();
    assert_eq!(Vec::from_iter(resources.ids()), [VIEW, SCRIPT, TEXT]);
    assert_eq!(Vec::from_iter(resources.numbers(Kind::Text)), [7]);
    for (id, data, from) in [
        (VIEW, "packed", &game),
        (TEXT, "loose", &game),
        (SCRIPT, "over", &mods),
    ] {
        assert_eq!(resources.read(id).unwrap(), data.as_bytes());
        assert_eq!(resources.folder_of(id), Some(from.path()));
    }
}

#[test]
fn the_first_entry_whose_volume_is_present_counts() {
    let volume = [entry(0, 3, b"old"), entry(0, 3, b"new")].concat();
    let map = map(&[(0x1000, 2, 0), (0x1000, 1, 11), (0x1000, 1, 0)]);
    let game = folder(&[(MAP_NAME, &map), ("resource.001", &volume)]);
    assert_eq!(
        Resources::open([&game]).unwrap().read(SCRIPT).unwrap(),
        b"new"
    );
}

#[test]
fn damage_is_named_with_its_file() {
    let good_map = map(&[(0x1000, 1, 0)]);
    let failure = |files: &[(&str, &[u8])]| {
        let game = folder(files);
        let error = Resources::open([&game])
            .and_then(|game| game.read(SCRIPT))
            .unwrap_err();
        let prefix = game.path().join("").display().to_string();
        error.to_string().replace(&prefix, "")
    };
    let in_volume = |volume: &[u8]| failure(&[(MAP_NAME, &good_map), ("resource.001", volume)]);
    for (message, expected) in [
        (failure(&[]), "script.000 is missing"),
        (
            failure(&[("script.000", b"\x80\0")]),
            "script.000 is damaged: a script file starts with $82",
        ),
        (
            failure(&[("script.000", &vec![0; 2 << 20])]),
            "cannot read script.000: 2097152 bytes",
        ),
        (
            failure(&[(MAP_NAME, &good_map[..6])]),
            "resource.map is damaged: the map is cut short",
        ),
        (
            failure(&[(MAP_NAME, &map(&[(0xa000, 1, 0)]))]),
            "resource.map is damaged: SCI0 has no",
        ),
        (
            failure(&[(MAP_NAME, &good_map)]),
            "cannot read resource.001",
        ),
        (
            in_volume(b""),
            "script.000 in resource.001 is damaged: the data ends too soon",
        ),
        (
            in_volume(&entry(0, 9, b"abc")),
            "script.000 in resource.001 is damaged: the data ends",
        ),
        (
            in_volume(&entry(9, 1, b"a")),
            "script.000 in resource.001 is damaged: SCI0 has no comp",
        ),
        (
            in_volume(&words(&[1, 4, 0, 0])),
            "script.000 in resource.001 is damaged: the map points at view.001",
        ),
    ] {
        assert!(message.starts_with(expected), "{message}");
    }
}

/// A textbook encoder, which starts afresh every `reset_after` codes. `later` gives SCI01's form.
fn lzw(data: &[u8], reset_after: usize, later: bool) -> Vec<u8> {
    let mut bits = Vec::new();
    let mut put = |code: usize, sent: usize| {
        let width = (0x101 + sent + usize::from(later)).ilog2().min(11) + 1;
        let places = (0..width).map(|place| if later { width - 1 - place } else { place });
        bits.extend(places.map(|place| (code >> place & 1) as u8));
    };
    let (mut codes, mut sent, mut rest) = (HashMap::new(), 0, data);
    while !rest.is_empty() {
        let known = (2..=rest.len()).take_while(|&n| codes.contains_key(&rest[..n]));
        let length = known.last().unwrap_or(1);
        put(*codes.get(&rest[..length]).unwrap_or(&rest[0].into()), sent);
        if length < rest.len() && 0x102 + sent < 0x1000 {
            codes.insert(&rest[..=length], 0x102 + sent);
        }
        (sent, rest) = (sent + 1, &rest[length..]);
        if sent == reset_after {
            put(0x100, sent);
            (codes, sent) = (HashMap::new(), 0);
        }
    }
    put(0x101, sent);
    let shift = |place: usize| if later { 7 - place } else { place };
    let byte = |bits: &[u8]| {
        bits.iter()
            .enumerate()
            .map(|(n, bit)| bit << shift(n))
            .sum()
    };
    bits.chunks(8).map(byte).collect()
}

/// Compressible, but varied enough to fill the table of phrases.
fn sample() -> Vec<u8> {
    (0..6000u32)
        .flat_map(|n| (n * n % 9973).to_string().into_bytes())
        .collect()
}

#[test]
fn lzw_copies_a_phrase_that_is_still_being_written() {
    // The 9-bit codes $061, $102, $103, $101.
    assert_eq!(
        unpack(1, 6, &[0x61, 0x04, 0x0e, 0x0c, 0x08]).unwrap(),
        b"aaaaaa"
    );
}

#[test]
fn lzw_widens_fills_and_resets_its_table() {
    let data = sample();
    for reset_after in [usize::MAX, 3838, 300] {
        assert_eq!(
            unpack(1, data.len(), &lzw(&data, reset_after, false)).unwrap(),
            data
        );
    }
}

#[test]
fn damaged_lzw_is_refused() {
    assert!(
        unpack(1, 9, &lzw(b"abc", 99, false))
            .unwrap_err()
            .contains("3 bytes instead of 9")
    );
    assert!(
        unpack(1, 9, &[0xff, 0xff])
            .unwrap_err()
            .contains("$1ff is not defined")
    );
    assert!(unpack(1, 9, &[0x61]).unwrap_err().contains("ends too soon"));
}

#[test]
fn huffman_reads_leaves_and_spelled_bytes() {
    // 0 is 'a', 10 is 'b', and 11 spells a byte out; spelled out, 'a' is the end.
    let tree = [4, b'a', 0, 0x12, b'a', 0, 0, 0x10, b'b', 0];
    let stored = [&tree[..], &[0b0101_1011, 0b1101_0011, 0b0110_0001]].concat();
    assert_eq!(unpack(2, 4, &stored).unwrap(), b"abza");
    assert!(
        unpack(2, 5, &stored)
            .unwrap_err()
            .contains("4 bytes instead of 5")
    );
    assert!(
        unpack(2, 1, &[1, 0, 0, 0x50, 0])
            .unwrap_err()
            .contains("out of the tree")
    );
}

fn generation(folder: &Path) -> Option<Generation> {
    match Resources::open([folder]).and_then(|game| game.require_late_sci0()) {
        Ok(()) => None,
        Err(ResourceError::OtherGeneration { generation, .. }) => Some(generation),
        Err(error) => panic!("{error}"),
    }
}

/// A map with two directories of one entry each.
fn directory_map(first_kind: u8, entry_size: u8) -> Vec<u8> {
    let heads = [
        first_kind,
        9,
        0,
        first_kind + 2,
        9 + entry_size,
        0,
        0xff,
        9 + 2 * entry_size,
        0,
    ];
    [&heads[..], &vec![0; 2 * usize::from(entry_size)]].concat()
}

#[test]
fn later_generations_are_named() {
    use Generation::*;
    let (plain, data) = (entry(0, 1, b"x"), sample());
    let later_lzw = entry(2, data.len(), &lzw(&data, usize::MAX, true));
    for (map, volume, expected) in [
        (map(&[(0x1000, 1, 0), (0x3384, 1, 0)]), &plain, None),
        (
            map(&[(0x1000, 1, 0), (0x3384, 1, 0), (0x3386, 1, 0)]),
            &plain,
            Some(Sci01),
        ),
        (map(&[(0x1000, 1, 0)]), &later_lzw, Some(Sci01)),
        (map(&[(0x1000, 1, 0), (0x5be7, 1, 0)]), &plain, Some(Sci1)),
        (map(&[(0x1000, 4, 0)]), &plain, Some(Sci1)),
        (directory_map(0x80, 6), &plain, Some(Sci1)),
        (directory_map(0x80, 5), &plain, Some(Sci11)),
        (directory_map(0, 6), &plain, Some(Sci32)),
    ] {
        let game = folder(&[(MAP_NAME, &map), ("resource.001", volume)]);
        assert_eq!(generation(game.path()), expected, "{map:02x?}");
    }
    assert_eq!(
        generation(folder(&[("RESMAP.000", b"")]).path()),
        Some(Sci32)
    );
    assert_eq!(
        generation(folder(&[("0.scr", b""), ("0.hep", b"")]).path()),
        Some(Sci11)
    );
}

#[test]
fn early_sci0_is_told_by_its_selectors() {
    for (selectors, expected) in [([0, 2, 4], Some(Generation::EarlySci0)), ([0, 1, 2], None)] {
        let class = Object {
            address: 0,
            is_class: true,
            values: vec![0, script::NO_CLASS, script::INFO_CLASS],
            selectors: selectors.to_vec(),
            methods: Vec::new(),
        };
        let mut data = words(&[0]);
        script::write_object(&mut data, &class);
        script::write_block(&mut data, BlockKind::Code, |code| code.push_u16(0x48));
        data.push_u16(0);
        let table = loose::write(Kind::Vocab, &class_table::write(&[0]));
        let script = loose::write(Kind::Script, &data);
        let game = folder(&[
            (&vocab::CLASS_TABLE.file_name(), &table),
            ("script.000", &script),
        ]);
        assert_eq!(generation(game.path()), expected);
    }
}
