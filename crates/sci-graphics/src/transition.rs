//! The wipes, irises and dissolves from one pic to the next.

use crate::{BLACK, Plane, Point, Rect};

/// Styles from here up first clear the screen to black, the opposite way.
const FIRST_BLACKOUT: u8 = 11;
/// The side of a dissolve's squares.
const BLOCK: i32 = 8;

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
            Self::Dissolve => Self::Dissolve,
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
            Self::Dissolve => dissolve(tick, ticks),
        }
    }
}

/// A shift register visits every square once, in an order that looks random.
fn dissolve(tick: i32, ticks: i32) -> Vec<Rect> {
    const PERIOD: i32 = 1023;
    const COLUMNS: i32 = crate::WIDTH as i32 / BLOCK;
    let order = std::iter::successors(Some(1), |&n: &i32| Some(n >> 1 ^ ((n & 1) * 0x240)));
    let [done, due] = [tick - 1, tick].map(|tick| (PERIOD * tick / ticks) as usize);
    let corner = |n: i32| Point::new(n % COLUMNS * BLOCK, n / COLUMNS * BLOCK);
    let squares = order.take(due).skip(done);
    squares
        .map(|n| Rect::sized(corner(n - 1), BLOCK, BLOCK))
        .collect()
}

/// The way from an old picture to a new one, a frame a tick.
#[derive(Debug)]
pub struct Transition {
    frame: Plane,
    area: Rect,
    pattern: Pattern,
    blackout: bool,
    tick: i32,
}

impl Transition {
    /// `None` for a style that shows the new picture at once.
    pub fn new(style: u8, area: Rect, old: &Plane) -> Option<Self> {
        Some(Self {
            pattern: Pattern::of_style(style)?,
            frame: old.clone(),
            area,
            blackout: style >= FIRST_BLACKOUT,
            tick: 0,
        })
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
        let pattern = if self.blackout {
            self.pattern.reversed()
        } else {
            self.pattern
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
}
