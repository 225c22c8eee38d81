//! The kernel calls: one module a family.
//!
//! A family lists its calls by name in `CALLS`, which goes into [`FAMILIES`]. If it has state, that
//! is a type of its own in the machine's [`State`], and a [`Lifecycle`] in [`LIFECYCLES`] saves and
//! resets it.

mod by_number;
mod costs;
mod events;
mod file_io;
mod files;
mod format;
pub(crate) mod graphics;
mod inspection;
pub(crate) mod languages;
pub(crate) mod lists;
mod math;
mod memory;
mod messages;
pub(crate) mod parser;
mod paths;
mod platform;
mod saves;
mod scripts;
mod sort;
mod sound;
pub(crate) mod strings;
mod time;

use sci_format::kernel::KernelTable;
use sci_format::profile::Profile;

pub use self::by_number::{Call, call};
pub use crate::machine::binding::Args;
pub use crate::machine::state::State;
use crate::machine::{Binding, Inline, Kernel, Plan};
use crate::{Machine, Result};

const FAMILIES: &[&[Binding]] = &[
    // One to a line.
    events::CALLS,
    file_io::CALLS,
    files::CALLS,
    graphics::avoider::CALLS,
    graphics::cast::CALLS,
    graphics::controls::CALLS,
    graphics::menus::CALLS,
    graphics::movement::CALLS,
    graphics::palettes::CALLS,
    graphics::pictures::CALLS,
    graphics::pointer::CALLS,
    graphics::text::CALLS,
    graphics::windows::CALLS,
    inspection::CALLS,
    languages::CALLS,
    lists::CALLS,
    math::CALLS,
    memory::CALLS,
    messages::CALLS,
    parser::CALLS,
    paths::CALLS,
    platform::CALLS,
    saves::CALLS,
    scripts::CALLS,
    sort::CALLS,
    sound::CALLS,
    sound::speech::CALLS,
    strings::CALLS,
    time::CALLS,
];

/// In the order in which they are restored and restarted.
pub(crate) const LIFECYCLES: &[Lifecycle] = &[
    // One to a line.
    sound::LIFECYCLE,
    graphics::LIFECYCLE,
    parser::LIFECYCLE,
];

/// How a family's state takes part in saving, restoring and restarting.
pub struct Lifecycle {
    /// Names the family's section of a saved game, for good.
    pub name: &'static str,
    pub save: fn(&mut Machine) -> Vec<u8>,
    /// Gets what `save` gave, or nothing from a game saved before the family had a section.
    /// The memory is restored already and the hunk is empty; `replay` is sent afterwards.
    pub restore: fn(&mut Machine, &[u8]) -> Result<()>,
    /// The memory and the hunk are empty already; `play` is sent afterwards.
    pub restart: fn(&mut Machine) -> Result<()>,
}

fn named(name: &str) -> Option<Binding> {
    let mut calls = FAMILIES.iter().copied().flatten();
    calls.find(|call| call.name == name).copied()
}

/// Whether the game's kernel came after SCI0's, from which it differs in small ways.
fn is_later(machine: &Machine) -> bool {
    machine.profile().kernel != KernelTable::Sci0
}

/// For a first argument that selects nothing.
fn no_such_function(machine: &Machine, call: &str, function: u16) -> Result<u16> {
    machine.tolerate(|| format!("{call} has no function {function}"))?;
    Ok(0)
}

/// Gives each call the number that it has in a game.
pub(crate) fn bind(profile: &Profile) -> Kernel {
    Kernel {
        calls: profile.kernel.names().map(named).collect(),
        finish: |machine| {
            files::close_all(machine).and_then(|()| platform::say_last_words(machine))
        },
    }
}

#[cfg(test)]
mod tests {
    use sci_format::profile::Target;

    use super::*;

    #[test]
    fn no_call_is_misspelt_or_listed_twice() {
        let listed: usize = FAMILIES.iter().map(|calls| calls.len()).sum();
        let bound = Target::ALL.iter().flat_map(|it| bind(&it.profile()).calls);
        let names: std::collections::BTreeSet<_> = bound.flatten().map(|it| it.name).collect();
        assert_eq!(names.len(), listed);
    }

    #[test]
    fn a_call_has_the_number_that_the_profile_gives_it() {
        for (target, number) in [(Target::Sci0, 0x3f), (Target::Sci11, 0x3b)] {
            let kernel = bind(&target.profile());
            assert_eq!(kernel.call(number).unwrap().name, "DeleteKey");
        }
    }
}
