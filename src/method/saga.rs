//! SAGA and SAG, which keep a table T of each component's last gradient.
//!
//! With g = ∇fᵢ(x): x⁺ = prox(x − α(w·(g − Tᵢ) + mean T)), and then Tᵢ = g.
//! SAGA has w = 1 and is unbiased. SAG has w = 1/n.

use super::cost::{gradient_work, one_batch};
use super::refusal::needs_rows;
use super::{Definition, Detail, Method, Oracle, Sampling, StepKind, Taken};
use crate::base::vector::{add_scaled, plus, set_scaled, set_sum};
use crate::problem::FiniteSum;
use crate::scenario::TableStart;

pub const SAGA: Definition = Definition {
    name: "SAGA",
    summary: "Corrects the sampled gradient with a table of old ones, without bias.",
    rule: r"$x_{k+1} = x_k - \alpha_k (\nabla f_i(x_k) - T_i + \bar{T})$",
    source: "Defazio, Bach and Lacoste-Julien (2014)",
    sampling: Sampling::Unweighted,
    step_kind: StepKind::TimesGradient,
    has_table: true,
    takes_dropout: false,
    has_code_form: true,
    evaluations: one_batch,
    work: gradient_work,
    has_prox: true,
    refusal: needs_rows,
    step_size: |scales| 1.0 / (3.0 * scales.max_curvature),
};

pub const SAG: Definition = Definition {
    name: "SAG",
    summary: "Steps along the mean of a table of old gradients: smooth, but biased.",
    rule: r"$x_{k+1} = x_k - \alpha_k (\tfrac{1}{n}(\nabla f_i(x_k) - T_i) + \bar{T})$",
    source: "Le Roux, Schmidt and Bach (2012)",
    step_size: |scales| 1.0 / (8.0 * scales.max_curvature),
    ..SAGA
};

#[derive(Clone)]
pub struct Saga {
    /// w
    weight: f64,
    first_table: TableStart,
    /// T, row by row. Empty until the first step.
    table: Vec<f64>,
    mean: Vec<f64>,
    /// The number of steps taken when each entry was last written.
    written: Vec<u32>,
    gradient: Vec<f64>,
    change: Vec<f64>,
    direction: Vec<f64>,
}

impl Saga {
    /// SAGA
    pub fn unbiased(dimension: usize, first_table: TableStart) -> Self {
        Self {
            weight: 1.0,
            first_table,
            table: vec![],
            mean: vec![0.0; dimension],
            written: vec![],
            gradient: vec![0.0; dimension],
            change: vec![0.0; dimension],
            direction: vec![0.0; dimension],
        }
    }

    /// SAG
    pub fn biased(dimension: usize, count: usize, first_table: TableStart) -> Self {
        Self { weight: 1.0 / count as f64, ..Self::unbiased(dimension, first_table) }
    }

    fn fill_table(&mut self, x: &[f64], oracle: &mut Oracle<dyn FiniteSum>) {
        let n = oracle.count();
        self.table = vec![0.0; n * x.len()];
        self.written = vec![0; n];
        if self.first_table == TableStart::Start {
            for (i, entry) in self.table.chunks_exact_mut(x.len()).enumerate() {
                oracle.gradient(i, x, entry);
                add_scaled(&mut self.mean, 1.0 / n as f64, entry);
            }
        }
    }
}

impl Method for Saga {
    type Needs = dyn FiniteSum;

    fn step(&mut self, x: &mut [f64], alpha: f64, oracle: &mut Oracle<dyn FiniteSum>) {
        if self.table.is_empty() {
            self.fill_table(x, oracle);
        }
        let d = x.len();
        let w = self.weight;
        let share = 1.0 / oracle.count() as f64;
        let i = oracle.draw();
        let Self { gradient: g, change, direction, mean, table, .. } = self;
        let t_i = &mut table[i * d..][..d];

        oracle.gradient(i, x, g);
        // change = g − Tᵢ, and direction = w·change + mean
        set_sum(change, -1.0, t_i, g);
        set_sum(direction, w, change, mean);
        // The mean moves only now: with the updated mean, SAGA would be biased.
        add_scaled(mean, share, change);
        set_scaled(t_i, 1.0, g);
        oracle.shift(x, -alpha, direction, alpha);
        self.written[i] = oracle.k as u32 + 1;
    }

    fn explain(&self, before: &Self, step: &Taken) -> Vec<Detail> {
        let now = before.written.iter().copied().max().unwrap_or(0);
        let age = |index| before.written.get(index).map_or(0, |written| u64::from(now - written));
        let mut details = vec![
            Detail::Term(r"$\nabla f_i(x_k)$", self.gradient.clone()),
            Detail::Correction(plus(&self.direction, -1.0, &self.gradient)),
            Detail::Ages((0..self.written.len()).map(age).collect()),
        ];
        if let Some(i) = step.sampled
            && let Some(entry) = before.table.chunks_exact(step.from.len()).nth(i)
        {
            details.push(Detail::Term(r"$T_i$", entry.to_vec()));
            details.push(Detail::Term(r"$\bar{T}$", before.mean.clone()));
        }
        details
    }

    fn table(&self) -> &[f64] {
        &self.table
    }
}
