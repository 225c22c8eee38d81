//! Fonts, to and from a description with rows or a PNG sheet.

use std::collections::{BTreeMap, VecDeque};
use std::fmt::Write;

use sci_format::font::{Font, Glyph, MAX_GLYPHS};
use sci_graphics::{BLACK, WHITE};

use crate::colour::Colour;
use crate::description::{Arguments, Legend, Reader, Rows, Source, Word, heading, quote, quote_in};
use crate::error::{Converted, Result};
use crate::image::Image;

/// Sierra's fonts cover ASCII.
const USUAL_COUNT: usize = 128;
/// Cells across the sheets that have no description, and those that we write.
const COLUMNS: usize = 16;
/// A glyph's width and height are a byte each.
const MAX_SIZE: usize = 255;

pub(crate) fn from_description(source: &Source) -> Converted {
    let mut reader = FontReader::new(source);
    source.read_with(&mut reader)?;
    Ok(reader.finish()?)
}

pub(crate) fn from_png(source: &Source) -> Converted {
    let image = Image::from_png(source.path, &source.bytes()?)?;
    let cell = (image.width / COLUMNS, image.height / COLUMNS);
    let mut reader = FontReader::new(source);
    reader.add_sheet(image, cell, 0, None).map_err(|message| {
        (source.error(message)).with_help("a font without a description has 16 by 16 cells")
    })?;
    Ok(reader.finish()?)
}

struct FontReader<'a> {
    source: &'a Source<'a>,
    legend: Legend,
    height: Option<u16>,
    count: Option<usize>,
    /// Ink is whatever is not transparent.
    glyphs: BTreeMap<usize, Image>,
    /// The codes that the coming rows are for.
    awaited: VecDeque<usize>,
    /// The string that gave those codes, all of which must be drawn.
    named_by: Option<Word>,
}

impl Reader for FontReader<'_> {
    const STATEMENTS: &'static [&'static str] =
        &["height", "count", "glyphs", "glyph", "sheet", "sizes"];

    fn statement(&mut self, keyword: &str, arguments: &mut Arguments) -> Result<()> {
        match keyword {
            "height" => self.height = Some(arguments.number("a height", 0..=MAX_SIZE as u16)?),
            "count" => self.count = Some(arguments.number("a count", 1..=MAX_GLYPHS)?),
            "sheet" => self.sheet(arguments)?,
            "sizes" => self.sizes(arguments)?,
            _ => self.await_glyphs(arguments)?,
        }
        Ok(())
    }

    fn rows(&mut self, rows: &Rows) -> Result<()> {
        let images = rows
            .images(&self.legend)
            .inspect_err(|_| self.named_by = None)?;
        for (top, image) in images {
            let code = self.awaited.pop_front().ok_or_else(|| {
                top.error("no character is left for this glyph")
                    .with_help("name it first, as in `glyphs \"abc\"`")
            })?;
            check_size((image.width, image.height)).map_err(|message| top.error(message))?;
            self.glyphs.insert(code, image);
        }
        Ok(())
    }

    fn legend(&mut self) -> Option<&mut Legend> {
        Some(&mut self.legend)
    }
}

impl<'a> FontReader<'a> {
    fn new(source: &'a Source<'a>) -> Self {
        Self {
            source,
            legend: Legend::default(),
            height: None,
            count: None,
            glyphs: BTreeMap::new(),
            awaited: VecDeque::new(),
            named_by: None,
        }
    }

    fn await_glyphs(&mut self, arguments: &mut Arguments) -> Result<()> {
        let earlier = self.check_all_drawn();
        self.named_by = None;
        if arguments.peek().is_some_and(|word| word.quoted) {
            let word = arguments.word("a string")?;
            self.awaited = word
                .string(self.source.code_page)?
                .into_iter()
                .map(usize::from)
                .collect();
            self.named_by = Some(word.clone());
        } else {
            self.awaited = (code(arguments)?..MAX_GLYPHS).collect();
        }
        earlier
    }

    fn check_all_drawn(&self) -> Result<()> {
        match (&self.named_by, self.awaited.front()) {
            (Some(word), Some(&code)) => Err(word.error(format!(
                "the rows end before the glyph for {}",
                quote_in(&[code as u8], self.source.code_page)
            ))),
            _ => Ok(()),
        }
    }

    fn sheet(&mut self, arguments: &mut Arguments) -> Result<()> {
        let image = self.source.image(arguments)?;
        let (file, mut cell, mut first, mut spacing) = (arguments.last(), None, 0, None);
        while let Some(option) = arguments.option(&["cell", "first", "spacing"])? {
            match option {
                "cell" => cell = Some(arguments.size()?),
                "first" => first = code(arguments)?,
                _ => spacing = Some(arguments.number("a spacing", 0..=MAX_SIZE)?),
            }
        }
        let cell = cell
            .ok_or_else(|| file.error("a sheet needs the size of its cells, as in `cell 8x8`"))?;
        self.add_sheet(image, cell, first, spacing)
            .map_err(|message| file.error(message))
    }

