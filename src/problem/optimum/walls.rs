//! A constraint as a logarithmic barrier, −ν·Σ log(slack), which keeps Newton's method inside its set.

use crate::base::vector::{add_scaled, squared_norm};
use crate::scenario::Constraint;
use nalgebra::DMatrix;

pub struct Walls<'a> {
    pub constraint: Constraint,
    /// ν
    pub weight: f64,
    /// Unknowns that are held still, perhaps on a side of the box.
    pub pinned: &'a [usize],
}

/// A value for all unknowns that is well inside the set, and near 0 if it can be. `unit` is a usual size for them.
pub fn inner_value(constraint: Constraint, unit: f64) -> f64 {
    let (lower, upper) = constraint.range();
    let inset = |side: f64| unit.max(1e-3 * side.abs()).min(0.25 * (upper - lower));
    match (lower, upper) {
        _ if constraint.is_ball() => 0.0,
        (f64::NEG_INFINITY, _) => (upper - inset(upper)).min(0.0),
        (_, f64::INFINITY) => (lower + inset(lower)).max(0.0),
        _ => (lower + inset(lower)).max((upper - inset(upper)).min(0.0)),
    }
}

impl Walls<'_> {
    /// For each free unknown, its distances from the lower side and the upper, which may be infinite.
    fn slacks(&self, x: &[f64]) -> impl Iterator<Item = (usize, f64, f64)> {
        let (lower, upper) = self.constraint.range();
        let free = x.iter().enumerate().filter(|(j, _)| self.pinned.binary_search(j).is_err());
        free.map(move |(j, x)| (j, x - lower, upper - x))
    }

    pub fn are_around(&self, x: &[f64]) -> bool {
        match self.constraint {
            Constraint::Ball { radius } => squared_norm(x) < radius * radius,
            Constraint::Box { .. } => self.slacks(x).all(|(_, below, above)| below > 0.0 && above > 0.0),
        }
    }

    pub fn add_gradient(&self, x: &[f64], gradient: &mut [f64]) {
        if let Constraint::Ball { radius } = self.constraint {
            return add_scaled(gradient, 2.0 * self.weight / (radius * radius - squared_norm(x)), x);
        }
        for (j, below, above) in self.slacks(x) {
            gradient[j] += self.weight * (1.0 / above - 1.0 / below) / x.len() as f64;
        }
    }

    pub fn add_hessian(&self, x: &[f64], hessian: &mut DMatrix<f64>) {
        if let Constraint::Ball { radius } = self.constraint {
            let slack = radius * radius - squared_norm(x);
            let entry = |a: usize, b: usize| 2.0 * x[a] * x[b] / slack + f64::from(u8::from(a == b));
            *hessian += DMatrix::from_fn(x.len(), x.len(), entry) * (2.0 * self.weight / slack);
            return;
        }
        for (j, below, above) in self.slacks(x) {
            hessian[(j, j)] += self.weight * (1.0 / (above * above) + 1.0 / (below * below)) / x.len() as f64;
        }
    }
}
