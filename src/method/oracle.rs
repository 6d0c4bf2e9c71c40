//! A method's access to the problem. Evaluations are counted here and nowhere else.

use super::Draws;
use crate::base::random::Random;
use crate::base::vector::{add_scaled, combine};
use crate::problem::penalty::{sign, soft_threshold};
use crate::problem::{Model, Problem};
use crate::scenario::Penalty;

/// Why a method could not take a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    SingularHessian,
    NoTrialAccepted,
}

/// What a run carries besides x and its method's memory.
#[derive(Clone)]
pub struct RunState {
    pub draws: Draws,
    /// For choices other than the sample, so that lanes with one order see the same indices.
    pub choices: Random,
    pub cost: u64,
    /// The step size that a line search settled on.
    pub found_alpha: Option<f64>,
    pub halt: Option<Halt>,
}

impl RunState {
    /// Up to `most` indices of the order, paid for as [`Oracle::draw`] pays for one.
    #[inline(always)]
    pub fn draw_block(&mut self, model: &Model, most: usize) -> &[u32] {
        let block = self.draws.take(model, most);
        self.cost += block.len() as u64;
        block
    }
}

/// What all runs of a lane share.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub problem: &'a Problem,
    pub model: &'a Model,
    pub is_weighted: bool,
    /// Whether a sampled step is along one row, with no weight before it and no prox after.
    pub has_plain_rows: bool,
    pub penalty: Penalty,
    /// τ
    pub l1: f64,
}

pub struct Oracle<'a> {
    pub context: &'a Context<'a>,
    pub model: &'a Model,
    pub state: &'a mut RunState,
    pub k: u64,
}

/// 1/(n·pᵢ), which keeps a gradient drawn in `weighted` order unbiased.
pub fn sampling_weight(model: &Model, index: usize) -> f64 {
    1.0 / (model.count() as f64 * model.weighted_probability(index))
}

impl<'a> Oracle<'a> {
    /// The next index of the order, at the cost of the one evaluation that will use it.
    #[inline(always)]
    pub fn draw(&mut self) -> usize {
        self.state.cost += 1;
        self.state.draws.next(self.model)
    }

    /// ∇fᵢ(x) for an index that is already paid for once.
    pub fn second_gradient(&mut self, index: usize, x: &[f64], out: &mut [f64]) {
        self.state.cost += 1;
        self.model.component_gradient(index, x, out);
    }

    /// The whole problem, at the cost of one pass over it.
    pub fn pass(&mut self) -> &'a Problem {
        self.state.cost += self.context.problem.outline.rows as u64;
        self.context.problem
    }

    /// The mean gradient of the next `batch` components.
    pub fn batch_gradient(&mut self, x: &[f64], batch: usize, out: &mut [f64]) {
        if self.model.count() == 0 {
            return self.noisy_gradient(x, batch, out);
        }
        if batch == 1 && !self.context.is_weighted {
            return self.model.component_gradient(self.draw(), x, out);
        }
        out.fill(0.0);
        let mut total_weight = 0.0;
        for _ in 0..batch {
            let index = self.draw();
            let weight = if self.context.is_weighted { sampling_weight(self.model, index) } else { 1.0 };
            self.model.add_loss_gradient(index, x, weight, out);
            total_weight += weight;
        }
        combine(out, 1.0 / batch as f64, self.model.l2 * total_weight / batch as f64, x);
    }

    fn noisy_gradient(&mut self, x: &[f64], batch: usize, out: &mut [f64]) {
        self.context.problem.gradient(x, out);
        let noise = self.context.problem.added_noise() / batch as f64;
        for _ in 0..batch {
            // An objective that is not a sum has at most two unknowns.
            add_scaled(out, -noise, &self.state.draws.random.normal_pair()[..x.len()]);
        }
        self.state.cost += batch as u64;
    }

    /// x ← prox(x + scale·direction), with the ℓ₁ penalty handled as the lane asks.
    #[inline(always)]
    pub fn shift(&self, x: &mut [f64], scale: f64, direction: &[f64], alpha: f64) {
        if self.context.l1 == 0.0 {
            add_scaled(x, scale, direction);
        } else {
            self.shift_with_penalty(x, scale, direction, alpha * self.context.l1);
        }
    }

    fn shift_with_penalty(&self, x: &mut [f64], scale: f64, direction: &[f64], shrink: f64) {
        let dimension = x.len();
        let turn = (self.k % dimension as u64) as usize;
        for (j, (x, direction)) in x.iter_mut().zip(direction).enumerate() {
            let moved = *x + scale * direction;
            *x = match self.context.penalty {
                Penalty::Prox => soft_threshold(moved, shrink),
                Penalty::Subgradient => moved - shrink * sign(*x),
                Penalty::IncrementalProx if j == turn => soft_threshold(moved, dimension as f64 * shrink),
                Penalty::IncrementalProx => moved,
            };
        }
    }

    /// Ends the run. A run that has ended has no finite iterate.
    pub fn halt(&mut self, x: &mut [f64], reason: Halt) {
        if x.iter().all(|entry| entry.is_finite()) {
            self.state.halt = Some(reason);
        }
        x.fill(f64::NAN);
    }
}
