//! Palettes of 256 colours, to and from `colours` statements, and from PNGs.

mod mapper;

use std::fmt::Write;
use std::path::Path;

use sci_format::art::{Colour, Palette, WHITE};
use sci_graphics::EGA_PALETTE;

pub(crate) use mapper::{GameColours, Mapper, Role};

use crate::description::{Arguments, Reader, Source, heading};
use crate::error::{AssetError, Converted, Result};
use crate::image::Painting;

/// The palette that a game starts with.
pub(crate) const GAME_PALETTE: u16 = 999;
const COLOURS_A_LINE: usize = 8;
const EXACT: u8 = Colour::USED | Colour::EXACT;

/// For a game that has none: the 16 colours under their own numbers, and the screen's white.
pub(crate) fn bundled() -> Palette {
    let mut palette = Palette::default();
    for (slot, rgb) in (0..).zip(EGA_PALETTE).chain([(WHITE, [0xff; 3])]) {
        palette.colours[usize::from(slot)] = Colour { rgb, usage: EXACT };
    }
    palette
}

pub(crate) fn from_description(source: &Source) -> Converted<Palette> {
    let mut reader = PaletteReader {
        source,
        palette: Palette::default(),
    };
    source.read_with(&mut reader)?;
    Ok(reader.palette)
}

pub(crate) fn from_png(source: &Source) -> Converted<Palette> {
    let mut palette = Palette::default();
    add_image(&mut palette, source.path, &source.bytes()?, 0)?;
    Ok(palette)
}

struct PaletteReader<'a> {
    source: &'a Source<'a>,
    palette: Palette,
}

impl Reader for PaletteReader<'_> {
    const STATEMENTS: &'static [&'static str] = &["colours", "colors", "image"];

    fn statement(&mut self, keyword: &str, arguments: &mut Arguments) -> Result<()> {
        if keyword != "image" {
            return read_colours(&mut self.palette, arguments);
        }
        let (path, bytes) = self.source.file(arguments)?;
        let first = match arguments.option(&["first"])? {
            Some(_) => arguments.number("a slot", 0..=255)?,
            None => 0,
        };
        add_image(&mut self.palette, &path, &bytes, first)
    }
}

/// The palette of an indexed PNG; of any other, its colours in the order in which they occur.
fn add_image(palette: &mut Palette, path: &Path, bytes: &[u8], first: usize) -> Result<()> {
    let colours = Painting::from_png(path, bytes)?.colours();
    let slots = palette
        .colours
        .get_mut(first..first + colours.len())
        .ok_or_else(|| {
            let (count, room) = (colours.len(), 256 - first);
            AssetError::in_file(
                path,
                format!("this has {count} colours, but there are {room} slots"),
            )
        })?;
    for (slot, rgb) in slots.iter_mut().zip(colours) {
        *slot = Colour::used(rgb);
    }
    Ok(())
}

/// The arguments of a `colours` statement.
fn read_colours(palette: &mut Palette, arguments: &mut Arguments) -> Result<()> {
    let mut slot = arguments.number("a slot", 0..=255)?;
    let usage = if arguments.take("usage") {
        arguments.number("a usage", 0..=u8::MAX)?
    } else if arguments.take("exact") {
        EXACT
    } else if arguments.take("unused") {
        0
    } else {
        Colour::USED
    };
    loop {
        let word = arguments.word("a colour such as ff8000")?;
        let digits = word.text.strip_prefix('#').unwrap_or(&word.text);
        let is_hex = digits.len() == 6 && digits.bytes().all(|it| it.is_ascii_hexdigit());
        let value = u32::from_str_radix(digits, 16).ok().filter(|_| is_hex);
        let [_, rgb @ ..] = value.map(u32::to_be_bytes).ok_or_else(|| {
            word.error(format!(
                "a colour such as ff8000 is expected, not `{}`",
                word.text
            ))
        })?;
        let colour = palette.colours.get_mut(slot);
        *colour
            .ok_or_else(|| word.error("this colour would go in slot 256, but 255 is the last"))? =
            Colour { rgb, usage };
        slot += 1;
        if arguments.peek().is_none() {
            return Ok(());
        }
    }
}

pub(crate) fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("{red:02x}{green:02x}{blue:02x}")
}

pub(crate) fn describe(palette: &Palette) -> String {
    heading() + &statements(palette)
}

/// One at least, since a palette that sets nothing is not the same as none.
pub(crate) fn statements(palette: &Palette) -> String {
    let slots: Vec<(usize, Colour)> = palette.colours.iter().copied().enumerate().collect();
    let runs = slots.chunk_by(|a, b| a.1.usage == b.1.usage && b.0 % COLOURS_A_LINE != 0);
    let mut text = String::new();
    for run in runs.filter(|run| run.iter().any(|slot| slot.1 != Colour::default())) {
        let usage = match run[0].1.usage {
            0 => " unused".into(),
            Colour::USED => String::new(),
            EXACT => " exact".into(),
            other => format!(" usage {other}"),
        };
        let colours: Vec<String> = run.iter().map(|slot| hex(slot.1.rgb)).collect();
        _ = writeln!(text, "colours {}{usage} {}", run[0].0, colours.join(" "));
    }
    if text.is_empty() {
        "colours 0 unused 000000\n".into()
    } else {
        text
    }
}

/// The colours for the PNG of a resource that has palette `own`. A slot that neither it nor the
/// game sets takes its colour from whatever pic is showing, so here it gets one that stands out.
pub(crate) fn for_png(own: Option<&Palette>, game: &Palette) -> Vec<[u8; 3]> {
    let colour = |slot: u8| {
        let mut known = own
            .into_iter()
            .chain([game])
            .map(|it| it.colours[usize::from(slot)]);
        known
            .find(|it| it.is_used())
            .map_or([slot, 1, !slot], |it| it.rgb)
    };
    (0..=u8::MAX).map(colour).collect()
}
