//! PNGs as paint programs save them.

use png::BitDepth::{Eight, Four, One, Sixteen};
use png::ColorType::{Grayscale, GrayscaleAlpha, Indexed, Rgb, Rgba};
use sci_format::font::Font;
use sci_format::view::View;

use crate::{built, encode_png, errors, png};

fn pixels(png: &[u8]) -> Vec<Option<u8>> {
    let cel = View::read(&built(&[("1.view.png", png)]))
        .unwrap()
        .loops
        .remove(0)
        .cels
        .remove(0);
    cel.pixels
        .iter()
        .map(|&n| (n != cel.transparent).then_some(n))
        .collect()
}

#[test]
fn every_colour_type_and_depth_is_read() {
    let two = |colour, depth, data: &[u8]| pixels(&encode_png((2, 1), colour, depth, data));
    assert_eq!(two(Indexed, Eight, &[9, 1]), [Some(6), Some(14)]);
    assert_eq!(two(Indexed, Four, &[0x91]), [Some(6), Some(14)]);
    assert_eq!(two(Grayscale, One, &[0x40]), [Some(0), Some(15)]);
    assert_eq!(two(Grayscale, Eight, &[0x55, 0xaa]), [Some(8), Some(7)]);
    assert_eq!(
        two(GrayscaleAlpha, Eight, &[0x55, 0xff, 0x12, 0]),
        [Some(8), None]
    );
    assert_eq!(
        two(Rgb, Eight, &[0xa8, 0x54, 0, 0xa0, 0, 0]),
        [Some(6), Some(4)]
    );
    assert_eq!(
        two(Rgba, Eight, &[0, 0, 0xaa, 0xff, 1, 2, 3, 0]),
        [Some(1), None]
    );
    assert_eq!(
        two(
            Rgb,
            Sixteen,
            &[0xaa, 0xaa, 0x55, 0x55, 0, 0, 0, 0, 0, 0, 0xaa, 0]
        ),
        [Some(6), Some(1)]
    );
}

#[test]
fn a_stray_pixel_is_named() {
    let image =
        |last: [u8; 4]| encode_png((2, 2), Rgba, Eight, &[[0; 4], [0; 4], last, last].concat());
    insta::assert_snapshot!(errors(&[("1.view.png", &image([200, 20, 0, 255])), ("2.view.png", &image([0, 0, 0, 128]))]), @r#"
    assets/1.view.png, pixel 0,1: the colour #c81400 is not in the EGA palette; 2 pixels are wrong in all (the nearest is red, #aa0000)
    assets/2.view.png, pixel 0,1: the pixel is partly transparent (alpha 128); 2 pixels are wrong in all (draw without anti-aliasing)
    "#);
}

#[test]
fn a_sheet_gives_glyphs_on_any_background() {
    for (paper, ink) in [(15, 0), (0, 15), (16, 4)] {
        let sheet = png(8, &[paper, ink, ink, paper, paper, paper, paper, paper]);
        let description = b"sheet S.PNG cell 4x1 first 65 spacing 1";
        let font = Font::read(&built(&[("0.font", description), ("s.png", &sheet)])).unwrap();
        assert_eq!(font.glyphs[65].pixels, [true, true, false]);
        assert_eq!(font.glyphs[66].pixels, [false, false]);
    }
}

#[test]
fn a_font_needs_no_description() {
    let mut numbers = [15; 32 * 16];
    numbers[4 * 32 + 3] = 0;
    let font = Font::read(&built(&[("0.font.png", &png(32, &numbers))])).unwrap();
    assert_eq!((font.glyphs.len(), font.line_height), (256, 1));
    assert_eq!(font.glyphs[65].pixels, [false, true]);
}
