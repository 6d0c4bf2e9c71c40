//! What a method may ask of a problem, one component at a time.
//!
//! Each kind of problem answers in a file of its own: `dense_rows.rs`, `scan.rs`, `network.rs`, `fresh.rs`.

use super::loss::RowLoss;
use super::{Fresh, Importance, PlaneRows, Row};
use crate::base::vector::{add_scaled, mean, set_scaled};

/// Where a problem's sampled gradients come from.
pub enum Components<'a> {
    Sum(&'a (dyn FiniteSum + 'static)),
    Fresh(Fresh<'a>),
}

/// f = (1/n) Σ fᵢ, with fᵢ(x) = ℓᵢ(x) + (λ/2)‖x‖².
pub trait FiniteSum {
    /// n
    fn count(&self) -> usize;

    /// λ
    fn l2(&self) -> f64;

    /// The chances of the `weighted` order.
    fn importance(&self) -> &Importance;

    /// out ← out + weight·∇ℓᵢ(x)
    fn add_loss_gradient(&self, index: usize, x: &[f64], weight: f64, out: &mut [f64]);

    /// fᵢ(x)
    fn component_value(&self, index: usize, x: &[f64]) -> f64;

    /// ∇fᵢ(x)
    #[inline]
    fn component_gradient(&self, index: usize, x: &[f64], out: &mut [f64]) {
        set_scaled(out, self.l2(), x);
        self.add_loss_gradient(index, x, 1.0, out);
    }

    /// x ← x − α∇fᵢ(x). `scratch` is room for the gradient, for a sum that knows no quicker way.
    fn descend(&self, index: usize, x: &mut [f64], alpha: f64, scratch: &mut [f64]) {
        descend_by_gradient(self, index, x, alpha, scratch);
    }

    /// The mean over i of `measure(i, ∇fᵢ(x))`.
    fn mean_over_gradients(&self, x: &[f64], measure: &dyn Fn(usize, &mut [f64]) -> f64) -> f64 {
        let mut gradient = vec![0.0; x.len()];
        mean((0..self.count()).map(|index| {
            self.component_gradient(index, x, &mut gradient);
            measure(index, &mut gradient)
        }))
    }

    /// A hint that these components are about to be used.
    fn fetch(&self, _indices: &[u32]) {}

    /// The rows, if each ℓᵢ is a loss of one score aᵢᵀx.
    fn as_rows(&self) -> Option<&(dyn Rows + 'static)> {
        None
    }
}

pub(super) fn descend_by_gradient(
    sum: &(impl FiniteSum + ?Sized),
    index: usize,
    x: &mut [f64],
    alpha: f64,
    gradient: &mut [f64],
) {
    sum.component_gradient(index, x, gradient);
    add_scaled(x, -alpha, gradient);
}

/// A finite sum with ℓᵢ(x) = ℓ(aᵢᵀx, bᵢ).
pub trait Rows: FiniteSum {
    /// ℓ
    fn loss(&self) -> RowLoss;

    fn row_at(&self, index: usize) -> Row<'_>;

    fn write_column(&self, column: usize, out: &mut [f64]) {
        for (index, entry) in out.iter_mut().enumerate() {
            *entry = self.row_at(index).entry(column);
        }
    }

    /// All rows at once, if they are held as pairs of numbers.
    fn in_plane(&self) -> Option<PlaneRows<'_>> {
        None
    }
}
