//! The screen: planes, pics, cels, text, windows, controls and menus.
//!
//! Drawing goes to three hidden [`Planes`]; the player sees a part only once it is *shown*. Actors
//! are drawn, shown and at once taken off the planes again, so the planes hold the scenery alone.
//!
//! Nothing here knows of scripts or of a window system. Any 16-bit coordinates are safe to pass.

#![cfg_attr(
    not(test),
    deny(
        clippy::disallowed_methods,
        clippy::disallowed_types,
        clippy::disallowed_macros
    )
)]

mod bands;
mod canvas;
mod cast;
mod colours;
pub mod control;
mod geometry;
mod look;
pub mod menu;
mod palette;
mod pic;
mod planes;
mod ports;
mod screen;
mod sheet;
mod snapshots;
mod sprite;
mod surface;
pub mod text;
mod transition;
mod window;

pub use bands::Bands;
pub use canvas::Canvas;
pub use cast::{Actor, signal};
pub use colours::{Colours, Course, Mapping, Variation};
pub use geometry::{HEIGHT, PIC_AREA, Point, Rect, SCREEN, WIDTH};
pub use look::Scale;
pub use palette::{BLACK, EGA_PALETTE, GREY, Palette, Rgb, WHITE};
pub use pic::{PicOptions, draw_pic, render_pic};
pub use planes::{Ink, Layer, Layers, Plane, Planes, Snapshot};
pub use ports::{Port, PortId};
pub use screen::{Edition, Screen};
pub use sheet::{Pose, Sheet};
pub use snapshots::Handle;
pub use sprite::Sprite;
pub use text::Typography;
pub use transition::Transition;
pub use window::{WindowSpec, window_style};
