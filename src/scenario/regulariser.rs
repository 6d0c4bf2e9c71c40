//! The part r of F = f + r that need not be smooth, and that methods reach through its prox:
//! r(x) = τ‖x‖₁ within the constraint's set, and +∞ outside it.

use super::Constraint;
use crate::base::vector::sign;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Regulariser {
    /// τ
    pub l1: f64,
    pub constraint: Option<Constraint>,
}

impl Regulariser {
    pub const NONE: Self = Self { l1: 0.0, constraint: None };

    /// Whether F is f, and the prox leaves every point where it is.
    #[inline(always)]
    pub fn is_zero(self) -> bool {
        self.l1 == 0.0 && self.constraint.is_none()
    }

    /// τ‖x‖₁, even outside the set, where the objective is still drawn.
    pub fn value(self, x: &[f64]) -> f64 {
        if self.l1 == 0.0 { 0.0 } else { self.l1 * x.iter().map(|x| x.abs()).sum::<f64>() }
    }

    /// r(to) − r(from), without the cancellation of two sums.
    pub fn rise(self, from: &[f64], to: &[f64]) -> f64 {
        self.l1 * to.iter().zip(from).map(|(to, from)| to.abs() - from.abs()).sum::<f64>()
    }

    /// An entry of a subgradient, where x has this `entry`. At a kink it is 0.
    pub fn slope(self, entry: f64) -> f64 {
        self.l1 * sign(entry)
    }

    /// x ← argmin r(u) + ‖u − x‖²/(2α). For a ball and for a box, that is soft thresholding and then projection.
    pub fn prox(self, x: &mut [f64], alpha: f64) {
        if self.l1 > 0.0 {
            x.iter_mut().for_each(|entry| *entry = soft_threshold(*entry, alpha * self.l1));
        }
        self.project(x);
    }

    pub fn project(self, x: &mut [f64]) {
        if let Some(constraint) = self.constraint {
            constraint.project(x);
        }
    }

    pub fn allows(self, x: &[f64]) -> bool {
        self.constraint.is_none_or(|constraint| constraint.contains(x))
    }
}

/// The prox of amount·|·|.
pub fn soft_threshold(value: f64, amount: f64) -> f64 {
    if value.abs() <= amount { 0.0 } else { value - amount.copysign(value) }
}
