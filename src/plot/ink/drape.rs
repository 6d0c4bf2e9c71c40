//! A shaded surface over the unit square. A pen that has one lays its lines on it, and leaves out what it hides.

use super::clip::between;
use super::{Camera, Color, Frame, Point, Raster, Shape};
use std::rc::Rc;

/// Cells along each side.
pub const CELLS: usize = 56;
/// Pixels of the picture to one of the figure.
const FINENESS: f64 = 1.5;
/// The most pixels that the picture may have. A larger figure is drawn less finely.
const MOST_PIXELS: f64 = 450_000.0;
/// A point this little behind the surface, in sides of the floor, still counts as on it.
const ON_SURFACE: f64 = 0.025;
/// Where the light comes from, as the eye sees it: to the right, upwards and towards the eye.
const LIGHT: [f64; 3] = [-0.45, 0.7, 0.55];

pub struct Drape {
    pub camera: Camera,
    /// From 0 to 1 at each node, row by row. NaN leaves a hole.
    heights: Vec<f64>,
    corner: Point,
    fineness: f64,
    raster: Raster,
    /// For each pixel of the picture.
    nearness: Vec<f32>,
}

/// A node's place in the picture, and then its nearness, red, green and blue.
type Vertex = (Point, [f32; 4]);

/// The bilinear blend of a grid's values at a fractional column and row. NaN outside the grid.
pub fn blend(values: &[f64], columns: usize, at: Point) -> f64 {
    let last = [columns, values.len() / columns.max(1)].map(|count| count as f64 - 1.0);
    if !(0..2).all(|axis| (-1e-9..=last[axis] + 1e-9).contains(&at[axis]) && last[axis] >= 1.0) {
        return f64::NAN;
    }
    let [column, row] = [0, 1].map(|axis| at[axis].min(last[axis] - 1.0) as usize);
    let along = |row: usize| {
        let [left, right] = [values[row * columns + column], values[row * columns + column + 1]];
        left + (at[0] - column as f64) * (right - left)
    };
    along(row) + (at[1] - row as f64) * (along(row + 1) - along(row))
}

/// The place in the unit square of each node.
pub fn nodes() -> impl Iterator<Item = Point> {
    (0..(CELLS + 1).pow(2))
        .map(|node| [node % (CELLS + 1), node / (CELLS + 1)].map(|index| index as f64 / CELLS as f64))
}

impl Drape {
    /// `heights` and `colors` line up with [`nodes`]. Where no light falls, a colour is mixed with `shadow`.
    pub fn new(frame: &Frame, camera: Camera, heights: Vec<f64>, colors: &[Color], shadow: Color) -> Self {
        let fineness = FINENESS.min((MOST_PIXELS / (frame.across.length() * frame.down.length())).sqrt());
        let [width, height] =
            [frame.across, frame.down].map(|span| (span.length() * fineness).ceil().max(1.0) as usize);
        let corner = [frame.across.low, frame.down.low];
        let height_at = |at: Point| blend(&heights, CELLS + 1, at.map(|share| share * CELLS as f64));
        let vertex = |((at, &height), color): ((Point, &f64), &Color)| -> Vertex {
            let slope = |axis: usize| {
                let [mut before, mut after] = [at; 2];
                (before[axis], after[axis]) =
                    ((at[axis] - 1.0 / CELLS as f64).max(0.0), (at[axis] + 1.0 / CELLS as f64).min(1.0));
                Some((height_at(after) - height_at(before)) / (after[axis] - before[axis]))
                    .filter(|slope| slope.is_finite())
            };
            let normal = camera.normal([0, 1].map(|axis| slope(axis).unwrap_or(0.0)));
            let light: f64 = normal.iter().zip(LIGHT).map(|(normal, light)| normal * light).sum();
            // The underside is in shadow.
            let darkness = if normal[2] < 0.0 {
                0.55 - 0.15 * light.abs()
            } else {
                0.62 * (0.95 - light).clamp(0.0, 0.9)
            };
            let (red, green, blue) = color.mixed(shadow, darkness).rgb;
            let (pixel, nearness) = camera.see(at, height);
            (
                [0, 1].map(|axis| (pixel[axis] - corner[axis]) * fineness),
                [nearness as f32, red.into(), green.into(), blue.into()],
            )
        };
        let vertices: Vec<Vertex> = nodes().zip(&heights).zip(colors).map(vertex).collect();
        let (mut pixels, mut nearness) = (vec![[0; 4]; width * height], vec![f32::MIN; width * height]);
        for first in (0..CELLS * (CELLS + 1)).filter(|node| node % (CELLS + 1) < CELLS) {
            let [a, b, c, d] = [0, 1, CELLS + 1, CELLS + 2].map(|offset| vertices[first + offset]);
            for triangle in [[a, b, d], [a, d, c]] {
                fill(triangle, width, &mut pixels, &mut nearness);
            }
        }
        Self {
            camera,
            heights,
            corner,
            fineness,
            raster: Raster { width, pixels: Rc::new(pixels), is_smooth: true },
            nearness,
        }
    }

