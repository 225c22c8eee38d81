//! Writes a pic's drawing commands as a description.

use sci_format::pic::{self, Command, Pen, Pic, Stamp, TEXTURE_COUNT};
use sci_format::profile::Art;
use sci_graphics::Point;

use super::program::{INVISIBLE_DITHER, Palettes};
use super::raster::PICTURE;
use crate::colour::{Colour, NAMES};
use crate::description::heading;

/// Keeps lines short enough to read, and a change to one point a small diff.
const POINTS_A_LINE: usize = 12;

pub(crate) fn describe(pic: &Pic) -> String {
    heading() + &statements(pic, Art::Ega)
}

pub(super) fn statements(pic: &Pic, art: Art) -> String {
    let mut describer = Describer {
        has_slots: art != Art::Ega,
        ..Describer::default()
    };
    pic.commands
        .iter()
        .for_each(|command| describer.command(command));
    describer.lines.join("\n") + "\n"
}

#[derive(Default)]
struct Describer {
    lines: Vec<String>,
    palettes: Palettes,
    pen: Pen,
    has_slots: bool,
}

impl Describer {
    fn command(&mut self, command: &Command) {
        self.palettes.apply(command);
        match command {
            Command::Visual(entry) => self.setting("visual", entry.map(|entry| self.paint(entry))),
            Command::Priority(value) => {
                self.setting("priority", value.map(|n| (n & 15).to_string()))
            }
            Command::Control(value) => {
                self.setting("control", value.map(|n| NAMES[usize::from(n & 15)].into()))
            }
            Command::Pen(pen) => {
                self.pen = *pen;
                let shape = if pen.rectangle { "square" } else { "circle" };
                let textured = if pen.textured { " textured" } else { "" };
                self.setting("pen", Some(format!("{shape} {}{textured}", pen.size)));
            }
            Command::Lines(points) => {
                let points: Vec<_> = points.iter().map(|&point| moved_inside(point)).collect();
                for start in (1..points.len()).step_by(POINTS_A_LINE) {
                    let part = &points[start - 1..points.len().min(start + POINTS_A_LINE)];
                    self.lines.push(format!("  line {}", part.join(" ")));
                }
            }
            Command::Fill(points) => {
                let inside = points
                    .iter()
                    .filter(|point| PICTURE.contains(widened(**point)));
                self.marks("fill", inside.map(|&point| moved_inside(point)).collect());
            }
            Command::Stamps(stamps) => {
                self.marks("dot", stamps.iter().map(|stamp| self.dot(stamp)).collect())
            }
            Command::Palette { number, entries } => {
                let colours = entries.map(|byte| Colour::from_palette_byte(byte).to_string());
                self.lines
                    .push(format!("palette {number} {}", colours.join(" ")));
            }
            Command::PaletteEntries(entries) => {
                self.lines.extend(entries.iter().map(|&(entry, byte)| {
                    format!(
                        "palette-entry {} {}",
                        entry % Palettes::ENTRIES,
                        Colour::from_palette_byte(byte)
                    )
                }))
            }
            Command::Monochrome { .. } => self
                .lines
                .push("; settings for monochrome displays were left out".into()),
            // These are later than SCI0. The rebuilt pic differs, so the original is kept instead.
            Command::Cel { .. } | Command::PriorityTable(_) => {}
        }
    }

    fn setting(&mut self, keyword: &str, value: Option<String>) {
        self.lines
            .push(format!("{keyword} {}", value.as_deref().unwrap_or("off")));
    }

    fn marks(&mut self, keyword: &str, points: Vec<String>) {
        let parts = points.chunks(POINTS_A_LINE);
        self.lines
            .extend(parts.map(|part| format!("  {keyword} {}", part.join(" "))));
    }

    /// The colour's name, if that leads back to this entry; other palettes depend on it.
    fn paint(&self, entry: u8) -> String {
        let colour = self.palettes.get(entry);
        if self.has_slots {
            format!("slot {entry}")
        } else if self.palettes.find(colour) == Some(entry) && colour != INVISIBLE_DITHER {
            colour.to_string()
        } else {
            format!("entry {} ; {colour}", entry % Palettes::ENTRIES)
        }
    }

    fn dot(&self, stamp: &Stamp) -> String {
        let texture = if stamp.texture < TEXTURE_COUNT {
            stamp.texture
        } else {
            0
        };
        match self.pen.textured {
            true => format!("{}:{texture}", moved_inside(stamp.at)),
            false => moved_inside(stamp.at),
        }
    }
}

fn widened(point: pic::Point) -> Point {
    Point::new(point.x.into(), point.y.into())
}

/// The interpreter moves the ends of lines, and pens, onto the screen.
fn moved_inside(point: pic::Point) -> String {
    let Point { x, y } = PICTURE.nearest(widened(point));
    format!("{x},{y}")
}
