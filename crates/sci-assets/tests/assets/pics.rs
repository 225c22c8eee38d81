//! Pics from PNGs come out exact and small, and shapes cover just their own pixels.

use proptest::prelude::*;
use sci_format::pic::{Command, Pic};

use crate::{HEIGHT, WIDTH, built, errors, plane_of, planes, png};

/// Checks that a PNG comes back exactly, and returns the pic's size.
fn traced_size(visual: &[u8]) -> usize {
    let data = built(&[("1.pic.png", &png(WIDTH, visual))]);
    assert!(planes(&data)[0] == visual, "the pic differs from its PNG");
    for command in Pic::read(&data).unwrap().commands {
        if let Command::PaletteEntries(entries) = command {
            assert!(
                entries.iter().all(|entry| entry.1 != 0x0f),
                "ScummVM draws nothing in this dither"
            );
        }
    }
    data.len()
}

fn noise(x: usize, y: usize) -> u8 {
    let mixed = ((y * WIDTH + x) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 56) as u8
}

#[test]
fn flat_areas_and_dithers_are_filled() {
    assert!(traced_size(&plane_of(|_, _| 15)) <= 1);
    assert!(traced_size(&plane_of(|x, y| [1, 9][(x + y) % 2])) < 20);
    let disc = |x: usize, y: usize| x.abs_diff(160).pow(2) + y.abs_diff(95).pow(2) < 60 * 60;
    assert!(
        traced_size(&plane_of(|x, y| if disc(x, y) {
            [4, 14][(x + y) % 2]
        } else {
            (y / 48) as u8
        })) < 250
    );
}

#[test]
fn pens_do_not_slip_at_the_right_edge() {
    traced_size(&plane_of(
        |x, y| if (x, y % 4) == (318, 0) { 1 } else { 15 },
    ));
    let data = built(&[("1.pic", b"rect 0,0 319,189")]);
    assert!(planes(&data)[0] == plane_of(|_, _| 0));
}

#[test]
fn dithers_with_white_do_not_leak() {
    for pair in [[15, 11], [11, 15], [0, 15], [15, 0]] {
        let size = traced_size(&plane_of(|x, y| {
            if x + y / 3 < 150 {
                pair[(x + y) % 2]
            } else {
                15
            }
        }));
        assert!(size < 1500, "{pair:?} takes {size} bytes");
    }
}

#[test]
fn noise_in_all_colours_still_fits() {
    assert!(traced_size(&plane_of(|x, y| noise(x, y) % 16)) < WIDTH * HEIGHT);
}

#[test]
fn dots_and_broad_pens_stay_put_at_the_right_edge() {
    traced_size(&plane_of(|x, y| {
        if x >= 316 && (x + 3 * y) % 29 == 0 {
            4
        } else {
            15
        }
    }));
    for left in 300..=304 {
        let [visual, ..] = planes(&built(&[(
            "1.pic",
            format!("rect {left},0 {},14", left + 15).as_bytes(),
        )]));
        assert!(
            visual
                == plane_of(|x, y| if (left..left + 16).contains(&x) && y < 15 {
                    0
                } else {
                    15
                })
        );
    }
}

#[test]
fn three_planes_and_the_menu_bar() {
    let wanted = [
        plane_of(|x, _| (x / 20) as u8),
        plane_of(|_, y| (y / 12) as u8),
        plane_of(|x, y| 15 * u8::from(x == y)),
    ];
    let [visual, priority, control] = wanted
        .each_ref()
        .map(|plane| png(WIDTH, &[&[3; 10 * WIDTH], &plane[..]].concat()));
    let data = built(&[
        ("7-a.pic.png", &visual),
        ("7-a.priority.png", &priority),
        ("7-a.control.png", &control),
    ]);
    assert!(planes(&data) == wanted);
}

#[test]
fn an_image_covers_what_is_under_it() {
    let description =
        b"visual red\nfill 0,0\npriority 7\nimage a.png at 318,1\ncontrol-image a.png";
    let [visual, priority, control] = planes(&built(&[
        ("1.pic", description),
        ("a.png", &png(3, &[16, 15, 2])),
    ]));
    assert!(visual == plane_of(|x, y| if (x, y) == (319, 1) { 15 } else { 4 }));
    assert!(priority == plane_of(|x, y| 7 * u8::from((x, y) == (319, 1))));
    assert_eq!(control[..4], [0, 15, 2, 0]);
}

#[test]
fn a_line_is_cut_off_not_bent() {
    let [visual, ..] = planes(&built(&[("1.pic", b"line -50,-20 300,330")]));
    assert!(visual == plane_of(|x, y| if y == x + 30 { 0 } else { 15 }));
}

#[test]
fn more_dithers_than_spare_palette_entries() {
    let band = |n: usize| format!("visual {n}/{}\nrect {},0 319,189\n", n + 2, n * 20);
    let text = (0..13).map(band).collect::<String>() + "visual entry 39\nline 0,0 319,0";
    let [visual, ..] = planes(&built(&[("1.pic", text.as_bytes())]));
    assert!(
        visual
            == plane_of(|x, y| if y == 0 {
                8
            } else {
                ((x / 20).min(12) + (x + y) % 2 * 2) as u8
            })
    );
}

#[test]
fn flattening_rescues_a_pic_that_is_too_large() {
    let layer = |n| format!("visual {}\nline {}\n", n % 15, "0,0 319,189 ".repeat(100));
    let text: String = (0..120).map(layer).collect();
    assert!(errors(&[("1.pic", text.as_bytes())]).contains("at most 65531 (add a line `flatten`"));
    let flat = built(&[("1.pic", (text + "flatten").as_bytes())]);
    assert!(flat.len() < 100);
    assert!(planes(&flat) == planes(&built(&[("1.pic", layer(119).as_bytes())])));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 12, rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn rectangles_and_their_pngs_are_exact(
        rectangles in prop::collection::vec((-20..340i32, -20..210i32, -20..340i32, -20..210i32, 0..16u8, 1..16u8), 1..20),
        specks in 0..40u8,
    ) {
        let (mut text, mut wanted) = (String::new(), plane_of(|_, _| 15));
        for (a, b, c, d, even, odd) in rectangles {
            text += &format!("visual {even}/{odd}\nrect {a},{b} {c},{d}\n");
            for y in b.min(d).max(0)..=b.max(d).min(189) {
                for x in a.min(c).max(0)..=a.max(c).min(319) {
                    wanted[y as usize * WIDTH + x as usize] = if (x + y) % 2 == 0 { even } else { odd };
                }
            }
        }
        prop_assert!(planes(&built(&[("1.pic", text.as_bytes())]))[0] == wanted);
        traced_size(&plane_of(|x, y| if noise(x, y) < specks { noise(y, x) % 16 } else { wanted[y * WIDTH + x] }));
    }
}
