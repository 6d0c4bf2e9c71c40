//! The direction g of a random step, and expectations over its draw as exact sums over the rows.

use super::Reference;
use crate::base::pace::spend;
use crate::base::vector::{add_scaled, combine, set_scaled, squared_norm};
use crate::method::probability;
use crate::problem::{Components, FiniteSum};
use crate::scenario::{MethodSpec, Order};
use crate::theory::facts::Facts;

#[derive(Clone, Copy)]
pub enum Estimator<'a> {
    /// ∇f(x)
    Full,
    /// The mean of a batch of ∇fᵢ(x), each with the weight that the order gives it.
    Sampled,
    /// ∇fᵢ(x)/‖aᵢ‖²
    Projection,
    /// weight·(∇fᵢ(x) − Zᵢ) + mean Z, where Z holds the reference's gradients.
    Corrected { reference: &'a Reference, weight: f64 },
}

pub struct Moments {
    /// E g
    pub mean: Vec<f64>,
    /// E‖g‖²
    pub squared_norm: f64,
    /// E‖e − αg‖²
    pub squared_error: f64,
}

/// Calls `visit` with each row's number, and pauses between slices of that work.
pub async fn each_row(sum: &dyn FiniteSum, dimension: usize, visit: &mut dyn FnMut(usize)) {
    for index in 0..sum.count() {
        visit(index);
        spend(8 * dimension + 60).await;
    }
}

/// The mean over i of ∇fᵢ(x̃).
pub async fn mean_reference(sum: &dyn FiniteSum, reference: &Reference, dimension: usize) -> Vec<f64> {
    let mut mean = vec![0.0; dimension];
    let mut earlier = vec![0.0; dimension];
    each_row(sum, dimension, &mut |index| {
        reference.write_gradient(sum, index, &mut earlier);
        add_scaled(&mut mean, 1.0 / sum.count() as f64, &earlier);
    })
    .await;
    mean
}

impl<'a> Estimator<'a> {
    /// The direction of a method that steps x⁺ = x − αg; `None` for the others.
    pub fn of_method(facts: &Facts, reference: &'a Reference) -> Option<Self> {
        match facts.lane.method {
            MethodSpec::Gd { .. } => Some(Self::Full),
            MethodSpec::Sgd { .. } => Some(Self::Sampled),
            MethodSpec::Kaczmarz {} => Some(Self::Projection),
            MethodSpec::Saga { .. } | MethodSpec::Svrg { .. } => {
                Some(Self::Corrected { reference, weight: 1.0 })
            }
            MethodSpec::Sag { .. } => Some(Self::Corrected { reference, weight: 1.0 / facts.rows }),
            _ => None,
        }
    }

    pub async fn moments(self, facts: &Facts<'_>, x: &[f64], error: &[f64], alpha: f64) -> Moments {
        let squared_error = |direction: &[f64]| {
            let entries = error.iter().zip(direction).map(|(error, direction)| error - alpha * direction);
            entries.map(|entry| entry * entry).sum::<f64>()
        };
        let around_gradient = |variance: f64| {
            let mean = facts.problem.gradient_at(x);
            Moments {
                squared_norm: squared_norm(&mean) + variance,
                squared_error: squared_error(&mean) + alpha * alpha * variance,
                mean,
            }
        };
        let mut moments = match (self, facts.problem.components()) {
            (Self::Sampled, Components::Fresh(fresh)) => around_gradient(fresh.variance(x)),
            // The same added noise at x and at x̃ cancels.
            (Self::Full, _) | (_, Components::Fresh(_)) => around_gradient(0.0),
            (_, Components::Sum(sum)) => self.over_rows(sum, &facts.lane.order, x, &squared_error).await,
        };
        // The mean of b independent draws has 1/b of their variance.
        let share = 1.0 / facts.lane.method.batch() as f64;
        if share < 1.0 && matches!(self, Self::Sampled) {
            moments.squared_norm = share * moments.squared_norm + (1.0 - share) * squared_norm(&moments.mean);
            moments.squared_error =
                share * moments.squared_error + (1.0 - share) * squared_error(&moments.mean);
        }
        moments
    }

    async fn over_rows(
        self,
        sum: &dyn FiniteSum,
        order: &Order,
        x: &[f64],
        squared_error: &dyn Fn(&[f64]) -> f64,
    ) -> Moments {
        let dimension = x.len();
        let mean_earlier = match self {
            Self::Corrected { reference, .. } => mean_reference(sum, reference, dimension).await,
            _ => vec![],
        };
        let mut moments = Moments { mean: vec![0.0; dimension], squared_norm: 0.0, squared_error: 0.0 };
        let mut gradient = vec![0.0; dimension];
        let mut direction = vec![0.0; dimension];
        each_row(sum, dimension, &mut |index| {
            let chance = probability(order, sum, index);
            if chance == 0.0 {
                return;
            }
            sum.component_gradient(index, x, &mut gradient);
            match (self, sum.as_rows()) {
                (Self::Corrected { reference, weight }, _) => {
                    reference.write_gradient(sum, index, &mut direction);
                    combine(&mut direction, -weight, weight, &gradient);
                    add_scaled(&mut direction, 1.0, &mean_earlier);
                }
                (Self::Projection, Some(rows)) => {
                    set_scaled(&mut direction, rows.row_at(index).inverse_squared_norm(), &gradient)
                }
                _ if *order == (Order::Weighted {}) => {
                    set_scaled(&mut direction, sum.importance().weight(index), &gradient)
                }
                _ => direction.copy_from_slice(&gradient),
            }
            add_scaled(&mut moments.mean, chance, &direction);
            moments.squared_norm += chance * squared_norm(&direction);
            moments.squared_error += chance * squared_error(&direction);
        })
        .await;
        moments
    }
}
