//! What each drawing command leaves on the planes.

mod common;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sci_format::pic::Command::{self, *};
use sci_format::pic::{self, Pic, Point, Stamp};
use sci_graphics::{PIC_AREA, PicOptions, Plane, Planes, Rect, draw_pic, render_pic};

fn render(commands: &[Command]) -> Planes {
    let commands = commands.to_vec();
    render_pic(&Pic { commands })
}

fn corner(plane: &Plane, width: i32, height: i32) -> Vec<String> {
    common::sketch(plane, Rect::sized(PIC_AREA.corner(), width, height))
}

fn points(all: &[(i16, i16)]) -> Vec<Point> {
    all.iter().map(|&(x, y)| Point::new(x, y)).collect()
}

fn mark(size: u8, rectangle: bool, texture: Option<u8>, at: Point) -> Planes {
    let pen = pic::Pen {
        size,
        rectangle,
        textured: texture.is_some(),
    };
    let texture = texture.unwrap_or(0);
    render(&[Pen(pen), Stamps(vec![Stamp { at, texture }])])
}

#[test]
fn a_line_steps_early_on_a_tie_whichever_way_it_runs() {
    let there = render(&[Lines(points(&[(0, 0), (4, 1)]))]);
    assert_eq!(corner(&there.visual, 5, 2), ["00...", "..000"]);
    let back = render(&[Lines(points(&[(4, 1), (0, 0)]))]);
    assert_eq!(corner(&back.visual, 5, 2), ["000..", "...00"]);
}

#[test]
fn a_fill_dithers_and_does_not_cross_a_diagonal() {
    let planes = render(&[
        Lines(points(&[(3, 0), (0, 3)])),
        PaletteEntries(vec![(1, 0x12)]),
        Visual(Some(1)),
        Priority(Some(5)),
        Fill(points(&[(0, 0)])),
    ]);
    assert_eq!(corner(&planes.visual, 5, 3), ["2120.", "120..", "20..."]);
    assert_eq!(corner(&planes.priority, 4, 3), ["5550", "5500", "5000"]);
}

#[test]
fn a_fill_that_is_half_white_ends() {
    let planes = render(&[Visual(Some(25)), Fill(points(&[(100, 100)]))]);
    assert_eq!(corner(&planes.visual, 4, 2), ["9.9.", ".9.9"]);
    assert_eq!(planes.visual.values_in(Rect::new(0, 0, 320, 10)), 1);
}

#[test]
fn without_colour_a_fill_follows_the_priority_plane() {
    let planes = render(&[
        Lines(points(&[(1, 0), (0, 1)])),
        Visual(None),
        Priority(Some(3)),
        Lines(points(&[(3, 0), (0, 3)])),
        Priority(Some(4)),
        Control(Some(2)),
        Fill(points(&[(0, 0)])),
    ]);
    assert_eq!(corner(&planes.priority, 5, 2), ["44430", "44300"]);
    assert_eq!(corner(&planes.control, 4, 2), ["2220", "2200"]);
}

#[test]
fn a_pen_is_moved_in_from_the_edges() {
    let disc = mark(1, false, None, Point::new(0, 0));
    assert_eq!(corner(&disc.visual, 4, 3), [".0..", "000.", ".0.."]);
    let square = mark(1, true, None, Point::new(0, 0));
    assert_eq!(corner(&square.visual, 5, 3), ["0000."; 3]);
    let last = mark(1, false, None, Point::new(319, 189));
    let seen = common::sketch(&last.visual, Rect::new(317, 197, 320, 200));
    assert_eq!(seen, [".0.", "000", ".0."]);
    assert!(mark(1, false, None, Point::new(317, 188)) == last);
}

#[test]
fn a_texture_advances_only_inside_the_pen() {
    let square = mark(1, true, Some(0), Point::new(1, 1));
    assert_eq!(corner(&square.visual, 4, 3), ["..0.", "....", "0..0"]);
    let disc = mark(1, false, Some(0), Point::new(1, 1));
    assert_eq!(corner(&disc.visual, 3, 3), ["...", ".0.", "..."]);
}

#[test]
fn options_choose_the_palette_the_side_and_whether_to_clear() {
    let commands = vec![
        PaletteEntries(vec![(41, 0x44)]),
        Visual(Some(1)),
        Lines(points(&[(318, 0), (319, 0)])),
    ];
    let options = PicOptions {
        palette: 1,
        mirrored: true,
        overlay: true,
        ..PicOptions::default()
    };
    let mut planes = render(&[Lines(points(&[(0, 0), (2, 0)]))]);
    draw_pic(&mut planes, &Pic { commands }, options);
    assert_eq!(corner(&planes.visual, 4, 1), ["440."]);
}

fn command() -> impl Strategy<Value = Command> {
    let coordinate = || prop_oneof![4 => -9..330i16, 1 => any::<i16>()];
    let point = || (coordinate(), coordinate()).prop_map(|(x, y)| Point::new(x, y));
    prop_oneof![
        any::<Option<u8>>().prop_map(Visual),
        any::<Option<u8>>().prop_map(Priority),
        any::<Option<u8>>().prop_map(Control),
        (point(), point()).prop_map(|(a, b)| Lines(vec![a, b])),
        point().prop_map(|at| Fill(vec![at])),
        any::<(u8, bool, bool)>().prop_map(|(size, rectangle, textured)| Pen(pic::Pen {
            size,
            rectangle,
            textured
        })),
        (point(), any::<u8>()).prop_map(|(at, texture)| Stamps(vec![Stamp { at, texture }])),
        any::<(u8, u8)>().prop_map(|entry| PaletteEntries(vec![entry])),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(1988),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_commands_end_and_leave_valid_values(commands in proptest::collection::vec(command(), 0..30)) {
        let planes = render(&commands);
        for plane in [planes.visual, planes.priority, planes.control] {
            prop_assert!(plane.pixels().iter().all(|&value| value < 16));
        }
    }
}

#[test]
fn a_colour_past_the_palettes_may_be_chosen() {
    let line = [0xf0, 2, 0xf6, 0, 10, 10, 0, 80, 80, 0xff];
    let draw = |data: &[u8]| sci_graphics::render_pic(&Pic::read(data).unwrap());
    let data = [&[0xf0, 216], &line[..]].concat();
    assert!(draw(&data) == draw(&line));
    let pic = Pic::read(&data).unwrap();
    assert_eq!(Pic::read(&pic.write().unwrap()).unwrap(), pic);
}
