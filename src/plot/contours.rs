//! Level sets of the objective over a rectangle of the plane.

use super::Plane;
use super::ink::{Pen, Point, Span, Stroke};
use crate::base::pace::spend;
use crate::base::vector::{largest, smallest};
use crate::problem::{Problem, Slice};
use contour::ContourBuilder;

const LEVELS: f64 = 11.0;

/// Regions below a level, from the highest level down.
/// Each has its depth from 0 to 1, an outer ring, and then its holes.
#[derive(Default)]
pub struct Contours(Vec<(f64, Vec<Vec<Point>>)>);

/// Grid lines that cover `span` with one to spare, and pass through zero so that ℓ₁'s kinks stay sharp.
fn grid(span: Span, cells: usize) -> (f64, f64, usize) {
    let spacing = span.length() / cells as f64;
    (((span.low / spacing).floor() - 1.0) * spacing, spacing, cells + 4)
}

pub async fn trace_contours(problem: &Problem, plane: &Plane, x: Span, y: Span) -> Contours {
    let mut slice = Slice::new(problem, &plane.anchor, plane.axes).await;
    let (fewest, most) = if problem.outline.convex { (26, 64) } else { (60, 130) };
    let cells = (1_250_000 / slice.work()).isqrt().clamp(fewest, most);
    let ((left, dx, columns), (bottom, dy, rows)) = (grid(x, cells), grid(y, cells));
    let mut gaps = Vec::with_capacity(columns * rows);
    for cell in 0..columns * rows {
        gaps.push(slice.gap([left + dx * (cell % columns) as f64, bottom + dy * (cell / columns) as f64]));
        spend(slice.work()).await;
    }
    let finite = || gaps.iter().copied().filter(|gap| gap.is_finite());
    let base = if problem.optimum.value.is_some() { 0.0 } else { smallest(finite()) };
    let (lowest, highest) = ((smallest(finite()) - base).sqrt(), (largest(finite()) - base).sqrt());
    // The root of the gap is nearly linear across a cell. Negated, "above a threshold" is a sublevel set.
    let depths: Vec<f64> = gaps.iter().map(|gap| -(gap - base).sqrt().min(2.0 * highest)).collect();
    let thresholds: Vec<f64> = levels(lowest, highest, problem.outline.convex).map(|level| -level).collect();
    let builder = ContourBuilder::new(columns, rows, true)
        .x_origin(left - 0.5 * dx)
        .y_origin(bottom - 0.5 * dy)
        .x_step(dx)
        .y_step(dy);
    let mut regions = vec![];
    for (passed, &threshold) in thresholds.iter().rev().enumerate() {
        let depth = (passed + 1) as f64 / thresholds.len() as f64;
        for polygon in
            builder.contours(&depths, &[threshold]).iter().flatten().flat_map(|contour| contour.geometry())
        {
            let rings = std::iter::once(polygon.exterior()).chain(polygon.interiors());
            let rings = rings.map(|ring| ring.coords().map(|corner| [corner.x, corner.y]).collect());
            regions.push((depth, rings.collect()));
        }
        spend(10 * depths.len()).await;
    }
    Contours(regions)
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
    pub fn draw(&self, pen: &mut Pen) {
        let tint = pen.style.terrain();
        for (depth, rings) in &self.0 {
            // Each hole is joined to the outer ring by a cut of no width.
            let outline = rings.iter().flat_map(|ring| ring.iter().chain(&rings[0][..1])).copied();
            pen.area(outline, pen.style.paper().mixed(tint, depth * (0.1 + 0.15 * depth)));
            for ring in rings {
                pen.line(ring.iter().copied(), Stroke::solid(tint.faded(0.24), 0.8));
            }
        }
    }
}
