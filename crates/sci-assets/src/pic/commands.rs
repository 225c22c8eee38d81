//! Reads a pic's description and turns each statement into drawing commands.

use std::collections::HashMap;

use sci_format::pic::{
    Command, MAX_PEN_SIZE, PALETTE_COUNT, PALETTE_SIZE, Pen, Stamp, TEXTURE_COUNT,
};
use sci_format::profile::Art;
use sci_graphics::{BLACK, Layer, Point, WHITE, render_pic};

use super::program::{INVISIBLE_DITHER, Inks, Paint, Palettes, Program, Tools};
use super::raster::{self, AREA, PICTURE};
use super::regions::shade;
use super::steps::stored;
use super::{strokes, trace, without_other_rows};
use crate::colour::Colour;
use crate::description::{Arguments, Item, Legend, Reader, Rows, Source, Word};
use crate::error::{Converted, Errors, Result};
use crate::image::Image;

/// Shapes that place shapes multiply. This much work, counted in pixels, is far more than fits a pic.
const MAX_WORK: usize = 500 * AREA;
/// What any statement counts as, and what tracing an image does.
const STATEMENT_WORK: usize = 200;
const IMAGE_WORK: usize = 2 * AREA;
/// Also ends a shape that places itself.
const MAX_NESTING: usize = 16;

/// What the statements of a description draw in 16 colours.
pub(super) struct Drawing {
    pub program: Program,
    pub flatten: bool,
}

/// `errors` are those found so far.
pub(super) fn read<'a>(
    source: &'a Source,
    items: &'a [Item],
    tools: Tools,
    mut errors: Errors,
) -> Converted<Drawing> {
    let (mut reader, mut rest) = (PicReader::new(source, tools), items);
    while let [item, after @ ..] = rest {
        rest = after;
        errors.note(match item {
            Item::Statement(words) if words[0].is("shape") => reader.define_shape(words, &mut rest),
            _ => reader.run(item),
        });
        if reader.work > MAX_WORK {
            break;
        }
    }
    errors.note(reader.check_no_stamp_waits());
    errors.finish()?;
    Ok(Drawing {
        program: reader.program,
        flatten: reader.flatten,
    })
}

/// Where a shape's coordinates lie in the picture.
#[derive(Clone, Copy, Default)]
struct Placement {
    origin: Point,
    mirrored: bool,
    depth: usize,
}

impl Placement {
    fn of(self, point: Point) -> Point {
        self.origin + Point::new(if self.mirrored { -point.x } else { point.x }, point.y)
    }
}

struct PicReader<'a> {
    source: &'a Source<'a>,
    legend: Legend,
    program: Program,
    /// As the description has set them; the program also borrows entries for other dithers.
    palettes: Palettes,
    inks: Inks,
    pen: Pen,
    shapes: HashMap<String, &'a [Item]>,
    placement: Placement,
    /// The corner that `stamp` gave, until its rows come.
    stamp: Option<(Word, Point)>,
    flatten: bool,
    work: usize,
}

