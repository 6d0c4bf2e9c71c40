//! Gradient descent and its stochastic form: x⁺ = prox(x − α·g(y) + β(x − x⁻)).
//!
//! g is the full gradient or a batch's mean. y is x, or x + β(x − x⁻) with Nesterov's look-ahead.

use super::{Definition, Detail, Method, Oracle, Taken};
use crate::base::vector::{add_scaled, combine};

pub const GD: Definition = Definition {
    name: "Gradient descent",
    summary: "Follows the full gradient: a sure step that costs a whole pass.",
    rule: r"$x_{k+1} = x_k - \alpha_k \nabla f(x_k)$",
    samples: false,
    has_prox: true,
    refusal: |_| None,
    step_size: |scales| 1.0 / scales.curvature,
};

pub const SGD: Definition = Definition {
    name: "SGD",
    summary: "Follows one sampled gradient, or a batch's mean: cheap and noisy.",
    rule: r"$x_{k+1} = x_k - \alpha_k \nabla f_i(x_k)$",
    samples: true,
    has_prox: true,
    refusal: |_| None,
    step_size: |scales| (0.5 / scales.max_curvature).min(0.2 / scales.curvature),
};

#[derive(Clone)]
pub struct Gradient {
    /// `None` for the full gradient.
    batch: Option<usize>,
    /// β
    momentum: f64,
    nesterov: bool,
    dropout: usize,
    gradient: Vec<f64>,
    /// x⁻
    previous: Vec<f64>,
    /// y, and then the displacement.
    scratch: Vec<f64>,
    /// The first `dropout` of these are dropped.
    coordinates: Vec<usize>,
}

impl Gradient {
    pub fn new(start: &[f64], batch: Option<usize>, momentum: f64, nesterov: bool, dropout: usize) -> Self {
        let previous = if momentum == 0.0 && dropout == 0 { vec![] } else { start.to_vec() };
        let coordinates = if dropout == 0 { vec![] } else { (0..start.len()).collect() };
        let (gradient, scratch) = (vec![0.0; start.len()], previous.clone());
        Self { batch, momentum, nesterov, dropout, gradient, previous, scratch, coordinates }
    }

    fn estimate(batch: Option<usize>, at: &[f64], oracle: &mut Oracle, gradient: &mut [f64]) {
        match batch {
            Some(batch) => oracle.batch_gradient(at, batch, gradient),
            None => oracle.pass().gradient(at, gradient),
        }
    }

    /// β(x − x⁻)
    fn carry(&self, x: &[f64], out: &mut [f64]) {
        for ((out, x), previous) in out.iter_mut().zip(x).zip(&self.previous) {
            *out = self.momentum * (x - previous);
        }
    }

    #[inline(never)]
    fn step_with_memory(&mut self, x: &mut [f64], alpha: f64, oracle: &mut Oracle) {
        let mut scratch = std::mem::take(&mut self.scratch);
        oracle.state.choices.shuffle(&mut self.coordinates);
        let dropped = &self.coordinates[..self.dropout];

        self.carry(x, &mut scratch);
        combine(&mut scratch, if self.nesterov { 1.0 } else { 0.0 }, 1.0, x);
        dropped.iter().for_each(|&j| scratch[j] = 0.0);
        Self::estimate(self.batch, &scratch, oracle, &mut self.gradient);

        self.carry(x, &mut scratch);
        add_scaled(&mut scratch, -alpha, &self.gradient);
        self.previous.copy_from_slice(x);
        oracle.shift(x, 1.0, &scratch, alpha);
        dropped.iter().for_each(|&j| x[j] = self.previous[j]);
        self.scratch = scratch;
    }
}

impl Method for Gradient {
    #[inline(always)]
    fn step(&mut self, x: &mut [f64], alpha: f64, oracle: &mut Oracle) {
        if !self.previous.is_empty() {
            self.step_with_memory(x, alpha, oracle);
        } else if self.batch == Some(1) && oracle.context.has_plain_rows {
            oracle.model.descend(oracle.draw(), x, alpha);
        } else {
            Self::estimate(self.batch, x, oracle, &mut self.gradient);
            oracle.shift(x, -alpha, &self.gradient, alpha);
        }
    }

    fn explain(&self, before: &Self, step: &Taken) -> Vec<Detail> {
        let mut carried = vec![0.0; step.from.len()];
        before.carry(step.from, &mut carried);
        if self.momentum > 0.0 { vec![Detail::Momentum(carried)] } else { vec![] }
    }
}
