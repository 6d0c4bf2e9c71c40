//! Objectives that are not sums over data: a quadratic, or a formula in one or two unknowns.

use super::Quadratic;
use super::jet::Jet;
use crate::base::pace::spend;
use crate::base::vector::{squared_distance, squared_norm};
use crate::scenario::Landscape;
use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

pub enum Shape {
    Quadratic { form: Quadratic, least: f64 },
    Landscape(Box<dyn Fn(Jet, Jet) -> Jet>),
}

pub struct Function {
    pub shape: Shape,
    pub noise: f64,
    pub stationary: Vec<Stationary>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Nature {
    Minimum,
    Saddle,
    Maximum,
    /// The Hessian is singular and does not decide.
    Flat,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stationary {
    pub x: Vec<f64>,
    pub nature: Nature,
}

impl Stationary {
    pub fn is_among(&self, others: &[Self]) -> bool {
        others.iter().any(|other| squared_distance(&other.x, &self.x) <= 1e-8)
    }
}

pub fn landscape(name: Landscape, x: Jet, y: Jet) -> Jet {
    let one = Jet::constant(1.0);
    let wells = (x.squared() - one).squared().scaled(0.25);
    match name {
        Landscape::DoubleWell => wells + x.scaled(0.1),
        Landscape::Saddle => wells + y.squared().scaled(0.5),
        Landscape::Rosenbrock => (one - x).squared() + (y - x.squared()).squared().scaled(100.0),
    }
}

impl Function {
    pub fn new(shape: Shape, noise: f64) -> Self {
        Self { shape, noise, stationary: vec![] }
    }

    pub fn value(&self, x: &[f64]) -> f64 {
        match &self.shape {
            Shape::Quadratic { form, least } => least + form.value(x),
            Shape::Landscape(formula) => jet(formula, x).value,
        }
    }

    pub fn gradient(&self, x: &[f64], out: &mut [f64]) {
        match &self.shape {
            Shape::Quadratic { form, .. } => form.gradient(x, out),
            Shape::Landscape(formula) => out.copy_from_slice(&jet(formula, x).gradient[..x.len()]),
        }
    }

    /// The one that Newton's method finds from `x`.
    pub fn stationary_near(&self, x: &[f64]) -> Option<Stationary> {
        let Shape::Landscape(formula) = &self.shape else { return None };
        settle(formula, x.to_vec())
    }

    /// The size of the Hessian at `x`, or beside it where rounding has spoilt it there.
    pub fn curvature(&self, x: &[f64]) -> f64 {
        match &self.shape {
            Shape::Quadratic { form, .. } => form.hessian.norm(),
            Shape::Landscape(formula) => size(steady_hessian(formula, x)),
        }
    }

    pub fn hessian(&self, x: &[f64]) -> DMatrix<f64> {
        match &self.shape {
            Shape::Quadratic { form, .. } => form.hessian.clone(),
            Shape::Landscape(formula) => {
                let hessian = jet(formula, x).hessian;
                DMatrix::from_fn(x.len(), x.len(), |a, b| hessian[a][b])
            }
        }
    }
}

fn jet(formula: &dyn Fn(Jet, Jet) -> Jet, x: &[f64]) -> Jet {
    formula(Jet::unknown(x, 0), Jet::unknown(x, 1))
}

fn size(hessian: [[f64; 2]; 2]) -> f64 {
    squared_norm(hessian.as_flattened()).sqrt()
}

/// Near a 0/0, as in sin(x)/x, the Hessian is mostly rounding error. The mean of those on either side then stands in.
fn steady_hessian(formula: &dyn Fn(Jet, Jet) -> Jet, x: &[f64]) -> [[f64; 2]; 2] {
    let [below, own, above] = [-1e-3, 0.0, 1e-3].map(|shift| {
        let shifted: Vec<f64> = x.iter().map(|entry| entry + shift).collect();
        jet(formula, &shifted).hessian
    });
    let beside = [0, 1].map(|a| [0, 1].map(|b| below[a][b].midpoint(above[a][b])));
    let is_spoilt = size(own).is_nan() || size(own) > 10.0 * size(beside);
    if is_spoilt && size(beside).is_normal() { beside } else { own }
}

/// Newton's method on ∇f = 0 from a grid of `side` starts along each axis in [−4, 4], keeping the distinct limits.
pub async fn find_stationary(
    formula: &dyn Fn(Jet, Jet) -> Jet,
    dimension: usize,
    side: usize,
) -> Vec<Stationary> {
    let mut found: Vec<Stationary> = vec![];
    for cell in 0..side.pow(dimension as u32) {
        let coordinate = |index: usize| 8.0 * (index as f64 + 0.37) / side as f64 - 4.0;
        let start = [coordinate(cell % side), coordinate(cell / side)];
        found.extend(settle(formula, start[..dimension].to_vec()).filter(|point| !point.is_among(&found)));
        spend(10_000).await;
    }
    found
}

fn settle(formula: &dyn Fn(Jet, Jet) -> Jet, mut x: Vec<f64>) -> Option<Stationary> {
    let mut last_determinant = f64::NAN;
    for _ in 0..120 {
        let Jet { value, gradient: [gx, gy], hessian: [[xx, xy], [_, yy]] } = jet(formula, &x);
        // One unknown behaves as two that curve alike.
        let yy = if x.len() == 1 { xx } else { yy };
        let determinant = xx * yy - xy * xy;
        let step = [(yy * gx - xy * gy) / determinant, (xx * gy - xy * gx) / determinant];
        let length = step[0].abs() + step[1].abs();
        if !(value.is_finite() && length < 1e3) {
            return None;
        }
        for (x, step) in x.iter_mut().zip(step) {
            *x -= step;
        }
        if length < 1e-13 && gx.abs() + gy.abs() < 1e-6 {
            // Near a singular Hessian the determinant keeps shrinking with each step.
            let is_singular = determinant.abs() < 0.7 * last_determinant.abs() && determinant.abs() < 1e-9;
            let [[xx, xy], [_, yy]] = steady_hessian(formula, &x);
            let determinant = xx * if x.len() == 1 { xx } else { yy } - xy * xy;
            let nature = if is_singular {
                Nature::Flat
            } else if determinant > 0.0 {
                if xx > 0.0 { Nature::Minimum } else { Nature::Maximum }
            } else {
                Nature::Saddle
            };
            return Some(Stationary { x, nature });
        }
        last_determinant = determinant;
    }
    None
}
