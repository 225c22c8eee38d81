//! `cargo xtask gallery`: shows every pic and every cel of a game, in `sci` and in ScummVM.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use sci_format::pic::{self, Pic};
use sci_format::resource::{Kind, ResourceId, Resources};
use sci_format::text;
use sci_format::view::View;
use sci_graphics::{PIC_AREA, Point, Sheet, Sprite};

use super::{Places, Players, cards, fresh, succeed, write_resource};

const PROGRAM: &str = include_str!("gallery.sc");
/// For ScummVM to start.
const START_SECONDS: u32 = 8;
/// A dither, against which cels of any colour show.
const BACKDROP_ENTRY: u8 = 35;

#[derive(clap::Args)]
pub struct Options {
    /// The game, as for sci
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// Compare with ScummVM, through a program that takes folders and --play
    #[arg(long, value_name = "FILE")]
    runner: Option<PathBuf>,
    /// Only the pages whose names start so: pic, pic.012, views, card
    #[arg(long, default_value = "", value_name = "NAME")]
    only: String,
    /// How long ScummVM gets for a page; a busy machine needs more
    #[arg(long, default_value_t = 2)]
    seconds: u32,
    #[command(flatten)]
    places: Places,
}

/// One screen: a pic, and for each cel on it the view, the loop, the cel, x and y.
struct Page {
    name: String,
    pic: u16,
    cels: Vec<[i32; 5]>,
}

impl Page {
    fn new(name: String, pic: u16) -> Self {
        Self {
            name,
            pic,
            cels: Vec::new(),
        }
    }

    /// As the program reads it, a number an entry.
    fn to_text(&self) -> Result<Vec<u8>> {
        let head = [self.pic.into(), self.cels.len() as i32];
        let numbers = head.iter().chain(self.cels.as_flattened());
        Ok(text::write(numbers.map(i32::to_string))?)
    }
}

pub fn run(options: &Options) -> Result<()> {
    let (sc, sci) = (options.places.binary("sc")?, &options.places.binary("sci")?);
    let scratch = &options.places.out;
    let resources = Resources::open(&options.folders)?;
    let folder = fresh(scratch, "gallery-program")?;
    let mut pages = pages(&resources, &folder)?;
    pages.retain(|page| page.name.starts_with(&options.only));
    let mut steps = format!("wait {START_SECONDS}\n");
    for (number, page) in (0..).zip(&pages) {
        write_resource(&folder, Kind::Text, number, &page.to_text()?)?;
        writeln!(
            steps,
            "key space; wait {}; shot {}.png",
            options.seconds, page.name
        )?;
    }
    std::fs::write(folder.join("gallery.sc"), PROGRAM)?;
    succeed(Command::new(sc).arg("gallery.sc").current_dir(&folder))?;

    let mut game = options.folders.clone();
    game.push(folder);
    if let Some(runner) = &options.runner {
        return Players {
            sci,
            runner,
            scratch,
            excuses_frames: false,
        }
        .compare(&game, &steps);
    }
    let shots = fresh(scratch, "sci-shots")?;
    let game: Vec<_> = game
        .iter()
        .map(std::path::absolute)
        .collect::<Result<_, _>>()?;
    succeed(
        Command::new(sci)
            .args(game)
            .args(["--play", &steps])
            .current_dir(&shots),
    )?;
    println!("{} pages are in {}", pages.len(), shots.display());
    Ok(())
}

/// Writes the pics that are not the game's to `folder`, under numbers that it leaves free.
fn pages(resources: &Resources, folder: &Path) -> Result<Vec<Page>> {
    let mut free = (0..1000).filter(|&n| !resources.contains(ResourceId::new(Kind::Pic, n)));
    let mut add_pic = |pic: Pic| -> Result<u16> {
        let number = free.next().context("the game leaves no pic number free")?;
        write_resource(folder, Kind::Pic, number, &pic.write()?)?;
        Ok(number)
    };
    let mut pages = Vec::new();
    for (name, card) in cards::all() {
        pages.push(Page::new(format!("card.{name}"), add_pic(card)?));
    }
    let pics: Vec<_> = resources.numbers(Kind::Pic).collect();
    pages.extend(pics.iter().map(|&n| Page::new(format!("pic.{n:03}"), n)));
    let commands = vec![
        pic::Command::Visual(Some(BACKDROP_ENTRY)),
        pic::Command::Fill(vec![pic::Point::default()]),
    ];
    let sheets = view_pages(resources, add_pic(Pic { commands })?)?;
    let cels: usize = sheets.iter().map(|page| page.cels.len()).sum();
    let views = resources.numbers(Kind::View).count();
    println!("{} pics, and {views} views of {cels} cels", pics.len());
    pages.extend(sheets);
    Ok(pages)
}

/// Sets the cels in rows, and the rows on pages.
fn view_pages(resources: &Resources, backdrop: u16) -> Result<Vec<Page>> {
    let mut pages: Vec<Page> = Vec::new();
    let (mut pen, mut next_row) = (Point::default(), 0);
    for view in resources.numbers(Kind::View) {
        let sheet = Sheet::new(&resources.decode(ResourceId::new(Kind::View, view), View::read)?);
        let loops = 0..sheet.loop_count() as i32;
        for (row, cel) in
            loops.flat_map(|n| (0..sheet.cel_count(n) as i32).map(move |cel| (n, cel)))
        {
            let rect = Sprite::standing(sheet.cel(row, cel), Point::default(), 0).rect();
            if pen.x + rect.width() > PIC_AREA.width() {
                pen = Point::new(0, next_row);
            }
            if pages.is_empty() || pen.y + rect.height() > PIC_AREA.height() {
                pages.push(Page::new(format!("views.{view:03}.{row}.{cel}"), backdrop));
                (pen, next_row) = (Point::default(), 0);
            }
            let Point { x, y } = pen - rect.corner();
            let page = pages.last_mut().context("no page")?;
            page.cels.push([view.into(), row, cel, x, y]);
            pen.x += rect.width();
            next_row = next_row.max(pen.y + rect.height());
        }
    }
    Ok(pages)
}
