//! The assets of the generations after SCI0.

use std::collections::BTreeMap;
use std::path::Path;

use sci_assets::{BuildOptions, GameAssets, alike_in, build_project_in, unpack_game};
use sci_format::art::{self, Colour, Palette, Step, View};
use sci_format::files::MemoryFiles;
use sci_format::message::Messages;
use sci_format::pic::{Command, Pic};
use sci_format::profile::{Art, Target};
use sci_format::recording::{Recording, SyncCue, read_sync};
use sci_format::resource::{ResourceType as Type, Resources, SpeechKey};
use sci_format::song::{Channel, Song, device};
use sci_format::sound::{Message, Sound};
use sci_format::vocab::{ParserTables, Words};

use crate::{HEIGHT, WIDTH, encode_png, folder, plane_of, planes, png};

type Files<'a> = &'a [(&'a str, &'a [u8])];

const ORANGE: [u8; 3] = [0xff, 0x80, 0];
const OLIVE: [u8; 3] = [0x60, 0x70, 0x10];
const SKY: [u8; 3] = [0x90, 0xc0, 0xff];

fn build_in(target: Target, files: MemoryFiles) -> GameAssets {
    build_project_in(
        &files,
        Path::new(""),
        &BuildOptions::new(target.profile(), Default::default(), None),
    )
}

fn build(target: Target, files: Files) -> GameAssets {
    let assets = build_in(target, folder(files).into_iter().collect());
    assert_eq!(assets.errors, []);
    assets
}

fn error(target: Target, files: Files) -> String {
    let errors = build_in(target, folder(files).into_iter().collect()).errors;
    assert_eq!(errors.len(), 1, "{errors:?}");
    let help = errors[0].help.as_ref().map(|help| format!(" ({help})"));
    format!("{}{}", errors[0], help.unwrap_or_default()).replace("assets\\", "assets/")
}

fn rgb_png(width: usize, pixels: &[[u8; 3]]) -> Vec<u8> {
    encode_png(
        (width, pixels.len() / width),
        png::ColorType::Rgb,
        png::BitDepth::Eight,
        &pixels.concat(),
    )
}

/// One row, of two bits a pixel.
fn indexed_png(palette: &[[u8; 3]], indices: [u8; 4]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 4, 1);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_depth(png::BitDepth::Two);
    encoder.set_palette(palette.concat());
    let row = indices.iter().fold(0, |row, index| row << 2 | index);
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&[row])
        .unwrap();
    bytes
}

fn wave(rate: u32, levels: &[i16]) -> Vec<u8> {
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: rate,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    let mut file = std::io::Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut file, spec).unwrap();
    levels
        .iter()
        .for_each(|&level| writer.write_sample(level).unwrap());
    writer.finalize().unwrap();
    file.into_inner()
}

fn view(assets: &GameAssets, number: u16) -> View {
    View::read(&assets.resources[&Type::View.key(number)], Art::Vga).unwrap()
}

fn steps(assets: &GameAssets) -> Vec<Step> {
    art::Pic::read(&assets.resources[&Type::Pic.key(1)], Art::Vga)
        .unwrap()
        .steps
}

fn bitmap(steps: &[Step]) -> &[u8] {
    let pixels = steps.iter().find_map(|step| match step {
        Step::Bitmap { cel, .. } => Some(&cel.pixels),
        _ => None,
    });
    pixels.unwrap()
}

fn used(palette: &Palette) -> Vec<(u8, [u8; 3])> {
    let slots = (0..=255).zip(*palette.colours);
    slots
        .filter(|it| it.1.is_used())
        .map(|(slot, colour)| (slot, colour.rgb))
        .collect()
}

#[test]
fn views_and_pics_share_out_the_free_slots() {
    let assets = build(
        Target::Sci11,
        &[
            ("1.view.png", &rgb_png(2, &[ORANGE, [0; 3]])),
            ("2.view.png", &rgb_png(2, &[OLIVE, ORANGE])),
            ("1.pic.png", &rgb_png(3, &[SKY, ORANGE, [0xaa, 0, 0]])),
        ],
    );
    let [first, second] = [1, 2].map(|number| view(&assets, number));
    assert_eq!(first.loops[0].cels[0].pixels, [254, 0]);
    assert_eq!(used(&first.palette.unwrap()), [(254, ORANGE)]);
    assert_eq!(
        used(&second.palette.unwrap()),
        [(253, OLIVE), (254, ORANGE)]
    );
    let steps = steps(&assets);
    assert_eq!(bitmap(&steps), [16, 254, 4]);
    assert!(
        matches!(&steps[0], Step::Palette(it) if used(it) == [(4, [0xaa, 0, 0]), (16, SKY), (254, ORANGE)])
    );
    assert!(assets.defaults.contains_key(&Type::Palette.key(999)));
}

