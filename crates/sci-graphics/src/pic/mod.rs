//! Carries out a pic's drawing commands.

mod flood;
mod pen;

use sci_format::pic::{self, Command, DEFAULT_PALETTE, PALETTE_COUNT, PALETTE_SIZE, Pen, Pic};
use sci_format::view::Cel;

use crate::{BLACK, Ink, PIC_AREA, Planes, Point, Rect, WHITE, WIDTH};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PicOptions {
    /// The part of the screen that is cleared and that fills stay in.
    pub area: Rect,
    /// Where the pic's point (0, 0) lies on the screen.
    pub origin: Point,
    /// Which of the pic's four palettes to use.
    pub palette: usize,
    pub mirrored: bool,
    /// Draw over what is there, instead of clearing it.
    pub overlay: bool,
}

impl Default for PicOptions {
    fn default() -> Self {
        Self {
            area: PIC_AREA,
            origin: PIC_AREA.corner(),
            palette: 0,
            mirrored: false,
            overlay: false,
        }
    }
}

/// The pic as a game shows it, in [`PIC_AREA`] of new planes.
pub fn render_pic(pic: &Pic) -> Planes {
    let mut planes = Planes::default();
    draw_pic(&mut planes, pic, PicOptions::default());
    planes
}

pub fn draw_pic(planes: &mut Planes, pic: &Pic, options: PicOptions) {
    if !options.overlay {
        let blank = Ink {
            visual: Some([WHITE; 2]),
            priority: Some(0),
            control: Some(0),
        };
        planes.fill(options.area, blank);
    }
    let mut painter = Painter {
        planes,
        options,
        palettes: [DEFAULT_PALETTE; PALETTE_COUNT],
        ink: Ink::colour(BLACK),
        pen: Pen::default(),
    };
    pic.commands.iter().for_each(|command| painter.run(command));
}

struct Painter<'a> {
    planes: &'a mut Planes,
    options: PicOptions,
    palettes: [pic::Palette; PALETTE_COUNT],
    ink: Ink,
    pen: Pen,
}

impl Painter<'_> {
    fn run(&mut self, command: &Command) {
        let PicOptions { area, origin, .. } = self.options;
        match *command {
            Command::Visual(entry) => self.ink.visual = entry.map(|entry| self.colours(entry)),
            Command::Priority(value) => self.ink.priority = value.map(|v| v & 15),
            Command::Control(value) => self.ink.control = value.map(|v| v & 15),
            Command::Pen(pen) => self.pen = pen,
            Command::Lines(ref points) => {
                for ends in points.windows(2) {
                    (self.planes).line(self.place(ends[0]), self.place(ends[1]), self.ink);
                }
            }
            Command::Fill(ref points) => {
                for &point in points {
                    flood::fill(self.planes, area, self.place(point), self.ink);
                }
            }
            Command::Stamps(ref stamps) => {
                for stamp in stamps {
                    let centre = pen::keep_inside(self.pen, self.place(stamp.at), origin);
                    pen::stamp(self.planes, self.pen, centre, stamp.texture, self.ink);
                }
            }
            Command::PaletteEntries(ref entries) => {
                let all = self.palettes.as_flattened_mut();
                for &(index, colours) in entries {
                    all[usize::from(index) % all.len()] = colours;
                }
            }
            Command::Palette { number, entries } => {
                self.palettes[usize::from(number) % PALETTE_COUNT] = entries;
            }
            Command::Cel { at, ref cel } => self.bitmap(at, cel),
            Command::Monochrome { .. } | Command::PriorityTable(_) => {}
        }
    }

    fn colours(&self, entry: u8) -> [u8; 2] {
        let all = self.palettes.as_flattened();
        let palette = Some(self.options.palette).filter(|&n| n < PALETTE_COUNT);
        let pair = all[(palette.unwrap_or(0) * PALETTE_SIZE + usize::from(entry)) % all.len()];
        [pair & 15, pair >> 4]
    }

    fn place(&self, point: pic::Point) -> Point {
        let (x, y) = (i32::from(point.x), i32::from(point.y));
        let x = if self.options.mirrored {
            WIDTH as i32 - 1 - x
        } else {
            x
        };
        self.options.origin + Point::new(x, y)
    }

    /// White is see-through, unless the pic is an overlay: then the cel's own choice is.
    fn bitmap(&mut self, at: pic::Point, cel: &Cel) {
        let corner = self.options.origin + Point::new(at.x.into(), at.y.into());
        let clear = if self.options.overlay {
            cel.transparent
        } else {
            WHITE
        };
        let flipped = self.options.mirrored.then(|| cel.flipped());
        for (y, row) in (0..).zip(flipped.as_ref().unwrap_or(cel).rows()) {
            for (x, &colour) in (0..).zip(row) {
                let point = corner + Point::new(x, y);
                if colour != clear && self.options.area.contains(point) {
                    self.planes.visual.set(point, colour);
                }
            }
        }
    }
}
