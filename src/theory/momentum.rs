//! The exact rate of gradient descent with momentum on a quadratic.
//!
//! Along an eigenvector of H with the eigenvalue λ, the error follows a recurrence whose roots solve z² − sz + p = 0.
//! The heavy ball has s = 1 + β − αλ and p = β. Nesterov's method has s = (1 + β)(1 − αλ) and p = β(1 − αλ).

use super::Case;
use crate::scenario::MethodSpec;

#[derive(Clone, Copy)]
pub struct MomentumRates {
    mu: f64,
    pub smoothness: f64,
    is_nesterov: bool,
    /// Whether the rate is the run's own, and not that of the mean of runs with added noise.
    pub is_of_run: bool,
}

/// The step size, times L, from which a method with this momentum diverges on a quadratic.
pub(super) fn edge(beta: f64, is_nesterov: bool) -> f64 {
    2.0 * (1.0 + beta) / if is_nesterov { 1.0 + 2.0 * beta } else { 1.0 }
}

impl MomentumRates {
    /// `None` unless the lane takes constant steps on a quadratic with μ > 0, and any noise is only added.
    pub fn of(case: Case) -> Option<Self> {
        let Case { problem, lane, .. } = case;
        let has_added_noise = problem.sum().is_none() && problem.population.is_none();
        let (is_nesterov, is_of_run) = match lane.method {
            MethodSpec::Gd { nesterov, .. } => (nesterov, true),
            MethodSpec::Sgd { nesterov, .. } if has_added_noise && lane.dropout == 0 => {
                (nesterov, problem.added_noise() == 0.0)
            }
            _ => return None,
        };
        let (mu, smoothness) = (problem.constants.strong_convexity, problem.constants.smoothness?);
        let is_quadratic = problem.quadratic.is_some() && problem.outline.regulariser.is_zero();
        let applies = is_quadratic && mu > 1e-9 * smoothness && case.step_sizes().constant().is_some();
        applies.then_some(Self { mu, smoothness, is_nesterov, is_of_run })
    }

    /// The largest modulus of a root. The least or the greatest eigenvalue has it.
    pub fn rate(self, alpha: f64, beta: f64) -> f64 {
        let along = |lambda: f64| {
            let kept = 1.0 - alpha * lambda;
            let (s, p) =
                if self.is_nesterov { ((1.0 + beta) * kept, beta * kept) } else { (beta + kept, beta) };
            let discriminant = s * s - 4.0 * p;
            if discriminant < 0.0 { p.sqrt() } else { s.abs().midpoint(discriminant.sqrt()) }
        };
        along(self.mu).max(along(self.smoothness))
    }

    pub fn edge(self, beta: f64) -> f64 {
        edge(beta, self.is_nesterov) / self.smoothness
    }

    /// The α and β of the least rate, and that rate.
    pub fn best(self) -> ([f64; 2], f64) {
        let Self { mu, smoothness, .. } = self;
        if self.is_nesterov {
            let root = (3.0 * smoothness / mu + 1.0).sqrt().max(2.0);
            return ([4.0 / (3.0 * smoothness + mu), (root - 2.0) / (root + 2.0)], 1.0 - 2.0 / root);
        }
        let sum = smoothness.sqrt() + mu.sqrt();
        let rate = ((smoothness.sqrt() - mu.sqrt()) / sum).max(0.0);
        ([4.0 / (sum * sum), rate * rate], rate)
    }
}
