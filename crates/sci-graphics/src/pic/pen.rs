//! Pen marks: discs and rectangles, solid or sprayed.

use sci_format::pic::{MAX_PEN_SIZE, Pen};

use crate::{Ink, Planes, Point, SCREEN};

/// For each size of disc, how far each row reaches to either side. They are not true circles, and
/// size 5 is not even symmetrical.
const DISC_REACH: [&[i32]; 8] = [
    &[0],
    &[0, 1, 0],
    &[1, 2, 2, 2, 1],
    &[1, 2, 3, 3, 3, 2, 1],
    &[1, 3, 4, 4, 4, 4, 4, 3, 1],
    &[1, 3, 4, 4, 5, 5, 5, 4, 4, 3, 2],
    &[2, 4, 5, 5, 6, 6, 6, 6, 6, 5, 5, 4, 2],
    &[2, 4, 5, 6, 6, 7, 7, 7, 7, 7, 6, 6, 5, 4, 2],
];

/// A spray goes round a cycle of this many places, one for each pixel of the pen.
const SPRAY_PERIOD: usize = 255;

/// The places in the cycle at which a pixel is drawn.
const SPRAY_DOTS: [u8; 64] = [
    2, 8, 11, 13, 22, 26, 29, 32, 35, 40, 46, 48, 50, 53, 56, 58, 62, 64, 70, 76, 79, 84, 86, 90,
    94, 99, 102, 107, 113, 118, 123, 125, 128, 131, 135, 137, 140, 142, 144, 147, 151, 155, 159,
    164, 171, 174, 178, 181, 183, 187, 194, 198, 200, 202, 204, 211, 213, 218, 221, 233, 235, 242,
    245, 253,
];

/// The place in the cycle at which each texture starts.
const TEXTURE_STARTS: [u8; 120] = [
    0, 24, 48, 196, 220, 101, 235, 72, 96, 189, 137, 4, 10, 244, 125, 109, 133, 176, 142, 149, 31,
    34, 13, 223, 42, 120, 213, 115, 28, 180, 64, 161, 185, 60, 202, 88, 146, 52, 204, 206, 215, 66,
    144, 15, 139, 127, 50, 237, 92, 157, 200, 153, 173, 78, 86, 166, 247, 104, 183, 37, 130, 55,
    58, 81, 105, 38, 56, 82, 158, 154, 79, 167, 67, 16, 128, 238, 61, 89, 53, 207, 121, 116, 181,
    162, 177, 150, 35, 224, 190, 5, 245, 110, 25, 197, 102, 73, 240, 209, 84, 169, 112, 75, 164,
    226, 230, 229, 171, 228, 210, 170, 76, 227, 6, 111, 198, 74, 117, 163, 151, 225,
];

fn radius(pen: Pen) -> i32 {
    pen.size.min(MAX_PEN_SIZE).into()
}

/// A pen that would cross an edge is moved in, not cut. Only a rectangle's extra column may stick
/// out, and a pen whose extra column just touches the right edge is moved out that far too.
pub(super) fn keep_inside(pen: Pen, centre: Point, origin: Point) -> Point {
    let radius = radius(pen);
    let x = centre.x.max(origin.x + radius);
    let y = centre.y.max(origin.y + radius);
    let last = Point::new(SCREEN.right - 1 - radius, SCREEN.bottom - 1 - radius);
    Point::new(if x + 1 >= last.x { last.x } else { x }, y.min(last.y))
}

pub(super) fn stamp(planes: &mut Planes, pen: Pen, centre: Point, texture: u8, ink: Ink) {
    let radius = radius(pen);
    let start = TEXTURE_STARTS.get(usize::from(texture)).unwrap_or(&0);
    let mut place = usize::from(*start);
    for (y, &reach) in (-radius..).zip(DISC_REACH[radius as usize]) {
        let columns = if pen.rectangle {
            -radius..=radius + 1
        } else {
            -reach..=reach
        };
        for x in columns {
            if !pen.textured || SPRAY_DOTS.binary_search(&(place as u8)).is_ok() {
                planes.plot(centre + Point::new(x, y), ink);
            }
            place = (place + 1) % SPRAY_PERIOD;
        }
    }
}
