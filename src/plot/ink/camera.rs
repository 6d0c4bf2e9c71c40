//! A parallel view of the unit cube's floor and of heights above it.

use super::{Frame, Point};
use std::f64::consts::SQRT_2;

/// The greatest height, in sides of the floor.
const TALL: f64 = 0.55;

#[derive(Clone, Copy, PartialEq)]
pub struct Camera {
    /// The sine and the cosine of the turn about the upright axis, and of the angle above the floor.
    around: (f64, f64),
    above: (f64, f64),
    /// The pixel of the floor's middle.
    origin: Point,
    /// Pixels to a side of the floor.
    pub zoom: f64,
}

impl Camera {
    /// It fits the frame's pixels at every turn, so that turning does not change its size. Angles are in degrees.
    pub fn new(frame: &Frame, turn: [f64; 2]) -> Self {
        let [around, above] = turn.map(|degrees| libm::sincos(degrees.to_radians()));
        let zoom =
            (frame.across.length() / SQRT_2).min(frame.down.length() / (SQRT_2 * above.0 + TALL * above.1));
        let origin = [frame.across.middle(), frame.down.middle() + 0.5 * zoom * TALL * above.1];
        Self { around, above, origin, zoom }
    }

    /// A direction, as its parts to the right, upwards and towards the eye.
    pub fn turned(&self, [u, v, height]: [f64; 3]) -> [f64; 3] {
        let ((sin, cos), (rise, level)) = (self.around, self.above);
        let away = v * cos - u * sin;
        [u * cos + v * sin, away * rise + height * level, height * rise - away * level]
    }

    /// The pixel of a point of the unit cube, and how near to the eye it is.
    pub fn see(&self, [u, v]: Point, height: f64) -> (Point, f64) {
        let [right, up, nearness] = self.turned([u - 0.5, v - 0.5, TALL * height]);
        ([self.origin[0] + self.zoom * right, self.origin[1] - self.zoom * up], nearness)
    }

    /// The unit normal, as the eye sees it, of a surface with these slopes in the unit cube.
    pub fn normal(&self, slopes: Point) -> [f64; 3] {
        let [a, b] = slopes.map(|slope| -TALL * slope);
        let length = (1.0 + a * a + b * b).sqrt();
        self.turned([a / length, b / length, 1.0 / length])
    }
}
