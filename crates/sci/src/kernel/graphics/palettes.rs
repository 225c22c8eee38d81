//! The calls that change the 256 colours. On an EGA they do nothing.

use sci_format::art::Palette;
use sci_format::profile::Art;
use sci_format::resource::ResourceType;
use sci_graphics::{Colours, Course, EGA_PALETTE, Rgb};

use super::{library, present, screen_of};
use crate::kernel::{Args, Binding};
use crate::{Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::void("Palette", palette),
    Binding::void("PalVary", pal_vary),
    Binding::void("AssertPalette", assert_palette),
];

/// The palette with which a game starts.
pub(super) const FIRST_PALETTE: u16 = 999;

/// What `Palette` is asked to do.
mod request {
    pub const LOAD: u16 = 1;
    pub const SET_FLAGS: u16 = 2;
    pub const CLEAR_FLAGS: u16 = 3;
    pub const INTENSITY: u16 = 4;
    pub const FIND: u16 = 5;
    pub const CYCLE: u16 = 6;
    pub const SAVE: u16 = 7;
    pub const RESTORE: u16 = 8;
}

/// What `PalVary` is asked to do.
mod vary {
    pub const START: u16 = 0;
    pub const REVERSE: u16 = 1;
    pub const STEP: u16 = 2;
    pub const END: u16 = 3;
    pub const TARGET: u16 = 4;
    pub const PACE: u16 = 5;
    pub const PAUSE: u16 = 6;
}

/// As `LOAD`'s second argument: every colour gets its own slot.
const IMPOSE: u16 = 2;
/// As an argument of `REVERSE`: as it was.
const UNCHANGED: u16 = 0xffff;
const WHOLE_WAY: i16 = 64;

/// Games ask for palettes that they lack.
pub(super) fn load(machine: &Machine, number: u16) -> Result<Option<Palette>> {
    let key = ResourceType::Palette.key(number);
    Ok(machine.resources.load_optional(key, Palette::read)?)
}

/// Gives `None` on an EGA.
fn change<T>(machine: &mut Machine, change: impl FnOnce(&mut Colours) -> T) -> Option<T> {
    screen_of(machine).colours().map(change)
}

fn palette(machine: &mut Machine, args: Args) -> Result<()> {
    let (what, args) = (args.get(0), args.skip(1));
    let range = args.get(0)..args.get(1);
    let now = machine.host.ticks();
    match what {
        request::FIND => {
            let rgb = [0, 1, 2].map(|index| args.get(index) as u8);
            let found = change(machine, |colours| colours.nearest(rgb));
            machine.accumulator = found.map_or_else(|| nearest_of_ega(rgb), u16::from);
        }
        request::LOAD..=request::RESTORE if machine.profile().art == Art::Ega => {}
        request::LOAD => match load(machine, args.get(0))? {
            Some(it) if args.get(1) == IMPOSE => _ = change(machine, |colours| colours.impose(&it)),
            Some(it) => _ = change(machine, |colours| colours.admit(&it)),
            None => {}
        },
        request::SET_FLAGS | request::CLEAR_FLAGS => {
            // Black and white stay in use.
            let range = range.start.max(1)..range.end.min(255);
            change(machine, |it| {
                it.mark(range, args.get(2) as u8, what == request::SET_FLAGS)
            });
        }
        request::INTENSITY => {
            let range = range.start.max(1)..range.end.min(255);
            change(machine, |it| it.set_intensity(range, args.get(2) as u8));
            if args.get(3) == 0 {
                screen_of(machine).show_colours();
            }
        }
        request::CYCLE => {
            for &[from, to, pace] in args.words().as_chunks().0 {
                if change(machine, |it| it.cycle(from..to, pace as i16, now)) == Some(true) {
                    screen_of(machine).show_colours();
                }
            }
        }
        request::SAVE => {
            let saved = change(machine, |it| it.to_palette().write(Art::Vga));
            machine.accumulator = machine.hunk.allocate(saved.unwrap_or_default())?;
        }
        request::RESTORE if args.get(0) == 0 => {}
        request::RESTORE => match machine.hunk.get(args.get(0)).map(Palette::read) {
            Some(Ok(saved)) => _ = change(machine, |colours| colours.impose(&saved)),
            _ => machine.tolerate(|| format!("${:04x} is no saved palette", args.get(0)))?,
        },
        _ => machine.tolerate(|| format!("Palette has no function {what}"))?,
    }
    present(machine)
}

fn nearest_of_ega(rgb: Rgb) -> u16 {
    let distance = |other: &Rgb| -> u32 {
        let channels = other.iter().zip(rgb);
        channels.map(|(a, b)| u32::from(a.abs_diff(b))).sum()
    };
    let nearest = (0..).zip(&EGA_PALETTE).min_by_key(|it| distance(it.1));
    nearest.map_or(0, |it| it.0)
}

fn assert_palette(machine: &mut Machine, args: Args) -> Result<()> {
    if let Some(palette) = library::view(machine, args.get(0))?.palette() {
        change(machine, |colours| colours.impose(palette));
    }
    present(machine)
}

/// Takes the strides of a variation that are due.
pub(super) fn keep_varying(machine: &mut Machine) {
    let now = machine.host.ticks();
    change(machine, |colours| colours.vary(now));
}

/// While colours vary, a pic's number also names the palette that they go to.
pub(super) fn follow_pic(machine: &mut Machine, number: u16) -> Result<()> {
    if change(machine, |it| it.variation().is_some()) == Some(true) {
        let target = load(machine, number)?;
        change(machine, |it| it.retarget(target.as_ref()));
    }
    Ok(())
}

fn pal_vary(machine: &mut Machine, args: Args) -> Result<()> {
    let (what, args) = (args.get(0), args.skip(1));
    keep_varying(machine);
    let now = machine.host.ticks();
    let target = match what {
        vary::START | vary::TARGET => load(machine, args.get(0))?,
        vary::REVERSE..=vary::PAUSE => None,
        _ => return machine.tolerate(|| format!("PalVary has no function {what}")),
    };
    let result = change(machine, |colours| {
        match (what, target) {
            (vary::START, target) => {
                let course = Course {
                    ticks: args.get(1),
                    stop: args.optional(2).map_or(WHOLE_WAY, |stop| stop as i16),
                    stride: args.optional(3).map_or(1, |stride| stride as i16),
                };
                return target
                    .is_some_and(|it| colours.start_variation(&it, course, now))
                    .into();
            }
            (vary::END, _) => colours.end_variation(),
            (_, Some(target)) => colours.add_to_target(&target),
            _ => {}
        }
        let Some(variation) = colours.variation() else {
            return 0;
        };
        match what {
            vary::REVERSE => variation.steer(reversed(variation.course(), args), now),
            vary::PACE => variation.steer(
                Course {
                    ticks: args.get(0),
                    ..variation.course()
                },
                now,
            ),
            vary::PAUSE => variation.pause(args.get(0) != 0),
            _ => {}
        }
        variation.step() as u16
    });
    if matches!(
        what,
        vary::START | vary::REVERSE | vary::STEP | vary::TARGET
    ) {
        machine.accumulator = result.unwrap_or(0);
    }
    present(machine)
}

/// The arguments are the ticks, the step to stop at and the stride.
fn reversed(course: Course, args: Args) -> Course {
    let given = |index| args.optional(index).filter(|&it| it != UNCHANGED);
    Course {
        ticks: given(0).unwrap_or(course.ticks),
        stop: args.signed(1),
        stride: given(2)
            .map_or(course.stride, |it| it as i16)
            .saturating_neg(),
    }
}