impl Reader for PicReader<'_> {
    const STATEMENTS: &'static [&'static str] = &[
        "visual",
        "priority",
        "control",
        "line",
        "fill",
        "pen",
        "dot",
        "rect",
        "ellipse",
        "polygon",
        "outline",
        "stamp",
        "image",
        "priority-image",
        "control-image",
        "shape",
        "end",
        "place",
        "flatten",
        "palette",
        "palette-entry",
    ];

    fn statement(&mut self, keyword: &str, arguments: &mut Arguments) -> Result<()> {
        let start = arguments.keyword();
        match keyword {
            "visual" => self.inks.visual = self.paint(arguments)?,
            "priority" if arguments.take("at") => {
                self.inks.priority = Some(self.priority_at(arguments)?)
            }
            "priority" => self.inks.priority = self.value(arguments)?,
            "control" => self.inks.control = self.value(arguments)?,
            "line" => self.path(&self.points(arguments, 2)?),
            "fill" => self.fill(arguments)?,
            "pen" => self.pen = pen(arguments)?,
            "dot" => self.dots(arguments)?,
            "rect" | "ellipse" | "polygon" => self.figure(keyword, false, arguments)?,
            "outline" => self.figure(
                arguments.choice(&["rect", "ellipse", "polygon"])?,
                true,
                arguments,
            )?,
            "stamp" => self.stamp = Some((start.clone(), arguments.point()?)),
            "image" => self.image(Layer::Visual, arguments)?,
            "priority-image" => self.image(Layer::Priority, arguments)?,
            "control-image" => self.image(Layer::Control, arguments)?,
            "shape" => return Err(start.error("a shape cannot be defined inside another")),
            "end" => return Err(start.error("there is no shape to end")),
            "place" => self.place(arguments)?,
            "flatten" => self.flatten = true,
            _ => self.palette(keyword == "palette", arguments)?,
        }
        Ok(())
    }

    fn rows(&mut self, rows: &Rows) -> Result<()> {
        let (_, corner) = self.stamp.take().ok_or_else(|| {
            rows.error("these rows have no place")
                .with_help("put a line such as `stamp 10,20` before them")
        })?;
        let image = rows.single_image(&self.legend)?;
        let pixels = self.placed_pixels(&image, corner);
        for (colour, pixels) in trace::by_colour(pixels.into_iter()) {
            self.work += pixels.len();
            let inks = Inks {
                visual: self.inks.visual.map(|_| visible(colour).into()),
                ..self.inks
            };
            self.program
                .draw(inks, strokes::exactly(pixels, self.program.tools.has_pen));
        }
        Ok(())
    }

    fn legend(&mut self) -> Option<&mut Legend> {
        Some(&mut self.legend)
    }
}

impl<'a> PicReader<'a> {
    fn new(source: &'a Source<'a>, tools: Tools) -> Self {
        Self {
            source,
            legend: Legend::default(),
            program: Program::with(tools),
            palettes: Palettes::default(),
            inks: Inks::on(Layer::Visual, Colour::solid(BLACK)),
            pen: Pen::default(),
            shapes: HashMap::new(),
            placement: Placement::default(),
            stamp: None,
            flatten: false,
            work: 0,
        }
    }

    fn run(&mut self, item: &Item) -> Result<()> {
        if let Item::Statement(words) = item
            && !Legend::STATEMENTS
                .iter()
                .any(|keyword| words[0].is(keyword))
        {
            self.check_no_stamp_waits()?;
        }
        self.work += STATEMENT_WORK;
        self.item(item)?;
        match item {
            _ if self.work <= MAX_WORK => Ok(()),
            Item::Statement(words) => Err(words[0].error(TOO_MUCH)),
            Item::Rows(rows) => Err(rows.error(TOO_MUCH)),
        }
    }

    fn check_no_stamp_waits(&mut self) -> Result<()> {
        match self.stamp.take() {
            Some((stamp, _)) => Err(stamp.error("rows that start with `|` must follow `stamp`")),
            None => Ok(()),
        }
    }

    /// Takes the shape's body from `rest`.
    fn define_shape(&mut self, words: &[Word], rest: &mut &'a [Item]) -> Result<()> {
        let is =
            |item: &Item, keyword| matches!(item, Item::Statement(words) if words[0].is(keyword));
        let end = rest
            .iter()
            .position(|item| is(item, "end") || is(item, "shape"));
        let end = end.filter(|&end| is(&rest[end], "end"));
        let end = end.ok_or_else(|| words[0].error("this shape has no `end`"))?;
        let body = &rest[..end];
        *rest = &rest[end + 1..];
        let mut arguments = Arguments::new(words);
        let name = arguments.word("a name")?;
        if self.shapes.insert(name.text.clone(), body).is_some() {
            return Err(name.error(format!("there already is a shape `{}`", name.text)));
        }
        arguments.end()
    }

