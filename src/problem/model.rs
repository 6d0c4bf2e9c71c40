//! A finite sum f = (1/n) Σ fᵢ, with fᵢ(x) = ℓ(aᵢᵀx, bᵢ) + (λ/2)‖x‖².

use super::loss::RowLoss;
use crate::base::pace::spend;
use crate::base::vector::{CarefulSum, add_scaled, combine, dot, largest, mean, set_scaled, squared_norm};
use crate::scenario::limits::CLASSES;
use crate::scenario::{Loss, Outline};
use std::ops::Range;
use std::slice::ChunksExact;

/// Whole passes take the rows in blocks with this many scores, so that exponentials come in pairs.
const BLOCK_SCORES: usize = 64;
/// About what a processor's second-level cache holds.
const CACHED_ENTRIES: usize = 100_000;

/// What belongs to a row besides its entries.
#[derive(Clone, Copy)]
pub struct RowFacts {
    pub target: f64,
    /// 1/‖aᵢ‖², or 0 for a zero row.
    pub inverse_squared_norm: f64,
}

impl RowFacts {
    #[inline(always)]
    pub fn residual(self, row: &[f64], x: &[f64]) -> f64 {
        dot(row, x) - self.target
    }
}

pub struct Model {
    pub loss: RowLoss,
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
        let loss = RowLoss { kind, smoothing: 0.0 };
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
        &self.entries[index * self.width..][..self.width]
    }

    /// Every row and its facts, for rows of two entries. Their lengths visibly agree, which saves a bounds check.
    #[inline(always)]
    pub fn rows_in_plane(&self) -> (&[[f64; 2]], &[RowFacts]) {
        (&self.entries.as_chunks().0[..self.facts.len()], &self.facts)
    }

    /// Brings rows of a large table into the cache together, which is quicker than waiting for each in turn.
    pub fn fetch(&self, indices: &[u32]) {
        if self.entries.len() > CACHED_ENTRIES {
            let lines = |&index: &u32| {
                self.row(index as usize).iter().step_by(8).fold(0, |all, entry| all ^ entry.to_bits())
            };
            std::hint::black_box(indices.iter().map(lines).fold(0, |all, bits| all ^ bits));
        }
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
    pub fn residual(&self, index: usize, x: &[f64]) -> f64 {
        self.facts(index).residual(self.row(index), x)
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

    /// ℓ for row `index`, given its scores, which are overwritten.
    pub fn loss_of_scores(&self, index: usize, scores: &mut [f64]) -> f64 {
        self.loss.total(scores, &self.facts[index..=index])
    }

    /// Calls `visit` with each block of rows and room for their scores.
    fn in_blocks(&self, visit: &mut dyn FnMut(Range<usize>, &mut [f64])) {
        let (mut buffer, length) = ([0.0; BLOCK_SCORES], BLOCK_SCORES / self.outputs);
        for first in (0..self.count()).step_by(length) {
            let rows = first..self.count().min(first + length);
            visit(rows.clone(), &mut buffer[..rows.len() * self.outputs]);
        }
    }

    fn rows(&self, rows: Range<usize>) -> ChunksExact<'_, f64> {
        self.entries[rows.start * self.width..rows.end * self.width].chunks_exact(self.width)
    }

    fn score_block(&self, rows: Range<usize>, x: &[f64], scores: &mut [f64]) {
        for (output, weights) in x.chunks_exact(self.width).enumerate() {
            for (place, row) in self.rows(rows.clone()).enumerate() {
                scores[place * self.outputs + output] = dot(row, weights);
            }
        }
    }

    /// The mean of ℓ, where `score` writes the scores of a block of rows.
    pub fn mean_loss_with(&self, score: &dyn Fn(Range<usize>, &mut [f64])) -> f64 {
        let mut sum = CarefulSum::default();
        self.in_blocks(&mut |rows, scores| {
            score(rows.clone(), scores);
            sum.add(self.loss.total(scores, &self.facts[rows]));
        });
        sum.total / self.count() as f64
    }

    /// The objective without its penalties.
    pub fn mean_loss(&self, x: &[f64]) -> f64 {
        self.mean_loss_with(&|rows, scores| self.score_block(rows, x, scores))
    }

    pub fn l2_penalty(&self, x: &[f64]) -> f64 {
        if self.l2 == 0.0 { 0.0 } else { 0.5 * self.l2 * squared_norm(x) }
    }

    pub fn value(&self, x: &[f64]) -> f64 {
        self.mean_loss(x) + self.l2_penalty(x)
    }

    /// out ← out + weight·∇ℓ(aᵢᵀx, bᵢ)
    #[inline(always)]
    pub fn add_loss_gradient(&self, index: usize, x: &[f64], weight: f64, out: &mut [f64]) {
        if self.loss.kind == Loss::Softmax {
            return self.add_block_gradient(
                index..index + 1,
                x,
                weight,
                out,
                &mut [0.0; CLASSES][..self.outputs],
            );
        }
        add_scaled(out, weight * self.slope(index, x), self.row(index));
    }

    /// ℓ′ at row `index`, for a loss of one score.
    #[inline(always)]
    fn slope(&self, index: usize, x: &[f64]) -> f64 {
        self.loss.slope(dot(self.row(index), x), self.target(index))
    }

    /// x ← x − α∇fᵢ(x) in one sweep, for a loss of one score.
    #[inline(always)]
    pub fn descend(&self, index: usize, x: &mut [f64], alpha: f64) {
        combine(x, 1.0 - alpha * self.l2, -alpha * self.slope(index, x), self.row(index));
    }

    fn add_block_gradient(
        &self,
        rows: Range<usize>,
        x: &[f64],
        weight: f64,
        out: &mut [f64],
        slopes: &mut [f64],
    ) {
        self.score_block(rows.clone(), x, slopes);
        self.loss.differentiate(slopes, &self.facts[rows.clone()]);
        for (output, part) in out.chunks_exact_mut(self.width).enumerate() {
            for (place, row) in self.rows(rows.clone()).enumerate() {
                add_scaled(part, weight * slopes[place * self.outputs + output], row);
            }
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
        self.in_blocks(&mut |rows, slopes| self.add_block_gradient(rows, x, 1.0, out, slopes));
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
