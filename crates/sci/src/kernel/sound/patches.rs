//! Hands the game's instruments to the sound driver.

use sci_format::patch::ADLIB_PATCH;
use sci_format::resource::ResourceType;

use crate::{Machine, Result};

const MT32_PATCH: u16 = 1;
const GENERAL_MIDI_PATCH: u16 = 4;

#[derive(Default)]
struct IsLoaded(bool);

pub fn load(machine: &mut Machine) -> Result<()> {
    if std::mem::replace(&mut machine.kernel.of_mut::<IsLoaded>().0, true) {
        return Ok(());
    }
    let (resources, player) = (&machine.resources, machine.host.sound());
    let key = |number| ResourceType::Patch.key(number);
    let [mt32, table] = [MT32_PATCH, GENERAL_MIDI_PATCH].map(|it| resources.load(key(it)).ok());
    player.set_midi_patches(mt32.as_deref(), table.as_deref());
    resources.load_optional(key(ADLIB_PATCH), |data| player.read_bank(data))?;
    Ok(())
}
