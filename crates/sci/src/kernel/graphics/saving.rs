//! The screen's part of a saved game.
//!
//! It is a flag for whether there is a screen, its state if so, and the menus. After SCI0, a screen
//! is followed by a version, the colours if there are 256, the text codes and the pointer.

use sci_format::bytes::{Reader, WriteWords};
use sci_graphics::menu::MenuBar;

use super::pointer::Pointer;
use super::{State, controls, screen_of, text};
use crate::kernel::Lifecycle;
use crate::{Fault, Machine, Result};

pub const LIFECYCLE: Lifecycle = Lifecycle {
    name: "graphics",
    save,
    restore,
    restart,
};

const VERSION: u8 = 1;

fn save(machine: &mut Machine) -> Vec<u8> {
    let screen = &machine.kernel.of::<State>().screen;
    let mut out = vec![screen.is_some().into()];
    if let Some(screen) = screen {
        screen.write_state(&mut out);
    }
    machine.kernel.of::<MenuBar>().write(&mut out);
    if screen.is_some() && machine.profile().drawing.later_windows {
        out.push(VERSION);
        let now = machine.host.ticks();
        if let Some(colours) = screen_of(machine).colours() {
            colours.write(&mut out, now);
        }
        let codes = machine.kernel.of::<text::Codes>();
        for list in [&codes.fonts, &codes.colours] {
            out.push_u16(list.len() as u16);
            list.iter().for_each(|&word| out.push_u16(word));
        }
        machine.kernel.of::<Pointer>().write(&mut out);
    }
    out
}

fn restore(machine: &mut Machine, data: &[u8]) -> Result<()> {
    restart(machine)?;
    if data.is_empty() {
        return Ok(());
    }
    let damaged = |error| Fault::new(format!("the saved game's screen is damaged: {error}"));
    if let Some((codes, pointer)) = read(machine, &mut Reader::new(data)).map_err(damaged)? {
        *machine.kernel.of_mut() = codes;
        text::take_codes(machine)?;
        pointer.restore(machine)?;
    }
    Ok(())
}

/// Gives the parts that need resources to be put back.
fn read(
    machine: &mut Machine,
    reader: &mut Reader,
) -> sci_format::Result<Option<(text::Codes, Pointer)>> {
    if reader.u8()? != 0 {
        screen_of(machine).read_state(reader)?;
    }
    *machine.kernel.of_mut() = MenuBar::read(reader)?;
    if reader.remaining() == 0 {
        return Ok(None);
    }
    if reader.u8()? != VERSION {
        return Err(reader.error("it is of a later version"));
    }
    let now = machine.host.ticks();
    if let Some(colours) = screen_of(machine).colours() {
        colours.read(reader, now)?;
    }
    let mut list = || reader.u16().and_then(|count| reader.words(count.into()));
    let (fonts, colours) = (list()?, list()?);
    Ok(Some((
        text::Codes { fonts, colours },
        Pointer::read(reader)?,
    )))
}

fn restart(machine: &mut Machine) -> Result<()> {
    if let Some(screen) = &mut machine.kernel.of_mut::<State>().screen {
        screen.reset();
    }
    *machine.kernel.of_mut() = MenuBar::default();
    *machine.kernel.of_mut() = controls::Caret::default();
    *machine.kernel.of_mut() = text::Reports::default();
    machine.kernel.of_mut::<Pointer>().release();
    Ok(())
}
