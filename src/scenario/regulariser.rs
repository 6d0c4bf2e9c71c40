//! The part r of F = f + r that need not be smooth, and that methods reach through its prox. Today r(x) = τ‖x‖₁.

use crate::base::vector::sign;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Regulariser {
    /// τ
    pub l1: f64,
}

impl Regulariser {
    pub const NONE: Self = Self { l1: 0.0 };

    /// Whether F is f, and the prox leaves every point where it is.
    #[inline(always)]
    pub fn is_zero(self) -> bool {
        self.l1 == 0.0
    }

    /// r(x)
    pub fn value(self, x: &[f64]) -> f64 {
        if self.is_zero() { 0.0 } else { self.l1 * x.iter().map(|x| x.abs()).sum::<f64>() }
    }

    /// r(to) − r(from), without the cancellation of two sums.
    pub fn rise(self, from: &[f64], to: &[f64]) -> f64 {
        self.l1 * to.iter().zip(from).map(|(to, from)| to.abs() - from.abs()).sum::<f64>()
    }

    /// An entry of a subgradient, where x has this `entry`. At a kink it is 0.
    pub fn slope(self, entry: f64) -> f64 {
        self.l1 * sign(entry)
    }

    /// One entry of argmin r(u) + ‖u − x‖²/(2α).
    pub fn prox(self, entry: f64, alpha: f64) -> f64 {
        soft_threshold(entry, alpha * self.l1)
    }
}

/// The prox of amount·|·|.
pub fn soft_threshold(value: f64, amount: f64) -> f64 {
    if value.abs() <= amount { 0.0 } else { value - amount.copysign(value) }
}
