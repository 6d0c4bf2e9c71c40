//! Level sets of the objective over a rectangle of the plane.

use super::Plane;
use super::ink::drape::blend;
use super::ink::{Pen, Point, Span, Stroke};
use crate::base::pace::spend;
use crate::base::packed;
use crate::base::vector::{dot, largest, plus, smallest};
use crate::problem::{Problem, Slice};
use contour::ContourBuilder;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

const LEVELS: f64 = 11.0;
/// Values of F that differ by less than this share of their size have too few digits to trace.
const RESOLVED: f64 = 1e-12;

#[derive(Default, Serialize, Deserialize)]
pub struct Contours {
    /// Those below a level, from the highest level down. Each has its depth from 0 to 1, an outer ring, and then its holes.
    regions: Vec<(f64, Vec<Vec<Point>>)>,
    pub relief: Relief,
}

/// The grid of heights that the contours were traced on.
#[derive(Default, Serialize, Deserialize)]
pub struct Relief {
    corner: Point,
    spacing: Point,
    columns: usize,
    /// F − F*, or F where F* is unknown, less `offset`. Row by row from the bottom left.
    #[serde(with = "packed::shared")]
    pub heights: Rc<Vec<f64>>,
    pub offset: f64,
}

impl Relief {
    /// NaN outside the grid.
    pub fn height(&self, at: Point) -> f64 {
        blend(
            &self.heights,
            self.columns,
            [0, 1].map(|axis| (at[axis] - self.corner[axis]) / self.spacing[axis]),
        )
    }
}

/// Grid lines that cover `span` with one to spare, and pass through zero so that ℓ₁'s kinks stay sharp.
fn grid(span: Span, cells: usize) -> (f64, f64, usize) {
    let spacing = span.length() / cells as f64;
    (((span.low / spacing).floor() - 1.0) * spacing, spacing, cells + 4)
}

/// Fewer where each takes more `work`.
fn cells_across(problem: &Problem, work: usize) -> usize {
    let (fewest, most) = if problem.outline.convex { (26, 64) } else { (60, 130) };
    (1_250_000 / work).isqrt().clamp(fewest, most)
}

/// Multiplications, roughly.
pub fn contour_work(problem: &Problem) -> f64 {
    let work = problem.gap_work().min(20 * problem.outline.rows * problem.outline.outputs + 200);
    (cells_across(problem, work).pow(2) * work) as f64
}

pub async fn trace_contours(problem: &Problem, plane: &Plane, x: Span, y: Span) -> Contours {
    let mut slice = Slice::new(problem, &plane.anchor, plane.axes).await;
    let cells = cells_across(problem, slice.work());
    let ((left, dx, columns), (bottom, dy, rows)) = (grid(x, cells), grid(y, cells));
    let place = |column: f64, row: f64| [left + dx * column, bottom + dy * row];
    let nodes: Vec<Point> =
        (0..columns * rows).map(|node| place((node % columns) as f64, (node / columns) as f64)).collect();
    let mut gaps = Vec::with_capacity(nodes.len());
    for &node in &nodes {
        gaps.push(slice.height(node));
        spend(slice.work()).await;
    }
    let (mut lowest, mut highest) = finite_range(&gaps);
    let mut base = if problem.optimum.value.is_some() { lowest.min(0.0) } else { lowest };
    let least = if problem.quadratic.is_some() { 0.0 } else { problem.optimum.value.unwrap_or(0.0) };
    let mut offset = 0.0;
    if highest - lowest < RESOLVED * (least + highest).abs() {
        offset = gaps[gaps.len() / 2];
        gaps = rises(problem, plane, &nodes).await;
        (lowest, highest) = finite_range(&gaps);
        base = lowest;
    }
    let (lowest, highest) = ((lowest - base).sqrt(), (highest - base).sqrt());
    // The root of the gap is nearly linear across a cell. Negated, "above a threshold" is a sublevel set.
    // The tracer has absolute tolerances, so it is given depths of about 1 on a grid of unit cells.
    let depths: Vec<f64> = gaps.iter().map(|gap| -((gap - base).sqrt() / highest).min(2.0)).collect();
    let thresholds: Vec<f64> =
        levels(lowest, highest, problem.outline.convex).map(|level| -level / highest).collect();
    let builder = ContourBuilder::new(columns, rows, true).x_origin(-0.5).y_origin(-0.5);
    let mut regions = vec![];
    for (passed, &threshold) in thresholds.iter().rev().enumerate() {
        let depth = (passed + 1) as f64 / thresholds.len() as f64;
        let traced = builder.contours(&depths, &[threshold]).unwrap_or_default();
        for polygon in traced.iter().flat_map(|contour| contour.geometry()) {
            let rings = std::iter::once(polygon.exterior()).chain(polygon.interiors());
            let rings = rings.map(|ring| ring.coords().map(|corner| place(corner.x, corner.y)).collect());
            regions.push((depth, rings.collect()));
        }
        spend(10 * depths.len()).await;
    }
    let relief =
        Relief { corner: [left, bottom], spacing: [dx, dy], columns, heights: Rc::new(gaps), offset };
    Contours { regions, relief }
}

