//! The kernel calls: one module a family.
//!
//! A family lists its calls by name in `CALLS`, which goes into [`FAMILIES`]. If it has state,
//! that is a field of [`State`], and a [`Lifecycle`] in [`LIFECYCLES`] saves and resets it.

mod costs;
mod events;
pub(crate) mod files;
mod format;
mod graphics;
mod inspection;
pub(crate) mod lists;
pub(crate) mod math;
mod parser;
pub(crate) mod saves;
mod scripts;
mod sound;
mod strings;
mod time;

use std::sync::LazyLock;

use sci_format::kernel::NAMES;

use crate::{Machine, Result};

const FAMILIES: &[&[(&str, Call)]] = &[
    // One to a line.
    events::CALLS,
    files::CALLS,
    graphics::cast::CALLS,
    graphics::controls::CALLS,
    graphics::menus::CALLS,
    graphics::movement::CALLS,
    graphics::pictures::CALLS,
    graphics::text::CALLS,
    graphics::windows::CALLS,
    inspection::CALLS,
    lists::CALLS,
    math::CALLS,
    parser::CALLS,
    saves::CALLS,
    scripts::CALLS,
    sound::CALLS,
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

/// What the families keep between calls.
#[derive(Default)]
pub struct State {
    files: files::State,
    graphics: graphics::Graphics,
    parser: parser::State,
    saves: saves::State,
    sound: sound::State,
    time: time::State,
}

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

#[derive(Clone, Copy)]
pub enum Call {
    /// The result goes to the accumulator.
    Value(fn(&mut Machine, Args) -> Result<u16>),
    /// The accumulator stays as it is.
    Void(fn(&mut Machine, Args) -> Result<()>),
}

/// The arguments of a kernel call, numbered from 0.
#[derive(Debug, Clone, Copy)]
pub struct Args<'a>(&'a [u16]);

impl<'a> Args<'a> {
    pub fn new(words: &'a [u16]) -> Self {
        Self(words)
    }

    pub fn len(self) -> usize {
        self.0.len()
    }

    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    /// 0 if it was not passed.
    #[inline]
    pub fn get(self, index: usize) -> u16 {
        self.optional(index).unwrap_or(0)
    }

    #[inline]
    pub fn signed(self, index: usize) -> i16 {
        self.get(index) as i16
    }

    #[inline]
    pub fn optional(self, index: usize) -> Option<u16> {
        self.0.get(index).copied()
    }

    /// Those from `index` on, numbered from 0 again.
    pub fn skip(self, index: usize) -> Self {
        Self(self.0.get(index..).unwrap_or_default())
    }

    pub fn words(self) -> &'a [u16] {
        self.0
    }
}

static TABLE: LazyLock<[Option<Call>; NAMES.len()]> = LazyLock::new(|| {
    let calls = || FAMILIES.iter().copied().flatten();
    NAMES.map(|name| calls().find(|call| call.0 == name).map(|call| call.1))
});

#[inline]
pub fn call(number: u16) -> Option<Call> {
    *TABLE.get(usize::from(number))?
}

/// Whether a call is sure neither to send a message nor to look at the running calls.
pub(crate) fn runs_no_script(number: u16) -> bool {
    let families = [lists::CALLS, math::CALLS, scripts::CALLS, strings::CALLS];
    let name = sci_format::kernel::name(number);
    families
        .into_iter()
        .flatten()
        .any(|call| Some(call.0) == name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_call_is_misspelt_or_listed_twice() {
        let listed: usize = FAMILIES.iter().map(|calls| calls.len()).sum();
        assert_eq!(TABLE.iter().flatten().count(), listed);
    }
}
