//! Pics, to and from drawing commands in text, and from PNGs of their planes.

mod commands;
mod describe;
mod program;
mod raster;
mod regions;
mod shown;
mod steps;
mod strokes;
mod trace;
pub(crate) mod vga;

use std::path::{Path, PathBuf};

use sci_format::pic::Pic;
use sci_format::profile::{Art, Target};
use sci_graphics::{Layer, Planes, render_pic};

pub(crate) use describe::describe;
use program::{Program, Tools};
use raster::{HEIGHT, WIDTH};
pub(crate) use shown::Shown;

use crate::colour::Colour;
use crate::description::{Item, Source};
use crate::error::{AssetError, Converted, Errors, Result};
use crate::image::Image;

/// How the names of the PNGs of the planes end.
pub(crate) const PLANE_ENDINGS: [(&str, Layer); 3] = [
    (".pic.png", Layer::Visual),
    (".priority.png", Layer::Priority),
    (".control.png", Layer::Control),
];

pub(crate) fn from_description(source: &Source) -> Converted {
    let items = source.items()?;
    if let Some(Item::Statement(words)) = items.iter().find(|item| vga::is_of_backdrop(item)) {
        source.require(Target::Sci1Early, &words[0])?;
    }
    let drawing = commands::read(source, &items, Tools::default(), Errors::default())?;
    let pic = drawing.program.pic;
    Ok(match drawing.flatten {
        true => write(
            source,
            &flattened(&render_pic(&pic)),
            "it has too much fine detail",
        )?,
        false => write(
            source,
            &pic,
            "add a line `flatten` to store only what stays visible",
        )?,
    })
}

pub(crate) fn from_pngs(source: &Source, planes: &[(Layer, PathBuf)]) -> Converted {
    let (mut program, mut errors) = (Program::default(), Errors::default());
    for (layer, path) in planes {
        let image = crate::files::read(source.files, path)
            .and_then(|bytes| whole_plane(source, path, &bytes));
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

fn whole_plane(source: &Source, path: &Path, bytes: &[u8]) -> Result<Image> {
    let image = without_other_rows(source, Image::from_png(path, bytes)?);
    if (image.width, image.height) != (WIDTH, HEIGHT) {
        let message = format!(
            "a pic measures 320x190 or 320x200, not {}x{}",
            image.width, image.height
        );
        return Err(AssetError::in_file(path, message));
    }
    Ok(image)
}

/// An image of the whole screen loses the rows that the planes do not cover: in 16 colours those
/// of the menu bar, and in 256, where a bitmap keeps all its rows, the last.
fn without_other_rows(source: &Source, image: Image) -> Image {
    match (image.width, image.height) {
        (WIDTH, sci_graphics::HEIGHT) if source.profile.art != Art::Ega => {
            image.crop(0, 0, WIDTH, HEIGHT)
        }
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
    source
        .within_limit(bytes)
        .map_err(|error| error.with_help(help_if_too_large))
}

/// The visual, priority and control planes that a pic draws.
pub(crate) fn planes(pic: &Pic) -> [Vec<u8>; 3] {
    let planes = render_pic(pic);
    Layer::ALL.map(|layer| trace::pixels(&planes, layer).to_vec())
}

/// The PNG of each plane, in the order of [`PLANE_ENDINGS`].
pub(crate) fn plane_pngs(pic: &Pic) -> [Vec<u8>; 3] {
    planes(pic).map(|plane| plane_png(&plane))
}

fn plane_png(plane: &[u8]) -> Vec<u8> {
    let pixels = plane.iter().map(|&it| Some(Colour::solid(it))).collect();
    Image {
        width: WIDTH,
        height: HEIGHT,
        pixels,
    }
    .to_png()
}
