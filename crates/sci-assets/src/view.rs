//! Views, to and from a description with rows or PNG strips.

use std::fmt::Write;

use sci_format::view::{Cel, Loop, MAX_LOOPS, MAX_MIRRORED_LOOPS, View};

use crate::colour::NAMES;
use crate::description::{Arguments, Legend, Reader, Rows, Source, Word, heading, quote};
use crate::error::{AssetError, Converted, Result};
use crate::image::Image;

/// A cel cannot be larger than the screen.
const MAX_CEL: (usize, usize) = (sci_graphics::WIDTH, sci_graphics::HEIGHT);
/// Each cel takes two bytes of the 64 KB in its loop's table, and no game comes near this.
const MAX_CELS: usize = 4096;

pub(crate) fn from_description(source: &Source) -> Converted {
    let mut reader = ViewReader {
        source,
        legend: Legend::default(),
        loops: Vec::new(),
        style: Style::default(),
    };
    source.read_with(&mut reader)?;
    Ok(write(source, reader.finish()?)?)
}

pub(crate) fn from_png(source: &Source) -> Converted {
    let image = Image::from_png(source.path, &source.bytes()?)?;
    let cel = Style::default()
        .cel(&image)
        .map_err(|message| source.error(message))?;
    Ok(write(
        source,
        vec![Loop {
            mirrored: false,
            cels: vec![cel],
        }],
    )?)
}

fn write(source: &Source, loops: Vec<Loop>) -> Result<Vec<u8>> {
    View { loops }.write().map_err(|error| {
        let help = "each run of one colour in a row takes a byte; move some loops to another view";
        source.error(error.cause).with_help(help)
    })
}

/// What a cel has besides its pixels.
#[derive(Default, Clone, Copy, PartialEq)]
struct Style {
    offset: (i8, i8),
    transparent: Option<u8>,
}

impl Style {
    fn read(&mut self, option: &str, arguments: &mut Arguments, legend: &Legend) -> Result<()> {
        if option == "transparent" {
            self.transparent = Some(legend.solid(arguments)?);
            return Ok(());
        }
        let point = arguments.point()?;
        let offset = i8::try_from(point.x).ok().zip(i8::try_from(point.y).ok());
        self.offset =
            offset.ok_or_else(|| arguments.last().error("offsets run from -128 to 127"))?;
        Ok(())
    }

    fn cel(self, image: &Image) -> std::result::Result<Cel, String> {
        let (width, height) = (image.width, image.height);
        if width == 0 || height == 0 || width > MAX_CEL.0 || height > MAX_CEL.1 {
            return Err(format!(
                "a cel measures from 1x1 to 320x200, not {width}x{height}"
            ));
        }
        let used = image
            .numbers()
            .flatten()
            .fold(0u16, |used, number| used | 1 << number);
        let unused = (0..16).rev().find(|number| used >> number & 1 == 0);
        let transparent = self.transparent.or(unused).ok_or(
            "this cel uses all 16 colours, but one must be left to stand for transparency",
        )?;
        Ok(Cel {
            width: width as u16,
            height: height as u16,
            offset_x: self.offset.0,
            offset_y: self.offset.1,
            transparent,
            pixels: image
                .numbers()
                .map(|number| number.unwrap_or(transparent))
                .collect(),
        })
    }
}

struct DraftLoop {
    start: Word,
    mirror_of: Option<usize>,
    cels: Vec<Cel>,
}

struct ViewReader<'a> {
    source: &'a Source<'a>,
    legend: Legend,
    loops: Vec<DraftLoop>,
    /// For rows.
    style: Style,
}

impl Reader for ViewReader<'_> {
    const STATEMENTS: &'static [&'static str] = &["loop", "cels", "cel", "strip"];

    fn statement(&mut self, keyword: &str, arguments: &mut Arguments) -> Result<()> {
        self.style = Style::default();
        match keyword {
            "loop" => self.start_loop(arguments),
            "strip" => self.strip(arguments),
            _ => {
                while let Some(option) = arguments.option(&["offset", "transparent"])? {
                    self.style.read(option, arguments, &self.legend)?;
                }
                Ok(())
            }
        }
    }

    fn rows(&mut self, rows: &Rows) -> Result<()> {
        let images = rows.images(&self.legend)?;
        images
            .iter()
            .try_for_each(|(top, image)| self.add(top, self.style, image))
    }

    fn legend(&mut self) -> Option<&mut Legend> {
        Some(&mut self.legend)
    }
}