#[test]
fn a_pngs_indices_count_where_its_colours_agree_or_the_description_says_so() {
    let palette = &b"colours 0 exact 000000 ff8000 #FF8000\ncolours 9 607010"[..];
    let sheet = indexed_png(&[OLIVE, SKY, ORANGE], [0, 1, 2, 2]);
    let pixels = |description: &[u8]| {
        let files = [
            ("999.palette", palette),
            ("a.png", &sheet),
            ("1.view", description),
        ];
        view(&build(Target::Sci1Late, &files), 1).loops[0].cels[0]
            .pixels
            .clone()
    };
    assert_eq!(pixels(b"strip a.png"), [9, 254, 2, 2]);
    assert_eq!(pixels(b"colours 70 90c0ff\nstrip a.png"), [9, 70, 2, 2]);
    assert_eq!(pixels(b"indexed\nstrip a.png"), [0, 1, 2, 2]);
}

#[test]
fn a_palette_comes_from_a_png() {
    let assets = build(
        Target::Sci11,
        &[
            ("1.palette.png", &indexed_png(&[SKY, OLIVE], [1; 4])),
            ("a.png", &rgb_png(3, &[ORANGE, SKY, ORANGE])),
            ("2.palette", b"image a.png first 64"),
        ],
    );
    let used =
        |number| used(&Palette::read(&assets.resources[&Type::Palette.key(number)]).unwrap());
    assert_eq!(
        [used(1), used(2)],
        [[(0, SKY), (1, OLIVE)], [(64, ORANGE), (65, SKY)]]
    );
}

#[test]
fn the_planes_of_an_sci11_pic_are_traced_without_a_pen() {
    let priority = plane_of(|x, y| {
        if (x * 7 + y * y) % 997 == 0 {
            9
        } else {
            (x / 70 + y / 50) as u8
        }
    });
    let control = plane_of(|x, y| 15 * u8::from(x + y > 300));
    for height in [HEIGHT, 200] {
        let steps = steps(&build(
            Target::Sci11,
            &[
                ("1.pic.png", &rgb_png(WIDTH, &vec![SKY; WIDTH * height])),
                ("1.priority.png", &png(WIDTH, &priority)),
                ("1.control.png", &png(WIDTH, &control)),
            ],
        ));
        assert_eq!(bitmap(&steps).len(), WIDTH * height);
        let commands = steps.into_iter().filter_map(|step| match step {
            Step::Draw(command) => Some(command),
            _ => None,
        });
        let pic = Pic {
            commands: commands.collect(),
        };
        assert_eq!(
            pic.commands.iter().any(|it| matches!(it, Command::Fill(_))),
            height == HEIGHT
        );
        assert!(planes(&pic.write().unwrap())[1..] == [priority.clone(), control.clone()]);
    }
}

#[test]
fn the_16_colours_are_painted_onto_the_background_and_slots_stay_commands() {
    let sky = rgb_png(4, &[SKY; 4]);
    let steps = |text: &str| {
        steps(&build(
            Target::Sci11,
            &[("a.png", &sky), ("1.pic", text.as_bytes())],
        ))
    };
    let painted = steps("background a.png\nvisual red\ndot 1,0\nvisual white\nline 2,0 2,5");
    assert_eq!(bitmap(&painted)[..5], [16, 4, 15, 16, art::WHITE]);
    let drawn = steps("background a.png\nvisual slot 200\nrect 0,0 40,40");
    assert_eq!(bitmap(&drawn), [16; 4]);
    assert!(drawn.contains(&Step::Draw(Command::Visual(Some(200)))));
}

const MESSAGES: &[u8] = br#"
noun N_DOOR 3
noun N_KEY
case C_AGAIN
message N_DOOR V_LOOK
  line NARRATOR "It is "
    "locked."
    speech door.wav
    sync 0:1 30:2
  line 1 "Pity."
message N_KEY V_LOOK C_AGAIN
  line NARRATOR like N_DOOR V_LOOK
"#;
const NAMES: &[u8] = b"verb V_LOOK\ntalker NARRATOR 99";

