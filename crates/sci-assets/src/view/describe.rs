//! Writes a view as a description and a sheet of its cels.

use std::fmt::Write;

use sci_format::art::{Cel, Loop, View};
use sci_format::profile::Art;

use crate::colour::{Colour, NAMES};
use crate::description::{heading, quote};
use crate::image::Image;
use crate::palette;

/// A description, and the sheet that it calls `sheet_name`, with a strip for each drawn loop.
pub(crate) fn describe(
    view: &View,
    sheet_name: &str,
    art: Art,
    is_indexed: bool,
) -> (String, Image<u8>) {
    let (mut text, sheet_name) = (heading(), quote(sheet_name.as_bytes()));
    text.extend(view.palette.iter().map(palette::statements));
    text.extend(is_indexed.then_some("indexed\n"));
    text.extend(view.has_fixed_size.then_some("fixed-size\n"));
    for (number, mapping) in view.mappings.iter().flatten().enumerate() {
        let colours = mapping.map(|byte| Colour::from_palette_byte(byte).to_string());
        _ = writeln!(text, "mapping {number} {}", colours.join(" "));
    }
    let (mut placed, mut top) = (Vec::new(), 0);
    for (number, each) in view.loops.iter().enumerate() {
        let mirrors = |other: &Loop| each.mirrored && !other.mirrored && other.cels == each.cels;
        if let Some(original) = view.loops.iter().position(mirrors) {
            _ = writeln!(text, "\nloop mirror {original} ; {number}");
            continue;
        }
        _ = writeln!(text, "\nloop ; {number}");
        let (cels, mut left) = (each.shown_cels(), 0);
        let format = |cel: &Cel| {
            (
                cel.width,
                cel.height,
                cel.offset_x,
                cel.offset_y,
                cel.transparent,
            )
        };
        for run in cels.chunk_by(|a, b| format(a) == format(b)) {
            let ((width, height, x, y, key), count) = (format(&run[0]), run.len());
            _ = write!(
                text,
                "  strip {sheet_name} at {left},{top} size {width}x{height} cels {count}"
            );
            if (x, y) != (0, 0) {
                _ = write!(text, " offset {x},{y}");
            }
            if art != Art::Ega {
                _ = write!(text, " transparent {key}");
            } else if let Some(name) = NAMES.get(usize::from(key)) {
                _ = write!(text, " transparent {name}");
            }
            text.push('\n');
            for cel in run {
                placed.push((left, top, cel.clone()));
                left += usize::from(width);
            }
        }
        top += cels
            .iter()
            .map(|cel| usize::from(cel.height))
            .max()
            .unwrap_or(0);
    }
    (text, sheet(&placed, top))
}

fn sheet(cels: &[(usize, usize, Cel)], height: usize) -> Image<u8> {
    let width = cels
        .iter()
        .map(|(left, _, cel)| left + usize::from(cel.width))
        .max();
    let mut sheet = Image::transparent(width.unwrap_or(0), height);
    for (left, top, cel) in cels {
        for (y, row) in cel.rows().enumerate() {
            for (x, &number) in row
                .iter()
                .enumerate()
                .filter(|(_, n)| **n != cel.transparent)
            {
                sheet.pixels[(top + y) * sheet.width + left + x] = Some(number);
            }
        }
    }
    sheet
}
