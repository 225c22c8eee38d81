//! The whole state of the screen.

use sci_format::Result;
use sci_format::bytes::{Reader, WriteWords};
use sci_format::pic::{Command, Pic};

use crate::ports::Ports;
use crate::snapshots::Snapshots;
use crate::surface::Surface;
use crate::{
    Bands, Canvas, HEIGHT, Handle, Layer, Layers, PIC_AREA, Palette, PicOptions, Plane, Planes,
    Port, PortId, Rect, SCREEN, Sprite, Transition, draw_pic,
};

/// The row of a pic at which the priority bands start.
const HORIZON: i32 = 42;

/// Sierra changed a few rules in 1989, within SCI0.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Edition {
    /// Windows are placed from the top of the screen, and the bands reach further down.
    First,
    #[default]
    Revised,
}

impl Edition {
    fn desktop(self) -> Rect {
        match self {
            Self::First => SCREEN,
            Self::Revised => PIC_AREA,
        }
    }

    fn bands(self, top: i32, bottom: i32) -> Bands {
        Bands::even(if self == Self::First { 15 } else { 14 }, top, bottom)
    }

    /// The bands that a game has until it sets its own.
    pub fn default_bands(self) -> Bands {
        self.bands(HORIZON, self.desktop().height())
    }
}

#[derive(Debug)]
pub struct Screen {
    pub(crate) surface: Surface,
    pub(crate) ports: Ports,
    pub(crate) snapshots: Snapshots,
    /// The moving actors as last shown, from back to front.
    pub(crate) cast: Vec<Sprite>,
    pub(crate) bands: Bands,
    transition_style: u8,
    edition: Edition,
    /// `None` on an EGA.
    palette: Option<Box<Palette>>,
}

impl Screen {
    pub fn new(edition: Edition) -> Self {
        Self {
            surface: Surface {
                planes: Planes::default(),
                shown: Plane::default(),
                source: Layer::Visual,
                changed: false,
                pending: 0,
            },
            ports: Ports::new(edition.desktop()),
            snapshots: Snapshots::default(),
            cast: Vec::new(),
            bands: edition.default_bands(),
            transition_style: 0,
            edition,
            palette: None,
        }
    }

    /// A screen of 256 colours.
    pub fn with_palette(edition: Edition, palette: Palette) -> Self {
        let mut screen = Self::new(edition);
        screen.surface.planes.visual = Plane::of_bytes();
        screen.surface.shown = Plane::of_bytes();
        screen.palette = Some(palette.into());
        screen
    }

    /// What the numbers of [`Self::shown`] look like.
    pub fn palette(&self) -> &Palette {
        self.palette.as_deref().unwrap_or(&Palette::EGA)
    }

    pub fn edition(&self) -> Edition {
        self.edition
    }

    pub fn planes(&self) -> &Planes {
        &self.surface.planes
    }

    /// What the player sees.
    pub fn shown(&self) -> &Plane {
        &self.surface.shown
    }

    /// Whether anything was shown since the last call.
    pub fn take_changed(&mut self) -> bool {
        std::mem::take(&mut self.surface.changed)
    }

    /// Not 0 while a new pic waits for the cast to be drawn.
    pub fn pending(&self) -> u16 {
        self.surface.pending
    }

    pub fn set_pending(&mut self, value: u16) {
        self.surface.pending = value;
    }

    pub fn bands(&self) -> &Bands {
        &self.bands
    }

    pub fn set_bands(&mut self, top: i32, bottom: i32) {
        self.bands = self.edition.bands(top, bottom);
    }

    pub fn current_port(&self) -> PortId {
        self.ports.current()
    }

    /// Changes nothing, and says so, if there is no such port.
    pub fn select_port(&mut self, id: PortId) -> bool {
        self.ports.select(id)
    }

    pub fn port(&self, id: PortId) -> &Port {
        self.ports.get(id)
    }

