//! Pics, to and from drawing commands in text, and from PNGs of their planes.

mod commands;
mod describe;
mod program;
mod raster;
mod regions;
mod steps;
mod strokes;
mod trace;

use std::path::{Path, PathBuf};

use sci_format::pic::Pic;
use sci_format::resource::volume::MAX_PACKED_SIZE;
use sci_graphics::{Layer, Planes, render_pic};

pub(crate) use commands::from_description;
pub(crate) use describe::describe;
use program::Program;
use raster::{HEIGHT, WIDTH};

use crate::colour::Colour;
use crate::description::Source;
use crate::error::{AssetError, Converted, Errors, Result};
use crate::image::Image;

/// How the names of the PNGs of the planes end.
pub(crate) const PLANE_ENDINGS: [(&str, Layer); 3] = [
    (".pic.png", Layer::Visual),
    (".priority.png", Layer::Priority),
    (".control.png", Layer::Control),
];

pub(crate) fn from_pngs(source: &Source, planes: &[(Layer, PathBuf)]) -> Converted {
    let (mut program, mut errors) = (Program::default(), Errors::default());
    for (layer, path) in planes {
        let image =
            crate::files::read(source.files, path).and_then(|bytes| whole_plane(path, &bytes));
        errors.note(image.map(|image| {
            let planes = render_pic(&program.pic);
            let old = trace::pixels(&planes, *layer);
            let target: Vec<u8> = image
                .numbers()
                .zip(old)
                .map(|(new, &old)| new.unwrap_or(old))
                .collect();
            trace::trace(&mut program, &planes, *layer, &target);
        }));
    }
    errors.finish()?;
    Ok(write(
        source,
        &program.pic,
        "flat areas and chequerboards take few bytes, and noise many",
    )?)
}

fn whole_plane(path: &Path, bytes: &[u8]) -> Result<Image> {
    let image = without_menu_bar(Image::from_png(path, bytes)?);
    if (image.width, image.height) != (WIDTH, HEIGHT) {
        let message = format!(
            "a pic measures 320x190 or 320x200, not {}x{}",
            image.width, image.height
        );
        return Err(AssetError::in_file(path, message));
    }
    Ok(image)
}

/// An image of the whole screen loses the rows that a pic does not cover.
fn without_menu_bar(image: Image) -> Image {
    match (image.width, image.height) {
        (WIDTH, sci_graphics::HEIGHT) => image.crop(0, image.height - HEIGHT, WIDTH, HEIGHT),
        _ => image,
    }
}

/// A pic that draws `planes` afresh.
fn flattened(planes: &Planes) -> Pic {
    let (mut program, blank) = (Program::default(), render_pic(&Pic::default()));
    for layer in Layer::ALL {
        trace::trace(&mut program, &blank, layer, trace::pixels(planes, layer));
    }
    program.pic
}

fn write(source: &Source, pic: &Pic, help_if_too_large: &str) -> Result<Vec<u8>> {
    let bytes = pic.write().map_err(|error| source.error(error.cause))?;
    if bytes.len() > MAX_PACKED_SIZE {
        return Err(crate::error::too_large(source.path, bytes.len()).with_help(help_if_too_large));
    }
    Ok(bytes)
}

/// The visual, priority and control planes that a pic draws.
pub(crate) fn planes(pic: &Pic) -> [Vec<u8>; 3] {
    let planes = render_pic(pic);
    Layer::ALL.map(|layer| trace::pixels(&planes, layer).to_vec())
}

/// The PNG of each plane, by the ending of its name.
pub(crate) fn plane_pngs(pic: &Pic) -> [(&'static str, Vec<u8>); 3] {
    let planes = render_pic(pic);
    PLANE_ENDINGS.map(|(ending, layer)| {
        let pixels = trace::pixels(&planes, layer)
            .iter()
            .map(|&n| Some(Colour::solid(n)))
            .collect();
        (
            ending,
            Image {
                width: WIDTH,
                height: HEIGHT,
                pixels,
            }
            .to_png(),
        )
    })
}