    pub fn picture(&self) -> Shape {
        let size = [self.raster.width, self.raster.height()].map(|pixels| pixels as f64 / self.fineness);
        Shape::Image { corner: self.corner, size, raster: self.raster.clone() }
    }

    /// The pixel of the surface over a place in the unit square. It is NaN if that is hidden, or off the surface.
    pub fn pixel(&self, at: Point) -> Point {
        let height = blend(&self.heights, CELLS + 1, at.map(|share| share * CELLS as f64));
        let (pixel, nearness) = self.camera.see(at, height);
        if self.hides(pixel, nearness) { [f64::NAN; 2] } else { pixel }
    }

    /// Whether the surface lies in front at all four pixels around, which a slope that is seen edge-on does not.
    pub fn hides(&self, pixel: Point, nearness: f64) -> bool {
        let [column, row] =
            [0, 1].map(|axis| ((pixel[axis] - self.corner[axis]) * self.fineness - 0.5) as usize);
        let (width, first) =
            (self.raster.width, row.saturating_mul(self.raster.width).saturating_add(column));
        let is_in_front = |offset: usize| {
            self.nearness
                .get(first.saturating_add(offset))
                .is_some_and(|&front| f64::from(front) > nearness + ON_SURFACE)
        };
        [0, 1, width, width + 1].into_iter().all(is_in_front)
    }

    /// A line in the unit square as pixels, with points enough to follow the surface. A NaN breaks it.
    pub fn lay(&self, line: &[Point]) -> Vec<Point> {
        let mut pixels: Vec<Point> = line.first().map(|&first| self.pixel(first)).into_iter().collect();
        for ends in line.windows(2) {
            let length = (ends[1][0] - ends[0][0]).abs().max((ends[1][1] - ends[0][1]).abs());
            let parts = (length * CELLS as f64).ceil().max(1.0) as u32;
            pixels.extend(
                (1..=parts)
                    .map(|part| self.pixel(between(ends[0], ends[1], f64::from(part) / f64::from(parts)))),
            );
        }
        pixels
    }
}

/// Paints the pixels whose middles lie in the triangle, where it is nearer than what they hold.
fn fill(triangle: [Vertex; 3], width: usize, pixels: &mut [[u8; 4]], nearness: &mut [f32]) {
    let [(a, at_a), (b, at_b), (c, at_c)] = triangle;
    let area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
    if !area.is_normal() {
        return;
    }
    let extent = |axis: usize, count: usize| {
        let (low, high) = (a[axis].min(b[axis]).min(c[axis]), a[axis].max(b[axis]).max(c[axis]));
        (low + 0.5) as usize..((high + 0.5) as usize).min(count)
    };
    // A point is a + s(b − a) + t(c − a), and s and t are linear in its pixel.
    let [sx, sy, tx, ty] =
        [c[1] - a[1], a[0] - c[0], a[1] - b[1], b[0] - a[0]].map(|side| (side / area) as f32);
    let columns = extent(0, width);
    for row in extent(1, pixels.len() / width) {
        let (x, y) = ((columns.start as f64 + 0.5 - a[0]) as f32, (row as f64 + 0.5 - a[1]) as f32);
        let (mut s, mut t) = (sx * x + sy * y, tx * x + ty * y);
        for place in row * width + columns.start..row * width + columns.end {
            if s >= -1e-4 && t >= -1e-4 && s + t <= 1.0001 {
                let value =
                    |part: usize| at_a[part] + s * (at_b[part] - at_a[part]) + t * (at_c[part] - at_a[part]);
                if value(0) > nearness[place] {
                    nearness[place] = value(0);
                    pixels[place] = [value(1) as u8, value(2) as u8, value(3) as u8, u8::MAX];
                }
            }
            (s, t) = (s + sx, t + tx);
        }
    }
}
