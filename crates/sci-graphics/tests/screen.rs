//! Text, windows, the cast, menus and transitions, on pixels.

mod common;

use std::sync::Arc;

use common::sketch;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sci_format::bytes::Reader;
use sci_format::font::{Font, Glyph};
use sci_format::pic::Pic;
use sci_format::view::Cel;
use sci_graphics::control::{Edit, Field};
use sci_graphics::menu::{Item, ItemId, MenuBar, MenuKey, OpenMenu, Outcome};
use sci_graphics::signal::{HIDDEN, HIDE, INTANGIBLE, PARK, PARKED, UNPARK};
use sci_graphics::text::{self, TextStyle};
use sci_graphics::*;

/// Every glyph is a solid block of 2 by 2.
fn font() -> Font {
    let glyph = Glyph {
        width: 2,
        height: 2,
        pixels: vec![true; 4],
    };
    Font {
        line_height: 3,
        glyphs: vec![glyph; 128],
    }
}

/// Showing a blank, white pic.
fn screen() -> Screen {
    let mut screen = Screen::new(Edition::Revised);
    screen.draw_pic(&Pic::default(), PicOptions::default(), None);
    screen.animate(&mut []);
    screen
}

/// The top left corner of the pic.
fn corner(plane: &Plane, width: i32, height: i32) -> Vec<String> {
    sketch(plane, Rect::sized(PIC_AREA.corner(), width, height))
}

/// A square of 2 by 2 in the top row, whose colour is its priority.
fn actor(left: i32, priority: u8, signal: u16) -> Actor {
    let cel = Cel {
        width: 2,
        height: 2,
        pixels: vec![priority; 4],
        ..Cel::default()
    };
    let sprite = Sprite {
        cel: Arc::new(cel),
        corner: Point::new(left, 0),
        priority,
    };
    Actor {
        sprite,
        signal,
        beneath: 0,
        last_seen: Rect::default(),
    }
}

fn window(rect: Rect, style: u16) -> WindowSpec<'static> {
    WindowSpec {
        rect,
        style,
        title: None,
        hides_actors: true,
        colour: BLACK,
        background: 3,
    }
}

#[test]
fn text_wraps_at_spaces_line_ends_and_inside_long_words() {
    let lines = |text: &str| {
        let lines = text::wrap(&font(), text.as_bytes(), 10).collect::<Vec<_>>();
        String::from_utf8(lines.join(&b'|')).unwrap()
    };
    assert_eq!(lines("ab cd ef"), "ab cd|ef");
    assert_eq!(lines("abc    def"), "abc  |def");
    assert_eq!(lines("a\r\n\nb\n"), "a||b");
    assert_eq!(lines("abcdefg"), "abcde|fg");
    let sizes = [-1, 0, 8].map(|limit| text::measure(&font(), b"abc de", limit));
    assert_eq!(sizes, [(12, 3), (12, 3), (8, 6)]);
}

#[test]
fn dimmed_text_keeps_every_other_pixel() {
    let (mut plane, font) = (Plane::default(), font());
    let style = TextStyle {
        dimmed: true,
        ..TextStyle::new(&font, 4)
    };
    assert_eq!(style.draw(&mut plane, b"ab", PIC_AREA.corner()), 4);
    assert_eq!(corner(&plane, 5, 2), ["04040", "40400"]);
}

#[test]
fn a_field_refuses_what_does_not_fit() {
    let font = font();
    let rect = Rect::new(10, 0, 19, 3);
    let mut field = Field {
        rect,
        font: &font,
        text: b"ac".to_vec(),
        caret: 2,
        max_length: 9,
    };
    for edit in [
        Edit::Left,
        Edit::Insert(b'b'),
        Edit::End,
        Edit::Insert(b'd'),
        Edit::Insert(b'e'),
    ] {
        field.apply(edit);
    }
    assert_eq!(
        (&field.text[..], field.caret_rect()),
        (&b"abcd"[..], Rect::new(18, 0, 19, 3))
    );
    for edit in [Edit::PointAt(15), Edit::Backspace, Edit::Delete] {
        field.apply(edit);
    }
    assert_eq!(
        (&field.text[..], field.caret_rect()),
        (&b"ad"[..], Rect::new(12, 0, 14, 3))
    );
}

