//! Covers a set of pixels with few bytes: a broad pen where it fits, then lines, then dots.

use std::sync::LazyLock;

use sci_format::pic::{Command, Pen};
use sci_graphics::Point;

use super::raster::{self, AREA, PICTURE, WIDTH, index, point};
use super::steps::{self, START_BYTES, step_bytes};

/// The sizes of square pen that beat lines, the broadest first.
const BROAD_PENS: [u8; 2] = [7, 4];
/// How many percent of a broad pen's pixels must be wanted.
const BROAD_PEN_YIELD: i32 = 55;
/// What a dot costs in a usual scatter, in tenths of a byte. A line must be cheaper for each pixel.
const DOT_COST: usize = 13;
/// The farthest that a two-byte step goes sideways.
const MEDIUM_REACH: i32 = 127;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cell {
    Forbidden,
    /// May be drawn on.
    Free,
    Wanted,
}

/// Every one-byte step, with the offsets in a plane of the pixels of its line after the first.
static SHORT_STEPS: LazyLock<Vec<(Point, Vec<isize>)>> = LazyLock::new(|| {
    let origin = Point::default();
    let all = (-7..=7).flat_map(|y| (-7..=7).map(move |x| Point::new(x, y)));
    let mut steps: Vec<_> = all
        .filter(|&step| step != origin && step_bytes(step) == 1)
        .collect();
    // Of equal choices the first wins, and it should leave no stragglers behind.
    steps.sort_by_key(|step| (step.y.min(0), step.x.abs() + step.y.abs()));
    let offset = |point: Point| point.y as isize * WIDTH as isize + point.x as isize;
    let pixels = |step| raster::line(origin, step).skip(1).map(offset).collect();
    steps.into_iter().map(|step| (step, pixels(step))).collect()
});

/// Commands that draw on exactly these pixels.
pub(super) fn exactly(mut pixels: Vec<usize>, has_pen: bool) -> Vec<Command> {
    pixels.sort_unstable();
    pixels.dedup();
    let mut cells = vec![Cell::Forbidden; AREA];
    pixels.iter().for_each(|&at| cells[at] = Cell::Wanted);
    cover(cells, &pixels, has_pen)
}

/// Commands that draw on every wanted pixel and no forbidden one. `wanted` lists them in order.
pub(super) fn cover(cells: Vec<Cell>, wanted: &[usize], has_pen: bool) -> Vec<Command> {
    let mut cover = Cover {
        cells,
        has_pen,
        commands: Vec::new(),
    };
    for size in BROAD_PENS.into_iter().filter(|_| has_pen) {
        cover.broad_pen(size, wanted);
    }
    wanted.iter().for_each(|&at| cover.line_from(at));
    cover.dots(wanted);
    cover.commands
}

struct Cover {
    cells: Vec<Cell>,
    has_pen: bool,
    commands: Vec<Command>,
}

impl Cover {
    fn cell(&self, point: Point) -> Cell {
        if PICTURE.contains(point) {
            self.cells[index(point)]
        } else {
            Cell::Forbidden
        }
    }

    /// Frees a pixel, and says whether it was wanted.
    fn draw(&mut self, at: usize) -> bool {
        std::mem::replace(&mut self.cells[at], Cell::Free) == Cell::Wanted
    }

    fn press(&mut self, pen: Pen, points: &[Point]) {
        if !points.is_empty() {
            self.commands.push(Command::Pen(pen));
            self.commands.extend(steps::stamps(points));
        }
    }

    fn broad_pen(&mut self, size: u8, wanted: &[usize]) {
        let reach = i32::from(size);
        let (width, height) = (2 * reach + 2, 2 * reach + 1);
        let square: Vec<Point> = (0..width * height)
            .map(|n| Point::new(n % width, n / width))
            .collect();
        let mut centres = Vec::new();
        for &at in wanted {
            let corner = point(at);
            let centre = corner + Point::new(reach, reach);
            if self.cells[at] == Cell::Wanted
                && !slips(centre, reach)
                && self.cell(centre) == Cell::Wanted
                && self.pays(corner, &square)
            {
                square
                    .iter()
                    .for_each(|&offset| _ = self.draw(index(corner + offset)));
                centres.push(centre);
            }
        }
        centres.sort_by_key(|&centre| in_short_hops(centre));
        self.press(
            Pen {
                size,
                rectangle: true,
                textured: false,
            },
            &centres,
        );
    }

    fn pays(&self, corner: Point, square: &[Point]) -> bool {
        let mut misses_left = square.len() as i32 * (100 - BROAD_PEN_YIELD) / 100;
        square.iter().rev().all(|&offset| {
            let cell = self.cell(corner + offset);
            misses_left -= i32::from(cell == Cell::Free);
            cell != Cell::Forbidden && misses_left >= 0
        })
    }

