//! Carries out a pic's drawing commands.

mod flood;
mod pen;

use sci_format::art::{self, Step};
use sci_format::pic::{self, Command, DEFAULT_PALETTE, PALETTE_COUNT, PALETTE_SIZE, Pen, Pic};
use sci_format::profile::Drawing;
use sci_format::view::Cel;

use crate::palette::ANY_WHITE;
use crate::{BLACK, Ink, PIC_AREA, Planes, Point, Rect, Sprite, WHITE, WIDTH};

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
    let mut painter = Painter::start(planes, options, Drawing::default());
    pic.commands.iter().for_each(|command| painter.run(command));
}

/// Leaves the palettes and the bands to the caller.
pub(crate) fn draw_steps(planes: &mut Planes, steps: &[Step], options: PicOptions, rules: Drawing) {
    let mut painter = Painter::start(planes, options, rules);
    for step in steps {
        match step {
            Step::Draw(command) => painter.run(command),
            Step::Bitmap { at, cel, priority } => {
                let inked = painter.ink.priority.unwrap_or(u8::MAX);
                let inked = if rules.bitmaps_have_priority {
                    inked
                } else {
                    0
                };
                painter.deep_bitmap(*at, cel, priority.unwrap_or(inked));
            }
            _ => {}
        }
    }
}

struct Painter<'a> {
    planes: &'a mut Planes,
    options: PicOptions,
    palettes: [pic::Palette; PALETTE_COUNT],
    ink: Ink,
    pen: Pen,
}

impl<'a> Painter<'a> {
    fn start(planes: &'a mut Planes, options: PicOptions, rules: Drawing) -> Self {
        if !options.overlay {
            let blank = Ink {
                visual: Some([ANY_WHITE; 2]),
                priority: Some(0),
                control: Some(0),
            };
            planes.fill(options.area, blank);
        }
        Self {
            planes,
            options,
            palettes: [DEFAULT_PALETTE; PALETTE_COUNT],
            ink: if rules.later_pics {
                Ink::default()
            } else {
                Ink::colour(BLACK)
            },
            pen: Pen::default(),
        }
    }

    fn run(&mut self, command: &Command) {
        let PicOptions { area, origin, .. } = self.options;
        match *command {
            Command::Visual(entry) => self.ink.visual = entry.and_then(|entry| self.colours(entry)),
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

    /// Of 256 colours, the last stands for none.
    fn colours(&self, entry: u8) -> Option<[u8; 2]> {
        if self.planes.visual.mask() == u8::MAX {
            return (entry != u8::MAX).then_some([entry; 2]);
        }
        let all = self.palettes.as_flattened();
        let palette = Some(self.options.palette).filter(|&n| n < PALETTE_COUNT);
        let pair = all[(palette.unwrap_or(0) * PALETTE_SIZE + usize::from(entry)) % all.len()];
        Some([pair & 15, pair >> 4])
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

    /// A bitmap of 256 colours. Only in an overlay has it a priority, and a clear colour of its own.
    fn deep_bitmap(&mut self, at: pic::Point, cel: &art::Cel, priority: u8) {
        let PicOptions {
            area,
            origin,
            mirrored,
            overlay,
            ..
        } = self.options;
        let cel = Cel {
            width: cel.width,
            height: cel.height,
            transparent: if overlay { cel.transparent } else { ANY_WHITE },
            pixels: cel.pixels.clone(),
            ..Cel::default()
        };
        let sprite = Sprite {
            cel: if mirrored { cel.flipped() } else { cel }.into(),
            corner: Point::new(at.x.into(), at.y.into()),
            priority: if overlay { priority } else { 0 },
        };
        sprite.draw(self.planes, origin, area);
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
