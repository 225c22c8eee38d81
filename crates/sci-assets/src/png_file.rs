//! PNG files, to and from samples.

use std::io::Cursor;
use std::path::Path;

use png::{ColorType, Transformations};

use crate::error::{AssetError, Result};

/// Room for a sheet of every cel that a view can hold, without a huge allocation.
const MAX_PIXELS: usize = 16 << 20;

pub(crate) struct Decoded {
    pub width: usize,
    pub height: usize,
    /// Of an indexed PNG.
    pub palette: Option<Vec<[u8; 3]>>,
    samples_a_pixel: usize,
    bits: usize,
    buffer: Vec<u8>,
}

impl Decoded {
    pub fn read(path: &Path, bytes: &[u8]) -> Result<Self> {
        Self::read_with(Transformations::normalize_to_color8(), path, bytes)
    }

    fn read_with(transformations: Transformations, path: &Path, bytes: &[u8]) -> Result<Self> {
        let damaged = |cause| AssetError::in_file(path, format!("not a readable PNG: {cause}"));
        let mut decoder = png::Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(transformations);
        decoder.set_ignore_text_chunk(true);
        decoder.set_ignore_iccp_chunk(true);
        let mut reader = decoder.read_info().map_err(damaged)?;
        let info = reader.info();
        let (width, height) = (info.width as usize, info.height as usize);
        if width.saturating_mul(height) > MAX_PIXELS {
            let message = format!("an image of {width}x{height} is too large for an asset");
            return Err(AssetError::in_file(path, message));
        }
        let palette = info
            .palette
            .as_ref()
            .filter(|_| info.color_type == ColorType::Indexed);
        let palette = palette.map(|bytes| bytes.as_chunks().0.to_vec());
        let (colour_type, depth) = reader.output_color_type();
        let (samples_a_pixel, bits) = (colour_type.samples(), depth as usize);
        let mut buffer = vec![0; (width * samples_a_pixel * bits).div_ceil(8) * height];
        reader.next_frame(&mut buffer).map_err(damaged)?;
        Ok(Self {
            width,
            height,
            palette,
            samples_a_pixel,
            bits,
            buffer,
        })
    }

    pub fn rgbas(&self) -> impl Iterator<Item = [u8; 4]> + Clone {
        self.buffer
            .chunks_exact(self.samples_a_pixel)
            .map(|samples| match *samples {
                [red, green, blue, alpha] => [red, green, blue, alpha],
                [red, green, blue] => [red, green, blue, 0xff],
                [grey, alpha] => [grey, grey, grey, alpha],
                _ => [samples[0], samples[0], samples[0], 0xff],
            })
    }
}

/// The index of each pixel of an indexed PNG.
pub(crate) fn indices(path: &Path, bytes: &[u8]) -> Result<Vec<u8>> {
    let Decoded {
        width,
        bits,
        buffer,
        ..
    } = Decoded::read_with(Transformations::IDENTITY, path, bytes)?;
    let index = |row: &[u8], x: usize| row[x * bits / 8] << (x * bits % 8) >> (8 - bits);
    let rows = buffer.chunks((width * bits).div_ceil(8));
    Ok(rows
        .flat_map(|row| (0..width).map(move |x| index(row, x)))
        .collect())
}

/// Indexed, unless all of 256 entries are in use and there is none left for transparency.
pub(crate) fn write(width: usize, pixels: &[Option<u8>], palette: &[[u8; 3]]) -> Vec<u8> {
    const CLEAR_COLOUR: [u8; 3] = [0xff, 0, 0xff];
    let mut is_taken = [false; 256];
    pixels
        .iter()
        .flatten()
        .for_each(|&index| is_taken[usize::from(index)] = true);
    let spare = (0..=palette.len().min(255)).rfind(|&index| !is_taken[index]);
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width as u32, (pixels.len() / width) as u32);
    let mut palette = palette.to_vec();
    let is_indexed = spare.is_some() || !pixels.contains(&None);
    if let Some(spare) = spare.filter(|_| pixels.contains(&None)) {
        palette.resize(palette.len().max(spare + 1), CLEAR_COLOUR);
        encoder.set_trns([vec![0xff; spare], vec![0]].concat());
    }
    let samples: Vec<u8> = if is_indexed {
        encoder.set_color(ColorType::Indexed);
        encoder.set_palette(palette.concat());
        pixels
            .iter()
            .map(|pixel| pixel.unwrap_or(spare.unwrap_or(0) as u8))
            .collect()
    } else {
        encoder.set_color(ColorType::Rgba);
        let opaque = |[red, green, blue]: [u8; 3]| [red, green, blue, 0xff];
        pixels
            .iter()
            .flat_map(|pixel| pixel.map_or([0; 4], |it| opaque(palette[usize::from(it)])))
            .collect()
    };
    let written = encoder
        .write_header()
        .and_then(|mut png| png.write_image_data(&samples));
    written.expect("the data matches the header, and memory takes any write");
    bytes
}
