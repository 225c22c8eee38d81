//! Cursors, to and from a description with rows or a PNG.

use sci_format::art;
use sci_format::cursor::{Cursor, CursorPixel, SIZE};
use sci_format::profile::Target;
use sci_graphics::{BLACK, GREY, WHITE};

use crate::colour::NAMES;
use crate::description::{Arguments, Legend, Reader, Rows, Source, heading, quote};
use crate::error::{AssetError, Converted, Place, Result};
use crate::image::Image;

const FIRST_WITH_ANY_HOT_SPOT: Target = Target::Sci1Ega;
const CORNER: (u8, u8) = (0, 0);
const CENTRE: (u8, u8) = (SIZE as u8 / 2, SIZE as u8 / 2);

pub(crate) fn from_description(source: &Source) -> Converted {
    let mut reader = CursorReader {
        source,
        legend: Legend::default(),
        hot_spot: CORNER,
        pixels: None,
    };
    source.read_with(&mut reader)?;
    let pixels = reader
        .pixels
        .ok_or_else(|| source.error("this cursor has no image"))?;
    Ok(write(source, reader.hot_spot, pixels))
}

pub(crate) fn from_png(source: &Source) -> Converted {
    Ok(write(
        source,
        CORNER,
        png_pixels(source.path, &source.bytes()?)?,
    ))
}

fn write(source: &Source, hot_spot: (u8, u8), pixels: Pixels) -> Vec<u8> {
    match source.profile.target >= FIRST_WITH_ANY_HOT_SPOT {
        true => art::Cursor { hot_spot, pixels }.write(),
        false => Cursor {
            centred: hot_spot == CENTRE,
            pixels,
        }
        .write(),
    }
}

pub(crate) fn read(target: Target, data: &[u8]) -> sci_format::Result<art::Cursor> {
    match target >= FIRST_WITH_ANY_HOT_SPOT {
        true => art::Cursor::read(data),
        false => Cursor::read(data).map(Into::into),
    }
}

type Pixels = [[CursorPixel; SIZE]; SIZE];

struct CursorReader<'a> {
    source: &'a Source<'a>,
    legend: Legend,
    hot_spot: (u8, u8),
    pixels: Option<Pixels>,
}

impl Reader for CursorReader<'_> {
    const STATEMENTS: &'static [&'static str] = &["hotspot", "image"];

    fn statement(&mut self, keyword: &str, arguments: &mut Arguments) -> Result<()> {
        if keyword == "hotspot" {
            self.hot_spot = hot_spot(self.source, arguments)?;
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

fn hot_spot(source: &Source, arguments: &mut Arguments) -> Result<(u8, u8)> {
    let takes_point = source.profile.target >= FIRST_WITH_ANY_HOT_SPOT;
    let Some(word) = arguments
        .peek()
        .filter(|word| takes_point && word.text.contains(','))
    else {
        let is_corner = arguments.choice(&["centre", "center", "corner"])? == "corner";
        return Ok(if is_corner { CORNER } else { CENTRE });
    };
    let point = arguments.point()?;
    let inside = |value: i32| {
        u8::try_from(value)
            .ok()
            .filter(|&it| usize::from(it) <= SIZE)
    };
    (inside(point.x).zip(inside(point.y)))
        .ok_or_else(|| word.error("the hot spot lies outside the cursor"))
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
pub(crate) fn describe(cursor: &art::Cursor, image_name: &str) -> (String, Image) {
    let mut image = Image::transparent(SIZE, SIZE);
    for (at, pixel) in cursor.pixels.as_flattened().iter().enumerate() {
        match pixel {
            CursorPixel::Transparent => {}
            CursorPixel::Black => image.set(at % SIZE, at / SIZE, BLACK),
            CursorPixel::Grey => image.set(at % SIZE, at / SIZE, GREY),
            CursorPixel::White => image.set(at % SIZE, at / SIZE, WHITE),
        }
    }
    let hot_spot = match cursor.hot_spot {
        CORNER => "corner".into(),
        CENTRE => "centre".into(),
        (x, y) => format!("{x},{y}"),
    };
    let name = quote(image_name.as_bytes());
    (
        format!("{}hotspot {hot_spot}\nimage {name}\n", heading()),
        image,
    )
}
