//! Ports: the rectangles that drawing is relative to, and their order from back to front.

use sci_format::Result;
use sci_format::bytes::{Reader, WriteWords};

use crate::{BLACK, Handle, PIC_AREA, Point, Rect, SCREEN, WHITE};

/// The number by which a script knows a port or a window.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PortId(pub u16);

impl PortId {
    /// What windows are placed in. Scripts also call it 0.
    pub const DESKTOP: Self = Self(1);
    /// Where pics and actors go.
    pub const PIC: Self = Self(2);
    /// The whole screen, with the status line.
    pub const SCREEN: Self = Self(0xffff);
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Port {
    /// Where the port's point (0, 0) lies on the screen.
    pub origin: Point,
    /// What can be drawn on, in the port's own coordinates.
    pub bounds: Rect,
    /// Where the next text goes, unless told otherwise.
    pub pen: Point,
    pub font: u16,
    pub colour: u8,
    pub background: u8,
    pub dimmed: bool,
}

impl Port {
    /// A port over `area` of the screen.
    pub fn covering(area: Rect) -> Self {
        Self {
            origin: area.corner(),
            bounds: area.shifted(-area.corner()),
            pen: Point::default(),
            font: 0,
            colour: BLACK,
            background: WHITE,
            dimmed: false,
        }
    }

    /// Where the part of `rect` that is inside the port lies on the screen.
    pub fn clip(&self, rect: Rect) -> Rect {
        rect.intersection(self.bounds).shifted(self.origin)
    }

    pub fn area(&self) -> Rect {
        self.bounds.shifted(self.origin)
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Entry {
    pub id: PortId,
    pub port: Port,
    /// For a window: where it is on the screen, frame and all, and what it hides.
    pub outline: Rect,
    pub hidden: Handle,
}

/// The screen, the desktop and the pic port come first and cannot be closed.
const FIXED: usize = 3;
/// Sierra's heap had no room for this many windows.
const MAX_WINDOWS: usize = 1000;

#[derive(Debug, Clone)]
pub(crate) struct Ports {
    entries: Vec<Entry>,
    current: PortId,
}

impl Ports {
    pub fn new(desktop: Rect, white: u8) -> Self {
        let fixed: [_; FIXED] = [
            (PortId::SCREEN, SCREEN),
            (PortId::DESKTOP, desktop),
            (PortId::PIC, PIC_AREA),
        ];
        let entries = fixed.map(|(id, outline)| Entry {
            id,
            port: Port {
                background: white,
                ..Port::covering(outline)
            },
            outline,
            hidden: 0,
        });
        Self {
            entries: entries.into(),
            current: PortId::PIC,
        }
    }

    fn position(&self, id: PortId) -> Option<usize> {
        self.entries.iter().position(|entry| entry.id == id)
    }

    /// A port that is gone is stood in for by the frontmost.
    fn index(&self, id: PortId) -> usize {
        self.position(id).unwrap_or(self.entries.len() - 1)
    }

    pub fn get(&self, id: PortId) -> &Port {
        &self.entries[self.index(id)].port
    }

    pub fn get_mut(&mut self, id: PortId) -> &mut Port {
        let index = self.index(id);
        &mut self.entries[index].port
    }

    pub fn current(&self) -> PortId {
        self.current
    }

    pub fn select(&mut self, id: PortId) -> bool {
        let id = if id.0 == 0 { PortId::DESKTOP } else { id };
        self.position(id).inspect(|_| self.current = id).is_some()
    }

    /// From back to front.
    pub fn windows(&self) -> &[Entry] {
        &self.entries[FIXED..]
    }

    pub fn free_id(&self) -> Option<PortId> {
        let mut ids = (PortId::PIC.0 + 1..).take(MAX_WINDOWS).map(PortId);
        ids.find(|&id| self.position(id).is_none())
    }

    pub fn open(&mut self, entry: Entry) {
        self.current = entry.id;
        self.entries.push(entry);
    }

    pub fn close(&mut self, id: PortId) -> Option<Entry> {
        let index = self.position(id).filter(|&index| index >= FIXED)?;
        let entry = self.entries.remove(index);
        self.current = self.entries[self.entries.len() - 1].id;
        Some(entry)
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        out.push_u16(self.current.0);
        out.push_u16(self.windows().len() as u16);
        for Entry {
            id, port, outline, ..
        } in &self.entries
        {
            out.push_u16(id.0);
            write_rect(out, *outline);
            write_rect(out, port.bounds);
            write_point(out, port.origin);
            write_point(out, port.pen);
            out.push_u16(port.font);
            out.extend([port.colour, port.background, port.dimmed.into()]);
        }
    }

    pub fn read(reader: &mut Reader) -> Result<Self> {
        let current = PortId(reader.u16()?);
        let count = FIXED + usize::from(reader.u16()?);
        let entries = (0..count).map(|_| read_entry(reader));
        let entries = entries.collect::<Result<_>>()?;
        Ok(Self { entries, current })
    }
}

fn write_point(out: &mut Vec<u8>, point: Point) {
    out.push_u16(point.x as u16);
    out.push_u16(point.y as u16);
}

fn write_rect(out: &mut Vec<u8>, rect: Rect) {
    write_point(out, rect.corner());
    write_point(out, Point::new(rect.right, rect.bottom));
}

fn read_point(reader: &mut Reader) -> Result<Point> {
    let (x, y) = (reader.u16()? as i16, reader.u16()? as i16);
    Ok(Point::new(x.into(), y.into()))
}

fn read_rect(reader: &mut Reader) -> Result<Rect> {
    let (start, end) = (read_point(reader)?, read_point(reader)?);
    Ok(Rect::new(start.x, start.y, end.x, end.y))
}

fn read_entry(reader: &mut Reader) -> Result<Entry> {
    Ok(Entry {
        id: PortId(reader.u16()?),
        outline: read_rect(reader)?,
        port: Port {
            bounds: read_rect(reader)?,
            origin: read_point(reader)?,
            pen: read_point(reader)?,
            font: reader.u16()?,
            colour: reader.u8()?,
            background: reader.u8()?,
            dimmed: reader.u8()? != 0,
        },
        hidden: 0,
    })
}
