//! Ports and windows.

use sci_graphics::{Point, PortId, Rect, WindowSpec, window_style};

use super::controls::Caret;
use super::library::{self, SYSTEM_FONT};
use super::{point_of, present, screen_of, set_point, text};
use crate::kernel::languages::as_shown;
use crate::kernel::{Args, Binding, costs};
use crate::{Fault, Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::value("NewWindow", new_window),
    Binding::void("DisposeWindow", dispose_window),
    Binding::value("GetPort", |m, _| Ok(screen_of(m).current_port().0)),
    Binding::void("SetPort", set_port),
    Binding::void("GlobalToLocal", |m, args| shift(m, args, |by| -by)),
    Binding::void("LocalToGlobal", |m, args| shift(m, args, |by| by)),
];

/// A second rectangle, of what the window covers, may follow the first.
fn new_window(machine: &mut Machine, args: Args) -> Result<u16> {
    let inside = rect(args);
    let has_two_rects = args.len() > 9;
    let covered =
        Some(rect(args.skip(4))).filter(|it| has_two_rects && it.right != 0 && it.bottom != 0);
    let args = args.skip(if has_two_rects { 4 } else { 0 });
    let style = args.get(5);
    let title = match style & window_style::TITLED {
        0 => Vec::new(),
        _ => as_shown(machine, machine.memory.string(args.get(4)), None),
    };
    let font = (!title.is_empty()).then(|| library::font(machine, SYSTEM_FONT));
    let font = font.transpose()?;
    let spec = WindowSpec {
        rect: inside,
        style,
        title: font.as_deref().map(|font| (&title[..], font)),
        hides_actors: args.ink_value(6).is_some(),
        colour: args.get(7) as u8,
        background: args
            .optional(8)
            .map_or(screen_of(machine).white(), |colour| colour as u8),
    };
    let window = screen_of(machine).open_window_over(&spec, covered);
    let window = window.ok_or_else(|| Fault::new("too many windows are open"))?;
    costs::open_window(machine, window.0, &title)?;
    text::report_new_dialog(machine);
    text::report(machine, &title);
    present(machine)?;
    Ok(window.0)
}

/// Top, left, bottom and right.
fn rect(args: Args) -> Rect {
    let (start, end) = (args.corner(0), args.corner(2));
    Rect::new(start.x, start.y, end.x, end.y)
}

fn dispose_window(machine: &mut Machine, args: Args) -> Result<()> {
    let (window, with_actors) = (args.get(0), args.get(1) == 0);
    if !screen_of(machine).close_window(PortId(window), with_actors) {
        machine.tolerate(|| format!("there is no window {window} to dispose of"))?;
    }
    costs::close_window(machine, window);
    *machine.kernel.of_mut::<Caret>() = Caret::default();
    text::report_new_dialog(machine);
    present(machine)
}

/// Takes a port, or else new bounds for the pic port and then the y and x of its origin.
/// One more argument resets the bands.
fn set_port(machine: &mut Machine, args: Args) -> Result<()> {
    let screen = screen_of(machine);
    if args.len() >= 6 {
        let port = screen.canvas_of(PortId::PIC).port;
        (port.bounds, port.origin) = (rect(args), args.corner(4));
        if args.len() > 6 {
            screen.reset_bands();
        }
    } else if !screen.select_port(PortId(args.get(0))) {
        machine.tolerate(|| format!("there is no port {}", args.get(0)))?;
    }
    Ok(())
}

fn shift(machine: &mut Machine, args: Args, direction: fn(Point) -> Point) -> Result<()> {
    let object = args.get(0);
    if object != 0 {
        let by = direction(screen_of(machine).canvas().port.origin);
        set_point(machine, object, point_of(machine, object) + by);
    }
    Ok(())
}
