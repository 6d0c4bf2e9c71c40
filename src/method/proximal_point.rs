//! The stochastic proximal point method: x⁺ = prox(argmin_u fᵢ(u) + ‖u − x‖²/(2α)).
//!
//! The minimiser is u = (x − α·s·aᵢ)/(1 + αλ), where s = ℓ′(aᵢᵀu) solves a scalar equation.
//! With h = α/(1 + αλ), that is u = x − h·(λx + s·aᵢ).

use super::cost::{gradient_work, one_batch};
use super::refusal::needs_rows;
use super::{Definition, Method, Oracle, Sampling, StepKind};
use crate::base::vector::set_scaled;
use crate::problem::Rows;
use crate::problem::loss::FAR;
use crate::scenario::Loss;
use libm::log;

pub const PROXIMAL_POINT: Definition = Definition {
    name: "Proximal point",
    summary: "Uses the sampled gradient where the step lands, so no step size can blow it up.",
    rule: r"$x_{k+1} = x_k - \alpha_k \nabla f_i(x_{k+1})$",
    source: "Martinet (1970); on one component at a time, Bertsekas (2011)",
    sampling: Sampling::Unweighted,
    step_kind: StepKind::TimesGradient,
    has_table: false,
    takes_dropout: false,
    has_code_form: false,
    evaluations: one_batch,
    work: gradient_work,
    has_prox: true,
    refusal: |problem| match problem.loss {
        _ if !problem.offers.linear_model => {
            Some("Proximal point needs a linear model, which a network is not.")
        }
        Some(Loss::Softmax) => Some("Proximal point solves a scalar equation, which softmax does not have."),
        _ => needs_rows(problem),
    },
    step_size: |scales| 0.5 / scales.max_curvature,
};

#[derive(Clone)]
pub struct ProximalPoint {
    /// λx + s·aᵢ, times h if h is huge.
    direction: Vec<f64>,
}

impl ProximalPoint {
    pub fn new(dimension: usize) -> Self {
        Self { direction: vec![0.0; dimension] }
    }
}

impl Method for ProximalPoint {
    type Needs = dyn Rows;

    fn step(&mut self, x: &mut [f64], alpha: f64, oracle: &mut Oracle<dyn Rows>) {
        let index = oracle.draw();
        let row = oracle.row(index);
        let squared_norm = oracle.squared_norm(index);
        let loss = oracle.loss();
        let l2 = oracle.l2();

        let damping = 1.0 + alpha * l2;
        let h = if damping.is_finite() { alpha / damping } else { 1.0 / l2 };
        let reach = h * squared_norm;
        let z = row.score(x) / damping;
        let b = row.target();
        if h <= FAR && reach <= FAR {
            set_scaled(&mut self.direction, l2, x);
            row.add_to(&mut self.direction, loss.implicit_slope(z, b, reach));
            return oracle.shift(x, -h, &self.direction, alpha);
        }

        // Here s·aᵢ could underflow and the reach overflow, so h·s is found as one number.
        let pull = if reach <= FAR {
            // It can overflow only on a row that is all but zero.
            (h * loss.implicit_slope(z, b, reach)).clamp(f64::MIN, f64::MAX)
        } else {
            loss.far_fall(z, b, log(h) + log(squared_norm)) / squared_norm
        };
        set_scaled(&mut self.direction, h * l2, x);
        row.add_to(&mut self.direction, pull);
        oracle.shift(x, -1.0, &self.direction, alpha);
    }
}
