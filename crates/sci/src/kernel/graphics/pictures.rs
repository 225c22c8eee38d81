//! Pics, boxes and lines, the pointer, and effects on the whole screen.

use sci_format::cursor::{Cursor, CursorPixel};
use sci_format::pic::Pic;
use sci_format::resource::ResourceType;
use sci_graphics::{
    BLACK, Edition, GREY, Ink, Layer, Layers, PicOptions, Plane, Point, Rect, SCREEN, Screen, WHITE,
};

use super::{flash, library, present, screen_of};
use crate::kernel::{Args, Binding, Plan};
use crate::{Machine, Result, host};

pub const CALLS: &[Binding] = &[
    Binding::void("DrawPic", draw_pic),
    Binding::value("PicNotValid", pic_not_valid),
    Binding::void("Show", show),
    Binding::void("Graph", graph),
    Binding::pausing_void("ShakeScreen", shake_screen),
    Binding::void("SetCursor", set_cursor),
];

/// A bit of `DrawPic`'s style.
const MIRRORED: u16 = 0x4000;
const SHAKE_DISTANCE: i32 = 10;
/// How long the picture stays aside, and then how long it stays back.
const SHAKE_TICKS: u64 = 3;

/// What `Graph` is asked to do.
mod request {
    pub const COLOUR_COUNT: u16 = 2;
    pub const LINE: u16 = 4;
    pub const SAVE: u16 = 7;
    pub const RESTORE: u16 = 8;
    pub const FILL_WITH_BACKGROUND: u16 = 9;
    pub const FILL_WITH_COLOUR: u16 = 10;
    pub const FILL: u16 = 11;
    pub const SHOW: u16 = 12;
    pub const SHOW_WITH_ACTORS: u16 = 13;
    pub const SET_BANDS: u16 = 14;
}

fn draw_pic(machine: &mut Machine, args: Args) -> Result<()> {
    let pic = library::decode(machine, ResourceType::Pic, args.get(0), Pic::read)?;
    let screen = screen_of(machine);
    // The third argument once meant "overlay", and then came to mean "clear".
    let means_overlay = screen.edition() == Edition::First;
    let options = PicOptions {
        overlay: (args.optional(2)).is_some_and(|flag| (flag != 0) == means_overlay),
        mirrored: args.get(1) & MIRRORED != 0,
        palette: args.get(3).into(),
        ..PicOptions::default()
    };
    screen.draw_pic(&pic, options, args.optional(1).map(|style| style as u8));
    present(machine)
}

fn pic_not_valid(machine: &mut Machine, args: Args) -> Result<u16> {
    let screen = screen_of(machine);
    let before = screen.pending();
    screen.set_pending(args.optional(0).unwrap_or(before));
    Ok(before)
}

fn show(machine: &mut Machine, args: Args) -> Result<()> {
    let layers = Layers(args.get(0));
    let layer = Layer::ALL.into_iter().find(|&layer| layers.has(layer));
    screen_of(machine).look_at(layer.unwrap_or(Layer::Visual));
    present(machine)
}

fn graph(machine: &mut Machine, args: Args) -> Result<()> {
    let (what, args) = (args.get(0), args.skip(1));
    let rect = Rect::between(args.corner(0), args.corner(2));
    let screen = screen_of(machine);
    let port = *screen.canvas().port;
    match what {
        request::COLOUR_COUNT => machine.accumulator = 16,
        request::LINE => line(screen, args),
        request::SAVE => machine.accumulator = screen.save(rect, Layers(args.get(4))),
        request::RESTORE => _ = screen.restore(args.get(0)),
        request::FILL_WITH_BACKGROUND => screen.canvas().erase(rect),
        request::FILL_WITH_COLOUR => screen.canvas().fill(rect, Ink::colour(port.colour)),
        request::FILL => screen.canvas().fill(rect, box_ink(args.skip(4))),
        request::SHOW => screen.canvas().show(rect),
        request::SHOW_WITH_ACTORS => screen.redraw(rect.shifted(port.origin)),
        request::SET_BANDS => screen.set_bands(args.number(0), args.number(1)),
        _ => machine.tolerate(|| format!("Graph has no function {what}"))?,
    }
    present(machine)
}

fn line(screen: &mut Screen, args: Args) {
    let ink = Ink {
        visual: args.ink_value(4).map(|colour| [colour; 2]),
        priority: args.ink_value(5),
        control: args.ink_value(6),
    };
    screen.canvas().line(args.corner(0), args.corner(2), ink);
}

/// The planes to mark, then a value for each of the three.
fn box_ink(args: Args) -> Ink {
    let value =
        |layer: Layer| (Layers(args.get(0)).has(layer)).then(|| args.get(1 + layer as usize) as u8);
    Ink {
        visual: value(Layer::Visual).map(|colour| [colour; 2]),
        priority: value(Layer::Priority),
        control: value(Layer::Control),
    }
}

fn shake_screen(machine: &mut Machine, args: Args) -> Result<Plan> {
    let directions = i32::from(args.optional(1).unwrap_or(1));
    let (down, right) = (directions & 1, directions >> 1 & 1);
    let still = screen_of(machine).shown().clone();
    let mut shaken = Plane::default();
    let offset = Point::new(right * SHAKE_DISTANCE, down * SHAKE_DISTANCE);
    shaken.copy_shifted(&still, SCREEN, offset);
    let shakes = 0..args.optional(0).map_or(1, |count| count as i16);
    let sides = shakes.flat_map(|_| [true, false]);
    Ok(Plan::for_each(sides, move |machine, is_aside| {
        flash(
            machine,
            if is_aside { &shaken } else { &still },
            SHAKE_TICKS,
        )
    }))
}

fn set_cursor(machine: &mut Machine, args: Args) -> Result<()> {
    if args.len() >= 4 {
        let place = SCREEN.nearest(args.point(2) + screen_of(machine).canvas().port.origin);
        let (x, y) = (place.x as i16, place.y as i16);
        machine.host.move_pointer(host::Point { x, y });
    }
    let visible = args.optional(1) != Some(0) && args.signed(0) != -1;
    let id = ResourceType::Cursor.key(args.get(0));
    let shape = match visible {
        true if machine.resources.has(id) => Some(library::decode(
            machine,
            ResourceType::Cursor,
            args.get(0),
            Cursor::read,
        )?),
        true => machine
            .tolerate(|| format!("{id} is missing"))
            .map(|()| None)?,
        false => None,
    };
    machine.host.set_cursor(shape.as_ref().map(pointer));
    Ok(())
}

fn pointer(cursor: &Cursor) -> host::Cursor {
    let (x, y) = cursor.hot_spot();
    let pixels = cursor.pixels.as_flattened();
    host::Cursor {
        pixels: std::array::from_fn(|index| match pixels[index] {
            CursorPixel::Transparent => None,
            CursorPixel::Black => Some(BLACK),
            CursorPixel::Grey => Some(GREY),
            CursorPixel::White => Some(WHITE),
        }),
        hotspot: host::Point {
            x: x as i16,
            y: y as i16,
        },
    }
}
