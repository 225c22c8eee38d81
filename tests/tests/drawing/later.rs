//! The generations after SCI0, on art that is made here.

use sci_format::art::{Cel, Colour, Loop, Palette, Pic, Step, View};
use sci_format::font::Font;
use sci_format::pic::{Command, Point};
use sci_format::profile::{Art, Target};
use sci_format::resource::{ResourceType, Resources};

use super::{ASSETS, checksum, play};

fn palette(slots: std::ops::Range<u8>, seed: u8) -> Palette {
    let mut palette = Palette::default();
    for slot in slots {
        let rgb = [3, 7, 11].map(|factor| slot.wrapping_mul(factor).wrapping_add(seed));
        palette.colours[usize::from(slot)] = Colour::used(rgb);
    }
    palette
}

/// 255 is clear.
fn cel(width: u16, height: u16, colour: impl Fn(u16, u16) -> u16) -> Cel {
    let pixels = (0..width * height).map(|at| colour(at % width, at / width) as u8);
    Cel {
        width,
        height,
        pixels: pixels.collect(),
        transparent: 255,
        ..Cel::default()
    }
}

fn view(cel: Cel, palette: Option<Palette>) -> View {
    let loops = [false, true].map(|mirrored| Loop {
        mirrored,
        cels: vec![cel.clone()],
    });
    let mut view = View::new(loops.into());
    view.palette = palette;
    view
}

/// Pic 1 fills the screen and pic 2 is an overlay. View 0 is 21 by 30 with a clear top left, view 1
/// has colours of its own, and view 2 is one clear pixel. Font 1 is font 0 with taller lines.
fn add_art(game: &mut Resources, art: Art) {
    let bitmap = |cel, priority| Step::Bitmap {
        at: Point::default(),
        cel,
        priority,
    };
    let line = [(0, 150), (319, 170)].map(|(x, y)| Point { x, y });
    let room = vec![
        Step::Palette(palette(1..200, 0)),
        bitmap(cel(320, 190, |x, y| x / 16 + y / 20 * 20), None),
        Step::Draw(Command::Visual(Some(33))),
        Step::Draw(Command::Priority(Some(15))),
        Step::Draw(Command::Lines(line.into())),
    ];
    let post = cel(
        320,
        190,
        |x, y| if (185..195).contains(&x) { y / 8 } else { 255 },
    );
    let overlay = vec![
        Step::Draw(Command::Priority(Some(12))),
        bitmap(post, Some(12)),
    ];
    for (number, steps) in [(1, room), (2, overlay)] {
        game.put(
            ResourceType::Pic.key(number),
            Pic { steps }.write(art).unwrap(),
        );
    }
    let figure = cel(21, 30, |x, y| {
        if x + y < 6 {
            255
        } else {
            1 + (x * 9 + y * 5) % 190
        }
    });
    let guest = cel(20, 20, |x, y| 190 + (x + y) % 20);
    let views = [
        view(
            Cel {
                offset_x: -3,
                offset_y: 2,
                ..figure
            },
            None,
        ),
        view(guest, Some(palette(190..210, 77))),
        view(cel(1, 1, |_, _| 255), None),
    ];
    for (number, view) in (0..).zip(views) {
        game.put(ResourceType::View.key(number), view.write(art).unwrap());
    }
    game.put(
        ResourceType::Palette.key(999),
        palette(240..255, 9).write(art),
    );
    let mut night = palette(1..255, 128);
    night.colours[255] = Colour::used([255; 3]);
    game.put(ResourceType::Palette.key(7), night.write(art));
}

fn game(target: Target, source: &str) -> Resources {
    let files: sc::MemoryFiles = [("0.sc", source.as_bytes())].into_iter().collect();
    let (mut request, mut settings) = (sc::Request::default(), sc::Settings::default());
    request.sources.push("0.sc".into());
    settings.profile = target.profile();
    let build = sc::compile_with(&request, &settings, &files, &|_| {});
    assert!(build.outcome.succeeded(), "{:?}", build.outcome.diagnostics);
    let mut game = build.resources();
    for (id, data) in ASSETS.resources.clone() {
        game.put(id, data);
    }
    let mut font = game.load_as(ResourceType::Font.key(0), Font::read).unwrap();
    font.line_height += 5;
    game.put(ResourceType::Font.key(1), font.write().unwrap());
    if settings.profile.art != Art::Ega {
        add_art(&mut game, settings.profile.art);
    }
    game
}

