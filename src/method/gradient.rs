//! Gradient descent and its stochastic form: x⁺ = prox(x − α·g(y) + β(x − x⁻)).
//!
//! g is the full gradient or a batch's mean. y is x, or x + β(x − x⁻) with Nesterov's look-ahead.

use super::cost::{gradient_work, one_batch};
use super::{Definition, Detail, Method, Oracle, Sampling, StepKind, Taken};
use crate::base::vector::{add_scaled, combine};
use crate::problem::Problem;

pub const GD: Definition = Definition {
    name: "Gradient descent",
    summary: "Follows the full gradient: a sure step that costs a whole pass.",
    rule: r"$x_{k+1} = x_k - \alpha_k \nabla f(x_k)$",
    source: "Cauchy (1847)",
    sampling: Sampling::Whole,
    step_kind: StepKind::TimesGradient,
    has_table: false,
    takes_dropout: false,
    has_code_form: true,
    evaluations: |lane, problem| if lane.searches() { 6.0 } else { 1.0 } * problem.rows as f64,
    work: gradient_work,
    has_prox: true,
    refusal: |_| None,
    step_size: |scales| 1.0 / scales.curvature,
};

pub const SGD: Definition = Definition {
    name: "SGD",
    summary: "Follows one sampled gradient, or a batch's mean: cheap and noisy.",
    rule: r"$x_{k+1} = x_k - \alpha_k \nabla f_i(x_k)$",
    source: "Robbins and Monro (1951)",
    sampling: Sampling::Batch,
    step_kind: StepKind::TimesGradient,
    has_table: false,
    takes_dropout: true,
    has_code_form: true,
    evaluations: one_batch,
    work: gradient_work,
    has_prox: true,
    refusal: |_| None,
    step_size: |scales| (0.5 / scales.max_curvature).min(0.2 / scales.curvature),
};

/// g
#[derive(Clone, Copy, PartialEq)]
pub enum Estimate {
    Full,
    Batch(usize),
}

impl Estimate {
    fn write(self, at: &[f64], oracle: &mut Oracle, gradient: &mut [f64]) {
        match self {
            Self::Full => oracle.pass().gradient(at, gradient),
            Self::Batch(batch) => oracle.batch_gradient(at, batch, gradient),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Settings {
    pub estimate: Estimate,
    /// β
    pub momentum: f64,
    pub nesterov: bool,
    /// Coordinates that each step leaves out.
    pub dropout: usize,
}

#[derive(Clone)]
pub struct Gradient {
    settings: Settings,
    gradient: Vec<f64>,
    /// x⁻. Empty without momentum or dropout.
    previous: Vec<f64>,
    /// y, and then the displacement.
    scratch: Vec<f64>,
    /// The first `dropout` of these are dropped.
    coordinates: Vec<usize>,
}

impl Gradient {
    pub fn new(start: &[f64], settings: Settings) -> Self {
        let has_memory = settings.momentum != 0.0 || settings.dropout > 0;
        let previous = if has_memory { start.to_vec() } else { vec![] };
        let coordinates = if settings.dropout > 0 { (0..start.len()).collect() } else { vec![] };
        Self { settings, gradient: vec![0.0; start.len()], scratch: previous.clone(), previous, coordinates }
    }

    /// β(x − x⁻)
    fn carry(&self, x: &[f64], out: &mut [f64]) {
        for ((out, x), previous) in out.iter_mut().zip(x).zip(&self.previous) {
            *out = self.settings.momentum * (x - previous);
        }
    }

    #[inline(never)]
    fn step_with_memory(&mut self, x: &mut [f64], alpha: f64, oracle: &mut Oracle) {
        let Settings { estimate, nesterov, dropout, .. } = self.settings;
        let mut scratch = std::mem::take(&mut self.scratch);
        oracle.state.choices.shuffle(&mut self.coordinates);
        let dropped = &self.coordinates[..dropout];

        self.carry(x, &mut scratch);
        combine(&mut scratch, if nesterov { 1.0 } else { 0.0 }, 1.0, x);
        for &j in dropped {
            scratch[j] = 0.0;
        }
        estimate.write(&scratch, oracle, &mut self.gradient);

        self.carry(x, &mut scratch);
        add_scaled(&mut scratch, -alpha, &self.gradient);
        self.previous.copy_from_slice(x);
        oracle.shift(x, 1.0, &scratch, alpha);
        for &j in dropped {
            x[j] = self.previous[j];
        }
        self.scratch = scratch;
    }
}

impl Method for Gradient {
    type Needs = Problem;

    #[inline(always)]
    fn step(&mut self, x: &mut [f64], alpha: f64, oracle: &mut Oracle) {
        if !self.previous.is_empty() {
            return self.step_with_memory(x, alpha, oracle);
        }
        let estimate = self.settings.estimate;
        if estimate == Estimate::Batch(1) && oracle.try_descend(x, alpha, &mut self.gradient) {
            return;
        }
        estimate.write(x, oracle, &mut self.gradient);
        oracle.shift(x, -alpha, &self.gradient, alpha);
    }

    fn explain(&self, before: &Self, step: &Taken) -> Vec<Detail> {
        if self.settings.momentum == 0.0 {
            return vec![];
        }
        let mut carried = vec![0.0; step.from.len()];
        before.carry(step.from, &mut carried);
        vec![Detail::Momentum(carried)]
    }
}
