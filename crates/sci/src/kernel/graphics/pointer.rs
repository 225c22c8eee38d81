//! The pointer's shape and place.

use sci_format::art;
use sci_format::bytes::{Reader, WriteWords};
use sci_format::cursor::{self, CursorPixel};
use sci_format::resource::ResourceType;
use sci_graphics::{BLACK, GREY, Point, Pose, Rect, SCREEN, WHITE};

use super::{library, screen_of};
use crate::kernel::{Args, Binding};
use crate::{Machine, Result, host};

pub const CALLS: &[Binding] = &[
    Binding::void("SetCursor", set_cursor),
    Binding::void("MoveCursor", move_cursor),
];

/// As the only argument of the later `SetCursor`. Any other shows the pointer.
const HIDE: i16 = 0;
const RELEASE: i16 = -1;
const END_MAGNIFYING: i16 = -2;
/// A view, loop and cel, and perhaps the hot spot.
const MAX_SHAPE_WORDS: usize = 5;

/// What a game with view cursors has asked for.
#[derive(Default)]
pub struct Pointer {
    /// The arguments that chose the cel.
    shape: Vec<u16>,
    is_hidden: bool,
    /// The part of the screen that it stays in.
    pen: Option<Rect>,
}

fn set_cursor(machine: &mut Machine, args: Args) -> Result<()> {
    let profile = machine.profile();
    // Some games of the change-over use both.
    let names_a_cel = profile.drawing.later_queries && matches!(args.len(), 3 | MAX_SHAPE_WORDS);
    if !profile.drawing.view_cursors && !names_a_cel {
        return set_cursor_resource(machine, args);
    }
    let pointer = machine.kernel.of_mut::<Pointer>();
    match (args.len(), args.signed(0)) {
        (0, _) | (1, END_MAGNIFYING) => return Ok(()),
        (1, RELEASE) => pointer.pen = None,
        (1, what) => pointer.is_hidden = what == HIDE,
        (2, _) => return move_cursor(machine, args),
        (4, _) => {
            let pen = Rect::between(args.corner(0), args.corner(2)).intersection(SCREEN);
            pointer.pen = Some(pen).filter(|it| !it.is_empty());
        }
        // A magnifying glass, of which the cel is shown.
        (10, _) => (pointer.shape, pointer.is_hidden) = (args.words()[5..8].to_vec(), false),
        (count, _) => {
            let shape = args.words()[..count.min(MAX_SHAPE_WORDS)].to_vec();
            (pointer.shape, pointer.is_hidden) = (shape, false);
        }
    }
    show(machine)
}

fn show(machine: &mut Machine) -> Result<()> {
    let pointer = machine.kernel.of::<Pointer>();
    if pointer.is_hidden || pointer.shape.is_empty() {
        machine.host.set_cursor(None);
        return Ok(());
    }
    let shape = pointer.shape.clone();
    let args = Args::new(&shape);
    let sheet = library::view(machine, args.get(0))?;
    let pose = Pose::new(args.number(1), args.number(2));
    // Unless told otherwise, it points with its feet.
    let hot_spot = match args.len() {
        MAX_SHAPE_WORDS => args.point(3),
        _ => -sheet.place(pose, Point::default()).corner(),
    };
    let cel = sheet.render(pose, None);
    let pixels = cel
        .pixels
        .iter()
        .map(|&it| (it != cel.transparent).then_some(it));
    let image = host::CursorImage::new(cel.width.into(), pixels.collect(), for_host(hot_spot));
    let palette = screen_of(machine).palette().clone();
    machine.host.set_cursor_image(image, &palette);
    Ok(())
}

fn for_host(Point { x, y }: Point) -> host::Point {
    let (x, y) = (x as i16, y as i16);
    host::Point { x, y }
}

/// To a place in the current port.
fn move_cursor(machine: &mut Machine, args: Args) -> Result<()> {
    if args.len() >= 2 {
        let place = SCREEN.nearest(args.point(0) + screen_of(machine).canvas().port.origin);
        machine.host.move_pointer(for_host(place));
    }
    Ok(())
}

/// Brings a pointer that has left the part of the screen that it must stay in back there.
pub fn confine(machine: &mut Machine, at: host::Point) -> host::Point {
    let Some(pen) = machine.kernel.of::<Pointer>().pen else {
        return at;
    };
    let inside = for_host(pen.nearest(Point::new(at.x.into(), at.y.into())));
    if inside != at {
        machine.host.move_pointer(inside);
    }
    inside
}

/// A cursor's number, whether it is seen, and perhaps its place.
fn set_cursor_resource(machine: &mut Machine, args: Args) -> Result<()> {
    move_cursor(machine, args.skip(2))?;
    let visible = args.optional(1) != Some(0) && args.signed(0) != -1;
    let key = ResourceType::Cursor.key(args.get(0));
    let has_hot_spot = machine.profile().drawing.later_queries;
    let read = |data: &[u8]| match has_hot_spot {
        true => art::Cursor::read(data),
        false => cursor::Cursor::read(data).map(art::Cursor::from),
    };
    let shape = match visible {
        true => machine.resources.load_optional(key, read)?,
        false => None,
    };
    if visible && shape.is_none() {
        machine.tolerate(|| format!("{key} is missing"))?;
    }
    machine.host.set_cursor(shape.as_ref().map(in_ega_colours));
    Ok(())
}

fn in_ega_colours(cursor: &art::Cursor) -> host::Cursor {
    let (x, y) = cursor.hot_spot;
    let pixels = cursor.pixels.as_flattened();
    host::Cursor {
        pixels: std::array::from_fn(|index| match pixels[index] {
            CursorPixel::Transparent => None,
            CursorPixel::Black => Some(BLACK),
            CursorPixel::Grey => Some(GREY),
            CursorPixel::White => Some(WHITE),
        }),
        hotspot: for_host(Point::new(x.into(), y.into())),
    }
}

impl Pointer {
    pub(super) fn write(&self, out: &mut Vec<u8>) {
        let pen = self.pen.unwrap_or_default();
        for edge in [pen.left, pen.top, pen.right, pen.bottom] {
            out.push_u16(edge as u16);
        }
        out.extend([self.is_hidden.into(), self.shape.len() as u8]);
        self.shape.iter().for_each(|&word| out.push_u16(word));
    }

    pub(super) fn read(reader: &mut Reader) -> sci_format::Result<Self> {
        let mut edge = || reader.u16().map(i32::from);
        let pen = Rect::new(edge()?, edge()?, edge()?, edge()?).intersection(SCREEN);
        let (is_hidden, count) = (reader.u8()? != 0, reader.u8()?);
        Ok(Self {
            pen: Some(pen).filter(|it| !it.is_empty()),
            is_hidden,
            shape: reader.words(count.into())?,
        })
    }

    pub(super) fn restore(self, machine: &mut Machine) -> Result<()> {
        let has_shape = !self.shape.is_empty();
        *machine.kernel.of_mut() = self;
        if has_shape { show(machine) } else { Ok(()) }
    }

    pub(super) fn release(&mut self) {
        self.pen = None;
    }
}
