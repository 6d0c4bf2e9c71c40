//! The minimiser of any convex sum, by Newton's method.
//!
//! Corners (the hinge, ℓ₁) are rounded off by a logarithmic barrier of weight ν that shrinks
//! stage by stage. The minimiser at weight ν has a duality gap of 2ν for each kind of corner.
//! A constraint is one more barrier of that weight.

use super::walls::{Walls, inner_value};
use super::{Attainment, Optimum};
use crate::base::matrix::solve_definite;
use crate::base::pace::spend;
use crate::base::vector::{dot, largest, plus, smallest};
use crate::problem::Model;
use crate::problem::loss::rounded_corner;
use crate::scenario::{Constraint, Loss, Regulariser};

/// The last barrier weight is 10^−STAGES times F(0), or times F* where ℓ₁ is the only corner.
const STAGES: i32 = 14;
/// Past this stage, the distance from a constraint's edge would be rounding error.
const CONSTRAINED_STAGES: i32 = 12;
const MOST_STEPS: usize = 150;

struct Solver<'a> {
    model: &'a mut Model,
    l1: f64,
    constraint: Option<Constraint>,
    /// The mean square of each unknown's column.
    column_scales: &'a [f64],
    barrier: f64,
    x: Vec<f64>,
    /// Unknowns that are held at zero or on a side of the box, in order.
    pinned: Vec<usize>,
    /// Set once a direction is found along which the objective falls for ever.
    recedes: bool,
}

pub async fn solve(
    model: &mut Model,
    regulariser: Regulariser,
    column_scales: &[f64],
    full_rank: bool,
) -> Optimum {
    let Regulariser { l1, constraint } = regulariser;
    let mut x = vec![0.0; model.dimension()];
    if let Some(constraint) = constraint {
        let unit = (model.value(&x).max(1e-100) / column_scales.iter().sum::<f64>()).sqrt().min(1e50);
        x.fill(inner_value(constraint, unit));
    }
    let scale = model.value(&x) + regulariser.value(&x);
    let mut solver =
        Solver { model, l1, constraint, column_scales, barrier: 0.0, x, pinned: vec![], recedes: false };
    let settled = if scale == 0.0 {
        true
    } else if !regulariser.is_zero() || solver.model.loss.kind == Loss::Hinge {
        solver.follow_barrier(scale).await || solver.separates(&solver.x)
    } else {
        solver.descend(1e-28 * scale).await <= 1e-13 * scale || solver.separates(&solver.x)
    };
    if settled { solver.conclude(full_rank) } else { Optimum::UNKNOWN }
}

