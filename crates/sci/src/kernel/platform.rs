//! What games ask of the computer, which is a PC with DOS and a hard disk.

use super::{Args, Binding, no_such_function};
use crate::host::Stream;
use crate::{Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::value("Platform", platform),
    Binding::void("SetQuitStr", set_last_words),
    Binding::void("DbugStr", |machine, args| {
        let line = text_of(machine, args) + "\n";
        machine.print(Stream::Error, &line)
    }),
    // Sierra's interpreter does nothing either.
    Binding::void("Empty", |_, _| Ok(())),
];

const DOS: u16 = 1;

#[derive(Default)]
struct LastWords(Option<String>);

fn platform(machine: &mut Machine, args: Args) -> Result<u16> {
    const WHICH: u16 = 4;
    const IS_LOW_RESOLUTION: u16 = 5;
    const LAST_FUNCTION: u16 = 7;
    match args.optional(0) {
        None | Some(0 | WHICH) => Ok(DOS),
        Some(IS_LOW_RESOLUTION) => Ok(1),
        // The others concern the Macintosh, Windows and the speed of a CD drive.
        Some(..=LAST_FUNCTION) => Ok(0),
        Some(other) => no_such_function(machine, "Platform", other),
    }
}

fn text_of(machine: &Machine, args: Args) -> String {
    let text = machine
        .code_page()
        .decode(machine.memory.string(args.get(0)));
    sci_format::printable(&text.replace('\r', "")).to_string()
}

fn set_last_words(machine: &mut Machine, args: Args) -> Result<()> {
    machine.kernel.of_mut::<LastWords>().0 = Some(text_of(machine, args));
    Ok(())
}

/// Prints what the game wants said once it has ended.
pub(super) fn say_last_words(machine: &mut Machine) -> Result<()> {
    match machine.kernel.of_mut::<LastWords>().0.take() {
        Some(text) => machine.print(Stream::Error, &format!("{}\n", text.trim_end())),
        None => Ok(()),
    }
}
