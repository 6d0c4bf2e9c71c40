//! A theorem with this lane's numbers in it, and the curve that it promises.

use crate::base::pace::spend;
use crate::method::StepSizes;
use crate::problem::Problem;
use crate::scenario::{Lane, Quantity};
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Bounded {
    Gap,
    AverageGap,
    SquaredDistance,
    MinSquaredGradient,
    MeanSquaredGradient,
}

impl Bounded {
    pub fn quantity(self) -> Quantity {
        match self {
            Self::Gap | Self::AverageGap => Quantity::Gap,
            Self::SquaredDistance => Quantity::SquaredDistance,
            Self::MinSquaredGradient => Quantity::MinSquaredGradient,
            Self::MeanSquaredGradient => Quantity::MeanSquaredGradient,
        }
    }

    /// The bound on `wanted` that follows from the bound `value` on this, or NaN if none does.
    /// gap ≤ (L/2)‖x − x*‖² without an ℓ₁ penalty, with equality on the frame; and E‖e‖ ≤ √E‖e‖².
    pub fn converted(self, value: f64, wanted: Quantity, problem: &Problem) -> f64 {
        match (self, wanted, problem.constants.smoothness) {
            _ if self.quantity() == wanted => value,
            // The least is at most the mean.
            (Self::MeanSquaredGradient, Quantity::MinSquaredGradient, _) => value,
            (Self::SquaredDistance, Quantity::Distance, _) => value.sqrt(),
            (Self::SquaredDistance, Quantity::Gap, Some(smoothness))
                if problem.outline.regulariser.is_zero() =>
            {
                0.5 * smoothness * value
            }
            _ => f64::NAN,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Hypothesis {
    pub holds: bool,
    pub text: String,
}

#[derive(Clone, Debug)]
pub enum Curve {
    /// numerator/(k + offset) + level
    Reciprocal { numerator: f64, offset: u64, level: f64 },
    /// first·rate^(k/period) + level, at multiples of `period`.
    Geometric { first: f64, rate: f64, level: f64, period: u64 },
    /// numerator/(α₀ + … + α_{k−1})
    OverSum { numerator: f64, sizes: StepSizes },
    /// (D² + B²Σα²)/(2Σα)
    Averaged { distance: f64, noise: f64, sizes: StepSizes },
    /// e⁺ = (1 − 2μα + α²L_g²)e + α²B²
    Recursion { distance: f64, mu: f64, growth: f64, noise: f64, sizes: StepSizes },
}

impl Curve {
    pub fn reciprocal(numerator: f64) -> Self {
        Self::Reciprocal { numerator, offset: 0, level: 0.0 }
    }

    /// The step sizes that it follows, unless it has a closed form.
    pub fn sizes(&self) -> Option<&StepSizes> {
        match self {
            Self::OverSum { sizes, .. } | Self::Averaged { sizes, .. } | Self::Recursion { sizes, .. } => {
                Some(sizes)
            }
            Self::Reciprocal { .. } | Self::Geometric { .. } => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Theorem {
    pub name: &'static str,
    pub title: &'static str,
    pub statement: &'static str,
    pub quantity: Bounded,
    /// Whether it bounds an expectation, which a single run may cross.
    pub is_on_average: bool,
    pub hypotheses: Vec<Hypothesis>,
    /// Symbols in TeX, and their values; NaN where there is none.
    pub numbers: Vec<(&'static str, f64)>,
    /// The squared radius that E‖x − x*‖² settles within.
    pub ball: Option<f64>,
    /// The lane with the theorem's settings, where they make it hold.
    pub adopted: Option<Lane>,
    pub(super) curve: Curve,
}

impl Theorem {
    /// Two of the symbols in `numbers`, which lessons quote: E‖g‖² ≤ L_g²‖x − x*‖² + B².
    pub const NOISE: &str = r"$B^2$";
    pub const GROWTH: &str = r"$L_g^2$";

    pub fn holds(&self) -> bool {
        self.hypotheses.iter().all(|hypothesis| hypothesis.holds)
    }

    /// Whether another theorem that holds says all that this does, so that it need not be drawn.
    pub fn is_superseded(&self, problem: &Problem) -> bool {
        self.name == "prox_sg" && problem.outline.regulariser.is_zero()
    }

    /// The bound at each of the increasing `steps`; NaN where it says nothing.
    pub async fn values(&self, steps: &[u64]) -> Vec<f64> {
        let values = match self.curve {
            Curve::Reciprocal { numerator, offset, level } => {
                steps.iter().map(|&k| numerator / (k + offset) as f64 + level).collect()
            }
            Curve::Geometric { first, rate, level, period } => {
                let at = |k: u64| first * libm::pow(rate.max(0.0), (k / period) as f64) + level;
                steps.iter().map(|&k| if k.is_multiple_of(period) { at(k) } else { f64::NAN }).collect()
            }
            Curve::OverSum { numerator, ref sizes } => {
                let add = |[sum, _]: [f64; 2], alpha: f64, count: f64| [sum + count * alpha, 0.0];
                follow(sizes, steps, [0.0; 2], &add, &|[sum, _], _| numerator / sum).await
            }
            Curve::Averaged { distance, noise, ref sizes } => {
                let add = |[sum, squares]: [f64; 2], alpha: f64, count: f64| {
                    [sum + count * alpha, squares + count * alpha * alpha]
                };
                let bound = |sums, alpha| {
                    let [sum, squares] = add(sums, alpha, 1.0);
                    (distance + noise * squares) / (2.0 * sum)
                };
                follow(sizes, steps, [0.0; 2], &add, &bound).await
            }
            Curve::Recursion { distance, mu, growth, noise, ref sizes } => {
                let recur = |[error, _]: [f64; 2], alpha: f64, count: f64| {
                    let shortfall = (2.0 * mu * alpha - alpha * alpha * growth).min(1.0);
                    let push = alpha * alpha * noise;
                    if count == 1.0 || shortfall == 0.0 {
                        return [(1.0 - shortfall) * error + count * push, 0.0];
                    }
                    // `count` equal steps at once, as a geometric series.
                    let exponent = count * libm::log1p(-shortfall);
                    [libm::exp(exponent) * error - push * libm::expm1(exponent) / shortfall, 0.0]
                };
                follow(sizes, steps, [distance, 0.0], &recur, &|state, _| state[0]).await
            }
        };
        values.into_iter().map(|value: f64| if value.is_finite() { value } else { f64::NAN }).collect()
    }
}

/// Carries `state` along the schedule with `advance(state, α, steps at that α)`,
/// and reads it with `read(state, α_k)` at each of `steps`.
async fn follow(
    sizes: &StepSizes,
    steps: &[u64],
    mut state: [f64; 2],
    advance: &dyn Fn([f64; 2], f64, f64) -> [f64; 2],
    read: &dyn Fn([f64; 2], f64) -> f64,
) -> Vec<f64> {
    let mut schedule = sizes.walk();
    let mut values = vec![];
    for &k in steps {
        while schedule.k() < k {
            let count = schedule.steady_for().min(k - schedule.k());
            state = advance(state, schedule.alpha(), count as f64);
            schedule.advance(count);
            spend(20).await;
        }
        values.push(read(state, schedule.alpha()));
    }
    values
}