impl ViewReader<'_> {
    fn start_loop(&mut self, arguments: &mut Arguments) -> Result<()> {
        let (start, index) = (arguments.keyword(), self.loops.len());
        if index == MAX_LOOPS {
            return Err(start.error(format!("a view holds at most {MAX_LOOPS} loops")));
        }
        self.loops.push(DraftLoop {
            start: start.clone(),
            mirror_of: None,
            cels: Vec::new(),
        });
        if arguments.option(&["mirror"])?.is_some() {
            self.loops[index].mirror_of = Some(arguments.number("a loop", 0..=MAX_LOOPS - 1)?);
            if index >= MAX_MIRRORED_LOOPS {
                return Err(start.error("only loops 0 to 15 can be mirrors"));
            }
        }
        Ok(())
    }

    fn strip(&mut self, arguments: &mut Arguments) -> Result<()> {
        let image = self.source.image(arguments)?;
        let file = arguments.last();
        let (mut count, mut size, mut corner, mut style) = (None, None, (0, 0), Style::default());
        while let Some(option) =
            arguments.option(&["cels", "at", "size", "offset", "transparent"])?
        {
            match option {
                "cels" => count = Some(arguments.number("a count", 1..=MAX_CELS)?),
                "size" => size = Some(arguments.size()?),
                "at" => {
                    let point = arguments.point()?;
                    if !(0..image.width as i32).contains(&point.x)
                        || !(0..image.height as i32).contains(&point.y)
                    {
                        return Err(outside(arguments.last(), "this point lies", &image));
                    }
                    corner = (point.x as usize, point.y as usize);
                }
                _ => style.read(option, arguments, &self.legend)?,
            }
        }
        let room = (image.width - corner.0, image.height - corner.1);
        let (width, height) = match (size, count.unwrap_or(1)) {
            (Some(size), _) => size,
            (None, count) if room.0 % count == 0 => (room.0 / count, room.1),
            (None, count) => {
                return Err(file.error(format!(
                    "a width of {} does not divide into {count} cels",
                    room.0
                )));
            }
        };
        let count = count.unwrap_or((room.0 / width.max(1)).max(1));
        if count * width > room.0 || height > room.1 {
            return Err(outside(
                file,
                &format!("a strip of {}x{height} reaches", count * width),
                &image,
            ));
        }
        (0..count).try_for_each(|index| {
            self.add(
                file,
                style,
                &image.crop(corner.0 + index * width, corner.1, width, height),
            )
        })
    }

    fn add(&mut self, place: &Word, style: Style, image: &Image) -> Result<()> {
        if self.loops.iter().map(|each| each.cels.len()).sum::<usize>() == MAX_CELS {
            return Err(place.error(format!("a view holds at most {MAX_CELS} cels")));
        }
        let cel = style.cel(image).map_err(|message| place.error(message))?;
        match self.loops.last_mut() {
            Some(DraftLoop {
                mirror_of: None,
                cels,
                ..
            }) => cels.push(cel),
            Some(_) => return Err(place.error("a mirrored loop has no cels of its own")),
            None => self.loops.push(DraftLoop {
                start: place.clone(),
                mirror_of: None,
                cels: vec![cel],
            }),
        }
        Ok(())
    }

    fn finish(&self) -> Result<Vec<Loop>> {
        if self.loops.is_empty() {
            return Err(self.source.error("this view has no cels"));
        }
        let finished = |draft: &DraftLoop| {
            let original = match draft.mirror_of {
                None => draft,
                Some(number) => (self
                    .loops
                    .get(number)
                    .filter(|other| other.mirror_of.is_none()))
                .ok_or_else(|| {
                    draft
                        .start
                        .error(format!("there is no drawn loop {number} to mirror"))
                })?,
            };
            if original.cels.is_empty() {
                return Err(original.start.error("this loop has no cels"));
            }
            Ok(Loop {
                mirrored: draft.mirror_of.is_some(),
                cels: original.cels.clone(),
            })
        };
        self.loops.iter().map(finished).collect()
    }
}

fn outside(word: &Word, what: &str, image: &Image) -> AssetError {
    word.error(format!(
        "{what} outside the image, which is {}x{}",
        image.width, image.height
    ))
}

/// A description, and the sheet that it calls `sheet_name`, with a strip for each drawn loop.
pub(crate) fn describe(view: &View, sheet_name: &str) -> (String, Image) {
    let (mut text, sheet_name) = (heading(), quote(sheet_name.as_bytes()));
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
            if let Some(name) = NAMES.get(usize::from(key)) {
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

fn sheet(cels: &[(usize, usize, Cel)], height: usize) -> Image {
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
                sheet.set(left + x, top + y, number);
            }
        }
    }
    sheet
}
