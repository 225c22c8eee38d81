//! The wipes, irises, dissolves, scrolls and fades from one pic to the next.

use sci_format::profile::Drawing;

use crate::colours::{FULL_INTENSITY, dimmed};
use crate::{BLACK, Palette, Plane, Point, Rect};

/// Styles from here up first clear the screen to black, the opposite way.
const FIRST_BLACKOUT: u8 = 11;
/// The side of a dissolve's squares.
const BLOCK: i32 = 8;
/// The bit of a later style that asks for black in between.
const BLACKOUT: u16 = 0x8000;

/// The order in which the new picture appears.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Pattern {
    /// A rectangle grows from the middle, along these axes.
    Open {
        x: bool,
        y: bool,
    },
    /// The same, backwards, with the old picture inside.
    Close {
        x: bool,
        y: bool,
    },
    /// An edge crosses the screen in this direction.
    Wipe(Point),
    Dissolve,
    /// A dissolve of single pixels.
    Speckle,
    /// The new picture pushes the old one out in this direction.
    Scroll(Point),
    /// The colours go dark, and come back with the new picture.
    Fade,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Style {
    pattern: Pattern,
    /// The old picture goes first.
    blackout: bool,
}

impl Style {
    /// From the word that scripts give. `None` shows the new picture at once.
    pub fn of(word: u16, rules: Drawing) -> Option<Self> {
        use Pattern::{Fade, Scroll, Speckle};
        let scroll = |way: u8| {
            let (x, y) = [(1, 0), (-1, 0), (0, -1), (0, 1)][usize::from(way)];
            Scroll(Point::new(x, y))
        };
        let (number, asks_for_black) = (word as u8, word & BLACKOUT != 0);
        let (pattern, blackout) = match (number, rules.later_transitions) {
            (..=8, true) => (Pattern::of_style(number)?, asks_for_black),
            (9, true) => (Speckle, asks_for_black),
            (10, true) => (Fade, true),
            (11..=14, true) => (scroll(number - 11), false),
            (_, true) => return None,
            (18 | 27, _) if rules.later_windows => (Speckle, number == 27),
            (30, _) if rules.later_windows => (Fade, true),
            (40..=43, _) if rules.later_windows => (scroll(number - 40), false),
            _ => (Pattern::of_style(number)?, number >= FIRST_BLACKOUT),
        };
        Some(Self { pattern, blackout })
    }

    pub fn fades(self) -> bool {
        self.pattern == Pattern::Fade
    }
}

impl Pattern {
    fn of_style(style: u8) -> Option<Self> {
        let wipe = |x, y| Self::Wipe(Point::new(x, y));
        Some(match style {
            0 => Self::Open { x: true, y: false },
            1 => Self::Open { x: false, y: true },
            2 | 11 => wipe(-1, 0),
            3 | 12 => wipe(1, 0),
            4 | 13 => wipe(0, -1),
            5 | 14 => wipe(0, 1),
            6 | 15 => Self::Close { x: true, y: true },
            7 | 16 => Self::Open { x: true, y: true },
            8 | 17 => Self::Dissolve,
            9 => Self::Close { x: true, y: false },
            10 => Self::Close { x: false, y: true },
            _ => return None,
        })
    }

    fn reversed(self) -> Self {
        match self {
            Self::Open { x, y } => Self::Close { x, y },
            Self::Close { x, y } => Self::Open { x, y },
            Self::Wipe(direction) => Self::Wipe(-direction),
            other => other,
        }
    }

    /// How long it takes, at the pace that players know from ScummVM.
    fn ticks(self) -> i32 {
        match self {
            Self::Open { y: false, .. } | Self::Close { y: false, .. } => 29,
            Self::Open { .. } | Self::Close { .. } => 23,
            Self::Wipe(Point { y: 0, .. }) => 19,
            Self::Wipe(_) => 46,
            Self::Dissolve => 37,
            Self::Speckle => 35,
            Self::Scroll(Point { y: 0, .. }) => 48,
            Self::Scroll(_) => 57,
            Self::Fade => 10,
        }
    }