const ACTOR: &str = "(global first 0 room 2 last 9)
    (class Actor
        (properties
            y 0 x 0 z 0 view 0 loop 0 cel 0 priority 0 signal 0 underBits 0 illegalBits 0 palette 0
            nsTop 0 nsLeft 0 nsBottom 0 nsRight 0 lsTop 0 lsLeft 0 lsBottom 0 lsRight 0
            brTop 0 brLeft 0 brBottom 0 brRight 0 xStep 3 yStep 2 moveSpeed 0 client 0
            scaleSignal 0 scaleX 128 scaleY 128 maxScale 128 vanishingY 0 type 0 message 0 modifiers 0
            dx 0 dy 0 b-moveCnt 0 b-i1 0 b-i2 0 b-di 0 b-xAxis 0 b-incr 0 xLast 0 yLast 0)
        (method (play))
        (method (replay))
        (method (moveDone) (Say 99)))
    (instance one of Actor)
    (instance two of Actor)
    (procedure (Say numbers &tmp i)
        (for ((= i 0)) (< i argc) ((++ i)) (Printf {%d } [numbers i])))";

/// `methods` are those of the game object, and `Say` prints numbers.
fn script(methods: &str) -> String {
    format!(
        "(script# 0) (include system.sh) (public game 0) {ACTOR} (instance game of Actor {methods})"
    )
}

fn said(target: Target, body: &str) -> String {
    let source = script(&format!("(method (play &tmp list n [box 4]) {body})"));
    play(game(target, &source), "wait 100")
        .join("\n")
        .trim_end()
        .into()
}

/// The checksum of each `shot N`.
fn shots<const N: usize>(game: Resources, steps: &str) -> ([u32; N], Vec<String>) {
    let folder = tempfile::tempdir().unwrap();
    let place = format!("shot {}/", folder.path().display()).replace('\\', "/");
    let shown = play(game, &steps.replace("shot ", &place));
    let file = |number| folder.path().join(format!("{number}.png"));
    assert!(file(N - 1).exists(), "{shown:?}");
    (std::array::from_fn(|number| checksum(&file(number))), shown)
}

#[test]
fn the_pages_in_256_colours_are_those_of_scummvm() {
    let page = |number| format!("wait 2; shot {number}.png; key space;");
    let source = include_str!("later.sc");
    let older = source.replace("(PalVary 0 7 1 40 3)", "(Palette 1 7 2)");
    for (target, source, expected) in [
        (
            Target::Sci11,
            source,
            [0x743bb897, 0x7f86f8e9, 0x44a4670c, 0xfa817534],
        ),
        (
            Target::Sci1Late,
            &older,
            [0x23c6d196, 0xc823d15c, 0xefcb8fc7, 0xcfc338fd],
        ),
    ] {
        let (taken, shown) = shots(game(target, source), &[0, 1, 2, 3].map(page).concat());
        assert_eq!(taken, expected, "{target}: {taken:#x?}");
        let is_read = shown
            .iter()
            .any(|it| it == "In colour, and tall over two lines, or more");
        assert_eq!(is_read, target == Target::Sci11, "{shown:?}");
    }
}

#[test]
fn a_scaled_actor_has_a_smaller_place_and_base() {
    let body = "(= room two) (two vanishingY: 10) (= list (NewList))
        (AddToEnd list (NewNode one one))
        (one x: 100 y: 100 scaleSignal: 3)
        (Animate list 0) (BaseSetter one)
        (Say (one scaleX?) (one nsTop?) (one nsBottom?) (one brLeft?) (one brRight?))";
    assert_eq!(said(Target::Sci11, body), "64 87 102 93 103");
    assert_eq!(said(Target::Sci1Late, body), "128 73 103 87 108");
}

#[test]
fn the_first_interpreter_draws_a_pixel_higher() {
    let bottom = |target| {
        said(
            target,
            "(one y: 100) (SetNowSeen one) (Say (one nsBottom?))",
        )
    };
    let [early, late] =
        [Target::Sci0Early, Target::Sci0].map(|it| bottom(it).parse::<i32>().unwrap());
    assert_eq!(early, late - 1);
}

