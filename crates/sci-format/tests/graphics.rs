//! Views, pics, fonts and cursors: known bytes, round trips and damage.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use sci_format::cursor::{Cursor, CursorPixel};
use sci_format::font::{Font, Glyph};
use sci_format::pic::{Command, DEFAULT_PALETTE, Pen, Pic, Point, Stamp, TEXTURE_COUNT};
use sci_format::view::{Cel, Loop, View};

#[test]
fn a_mirrored_loop_shares_its_cels_and_shows_them_flipped() {
    let header = [2, 0, 2, 0, 0, 0, 0, 0, 12, 0, 12, 0];
    let cels = [1, 0, 0, 0, 18, 0, 3, 0, 1, 0, 0xfe, 1, 5, 0, 0x21, 0x15];
    let bytes = [&header[..], &cels].concat();
    let view = View::read(&bytes).unwrap();
    let [plain, mirrored] = [0, 1].map(|n| view.loops[n].shown_cels().remove(0));
    assert_eq!((plain.pixels, plain.offset_x), (vec![1, 1, 5], -2));
    assert_eq!((mirrored.pixels, mirrored.offset_x), (vec![5, 1, 1], 2));
    assert_eq!(view.write().unwrap(), bytes);
}

#[test]
fn a_huge_cel_with_no_data_is_refused() {
    let bytes = [
        1, 0, 0, 0, 0, 0, 0, 0, 10, 0, 1, 0, 0, 0, 16, 0, 255, 255, 255, 255, 0, 0, 0,
    ];
    let error = View::read(&bytes).unwrap_err();
    assert_eq!(error.cause, "too little data for a cel of 65535x65535");
}

#[test]
fn a_glyph_gives_its_width_first() {
    let bytes = [0, 0, 1, 0, 8, 0, 8, 0, 9, 1, 0x80, 0x80];
    let font = Font::read(&bytes).unwrap();
    let glyph = font.glyph(0).unwrap();
    assert_eq!((glyph.width, glyph.height), (9, 1));
    assert_eq!(glyph.pixels, [1, 0, 0, 0, 0, 0, 0, 0, 1].map(|b| b == 1));
}

#[test]
fn the_masks_of_a_cursor_combine() {
    use CursorPixel::{Black, Grey, Transparent, White};
    let mut bytes = [0; 68];
    (bytes[3], bytes[5], bytes[37]) = (1, 0b0011_0000, 0b0101_0000);
    let cursor = Cursor::read(&bytes).unwrap();
    assert_eq!(cursor.pixels[0][..4], [Black, White, Transparent, Grey]);
    assert_eq!(cursor.hot_spot(), (8, 8));
    assert_eq!(Cursor::read(&cursor.write()).unwrap(), cursor);
}

#[test]
fn relative_points_have_their_own_sign_rules() {
    let bytes = [0xf7, 0x10, 4, 20, 0x9a, 0xf5, 0, 50, 50, 0x8a, 0xf6, 0xff];
    let line = |a, b, c, d| Command::Lines(vec![Point::new(a, b), Point::new(c, d)]);
    let pic = Pic::read(&bytes).unwrap();
    assert_eq!(pic.commands, [line(260, 20, 259, 18), line(50, 50, 40, 40)]);
    assert_eq!(pic.write().unwrap(), bytes);
}

#[test]
fn the_default_palette_mixes_colours() {
    let entries = [1, 14, 15, 16, 17, 23, 24, 25, 31, 32, 33, 34, 38, 39];
    let colours = [
        0x11, 0xee, 0x88, 0x88, 0x01, 0x88, 0x88, 0xf9, 0xff, 0x08, 0x19, 0x2a, 0x6e, 0x88,
    ];
    assert_eq!(entries.map(|entry| DEFAULT_PALETTE[entry]), colours);
}

fn cel() -> impl Strategy<Value = Cel> {
    (0..40u16, 0..4u16, any::<(i8, i8)>(), 1..=16u8).prop_flat_map(|(w, h, offset, colours)| {
        vec(0..colours, usize::from(w * h)).prop_map(move |pixels| Cel {
            width: w,
            height: h,
            offset_x: offset.0,
            offset_y: offset.1,
            transparent: colours - 1,
            pixels,
        })
    })
}

fn view() -> impl Strategy<Value = View> {
    let one =
        (any::<bool>(), vec(cel(), 0..3)).prop_map(|(mirrored, cels)| Loop { mirrored, cels });
    vec(one, 0..4).prop_map(|loops| View { loops })
}