#[test]
fn bands_differ_between_the_editions() {
    let priorities = |edition| {
        let screen = Screen::new(edition);
        [-5, 42, 52, 53, 168, 169, 179, 180, 500].map(|y| screen.bands().priority_at(y))
    };
    assert_eq!(
        priorities(Edition::Revised),
        [0, 1, 1, 2, 12, 13, 13, 14, 14]
    );
    assert_eq!(priorities(Edition::First), [0, 1, 1, 2, 12, 13, 14, 14, 14]);
    assert_eq!(
        [0, 2, 15].map(|band| screen().bands().start_of(band)),
        [0, 53, 190]
    );
}

#[test]
fn a_window_is_moved_onto_the_desktop_and_leaves_no_trace() {
    let mut screen = screen();
    let before = screen.planes().clone();
    let id = screen
        .open_window(&window(Rect::new(-4, -4, 0, -1), 0))
        .unwrap();
    let expected = [
        "000000.", "0333300", "0333300", "0000000", ".000000", ".......",
    ];
    assert_eq!(corner(screen.shown(), 7, 6), expected);
    assert_eq!(screen.port(id).origin, Point::new(0, 11));
    assert!(screen.close_window(id, true) && !screen.close_window(id, true));
    assert!(*screen.planes() == before && *screen.shown() == before.visual);
    assert_eq!(screen.current_port(), PortId::PIC);
}

#[test]
fn a_pic_goes_behind_an_open_window() {
    let mut screen = screen();
    screen.canvas().fill(SCREEN, Ink::colour(1));
    let spec = window(Rect::new(0, 0, 2, 1), window_style::NO_FRAME);
    let id = screen.open_window(&spec).unwrap();
    screen.draw_pic(&Pic::default(), PicOptions::default(), None);
    screen.animate(&mut [actor(1, 5, 0)]);
    assert_eq!(corner(screen.shown(), 4, 2), ["335.", ".55."]);
    screen.close_window(id, true);
    assert_eq!(corner(screen.shown(), 4, 2), [".55."; 2]);
}

#[test]
fn a_moving_actor_is_seen_but_never_stays_on_the_planes() {
    let mut screen = screen();
    let mut cast = [actor(0, 5, 0), actor(1, 4, 0)];
    screen.animate(&mut cast);
    assert_eq!(corner(screen.shown(), 7, 1), ["554...."]);
    assert_eq!(corner(&screen.planes().visual, 3, 1), ["..."]);
    cast[0].sprite.corner.x = 4;
    cast[1].signal |= HIDE;
    screen.animate(&mut cast);
    assert_eq!(corner(screen.shown(), 7, 1), ["....55."]);
    assert_eq!(cast[1].signal, HIDE | HIDDEN);
}

#[test]
fn a_parked_actor_is_a_wall_until_it_moves_again() {
    let mut screen = screen();
    let before = screen.planes().clone();
    let mut cast = [actor(0, 5, PARK), actor(3, 4, PARK | INTANGIBLE)];
    screen.animate(&mut cast);
    assert_eq!(cast[0].signal, PARKED);
    assert_eq!(corner(&screen.planes().visual, 6, 1), ["55.44."]);
    assert_eq!(corner(&screen.planes().control, 5, 2), ["00000", "..000"]);
    cast.iter_mut().for_each(|actor| actor.signal |= UNPARK);
    screen.animate(&mut cast);
    assert_eq!((cast[0].signal, cast[0].beneath), (0, 0));
    assert!(*screen.planes() == before);
}

#[test]
fn every_transition_changes_gradually_and_ends_on_the_new_pic() {
    let (mut old, mut new) = (Plane::default(), Plane::default());
    old.fill(PIC_AREA, 1);
    new.fill(PIC_AREA, 2);
    for style in 0..18 {
        let mut transition = Transition::new(style, PIC_AREA, &old).unwrap();
        let mut stages = Vec::new();
        while let Some(frame) = transition.advance(&new) {
            let pixels = &frame.pixels()[WIDTH * 10..];
            stages.push([0, 1, 2].map(|colour| u8::from(pixels.contains(&colour))));
        }
        stages.dedup();
        let expected: &[_] = match style {
            ..11 => &[[0, 1, 1], [0, 0, 1]],
            _ => &[[1, 1, 0], [1, 0, 0], [1, 0, 1], [0, 0, 1]],
        };
        assert_eq!(stages, expected, "style {style}");
    }
    assert!(Transition::new(100, PIC_AREA, &old).is_none());
}

