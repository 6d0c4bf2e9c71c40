//! A finite sum f = (1/n) Σ fᵢ, with fᵢ(x) = ℓ(aᵢᵀx, bᵢ) + (λ/2)‖x‖².

use super::loss::{ScalarLoss, softmax};
use crate::base::pace::spend;
use crate::base::vector::{CarefulSum, add_scaled, combine, dot, largest, mean, set_scaled, squared_norm};
use crate::scenario::limits::CLASSES;
use crate::scenario::{Loss, Outline};
use nalgebra::DMatrix;

/// What belongs to a row besides its entries.
#[derive(Clone, Copy)]
pub struct RowFacts {
    pub target: f64,
    /// 1/‖aᵢ‖², or 0 for a zero row.
    pub inverse_squared_norm: f64,
}

pub struct Model {
    pub loss: ScalarLoss,
    pub l2: f64,
    pub width: usize,
    pub outputs: usize,
    entries: Vec<f64>,
    facts: Vec<RowFacts>,
    squared_norms: Vec<f64>,
    /// Running totals of `squared_norms`.
    cumulative_norms: Vec<f64>,
}

/// Stands in where the objective is not a sum.
pub static NO_DATA: Model = Model::empty(Loss::Squared, 0.0, 0, 1);

impl Model {
    const fn empty(kind: Loss, l2: f64, width: usize, outputs: usize) -> Self {
        let loss = ScalarLoss { kind, smoothing: 0.0 };
        Self {
            loss,
            l2,
            width,
            outputs,
            entries: Vec::new(),
            facts: Vec::new(),
            squared_norms: Vec::new(),
            cumulative_norms: Vec::new(),
        }
    }

    /// `write_row(i, features)` fills in row i's features and returns its target.
    pub async fn collect(outline: &Outline, write_row: &mut dyn FnMut(usize, &mut [f64]) -> f64) -> Self {
        let mut model =
            Self::empty(outline.loss.unwrap_or_default(), outline.l2, outline.width, outline.outputs);
        model.entries.reserve_exact(outline.rows * outline.width);
        let mut row = vec![1.0; outline.width];
        let mut total = 0.0;
        for index in 0..outline.rows {
            let target = write_row(index, &mut row[usize::from(outline.intercept)..]);
            let norm = squared_norm(&row);
            total += norm;
            model.entries.extend(&row);
            model.facts.push(RowFacts {
                target,
                inverse_squared_norm: if norm.is_normal() { 1.0 / norm } else { 0.0 },
            });
            model.squared_norms.push(norm);
            model.cumulative_norms.push(total);
            spend(30 * outline.width).await;
        }
        model
    }

    pub fn count(&self) -> usize {
        self.facts.len()
    }

    pub fn dimension(&self) -> usize {
        self.width * self.outputs
    }

    #[inline(always)]
    pub fn row(&self, index: usize) -> &[f64] {
        self.row_of_width(index, self.width)
    }

    /// A caller that knows the width at compile time gets unrolled loops by passing it.
    #[inline(always)]
    pub fn row_of_width(&self, index: usize, width: usize) -> &[f64] {
        &self.entries[index * width..][..width]
    }

    #[inline(always)]
    pub fn facts(&self, index: usize) -> RowFacts {
        self.facts[index]
    }

    #[inline(always)]
    pub fn target(&self, index: usize) -> f64 {
        self.facts[index].target
    }

    /// aᵢᵀx − bᵢ
    #[inline(always)]
    pub fn residual(&self, index: usize, x: &[f64]) -> f64 {
        dot(self.row_of_width(index, x.len()), x) - self.target(index)
    }

    pub fn squared_norms(&self) -> &[f64] {
        &self.squared_norms
    }

    pub fn largest_squared_norm(&self) -> f64 {
        largest(self.squared_norms.iter().copied())
    }

    /// ‖A‖_F²
    pub fn total_squared_norm(&self) -> f64 {
        self.cumulative_norms.last().copied().unwrap_or(0.0)
    }

    /// pᵢ ∝ ‖aᵢ‖², or uniform if every row is zero.
    pub fn weighted_probability(&self, index: usize) -> f64 {
        match self.total_squared_norm() {
            0.0 => 1.0 / self.count() as f64,
            total => self.squared_norms[index] / total,
        }
    }

    /// The row that a uniform draw from [0, 1) selects under [`Self::weighted_probability`].
    pub fn weighted_row(&self, draw: f64) -> usize {
        let index = match self.total_squared_norm() {
            0.0 => (draw * self.count() as f64) as usize,
            total => self.cumulative_norms.partition_point(|&sum| sum <= draw * total),
        };
        index.min(self.count() - 1)
    }

