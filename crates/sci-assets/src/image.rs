//! Images in EGA colours, and their PNG files.

use std::io::Cursor;
use std::path::Path;

use sci_graphics::EGA_PALETTE;

use crate::colour::{Colour, NAMES};
use crate::error::{AssetError, Place, Result};

/// How far red, green or blue may be off. Other tools write `$a0` or `$a8` for `$aa`.
const TOLERANCE: u8 = 11;
/// Room for a sheet of every cel that a view can hold, without a huge allocation.
const MAX_PIXELS: usize = 16 << 20;
/// The palette index of transparent pixels in the PNGs that we write.
const CLEAR: u8 = 16;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Image {
    pub width: usize,
    pub height: usize,
    /// Row by row; `None` is transparent.
    pub pixels: Vec<Option<Colour>>,
}

impl Image {
    pub fn transparent(width: usize, height: usize) -> Self {
        let pixels = vec![None; width * height];
        Self {
            width,
            height,
            pixels,
        }
    }

    /// Transparent outside the image.
    pub fn get(&self, x: usize, y: usize) -> Option<Colour> {
        (x < self.width && y < self.height).then(|| self.pixels[y * self.width + x])?
    }

    pub fn set(&mut self, x: usize, y: usize, number: u8) {
        self.pixels[y * self.width + x] = Some(Colour::solid(number));
    }

    /// Each pixel's colour number, with dithers resolved.
    pub fn numbers(&self) -> impl Iterator<Item = Option<u8>> {
        let pixels = self.pixels.iter().enumerate();
        pixels.map(|(at, pixel)| pixel.map(|colour| colour.at(at % self.width, at / self.width)))
    }

    pub fn crop(&self, left: usize, top: usize, width: usize, height: usize) -> Self {
        let row = |y| (left..left + width).map(move |x| self.get(x, y));
        let pixels = (top..top + height).flat_map(row).collect();
        Self {
            width,
            height,
            pixels,
        }
    }

    pub fn from_png(path: &Path, bytes: &[u8]) -> Result<Self> {
        let damaged = |cause| AssetError::in_file(path, format!("not a readable PNG: {cause}"));
        let mut decoder = png::Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        decoder.set_ignore_text_chunk(true);
        decoder.set_ignore_iccp_chunk(true);
        let mut reader = decoder.read_info().map_err(damaged)?;
        let (width, height) = reader.info().size();
        let (width, height) = (width as usize, height as usize);
        if width.saturating_mul(height) > MAX_PIXELS {
            let message = format!("an image of {width}x{height} is too large for an asset");
            return Err(AssetError::in_file(path, message));
        }
        let samples = reader.output_color_type().0.samples();
        let mut buffer = vec![0; width * height * samples];
        reader.next_frame(&mut buffer).map_err(damaged)?;
        let rgbas = buffer.chunks_exact(samples).map(rgba);
        match rgbas.clone().map(ega).collect() {
            Some(pixels) => Ok(Self {
                width,
                height,
                pixels,
            }),
            None => Err(stray_colours(path, width, rgbas)),
        }
    }

    /// An indexed PNG whose first 16 entries are the EGA colours.
    pub fn to_png(&self) -> Vec<u8> {
        // A PNG cannot be empty.
        let image = self.crop(0, 0, self.width.max(1), self.height.max(1));
        let indices: Vec<u8> = image.numbers().map(|n| n.unwrap_or(CLEAR)).collect();
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, image.width as u32, image.height as u32);
        encoder.set_color(png::ColorType::Indexed);
        let mut palette = EGA_PALETTE.as_flattened().to_vec();
        if indices.contains(&CLEAR) {
            palette.extend([0xff, 0, 0xff]);
            encoder.set_trns([&[0xff; CLEAR as usize][..], &[0]].concat());
        }
        encoder.set_palette(palette);
        let written = encoder
            .write_header()
            .and_then(|mut png| png.write_image_data(&indices));
        written.expect("the data matches the header, and memory takes any write");
        bytes
    }
}

fn rgba(samples: &[u8]) -> [u8; 4] {
    match *samples {
        [red, green, blue, alpha] => [red, green, blue, alpha],
        [red, green, blue] => [red, green, blue, 0xff],
        [grey, alpha] => [grey, grey, grey, alpha],
        _ => [samples[0], samples[0], samples[0], 0xff],
    }
}

fn distance([r, g, b, _]: [u8; 4], [red, green, blue]: [u8; 3]) -> u8 {
    r.abs_diff(red).max(g.abs_diff(green)).max(b.abs_diff(blue))
}

/// The EGA colour at the least straight-line distance.
fn nearest(rgba: [u8; 4]) -> usize {
    let squared = |&number: &usize| -> u32 {
        let channels = rgba.iter().zip(EGA_PALETTE[number]);
        channels.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
    };
    (0..EGA_PALETTE.len()).min_by_key(squared).unwrap_or(0)
}

/// The pixel, if EGA can show it.
fn ega(rgba: [u8; 4]) -> Option<Option<Colour>> {
    match rgba[3] {
        0 => Some(None),
        0xff => {
            let number = EGA_PALETTE
                .iter()
                .position(|&rgb| distance(rgba, rgb) <= TOLERANCE)?;
            Some(Some(Colour::solid(number as u8)))
        }
        _ => None,
    }
}

fn stray_colours(path: &Path, width: usize, pixels: impl Iterator<Item = [u8; 4]>) -> AssetError {
    let mut strays = pixels.enumerate().filter(|&(_, rgba)| ega(rgba).is_none());
    let (at, rgba) = strays.next().unwrap_or_default();
    let others = match strays.count() {
        0 => String::new(),
        count => format!("; {} pixels are wrong in all", count + 1),
    };
    let hex = |rgb: &[u8]| format!("#{:02x}{:02x}{:02x}", rgb[0], rgb[1], rgb[2]);
    let place = Place::Pixel {
        x: at % width,
        y: at / width,
    };
    if rgba[3] != 0xff {
        let message = format!(
            "the pixel is partly transparent (alpha {}){others}",
            rgba[3]
        );
        return AssetError::new(path, place, message).with_help("draw without anti-aliasing");
    }
    let nearest = nearest(rgba);
    let message = format!(
        "the colour {} is not in the EGA palette{others}",
        hex(&rgba)
    );
    let help = format!(
        "the nearest is {}, {}",
        NAMES[nearest],
        hex(&EGA_PALETTE[nearest])
    );
    AssetError::new(path, place, message).with_help(help)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_nearest_colour_counts_all_channels() {
        let name = |[r, g, b]: [u8; 3]| super::NAMES[super::nearest([r, g, b, 0xff])];
        assert_eq!(name([0x10, 0x10, 0x60]), "blue");
        assert_eq!(name([0x60, 0x10, 0x10]), "red");
        assert_eq!(name([0x50, 0x50, 0x60]), "dark-grey");
    }
}