    fn place(&mut self, arguments: &mut Arguments) -> Result<()> {
        let name = arguments.word("a shape's name")?;
        let body = *self.shapes.get(&name.text).ok_or_else(|| {
            name.error(format!("no shape `{}` is defined above", name.text))
                .suggest(&name.text, self.shapes.keys().map(String::as_str))
        })?;
        let saved @ (outer, ..) = (self.placement, self.inks, self.pen);
        if outer.depth == MAX_NESTING {
            return Err(name.error(format!(
                "shapes are placed inside each other more than {MAX_NESTING} deep"
            )));
        }
        self.placement = Placement {
            origin: outer.of(arguments.point()?),
            mirrored: outer.mirrored != arguments.option(&["mirrored"])?.is_some(),
            depth: outer.depth + 1,
        };
        let result = body.iter().try_for_each(|item| self.run(item));
        (self.placement, self.inks, self.pen) = saved;
        result.and(self.check_no_stamp_waits())
    }

    fn paint(&self, arguments: &mut Arguments) -> Result<Option<Paint>> {
        if arguments.take("off") {
            Ok(None)
        } else if self.source.profile.art != Art::Ega && arguments.take("slot") {
            let slot = arguments.number("a slot", 0..=u8::MAX)?;
            Ok(Some(Paint {
                colour: self.palettes.get(slot),
                entry: Some(slot),
            }))
        } else if arguments.take("entry") {
            let entry = palette_entry(arguments)?;
            Ok(Some(Paint {
                colour: self.palettes.get(entry),
                entry: Some(entry).filter(|_| self.source.profile.art == Art::Ega),
            }))
        } else {
            Ok(Some(visible(self.legend.colour(arguments)?).into()))
        }
    }

    fn value(&self, arguments: &mut Arguments) -> Result<Option<u8>> {
        if arguments.take("off") {
            Ok(None)
        } else {
            self.legend.solid(arguments).map(Some)
        }
    }

    fn priority_at(&self, arguments: &mut Arguments) -> Result<u8> {
        let y = self.placement.origin.y + arguments.number("a row", -999..=999)?;
        Ok(sci_graphics::Edition::Revised
            .default_bands()
            .priority_at(y))
    }

    fn palette(&mut self, whole: bool, arguments: &mut Arguments) -> Result<()> {
        let command = if whole {
            let number = arguments.number("a palette", 0..=PALETTE_COUNT as u8 - 1)?;
            let mut entries = [0; PALETTE_SIZE];
            for entry in &mut entries {
                *entry = self.legend.colour(arguments)?.palette_byte();
            }
            Command::Palette { number, entries }
        } else {
            let entry = palette_entry(arguments)?;
            Command::PaletteEntries(vec![(entry, self.legend.colour(arguments)?.palette_byte())])
        };
        self.palettes.apply(&command);
        self.program.change_palette(command);
        Ok(())
    }

    fn points(&self, arguments: &mut Arguments, least: usize) -> Result<Vec<Point>> {
        let points = arguments.points(least)?.into_iter();
        Ok(points.map(|(_, point)| self.placement.of(point)).collect())
    }

    fn inside(&self, word: &Word, point: Point) -> Result<sci_format::pic::Point> {
        let point @ Point { x, y } = self.placement.of(point);
        match PICTURE.contains(point) {
            true => Ok(stored(point)),
            false => Err(word.error(format!(
                "{x},{y} is outside the picture, which ends at 319,189"
            ))),
        }
    }

    fn path(&mut self, points: &[Point]) {
        self.work += points.len();
        if points.iter().all(|&point| PICTURE.contains(point)) {
            self.program.draw(
                self.inks,
                [Command::Lines(points.iter().copied().map(stored).collect())],
            );
        } else {
            // The interpreter would move the ends inside, which bends the line.
            self.cover(raster::path(points));
        }
    }

    fn cover(&mut self, pixels: Vec<usize>) {
        self.work += pixels.len();
        self.program.draw(
            self.inks,
            strokes::exactly(pixels, self.program.tools.has_pen),
        );
    }

    fn fill(&mut self, arguments: &mut Arguments) -> Result<()> {
        let seeds = arguments
            .points(1)?
            .into_iter()
            .map(|(word, point)| self.inside(word, point));
        let seeds = seeds.collect::<Result<_>>()?;
        self.program.draw(self.inks, [Command::Fill(seeds)]);
        Ok(())
    }

