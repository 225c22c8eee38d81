//! The picture that a host shows.

use sci_graphics::{EGA_PALETTE, Palette, Rgb};

pub const WIDTH: usize = 320;
pub const HEIGHT: usize = 200;
pub const CURSOR_SIZE: usize = 16;

/// Colour numbers, row by row. With no palette they are EGA's, 0 to 15.
pub type Frame = [u8; WIDTH * HEIGHT];

/// The frame in the nearest of EGA's colours.
pub(super) fn reduce(frame: &Frame, palette: &Palette) -> Frame {
    let nearest = nearest_of_ega(palette);
    frame.map(|number| nearest[usize::from(number)])
}

fn nearest_of_ega(palette: &Palette) -> [u8; 256] {
    palette.0.map(|colour| {
        let distance = |&number: &u8| -> u32 {
            let channels = colour.iter().zip(Palette::EGA.colour(number));
            channels.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
        };
        (0..EGA_PALETTE.len() as u8)
            .min_by_key(distance)
            .unwrap_or(0)
    })
}

/// The shape of the pointer.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Cursor {
    /// EGA colour numbers row by row, `None` where the screen shows through.
    pub pixels: [Option<u8>; CURSOR_SIZE * CURSOR_SIZE],
    /// The pixel that points.
    pub hotspot: super::Point,
}

/// A pointer of any size.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct CursorImage {
    pub width: usize,
    /// Colour numbers row by row, `None` where the screen shows through.
    pub pixels: Vec<Option<u8>>,
    /// The pixel that points.
    pub hotspot: super::Point,
    /// The numbers are EGA's, whatever the picture's palette is.
    is_ega: bool,
}

impl CursorImage {
    pub fn new(width: usize, pixels: Vec<Option<u8>>, hotspot: super::Point) -> Self {
        let width = width.max(1);
        Self {
            width,
            pixels,
            hotspot,
            is_ega: false,
        }
    }

    pub(super) fn reduced(&self, palette: &Palette) -> Cursor {
        let nearest = nearest_of_ega(palette);
        let start = |spot: i16, size: usize| {
            let centred = usize::try_from(spot)
                .unwrap_or(0)
                .saturating_sub(CURSOR_SIZE / 2);
            centred.min(size.saturating_sub(CURSOR_SIZE))
        };
        let left = start(self.hotspot.x, self.width);
        let top = start(self.hotspot.y, self.pixels.len() / self.width);
        Cursor {
            pixels: std::array::from_fn(|index| {
                let row = self
                    .pixels
                    .chunks(self.width)
                    .nth(top + index / CURSOR_SIZE)?;
                Some(nearest[usize::from((*row.get(left + index % CURSOR_SIZE)?)?)])
            }),
            hotspot: super::Point {
                x: self.hotspot.x - left as i16,
                y: self.hotspot.y - top as i16,
            },
        }
    }
}

impl From<Cursor> for CursorImage {
    fn from(cursor: Cursor) -> Self {
        Self {
            is_ega: true,
            ..Self::new(CURSOR_SIZE, cursor.pixels.into(), cursor.hotspot)
        }
    }
}

/// The frame with the pointer drawn on it.
pub(super) fn with_pointer(
    frame: &Frame,
    palette: &Palette,
    cursor: Option<&CursorImage>,
    at: super::Point,
) -> Vec<Rgb> {
    let mut picture: Vec<Rgb> = frame.iter().map(|&number| palette.colour(number)).collect();
    let Some(cursor) = cursor else { return picture };
    let palette = if cursor.is_ega {
        &Palette::EGA
    } else {
        palette
    };
    let left = isize::from(at.x) - isize::from(cursor.hotspot.x);
    let top = isize::from(at.y) - isize::from(cursor.hotspot.y);
    for (index, pixel) in cursor.pixels.iter().enumerate() {
        let x = (index % cursor.width)
            .checked_add_signed(left)
            .filter(|&x| x < WIDTH);
        let y = (index / cursor.width)
            .checked_add_signed(top)
            .filter(|&y| y < HEIGHT);
        if let (Some(x), Some(y), Some(colour)) = (x, y, pixel) {
            picture[y * WIDTH + x] = palette.colour(*colour);
        }
    }
    picture
}

/// A picture from [`with_pointer`] as a 24-bit PNG.
pub(super) fn to_png(picture: &[Rgb]) -> Result<Vec<u8>, png::EncodingError> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, WIDTH as u32, HEIGHT as u32);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(picture.as_flattened())?;
    writer.finish()?;
    Ok(file)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_host_with_no_palette_gets_the_nearest_colours() {
        let mut palette = Palette::EGA;
        palette.0[200] = [0xa0, 0x60, 0x10];
        let mut frame = [200; WIDTH * HEIGHT];
        frame[1..3].copy_from_slice(&[9, 0x1c]);
        assert_eq!(reduce(&frame, &palette)[..3], [6, 9, 0xc]);
    }
}
