//! The SCI0 screen: planes, pics, cels and text.
//!
//! Nothing here knows of scripts or of a window system. Any coordinates are safe to pass: drawing
//! is clipped to the screen.

mod geometry;
mod palette;
mod pic;
mod planes;

pub use geometry::{HEIGHT, PIC_AREA, Point, Rect, SCREEN, WIDTH};
pub use palette::{BLACK, EGA_PALETTE, WHITE};
pub use pic::{PicOptions, draw_pic, render_pic};
pub use planes::{Ink, Layer, Layers, Plane, Planes, Snapshot};
