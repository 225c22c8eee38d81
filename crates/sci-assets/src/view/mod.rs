//! Views, to and from a description with rows or PNG strips.

mod describe;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use sci_format::art::{Cel, ColourMappings, Loop, Palette, View};
use sci_format::profile::{Art, Target};
use sci_format::view::{MAX_LOOPS, MAX_MIRRORED_LOOPS};

pub(crate) use describe::describe;

use crate::description::{Arguments, Legend, Reader, Rows, Source, Word};
use crate::error::{AssetError, Converted, Result};
use crate::image::{Image, Painting};
use crate::palette::{GameColours, Mapper, Role};

/// A cel cannot be larger than the screen.
const MAX_CEL: (usize, usize) = (sci_graphics::WIDTH, sci_graphics::HEIGHT);
/// Each cel takes two bytes of the 64 KB in its loop's table, and no game comes near this.
const MAX_CELS: usize = 4096;

/// The mappings that change nothing.
const STRAIGHT: ColourMappings = [[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]; 8];

/// With the colours that the view adds to the game's of its own accord.
type Built = (Vec<u8>, Palette);

pub(crate) fn from_description(source: &Source, colours: &GameColours) -> Converted<Built> {
    let mut reader = ViewReader::new(source, colours);
    source.read_with(&mut reader)?;
    let loops = reader.finish()?;
    Ok(reader.write(loops)?)
}

pub(crate) fn from_png(source: &Source, colours: &GameColours) -> Converted<Built> {
    let mut reader = ViewReader::new(source, colours);
    let image = reader.image(source.path, &source.bytes()?)?;
    let cel = Style::default()
        .cel(&image, source.profile.art)
        .map_err(|message| source.error(message))?;
    Ok(reader.write(vec![Loop {
        mirrored: false,
        cels: vec![cel],
    }])?)
}

/// What a cel has besides its pixels.
#[derive(Default, Clone, Copy, PartialEq)]
struct Style {
    offset: (i16, i16),
    transparent: Option<u8>,
}

impl Style {
    fn read(
        &mut self,
        option: &str,
        arguments: &mut Arguments,
        legend: &Legend,
        art: Art,
    ) -> Result<()> {
        if option == "transparent" {
            self.transparent = Some(match art {
                Art::Ega => legend.solid(arguments)?,
                _ if arguments
                    .peek()
                    .is_some_and(|word| word.text.parse::<i64>().is_err()) =>
                {
                    legend.solid(arguments)?
                }
                _ => arguments.number("a slot", 0..=u8::MAX)?,
            });
            return Ok(());
        }
        let point = arguments.point()?;
        if art != Art::Vga11 && i8::try_from(point.x).and(i8::try_from(point.y)).is_err() {
            return Err(arguments.last().error("offsets run from -128 to 127"));
        }
        self.offset = (point.x as i16, point.y as i16);
        Ok(())
    }

