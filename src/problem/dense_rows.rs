//! The components of a table whose rows are held in full.

use super::components::descend_by_gradient;
use super::loss::RowLoss;
use super::{FiniteSum, Importance, Model, PlaneRows, Row, Rows};
use crate::base::vector::combine;
use crate::scenario::Loss;
use crate::scenario::limits::CLASSES;

/// About what a processor's second-level cache holds.
const CACHED_ENTRIES: usize = 100_000;
const ENTRIES_PER_CACHE_LINE: usize = 8;

impl Model {
    fn has_one_score(&self) -> bool {
        self.loss.kind != Loss::Softmax
    }

    /// ℓ′(aᵢᵀx, bᵢ), for a loss of one score.
    #[inline(always)]
    fn slope(&self, row: Row, x: &[f64]) -> f64 {
        self.loss.slope(row.score(x), row.target())
    }
}

impl FiniteSum for Model {
    fn count(&self) -> usize {
        self.facts.len()
    }

    fn l2(&self) -> f64 {
        self.l2
    }

    fn importance(&self) -> &Importance {
        &self.importance
    }

    #[inline(always)]
    fn add_loss_gradient(&self, index: usize, x: &[f64], weight: f64, out: &mut [f64]) {
        if self.has_one_score() {
            let row = self.row_at(index);
            row.add_to(out, weight * self.slope(row, x));
        } else {
            let slopes = &mut [0.0; CLASSES][..self.outputs];
            self.add_block_gradient(index..index + 1, x, weight, out, slopes);
        }
    }

    fn component_value(&self, index: usize, x: &[f64]) -> f64 {
        self.loss_of_scores(index, self.scores(index, x, &mut [0.0; CLASSES])) + self.l2_penalty(x)
    }

    /// With one score, x ← (1 − αλ)x − αℓ′aᵢ takes a single sweep.
    #[inline(always)]
    fn descend(&self, index: usize, x: &mut [f64], alpha: f64, scratch: &mut [f64]) {
        if self.has_one_score() {
            let entries = self.row(index);
            let slope = self.slope(Row::dense(entries, self.facts(index)), x);
            combine(x, 1.0 - alpha * self.l2, -alpha * slope, entries);
        } else {
            descend_by_gradient(self, index, x, alpha, scratch);
        }
    }

    /// Brings rows of a large table into the cache together, which is quicker than waiting for each in turn.
    fn fetch(&self, indices: &[u32]) {
        if self.entries.len() <= CACHED_ENTRIES {
            return;
        }
        let mut touched = 0;
        for &index in indices {
            for entry in self.row(index as usize).iter().step_by(ENTRIES_PER_CACHE_LINE) {
                touched ^= entry.to_bits();
            }
        }
        std::hint::black_box(touched);
    }

    fn as_rows(&self) -> Option<&(dyn Rows + 'static)> {
        if self.has_one_score() { Some(self) } else { None }
    }
}

impl Rows for Model {
    fn loss(&self) -> RowLoss {
        self.loss
    }

    #[inline(always)]
    fn row_at(&self, index: usize) -> Row<'_> {
        Row::dense(self.row(index), self.facts(index))
    }

    fn in_plane(&self) -> Option<PlaneRows<'_>> {
        (self.width == 2).then(|| PlaneRows { entries: self.entries.as_chunks().0, facts: &self.facts })
    }
}
