//! Text outside controls, and telling the host what the player can read.

use sci_format::resource::ResourceType;
use sci_graphics::text::{self, Align, TextStyle};
use sci_graphics::{BLACK, Edition, Handle, Ink, Layers, Point, Port, Rect, SCREEN};

use super::{library, present, screen_of};
use crate::kernel::languages::as_shown;
use crate::kernel::{Args, Binding};
use crate::machine::memory::{FIRST_POINTER, element};
use crate::{Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::value("Display", display),
    Binding::void("TextSize", text_size),
    Binding::void("TextFonts", |machine, args| {
        machine.kernel.of_mut::<Codes>().fonts = args.words().to_vec();
        take_codes(machine)
    }),
    Binding::void("TextColors", |machine, args| {
        machine.kernel.of_mut::<Codes>().colours = args.words().to_vec();
        take_codes(machine)
    }),
];

/// The codes of `Display`'s options.
mod option {
    pub const AT: u16 = 100;
    pub const ALIGN: u16 = 101;
    pub const COLOUR: u16 = 102;
    pub const BACKGROUND: u16 = 103;
    pub const DIMMED: u16 = 104;
    pub const FONT: u16 = 105;
    pub const WIDTH: u16 = 106;
    pub const SAVE: u16 = 107;
    pub const RESTORE: u16 = 108;
    pub const DO_NOT_SHOW: u16 = 121;
}

/// Between a text and its subtitle.
pub(super) const SUBTITLE_RULE: &[u8] = b"\r----------\r";

/// A dialog's labels past this many are reported even if they were before.
const MAX_REMEMBERED_LABELS: usize = 256;

/// Keeps what is merely drawn again out of the transcript.
#[derive(Default)]
pub struct Reports {
    labels: Vec<Vec<u8>>,
    pub(super) status: Vec<u8>,
    /// What the player has typed, reported when the dialog ends.
    pub(super) typed: Vec<u8>,
}

/// The fonts and colours that codes in a text choose from.
#[derive(Default)]
pub struct Codes {
    pub(super) fonts: Vec<u16>,
    pub(super) colours: Vec<u16>,
}

/// Hands the [`Codes`] to the screen. Games list fonts that they lack.
pub(super) fn take_codes(machine: &mut Machine) -> Result<()> {
    let Codes { fonts, colours } = machine.kernel.of();
    let colours = colours.iter().map(|&colour| colour as u8).collect();
    let fonts = fonts.clone().into_iter().map(|number| {
        let is_there = machine.resources.has(ResourceType::Font.key(number));
        is_there.then(|| library::font(machine, number)).transpose()
    });
    let fonts = fonts.collect::<Result<_>>()?;
    let typography = screen_of(machine).typography();
    (typography.fonts, typography.colours) = (fonts, colours);
    Ok(())
}

pub(super) fn report(machine: &mut Machine, text: &[u8]) {
    let text = &screen_of(machine).typography().without_codes(text);
    if !text.trim_ascii().is_empty() {
        let text = machine.code_page().decode(text);
        machine.host.text_shown(&text);
    }
}

/// Reports a button or a list's entry, once a dialog.
pub(super) fn report_label(machine: &mut Machine, text: &[u8]) {
    let labels = &mut machine.kernel.of_mut::<Reports>().labels;
    if !labels.iter().any(|label| label == text) {
        labels.truncate(MAX_REMEMBERED_LABELS);
        labels.push(text.to_vec());
        report(machine, text);
    }
}

pub(super) fn report_new_dialog(machine: &mut Machine) {
    let reports = machine.kernel.of_mut::<Reports>();
    reports.labels.clear();
    let typed = std::mem::take(&mut reports.typed);
    report(machine, &typed);
}

struct Options {
    /// With the pen, font and colour to use.
    port: Port,
    align: Align,
    background: Option<u8>,
    width: i32,
    save: bool,
    show: bool,
    restore: Option<Handle>,
}

