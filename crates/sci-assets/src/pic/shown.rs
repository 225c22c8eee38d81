//! What a pic in 256 colours shows, and the descriptions that show the same.

use std::fmt::Write;

use sci_format::art::{self, Palette, Step, even_bands};
use sci_format::pic::{Command, PRIORITY_TABLE_SIZE, Pic};
use sci_format::profile::Art;
use sci_graphics::{GREY, Layer, PIC_AREA, PicOptions, Planes, Point, draw_pic, render_pic};

use super::raster::{AREA, HEIGHT, WIDTH};
use super::{describe, trace};
use crate::description::{heading, quote};
use crate::image::Image;
use crate::palette;

/// The rows that the priority bands divide unless a pic says otherwise.
const USUAL_BANDS: (u16, u16) = (42, 190);
/// The default palette's first entries are this many plain colours, none of them white or grey.
const PLAIN_ENTRIES: u8 = 7;

#[derive(PartialEq)]
pub(crate) struct Shown {
    /// As large as its bitmaps reach.
    bitmap: Image<u8>,
    /// That, with what is drawn on it.
    visual: Image<u8>,
    /// Priority and control.
    planes: [Vec<u8>; 2],
    palettes: Vec<Palette>,
    bands: [u8; PRIORITY_TABLE_SIZE],
    /// Of the bitmap, when the pic is added to another.
    priority: u8,
    /// The commands that reach below the planes, into the rows that only a few pics have.
    beyond: Vec<Command>,
}

fn commands(pic: &art::Pic) -> impl Iterator<Item = &Command> {
    pic.steps.iter().filter_map(|step| match step {
        Step::Draw(Command::PriorityTable(_)) => None,
        Step::Draw(command) => Some(command),
        _ => None,
    })
}

fn points(command: &Command) -> Vec<sci_format::pic::Point> {
    match command {
        Command::Lines(points) | Command::Fill(points) => points.clone(),
        Command::Stamps(stamps) => stamps.iter().map(|stamp| stamp.at).collect(),
        _ => Vec::new(),
    }
}

impl Shown {
    /// None for a pic with a bitmap on top of its lines.
    pub fn of(pic: &art::Pic) -> Option<Self> {
        let mut shown = Self {
            bitmap: Image::transparent(0, 0),
            visual: Image::transparent(0, 0),
            planes: Default::default(),
            palettes: Vec::new(),
            bands: even_bands(USUAL_BANDS.0, USUAL_BANDS.1),
            priority: 0,
            beyond: Vec::new(),
        };
        let (mut current_priority, mut has_drawn) = (None, false);
        for step in &pic.steps {
            match step {
                Step::Palette(palette) if *palette == Palette::default() => {}
                Step::Palette(palette) => shown.palettes.push(palette.clone()),
                Step::Bitmap { .. } if has_drawn => return None,
                Step::Bitmap { at, cel, priority } => {
                    shown.priority = priority.or(current_priority).unwrap_or(0);
                    let pixels = cel
                        .pixels
                        .iter()
                        .map(|&it| (it != art::WHITE).then_some(it));
                    shown.lay_on(
                        (at.x as usize, at.y as usize),
                        cel.width.into(),
                        pixels.collect(),
                    );
                }
                &Step::EvenBands { top, bottom } => shown.bands = even_bands(top, bottom),
                Step::Draw(Command::PriorityTable(bands)) => shown.bands = *bands,
                Step::Draw(Command::Priority(value)) => current_priority = *value,
                Step::Draw(command) => {
                    let points = points(command);
                    has_drawn |= !points.is_empty();
                    let is_beyond = points.iter().any(|point| point.y >= HEIGHT as i16);
                    shown.beyond.extend(is_beyond.then(|| command.clone()));
                }
                _ => return None,
            }
        }
        shown.bitmap = shown.visual.clone();
        shown.draw(pic);
        Some(shown)
    }