fn finite_range(values: &[f64]) -> (f64, f64) {
    let finite = || values.iter().copied().filter(|value| value.is_finite());
    (smallest(finite()), largest(finite()))
}

/// F at each node less F at the middle one, by the trapezoid rule on ∇f. In a view so small that
/// differences of F are rounding error, gradients still have their digits, and the rule is exact enough.
async fn rises(problem: &Problem, plane: &Plane, nodes: &[Point]) -> Vec<f64> {
    let middle = plane.point_at(nodes[nodes.len() / 2]);
    let middle_gradient = problem.gradient_at(&middle);
    let mut rises = Vec::with_capacity(nodes.len());
    for &node in nodes {
        let point = plane.point_at(node);
        let slopes = plus(&problem.gradient_at(&point), 1.0, &middle_gradient);
        rises.push(
            0.5 * dot(&slopes, &plus(&point, -1.0, &middle))
                + problem.outline.regulariser.rise(&middle, &point),
        );
        spend(problem.gradient_work()).await;
    }
    rises
}

/// Spacings come in steps of √2, so that levels stay put while the view is panned.
/// Landscapes get more levels low down, where their wells are.
fn levels(lowest: f64, highest: f64, is_convex: bool) -> impl Iterator<Item = f64> {
    let power = if is_convex { 1.0 } else { 1.6 };
    let (low, high) = (libm::pow(lowest, 1.0 / power), libm::pow(highest, 1.0 / power));
    let count = if is_convex { LEVELS } else { 1.4 * LEVELS };
    let spacing = libm::exp2((2.0 * libm::log2((high - low) / count)).round() / 2.0);
    let rungs = (1..30).map(move |rung| ((low / spacing).floor() + f64::from(rung)) * spacing);
    rungs
        .take_while(move |&rung| rung < high && spacing > 1e-13 * high)
        .map(move |rung| libm::pow(rung, power))
}

impl Contours {
    pub fn rings(&self) -> impl Iterator<Item = &Vec<Point>> {
        self.regions.iter().flat_map(|(_, rings)| rings)
    }

    /// The lines have this `opacity`.
    pub fn draw(&self, pen: &mut Pen, opacity: f64) {
        let tint = pen.style.terrain();
        for (depth, rings) in &self.regions {
            // Each hole is joined to the outer ring by a cut of no width.
            let outline = rings.iter().flat_map(|ring| ring.iter().chain(&rings[0][..1])).copied();
            pen.area(outline, pen.style.paper().mixed(tint, depth * (0.13 + 0.15 * depth)));
        }
        for ring in self.rings() {
            pen.line(ring.iter().copied(), Stroke::solid(tint.faded(opacity), 1.0));
        }
    }
}
