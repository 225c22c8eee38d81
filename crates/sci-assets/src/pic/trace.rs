//! Turns a plane of pixels into drawing commands that give exactly those pixels.
//!
//! Two ways are tried and the shorter kept. One outlines each region and fills it, as an artist
//! would. The other paints the colours over each other, the commonest first, which suits noise.
//! Both end by touching up whatever is still wrong, so the result is always exact.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use sci_format::pic::{Command, Pic};
use sci_graphics::{Layer, PIC_AREA, PicOptions, Planes, WHITE, draw_pic};

use super::program::{Inks, Program};
use super::raster::{AREA, WIDTH, neighbours, point};
use super::regions::{components, regions, shade, spread};
use super::steps::stored;
use super::strokes::{self, Cell};
use crate::colour::Colour;

/// A fill takes three bytes, so a smaller pocket is cheaper to touch up.
const MIN_FILL: usize = 3;

/// The part of a plane that a pic covers.
pub(super) fn pixels(planes: &Planes, layer: Layer) -> &[u8] {
    &planes.layer(layer).pixels()[PIC_AREA.top as usize * WIDTH..]
}

/// Adds commands to `program`, which so far draws `planes`, that make one plane equal `target`.
pub(super) fn trace(program: &mut Program, planes: &Planes, layer: Layer, target: &[u8]) {
    if pixels(planes, layer) == target {
        return;
    }
    let regions = regions(target, layer == Layer::Visual);
    let label = |at: usize| regions[at].unwrap_or(Colour::solid(target[at]));
    let labels: Vec<Colour> = (0..AREA).map(label).collect();
    let attempt = |outlined: bool| {
        let mut tracer = Tracer {
            program: program.clone(),
            planes: planes.clone(),
            layer,
            blank: if layer == Layer::Visual { WHITE } else { 0 },
            target,
            labels: &labels,
        };
        match outlined {
            true => tracer.outline_and_fill(&regions),
            false => tracer.undercoat(),
        }
        tracer.touch_up(|_| true);
        assert!(
            tracer.canvas() == target,
            "the strokes draw what they were planned to"
        );
        tracer.program
    };
    let attempts = <[Program; 2]>::from(crate::parallel::join(|| attempt(true), || attempt(false)));
    let size = |program: &Program| program.pic.write().map_or(usize::MAX, |bytes| bytes.len());
    let [first, second] = attempts;
    *program = std::cmp::min_by_key(first, second, size);
}

struct Tracer<'a> {
    program: Program,
    /// What the program draws so far.
    planes: Planes,
    layer: Layer,
    /// The value that fills spread over.
    blank: u8,
    target: &'a [u8],
    /// A colour for each pixel that gives it its target value.
    labels: &'a [Colour],
}

