//! Test cards: pics of our own for what a game's pics may never use.

use sci_format::pic::{Command, MAX_PEN_SIZE, Pen, Pic, Point, Stamp, TEXTURE_COUNT};

pub fn all() -> [(&'static str, Pic); 3] {
    [
        ("textures", textures()),
        ("edges", edges()),
        ("fills", fills()),
    ]
    .map(|(name, commands)| (name, Pic { commands }))
}

fn mark(pen: Pen, x: i16, y: i16, texture: u8) -> [Command; 2] {
    let at = Point::new(x, y);
    [
        Command::Pen(pen),
        Command::Stamps(vec![Stamp { at, texture }]),
    ]
}

/// Every texture, under the largest rectangle and the largest disc.
fn textures() -> Vec<Command> {
    let marks = (0..2 * TEXTURE_COUNT).flat_map(|n| {
        let pen = Pen {
            size: MAX_PEN_SIZE,
            rectangle: n % 2 == 0,
            textured: true,
        };
        let place = i16::from(n);
        mark(pen, place % 20 * 16 + 7, place / 20 * 15 + 7, n / 2)
    });
    marks.collect()
}

/// Every pen, in the open and against each edge.
fn edges() -> Vec<Command> {
    let mut commands = Vec::new();
    for n in 0..32 {
        let pen = Pen {
            size: n % 8,
            rectangle: n & 8 != 0,
            textured: n & 16 != 0,
        };
        let (texture, place) = (u8::from(pen.textured) * n, i16::from(n));
        commands.extend([Command::Visual(Some(n)), Command::Priority(Some(n % 16))]);
        for (x, y) in [
            (place % 8 * 20 + 80, place / 8 * 20 + 60),
            (place * 10, place % 3),
            (place * 10, 189 - place % 3),
            (place % 3, place * 6),
            (319 - place % 3, place * 6),
        ] {
            commands.extend(mark(pen, x, y, texture));
        }
    }
    commands
}

/// Lines at all slopes, and fills between them on each mixture of planes.
fn fills() -> Vec<Command> {
    let point = |n: i16| Point::new(n * 73 % 320, n * 47 % 190);
    let ink = |n: i16, planes: i16| {
        let value = |plane: i16, count: i16| (planes & plane != 0).then_some((n % count) as u8);
        [
            // ScummVM has the two colours of entry 33 the other way round.
            Command::Visual(value(1, 40).map(|entry| entry + u8::from(entry == 33))),
            Command::Priority(value(2, 16)),
            Command::Control(value(4, 13)),
        ]
    };
    let mut commands = Vec::new();
    for n in 0..60 {
        commands.extend(ink(n, n % 7 + 1));
        commands.push(Command::Lines(vec![point(n), point(n * n % 400)]));
    }
    for n in 100..400 {
        commands.extend(ink(n, n % 7 + 1));
        commands.push(Command::Fill(vec![point(n)]));
    }
    commands
}
