//! Images that are drawn as rows of characters.

use super::Legend;
use super::Word;
use crate::error::{AssetError, Result};
use crate::image::Image;

/// For each line, what stands between its bars. There is always a line, and a cell in each.
pub(crate) struct Rows(pub(super) Vec<Vec<Word>>);

impl Rows {
    pub fn error(&self, message: impl Into<String>) -> AssetError {
        self.0[0][0].error(message)
    }

    /// An error about one pixel of the first image.
    pub fn error_at(&self, x: usize, y: usize, message: impl Into<String>) -> AssetError {
        self.0[y][0].error_at(x, message)
    }

    /// The images from left to right, each with its top row for errors to point at.
    pub fn images(&self, legend: &Legend) -> Result<Vec<(&Word, Image)>> {
        let first = &self.0[0];
        if let Some(line) = self.0.iter().find(|line| line.len() != first.len()) {
            let (here, above) = (line.len(), first.len());
            let message =
                format!("this row has {here} images side by side, but the first has {above}");
            return Err(line[here - 1].error(message));
        }
        let images = first.iter().enumerate();
        images
            .map(|(column, top)| Ok((top, self.image(column, legend)?)))
            .collect()
    }

    pub fn single_image(&self, legend: &Legend) -> Result<Image> {
        let mut images = self.images(legend)?;
        match images.get(1) {
            Some((second, _)) => Err(second.error("only one image is expected here")),
            None => Ok(images.remove(0).1),
        }
    }

    fn image(&self, column: usize, legend: &Legend) -> Result<Image> {
        let width = self.0[0][column].span.length;
        let mut pixels = Vec::new();
        for cell in self.0.iter().map(|line| &line[column]) {
            let length = cell.span.length;
            if length != width {
                let message = format!("this row is {length} wide, but the first is {width}");
                return Err(cell.error(message));
            }
            for (index, key) in cell.text.chars().enumerate() {
                pixels.push(legend.key(key).ok_or_else(|| {
                    cell.error_at(index, format!("{key:?} stands for no colour"))
                        .with_help(format!("give it one first, as in `key {key} light-red`"))
                })?);
            }
        }
        Ok(Image {
            width,
            height: self.0.len(),
            pixels,
        })
    }
}