    /// Follows the best steps from a wanted pixel, and keeps the line if it beats dots.
    fn line_from(&mut self, start: usize) {
        if !self.draw_if_wanted(start) {
            return;
        }
        let (mut points, mut drawn) = (vec![point(start)], vec![start]);
        let (mut bytes, mut last_step_bytes) = (START_BYTES, 2);
        loop {
            let from = points[points.len() - 1];
            let ((near_gain, near), (far_gain, far)) =
                (self.best_short_step(from), self.best_ray(from));
            // Changing from one-byte steps to longer ones starts a new command, so it must gain more.
            let factor = if last_step_bytes == 1 { 6 } else { 2 };
            let to = match near_gain {
                _ if far_gain > factor * near_gain.max(1) => far,
                0 => break,
                _ => near,
            };
            drawn.extend(
                raster::line(from, to)
                    .map(index)
                    .filter(|&at| self.draw(at)),
            );
            last_step_bytes = step_bytes(to - from);
            bytes += last_step_bytes;
            points.push(to);
        }
        if 10 * bytes <= DOT_COST * drawn.len() || !self.has_pen && points.len() > 1 {
            self.commands.extend(steps::lines(&points));
        } else {
            drawn.iter().for_each(|&at| self.cells[at] = Cell::Wanted);
        }
    }

    fn draw_if_wanted(&mut self, at: usize) -> bool {
        self.cells[at] == Cell::Wanted && self.draw(at)
    }

    /// How many wanted pixels the best one-byte step draws, and where it ends.
    fn best_short_step(&self, from: Point) -> (usize, Point) {
        let (mut best, start) = ((0, from), index(from));
        for (step, offsets) in &*SHORT_STEPS {
            if offsets.len() <= best.0 || self.cell(from + *step) != Cell::Wanted {
                continue;
            }
            let gain = offsets.iter().try_fold(0, |gain, &offset| {
                let cell = self.cells[start.wrapping_add_signed(offset)];
                (cell != Cell::Forbidden).then_some(gain + usize::from(cell == Cell::Wanted))
            });
            if let Some(gain) = gain.filter(|&gain| gain > best.0) {
                best = (gain, from + *step);
            }
        }
        best
    }

    /// The same for straight and diagonal lines of any length.
    fn best_ray(&self, from: Point) -> (usize, Point) {
        let mut best = (0, from);
        for (x, y) in [
            (1, 0),
            (-1, 0),
            (0, 1),
            (0, -1),
            (1, 1),
            (-1, 1),
            (1, -1),
            (-1, -1),
        ] {
            let (mut at, mut gain) = (from, 0);
            loop {
                at = at + Point::new(x, y);
                match self.cell(at) {
                    Cell::Forbidden => break,
                    Cell::Free => continue,
                    Cell::Wanted => gain += 1,
                }
                if gain > best.0 {
                    best = (gain, at);
                }
            }
        }
        best
    }

    /// Chains of dots that lie close together come first, then the lonely ones.
    fn dots(&mut self, wanted: &[usize]) {
        for dot in wanted.iter().map(|&at| point(at)) {
            if (slips(dot, 0) || !self.has_pen) && self.draw_if_wanted(index(dot)) {
                self.commands.extend(steps::lines(&[dot, dot]));
            }
        }
        let (mut chains, mut lonely) = (Vec::new(), Vec::new());
        for &start in wanted {
            let (mut chain, mut next) = (Vec::new(), Some(point(start)));
            while let Some(at) = next.filter(|&at| self.draw_if_wanted(index(at))) {
                chain.push(at);
                let mut around = SHORT_STEPS.iter().map(|(step, _)| at + *step);
                next = around.find(|&other| self.cell(other) == Cell::Wanted);
            }
            if chain.len() >= START_BYTES {
                &mut chains
            } else {
                &mut lonely
            }
            .extend(chain);
        }
        lonely.sort_by_key(|&dot| in_short_hops(dot));
        chains.extend(lonely);
        self.press(Pen::default(), &chains);
    }
}

/// The interpreter moves a pen one pixel further if its box just touches the right edge.
fn slips(centre: Point, reach: i32) -> bool {
    centre.x + reach + 2 == PICTURE.right
}

/// An order of points, down and up the picture in bands, in which most steps fit two bytes.
fn in_short_hops(point: Point) -> (i32, i32, i32) {
    let band = point.x / MEDIUM_REACH;
    (
        band,
        if band % 2 == 0 { point.y } else { -point.y },
        point.x,
    )
}
