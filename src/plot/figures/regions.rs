//! What a network or a polynomial makes of the plane of its first two features, or of the line of its only one.

use crate::base::vector::{dot, mean, spread_indices};
use crate::plot::ink::{Color, Pen, Point, Raster, Shape, Span, Stroke};
use crate::problem::{Model, Network, Problem};
use crate::scenario::{Outline, monomials};
use contour::ContourBuilder;
use std::ops::Range;

/// Weights that may be used in drawing one lane once.
const WORK: usize = 150_000;
const CURVE_POINTS: usize = 160;

/// The model with the weights x. Features that are not drawn are held at their means.
pub struct Response<'a> {
    network: Option<&'a Network>,
    x: &'a [f64],
    /// A whole row, with the intercept's entry and the monomials.
    row: Vec<f64>,
    /// The places of the features themselves in it.
    features: Range<usize>,
    products: Vec<(usize, usize)>,
}

/// The output at the middle of each cell of a square grid over the frame, row by row from the top left.
pub struct Field {
    side: usize,
    outputs: Vec<f64>,
}

impl<'a> Response<'a> {
    pub fn new(problem: &'a Problem, points: &Model, x: &'a [f64]) -> Self {
        let Outline { intercept, features, degree, .. } = problem.outline;
        let first = usize::from(intercept);
        let rows = || spread_indices(points.count(), 200).collect::<Vec<_>>().into_iter();
        let usual = |entry: usize| match entry {
            _ if entry < first => 1.0,
            _ if (first + 2..first + features).contains(&entry) => {
                mean(rows().map(|row| points.row(row)[entry]))
            }
            _ => 0.0,
        };
        Self {
            network: problem.network(),
            x,
            row: (0..points.width).map(usual).collect(),
            features: first..first + features,
            products: monomials::products(features, degree),
        }
    }

    /// The output. Of several classes, by how much `class` leads the others.
    fn at(&mut self, place: Point, class: usize) -> f64 {
        for (feature, value) in self.row[self.features.clone()].iter_mut().zip(place) {
            *feature = value;
        }
        monomials::expand(&mut self.row[self.features.start..], &self.products);
        if let Some(network) = self.network {
            return network.output(&self.row, self.x);
        }
        let scores =
            || self.x.chunks_exact(self.row.len()).map(|weights| dot(weights, &self.row)).enumerate();
        let best_other =
            scores().filter(|&(other, _)| other != class).map(|(_, score)| score).reduce(f64::max);
        scores().nth(class).map_or(0.0, |(_, own)| own) - best_other.unwrap_or(0.0)
    }

    pub fn field(&mut self, pen: &Pen, class: usize) -> Field {
        let frame = pen.frame();
        let side = (WORK / self.x.len()).isqrt().clamp(16, 56);
        let share = |cell: usize| (cell as f64 + 0.5) / side as f64;
        let place = |cell: usize| {
            [
                frame.x.low + share(cell % side) * frame.x.length(),
                frame.y.high - share(cell / side) * frame.y.length(),
            ]
        };
        Field { side, outputs: (0..side * side).map(|cell| self.at(place(cell), class)).collect() }
    }

    pub fn draw_curve(&mut self, pen: &mut Pen, stroke: Stroke) {
        let Span { low, high } = pen.frame().x;
        let places = (0..=CURVE_POINTS).map(|point| low + (high - low) * point as f64 / CURVE_POINTS as f64);
        pen.line(places.map(|place| [place, self.at([place, 0.0], 0)]).collect::<Vec<_>>(), stroke);
    }

    /// Where each first-layer unit's weighted sum is 0.
    pub fn draw_units(&self, pen: &mut Pen, color: Color) {
        for unit in self.network.iter().flat_map(|network| network.first_units(self.x)) {
            let (weights, bias) = unit.split_at(self.row.len());
            let held: f64 =
                weights.iter().zip(&self.row).skip(2).map(|(weight, feature)| weight * feature).sum();
            let normal = [weights[0], weights.get(1).copied().unwrap_or(0.0)];
            pen.line(pen.span_of_line(normal, -bias[0] - held), Stroke::dashed(color.faded(0.75), 1.2));
        }
    }
}

impl Field {
    /// `color` marks the class +1 and grey the other, each as strongly as the model is sure.
    pub fn draw_regions(&self, pen: &mut Pen, color: Color) {
        let (frame, style) = (pen.frame(), pen.style);
        let tint = |&output: &f64| {
            let sureness = output.abs() / (1.5 + output.abs());
            style.paper().mixed(
                if output > 0.0 { color } else { style.muted() },
                sureness * if output > 0.0 { 0.5 } else { 0.2 },
            )
        };
        let raster = Raster { is_smooth: true, ..Raster::of(self.side, self.outputs.iter().map(tint)) };
        let size = [frame.across.length(), frame.down.length()];
        pen.figure.shapes.push(Shape::Image { corner: [frame.across.low, frame.down.low], size, raster });
    }

    /// Where the output is 0.
    pub fn draw_border(&self, pen: &mut Pen, stroke: Stroke) {
        let (frame, side) = (pen.frame(), self.side as f64);
        let bounded: Vec<f64> = self
            .outputs
            .iter()
            .map(|output| if output.is_nan() { 0.0 } else { output.clamp(-1e6, 1e6) })
            .collect();
        let traced =
            ContourBuilder::new(self.side, self.side, true).lines(&bounded, &[0.0]).unwrap_or_default();
        // The tracer closes each ring round the edge of the grid, which is no part of the border.
        let is_inside = |place: &Point| place.iter().all(|cells| (0.49..=side - 0.49).contains(cells));
        let value = |[column, row]: Point| {
            [frame.x.low + column / side * frame.x.length(), frame.y.high - row / side * frame.y.length()]
        };
        for ring in traced.iter().flat_map(|line| line.geometry()) {
            let places: Vec<Point> = ring.coords().map(|corner| [corner.x, corner.y]).collect();
            for stretch in places.split(|place| !is_inside(place)) {
                pen.line(stretch.iter().copied().map(value), stroke);
            }
        }
    }
}
