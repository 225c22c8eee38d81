//! Pics in 256 colours: a bitmap, under the commands that draw the priority and control planes.

use std::path::PathBuf;

use sci_format::art::{self, Cel, Step};
use sci_format::pic::{Command, PRIORITY_TABLE_SIZE, Pic, Point};
use sci_format::profile::Art;
use sci_graphics::{BLACK, Layer, PIC_AREA, PicOptions, Planes, WHITE, draw_pic, render_pic};

use super::program::{Program, Tools};
use super::raster::{HEIGHT, WIDTH};
use super::{commands, trace};
use crate::colour::Colour;
use crate::description::{Arguments, Item, Reader, Source};
use crate::error::{AssetError, Converted, Errors, Result};
use crate::files;
use crate::image::{Image, Painting};
use crate::palette::{GameColours, Mapper, Role};

/// What a pic has besides its drawing commands.
pub(super) struct Backdrop<'a> {
    source: &'a Source<'a>,
    mapper: Mapper<'a>,
    bitmap: Option<Image<u8>>,
    /// Of the bitmap, when the pic is added to another.
    priority: Option<u8>,
    bands: Option<Step>,
}

impl Reader for Backdrop<'_> {
    const STATEMENTS: &'static [&'static str] =
        &["background", "bands", "colours", "colors", "indexed"];

    fn statement(&mut self, keyword: &str, arguments: &mut Arguments) -> Result<()> {
        match keyword {
            "background" if self.bitmap.is_some() => {
                return Err(arguments
                    .keyword()
                    .error("the pic already has a background"));
            }
            "background" => {
                let (path, bytes) = self.source.file(arguments)?;
                self.set_bitmap(&path, &bytes)?;
                if arguments.option(&["priority"])?.is_some() {
                    self.priority = Some(arguments.number("a priority", 0..=15)?);
                }
            }
            "bands" => self.bands = Some(bands(arguments)?),
            _ => self.mapper.statement(keyword, arguments)?,
        }
        Ok(())
    }
}

fn bands(arguments: &mut Arguments) -> Result<Step> {
    if arguments.take("even") {
        let top = arguments.number("a row", 0..=199)?;
        let bottom = arguments.number("a row", top + 1..=200)?;
        return Ok(Step::EvenBands { top, bottom });
    }
    let mut rows = [0; PRIORITY_TABLE_SIZE];
    for row in &mut rows {
        *row = arguments.number("a row", 0..=u8::MAX)?;
    }
    Ok(Step::Draw(Command::PriorityTable(rows)))
}

pub(super) fn is_of_backdrop(item: &Item) -> bool {
    matches!(item, Item::Statement(words) if Backdrop::STATEMENTS.iter().any(|it| words[0].is(it)))
}

pub(crate) fn from_description(source: &Source, colours: &GameColours) -> Converted {
    let (own, drawing): (Vec<_>, Vec<_>) = source.items()?.into_iter().partition(is_of_backdrop);
    let (mut backdrop, mut errors) = (Backdrop::new(source, colours), Errors::default());
    own.iter().for_each(|item| errors.note(backdrop.item(item)));
    let tools = backdrop.tools();
    let commands::Drawing { program, flatten } = commands::read(source, &drawing, tools, errors)?;
    let pic = program.pic;
    let has_dots = !tools.has_pen
        && pic
            .commands
            .iter()
            .any(|it| matches!(it, Command::Stamps(_)));
    let is_flattened = program.uses_names || flatten || has_dots;
    if is_flattened && program.uses_entries {
        let message = "a pic that draws with `visual slot` cannot have the 16 colours, `flatten`, or in SCI1.1 `dot`";
        return Err(source.error(message).into());
    }
    if program.uses_names {
        backdrop.paint_over(&pic)?;
    }
    let commands = if is_flattened {
        let planes = render_pic(&pic);
        traced(
            tools,
            [Layer::Priority, Layer::Control].map(|it| (it, trace::pixels(&planes, it).to_vec())),
        )
    } else {
        pic.commands
    };
    Ok(backdrop.write(commands)?)
}

pub(crate) fn from_pngs(
    source: &Source,
    planes: &[(Layer, PathBuf)],
    colours: &GameColours,
) -> Converted {
    let (mut backdrop, mut errors) = (Backdrop::new(source, colours), Errors::default());
    let mut targets = Vec::new();
    for (layer, path) in planes {
        errors.note(
            files::read(source.files, path).and_then(|bytes| match layer {
                Layer::Visual => backdrop.set_bitmap(path, &bytes),
                _ => {
                    let plane = super::whole_plane(source, path, &bytes)?;
                    targets.push((
                        *layer,
                        plane.numbers().map(Option::unwrap_or_default).collect(),
                    ));
                    Ok(())
                }
            }),
        );
    }
    errors.finish()?;
    let commands = traced(backdrop.tools(), targets);
    Ok(backdrop.write(commands)?)
}

