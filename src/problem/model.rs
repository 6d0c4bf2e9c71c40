//! A table of dense rows, and whole passes over f = (1/n) Σ fᵢ, with fᵢ(x) = ℓ(aᵢᵀx, bᵢ) + (λ/2)‖x‖².

use super::loss::RowLoss;
use super::row::RowFacts;
use super::{Importance, Rows};
use crate::base::pace::spend;
use crate::base::vector::{CarefulSum, add_scaled, combine, dot, largest, mean, smallest, squared_norm};
use crate::scenario::limits::CLASSES;
use crate::scenario::{Loss, Outline, monomials};
use std::ops::Range;
use std::slice::ChunksExact;

/// Whole passes take the rows in blocks with this many scores, so that exponentials come in pairs.
const BLOCK_SCORES: usize = 64;

pub struct Model {
    pub loss: RowLoss,
    pub l2: f64,
    pub width: usize,
    pub outputs: usize,
    pub(super) entries: Vec<f64>,
    pub(super) facts: Vec<RowFacts>,
    pub(super) importance: Importance,
}

impl Model {
    /// `write_row(i, features)` fills in row i's features and returns its target.
    pub async fn collect(outline: &Outline, write_row: &mut dyn FnMut(usize, &mut [f64]) -> f64) -> Self {
        let mut model = Self {
            loss: RowLoss { kind: outline.loss.unwrap_or_default(), smoothing: 0.0 },
            l2: outline.l2,
            width: outline.width,
            outputs: outline.outputs,
            entries: Vec::with_capacity(outline.rows * outline.width),
            facts: Vec::with_capacity(outline.rows),
            importance: Importance::default(),
        };
        let mut row = vec![1.0; outline.width];
        let products = monomials::products(outline.features, outline.degree);
        for index in 0..outline.rows {
            let entries = &mut row[usize::from(outline.intercept)..];
            let target = write_row(index, &mut entries[..outline.features]);
            monomials::expand(entries, &products);
            let norm = squared_norm(&row);
            model.entries.extend(&row);
            model.facts.push(RowFacts::new(target, norm));
            model.importance.push(norm);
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
        self.row_at(index).residual(x)
    }

    pub fn squared_norms(&self) -> &[f64] {
        self.importance.squared_norms()
    }

    pub fn largest_squared_norm(&self) -> f64 {
        largest(self.squared_norms().iter().copied())
    }

    /// ‖A‖_F²
    pub fn total_squared_norm(&self) -> f64 {
        self.importance.total()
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
        let mut buffer = [0.0; BLOCK_SCORES];
        let length = BLOCK_SCORES / self.outputs;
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

    /// out ← out + weight·Σ ∇ℓ(aᵢᵀx, bᵢ) over `rows`. `slopes` is room for their scores.
    pub(super) fn add_block_gradient(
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

    pub fn gradient(&self, x: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        self.in_blocks(&mut |rows, slopes| self.add_block_gradient(rows, x, 1.0, out, slopes));
        combine(out, 1.0 / self.count() as f64, self.l2, x);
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

    /// The least margin of any row, over ‖x‖. At x = 0 it is 0.
    pub fn geometric_margin(&self, x: &[f64]) -> f64 {
        let length = squared_norm(x).sqrt();
        if length == 0.0 {
            0.0
        } else {
            smallest((0..self.count()).map(|index| self.margin(index, x))) / length
        }
    }

    /// A tie counts as an error.
    pub fn error_rate(&self, x: &[f64]) -> f64 {
        mean((0..self.count()).map(|index| f64::from(u8::from(self.margin(index, x) <= 0.0))))
    }
}
