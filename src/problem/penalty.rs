//! The ℓ₁ penalty τ‖x‖₁, its prox and its subgradient.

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
