//! The whole state of the screen.

use sci_format::Result;
use sci_format::art::{self, Step};
use sci_format::bytes::{Reader, WriteWords};
use sci_format::pic::{Command, Pic};
use sci_format::profile::{Art, Drawing, Profile};

use crate::colours::FULL_INTENSITY;
use crate::pic::draw_steps;
use crate::ports::Ports;
use crate::snapshots::Snapshots;
use crate::surface::Surface;
use crate::transition::Style;
use crate::{
    Bands, Canvas, Colours, HEIGHT, Handle, Layer, Layers, PIC_AREA, Palette, PicOptions, Plane,
    Planes, Port, PortId, Rect, SCREEN, Sprite, Transition, Typography, WHITE,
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
    transition_style: u16,
    edition: Edition,
    /// `None` on an EGA.
    palette: Option<Box<Palette>>,
    /// What the palette is made from, in a game of 256 colours.
    colours: Option<Box<Colours>>,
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
                own_hold: None,
                rules: Drawing::default(),
                typography: Typography::default(),
            },
            ports: Ports::new(edition.desktop(), WHITE),
            snapshots: Snapshots::default(),
            cast: Vec::new(),
            bands: edition.default_bands(),
            transition_style: 0,
            edition,
            palette: None,
            colours: None,
        }
    }

    /// A screen of 256 colours.
    pub fn with_palette(edition: Edition, palette: Palette) -> Self {
        let mut screen = Self::new(edition);
        screen.surface.planes.visual = Plane::of_bytes();
        screen.surface.shown = Plane::of_bytes();
        screen.palette = Some(palette.into());
        screen.reset();
        screen
    }

    /// The screen of a game's own interpreter.
    pub fn for_profile(profile: &Profile) -> Self {
        let edition = match profile.quirks.first_drawing_rules {
            true => Edition::First,
            false => Edition::Revised,
        };
        let (mut screen, rules) = (Self::new(edition), profile.drawing);
        if profile.art != Art::Ega {
            screen = Self::with_palette(edition, Palette([[0; 3]; 256]));
            screen.colours = Some(Colours::new(rules.copies_palettes).into());
        }
        screen.surface.rules = rules;
        screen.surface.typography.has_codes = rules.text_codes;
        screen.surface.typography.cuts_before_edge = rules.text_stays_inside;
        screen.reset();
        screen
    }

    pub(crate) fn rules(&self) -> Drawing {
        self.surface.rules
    }

    /// The last colour, of 16 or of 256.
    pub fn white(&self) -> u8 {
        self.surface.planes.visual.mask()
    }

    /// `None` on an EGA. Changes are seen after [`Self::settle_colours`] or [`Self::show_colours`].
    pub fn colours(&mut self) -> Option<&mut Colours> {
        self.colours.as_deref_mut()
    }

    /// Lets the player see the colours as they are.
    pub fn show_colours(&mut self) {
        if let (Some(colours), Some(palette)) = (&mut self.colours, &mut self.palette) {
            colours.light(palette);
            self.surface.changed = true;
        }
    }

    /// Shows the colours that have been added or varied, unless a new pic will bring them along.
    pub fn settle_colours(&mut self) {
        if self.pending() == 0 && self.colours.as_ref().is_some_and(|it| it.is_stale) {
            self.show_colours();
        }
    }

    pub fn typography(&mut self) -> &mut Typography {
        &mut self.surface.typography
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

    /// Not 0 while cels and controls are drawn without being shown. Before SCI1.1 this is
    /// [`Self::pending`].
    pub fn hold(&self) -> u16 {
        self.surface.hold()
    }

    pub fn set_hold(&mut self, value: u16) {
        let surface = &mut self.surface;
        *surface.own_hold.as_mut().unwrap_or(&mut surface.pending) = value;
    }

    pub fn reset_bands(&mut self) {
        self.bands = match self.rules().later_pics {
            true => self.edition.bands(0, PIC_AREA.height()),
            false => self.edition.default_bands(),
        };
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
    pub fn draw_pic(&mut self, pic: &Pic, options: PicOptions, style: Option<u8>) {
        self.draw_any_pic(&pic.clone().into(), options, style.map(u16::from));
    }

    /// As [`Self::draw_pic`], for any generation. The style is the whole word that scripts give.
    pub fn draw_any_pic(&mut self, pic: &art::Pic, mut options: PicOptions, style: Option<u16>) {
        let (port, rules) = (self.port(PortId::PIC), self.rules());
        (options.area, options.origin) = (port.area(), port.origin);
        for step in &pic.steps {
            match (step, &mut self.colours) {
                (Step::Draw(Command::PriorityTable(starts)), _) => self.bands.set_starts(starts),
                (&Step::EvenBands { top, bottom }, _) => self.set_bands(top.into(), bottom.into()),
                (Step::Palette(palette), Some(colours)) => colours.impose(palette),
                _ => {}
            }
        }
        self.colours.iter_mut().for_each(|it| it.forget_views());
        self.behind_windows(|it| draw_steps(&mut it.surface.planes, &pic.steps, options, rules));
        if self.ports.windows().is_empty() {
            self.surface.pending = 1;
            self.transition_style = style.unwrap_or(self.transition_style);
        } else if rules.pics_always_wait {
            self.surface.pending = 1;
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
        let style = Style::of(self.transition_style, self.rules());
        let transition = style.map(|it| Transition::start(it, area, self.shown(), self.palette()));
        if let Some(colours) = self.colours().filter(|_| style.is_some_and(Style::fades)) {
            colours.set_intensity(0..256, FULL_INTENSITY);
        }
        self.show_colours();
        self.surface.show(area);
        transition
    }

    /// Forgets the windows, actors and bands of a game that starts anew. The picture stays.
    pub fn reset(&mut self) {
        let serial = self.snapshots.serial;
        self.snapshots = Snapshots::default();
        self.snapshots.serial = serial;
        self.ports = Ports::new(self.edition.desktop(), self.white());
        self.reset_bands();
        self.colours.iter_mut().for_each(|colours| colours.reset());
        self.surface.own_hold = self.rules().separate_hold.then_some(0);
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
