//! Builds and unpacks small projects in memory, through the library's public face.

mod errors;
mod images;
mod later;
mod pics;
mod projects;
mod sounds;
mod version_1;

use std::path::{Path, PathBuf};

use sci_assets::{BuildOptions, GameAssets, Memory, build_project_in};
use sci_format::files::MemoryFiles;
use sci_format::pic::Pic;
use sci_graphics::{EGA_PALETTE, Layer, PIC_AREA, render_pic};

const WIDTH: usize = 320;
const HEIGHT: usize = 190;

/// The files of an `assets` folder.
fn folder(files: &[(&str, &[u8])]) -> Memory {
    let file = |&(name, bytes): &(&str, &[u8])| (Path::new("assets").join(name), bytes.to_vec());
    files.iter().map(file).collect()
}

fn build(files: &Memory) -> GameAssets {
    let files: MemoryFiles = files.clone().into_iter().collect();
    build_project_in(&files, Path::new(""), &BuildOptions::default())
}

/// The one resource that the files make.
fn built(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut assets = build(&folder(files));
    assert_eq!(assets.errors, []);
    assert_eq!(assets.resources.len(), 1);
    assets.resources.pop_first().unwrap().1
}

/// The errors as a user reads them.
fn errors(files: &[(&str, &[u8])]) -> String {
    let line = |error: &sci_assets::AssetError| {
        let help = error.help.as_ref().map(|help| format!(" ({help})"));
        format!("{error}{}", help.unwrap_or_default()).replace("assets\\", "assets/")
    };
    build(&folder(files))
        .errors
        .iter()
        .map(line)
        .collect::<Vec<_>>()
        .join("\n")
}

fn fixture() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/version-1")
}

fn encode_png(
    size: (usize, usize),
    colour: png::ColorType,
    depth: png::BitDepth,
    data: &[u8],
) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, size.0 as u32, size.1 as u32);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    encoder.set_compression(png::Compression::NoCompression);
    if colour == png::ColorType::Indexed {
        // In another order than the EGA's, so that indices cannot pass for colours.
        encoder.set_palette(
            EGA_PALETTE
                .iter()
                .rev()
                .flatten()
                .copied()
                .collect::<Vec<_>>(),
        );
    }
    encoder
        .write_header()
        .unwrap()
        .write_image_data(data)
        .unwrap();
    bytes
}

/// A PNG of colour numbers, in which 16 is transparent.
fn png(width: usize, numbers: &[u8]) -> Vec<u8> {
    let rgba = |&n: &u8| {
        EGA_PALETTE
            .get(usize::from(n))
            .map_or([0; 4], |&[r, g, b]| [r, g, b, 255])
    };
    let data: Vec<u8> = numbers.iter().flat_map(rgba).collect();
    encode_png(
        (width, numbers.len() / width),
        png::ColorType::Rgba,
        png::BitDepth::Eight,
        &data,
    )
}

fn plane_of(pixel: impl Fn(usize, usize) -> u8) -> Vec<u8> {
    (0..WIDTH * HEIGHT)
        .map(|at| pixel(at % WIDTH, at / WIDTH))
        .collect()
}

/// The visual, priority and control planes that a pic resource draws.
fn planes(data: &[u8]) -> [Vec<u8>; 3] {
    let planes = render_pic(&Pic::read(data).unwrap());
    Layer::ALL.map(|layer| {
        planes
            .layer(layer)
            .rows(PIC_AREA)
            .collect::<Vec<_>>()
            .concat()
    })
}
