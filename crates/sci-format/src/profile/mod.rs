//! Everything in which the generations differ, as one value that is detected once.
//!
//! Features cross generations, so each has a field of its own. Ask for the feature, not the target.

mod detect;
mod drawing;
mod evidence;
pub mod fixed;
pub mod record;
mod selectors;
mod target;

pub use drawing::Drawing;
pub use fixed::Fixed;
pub use selectors::FixedSelectors;
pub use target::Target;

use crate::kernel::KernelTable;
use crate::module::ScriptFormat;
use crate::resource::{MapLayout, Storage};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Profile {
    /// The nearest generation: for messages, and for the defaults of what is built for the game.
    pub target: Target,
    pub scripts: ScriptFormat,
    pub storage: Storage,
    pub kernel: KernelTable,
    pub selectors: FixedSelectors,
    pub art: Art,
    pub sound_calls: SoundCalls,
    pub quirks: Quirks,
    pub drawing: Drawing,
}

/// The formats of views, pics and palettes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Art {
    /// 16 fixed colours.
    Ega,
    /// SCI1's 256 colours.
    Vga,
    /// SCI1.1's, with views that scale.
    Vga11,
}

/// The numbering of `DoSound`'s sub-functions. The later two come with a later sound format.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum SoundCalls {
    Sci0,
    Sci1Early,
    Sci1Late,
}

/// Behaviour of an interpreter that no format shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Quirks {
    /// The priority bands and the placing of views that came before `DrawPic`'s fourth argument.
    pub first_drawing_rules: bool,
}

impl Profile {
    /// The highest number that a script, or a text that goes with one, can have.
    pub fn highest_script_number(&self) -> u16 {
        match self.storage.map {
            _ if self.kernel == KernelTable::Sci0 => 999,
            MapLayout::Flat | MapLayout::FlatWithFewVolumes => 0x7ff,
            // `extern` takes $ffff for the kernel.
            _ => 0xfffe,
        }
    }
}

impl Default for Profile {
    fn default() -> Self {
        Target::default().profile()
    }
}