    fn lay_on(&mut self, (left, top): (usize, usize), width: usize, pixels: Vec<Option<u8>>) {
        let height = pixels.len() / width.max(1);
        let right = self.visual.width.max(left + width).min(WIDTH);
        let bottom = self
            .visual
            .height
            .max(top + height)
            .min(sci_graphics::HEIGHT);
        self.visual = self.visual.crop(0, 0, right, bottom);
        for (at, pixel) in pixels.into_iter().enumerate().filter(|it| it.1.is_some()) {
            let (x, y) = (left + at % width, top + at / width);
            if x < right && y < bottom {
                self.visual.pixels[y * right + x] = pixel;
            }
        }
    }

    /// The planes know 16 colours, so each digit of the colours' numbers is drawn by itself.
    fn draw(&mut self, pic: &art::Pic) {
        let mut start = render_pic(&Pic::default());
        for at in (0..AREA).filter(|at| self.visual.get(at % WIDTH, at / WIDTH).is_some()) {
            let point = Point::new((at % WIDTH) as i32, (at / WIDTH) as i32);
            start.visual.set(PIC_AREA.corner() + point, GREY);
        }
        let [ones, sevens, rest]: [Planes; 3] = [0, 1, 2].map(|place| {
            let digit = |colour: u8| colour / PLAIN_ENTRIES.pow(place) % PLAIN_ENTRIES;
            let commands = commands(pic).map(|command| match *command {
                Command::Visual(colour) => {
                    Command::Visual(colour.filter(|&it| it != art::WHITE).map(digit))
                }
                _ => command.clone(),
            });
            let (mut planes, commands) = (start.clone(), commands.collect());
            draw_pic(
                &mut planes,
                &Pic { commands },
                PicOptions {
                    overlay: true,
                    ..PicOptions::default()
                },
            );
            planes
        });
        self.planes = [Layer::Priority, Layer::Control].map(|it| trace::pixels(&ones, it).to_vec());
        let digits = [&rest, &sevens, &ones].map(|planes| trace::pixels(planes, Layer::Visual));
        let colour = |at: usize| {
            let add = |value: u8, digits: &&[u8]| {
                (digits[at] < PLAIN_ENTRIES).then(|| value * PLAIN_ENTRIES + digits[at])
            };
            digits.iter().try_fold(0, add)
        };
        let drawn: Vec<Option<u8>> = (0..AREA).map(colour).collect();
        if drawn.iter().any(Option::is_some) {
            self.lay_on((0, 0), WIDTH, drawn);
        }
    }

    fn png(&self, image: &Image<u8>, game: &Palette) -> Vec<u8> {
        let mut image = image.clone();
        (image.pixels.iter_mut()).for_each(|pixel| _ = pixel.get_or_insert(art::WHITE));
        image.to_png_in(&palette::for_png(self.palettes.last(), game))
    }

    /// In the order of [`Layer::ALL`].
    pub fn plane_pngs(&self, game: &Palette) -> [Vec<u8>; 3] {
        let [priority, control] = self.planes.each_ref().map(|plane| super::plane_png(plane));
        [self.png(&self.visual, game), priority, control]
    }

    /// A description, and the PNG of the bitmap if it names one.
    pub fn describe(
        &self,
        pic: &art::Pic,
        game: &Palette,
        name: &str,
        is_indexed: bool,
    ) -> (String, Option<Vec<u8>>) {
        let mut text = heading();
        text.extend(self.palettes.iter().map(palette::statements));
        text.extend(is_indexed.then_some("indexed\n"));
        let png = (!self.bitmap.pixels.is_empty()).then(|| self.png(&self.bitmap, game));
        if png.is_some() {
            let priority = (self.priority != 0).then(|| format!(" priority {}", self.priority));
            _ = writeln!(
                text,
                "background {}{}",
                quote(name.as_bytes()),
                priority.unwrap_or_default()
            );
        }
        if self.bands != even_bands(USUAL_BANDS.0, USUAL_BANDS.1) {
            _ = writeln!(
                text,
                "bands {}",
                self.bands.map(|row| row.to_string()).join(" ")
            );
        }
        let mut commands: Vec<Command> = commands(pic).cloned().collect();
        // A pic starts to draw in slot 0, and a description in the colour black.
        if !matches!(commands.first(), None | Some(Command::Visual(_))) {
            commands.insert(0, Command::Visual(Some(0)));
        }
        (
            text + &describe::statements(&Pic { commands }, Art::Vga),
            png,
        )
    }
}
