//! Screenshots on the disk.

use std::path::Path;
use std::{fs, io};

use crate::host::{HEIGHT, WIDTH};
use crate::output::{self, Kind};

const SHOT: Kind = Kind {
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

pub fn write(path: &Path, png: &[u8]) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    output::write(path, SHOT, png)
}
