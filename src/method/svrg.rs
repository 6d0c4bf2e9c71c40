//! SVRG: x⁺ = prox(x − α(∇fᵢ(x) − ∇fᵢ(x̃) + ∇f(x̃))), with a new snapshot x̃ every `inner` steps.

use super::cost::gradient_work;
use super::refusal::needs_rows;
use super::{Definition, Detail, Method, Oracle, Sampling, StepKind, Taken};
use crate::base::vector::{add_scaled, combine};
use crate::problem::FiniteSum;
use crate::scenario::Snapshot;

pub const SVRG: Definition = Definition {
    name: "SVRG",
    summary: "Corrects the sampled gradient with a full gradient taken now and then.",
    rule: r"$x_{k+1} = x_k - \alpha_k (\nabla f_i(x_k) - \nabla f_i(\tilde{x}) + \nabla f(\tilde{x}))$",
    source: "Johnson and Zhang (2013)",
    sampling: Sampling::Unweighted,
    step_kind: StepKind::TimesGradient,
    has_table: false,
    takes_dropout: false,
    has_code_form: true,
    evaluations: |lane, problem| {
        2.0 + lane.method.epoch_length().map_or(0.0, |steps| problem.rows as f64 / steps as f64)
    },
    work: gradient_work,
    has_prox: true,
    refusal: needs_rows,
    step_size: |scales| 1.0 / (4.0 * scales.max_curvature),
};

#[derive(Clone)]
pub struct Svrg {
    inner: u64,
    choice: Snapshot,
    /// x̃ and ∇f(x̃)
    snapshot: Vec<f64>,
    full_gradient: Vec<f64>,
    /// Where x goes at the epoch's end, unless it stays at the last point.
    next_snapshot: Vec<f64>,
    chosen_step: u64,
    /// ∇f(x̃) − ∇fᵢ(x̃)
    correction: Vec<f64>,
    direction: Vec<f64>,
}

impl Svrg {
    pub fn new(dimension: usize, inner: u64, choice: Snapshot) -> Self {
        let zeros = || vec![0.0; dimension];
        Self {
            inner,
            choice,
            snapshot: zeros(),
            full_gradient: zeros(),
            next_snapshot: zeros(),
            chosen_step: 0,
            correction: zeros(),
            direction: zeros(),
        }
    }
}

impl Method for Svrg {
    type Needs = dyn FiniteSum;

    fn step(&mut self, x: &mut [f64], alpha: f64, oracle: &mut Oracle<dyn FiniteSum>) {
        let step = oracle.k % self.inner;
        if step == 0 {
            self.snapshot.copy_from_slice(x);
            oracle.pass().gradient(x, &mut self.full_gradient);
            self.next_snapshot.fill(0.0);
            self.chosen_step = oracle.state.choices.index(self.inner as usize) as u64;
        }
        match self.choice {
            Snapshot::Average => add_scaled(&mut self.next_snapshot, 1.0 / self.inner as f64, x),
            Snapshot::Random if step == self.chosen_step => self.next_snapshot.copy_from_slice(x),
            _ => {}
        }

        let index = oracle.draw();
        oracle.gradient(index, x, &mut self.direction);
        oracle.gradient(index, &self.snapshot, &mut self.correction);
        combine(&mut self.correction, -1.0, 1.0, &self.full_gradient);
        add_scaled(&mut self.direction, 1.0, &self.correction);
        oracle.shift(x, -alpha, &self.direction, alpha);

        if step + 1 == self.inner && self.choice != Snapshot::Last {
            x.copy_from_slice(&self.next_snapshot);
        }
    }

    fn explain(&self, _before: &Self, _step: &Taken) -> Vec<Detail> {
        vec![
            Detail::Snapshot(self.snapshot.clone()),
            Detail::Correction(self.correction.clone()),
            Detail::Term(r"$\tilde{x}$", self.snapshot.clone()),
            Detail::Term(r"$\nabla f(\tilde{x}) - \nabla f_i(\tilde{x})$", self.correction.clone()),
        ]
    }
}
