//! The quantities that can be measured at an iterate. Measuring is not charged to the method.

use super::{Experiment, is_in_range};
use crate::base::vector::{combine, squared_distance, squared_norm};
use crate::method::{Sampling, definition, probability};
use crate::problem::{Components, FiniteSum, Problem};
use crate::scenario::{Loss, MethodSpec, Order, Quantity};

pub fn is_measurable(quantity: Quantity, problem: &Problem) -> bool {
    match quantity {
        // A scan's gap is its objective, and the variance would take a dense gradient for each ray.
        Quantity::Gap | Quantity::GradientVariance if !problem.outline.offers.cheap_gap => false,
        Quantity::ImageError => problem.outline.offers.true_image,
        Quantity::TestError if problem.outline.loss == Some(Loss::Squared) => false,
        Quantity::Gap => problem.optimum.value.is_some(),
        Quantity::Distance | Quantity::SquaredDistance => !problem.optimum.points.is_empty(),
        Quantity::TestLoss | Quantity::TestError => problem.held_out.is_some(),
        Quantity::PopulationGap => problem.population.is_some(),
        Quantity::Margin => problem.data().is_some_and(|model| model.loss.kind != Loss::Squared),
        _ => true,
    }
}

/// The same quantity on data that the method has not seen, which is drawn beside it.
pub fn unseen_counterpart(quantity: Quantity, problem: &Problem) -> Option<Quantity> {
    let unseen = match quantity {
        Quantity::Objective => Quantity::TestLoss,
        Quantity::Gap if problem.sum().is_some() => Quantity::PopulationGap,
        _ => return None,
    };
    is_measurable(unseen, problem).then_some(unseen)
}

/// Whether an iterate settles the quantity, without the method's memory or its step rule.
pub(super) fn is_read_from_iterate(quantity: Quantity, method: &MethodSpec) -> bool {
    match quantity {
        Quantity::StepSize => false,
        Quantity::GradientVariance => definition(method).sampling == Sampling::Batch,
        _ => true,
    }
}

/// What a run remembers for a quantity that speaks of all its steps j < k.
#[derive(Clone, Copy)]
pub(super) struct Running {
    least: f64,
    sum: f64,
    /// The last record's step and value.
    last: (u64, f64),
}

impl Running {
    pub const NEW: Self = Self { least: f64::NAN, sum: 0.0, last: (0, 0.0) };

    /// The quantity at step `k`, where the gauge reads `value`. In a mean, a record stands for the steps up to the next.
    pub fn read(&mut self, quantity: Quantity, k: u64, value: f64) -> f64 {
        match quantity {
            Quantity::MinSquaredGradient => {
                let least = self.least;
                self.least = least.min(value);
                least
            }
            Quantity::MeanSquaredGradient => {
                let (since, earlier) = std::mem::replace(&mut self.last, (k, value));
                self.sum += (k - since) as f64 * earlier;
                self.sum / k as f64
            }
            _ => value,
        }
    }
}

pub struct Gauge<'a> {
    experiment: &'a Experiment,
    quantity: Quantity,
    /// The minimisers that distance is measured to: the nearest counts.
    targets: Vec<Vec<f64>>,
}

impl<'a> Gauge<'a> {
    pub fn new(experiment: &'a Experiment, quantity: Quantity) -> Self {
        let problem = &experiment.problem;
        let targets = match problem.optimum.points.len() {
            1 => problem.minimiser_near(&experiment.start).into_iter().collect(),
            _ => problem.optimum.points.clone(),
        };
        Self { experiment, quantity, targets }
    }

    pub fn work(&self) -> usize {
        Self::work_of(self.experiment, self.quantity)
    }

    /// Multiplications in one measurement.
    pub fn work_of(Experiment { problem, start, .. }: &Experiment, quantity: Quantity) -> usize {
        match quantity {
            Quantity::Gap => problem.gap_work(),
            Quantity::Distance
            | Quantity::SquaredDistance
            | Quantity::StepSize
            | Quantity::ImageError
            | Quantity::Norm
            | Quantity::PopulationGap => start.len() + 8,
            Quantity::TestLoss | Quantity::TestError => problem.test_work(),
            _ => 2 * problem.gradient_work(),
        }
    }

    /// For the least or the mean squared gradient, this iterate's own, which [`Running`] takes in.
    pub fn measure(&self, x: &[f64]) -> f64 {
        match self.quantity {
            Quantity::Gap => self.experiment.problem.gap(x),
            _ => self.measure_other(x).unwrap_or(f64::NAN),
        }
    }

    /// One value for each iterate, and +∞ for one that has overflowed.
    pub fn measure_each(&self, iterates: &[f64], values: &mut [f64]) {
        let or_overflowed =
            |x: &[f64], value: f64| if value.is_finite() && is_in_range(x) { value } else { f64::INFINITY };
        if self.quantity == Quantity::Gap
            && let Some(form) = &self.experiment.problem.quadratic
            && let Some(gap) = form.in_plane()
        {
            for (value, x) in values.iter_mut().zip(iterates.as_chunks().0) {
                *value = or_overflowed(x, gap(*x));
            }
        } else {
            for (value, x) in values.iter_mut().zip(iterates.chunks_exact(self.experiment.start.len())) {
                *value = or_overflowed(x, self.measure(x));
            }
        }
    }

    fn measure_other(&self, x: &[f64]) -> Option<f64> {
        let problem = &self.experiment.problem;
        let nearest = || self.targets.iter().map(|target| squared_distance(x, target)).reduce(f64::min);
        Some(match self.quantity {
            Quantity::Gap | Quantity::StepSize => return None,
            Quantity::Distance => nearest()?.sqrt(),
            Quantity::SquaredDistance => nearest()?,
            Quantity::Objective => problem.value(x),
            Quantity::GradientNorm => squared_norm(&problem.gradient_at(x)).sqrt(),
            Quantity::MinSquaredGradient | Quantity::MeanSquaredGradient => {
                squared_norm(&problem.gradient_at(x))
            }
            Quantity::PopulationGap => problem.population.as_ref()?.population_gap(x),
            Quantity::Norm => squared_norm(x).sqrt(),
            Quantity::Margin => problem.data()?.geometric_margin(x),
            Quantity::GradientVariance => self.sampling_variance(x),
            Quantity::TestLoss => problem.test_loss(x)?,
            Quantity::TestError => problem.error_rate(problem.held_out.as_ref(), x)?,
            Quantity::ImageError => problem.scan()?.image_error(x),
        })
    }

    /// E‖g − ∇f(x)‖² for the mean g of a batch of independent draws.
    fn sampling_variance(&self, x: &[f64]) -> f64 {
        let Experiment { problem, lane, .. } = self.experiment;
        let single = match problem.components() {
            Components::Sum(sum) => self.component_variance(sum, x),
            Components::Fresh(fresh) => fresh.variance(x),
        };
        single / lane.method.batch() as f64
    }

    /// Σ pᵢ‖wᵢ∇fᵢ(x) − ∇f(x)‖², where wᵢ is the weight that the order gives a draw.
    fn component_variance(&self, sum: &dyn FiniteSum, x: &[f64]) -> f64 {
        let Experiment { problem, lane, .. } = self.experiment;
        let full = problem.gradient_at(x);
        sum.mean_over_gradients(x, &|index, gradient| {
            let share = probability(&lane.order, sum, index) * sum.count() as f64;
            let is_scaled = lane.order == Order::Weighted {} && share > 0.0;
            let weight = if is_scaled { sum.importance().weight(index) } else { 1.0 };
            combine(gradient, weight, -1.0, &full);
            share * squared_norm(gradient)
        })
    }
}
