//! Theorems whose proofs go one step at a time, restated for step sizes that follow a schedule.

use super::linear_rates::kaczmarz_ratio;
use crate::theory::facts::Facts;
use crate::theory::theorem::{Curve, Theorem};

/// Any other theorem, and any under a constant step size, is returned as it is.
pub fn adapted(mut theorem: Theorem, facts: &Facts) -> Theorem {
    if facts.peak.is_none() {
        return theorem;
    }
    let Facts { distance, mu, .. } = *facts;
    let over_sum = |numerator| Curve::OverSum { numerator, sizes: facts.sizes.clone() };
    let recursion =
        |mu, growth, noise| Curve::Recursion { distance, mu, growth, noise, sizes: facts.sizes.clone() };
    (theorem.statement, theorem.curve) = match theorem.name {
        "gd_convex" => (r"$F(x_k) - F^* \le \frac{D^2}{2 \sum_{t<k} \alpha_t}$", over_sum(distance / 2.0)),
        "gd_strongly_convex" => {
            (r"$\|x_k - x^*\|^2 \le D^2 \prod_{t<k} (1 - \alpha_t \mu)$", recursion(mu / 2.0, 0.0, 0.0))
        }
        "gd_stationary" => (
            r"$\min_{t<k} \|\nabla f(x_t)\|^2 \le \frac{2 \Delta_0}{\sum_{t<k} \alpha_t}$",
            over_sum(2.0 * facts.first_gap),
        ),
        "kaczmarz" => {
            let ratio = kaczmarz_ratio(facts);
            (
                r"$\mathbb{E}\|x_k - x^*\|^2 \le D^2 \prod_{t<k} (1 - \alpha_t(2 - \alpha_t) c)$",
                recursion(ratio, ratio, 0.0),
            )
        }
        "sg_noise_ball" => (
            r"$r_{k+1} \le (1 - 2\alpha_k \mu (1 - \alpha_k L_{\max})) r_k + 2 \alpha_k^2 \sigma^2$",
            recursion(mu, 2.0 * mu * facts.max_smoothness, 2.0 * facts.noise),
        ),
        _ => return theorem,
    };
    // Those that are made of one α have no value.
    theorem.numbers.retain(|(_, value)| !value.is_nan());
    theorem
}
