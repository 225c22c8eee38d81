//! Cursors, to and from a description with rows or a PNG.

use sci_format::cursor::{Cursor, CursorPixel, SIZE};
use sci_graphics::{BLACK, GREY, WHITE};

use crate::colour::NAMES;
use crate::description::{Arguments, Legend, Reader, Rows, Source, heading, quote};
use crate::error::{AssetError, Converted, Place, Result};
use crate::image::Image;

pub(crate) fn from_description(source: &Source) -> Converted {
    let mut reader = CursorReader {
        source,
        legend: Legend::default(),
        centred: false,
        pixels: None,
    };
    source.read_with(&mut reader)?;
    let pixels = reader
        .pixels
        .ok_or_else(|| source.error("this cursor has no image"))?;
    Ok(Cursor {
        centred: reader.centred,
        pixels,
    }
    .write())
}

pub(crate) fn from_png(source: &Source) -> Converted {
    let pixels = png_pixels(source.path, &source.bytes()?)?;
    Ok(Cursor {
        centred: false,
        pixels,
    }
    .write())
}

type Pixels = [[CursorPixel; SIZE]; SIZE];

struct CursorReader<'a> {
    source: &'a Source<'a>,
    legend: Legend,
    centred: bool,
    pixels: Option<Pixels>,
}

impl Reader for CursorReader<'_> {
    const STATEMENTS: &'static [&'static str] = &["hotspot", "image"];

    fn statement(&mut self, keyword: &str, arguments: &mut Arguments) -> Result<()> {
        if keyword == "hotspot" {
            self.centred = arguments.choice(&["centre", "center", "corner"])? != "corner";
            return Ok(());
        }
        let (path, bytes) = self.source.file(arguments)?;
        match self.pixels.replace(png_pixels(&path, &bytes)?) {
            Some(_) => Err(arguments.keyword().error(SECOND_IMAGE)),
            None => Ok(()),
        }
    }

    fn rows(&mut self, rows: &Rows) -> Result<()> {
        let image = rows.single_image(&self.legend)?;
        match self.pixels.replace(pixels(&image, |x, y, message| {
            rows.error_at(x, y, message)
        })?) {
            Some(_) => Err(rows.error(SECOND_IMAGE)),
            None => Ok(()),
        }
    }

    fn legend(&mut self) -> Option<&mut Legend> {
        Some(&mut self.legend)
    }
}

const SECOND_IMAGE: &str = "the cursor already has an image";

fn png_pixels(path: &std::path::Path, bytes: &[u8]) -> Result<Pixels> {
    let image = Image::from_png(path, bytes)?;
    pixels(&image, |x, y, message| {
        AssetError::new(path, Place::Pixel { x, y }, message)
    })
}

fn pixels(image: &Image, error: impl Fn(usize, usize, String) -> AssetError) -> Result<Pixels> {
    let (width, height) = (image.width, image.height);
    if width.max(height) > SIZE {
        let message = format!("a cursor measures at most {SIZE}x{SIZE}, not {width}x{height}");
        return Err(error(width.saturating_sub(1), height - 1, message));
    }
    let mut pixels = Pixels::default();
    for (at, number) in image.numbers().enumerate() {
        let (x, y) = (at % width, at / width);
        pixels[y][x] = match number {
            None => CursorPixel::Transparent,
            Some(BLACK) => CursorPixel::Black,
            Some(GREY) => CursorPixel::Grey,
            Some(WHITE) => CursorPixel::White,
            Some(other) => {
                let name = NAMES[usize::from(other)];
                return Err(error(
                    x,
                    y,
                    format!("a cursor is black, white, light grey and transparent, not {name}"),
                ));
            }
        };
    }
    Ok(pixels)
}

/// A description, and the image that it calls `image_name`.
pub(crate) fn describe(cursor: &Cursor, image_name: &str) -> (String, Image) {
    let mut image = Image::transparent(SIZE, SIZE);
    for (at, pixel) in cursor.pixels.as_flattened().iter().enumerate() {
        match pixel {
            CursorPixel::Transparent => {}
            CursorPixel::Black => image.set(at % SIZE, at / SIZE, BLACK),
            CursorPixel::Grey => image.set(at % SIZE, at / SIZE, GREY),
            CursorPixel::White => image.set(at % SIZE, at / SIZE, WHITE),
        }
    }
    let hot_spot = if cursor.centred { "centre" } else { "corner" };
    let name = quote(image_name.as_bytes());
    (
        format!("{}hotspot {hot_spot}\nimage {name}\n", heading()),
        image,
    )
}