    /// For drawing in the current port.
    pub fn canvas(&mut self) -> Canvas<'_> {
        self.canvas_of(self.ports.current())
    }

    pub fn canvas_of(&mut self, id: PortId) -> Canvas<'_> {
        Canvas {
            surface: &mut self.surface,
            port: self.ports.get_mut(id),
        }
    }

    /// Keeps `rect` of the current port; 0 if none of it is inside.
    pub fn save(&mut self, rect: Rect, layers: Layers) -> Handle {
        self.save_area(self.port(self.current_port()).clip(rect), layers)
    }

    pub(crate) fn save_area(&mut self, area: Rect, layers: Layers) -> Handle {
        if area.is_empty() {
            return 0;
        }
        let snapshot = self.surface.planes.save(area, layers);
        self.snapshots.insert(snapshot)
    }

    /// Puts back, without showing it, what was kept, and says where on the screen that is. The
    /// handle is used up.
    pub fn restore(&mut self, handle: Handle) -> Option<Rect> {
        let snapshot = self.snapshots.take(handle)?;
        self.surface.planes.restore(&snapshot);
        Some(snapshot.rect())
    }

    pub fn discard(&mut self, handle: Handle) {
        self.snapshots.take(handle);
    }

    /// Shows `area` of the screen, as far as the pic reaches, with the actors in it.
    pub fn redraw(&mut self, area: Rect) {
        let port = *self.port(PortId::PIC);
        let area = area.intersection(port.area());
        // Pixels are shown in pairs, so the actors are needed a little further out.
        let reach = area.grown(1).intersection(port.area());
        self.with_cast(reach, |screen| screen.surface.show(area));
    }

    /// Shows another plane in place of the visual one, from now on.
    pub fn look_at(&mut self, layer: Layer) {
        self.surface.source = layer;
        self.redraw(SCREEN);
    }

    /// Draws a pic in the pic port, whatever place `options` gives. It is shown with the next
    /// cast, in this transition style or else the last; but behind a window, at once.
    pub fn draw_pic(&mut self, pic: &Pic, mut options: PicOptions, style: Option<u8>) {
        let port = self.port(PortId::PIC);
        (options.area, options.origin) = (port.area(), port.origin);
        for command in &pic.commands {
            if let Command::PriorityTable(starts) = command {
                self.bands.set_starts(starts);
            }
        }
        self.behind_windows(|planes| draw_pic(planes, pic, options));
        if self.ports.windows().is_empty() {
            self.surface.pending = 1;
            self.transition_style = style.unwrap_or(self.transition_style);
        } else {
            self.redraw(SCREEN);
        }
    }

    /// Shows the pic that is waiting, if one is, and returns how to get there from the old one.
    pub(crate) fn show_pending(&mut self) -> Option<Transition> {
        if std::mem::take(&mut self.surface.pending) == 0 {
            return None;
        }
        let area = self.port(PortId::PIC).area();
        let transition = Transition::new(self.transition_style, area, self.shown());
        self.surface.show(area);
        transition
    }

    /// Forgets the windows, actors and bands of a game that starts anew. The picture stays.
    pub fn reset(&mut self) {
        let serial = self.snapshots.serial;
        self.snapshots = Snapshots::default();
        self.snapshots.serial = serial;
        self.ports = Ports::new(self.edition.desktop());
        self.bands = self.edition.default_bands();
        self.cast.clear();
        self.surface.source = Layer::Visual;
        self.surface.pending = 0;
    }

    /// What a saved game must keep. It holds no pixels: a restored game draws its room again.
    pub fn write_state(&self, out: &mut Vec<u8>) {
        out.push_u16(self.snapshots.serial as Handle);
        out.push(self.bands.bottom);
        out.extend(self.bands.rows);
        self.ports.write(out);
    }

    /// Changes nothing if the data is damaged.
    pub fn read_state(&mut self, reader: &mut Reader) -> Result<()> {
        let last_handle = reader.u16()?;
        let bottom = reader.u8()?;
        if usize::from(bottom) >= HEIGHT {
            return Err(reader.error("the priority bands reach below the screen"));
        }
        let table = reader.bytes(HEIGHT)?;
        let rows = std::array::from_fn(|y| table[y]);
        let ports = Ports::read(reader)?;
        self.reset();
        self.snapshots.serial = last_handle.into();
        self.bands = Bands { rows, bottom };
        self.ports = ports;
        Ok(())
    }
}