#[test]
fn the_later_questions_are_answered() {
    let body = "(Say (Graph 2) (IsItSkip 0 0 0 0 5) (IsItSkip 0 0 0 0 6) (IsItSkip 0 1 0 -5 900))
        (DrawPic 1 100) (Say (PicNotValid) (CoordPri 1 (CoordPri 42)))
        (= list (NewList)) (AddToEnd list (NewNode two two))
        (one x: 50 y: 50) (two x: 55 y: 50) (BaseSetter one) (BaseSetter two)
        (Say (== two (CantBeHere one list)) (CantBeHere two list))
        (one illegalBits: 1) (Say (CantBeHere one list))";
    assert_eq!(said(Target::Sci11, body), "256 1 0 1 0 42 1 0 1");
}

#[test]
fn a_later_walk_tells_its_mover_when_it_has_arrived() {
    let walk = |target, is_free: &str| {
        let methods = format!(
            "(method {is_free})
            (method (play &tmp n)
                (= moveSpeed 1) (one client: self x: 6) (InitBresen one)
                (for ((= n 0)) (< n 4) ((++ n)) (if (!= x 6) (DoBresen one)) (Say x))
                (Say (one xLast?)))"
        );
        play(game(target, &script(&methods)), "wait 1").concat()
    };
    assert_eq!(walk(Target::Sci0, "(canBeHere) (return 1)"), "0 3 3 6 0 ");
    assert_eq!(
        walk(Target::Sci1Ega, "(canBeHere) (return 1)"),
        "0 3 3 99 6 3 "
    );
    assert_eq!(
        walk(Target::Sci11, "(cantBeHere) (return 0)"),
        "3 99 6 6 6 3 "
    );
    assert_eq!(walk(Target::Sci11, "(cantBeHere) (return 1)"), "0 0 0 0 0 ");
}

#[test]
fn colours_vary_with_the_clock_and_can_pause_and_turn_back() {
    let body = "(DrawPic 1 100) (Wait 1)
        (Say (PalVary 0 8 2) (PalVary 0 7 2) (PalVary 0 7 2))
        (Wait 20) (Say (PalVary 2))
        (PalVary 6 1) (Wait 20) (Say (PalVary 2)) (PalVary 6 0)
        (Wait 200) (Say (PalVary 2) (Palette 5 131 135 139) (PalVary 1 1 0 4))
        (Wait 6) (Say (PalVary 2))
        (Wait 60) (Say (PalVary 2) (Palette 5 3 7 11))";
    assert_eq!(said(Target::Sci11, body), "0 1 0 11 11 64 1 -64 -40 0 1");
}

#[test]
fn a_palette_cycles_at_its_pace_and_can_be_put_back() {
    let body = "(DrawPic 1 100) (= n (Palette 7)) (Wait 1)
        (Palette 6 1 5 10) (Wait 9) (Palette 6 1 5 10) (Say (Palette 5 3 7 11))
        (Wait 1) (Palette 6 1 5 10) (Say (Palette 5 3 7 11))
        (Wait 10) (Palette 6 1 5 -10) (Wait 10) (Palette 6 1 5 -10) (Say (Palette 5 3 7 11))
        (Palette 8 n) (Say (Palette 5 3 7 11))";
    assert_eq!(said(Target::Sci1Late, body), "1 4 2 1");
}

#[test]
fn a_view_s_colours_are_merged_before_sci11_and_copied_from_then_on() {
    let find = "(Say (Palette 5 135 127 119))";
    let body = format!(
        "(DrawPic 1 100) (DrawCel 1 0 0 0 0) {find} (DrawPic 1 100) (AssertPalette 1) {find}"
    );
    assert_eq!(said(Target::Sci11, &body), "190 190");
    // Slots 190 to 199 are the pic's, so those colours go to the first that are free.
    assert_eq!(said(Target::Sci1Late, &body), "200 190");
}

#[test]
fn every_later_transition_ends_with_the_new_picture() {
    let picture = |target, style: u16| {
        let body = format!(
            "(method (play) (DrawPic 2 100) (Animate) (DrawPic 1 {style}) (Animate) (Wait 900))"
        );
        shots(
            game(target, &script(&body)),
            "wait 0.1; shot 0.png; wait 3; shot 1.png",
        )
        .0
    };
    for (target, styles) in [
        (Target::Sci11, &[9, 10, 11, 12, 13, 14, 0x8006, 0x8009][..]),
        (Target::Sci1Early, &[18, 27, 30, 40, 43]),
    ] {
        let [_, new] = picture(target, 100);
        for &style in styles {
            let [early, last] = picture(target, style);
            assert!(early != new && last == new, "{target}: {style}");
        }
    }
}

