//! `DoSound` in each generation's numbering, and the calls for speech.

mod later;
mod patches;
mod sci0;
pub(super) mod speech;

use sci_audio::Source;
use sci_format::profile::SoundCalls;

pub(super) use self::sci0::deliver_cues;
use super::{Binding, Lifecycle};
use crate::{Fault, Machine, Result};

pub const CALLS: &[Binding] = &[Binding::value("DoSound", |machine, args| {
    match is_sci0(machine) {
        true => sci0::do_sound(machine, args),
        false => later::do_sound(machine, args),
    }
})];

pub const LIFECYCLE: Lifecycle = Lifecycle {
    name: "sound",
    save: |machine| match is_sci0(machine) {
        true => machine.host.sound().save(),
        false => machine.host.sound().save_pieces(),
    },
    restore,
    restart,
};

fn is_sci0(machine: &Machine) -> bool {
    machine.profile().sound_calls == SoundCalls::Sci0
}

fn restart(machine: &mut Machine) -> Result<()> {
    machine.host.sound().clear();
    Ok(())
}

/// A sound that has been lost since the game was saved is no reason to lose the game.
fn restore(machine: &mut Machine, saved: &[u8]) -> Result<()> {
    if saved.is_empty() {
        return restart(machine);
    }
    patches::load(machine)?;
    let resources = machine.resources.clone();
    let restored = match is_sci0(machine) {
        true => (machine.host.sound()).restore(saved, |number| {
            sci0::read(&resources, number).unwrap_or_default()
        }),
        false => machine.host.sound().restore_pieces(saved, |number| {
            let source = later::source(&resources, number).ok().flatten();
            source.unwrap_or(Source::Song(Default::default()))
        }),
    };
    restored.map_err(|error| Fault::new(format!("the saved game's sounds are damaged: {error}")))
}
