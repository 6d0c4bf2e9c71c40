//! The reference solve: x*, F* and the problem's constants.

mod least_squares;
mod newton;
mod walls;

pub use least_squares::triangularise;

use super::function::{Function, Nature, Shape, find_stationary};
use super::generate::population;
use super::loss::curvature_bound;
use super::{Constants, FiniteSum, Fresh, Model, Quadratic, Scan};
use crate::base::matrix::{is_definite, singular_range};
use crate::base::vector::{add_scaled, dot, largest, set_scaled, smallest, squared_distance, squared_norm};
use crate::scenario::{Loss, Outline, ProblemSpec, Regulariser};
use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

/// Multiplications in one Hessian, up to which the maximum-margin solution is found.
const MOST_MARGIN_WORK: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Attainment {
    Unique,
    Many,
    PerhapsMany,
    /// F* is an infimum that no point reaches.
    Never,
    /// F* is not known.
    Unknown,
    /// It is still being solved for.
    Pending,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Optimum {
    pub attainment: Attainment,
    /// F*
    pub value: Option<f64>,
    /// The minimisers found.
    pub points: Vec<Vec<f64>>,
    /// Orthonormal directions along which a least-squares objective is constant.
    pub flat_directions: Vec<Vec<f64>>,
    /// Gaps at or below this are rounding error.
    pub floor: f64,
    /// Where two separable classes leave no minimiser: the x of least norm with all bᵢaᵢᵀx ≥ 1.
    pub widest: Option<Vec<f64>>,
}

impl Optimum {
    const UNKNOWN: Self = Self {
        attainment: Attainment::Unknown,
        value: None,
        points: vec![],
        flat_directions: vec![],
        floor: 0.0,
        widest: None,
    };

    fn new(attainment: Attainment, value: f64, points: Vec<Vec<f64>>) -> Self {
        Self {
            attainment,
            value: Some(value),
            points,
            floor: 4.0 * f64::EPSILON * value.abs(),
            ..Self::UNKNOWN
        }
    }

    /// A quadratic's gap is limited only by the rounding of x.
    fn with_quadratic_floor(self, smoothness: f64) -> Self {
        let size = self.points.first().map_or(0.0, |x| squared_norm(x));
        Self { floor: 8.0 * smoothness * f64::EPSILON * f64::EPSILON * size, ..self }
    }

    pub fn gap_of(&self, value: f64) -> f64 {
        match self.value {
            Some(least) if value < least => 0.0,
            least => value - least.unwrap_or(0.0),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Solved {
    pub optimum: Optimum,
    pub constants: Constants,
    pub quadratic: Option<Quadratic>,
    pub data_scale: f64,
}

impl Solved {
    pub fn unknown() -> Self {
        Self { optimum: Optimum::UNKNOWN, constants: Constants::default(), quadratic: None, data_scale: 0.0 }
    }
}

/// Without noise the true image fits every ray, though others may too. μ is not computed.
pub async fn of_scan(scan: &Scan, spec: &ProblemSpec) -> Solved {
    let mut solved = Solved::unknown();
    solved.constants.smoothness = Some(scan.smoothness().await);
    solved.constants.max_smoothness = Some(largest(scan.importance().squared_norms().iter().copied()));
    if matches!(spec, ProblemSpec::Tomography { noise: 0.0, .. })
        && spec.outline().regulariser.allows(&scan.image)
    {
        solved.optimum = Optimum::new(Attainment::PerhapsMany, 0.0, vec![]);
        solved.constants.noise_at_optimum = Some(0.0);
    }
    solved
}

/// All that can be said of a sum from its AᵀA/n alone.
pub fn before_solving(model: &Model, gram: &DMatrix<f64>) -> Solved {
    let data_scale = singular_range(gram).1;
    let smoothness_at = |scale: f64| curvature_bound(model.loss.kind).map(|c| c * scale + model.l2);
    let constants = Constants {
        smoothness: smoothness_at(data_scale),
        max_smoothness: smoothness_at(model.largest_squared_norm()),
        strong_convexity: model.l2,
        noise_at_optimum: None,
    };
    let optimum = Optimum { attainment: Attainment::Pending, ..Optimum::UNKNOWN };
    Solved { optimum, constants, quadratic: None, data_scale }
}

pub async fn of_sum(model: &mut Model, outline: &Outline) -> Solved {
    let regulariser @ Regulariser { l1, constraint } = outline.regulariser;
    let is_squared = model.loss.kind == Loss::Squared;
    let gram = model.gram().await;
    let Solved { mut constants, data_scale, .. } = before_solving(model, &gram);
    let exact = if is_squared { least_squares::solve(model).await } else { None };
    if let Some(exact) = &exact {
        constants.strong_convexity = exact.least_curvature.max(model.l2);
    }
    let full_rank = is_definite(&gram, 1e-13);
    let column_scales = gram.diagonal().as_slice().repeat(model.outputs);
    let (mut optimum, mut quadratic) = match exact {
        Some(exact) if l1 == 0.0 => {
            (exact.optimum.with_quadratic_floor(data_scale + model.l2), Some(exact.form))
        }
        _ if l1 == 0.0 && model.l2 == 0.0 && gram.max() > 0.0 && !is_definite(&gram, 1e-6) => {
            (solve_whitened(model).await, None)
        }
        _ => {
            let unconstrained = Regulariser { l1, constraint: None };
            (newton::solve(model, unconstrained, &column_scales, full_rank).await, None)
        }
    };
    if constraint.is_some() {
        // A minimiser that lies in the set stands, with all its digits.
        if optimum.points.first().is_some_and(|x| regulariser.allows(x)) {
            optimum.flat_directions.clear();
            if optimum.attainment == Attainment::Many {
                optimum.attainment = Attainment::PerhapsMany;
            }
        } else {
            (optimum, quadratic) = (newton::solve(model, regulariser, &column_scales, full_rank).await, None);
        }
    } else if optimum.attainment == Attainment::Never && optimum.value == Some(0.0) && model.outputs == 1 {
        optimum.widest = widest_margin(model, &column_scales).await;
    }
    constants.noise_at_optimum = optimum.points.first().map(|x| {
        // With no regulariser the mean gradient is 0, though at a corner of the hinge the one that is taken is not.
        let mut mean = vec![0.0; x.len()];
        if !regulariser.is_zero() {
            model.gradient(x, &mut mean);
        }
        match optimum.value {
            Some(0.0) => 0.0,
            _ => model.mean_over_gradients(x, &|_, gradient| squared_distance(gradient, &mean)),
        }
    });
    Solved { optimum, constants, quadratic, data_scale }
}

/// The hinge loss has the maximum-margin solution as its minimiser once λ is small enough for no margin to be below 1.
async fn widest_margin(model: &mut Model, column_scales: &[f64]) -> Option<Vec<f64>> {
    if model.count().saturating_mul(model.width.pow(2)) > MOST_MARGIN_WORK {
        return None;
    }
    let kind = std::mem::replace(&mut model.loss.kind, Loss::Hinge);
    let mut widest = None;
    for share in [1e-4, 1e-7, 1e-10] {
        model.l2 = share * model.largest_squared_norm() / model.count() as f64;
        let found = newton::solve(model, Regulariser::NONE, column_scales, true).await.points.pop();
        widest = found.filter(|x| (0..model.count()).all(|index| model.margin(index, x) > 1.0 - 1e-6));
        if widest.is_some() {
            break;
        }
    }
    (model.loss.kind, model.l2) = (kind, 0.0);
    widest
}

/// Nearly parallel columns, such as an intercept and timestamps, would hide directions from Newton's method.
/// With no penalty, any basis for the scores has the same least value, so an orthonormal one is used.
async fn solve_whitened(model: &Model) -> Optimum {
    let basis = least_squares::whitening(model).await;
    let outline =
        Outline { outputs: model.outputs, ..Outline::sum(model.loss.kind, model.count(), basis.len()) };
    let mut whitened = Model::collect(&outline, &mut |index, row| {
        for (entry, direction) in row.iter_mut().zip(&basis) {
            *entry = dot(model.row(index), direction);
        }
        model.target(index)
    })
    .await;
    let column_scales = vec![1.0; outline.dimension()];
    let full_rank = basis.len() == model.width;
    let mut optimum = newton::solve(&mut whitened, Regulariser::NONE, &column_scales, full_rank).await;
    for point in &mut optimum.points {
        let mut x = vec![0.0; model.dimension()];
        for (weights, amounts) in x.chunks_mut(model.width).zip(point.chunks(basis.len())) {
            for (direction, &amount) in basis.iter().zip(amounts) {
                add_scaled(weights, amount, direction);
            }
        }
        optimum.floor += 4.0 * (model.value(&x) - whitened.value(point)).abs();
        *point = x;
    }
    optimum
}

pub async fn of_function(function: &mut Function, spec: &ProblemSpec) -> Solved {
    let (dimension, regulariser, pairs) =
        (spec.outline().dimension(), spec.outline().regulariser, population(spec));
    let mut constants = Constants::default();
    let (optimum, quadratic) = match &function.shape {
        Shape::Quadratic { form, least } => {
            let (mu, smoothness) = singular_range(&form.hessian);
            constants.smoothness = Some(smoothness);
            // A normal pair may be as long as any bound.
            constants.max_smoothness = pairs.is_none().then_some(smoothness);
            constants.strong_convexity = mu;
            if regulariser.allows(&form.center) {
                let optimum = Optimum::new(Attainment::Unique, *least, vec![form.center.clone()]);
                (optimum.with_quadratic_floor(smoothness), Some(form.clone()))
            } else {
                (constrained_quadratic(form, *least, regulariser).await, None)
            }
        }
        Shape::Landscape(formula) => {
            let is_typed = matches!(spec, ProblemSpec::Formula { .. });
            let side = match (dimension, is_typed) {
                (1, _) => 41,
                (_, true) => 23,
                (_, false) => 11,
            };
            function.stationary = find_stationary(formula, dimension, side).await;
            (if is_typed { Optimum::UNKNOWN } else { lowest_minima(function) }, None)
        }
    };
    let anywhere = vec![0.0; dimension];
    let best = optimum.points.first().or(pairs.is_none().then_some(&anywhere));
    constants.noise_at_optimum = best.map(|x| Fresh(function, pairs.as_ref()).variance(x));
    Solved { optimum, constants, quadratic, data_scale: 0.0 }
}

/// ½‖R(x − centre)‖² is least squares on the d rows of √d·R.
async fn constrained_quadratic(form: &Quadratic, least: f64, regulariser: Regulariser) -> Optimum {
    let dimension = form.center.len();
    let mut write_row = |index: usize, row: &mut [f64]| {
        set_scaled(row, (dimension as f64).sqrt(), form.factor_row(index));
        dot(row, &form.center)
    };
    let mut model = Model::collect(&Outline::sum(Loss::Squared, dimension, dimension), &mut write_row).await;
    let found = newton::solve(&mut model, regulariser, form.hessian.diagonal().as_slice(), true).await;
    let value = found.points.first().map(|x| least + form.value(x));
    Optimum { value, floor: found.floor + 4.0 * f64::EPSILON * least, ..found }
}

/// The built-in landscapes grow in every direction, so their lowest local minimum is global.
fn lowest_minima(function: &Function) -> Optimum {
    let minima =
        || function.stationary.iter().filter(|point| point.nature == Nature::Minimum).map(|point| &point.x);
    let least = smallest(minima().map(|x| function.value(x)));
    let points: Vec<_> = minima().filter(|x| function.value(x) <= least + 1e-14).cloned().collect();
    let optimum =
        Optimum::new(if points.len() == 1 { Attainment::Unique } else { Attainment::Many }, least, points);
    Optimum { floor: optimum.floor.max(1e-30), ..optimum }
}
