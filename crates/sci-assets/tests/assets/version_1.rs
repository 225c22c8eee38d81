//! Files written for version 1 of each text form must keep their meaning.

use sci_assets::{BuildOptions, build_project_in};
use sci_format::cursor::{Cursor, CursorPixel};
use sci_format::files::Disk;
use sci_format::font::Font;
use sci_format::resource::ResourceId;
use sci_format::sound::{Message, Sound, device};
use sci_format::view::View;

use crate::{WIDTH, fixture, planes};

fn resource(name: &str) -> Vec<u8> {
    let mut assets = build_project_in(&Disk, &fixture(), &BuildOptions::default());
    assert_eq!(assets.errors, []);
    assets
        .resources
        .remove(&ResourceId::from_file_name(name).unwrap().into())
        .unwrap()
}

#[test]
fn view() {
    let loops = View::read(&resource("view.000")).unwrap().loops;
    let counts: Vec<_> = loops
        .iter()
        .map(|each| (each.mirrored, each.cels.len()))
        .collect();
    assert_eq!(counts, [(false, 2), (true, 2), (false, 3)]);
    assert_eq!(loops[0].cels[0].pixels, [15, 6, 6, 15, 12, 12, 1, 15, 15]);
    assert_eq!(loops[0].cels[0].transparent, 15);
    assert_eq!(
        loops[1].shown_cels()[0].pixels,
        [6, 6, 15, 12, 12, 15, 15, 15, 1]
    );
    let cels = &loops[2].cels;
    assert_eq!(
        (cels[0].offset_x, cels[0].offset_y, cels[0].transparent),
        (-2, 3, 5)
    );
    assert_eq!(cels[0].pixels, [1, 3, 5, 3, 1, 0]);
    assert_eq!(
        (&cels[1].pixels[..], &cels[2].pixels[..]),
        (&[4, 15, 15, 15][..], &[15, 15, 15, 14][..])
    );
    assert_eq!(cels[1].offset_x, 0);
}

#[test]
fn pic() {
    let planes = planes(&resource("pic.010"));
    let at = |x: usize, y: usize| planes.each_ref().map(|plane| plane[y * WIDTH + x]);
    assert_eq!(
        [at(0, 0), at(1, 0), at(0, 99)],
        [[9, 0, 0], [11, 0, 0], [11, 0, 0]]
    );
    assert_eq!([at(7, 100), at(319, 189)], [[0, 0, 0], [2, 0, 0]]);
    assert_eq!(
        [at(85, 140), at(80, 140)],
        [[6, 11, 0], [2, 0, 0]],
        "a post"
    );
    assert_eq!(
        [at(195, 140), at(205, 140)],
        [[6, 11, 0], [2, 0, 0]],
        "a mirrored post"
    );
    assert_eq!(
        [at(80, 126), at(81, 126), at(199, 127)],
        [[14, 11, 0], [2, 0, 0], [4, 11, 0]],
        "stamps"
    );
    assert_eq!(
        [at(319, 0), at(300, 10), at(300, 30)],
        [[14, 0, 0], [14, 0, 0], [9, 0, 0]],
        "the sun"
    );
    assert_eq!([at(22, 21), at(23, 21)], [[14, 0, 0], [9, 0, 0]], "the dot");
    assert_eq!(
        [at(10, 150), at(11, 150)],
        [[2, 0, 15], [2, 0, 0]],
        "the fence"
    );
}

#[test]
fn font() {
    let font = Font::read(&resource("font.000")).unwrap();
    assert_eq!((font.line_height, font.glyphs.len()), (4, 0x83));
    let glyph = |code: u8| {
        let glyph = font.glyph(code).unwrap();
        (
            glyph.width,
            glyph
                .pixels
                .iter()
                .map(|&ink| if ink { '#' } else { '.' })
                .collect::<String>(),
        )
    };
    assert_eq!(glyph(b'I'), (2, "#.#.#.".into()));
    assert_eq!(glyph(0x82), (3, ".#.##.#..".into()));
    assert_eq!(
        [glyph(b' '), glyph(b'J')],
        [(2, "..".into()), (0, "".into())]
    );
}

#[test]
fn cursor() {
    use CursorPixel::{Black, Transparent, White};
    let cursor = Cursor::read(&resource("cursor.999")).unwrap();
    assert!(cursor.centred);
    assert_eq!(cursor.pixels[1][..4], [Black, White, Black, Transparent]);
}

#[test]
fn text() {
    assert_eq!(
        resource("text.010"),
        b"A caf\x82; \"closed\".\0\0One, two.\n\x01\0"
    );
}

#[test]
fn sound() {
    let sound = Sound::read(&resource("sound.001")).unwrap();
    let described = sound.events.iter().filter_map(|event| {
        let what = match event.message {
            Message::NoteOn { note, velocity: 0 } => format!("-{note}"),
            Message::NoteOn { note, .. } => format!("+{note}"),
            Message::Program(program) => format!("p{program}"),
            _ => return None,
        };
        Some(format!("{}@{}:{what}", event.channel, event.tick))
    });
    assert_eq!(
        described.collect::<Vec<_>>().join(" "),
        "0@0:p73 0@0:+60 15@30:p9 0@30:-60 15@60:p127 0@60:+64 0@75:-64 0@90:+64 0@105:-64 \
         15@120:p3 0@120:+67 0@120:+70 9@120:+36 9@174:-36 0@210:-70 0@225:-67"
    );
    assert_eq!((sound.length, sound.channels[0].voices), (240, 2));
    assert_eq!(
        sound.channels[0].devices & (device::ADLIB | device::SPEAKER),
        device::ADLIB | device::SPEAKER
    );
    assert_eq!(
        sound.channels[9].devices & (device::ADLIB | device::MT32),
        device::MT32
    );
}