    /// aᵢᵀx for each output.
    pub fn scores<'a>(&self, index: usize, x: &[f64], buffer: &'a mut [f64; CLASSES]) -> &'a mut [f64] {
        for (score, weights) in buffer.iter_mut().zip(x.chunks_exact(self.width)) {
            *score = dot(self.row(index), weights);
        }
        &mut buffer[..self.outputs]
    }

    /// ℓ for row `index`, given its scores, which softmax overwrites.
    #[inline(always)]
    pub fn loss_of_scores(&self, index: usize, scores: &mut [f64]) -> f64 {
        match self.loss.kind {
            Loss::Softmax => softmax(scores, self.target(index) as usize),
            _ => self.loss.value(scores[0], self.target(index)),
        }
    }

    /// The objective without its penalties.
    pub fn mean_loss(&self, x: &[f64]) -> f64 {
        let (mut sum, mut buffer) = (CarefulSum::default(), [0.0; CLASSES]);
        for index in 0..self.count() {
            sum.add(match self.loss.kind {
                Loss::Softmax => self.loss_of_scores(index, self.scores(index, x, &mut buffer)),
                _ => self.loss.value(dot(self.row(index), x), self.target(index)),
            });
        }
        sum.total / self.count() as f64
    }

    pub fn l2_penalty(&self, x: &[f64]) -> f64 {
        if self.l2 == 0.0 { 0.0 } else { 0.5 * self.l2 * squared_norm(x) }
    }

    pub fn value(&self, x: &[f64]) -> f64 {
        self.mean_loss(x) + self.l2_penalty(x)
    }

    /// out ← out + weight·∇ℓ(aᵢᵀx, bᵢ)
    #[inline]
    pub fn add_loss_gradient(&self, index: usize, x: &[f64], weight: f64, out: &mut [f64]) {
        if self.loss.kind == Loss::Softmax {
            return self.add_softmax_gradient(index, x, weight, out);
        }
        let row = self.row(index);
        add_scaled(out, weight * self.loss.slope(dot(row, x), self.target(index)), row);
    }

    fn add_softmax_gradient(&self, index: usize, x: &[f64], weight: f64, out: &mut [f64]) {
        let mut buffer = [0.0; CLASSES];
        let slopes = self.scores(index, x, &mut buffer);
        self.loss_of_scores(index, slopes);
        slopes[self.target(index) as usize] -= 1.0;
        for (block, slope) in out.chunks_exact_mut(self.width).zip(slopes) {
            add_scaled(block, weight * *slope, self.row(index));
        }
    }

    /// ∇fᵢ(x)
    #[inline]
    pub fn component_gradient(&self, index: usize, x: &[f64], out: &mut [f64]) {
        set_scaled(out, self.l2, x);
        self.add_loss_gradient(index, x, 1.0, out);
    }

    pub fn gradient(&self, x: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        for index in 0..self.count() {
            self.add_loss_gradient(index, x, 1.0, out);
        }
        combine(out, 1.0 / self.count() as f64, self.l2, x);
    }

    /// The mean over i of `measure(i, ∇fᵢ(x))`.
    pub fn mean_over_gradients(&self, x: &[f64], measure: &dyn Fn(usize, &mut [f64]) -> f64) -> f64 {
        let mut gradient = vec![0.0; x.len()];
        mean((0..self.count()).map(|index| {
            self.component_gradient(index, x, &mut gradient);
            measure(index, &mut gradient)
        }))
    }

    pub async fn hessian(&self, x: &[f64]) -> DMatrix<f64> {
        let mut buffer = [0.0; CLASSES];
        let weights = &mut |index: usize, weights: &mut [f64]| {
            let scores = self.scores(index, x, &mut buffer);
            if self.loss.kind != Loss::Softmax {
                return weights[0] = self.loss.curvature(scores[0], self.target(index));
            }
            // diag(p) − ppᵀ
            self.loss_of_scores(index, scores);
            for (cell, weight) in weights.iter_mut().enumerate() {
                let (a, b) = (cell / self.outputs, cell % self.outputs);
                *weight = scores[a] * (f64::from(u8::from(a == b)) - scores[b]);
            }
        };
        let mut hessian = self.weighted_gram(self.outputs, weights).await;
        for j in 0..x.len() {
            hessian[(j, j)] += self.l2;
        }
        hessian
    }

    /// AᵀA/n
    pub async fn gram(&self) -> DMatrix<f64> {
        self.weighted_gram(1, &mut |_, weights| weights[0] = 1.0).await
    }

    /// (1/n) Σ Wᵢ ⊗ aᵢaᵢᵀ, where `write_weights` gives the `blocks` × `blocks` matrix Wᵢ.
    async fn weighted_gram(
        &self,
        blocks: usize,
        write_weights: &mut dyn FnMut(usize, &mut [f64]),
    ) -> DMatrix<f64> {
        let (width, order) = (self.width, self.width * blocks);
        let (mut sums, mut weights) = (vec![0.0; order * order], vec![0.0; blocks * blocks]);
        for index in 0..self.count() {
            write_weights(index, &mut weights);
            let row = self.row(index);
            for (j, column) in sums.chunks_exact_mut(order).enumerate() {
                // Only the upper triangle: entries 0..=j of column j.
                let (block, entry) = (j / width, j % width);
                for (part, weight) in column[..=j].chunks_mut(width).zip(&weights[block * blocks..]) {
                    add_scaled(part, weight * row[entry], &row[..part.len()]);
                }
            }
            spend(order * order / 2 + 50).await;
        }
        DMatrix::from_fn(order, order, |a, b| sums[a.max(b) * order + a.min(b)] / self.count() as f64)
    }

    /// The true class's score less the best other's; positive when row `index` is classed right.
    pub fn margin(&self, index: usize, x: &[f64]) -> f64 {
        let mut buffer = [0.0; CLASSES];
        let scores = self.scores(index, x, &mut buffer);
        if self.loss.kind != Loss::Softmax {
            return self.target(index) * scores[0];
        }
        let own = std::mem::replace(&mut scores[self.target(index) as usize], f64::NEG_INFINITY);
        own - largest(scores.iter().copied())
    }

    /// A tie counts as an error.
    pub fn error_rate(&self, x: &[f64]) -> f64 {
        mean((0..self.count()).map(|index| f64::from(u8::from(self.margin(index, x) <= 0.0))))
    }
}