#[test]
fn a_view_cursor_is_shown_hidden_moved_and_kept_in() {
    let pause = "(Wait 60)";
    let body = format!(
        "(method (play) (DrawPic 1 100) (Animate) (Wait 0)
            (SetCursor 0 0 0 3 4) (SetCursor 53 54) {pause}
            (SetCursor 0) {pause} {pause}
            (DrawCel 0 0 0 50 50 -1) {pause}
            (SetCursor 20 20 30 30) (GetEvent 0 one) (Say (one x?) (one y?)))"
    );
    let steps = "wait 0.5; shot 0.png; wait 2; shot 1.png; wait 1; shot 2.png; wait 2";
    let ([pointer, hidden, drawn], shown) = shots(game(Target::Sci11, &script(&body)), steps);
    assert!(pointer == drawn && pointer != hidden);
    assert_eq!(shown, ["29 29 "]);
}

#[test]
fn colours_codes_and_the_pointer_come_back_with_a_saved_game() {
    let source = script(
        "(method (draw) (DrawPic 1 100) (Animate) (Display {|c0|Text} 100 9 9) (Say (PalVary 2)) (Wait 0) (Wait 60))
        (method (play)
            (DrawPic 1 100) (TextColors 77) (SetCursor 0 0 0) (Palette 4 1 50 40) (PalVary 0 7 0 30)
            (self draw:)
            (SaveGame {test} 0 {first} {1})
            (TextColors 5) (SetCursor 0) (Palette 4 1 255 100) (PalVary 3) (Palette 1 7 2)
            (self draw:)
            (RestoreGame {test} 0 {1}))
        (method (replay) (self draw:))",
    );
    let steps = "wait 0.5; shot 0.png; wait 1; shot 1.png; wait 1; shot 2.png";
    let ([saved, changed, restored], shown) = shots(game(Target::Sci11, &source), steps);
    assert!(saved == restored && saved != changed, "{shown:?}");
}

#[test]
fn a_text_in_two_languages_is_drawn_in_one() {
    let body = "(Display {Yes#GJa}) (DrawStatus {No#GNein})";
    assert_eq!(said(Target::Sci1Late, body), "Yes\nNo");
}

#[test]
fn a_colour_mapping_is_chosen_by_the_object() {
    let picture = |target, mapping: u16| {
        let body = format!("(method (play) (DrawCel 0 0 0 9 9 -1 {mapping}) (Wait 900))");
        let mut game = game(target, &script(&body));
        let mut view = view(
            Cel {
                transparent: 0,
                ..cel(8, 8, |x, _| x)
            },
            None,
        );
        let mut tables = [std::array::from_fn(|colour| colour as u8 * 0x11); 8];
        tables[2][5] = 0x4e;
        view.mappings = Some(tables);
        game.put(ResourceType::View.key(0), view.write(Art::Ega).unwrap());
        shots::<1>(game, "wait 1; shot 0.png").0
    };
    let plain = picture(Target::Sci01, 2);
    assert_eq!(picture(Target::Sci1Ega, 0), plain);
    assert_ne!(picture(Target::Sci1Ega, 2), plain);
}

#[test]
fn no_arguments_make_a_later_call_panic() {
    let calls = [
        "Palette (Random 1 8)",
        "PalVary (Random 0 6)",
        "PalVary 0 7",
        "SetCursor 0",
        "TextColors",
        "DrawCel 0",
        "IsItSkip 0",
        "NewWindow 0 0 (Any) (Any) (Any) (Any) (Any) (Any) 0 2",
        "DrawPic 2",
    ];
    let calls = calls.map(|call| format!("({call} (Any) (Any) (Any) (Any) (Any) (Any) (Any))"));
    let source = script(&format!(
        "(method (play &tmp list n) (= room one) (= list (NewList)) (AddToEnd list (NewNode one one))
            (for ((= n 0)) (< n 60) ((++ n)) {}
                (one scaleSignal: (Random 0 3) scaleX: (Any) scaleY: (Any) maxScale: (Any) y: (Any) vanishingY: (Any))
                (Animate list 0)) (Say n))",
        calls.concat()
    )) + "(procedure (Any) (switch (Random 0 5) (0 0) (1 $7fff) (2 $8000) (3 -1) (else (Random 0 300))))";
    assert_eq!(play(game(Target::Sci11, &source), "wait 1000"), ["60 "]);
}