#[test]
fn menu_items_give_their_key_and_value() {
    for (source, text, shortcut, key, value) in [
        ("Quit`^q ", "Quit", "\x03Q", 17, 0),
        ("Exit`@x", "Exit", "\x02X", 0x2d00, 0),
        ("Off`#2=1", "Off", "F2", 0x3c00, 1),
        ("On=12`#0", "On", "F0", 0x4400, 12),
        ("Normal`=", "Normal", "=", 61, 0),
        ("--! ", "", "", 0, 0),
    ] {
        let item = Item::parse(source.as_bytes());
        let parsed = (&item.text[..], &item.shortcut[..], item.key, item.value);
        assert_eq!(parsed, (text.as_bytes(), shortcut.as_bytes(), key, value));
        assert_eq!(item.separator, text.is_empty());
    }
}

fn menus() -> MenuBar {
    let mut bar = MenuBar::default();
    bar.add(b"One", b"a:--!:b");
    bar.add(b"Two", b"c:d");
    bar.item_mut(ItemId(0x201)).unwrap().enabled = false;
    bar
}

#[test]
fn the_keyboard_skips_separators_goes_round_and_is_remembered() {
    use MenuKey::*;
    let (mut bar, font) = (menus(), font());
    let mut choose = |keys: &[MenuKey]| {
        let mut menu = OpenMenu::by_keyboard(&mut bar, &font);
        keys.iter().find_map(|&key| menu.press_key(key))
    };
    assert_eq!(choose(&[Down, Enter]), Some(Outcome::Chosen(ItemId(0x103))));
    assert_eq!(choose(&[Down, Enter]), Some(Outcome::Chosen(ItemId(0x101))));
    assert_eq!(choose(&[Left, Enter, Escape]), Some(Outcome::Cancelled));
    assert_eq!(choose(&[Up, Enter]), Some(Outcome::Chosen(ItemId(0x202))));
}

#[test]
fn the_mouse_chooses_where_it_is_released() {
    let (mut bar, font) = (menus(), font());
    let mut menu = OpenMenu::by_mouse(&mut bar, &font, Point::new(15, 3));
    let outcomes = [(20, 11), (20, 14), (99, 14)].map(|(x, y)| {
        menu.drag(Point::new(x, y));
        menu.release()
    });
    let chosen = Outcome::Chosen(ItemId(0x202));
    assert_eq!(outcomes, [Outcome::Cancelled, chosen, Outcome::Cancelled]);
}

fn saved_state() -> Vec<u8> {
    let mut screen = screen();
    screen.set_bands(10, 100);
    screen.open_window(&window(Rect::new(20, 30, 60, 70), 0));
    let mut bytes = Vec::new();
    screen.write_state(&mut bytes);
    menus().write(&mut bytes);
    bytes
}

#[test]
fn ports_bands_and_menus_survive_saving() {
    let (bytes, mut screen) = (saved_state(), screen());
    let reader = &mut Reader::new(&bytes);
    screen.read_state(reader).unwrap();
    assert_eq!(screen.canvas().port.area(), Rect::new(20, 40, 60, 80));
    assert_eq!(screen.bands().priority_at(99), 14);
    assert_eq!(MenuBar::read(reader), Ok(menus()));
}

fn rect() -> impl Strategy<Value = Rect> {
    let edge = prop_oneof![3 => -20..340i16, 1 => any::<i16>()].prop_map(i32::from);
    proptest::array::uniform4(edge).prop_map(|[a, b, c, d]| Rect::new(a, b, c, d))
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1988),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_opaque_window_is_undone_whatever_its_control_draws(outer in rect(), inner in rect(), titled: bool) {
        let mut screen = screen();
        let before = screen.planes().clone();
        let id = screen.open_window(&window(outer, u16::from(titled) * window_style::TITLED)).unwrap();
        control::Control { rect: inner, state: 0xffff }.draw_button(&mut screen.canvas(), &font(), b"");
        screen.close_window(id, true);
        // Only a window taller than the desktop, or upside down, draws outside what it saved.
        if !outer.is_empty() && outer.height() < 170 {
            prop_assert!(*screen.planes() == before);
        }
    }

    #[test]
    fn a_damaged_state_is_refused_or_usable(place: prop::sample::Index, byte: u8) {
        let (mut bytes, mut screen) = (saved_state(), screen());
        *place.get_mut(&mut bytes) = byte;
        let reader = &mut Reader::new(&bytes);
        if screen.read_state(reader).is_err() {
            prop_assert_eq!(screen.current_port(), PortId::PIC);
        } else if let Ok(mut bar) = MenuBar::read(reader) {
            OpenMenu::by_keyboard(&mut bar, &font()).picture(&screen);
        }
        screen.animate(&mut [actor(0, screen.bands().priority_at(500), PARK)]);
    }
}