#[test]
fn messages_give_a_resource_speech_and_headers() {
    let files = [
        ("010-hall.message", MESSAGES),
        ("Game.names", NAMES),
        ("door.wav", &wave(22050, &[5, -5])),
    ];
    let assets = build(Target::Sci11, &files);
    assert_eq!(
        Vec::from_iter(assets.resources.keys()),
        [&Type::Message.key(10)]
    );
    let messages = Messages::read(&assets.resources[&Type::Message.key(10)])
        .unwrap()
        .messages;
    let told = messages.iter().map(|it| {
        (
            it.id.into(),
            it.talker,
            &it.text[..],
            it.reference.map(Into::into),
        )
    });
    assert_eq!(
        Vec::from_iter(told),
        [
            ([3, 1, 0, 1], 99, &b"It is locked."[..], None),
            ([3, 1, 0, 2], 1, b"Pity.", None),
            ([4, 1, 1, 1], 99, b"", Some([3, 1, 0, 1])),
        ]
    );
    let header = |name| &assets.headers[&Path::new("assets").join(name)];
    assert_eq!(
        header("10.shm"),
        "(define N_DOOR 3)\n(define N_KEY 4)\n(define C_AGAIN 1)\n"
    );
    assert_eq!(
        header("game.sh"),
        "(define V_LOOK 1)\n(define NARRATOR 99)\n"
    );
    let part = |kind| {
        &assets.speech[&(
            SpeechKey {
                module: 10,
                id: messages[0].id,
            },
            kind,
        )]
            .1
    };
    assert_eq!(Recording::read(part(Type::Audio)).unwrap().levels, [5, -5]);
    assert_eq!(
        read_sync(part(Type::Sync)).unwrap()[1],
        SyncCue { tick: 30, cue: 2 }
    );
}

#[test]
fn polygons_give_the_arrays_that_scripts_expect() {
    let text = b"contained 0,50 319,50 160,189\ngroup Rock\nbarred 1,2 3,4 5,6\ntotal 7,8";
    let assets = build(Target::Sci11, &[("110-hall.polygons", text)]);
    assert_eq!(
        assets.headers[&Path::new("assets").join("110.shp")],
        "(local\n\t[P_Default110 9] = [1 3 3 0 50 319 50 160 189]\n\t[P_Rock 13] = [2 2 3 1 2 3 4 5 6 0 1 7 8]\n)\n"
    );
}

const TUNE: &[u8] =
    b"priority 9\nchannel 1 pan 20 program 73\nnotes c4 cue:5 e4\nchannel 10\nnotes c2";

#[test]
fn a_tune_gets_a_track_for_each_device_and_the_first_events_that_sierra_expects() {
    let data = &build(Target::Sci11, &[("1.sound", TUNE)]).resources[&Type::Sound.key(1)];
    let song = Song::read(data).unwrap();
    let channels = |device| {
        let setups = song.for_device(device).unwrap().channels;
        Vec::from_iter((0..16).filter(|&number| setups[number].devices != 0))
    };
    assert_eq!(
        (channels(device::ADLIB), channels(device::GENERAL_MIDI)),
        (vec![0, 15], vec![0, 9, 15])
    );
    for start in [
        &b"\0\x01\0\xc0\x49\0\xb0\x07\x7f\0\x0a\x14\0\x90"[..],
        b"\x0f\0\0\xcf\0\0\xbf\x50\x7f\0\x0a\x40\x1e\xcf\x05",
    ] {
        assert!(
            data.windows(start.len()).any(|bytes| bytes == start),
            "{start:02x?}"
        );
    }
    assert!(
        matches!(&song.channels[2], Channel::Part(part) if part.number == 9 && part.length == 60)
    );
    assert_eq!(song.priority, Some(9));
}

#[test]
fn each_target_gets_its_own_sounds_samples_cursors_and_words() {
    let sound =
        &build(Target::Sci0Early, &[("1.sound", b"notes c4")]).resources[&Type::Sound.key(1)];
    assert_eq!(sound[..2], [0, 0x17]);
    assert!(matches!(
        Sound::read_early(sound).unwrap().events[1].message,
        Message::NoteOn { note: 60, .. }
    ));

    let files = [
        ("7-bang.wav", &wave(22050, &[256, 768, -256, -256])[..]),
        ("1.cursor", b"hotspot 3,4\n|#|"),
    ];
    let assets = build(Target::Sci1Late, &files);
    assert_eq!(assets.resources[&Type::Audio.key(7)], [0x82, 0x7f]);
    assert_eq!(assets.resources[&Type::Cursor.key(1)][..4], [3, 0, 4, 0]);
    assert!(build(Target::Sci0, &files[..1]).resources.is_empty());

    let assets = build_in(
        Target::Sci01,
        [("vocab.txt", "noun: door")].into_iter().collect(),
    );
    let words = &assets.resources[&ParserTables::LATER.words.into()];
    assert!(words.len() > 510 && Words::read(words).unwrap().get("door").is_some());
    assert!(
        assets
            .defaults
            .contains_key(&ParserTables::LATER.suffixes.into())
    );
}