fn traced(tools: Tools, targets: impl IntoIterator<Item = (Layer, Vec<u8>)>) -> Vec<Command> {
    let (mut program, blank) = (Program::with(tools), render_pic(&Pic::default()));
    for (layer, target) in targets {
        trace::trace(&mut program, &blank, layer, &target);
    }
    program.pic.commands
}

impl<'a> Backdrop<'a> {
    fn new(source: &'a Source<'a>, colours: &'a GameColours) -> Self {
        Self {
            source,
            mapper: Mapper::new(colours, Role::Pic),
            bitmap: None,
            priority: None,
            bands: None,
        }
    }

    /// Where a pic has the whole screen, a fill would leak around the lower end of its outline.
    fn tools(&self) -> Tools {
        Tools {
            has_pen: self.source.profile.art != Art::Vga11,
            has_fill: self.bitmap.as_ref().is_none_or(|it| it.height <= HEIGHT),
        }
    }

    fn set_bitmap(&mut self, path: &std::path::Path, bytes: &[u8]) -> Result<()> {
        let painting = Painting::from_png(path, bytes)?;
        let (width, height) = (painting.image.width, painting.image.height);
        if width > WIDTH || height > sci_graphics::HEIGHT {
            let message = format!("a pic measures at most 320x200, not {width}x{height}");
            return Err(AssetError::in_file(path, message));
        }
        self.bitmap = Some(self.mapper.map(path, &painting)?);
        Ok(())
    }

    /// Puts on the bitmap what the commands draw in the 16 colours.
    fn paint_over(&mut self, pic: &Pic) -> Result<()> {
        // White is drawn where it shows on black too.
        let (on_white, mut on_black) = (render_pic(pic), Planes::default());
        on_black.visual.fill(PIC_AREA, BLACK);
        draw_pic(
            &mut on_black,
            pic,
            PicOptions {
                overlay: true,
                ..PicOptions::default()
            },
        );
        let [on_white, on_black] =
            [&on_white, &on_black].map(|it| trace::pixels(it, Layer::Visual));
        let drawn = on_white.iter().zip(on_black);
        let drawn = drawn.map(|(&colour, &other)| {
            (colour != WHITE || other == WHITE).then_some(Colour::solid(colour))
        });
        let image = Image {
            width: WIDTH,
            height: HEIGHT,
            pixels: drawn.collect(),
        };
        let drawn = self.mapper.map(self.source.path, &Painting::from(&image))?;
        let under = self.bitmap.take().unwrap_or(Image::transparent(0, 0));
        let mut bitmap = under.crop(0, 0, WIDTH, under.height.max(HEIGHT));
        for (pixel, drawn) in bitmap.pixels.iter_mut().zip(drawn.pixels) {
            *pixel = drawn.or(*pixel);
        }
        self.bitmap = Some(bitmap);
        Ok(())
    }

    fn write(self, commands: Vec<Command>) -> Result<Vec<u8>> {
        let art = self.source.profile.art;
        let mut steps = Vec::from_iter(self.mapper.finish().0.map(Step::Palette));
        steps.extend(self.bands);
        if let Some(image) = self.bitmap {
            let cel = Cel {
                width: image.width as u16,
                height: image.height as u16,
                transparent: art::WHITE,
                pixels: image
                    .pixels
                    .iter()
                    .map(|it| it.unwrap_or(art::WHITE))
                    .collect(),
                ..Cel::default()
            };
            let priority = self.priority;
            steps.extend(
                priority
                    .filter(|_| art == Art::Vga)
                    .map(|_| Step::Draw(Command::Priority(priority))),
            );
            steps.push(Step::Bitmap {
                at: Point::default(),
                cel,
                priority,
            });
        }
        let is_for_16_colours =
            |it: &Command| matches!(it, Command::Palette { .. } | Command::PaletteEntries(_));
        steps.extend(
            commands
                .into_iter()
                .filter(|it| !is_for_16_colours(it))
                .map(Step::Draw),
        );
        let bytes = art::Pic { steps }
            .write(art)
            .map_err(|error| self.source.error(error.cause))?;
        let help = "three or more pixels of one colour in a row take two bytes, and any other pixel one; \
            ragged edges in the priority and control planes take many";
        self.source
            .within_limit(bytes)
            .map_err(|error| error.with_help(help))
    }
}
