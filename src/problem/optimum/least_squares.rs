//! Least squares by QR, which keeps the digits that the normal equations would lose.

use super::{Attainment, Optimum};
use crate::base::matrix::singular_range;
use crate::base::pace::spend;
use crate::base::svd::Svd;
use crate::base::vector::{add_scaled, dot, mean, squared_norm};
use crate::problem::{Model, Quadratic};
use nalgebra::DMatrix;

/// With columns scaled to length 1, singular values below this count as zero.
const RANK_TOLERANCE: f64 = 1e-12;

pub struct Solution {
    pub optimum: Optimum,
    pub form: Quadratic,
    /// λ_min(H)
    pub least_curvature: f64,
}

pub async fn solve(model: &Model) -> Option<Solution> {
    let width = model.width;
    let triangle = triangularise(model, model.l2).await;
    let factor = triangle.view((0, 0), (width, width)).into_owned();
    let svd = Svd::of(&factor, RANK_TOLERANCE).await;
    let mut x = svd.solve(&triangle.column(width).as_slice()[..width]);
    // One step of refinement, x ← x − H⁺∇f(x), repairs the last digits.
    let mut gradient = vec![0.0; width];
    model.gradient(&x, &mut gradient);
    for (direction, _) in &svd.whitening {
        add_scaled(&mut x, -dot(direction, &gradient), direction);
    }
    svd.flatten(&mut x);
    let flat_directions = svd.flat_directions;

    let is_unique = flat_directions.is_empty();
    let attainment = if is_unique { Attainment::Unique } else { Attainment::Many };
    let value = if is_consistent(model, &x) { 0.0 } else { model.value(&x) };
    let least = if is_unique { singular_range(&factor).0 } else { 0.0 };
    (value.is_finite() && squared_norm(&x).is_finite()).then(|| Solution {
        form: Quadratic::new(x.clone(), &factor),
        optimum: Optimum { flat_directions, ..Optimum::new(attainment, value, vec![x]) },
        least_curvature: least * least,
    })
}

/// Directions w for which the scores Aw are uncorrelated and of mean square 1.
pub async fn whitening(model: &Model) -> Vec<Vec<f64>> {
    let factor = triangularise(model, model.l2).await.view((0, 0), (model.width, model.width)).into_owned();
    Svd::of(&factor, RANK_TOLERANCE).await.whitening.into_iter().map(|(direction, _)| direction).collect()
}

/// R of the QR factorisation of [A b]/√n stacked on [√λ·I 0], a block of rows at a time.
pub async fn triangularise(model: &Model, l2: f64) -> DMatrix<f64> {
    let count = model.count();
    let width = model.width;
    let order = width + 1;
    let ridge = (l2 * count as f64).sqrt();
    let mut triangle = DMatrix::from_fn(order, order, |a, b| if a == b && a < width { ridge } else { 0.0 });
    let block = (2_000_000 / (order * order)).clamp(32, 512);
    for first in (0..count).step_by(block) {
        let rows = block.min(count - first);
        let stacked = DMatrix::from_fn(order + rows, order, |a, b| match a.checked_sub(order) {
            None => triangle[(a, b)],
            Some(offset) if b == width => model.target(first + offset),
            Some(offset) => model.row(first + offset)[b],
        });
        triangle = stacked.qr().unpack_r();
        spend(2 * (order + rows) * order * order).await;
    }
    triangle / (count as f64).sqrt()
}

/// Whether Ax = b holds to within the rounding of its terms.
fn is_consistent(model: &Model, x: &[f64]) -> bool {
    let term_size = |index| model.row(index).iter().zip(x).map(|(a, x)| (a * x).abs()).sum::<f64>();
    let rounding = mean(
        (0..model.count()).map(|index| 8.0 * f64::EPSILON * term_size(index)).map(|error| error * error),
    );
    model.value(x) <= rounding
}
