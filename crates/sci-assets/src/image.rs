//! Images: in the EGA colours, in any colours, and in the slots of a palette.

use std::collections::HashSet;
use std::path::Path;

use sci_graphics::EGA_PALETTE;

use crate::colour::{Colour, NAMES};
use crate::error::{AssetError, Place, Result};
use crate::png_file::{self, Decoded};

/// How far red, green or blue may be off. Other tools write `$a0` or `$a8` for `$aa`.
const TOLERANCE: u8 = 11;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Image<P = Colour> {
    pub width: usize,
    pub height: usize,
    /// Row by row; `None` is transparent.
    pub pixels: Vec<Option<P>>,
}

impl<P: Copy> Image<P> {
    pub fn transparent(width: usize, height: usize) -> Self {
        let pixels = vec![None; width * height];
        Self {
            width,
            height,
            pixels,
        }
    }

    /// Transparent outside the image.
    pub fn get(&self, x: usize, y: usize) -> Option<P> {
        (x < self.width && y < self.height).then(|| self.pixels[y * self.width + x])?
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

    fn with_pixels<Q>(&self, pixels: impl Iterator<Item = Option<Q>>) -> Image<Q> {
        Image {
            width: self.width,
            height: self.height,
            pixels: pixels.collect(),
        }
    }
}

impl Image {
    pub fn set(&mut self, x: usize, y: usize, number: u8) {
        self.pixels[y * self.width + x] = Some(Colour::solid(number));
    }

    /// Each pixel's colour number, with dithers resolved.
    pub fn numbers(&self) -> impl Iterator<Item = Option<u8>> {
        let pixels = self.pixels.iter().enumerate();
        pixels.map(|(at, pixel)| pixel.map(|colour| colour.at(at % self.width, at / self.width)))
    }

    pub fn numbered(&self) -> Image<u8> {
        self.with_pixels(self.numbers())
    }

    pub fn from_png(path: &Path, bytes: &[u8]) -> Result<Self> {
        let decoded @ Decoded { width, height, .. } = &Decoded::read(path, bytes)?;
        match decoded.rgbas().map(ega).collect() {
            Some(pixels) => Ok(Self {
                width: *width,
                height: *height,
                pixels,
            }),
            None => Err(stray_colours(path, *width, decoded.rgbas(), |it| {
                ega(it).is_none()
            })),
        }
    }

    /// An indexed PNG whose first 16 entries are the EGA colours.
    pub fn to_png(&self) -> Vec<u8> {
        self.numbered().to_png_in(&EGA_PALETTE)
    }
}

impl Image<u8> {
    pub fn to_png_in(&self, palette: &[[u8; 3]]) -> Vec<u8> {
        // A PNG cannot be empty.
        let image = self.crop(0, 0, self.width.max(1), self.height.max(1));
        png_file::write(image.width, &image.pixels, palette)
    }
}

/// An opaque pixel of any colour.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Paint {
    pub rgb: [u8; 3],
    /// In an indexed PNG.
    pub index: Option<u8>,
}

/// An image in any colours.
pub(crate) struct Painting {
    pub image: Image<Paint>,
    /// Of an indexed PNG.
    pub palette: Option<Vec<[u8; 3]>>,
}

impl From<&Image> for Painting {
    fn from(image: &Image) -> Self {
        let paint = |number| Paint {
            rgb: EGA_PALETTE[usize::from(number)],
            index: Some(number),
        };
        let image = image.with_pixels(image.numbers().map(|number| number.map(paint)));
        Self {
            image,
            palette: None,
        }
    }
}

impl Painting {
    pub fn from_png(path: &Path, bytes: &[u8]) -> Result<Self> {
        let decoded = Decoded::read(path, bytes)?;
        let (width, height) = (decoded.width, decoded.height);
        let is_partly_clear = |[.., alpha]: [u8; 4]| alpha != 0 && alpha != 0xff;
        if decoded.rgbas().any(is_partly_clear) {
            return Err(stray_colours(path, width, decoded.rgbas(), is_partly_clear));
        }
        let indices = (decoded
            .palette
            .as_ref()
            .map(|_| png_file::indices(path, bytes)))
        .transpose()?;
        let pixels = decoded.rgbas().enumerate().map(|(at, [rgb @ .., alpha])| {
            let index = indices.as_ref().map(|indices| indices[at]);
            (alpha != 0).then_some(Paint { rgb, index })
        });
        let image = Image {
            width,
            height,
            pixels: pixels.collect(),
        };
        Ok(Self {
            image,
            palette: decoded.palette,
        })
    }

    /// The palette, or else the colours in the order in which they first occur.
    pub fn colours(self) -> Vec<[u8; 3]> {
        let mut seen = HashSet::new();
        let colours = self.image.pixels.iter().flatten().map(|paint| paint.rgb);
        (self.palette).unwrap_or_else(|| colours.filter(|&rgb| seen.insert(rgb)).collect())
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

fn stray_colours(
    path: &Path,
    width: usize,
    pixels: impl Iterator<Item = [u8; 4]>,
    is_stray: impl Fn([u8; 4]) -> bool,
) -> AssetError {
    let mut strays = pixels.enumerate().filter(|&(_, rgba)| is_stray(rgba));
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