    /// The parts of `area` that appear at `tick`, counted from 1; maybe earlier ones too.
    fn parts(self, area: Rect, tick: i32) -> Vec<Rect> {
        let ticks = self.ticks();
        let inset = |x: bool, y: bool, share: i32| {
            let margin = |size: i32, moves| i32::from(moves) * (size * share / ticks + 1) / 2;
            let (dx, dy) = (margin(area.width(), x), margin(area.height(), y));
            Rect::new(
                area.left + dx,
                area.top + dy,
                area.right - dx,
                area.bottom - dy,
            )
        };
        match self {
            Self::Open { x, y } => vec![inset(x, y, ticks - tick)],
            Self::Close { x, y } => {
                let old = inset(x, y, tick);
                vec![
                    Rect {
                        right: old.left,
                        ..area
                    },
                    Rect {
                        left: old.right,
                        ..area
                    },
                    Rect {
                        bottom: old.top,
                        ..area
                    },
                    Rect {
                        top: old.bottom,
                        ..area
                    },
                ]
            }
            Self::Wipe(Point { x, y }) => {
                let back = |size: i32| size * (tick - ticks) / ticks;
                vec![area.shifted(Point::new(x * back(area.width()), y * back(area.height())))]
            }
            Self::Dissolve => dissolve(BLOCK, 0x240, tick, ticks),
            Self::Speckle => dissolve(1, 0xb400, tick, ticks),
            Self::Scroll(_) | Self::Fade => vec![area],
        }
    }
}

/// A shift register visits every square once, in an order that looks random.
fn dissolve(side: i32, taps: i32, tick: i32, ticks: i32) -> Vec<Rect> {
    let period = (2 << taps.ilog2()) - 1;
    let columns = crate::WIDTH as i32 / side;
    let order = std::iter::successors(Some(1), |&n: &i32| Some(n >> 1 ^ ((n & 1) * taps)));
    let [done, due] = [tick - 1, tick].map(|tick| (period * tick / ticks) as usize);
    let corner = |n: i32| Point::new(n % columns * side, n / columns * side);
    let squares = order.take(due).skip(done);
    squares
        .map(|n| Rect::sized(corner(n - 1), side, side))
        .collect()
}

/// The way from an old picture to a new one, a frame a tick.
#[derive(Debug)]
pub struct Transition {
    frame: Plane,
    old_palette: Box<Palette>,
    area: Rect,
    pattern: Pattern,
    blackout: bool,
    tick: i32,
}

impl Transition {
    /// `None` for a style that shows the new picture at once.
    pub fn new(style: u8, area: Rect, old: &Plane) -> Option<Self> {
        let style = Style::of(style.into(), Drawing::default())?;
        Some(Self::start(style, area, old, &Palette::EGA))
    }

    pub(crate) fn start(style: Style, area: Rect, old: &Plane, palette: &Palette) -> Self {
        Self {
            frame: old.clone(),
            old_palette: palette.clone().into(),
            area,
            pattern: style.pattern,
            blackout: style.blackout,
            tick: 0,
        }
    }

    /// The next frame on the way to `new`, if there is one more.
    pub fn advance(&mut self, new: &Plane) -> Option<&Plane> {
        if self.tick == self.pattern.ticks() {
            if !std::mem::take(&mut self.blackout) {
                return None;
            }
            self.tick = 0;
        }
        self.tick += 1;
        let pattern = match (self.pattern, self.blackout) {
            (Pattern::Fade, true) => return Some(&self.frame),
            (Pattern::Scroll(way), _) => return Some(self.scroll(way, new)),
            (pattern, true) => pattern.reversed(),
            (pattern, false) => pattern,
        };
        for part in pattern.parts(self.area, self.tick) {
            let part = part.intersection(self.area);
            if self.blackout {
                self.frame.fill(part, BLACK);
            } else {
                self.frame.copy_from(new, part);
            }
        }
        Some(&self.frame)
    }

    fn scroll(&mut self, way: Point, new: &Plane) -> &Plane {
        let (area, ticks) = (self.area, self.pattern.ticks());
        let moved = |tick: i32| {
            Point::new(
                way.x * area.width() * tick / ticks,
                way.y * area.height() * tick / ticks,
            )
        };
        let last = self.frame.clone();
        for (source, by) in [
            (&last, moved(self.tick) - moved(self.tick - 1)),
            (new, moved(self.tick) - moved(ticks)),
        ] {
            self.frame
                .copy_shifted(source, area.intersection(area.shifted(-by)), by);
        }
        &self.frame
    }

    /// The frame that [`Self::advance`] last gave, and its colours on the way to `new`.
    pub fn picture(&self, new: &Palette) -> (&Plane, Palette) {
        let ticks = self.pattern.ticks();
        let (palette, share) = match self.blackout {
            true => (&*self.old_palette, ticks - self.tick),
            false => (new, self.tick),
        };
        let per_cent = match self.pattern {
            Pattern::Fade => (i32::from(FULL_INTENSITY) * share / ticks) as u8,
            _ => FULL_INTENSITY,
        };
        (
            &self.frame,
            Palette(palette.0.map(|rgb| dimmed(rgb, per_cent))),
        )
    }
}
