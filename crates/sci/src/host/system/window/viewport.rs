//! Where the picture lies in a window of any size.

use crate::host::{HEIGHT, Point, Rgb, WIDTH};

/// The largest 4:3 rectangle in the middle of a window. EGA pixels were taller than wide.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Viewport {
    window_width: usize,
    left: usize,
    top: usize,
    width: usize,
    height: usize,
}

impl Viewport {
    pub fn new(window_width: u32, window_height: u32) -> Self {
        let (window_width, window_height) =
            (window_width.max(1) as usize, window_height.max(1) as usize);
        let width = window_width.min(window_height * 4 / 3);
        let height = window_height.min(window_width * 3 / 4).max(1);
        let (left, top) = ((window_width - width) / 2, (window_height - height) / 2);
        Self {
            window_width,
            left,
            top,
            width,
            height,
        }
    }

    pub fn to_screen(self, x: f64, y: f64) -> Point {
        let x = (x - self.left as f64) * WIDTH as f64 / self.width as f64;
        let y = (y - self.top as f64) * HEIGHT as f64 / self.height as f64;
        Point {
            x: x as i16,
            y: y as i16,
        }
        .on_screen()
    }

    /// The middle of a screen pixel.
    pub fn to_window(self, point: Point) -> (f64, f64) {
        let x = (f64::from(point.x) + 0.5) * self.width as f64 / WIDTH as f64;
        let y = (f64::from(point.y) + 0.5) * self.height as f64 / HEIGHT as f64;
        (x + self.left as f64, y + self.top as f64)
    }

    /// Fills a window's `0RGB` pixels with the picture and a black border.
    pub fn draw(self, picture: &[Rgb], pixels: &mut [u32]) {
        let columns: Vec<usize> = (0..self.width).map(|x| x * WIDTH / self.width).collect();
        let (mut line, mut scaled_row) = (vec![0; self.window_width], None);
        for (y, out) in pixels.chunks_exact_mut(self.window_width).enumerate() {
            let Some(y) = y.checked_sub(self.top).filter(|&y| y < self.height) else {
                out.fill(0);
                continue;
            };
            let row = y * HEIGHT / self.height;
            if scaled_row.replace(row) != Some(row) {
                for (pixel, column) in line[self.left..].iter_mut().zip(&columns) {
                    let [red, green, blue] = picture[row * WIDTH + column];
                    *pixel = u32::from_be_bytes([0, red, green, blue]);
                }
            }
            out.copy_from_slice(&line);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_window_has_borders_at_the_sides() {
        let mut pixels = [1; 8 * 3];
        Viewport::new(8, 3).draw(&vec![[0xaa, 0x55, 0]; WIDTH * HEIGHT], &mut pixels);
        let brown = 0xaa5500;
        assert_eq!(
            pixels[..],
            [0, 0, brown, brown, brown, brown, 0, 0].repeat(3)
        );
    }

    #[test]
    fn points_survive_the_trip_through_any_window() {
        for (width, height) in [(320, 240), (1920, 1080), (701, 1300)] {
            let viewport = Viewport::new(width, height);
            for point in [
                Point { x: 0, y: 0 },
                Point { x: 161, y: 77 },
                Point { x: 319, y: 199 },
            ] {
                let (x, y) = viewport.to_window(point);
                assert_eq!(viewport.to_screen(x, y), point);
            }
            assert_eq!(viewport.to_screen(-5.0, 9999.0), Point { x: 0, y: 199 });
        }
    }
}