    fn dots(&mut self, arguments: &mut Arguments) -> Result<()> {
        let mut stamps = Vec::new();
        while stamps.is_empty() || arguments.peek().is_some() {
            let word = arguments.word("a point")?;
            let (point, texture) = word.text.split_once(':').unzip();
            let at = self.inside(word, word.point(point.unwrap_or(&word.text))?)?;
            let texture = match texture.map(str::parse) {
                None if self.pen.textured => varied_texture(at),
                None => 0,
                Some(_) if !self.pen.textured => return Err(word.error("the pen is not textured")),
                Some(Ok(texture @ ..TEXTURE_COUNT)) => texture,
                Some(_) => {
                    return Err(word.error(format!("textures run from 0 to {}", TEXTURE_COUNT - 1)));
                }
            };
            stamps.push(Stamp { at, texture });
        }
        self.program
            .draw(self.inks, [Command::Pen(self.pen), Command::Stamps(stamps)]);
        Ok(())
    }

    fn figure(&mut self, kind: &str, outline: bool, arguments: &mut Arguments) -> Result<()> {
        let mut corners = if kind == "polygon" {
            self.points(arguments, 3)?
        } else {
            let (a, b) = (
                self.placement.of(arguments.point()?),
                self.placement.of(arguments.point()?),
            );
            vec![a, Point::new(b.x, a.y), b, Point::new(a.x, b.y)]
        };
        corners.push(corners[0]);
        match (kind, outline) {
            ("ellipse", _) => self.cover(raster::ellipse(corners[0], corners[2], outline)),
            (_, true) => self.path(&corners),
            (_, false) => self.cover(raster::polygon(&corners)),
        }
        Ok(())
    }

    /// The opaque pixels of an image that fall inside the picture.
    fn placed_pixels(&self, image: &Image, corner: Point) -> Vec<(usize, Colour)> {
        let placed = |(at, pixel): (usize, &Option<Colour>)| {
            let offset = Point::new((at % image.width) as i32, (at / image.width) as i32);
            let point = self.placement.of(corner + offset);
            Some((
                PICTURE.contains(point).then(|| raster::index(point))?,
                (*pixel)?,
            ))
        };
        image.pixels.iter().enumerate().filter_map(placed).collect()
    }

    fn image(&mut self, own_layer: Layer, arguments: &mut Arguments) -> Result<()> {
        let image = self.source.image(arguments)?;
        self.work += IMAGE_WORK + image.pixels.len();
        let pixels = match arguments.option(&["at"])? {
            Some(_) => self.placed_pixels(&image, arguments.point()?),
            None => self.placed_pixels(&without_other_rows(self.source, image), Point::default()),
        };
        let planes = render_pic(&self.program.pic);
        for (layer, value) in
            Layer::ALL
                .into_iter()
                .zip([None, self.inks.priority, self.inks.control])
        {
            let value = value.filter(|_| own_layer == Layer::Visual);
            if layer == own_layer || value.is_some() {
                let mut target = trace::pixels(&planes, layer).to_vec();
                pixels
                    .iter()
                    .for_each(|&(at, colour)| target[at] = value.unwrap_or(shade(colour, at)));
                trace::trace(&mut self.program, &planes, layer, &target);
            }
        }
        Ok(())
    }
}

const TOO_MUCH: &str = "by here, far more has been drawn than a pic can hold";

fn visible(colour: Colour) -> Colour {
    if colour == INVISIBLE_DITHER {
        Colour::dither(BLACK, WHITE)
    } else {
        colour
    }
}

fn palette_entry(arguments: &mut Arguments) -> Result<u8> {
    arguments.number("a palette entry", 0..=Palettes::ENTRIES - 1)
}

fn pen(arguments: &mut Arguments) -> Result<Pen> {
    Ok(Pen {
        rectangle: arguments.choice(&["circle", "square"])? == "square",
        size: arguments.number("a size", 0..=MAX_PEN_SIZE)?,
        textured: arguments.option(&["textured"])?.is_some(),
    })
}

/// Differs from place to place, so that a row of dots shows no pattern.
fn varied_texture(at: sci_format::pic::Point) -> u8 {
    ((i32::from(at.x) * 37 + i32::from(at.y) * 101) % i32::from(TEXTURE_COUNT)) as u8
}