    fn add_sheet(
        &mut self,
        mut sheet: Image,
        (width, height): (usize, usize),
        first: usize,
        spacing: Option<usize>,
    ) -> std::result::Result<(), String> {
        if !sheet.width.is_multiple_of(width) || !sheet.height.is_multiple_of(height) {
            let size = format!("{}x{}", sheet.width, sheet.height);
            return Err(format!(
                "an image of {size} does not divide into cells of {width}x{height}"
            ));
        }
        clear_background(&mut sheet);
        let (columns, rows) = (sheet.width / width, sheet.height / height);
        for (code, index) in (first..MAX_GLYPHS).zip(0..columns * rows) {
            let mut glyph = sheet.crop(
                index % columns * width,
                index / columns * height,
                width,
                height,
            );
            if let Some(spacing) = spacing {
                glyph = proportional(&glyph, spacing);
            }
            check_size((glyph.width, glyph.height))?;
            self.glyphs.insert(code, glyph);
        }
        Ok(())
    }

    fn sizes(&mut self, arguments: &mut Arguments) -> Result<()> {
        let mut code = code(arguments)?;
        while arguments.peek().is_some() {
            let (size, word) = (arguments.size()?, arguments.last());
            check_size(size).map_err(|message| word.error(message))?;
            let glyph = self.glyphs.get_mut(&code);
            let glyph = glyph.ok_or_else(|| word.error(format!("there is no glyph {code} yet")))?;
            *glyph = glyph.crop(0, 0, size.0, size.1);
            code += 1;
        }
        Ok(())
    }

    fn finish(&self) -> Result<Vec<u8>> {
        self.check_all_drawn()?;
        let (last, _) = (self.glyphs.last_key_value())
            .ok_or_else(|| self.source.error("this font has no glyphs"))?;
        let tallest = self.glyphs.values().map(|glyph| glyph.height as u16).max();
        let glyph = |code| match self.glyphs.get(&code) {
            Some(image) => Glyph {
                width: image.width as u8,
                height: image.height as u8,
                pixels: image.pixels.iter().map(Option::is_some).collect(),
            },
            None => Glyph::default(),
        };
        let font = Font {
            line_height: self.height.or(tallest).unwrap_or(0),
            glyphs: (0..self.count.unwrap_or(USUAL_COUNT.max(last + 1)))
                .map(glyph)
                .collect(),
        };
        font.write().map_err(|error| self.source.error(error.cause))
    }
}

fn code(arguments: &mut Arguments) -> Result<usize> {
    arguments.number("a character's code", 0..=MAX_GLYPHS - 1)
}

fn check_size((width, height): (usize, usize)) -> std::result::Result<(), String> {
    if width.max(height) > MAX_SIZE {
        return Err(format!(
            "a glyph measures at most {MAX_SIZE}x{MAX_SIZE}, not {width}x{height}"
        ));
    }
    Ok(())
}

/// In a sheet without transparency, the commonest colour is the background.
fn clear_background(sheet: &mut Image) {
    if !sheet.pixels.contains(&None) {
        let mut counts = [0usize; 16];
        sheet
            .numbers()
            .flatten()
            .for_each(|number| counts[usize::from(number)] += 1);
        let commonest = (0..16)
            .max_by_key(|&number| counts[usize::from(number)])
            .map(Colour::solid);
        sheet
            .pixels
            .iter_mut()
            .filter(|pixel| **pixel == commonest)
            .for_each(|pixel| *pixel = None);
    }
}

/// Cuts a glyph to its ink and a gap. One without ink is a space of half the cell.
fn proportional(glyph: &Image, spacing: usize) -> Image {
    let has_ink = |&x: &usize| (0..glyph.height).any(|y| glyph.get(x, y).is_some());
    match (
        (0..glyph.width).find(has_ink),
        (0..glyph.width).rfind(has_ink),
    ) {
        (Some(left), Some(right)) => glyph.crop(left, 0, right + 1 - left + spacing, glyph.height),
        _ => glyph.crop(0, 0, glyph.width.div_ceil(2), glyph.height),
    }
}

/// A description, and the sheet that it calls `sheet_name`: black on white.
pub(crate) fn describe(font: &Font, sheet_name: &str) -> (String, Image) {
    // Cells with a margin keep the glyphs apart for the eye.
    let cell =
        |size: fn(&Glyph) -> u8| usize::from(font.glyphs.iter().map(size).max().unwrap_or(0)) + 1;
    let (width, height) = (cell(|glyph| glyph.width), cell(|glyph| glyph.height));
    let rows = font.glyphs.len().div_ceil(COLUMNS);
    let mut sheet = Image::transparent(COLUMNS * width, rows * height);
    for (code, glyph) in font.glyphs.iter().enumerate() {
        for (y, row) in glyph.rows().enumerate() {
            for (x, _) in row.iter().enumerate().filter(|(_, ink)| **ink) {
                sheet.set(
                    code % COLUMNS * width + x,
                    code / COLUMNS * height + y,
                    BLACK,
                );
            }
        }
    }
    if sheet.pixels.iter().flatten().count() * 2 < sheet.pixels.len() {
        sheet
            .pixels
            .iter_mut()
            .for_each(|pixel| _ = pixel.get_or_insert(Colour::solid(WHITE)));
    }
    let mut text = heading();
    _ = writeln!(
        text,
        "height {}\ncount {}",
        font.line_height,
        font.glyphs.len()
    );
    _ = writeln!(
        text,
        "sheet {} cell {width}x{height}",
        quote(sheet_name.as_bytes())
    );
    for (row, glyphs) in font.glyphs.chunks(COLUMNS).enumerate() {
        let sizes = glyphs
            .iter()
            .map(|glyph| format!(" {}x{}", glyph.width, glyph.height));
        _ = writeln!(text, "sizes {}{}", row * COLUMNS, sizes.collect::<String>());
    }
    (text, sheet)
}