#[test]
fn mistakes_are_named_once_with_their_place() {
    let rainbow: Vec<[u8; 3]> = (0..=255).map(|n| [n, 1, 2]).collect();
    let one =
        |target, name, text: &str| error(target, &[(name, text.as_bytes()), ("a.names", NAMES)]);
    for (message, expected) in [
        (
            error(Target::Sci11, &[("1.pic.png", &rgb_png(256, &rainbow))]),
            "1.pic.png, pixel 239,0: the palette has no slot for the colour #ef0102, nor for 16 more (palette 999",
        ),
        (
            error(Target::Sci11, &[("1.pic.png", &rgb_png(1, &rainbow))]),
            "1.pic.png: a pic measures at most 320x200, not 1x256",
        ),
        (
            one(Target::Sci0, "1.pic", "background a.png"),
            "1.pic:1:1: `background` needs sci1-early or later, and this is built for sci0 (build with --target",
        ),
        (
            one(
                Target::Sci11,
                "1.pic",
                "visual slot 9\nline 0,0 1,1\nvisual red\nline 0,0 1,1",
            ),
            "1.pic: a pic that draws with `visual slot`",
        ),
        (
            one(Target::Sci11, "1.view", "|1|\ncolours 1 ffffff"),
            "1.view:2:1: `colours` must come before the images",
        ),
        (
            one(Target::Sci11, "1.palette", "colours 255 000000 111111"),
            "1.palette:1:20: this colour would go in slot 256",
        ),
        (
            one(
                Target::Sci11,
                "1.message",
                "message 1 V_LOK\nline 1 \"a\"\n\"b\"",
            ),
            "1.message:1:11: there is no verb `V_LOK` (did you mean `V_LOOK`?)",
        ),
        (
            one(Target::Sci11, "1.message", "message V_LOOK 1"),
            "1.message:1:9: `V_LOOK` is a verb, not a noun",
        ),
        (
            one(Target::Sci11, "1.message", "message 1 1\nline \"a\""),
            "1.message:2:6: a talker must come before the text",
        ),
        (
            one(
                Target::Sci11,
                "1.message",
                "message 1 1\nline 1\nmessage 1 1\nline 1",
            ),
            "1.message:4:1: there already is a line for noun 1, verb 1",
        ),
        (
            one(Target::Sci01, "1.message", "message 1 1"),
            "1.message: sci01 has no messages (build with --target sci1.1",
        ),
        (
            one(Target::Sci11, "1.polygons", "group 9"),
            "1.polygons:1:7: a name has letters",
        ),
        (
            one(Target::Sci11, "1.sound", "track adlib 1"),
            "1.sound:1:13: there is no part 1 above",
        ),
        (
            one(Target::Sci11, "1.wav", "noise"),
            "1.wav: not a readable WAV file",
        ),
    ] {
        assert!(
            message["assets/".len()..].starts_with(expected),
            "{message}"
        );
    }
}

/// With a view in colours that only some pic would give it.
fn game(target: Target) -> Resources {
    let files = [
        ("0.view", &b"fixed-size\nloop\nstrip a.png offset 3,-2\nloop mirror 0"[..]),
        ("1.view", b"indexed\nstrip b.png"),
        ("a.png", &rgb_png(2, &[ORANGE, SKY])),
        ("b.png", &indexed_png(&[SKY; 4], [3; 4])),
        ("1.pic", b"background a.png priority 3\nbands even 10 150\nvisual slot 254\npriority 4\noutline rect 5,5 50,50\nfill 9,9"),
        ("999.palette", b"colours 0 exact 000000\ncolours 1 unused 123456\ncolours 2 usage 5 654321"),
        ("1.cursor", b"hotspot 3,4\n|#f|"),
        ("1.sound", &[TUNE, b"\nsample c.wav"].concat()),
        ("c.wav", &wave(8000, &[0, 512])),
        ("2.wav", &wave(11025, &[0, 512])),
        ("3.message", b"format 4000\nmessage 1 2 3 from 4\nline 5 \"a\" like 6 7\nmessage 1 2 3 from 4\nline 5 unused \"b\""),
    ];
    let mut game = Resources::new();
    for (key, data) in build(target, &files).resources {
        game.put(key, data);
    }
    game
}

