//! The picture that a host shows.

use std::path::Path;

use sci_graphics::EGA_PALETTE;

use crate::output::Kind;

pub const WIDTH: usize = 320;
pub const HEIGHT: usize = 200;
pub const CURSOR_SIZE: usize = 16;

/// EGA colour numbers, 0 to 15, row by row.
pub type Frame = [u8; WIDTH * HEIGHT];

/// The shape of the pointer.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Cursor {
    /// EGA colour numbers row by row, `None` where the screen shows through.
    pub pixels: [Option<u8>; CURSOR_SIZE * CURSOR_SIZE],
    /// The pixel that points.
    pub hotspot: super::Point,
}

/// The frame with the pointer drawn on it.
pub(super) fn with_pointer(frame: &Frame, cursor: Option<&Cursor>, at: super::Point) -> Vec<u8> {
    let mut picture: Vec<u8> = frame.iter().map(|colour| colour & 15).collect();
    let Some(cursor) = cursor else { return picture };
    let left = isize::from(at.x) - isize::from(cursor.hotspot.x);
    let top = isize::from(at.y) - isize::from(cursor.hotspot.y);
    for (index, pixel) in cursor.pixels.iter().enumerate() {
        let x = (index % CURSOR_SIZE)
            .checked_add_signed(left)
            .filter(|&x| x < WIDTH);
        let y = (index / CURSOR_SIZE)
            .checked_add_signed(top)
            .filter(|&y| y < HEIGHT);
        if let (Some(x), Some(y), Some(colour)) = (x, y, pixel) {
            picture[y * WIDTH + x] = colour & 15;
        }
    }
    picture
}

pub(super) const SHOT: Kind = Kind {
    name: "a screenshot",
    recognises: is_shot,
};

/// A PNG of the screen's size, unless its name says that a game is built from it.
fn is_shot(path: &Path, contents: &[u8]) -> bool {
    const ASSETS: [&str; 6] = ["pic", "priority", "control", "view", "font", "cursor"];
    let kind = Path::new(path.file_stem().unwrap_or_default()).extension();
    let mut decoder = png::Decoder::new(std::io::Cursor::new(contents));
    (decoder.read_header_info()).is_ok_and(|it| it.size() == (WIDTH as u32, HEIGHT as u32))
        && !kind.is_some_and(|kind| ASSETS.iter().any(|it| kind.eq_ignore_ascii_case(it)))
}

/// A picture from [`with_pointer`] as a 24-bit PNG.
pub(super) fn to_png(picture: &[u8]) -> Result<Vec<u8>, png::EncodingError> {
    let pixels: Vec<u8> = picture
        .iter()
        .flat_map(|&colour| EGA_PALETTE[usize::from(colour)])
        .collect();
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, WIDTH as u32, HEIGHT as u32);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels)?;
    writer.finish()?;
    Ok(file)
}