    fn cel(self, image: &Image<u8>, art: Art) -> std::result::Result<Cel, String> {
        let (width, height) = (image.width, image.height);
        if width == 0 || height == 0 || width > MAX_CEL.0 || height > MAX_CEL.1 {
            return Err(format!(
                "a cel measures from 1x1 to 320x200, not {width}x{height}"
            ));
        }
        let mut is_used = vec![false; if art == Art::Ega { 16 } else { 256 }];
        (image.pixels.iter().flatten()).for_each(|&number| is_used[usize::from(number)] = true);
        let unused = is_used
            .iter()
            .rposition(|&it| !it)
            .map(|number| number as u8);
        let transparent = self.transparent.or(unused).ok_or_else(|| {
            format!(
                "this cel uses all {} colours, but one must be left to stand for transparency",
                is_used.len()
            )
        })?;
        Ok(Cel {
            width: width as u16,
            height: height as u16,
            offset_x: self.offset.0,
            offset_y: self.offset.1,
            transparent,
            pixels: image
                .pixels
                .iter()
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
    mapper: Mapper<'a>,
    /// All but the loops and the palette.
    view: View,
    /// Many strips come from one sheet, which is decoded once.
    last_sheet: Option<(PathBuf, Rc<Image<u8>>)>,
}

impl Reader for ViewReader<'_> {
    const STATEMENTS: &'static [&'static str] = &[
        "loop",
        "cels",
        "cel",
        "strip",
        "colours",
        "colors",
        "indexed",
        "mapping",
        "fixed-size",
    ];

    fn statement(&mut self, keyword: &str, arguments: &mut Arguments) -> Result<()> {
        self.style = Style::default();
        match keyword {
            "loop" => self.start_loop(arguments),
            "strip" => self.strip(arguments),
            "mapping" => self.mapping(arguments),
            "fixed-size" => {
                self.view.has_fixed_size = true;
                Ok(())
            }
            _ if Mapper::STATEMENTS.contains(&keyword) => {
                self.source
                    .require(Target::Sci1Early, arguments.keyword())?;
                self.mapper.statement(keyword, arguments)
            }
            _ => {
                while let Some(option) = arguments.option(&["offset", "transparent"])? {
                    self.style
                        .read(option, arguments, &self.legend, self.source.profile.art)?;
                }
                Ok(())
            }
        }
    }

    fn rows(&mut self, rows: &Rows) -> Result<()> {
        for (top, image) in rows.images(&self.legend)? {
            let image = match self.source.profile.art {
                Art::Ega => image.numbered(),
                _ => (self.mapper.map(self.source.path, &Painting::from(&image)))
                    .map_err(|error| top.error(error.message))?,
            };
            self.add(top, self.style, &image)?;
        }
        Ok(())
    }

    fn legend(&mut self) -> Option<&mut Legend> {
        Some(&mut self.legend)
    }
}

impl<'a> ViewReader<'a> {
    fn new(source: &'a Source<'a>, colours: &'a GameColours) -> Self {
        Self {
            source,
            legend: Legend::default(),
            loops: Vec::new(),
            style: Style::default(),
            mapper: Mapper::new(colours, Role::View),
            view: View::default(),
            last_sheet: None,
        }
    }

    fn image(&mut self, path: &Path, bytes: &[u8]) -> Result<Image<u8>> {
        match self.source.profile.art {
            Art::Ega => Ok(Image::from_png(path, bytes)?.numbered()),
            _ => self.mapper.map(path, &Painting::from_png(path, bytes)?),
        }
    }

    fn write(mut self, loops: Vec<Loop>) -> Result<Built> {
        let (palette, added) = self.mapper.finish();
        (self.view.loops, self.view.palette) = (loops, palette);
        let data = self.view.write(self.source.profile.art).map_err(|error| {
            let help =
                "each run of one colour in a row takes a byte; move some loops to another view";
            self.source.error(error.cause).with_help(help)
        })?;
        Ok((data, added))
    }

    fn mapping(&mut self, arguments: &mut Arguments) -> Result<()> {
        self.source.require(Target::Sci1Ega, arguments.keyword())?;
        let mappings = self.view.mappings.get_or_insert(STRAIGHT);
        for entry in &mut mappings[arguments.number("a mapping", 0..=STRAIGHT.len() - 1)?] {
            *entry = self.legend.colour(arguments)?.palette_byte();
        }
        Ok(())
    }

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
            if index >= MAX_MIRRORED_LOOPS && self.source.profile.art == Art::Ega {
                return Err(start.error("only loops 0 to 15 can be mirrors"));
            }
        }
        Ok(())
    }

    fn strip(&mut self, arguments: &mut Arguments) -> Result<()> {
        let (path, bytes) = self.source.file(arguments)?;
        let image = match self.last_sheet.take().filter(|sheet| sheet.0 == path) {
            Some((_, image)) => image,
            None => Rc::new(self.image(&path, &bytes)?),
        };
        self.last_sheet = Some((path, image.clone()));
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
                _ => style.read(option, arguments, &self.legend, self.source.profile.art)?,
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

    fn add(&mut self, place: &Word, style: Style, image: &Image<u8>) -> Result<()> {
        if self.loops.iter().map(|each| each.cels.len()).sum::<usize>() == MAX_CELS {
            return Err(place.error(format!("a view holds at most {MAX_CELS} cels")));
        }
        let cel = style
            .cel(image, self.source.profile.art)
            .map_err(|message| place.error(message))?;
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

fn outside(word: &Word, what: &str, image: &Image<u8>) -> AssetError {
    word.error(format!(
        "{what} outside the image, which is {}x{}",
        image.width, image.height
    ))
}
