//! Views, pics, palettes and cursors of every generation, with one model each.
//!
//! Games mix the formats, so a reader goes by the data, and by the game's
//! [`Art`](crate::profile::Art) only where the data cannot tell.

mod cel;
mod cursor;
mod palette;
mod pic;
mod pic11;
mod runs;
mod view;
mod view11;

pub use cel::Cel;
pub use cursor::Cursor;
pub use palette::{Colour, Palette};
pub use pic::{Pic, Step, WHITE, even_bands};
pub use view::{ColourMappings, Loop, View};
