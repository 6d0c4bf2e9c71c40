//! A finished figure. Coordinates are CSS pixels from its top left corner.

use super::simplify::squared_distance_to_segment;
use super::{Color, Frame};
use crate::base::packed;
use crate::scenario::CurveKind;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

pub type Point = [f64; 2];

/// Which part of a line of text sits at its position. Text is always centred vertically.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Align {
    Left,
    Center,
    Right,
}

/// Red, green, blue and opacity, row by row from the top left.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Raster {
    pub width: usize,
    /// Shared, so that a picture which is kept from frame to frame is neither copied nor compared.
    #[serde(with = "packed::shared")]
    pub pixels: Rc<Vec<[u8; 4]>>,
    /// Whether it samples something continuous, and so blends from pixel to pixel.
    pub is_smooth: bool,
}

impl Raster {
    pub fn of(width: usize, colors: impl Iterator<Item = Color>) -> Self {
        let pixel = |Color { rgb: (red, green, blue), alpha }| [red, green, blue, (255.0 * alpha) as u8];
        Self { width, pixels: Rc::new(colors.map(pixel).collect()), is_smooth: false }
    }

    pub fn height(&self) -> usize {
        self.pixels.len() / self.width
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Line { points: Vec<Point>, color: Color, width: f64 },
    Area { points: Vec<Point>, color: Color },
    Dot { at: Point, radius: f64, color: Color },
    Text { at: Point, text: String, size: f64, color: Color, align: Align },
    Image { corner: Point, size: Point, raster: Raster },
}

impl Shape {
    /// Whether both are visible dots of one colour, or visible lines of one colour and width.
    pub fn has_same_ink(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Dot { color, .. }, Self::Dot { color: other, .. }) => color == other && color.alpha > 0.0,
            (Self::Line { color, width, .. }, Self::Line { color: other, width: other_width, .. }) => {
                color == other && width == other_width && color.alpha > 0.0
            }
            _ => false,
        }
    }

    pub fn moved(mut self, by: Point) -> Self {
        let points = match &mut self {
            Self::Line { points, .. } | Self::Area { points, .. } => &mut points[..],
            Self::Dot { at, .. } | Self::Text { at, .. } | Self::Image { corner: at, .. } => {
                std::slice::from_mut(at)
            }
        };
        points.iter_mut().for_each(|point| *point = [point[0] + by[0], point[1] + by[1]]);
        self
    }
}

/// Something in a figure that a pointer can take hold of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grip {
    Start,
    ChordEnd,
    Row(usize),
    /// An entry of the legend.
    Curve(CurveKind),
}

#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub size: Point,
    pub frame: Frame,
    /// What seldom changes, or only grows at its end, so that the screen can keep it as a picture.
    pub backdrop: Vec<Shape>,
    pub shapes: Vec<Shape>,
    /// Each with the ends of its segment, which coincide for a point.
    pub grips: Vec<(Grip, Point, Point)>,
    /// What the figure shows, for screen readers.
    pub summary: String,
}

impl Figure {
    /// In the order of painting.
    pub fn into_shapes(self) -> impl Iterator<Item = Shape> {
        self.backdrop.into_iter().chain(self.shapes)
    }

    pub fn middle_of(&self, wanted: Grip) -> Option<Point> {
        let &(_, from, to) = self.grips.iter().find(|(grip, ..)| *grip == wanted)?;
        Some(super::clip::between(from, to, 0.5))
    }

    /// The nearest wanted grip within `reach` of `at`.
    pub fn grip_near(&self, at: Point, reach: f64, is_wanted: impl Fn(Grip) -> bool) -> Option<Grip> {
        let measured = self
            .grips
            .iter()
            .map(|&(grip, from, to)| (grip, squared_distance_to_segment(at, from, to).sqrt()));
        let near = measured.filter(|&(grip, distance)| distance <= reach && is_wanted(grip));
        near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(grip, _)| grip)
    }
}
