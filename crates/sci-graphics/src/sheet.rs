//! Views made ready to draw.

use std::sync::Arc;

use sci_format::art::{self, ColourMappings};
use sci_format::profile::{Art, Drawing};
use sci_format::view::{Cel, View};

use crate::{Mapping, Point, Rect, SCREEN, Scale, look};

/// A view's cels as they appear, mirroring done.
#[derive(Debug, Default)]
pub struct Sheet {
    loops: Vec<Vec<Figure>>,
    palette: Option<art::Palette>,
    mappings: Option<ColourMappings>,
    can_scale: bool,
    /// How far above their places the cels stand.
    lift: i32,
}

#[derive(Debug)]
struct Figure {
    cel: Arc<Cel>,
    /// Later cels have more room for it than [`Cel`] has.
    offset: Point,
}

/// One of a view's cels, and how it is to appear.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Pose {
    pub loop_number: i32,
    pub cel_number: i32,
    pub scale: Scale,
    /// Which of the view's colour mappings, if it has them.
    pub colouring: u16,
}

impl Pose {
    pub fn new(loop_number: i32, cel_number: i32) -> Self {
        Self {
            loop_number,
            cel_number,
            scale: Scale::FULL,
            colouring: 0,
        }
    }
}

impl Figure {
    fn new(cel: art::Cel, format: Art) -> Self {
        // The interpreters for 256 colours know no offset upwards.
        let down = match (i32::from(cel.offset_y), format) {
            (up @ ..0, Art::Vga) => up + 256,
            (up @ ..0, Art::Vga11) => up + 255,
            (offset, _) => offset,
        };
        Self {
            offset: Point::new(cel.offset_x.into(), down),
            cel: Arc::new(Cel {
                width: cel.width,
                height: cel.height,
                offset_x: cel.offset_x as i8,
                offset_y: cel.offset_y as i8,
                transparent: cel.transparent,
                pixels: cel.pixels,
            }),
        }
    }
}

impl Sheet {
    pub fn new(view: &View) -> Self {
        Self::of_any(view.clone().into(), Art::Ega, Drawing::default())
    }

    /// For a view of any generation.
    pub fn of_any(view: art::View, format: Art, rules: Drawing) -> Self {
        let figures = |each: &art::Loop| {
            let cels = each.shown_cels().into_iter();
            cels.map(|cel| Figure::new(cel, format)).collect()
        };
        Self {
            loops: view.loops.iter().map(figures).collect(),
            palette: view.palette,
            mappings: view.mappings.filter(|_| rules.colour_mappings),
            can_scale: rules.scales_views && !view.has_fixed_size,
            lift: rules.first_views.into(),
        }
    }

    pub fn loop_count(&self) -> usize {
        self.loops.len()
    }

    pub fn cel_count(&self, loop_number: i32) -> usize {
        or_last(&self.loops, loop_number).map_or(0, Vec::len)
    }

    fn figure(&self, loop_number: i32, cel_number: i32) -> Option<&Figure> {
        or_last(or_last(&self.loops, loop_number)?, cel_number)
    }

    /// Numbers out of range give the last loop or cel; an empty loop gives an empty one.
    pub fn cel(&self, loop_number: i32, cel_number: i32) -> Arc<Cel> {
        let figure = self.figure(loop_number, cel_number);
        figure.map(|it| it.cel.clone()).unwrap_or_default()
    }

    pub fn pixel_count(&self) -> usize {
        let figures = self.loops.iter().flatten();
        figures.map(|it| it.cel.pixels.len()).sum()
    }

    pub fn palette(&self) -> Option<&art::Palette> {
        self.palette.as_ref()
    }

    pub fn can_scale(&self) -> bool {
        self.can_scale
    }

    pub fn has_colourings(&self) -> bool {
        self.mappings.is_some()
    }

    /// Where the cel of an object lies, whose feet are at `position`.
    pub fn place(&self, pose: Pose, position: Point) -> Rect {
        let figure = self.figure(pose.loop_number, pose.cel_number);
        let (mut size, offset) = figure.map_or_else(Default::default, |Figure { cel, offset }| {
            (Point::new(cel.width.into(), cel.height.into()), *offset)
        });
        if pose.scale != Scale::FULL {
            let Point { x, y } = pose.scale.of(size);
            size = Point::new(x.clamp(0, SCREEN.right), y.clamp(0, SCREEN.bottom));
        }
        let corner = pose.scale.of(offset) + Point::new(-(size.x / 2), 1 - size.y - self.lift);
        Rect::sized(position + corner, size.x, size.y)
    }

    /// The pixels of a pose, in the slots that the view's colours were given.
    pub fn render(&self, pose: Pose, mapping: Option<&Mapping>) -> Arc<Cel> {
        let mut cel = self.cel(pose.loop_number, pose.cel_number);
        if let Some(tables) = &self.mappings {
            let pairs = tables.get(usize::from(pose.colouring));
            cel = look::dither(&cel, pairs.unwrap_or(&tables[0])).into();
        }
        if pose.scale != Scale::FULL {
            cel = pose.scale.resize(&cel).into();
        }
        match mapping {
            Some(mapping) => look::remap(&cel, mapping).into(),
            None => cel,
        }
    }
}

fn or_last<T>(items: &[T], index: i32) -> Option<&T> {
    let item = usize::try_from(index).ok().and_then(|it| items.get(it));
    item.or(items.last())
}