fn read_options(machine: &mut Machine, args: Args) -> Result<Options> {
    let mut options = Options {
        port: Port {
            colour: BLACK,
            dimmed: false,
            ..*screen_of(machine).canvas().port
        },
        align: Align::Left,
        background: None,
        width: -1,
        save: false,
        show: true,
        restore: None,
    };
    let mut words = args.words().iter().copied();
    while let Some(code) = words.next() {
        let mut value = || words.next().unwrap_or(0) as i16;
        match code {
            option::AT => options.port.pen = Point::new(value().into(), value().into()),
            option::ALIGN => options.align = Align::from_code(value()),
            option::COLOUR => options.port.colour = value() as u8,
            option::BACKGROUND => {
                options.background = Some(value()).filter(|&c| c != -1).map(|c| c as u8)
            }
            option::DIMMED => options.port.dimmed = value() != 0,
            option::FONT => options.port.font = value() as u16,
            option::WIDTH => options.width = value().into(),
            option::SAVE => options.save = true,
            option::RESTORE => options.restore = Some(value() as Handle),
            option::DO_NOT_SHOW => options.show = false,
            _ => machine.tolerate(|| format!("Display has no option {code}"))?,
        }
    }
    Ok(options)
}

fn display(machine: &mut Machine, args: Args) -> Result<u16> {
    let text_words = if args.get(0) < FIRST_POINTER { 2 } else { 1 };
    let options = read_options(machine, args.skip(text_words))?;
    let saved = if let Some(handle) = options.restore {
        let screen = screen_of(machine);
        if let Some(area) = screen.restore(handle) {
            screen.redraw(area);
        }
        0
    } else {
        let (text, _) = machine.text_argument(args, 0)?;
        draw(
            machine,
            &as_shown(machine, &text, Some(SUBTITLE_RULE)),
            &options,
        )?
    };
    present(machine)?;
    Ok(saved)
}

fn draw(machine: &mut Machine, text: &[u8], options: &Options) -> Result<Handle> {
    let font = library::font(machine, options.port.font)?;
    let stays_inside = machine.profile().drawing.text_stays_inside;
    let screen = screen_of(machine);
    let (width, height) = screen.typography().measure(&font, text, options.width);
    let mut rect = Rect::sized(options.port.pen, width, height);
    if stays_inside {
        let room = Point::new(SCREEN.right - rect.right, SCREEN.bottom - rect.bottom);
        rect = rect.shifted(Point::new(room.x.min(0), room.y.min(0)));
    }
    let shows = options.show && screen.pending() == 0;
    let saved = options.save.then(|| screen.save(rect, Layers::VISUAL));
    let keeps_settings = screen.edition() == Edition::First;
    let mut canvas = screen.canvas();
    canvas.port.pen = options.port.pen;
    if keeps_settings {
        *canvas.port = options.port;
    }
    if let Some(colour) = options.background {
        canvas.fill(rect, Ink::colour(colour));
    }
    let style = TextStyle {
        dimmed: options.port.dimmed,
        ..TextStyle::new(&font, options.port.colour)
    };
    canvas.paragraph(style, text, rect, options.align);
    if shows {
        canvas.show(rect);
    }
    report(machine, text);
    Ok(saved.unwrap_or(0))
}

/// Fills in four words: top, left, bottom and right. A fifth argument goes before a subtitle.
fn text_size(machine: &mut Machine, args: Args) -> Result<()> {
    let rule = (args.get(4) != 0).then(|| machine.memory.string(args.get(4)));
    let text = as_shown(machine, machine.memory.string(args.get(1)), rule);
    let (width, height) = match (&text[..], args.number(3)) {
        // One line has its height even if it is empty. A missing font does no harm here.
        ([], ..0) => (
            0,
            (library::font(machine, args.get(2))).map_or(0, |it| text::line_height(&it)),
        ),
        ([], width) => (width, 0),
        (_, width) => {
            let font = library::font(machine, args.get(2))?;
            screen_of(machine).typography().measure(&font, &text, width)
        }
    };
    if args.get(0) == 0 {
        return machine.tolerate(|| "TextSize has nowhere to put its result".into());
    }
    for (index, value) in (0..).zip([0, 0, height, width]) {
        (machine.memory).set_word(element(args.get(0), index), value as u16);
    }
    Ok(())
}