fn font() -> impl Strategy<Value = Font> {
    let glyph = (0..20u8, 0..5u8).prop_flat_map(|(width, height)| {
        vec(any::<bool>(), usize::from(width * height)).prop_map(move |pixels| Glyph {
            width,
            height,
            pixels,
        })
    });
    (0..20u16, vec(glyph, 0..5)).prop_map(|(line_height, glyphs)| Font {
        line_height,
        glyphs,
    })
}

fn points() -> impl Strategy<Value = Vec<Point>> {
    prop_oneof![Just(9), Just(130), Just(320)].prop_flat_map(|spread: i16| {
        vec(
            (0..spread, 0..spread).prop_map(|(x, y)| Point::new(x, y)),
            1..5,
        )
    })
}

fn strokes() -> impl Strategy<Value = Vec<Command>> {
    (0..8u8, any::<(bool, bool)>(), points(), 0..TEXTURE_COUNT).prop_map(
        |(size, (rectangle, textured), points, texture)| {
            let texture = texture * u8::from(textured);
            let stamps = points.into_iter().map(|at| Stamp { at, texture });
            let pen = Pen {
                size,
                rectangle,
                textured,
            };
            vec![Command::Pen(pen), Command::Stamps(stamps.collect())]
        },
    )
}

fn pic() -> impl Strategy<Value = Pic> {
    let single = prop_oneof![
        proptest::option::of(0..160u8).prop_map(Command::Visual),
        proptest::option::of(0..16u8).prop_map(Command::Priority),
        proptest::option::of(0..16u8).prop_map(Command::Control),
        points().prop_map(Command::Lines),
        points().prop_map(Command::Fill),
        vec((0..160u8, any::<u8>()), 0..3).prop_map(Command::PaletteEntries),
        (0..4u8, any::<[u8; 40]>())
            .prop_map(|(number, entries)| Command::Palette { number, entries }),
        (points(), cel()).prop_map(|(at, cel)| Command::Cel { at: at[0], cel }),
        any::<[u8; 14]>().prop_map(Command::PriorityTable),
    ];
    let group = prop_oneof![3 => single.prop_map(|command| vec![command]), 1 => strokes()];
    vec(group, 0..12).prop_map(|groups| Pic {
        commands: groups.concat(),
    })
}

type Damage = (Vec<(Index, u8)>, Option<Index>);

fn damaged(mut bytes: Vec<u8>, (changes, cut): Damage) -> Vec<u8> {
    for (place, byte) in changes {
        *place.get_mut(&mut bytes) = byte;
    }
    bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len())));
    bytes
}

fn damage() -> impl Strategy<Value = Damage> {
    (
        vec(any::<(Index, u8)>(), 1..4),
        proptest::option::weighted(0.2, any::<Index>()),
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1988),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn views_survive_writing_and_damage(view in view(), damage in damage()) {
        let bytes = view.write().unwrap();
        prop_assert_eq!(View::read(&bytes).unwrap(), view);
        if let Ok(view) = View::read(&damaged(bytes, damage)) {
            prop_assert_eq!(View::read(&view.write().unwrap()).unwrap(), view);
        }
    }

    #[test]
    fn fonts_survive_writing_and_damage(font in font(), damage in damage()) {
        let bytes = font.write().unwrap();
        prop_assert_eq!(Font::read(&bytes).unwrap(), font);
        if let Ok(font) = Font::read(&damaged(bytes, damage)) {
            prop_assert_eq!(Font::read(&font.write().unwrap()).unwrap(), font);
        }
    }

    #[test]
    fn pics_survive_writing_and_damage(pic in pic(), damage in damage()) {
        let bytes = pic.write().unwrap();
        prop_assert_eq!(Pic::read(&bytes).unwrap(), pic);
        if let Ok(pic) = Pic::read(&damaged(bytes, damage)) {
            prop_assert_eq!(Pic::read(&pic.write().unwrap()).unwrap(), pic);
        }
    }

    #[test]
    fn any_68_bytes_are_a_cursor(bytes in vec(any::<u8>(), 60..76)) {
        match Cursor::read(&bytes) {
            Ok(cursor) => prop_assert_eq!(Cursor::read(&cursor.write()).unwrap(), cursor),
            Err(_) => prop_assert!(bytes.len() < 68),
        }
    }
}
