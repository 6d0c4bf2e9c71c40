//! The losses ℓ(z, b) of a prediction z against a target b, and the ℓ₁ penalty.

use crate::base::vector::largest;
use crate::scenario::Loss;
use libm::{exp, log, log1p};

/// c in L = c·λ_max(AᵀA/n) + λ.
pub fn curvature_bound(loss: Loss) -> Option<f64> {
    match loss {
        Loss::Squared => Some(1.0),
        Loss::Logistic => Some(0.25),
        Loss::Hinge => None,
        Loss::SquaredHinge => Some(2.0),
        Loss::Softmax => Some(0.5),
    }
}

/// A loss of one prediction. Softmax, which has several, is below.
#[derive(Clone, Copy)]
pub struct ScalarLoss {
    pub kind: Loss,
    /// Above zero only inside the reference solve, which rounds off the hinge's corner.
    pub smoothing: f64,
}

impl ScalarLoss {
    #[inline(always)]
    pub fn value(self, z: f64, b: f64) -> f64 {
        match self.kind {
            Loss::Squared => 0.5 * (z - b) * (z - b),
            Loss::Logistic | Loss::Softmax => positive_part(-b * z) + log1p(exp(-z.abs())),
            Loss::Hinge => positive_part(1.0 - b * z),
            Loss::SquaredHinge => positive_part(1.0 - b * z) * positive_part(1.0 - b * z),
        }
    }

    /// ∂ℓ/∂z
    #[inline(always)]
    pub fn slope(self, z: f64, b: f64) -> f64 {
        match self.kind {
            Loss::Squared => z - b,
            Loss::Logistic | Loss::Softmax => -b * sigmoid(-b * z),
            Loss::Hinge if self.smoothing > 0.0 => -b * rounded_corner(1.0 - b * z, self.smoothing).0,
            Loss::Hinge => {
                if b * z < 1.0 {
                    -b
                } else {
                    0.0
                }
            }
            Loss::SquaredHinge => -2.0 * b * positive_part(1.0 - b * z),
        }
    }

    /// ∂²ℓ/∂z²
    pub fn curvature(self, z: f64, b: f64) -> f64 {
        match self.kind {
            Loss::Squared => 1.0,
            Loss::Logistic | Loss::Softmax => {
                let smaller = sigmoid(-z.abs());
                smaller * (1.0 - smaller)
            }
            Loss::Hinge if self.smoothing > 0.0 => rounded_corner(1.0 - b * z, self.smoothing).1,
            Loss::Hinge => 0.0,
            Loss::SquaredHinge => {
                if b * z < 1.0 {
                    2.0
                } else {
                    0.0
                }
            }
        }
    }

    /// The s that solves s = ℓ′(z − reach·s): the slope where an implicit step lands.
    pub fn implicit_slope(self, z: f64, b: f64, reach: f64) -> f64 {
        match self.kind {
            Loss::Squared => self.slope(z, b) / (1.0 + reach),
            Loss::SquaredHinge => self.slope(z, b) / (1.0 + 2.0 * reach),
            Loss::Hinge => -b * (self.value(z, b) / reach).min(1.0),
            Loss::Logistic | Loss::Softmax => -b * sigmoid(-implicit_margin(b * z, reach)),
        }
    }
}

/// Solves m = margin + reach·sigmoid(−m) by Newton's method inside a shrinking bracket.
fn implicit_margin(margin: f64, reach: f64) -> f64 {
    let (mut low, mut high) = (margin, (margin + reach).min(margin.max(0.0) + log1p(reach) + 1.0));
    let mut m = high;
    for _ in 0..200 {
        let pull = sigmoid(-m);
        let excess = m - margin - reach * pull;
        if excess > 0.0 {
            high = m
        } else {
            low = m
        }
        let newton = m - excess / (1.0 + reach * pull * (1.0 - pull));
        if (newton - m).abs() <= f64::EPSILON * (1.0 + m.abs()) {
            return newton;
        }
        m = if low < newton && newton < high { newton } else { 0.5 * (low + high) };
    }
    m
}

/// max(0, u), keeping NaN so that a broken run cannot look converged.
#[inline(always)]
fn positive_part(u: f64) -> f64 {
    if u < 0.0 { 0.0 } else { u }
}

#[inline(always)]
fn sigmoid(z: f64) -> f64 {
    1.0 / (1.0 + exp(-z))
}

/// First and second derivatives of min over t of t − ν·ln t − ν·ln(t − u),
/// the logarithmic barrier's version of max(0, u).
pub fn rounded_corner(u: f64, nu: f64) -> (f64, f64) {
    let near = nu + 2.0 * nu * nu / (libm::hypot(u, 2.0 * nu) + u.abs());
    let far = near + u.abs();
    (nu / if u > 0.0 { near } else { far }, nu / (near * near + far * far))
}

/// Turns scores into probabilities, and returns log Σ e^(z_c) − z_label.
pub fn softmax(scores: &mut [f64], label: usize) -> f64 {
    let top = largest(scores.iter().copied());
    let shortfall = top - scores[label];
    for score in scores.iter_mut() {
        *score = exp(*score - top);
    }
    let others: f64 =
        scores.iter().enumerate().filter(|&(class, _)| class != label).map(|(_, weight)| weight).sum();
    let total = others + scores[label];
    for score in scores.iter_mut() {
        *score /= total;
    }
    if shortfall == 0.0 { log1p(others) } else { shortfall + log(total) }
}

pub fn l1_penalty(weight: f64, x: &[f64]) -> f64 {
    if weight == 0.0 { 0.0 } else { weight * x.iter().map(|x| x.abs()).sum::<f64>() }
}

/// The prox of amount·|·|.
pub fn soft_threshold(value: f64, amount: f64) -> f64 {
    if value.abs() <= amount { 0.0 } else { value - amount.copysign(value) }
}

/// With sign(0) = 0.
pub fn sign(value: f64) -> f64 {
    if value == 0.0 { 0.0 } else { value.signum() }
}
