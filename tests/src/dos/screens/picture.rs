//! A screenshot.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use anyhow::{Context, Result, ensure};

pub const WIDTH: usize = 320;
pub const HEIGHT: usize = 200;
/// The EGA has four levels of each primary.
const LEVEL: u16 = 0x55;

#[derive(PartialEq, Eq)]
pub struct Picture(Vec<[u8; 3]>);

impl Picture {
    pub fn new(pixels: Vec<[u8; 3]>) -> Self {
        Self(pixels)
    }

    /// DOSBox's are a little off.
    pub fn in_ega_colours(mut self) -> Self {
        for primary in self.0.as_flattened_mut() {
            *primary = ((u16::from(*primary) + LEVEL / 2) / LEVEL * LEVEL) as u8;
        }
        self
    }

    pub fn read(path: &Path) -> Result<Self> {
        let read = || -> Result<_> {
            let mut decoder = png::Decoder::new(BufReader::new(File::open(path)?));
            decoder.set_transformations(png::Transformations::normalize_to_color8());
            let mut pixels = vec![[0; 3]; WIDTH * HEIGHT];
            let frame = decoder.read_info()?.next_frame(pixels.as_flattened_mut())?;
            ensure!(frame.buffer_size() == 3 * pixels.len(), "it is no screen");
            Ok(Self(pixels))
        };
        read().with_context(|| format!("cannot read {}", path.display()))
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        let file = File::create(path).with_context(|| format!("cannot write {}", path.display()));
        let mut encoder = png::Encoder::new(file?, WIDTH as u32, HEIGHT as u32);
        encoder.set_color(png::ColorType::Rgb);
        Ok((encoder.write_header()?).write_image_data(self.0.as_flattened())?)
    }

    /// The x and y of each pixel that differs.
    pub fn differences<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (usize, usize)> + 'a {
        let pairs = self.0.iter().zip(&other.0).enumerate();
        (pairs.filter(|(_, (ours, theirs))| ours != theirs)).map(|(at, _)| (at % WIDTH, at / WIDTH))
    }
}
