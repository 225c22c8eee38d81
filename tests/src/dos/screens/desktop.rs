//! A virtual X display, with a keyboard and a mouse.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use super::picture::{HEIGHT, Picture, WIDTH};

/// DOSBox shows each pixel as two by two.
const SCALE: usize = 2;
/// Where the header of an XWD file has the bytes of a row, and the number of its colours.
const ROW_SIZE_AT: usize = 48;
const COLOUR_COUNT_AT: usize = 76;
const COLOUR_SIZE: usize = 12;

/// A display that ends with this value.
pub struct Desktop {
    server: Child,
    /// Where the server keeps its screen as a file.
    folder: TempDir,
    pub name: String,
}

impl Desktop {
    pub fn start() -> Result<Self> {
        let folder = tempfile::tempdir()?;
        let size = format!("{}x{}x24", SCALE * WIDTH, SCALE * HEIGHT);
        let mut server = Command::new("Xvfb")
            .args(["-displayfd", "1", "-nolisten", "tcp", "-noreset"])
            .args(["-screen", "0", &size, "-fbdir"])
            .arg(folder.path())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .context("cannot start Xvfb; install it")?;
        let output = server.stdout.take().context("Xvfb has no output");
        let mut desktop = Self {
            server,
            folder,
            name: ":".into(),
        };
        let length = BufReader::new(output?).read_line(&mut desktop.name)?;
        ensure!(length > 0, "Xvfb ended at once");
        desktop.name = desktop.name.trim().into();
        Ok(desktop)
    }

    fn xdotool(&self, arguments: &[&str]) -> Result<()> {
        let mut command = Command::new("xdotool");
        let status = command.env("DISPLAY", &self.name).args(arguments).status();
        let status = status.context("cannot start xdotool; install it")?;
        ensure!(status.success(), "xdotool ended with {status}");
        Ok(())
    }

    /// Takes X's names, separated by spaces.
    pub fn press(&self, keys: &str) -> Result<()> {
        (keys.split_whitespace()).try_for_each(|key| self.xdotool(&["key", "--", key]))
    }

    pub fn type_text(&self, text: &str) -> Result<()> {
        self.xdotool(&["type", "--delay", "120", "--", text])
    }

    pub fn point_at(&self, x: usize, y: usize) -> Result<()> {
        let [x, y] = [x, y].map(|number| (SCALE * number).to_string());
        self.xdotool(&["mousemove", &x, &y, "sleep", "0.3"])
    }

    pub fn click(&self, x: usize, y: usize, is_right: bool) -> Result<()> {
        let button = if is_right { "3" } else { "1" };
        self.point_at(x, y)?;
        self.xdotool(&["mousedown", button, "sleep", "0.1", "mouseup", button])
    }

    pub fn picture(&self) -> Result<Picture> {
        let file = fs::read(self.folder.path().join("Xvfb_screen0"))?;
        let field = |at: usize| Some(u32::from_be_bytes(*file.get(at..)?.first_chunk()?) as usize);
        let read = || {
            let start = field(0)? + COLOUR_SIZE * field(COLOUR_COUNT_AT)?;
            let row_size = field(ROW_SIZE_AT)?;
            let pixel = |index: usize| {
                let at = start + SCALE * (index / WIDTH * row_size + index % WIDTH * 4);
                let &[blue, green, red] = file.get(at..)?.first_chunk()?;
                Some([red, green, blue])
            };
            (0..WIDTH * HEIGHT).map(pixel).collect::<Option<Vec<_>>>()
        };
        Ok(Picture::new(read().context("cannot read Xvfb's screen")?))
    }
}

impl Drop for Desktop {
    fn drop(&mut self) {
        // Neither fails unless it has ended already.
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}