#[test]
fn what_is_unpacked_builds_to_the_same() {
    for target in [Target::Sci1Late, Target::Sci11] {
        let (game, profile) = (game(target), target.profile());
        let unpacked = unpack_game(&game, &profile, &BTreeMap::new(), None);
        assert_eq!((unpacked.copied, unpacked.errors.len()), (vec![], 0));
        let text =
            |path: &str| String::from_utf8_lossy(&unpacked.files[Path::new(path)]).into_owned();
        assert_eq!(
            text("sc-project.txt"),
            format!("version 1\ntarget {target}\n")
        );
        assert!(
            text("assets/views/001.view").contains("indexed")
                && !text("assets/views/000.view").contains("indexed")
        );
        let rebuilt = build_in(target, unpacked.files.into_iter().collect()).resources;
        assert!(rebuilt.keys().copied().eq(game.keys()));
        for (key, data) in rebuilt {
            assert!(
                alike_in(&profile, key, &data, &game.load(key).unwrap()),
                "{target} {key}"
            );
        }
    }
}

#[test]
fn a_changed_colour_or_pixel_is_not_alike() {
    let (game, profile) = (game(Target::Sci11), Target::Sci11.profile());
    let (key, original) = (Type::Pic.key(1), game.load(Type::Pic.key(1)).unwrap());
    let changes: [fn(&mut Step); 3] = [
        |step| {
            if let Step::Palette(palette) = step {
                palette.colours[9] = Colour::used(SKY)
            }
        },
        |step| {
            if let Step::Bitmap { cel, .. } = step {
                cel.pixels[0] = 9
            }
        },
        |step| {
            if let Step::Draw(Command::Visual(colour)) = step {
                *colour = Some(247)
            }
        },
    ];
    for change in changes {
        let mut pic = art::Pic::read(&original, profile.art).unwrap();
        pic.steps.iter_mut().for_each(change);
        assert!(!alike_in(
            &profile,
            key,
            &original,
            &pic.write(profile.art).unwrap()
        ));
    }
}

#[test]
fn companions_headers_give_names_and_polygons_to_what_is_unpacked() {
    let files: MemoryFiles = [
        (
            "g/3.msg",
            [
                &b"\x8f\0"[..],
                &game(Target::Sci11).load(Type::Message.key(3)).unwrap(),
            ]
            .concat(),
        ),
        (
            "g/@0030102.034",
            Recording {
                rate: 8000,
                has_16_bits: false,
                levels: vec![256],
            }
            .write()
            .unwrap(),
        ),
        ("g/@0090102.034", wave(8000, &[1])),
        (
            "g/MSG/3.shm",
            b"// NOUNS\r\n(define N_DOOR 1)\r\n;;; CASES\r\n(define C_OPEN 3)".into(),
        ),
        ("g/src/Verbs.sh", b"(define V_TALK 2) ; to someone".into()),
        (
            "g/poly/3.shp",
            b"// made\n(local\n P_Default3 = 0\n P_Rock[5] = (1 PBarredAccess 1 8 9 )\n)".into(),
        ),
    ]
    .into_iter()
    .collect();
    let game = Resources::open_from(&files, ["g"]).unwrap();
    let unpacked = unpack_game(
        &game,
        &Target::Sci11.profile(),
        &BTreeMap::new(),
        Some((&files, Path::new("g"))),
    );
    let text = |path: &str| {
        String::from_utf8_lossy(&unpacked.files[&Path::new("assets").join(path)]).into_owned()
    };
    let start = "version 1\nnoun N_DOOR 1\ncase C_OPEN 3\n\nmessage N_DOOR V_TALK C_OPEN from 4\n  line 5 \"a\" like 6 7\n    speech ";
    assert!(
        text("messages/003.message").starts_with(start),
        "{}",
        text("messages/003.message")
    );
    assert_eq!(text("messages/verbs.names"), "version 1\nverb V_TALK 2\n");
    assert_eq!(
        text("polygons/003.polygons"),
        "version 1\n\ngroup Rock\nbarred 8,9\n"
    );
    let rebuilt = build_in(Target::Sci11, unpacked.files.into_iter().collect());
    assert!(
        rebuilt
            .speech
            .keys()
            .map(|it| it.0)
            .eq(game.speech_keys().unwrap())
    );
}