impl Solver<'_> {
    async fn follow_barrier(&mut self, scale: f64) -> bool {
        let mut decrement = 0.0;
        let last = if self.constraint.is_some() { CONSTRAINED_STAGES } else { 2 * STAGES };
        for stage in 0..=last {
            if stage > STAGES && self.is_barrier_fine_enough() {
                break;
            }
            self.barrier = scale * libm::exp10(f64::from(-stage));
            self.model.loss.smoothing = self.barrier;
            decrement = self.descend(self.barrier_tolerance()).await;
        }
        if self.l1 > 0.0 || self.constraint.is_some_and(|constraint| !constraint.is_ball()) {
            self.make_corners_exact(scale).await;
        }
        self.model.loss.smoothing = 0.0;
        if let Some(Constraint::Ball { radius }) = self.constraint {
            let stretch = radius / dot(&self.x, &self.x).sqrt();
            let on_edge: Vec<f64> = self.x.iter().map(|entry| stretch * entry).collect();
            if self.value(&on_edge) <= self.value(&self.x) {
                self.x = on_edge;
            }
        }
        decrement <= 100.0 * self.barrier
    }

    fn is_barrier_fine_enough(&self) -> bool {
        self.model.loss.kind == Loss::Hinge
            || self.barrier <= 10.0 * libm::exp10(f64::from(-STAGES)) * self.value(&self.x)
    }

    /// The zero of the penalty or the side of the box that moving unknown j to would change F by less than `net`.
    fn corner_near(&self, j: usize, net: f64, scale: f64) -> Option<f64> {
        let sides = self.constraint.filter(|constraint| !constraint.is_ball()).map(Constraint::range);
        let (lower, upper) = sides.unwrap_or((f64::NEG_INFINITY, f64::INFINITY));
        let usual_slope = (scale * self.column_scales[j]).sqrt() + self.l1;
        let side = [lower, upper].into_iter().find(|side| usual_slope * (self.x[j] - side).abs() < net);
        let is_zero = self.l1 > 0.0 && self.l1 * self.x[j].abs() < net && lower < 0.0 && upper > 0.0;
        side.or(is_zero.then_some(0.0))
    }

    /// The barrier leaves unknowns about ν from their corners. Pins them there, and solves for the rest.
    async fn make_corners_exact(&mut self, scale: f64) {
        let unpinned = self.x.clone();
        // One that is on the point of leaving lies near √ν, so the wider net is tried first.
        for net in [1e8 * self.barrier, 1e4 * self.barrier] {
            self.pinned.clear();
            for j in 0..self.x.len() {
                if let Some(corner) = self.corner_near(j, net, scale) {
                    self.x[j] = corner;
                    self.pinned.push(j);
                }
            }
            self.descend(self.barrier_tolerance()).await;
            if self.value(&self.x) <= self.value(&unpinned) + 4.0 * self.barrier {
                return;
            }
            self.x.clone_from(&unpinned);
        }
    }

    fn walls(&self) -> Option<Walls<'_>> {
        Some(Walls { constraint: self.constraint?, weight: self.barrier, pinned: &self.pinned })
    }

    fn barrier_tolerance(&self) -> f64 {
        0.01 * self.barrier / self.model.count() as f64
    }

    /// Returns the last Newton decrement, about twice the distance from the least value.
    async fn descend(&mut self, tolerance: f64) -> f64 {
        let mut previous = f64::INFINITY;
        for _ in 0..MOST_STEPS {
            let gradient = self.gradient(&self.x).await;
            let Some(direction) = self.newton_direction(&gradient).await else { break };
            let decrement = -dot(&gradient, &direction);
            self.recedes |= self.can_recede() && self.is_recession(&self.open_part(&direction));
            let length = self.step_length(&direction).await;
            self.x = plus(&self.x, length, &direction);
            let at_rounding_level =
                decrement < 1e12 * tolerance && self.barrier == 0.0 && decrement > 0.5 * previous;
            if decrement <= tolerance || at_rounding_level || length == 0.0 || self.separates(&self.x) {
                return decrement;
            }
            previous = decrement;
        }
        previous
    }

    /// First and second derivatives of the terms in unknown j that the model does not have.
    fn extra_terms(&self, j: usize, x: f64) -> (f64, f64) {
        // An unpenalised hinge may be flat for ever; a ridge that vanishes with ν keeps x bounded.
        let is_bare = self.model.l2 == 0.0 && self.l1 == 0.0;
        let ridge = if is_bare { 1e-3 * self.barrier * self.column_scales[j] } else { 0.0 };
        if self.l1 == 0.0 {
            return (ridge * x, ridge);
        }
        // τ|x| = max(0, 2τx) − τx, with the barrier's weight shared among the unknowns.
        let (slope, curvature) = rounded_corner(2.0 * self.l1 * x, self.barrier / self.x.len() as f64);
        (self.l1 * (2.0 * slope - 1.0), 4.0 * self.l1 * self.l1 * curvature)
    }

    async fn gradient(&self, x: &[f64]) -> Vec<f64> {
        let mut gradient = vec![0.0; x.len()];
        self.model.gradient(x, &mut gradient);
        for (j, entry) in gradient.iter_mut().enumerate() {
            *entry += self.extra_terms(j, x[j]).0;
        }
        self.walls().inspect(|walls| walls.add_gradient(x, &mut gradient));
        spend(self.model.count() * (x.len() + 30)).await;
        gradient
    }

    async fn newton_direction(&self, gradient: &[f64]) -> Option<Vec<f64>> {
        let mut hessian = self.model.hessian(&self.x).await;
        for (j, &x) in self.x.iter().enumerate() {
            hessian[(j, j)] += self.extra_terms(j, x).1;
        }
        self.walls().inspect(|walls| walls.add_hessian(&self.x, &mut hessian));
        let mut downhill: Vec<f64> = gradient.iter().map(|entry| -entry).collect();
        for &j in &self.pinned {
            hessian.fill_row(j, 0.0);
            hessian.fill_column(j, 0.0);
            hessian[(j, j)] = 1.0;
            downhill[j] = 0.0;
        }
        // The least damping that makes a singular Hessian definite.
        for damping in [1e-15, 1e-13, 1e-10, 1e-6] {
            for (j, scale) in self.column_scales.iter().enumerate() {
                hessian[(j, j)] += damping * (hessian[(j, j)] + 1e-12 * scale) + 1e-300;
            }
            spend(gradient.len().pow(3) / 3).await;
            if let Some(direction) = solve_definite(&hessian, &downhill, 0.0) {
                return direction.iter().all(|entry| entry.is_finite()).then_some(direction);
            }
        }
        None
    }

    /// By convexity F falls if its slopes at t/2 and t sum to a negative number.
    /// Slopes stay accurate where differences of values have long been rounding error.
    async fn step_length(&self, direction: &[f64]) -> f64 {
        let slope = async |length: f64| {
            let trial = plus(&self.x, length, direction);
            let is_inside = self.walls().is_none_or(|walls| walls.are_around(&trial));
            if is_inside { dot(&self.gradient(&trial).await, direction) } else { f64::INFINITY }
        };
        let mut length = 1.0;
        let mut far = slope(1.0).await;
        for _ in 0..60 {
            if far <= 0.0 {
                return length;
            }
            let near = slope(0.5 * length).await;
            if near + far < 0.0 {
                return length;
            }
            length *= 0.5;
            far = near;
        }
        0.0
    }

    fn can_recede(&self) -> bool {
        matches!(self.model.loss.kind, Loss::Logistic | Loss::Softmax)
            && self.model.l2 == 0.0
            && self.l1 == 0.0
    }

    fn open_part(&self, direction: &[f64]) -> Vec<f64> {
        self.constraint.map_or_else(|| direction.to_vec(), |constraint| constraint.open_part(direction))
    }

    fn margins(&self, x: &[f64]) -> impl Iterator<Item = f64> {
        (0..self.model.count()).map(|index| self.model.margin(index, x))
    }

    /// Whether `x` classes every point rightly, so that a loss with no penalty falls to 0 along it.
    fn separates(&self, x: &[f64]) -> bool {
        self.can_recede() && smallest(self.margins(&self.open_part(x))) > 1e-6
    }

    /// Whether `direction` widens some margin and narrows none.
    fn is_recession(&self, direction: &[f64]) -> bool {
        let mut buffer = Default::default();
        let lead = |index| {
            let scores = self.model.scores(index, direction, &mut buffer);
            (largest(scores.iter().copied()) - smallest(scores.iter().copied()))
                .max(self.model.margin(index, direction))
        };
        let leads: Vec<f64> = (0..self.model.count()).map(lead).collect();
        // A short row's margin counts for as much as a long one's.
        let per_length = |(margin, norm): (f64, &f64)| margin / norm.sqrt();
        let widest = largest(leads.iter().copied().zip(self.model.squared_norms()).map(per_length));
        let narrowest = smallest(self.margins(direction).zip(self.model.squared_norms()).map(per_length));
        largest(leads) > 0.1 && narrowest >= -1e-7 * widest
    }

    fn value(&self, x: &[f64]) -> f64 {
        self.model.value(x) + Regulariser { l1: self.l1, constraint: self.constraint }.value(x)
    }

    fn conclude(mut self, full_rank: bool) -> Optimum {
        let kind = self.model.loss.kind;
        if self.separates(&self.x) && self.value(&self.x) > 0.0 {
            return Optimum::new(Attainment::Never, 0.0, vec![]);
        }
        if self.recedes {
            return Optimum { floor: 1e-13, ..Optimum::new(Attainment::Never, self.value(&self.x), vec![]) };
        }
        // Newton leaves separated margins a hair below 1.
        let widened = plus(&self.x, 1e-9, &self.x);
        if self.value(&widened) == 0.0 && self.constraint.is_none() {
            self.x = widened;
        }
        let value = self.value(&self.x);
        let has_flat_loss = matches!(kind, Loss::Hinge | Loss::SquaredHinge);
        let has_flat_direction = !full_rank || kind == Loss::Softmax;
        // The middle of two minimisers on a ball's edge would be a minimiser inside it.
        let is_on_ball = matches!(self.constraint, Some(Constraint::Ball { radius })
            if dot(&self.x, &self.x).sqrt() > (1.0 - 1e-9) * radius);
        let attainment = if self.model.l2 > 0.0 || is_on_ball {
            Attainment::Unique
        } else if self.l1 == 0.0
            && self.constraint.is_none()
            && (has_flat_direction || has_flat_loss && value == 0.0)
        {
            Attainment::Many
        } else if has_flat_direction || has_flat_loss {
            Attainment::PerhapsMany
        } else {
            Attainment::Unique
        };
        let optimum = Optimum::new(attainment, value, vec![self.x]);
        // On a smooth objective, moving to the set's edge has undone the barrier.
        let rounding =
            if self.constraint.is_some() && self.l1 == 0.0 && kind != Loss::Hinge { 1e-3 } else { 4.0 };
        Optimum { floor: optimum.floor + (rounding * self.barrier).min(value), ..optimum }
    }
}
