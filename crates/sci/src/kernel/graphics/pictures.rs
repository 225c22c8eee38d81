//! Pics, boxes and lines, and effects on the whole screen.

use sci_format::art::Pic;
use sci_format::profile::Art;
use sci_format::resource::ResourceType;
use sci_graphics::{Edition, Ink, Layer, Layers, PicOptions, Plane, Point, Rect, SCREEN, Screen};

use super::{flash, library, palettes, present, screen_of};
use crate::kernel::{Args, Binding, Plan};
use crate::{Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::void("DrawPic", draw_pic),
    Binding::value("PicNotValid", pic_not_valid),
    Binding::void("Show", show),
    Binding::void("Graph", graph),
    Binding::pausing_void("ShakeScreen", shake_screen),
    Binding::void("ShowMovie", |machine, _| {
        machine.tolerate(|| "ShowMovie leaves the film out".into())
    }),
    // Only the interpreters for Windows have these pictures, and `Platform` says DOS.
    Binding::value("Portrait", |_, _| Ok(0)),
    // The other mode is for films, and looks the same.
    Binding::void("SetVideoMode", |_, _| Ok(())),
    Binding::void("ShiftScreen", |machine, _| {
        machine.tolerate(|| "ShiftScreen does nothing".into())
    }),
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
    /// For a display with finer pixels.
    pub const SAVE_FINE: u16 = 15;
}

fn draw_pic(machine: &mut Machine, args: Args) -> Result<()> {
    let art = machine.profile().art;
    let pic = library::decode(machine, ResourceType::Pic, args.get(0), |it| {
        Pic::read(it, art)
    })?;
    if art != Art::Ega {
        palettes::load(machine, palettes::FIRST_PALETTE)?;
    }
    let screen = screen_of(machine);
    // The third argument once meant "overlay", and then came to mean "clear".
    let means_overlay = screen.edition() == Edition::First;
    let options = PicOptions {
        overlay: (args.optional(2)).is_some_and(|flag| (flag != 0) == means_overlay),
        mirrored: args.get(1) & MIRRORED != 0,
        palette: args.get(3).into(),
        ..PicOptions::default()
    };
    screen.draw_any_pic(&pic, options, args.optional(1));
    palettes::follow_pic(machine, args.get(0))?;
    present(machine)
}

fn pic_not_valid(machine: &mut Machine, args: Args) -> Result<u16> {
    let screen = screen_of(machine);
    let before = screen.hold();
    screen.set_hold(args.optional(0).unwrap_or(before));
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
        request::COLOUR_COUNT => machine.accumulator = u16::from(screen.white()) + 1,
        request::LINE => line(screen, args),
        request::SAVE => machine.accumulator = screen.save(rect, Layers(args.get(4))),
        request::SAVE_FINE => machine.accumulator = screen.save(rect, Layers::VISUAL),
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
    let mut shaken = Plane::of_bytes();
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