impl Tracer<'_> {
    fn canvas(&self) -> &[u8] {
        pixels(&self.planes, self.layer)
    }

    fn draw(&mut self, colour: Colour, commands: Vec<Command>) {
        let (inks, mut alone) = (Inks::on(self.layer, colour), Program::default());
        alone.draw(inks, commands.iter().cloned());
        overlay(&mut self.planes, &alone.pic);
        self.program.draw(inks, commands);
    }

    /// Draws on the `wanted` pixels, and perhaps on others that are `free`.
    fn stroke(&mut self, colour: Colour, wanted: &[usize], free: impl Fn(&[u8], usize) -> bool) {
        if wanted.is_empty() {
            return;
        }
        let canvas = self.canvas();
        let cell = |at| {
            if free(canvas, at) {
                Cell::Free
            } else {
                Cell::Forbidden
            }
        };
        let mut cells: Vec<Cell> = (0..AREA).map(cell).collect();
        wanted.iter().for_each(|&at| cells[at] = Cell::Wanted);
        self.draw(
            colour,
            strokes::cover(cells, wanted, self.program.tools.has_pen),
        );
    }

    /// Fills the blank patches that are `worth` it.
    fn fill(&mut self, colour: Colour, worth: impl Fn(&[usize]) -> bool) {
        let canvas = self.canvas();
        let patches = components(|at| (canvas[at] == self.blank).then_some(()));
        let patches = patches
            .iter()
            .filter(|patch| patch.len() >= MIN_FILL && worth(patch));
        let seeds: Vec<_> = patches.map(|patch| stored(point(patch[0]))).collect();
        if !seeds.is_empty() && self.program.tools.has_fill {
            self.draw(colour, vec![Command::Fill(seeds)]);
        }
    }

    /// Floods the picture with its commonest colour, if most of it is not to stay as it is.
    fn undercoat(&mut self) {
        let groups = by_colour((0..AREA).map(|at| (at, self.labels[at])));
        let (colour, target, blank) = (groups[0].0, self.target, self.blank);
        if !colour.has(blank) {
            self.fill(colour, |patch| {
                let right = patch
                    .iter()
                    .filter(|&&at| target[at] == shade(colour, at))
                    .count();
                right > patch.iter().filter(|&&at| target[at] == blank).count()
            });
        }
    }

    fn outline_and_fill(&mut self, regions: &[Option<Colour>]) {
        let (target, blank) = (self.target, self.blank);
        // Details go first, since outlines among them already hold the fills in.
        self.touch_up(|at| regions[at].is_none());
        // Those in the blank colour hold nothing in: they are filled over, and restored at the end.
        let mut owners = regions.to_vec();
        spread(&mut owners, |_, at| target[at] == blank);
        let on_edge = |canvas: &[u8], at: usize| {
            canvas[at] == blank
                && neighbours(at).any(|next| canvas[next] == blank && owners[next] != owners[at])
        };
        let mut groups = by_colour((0..AREA).filter_map(|at| Some((at, owners[at]?))));
        // A dither with the blank colour in it cannot hold its own fill in.
        groups.retain(|(colour, _)| !colour.has(blank));
        // An edge is drawn once, by whichever side comes first. Thin regions are all edge anyway.
        groups.sort_by_cached_key(|(_, own)| {
            Reverse(own.iter().filter(|&&at| on_edge(self.canvas(), at)).count() * AREA / own.len())
        });
        for (colour, mut edge) in groups {
            let owned = |at: usize| owners[at] == Some(colour);
            edge.retain(|&at| on_edge(self.canvas(), at));
            self.stroke(colour, &edge, |_, at| shade(colour, at) == target[at]);
            self.fill(colour, |patch| patch.iter().all(|&at| owned(at)));
        }
    }

    /// Puts right the wrong pixels that are `chosen`. A stroke may cross those that come later.
    fn touch_up(&mut self, chosen: impl Fn(usize) -> bool) {
        let (target, labels) = (self.target, self.labels);
        let wrong = |canvas: &[u8], at: usize| canvas[at] != target[at] && chosen(at);
        let canvas = self.canvas();
        let pixels = (0..AREA)
            .filter(|&at| wrong(canvas, at))
            .map(|at| (at, labels[at]));
        for (colour, mut wanted) in by_colour(pixels) {
            wanted.retain(|&at| wrong(self.canvas(), at));
            if colour.as_solid().is_none() {
                // Half of a dither may be right already, but it is drawn best as an area.
                let beside = wanted
                    .iter()
                    .map(|at| at ^ 1)
                    .filter(|&at| labels[at] == colour);
                wanted.extend(beside.collect::<Vec<_>>());
                wanted.sort_unstable();
                wanted.dedup();
            }
            self.stroke(colour, &wanted, |canvas, at| {
                wrong(canvas, at) || shade(colour, at) == target[at]
            });
        }
    }
}

fn overlay(planes: &mut Planes, pic: &Pic) {
    draw_pic(
        planes,
        pic,
        PicOptions {
            overlay: true,
            ..PicOptions::default()
        },
    );
}

/// The pixels of each colour, the commonest first.
pub(super) fn by_colour(
    pixels: impl Iterator<Item = (usize, Colour)>,
) -> Vec<(Colour, Vec<usize>)> {
    let mut groups = BTreeMap::<Colour, Vec<usize>>::new();
    pixels.for_each(|(at, colour)| groups.entry(colour).or_default().push(at));
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_key(|(_, pixels)| Reverse(pixels.len()));
    groups
}
