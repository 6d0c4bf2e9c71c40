//! The exact first and second moments of a run on a least-squares problem.
//!
//! With u = (x − x*, 1), a step on component i is u⁺ = (I − αGᵢ)u. So S = E[uuᵀ] moves by a linear
//! map, S⁺ = (I − α·linear + α²·quadratic)S, which is built once as a matrix on S's lower triangle.
//! A stretch of equal steps is then a power of that matrix.

use super::Case;
use crate::base::matrix::is_definite;
use crate::base::pace::spend;
use crate::base::vector::{add_scaled, dot};
use crate::method::probability;
use crate::problem::{FiniteSum, Model, Quadratic};
use crate::scenario::{MethodSpec, Order, StepRule};
use nalgebra::DMatrix;

const MOST_UNKNOWNS: usize = 20;
const MOST_WORK: f64 = 2e9;

/// The place of entry (a, b) in a packed symmetric matrix.
fn packed(a: usize, b: usize) -> usize {
    a.max(b) * (a.max(b) + 1) / 2 + a.min(b)
}

fn packed_size(order: usize) -> usize {
    packed(order, 0)
}

fn pairs(order: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..order).flat_map(|a| (0..=a).map(move |b| (a, b)))
}

pub struct Expectation {
    center: Vec<f64>,
    /// S at each checkpoint.
    moments: Vec<f64>,
    pub gap: Vec<f64>,
}

impl Expectation {
    fn moment(&self, record: usize, a: usize, b: usize) -> f64 {
        self.moments[record * packed_size(self.center.len() + 1) + packed(a, b)]
    }

    /// E‖x − x*‖²
    pub fn squared_distance(&self, record: usize) -> f64 {
        (0..self.center.len()).map(|j| self.moment(record, j, j)).sum()
    }

    pub fn mean(&self, record: usize, unknown: usize) -> f64 {
        self.center[unknown] + self.moment(record, unknown, self.center.len())
    }

    pub fn covariance(&self, record: usize, a: usize, b: usize) -> f64 {
        let offset = |unknown| self.moment(record, unknown, self.center.len());
        self.moment(record, a, b) - offset(a) * offset(b)
    }
}

pub fn expectation_refusal(Case { problem, lane, steps, .. }: Case) -> Option<&'static str> {
    if !problem.outline.offers.theory {
        return Some("is computed for up to 20 parameters, and not for a scan");
    }
    if problem.outline.regulariser.constraint.is_some() {
        return Some("needs a problem with no constraint, since a projection is not linear");
    }
    let Some(form) = &problem.quadratic else {
        return Some("needs a least-squares problem with no ℓ₁ penalty");
    };
    let is_linear = matches!(lane.method, MethodSpec::Sgd { momentum: 0.0, .. } | MethodSpec::Kaczmarz {});
    if !is_linear || lane.dropout > 0 {
        return Some("needs Kaczmarz, or SGD without momentum or dropout");
    }
    if !matches!(lane.order, Order::Uniform {} | Order::Weighted {}) {
        return Some("needs independent draws");
    }
    if problem.dimension() > MOST_UNKNOWNS {
        return Some("is computed for up to 20 parameters");
    }
    if problem.optimum.flat_directions.is_empty() && !is_definite(&form.hessian, 1e-12) {
        return Some("would be lost in rounding, because columns of the data are nearly parallel");
    }
    let size = packed_size(problem.dimension() + 1).pow(2) as f64;
    let changes = match lane.step {
        StepRule::Constant { .. } => 0,
        StepRule::Epochs { grow, .. } if grow >= 1.1 => 0,
        _ => steps,
    };
    if size * (problem.outline.rows as u64 + 2 * changes) as f64 > MOST_WORK {
        return Some("would take too long at this size");
    }
    None
}

/// A linear map on packed symmetric matrices, row by row.
#[derive(Clone)]
struct Map {
    size: usize,
    entries: Vec<f64>,
}

impl Map {
    fn zero(order: usize) -> Self {
        Self { size: packed_size(order), entries: vec![0.0; packed_size(order).pow(2)] }
    }

    /// Adds S ↦ weight·left·S·rightᵀ.
    fn add_sandwich(&mut self, weight: f64, left: &DMatrix<f64>, right: &DMatrix<f64>) {
        let order = left.nrows();
        for ((r, s), row) in pairs(order).zip(self.entries.chunks_exact_mut(self.size)) {
            for ((a, b), entry) in pairs(order).zip(row) {
                let mirrored = if a == b { 0.0 } else { left[(r, b)] * right[(s, a)] };
                *entry += weight * (left[(r, a)] * right[(s, b)] + mirrored);
            }
        }
    }

    fn apply(&self, moments: &[f64]) -> Vec<f64> {
        self.entries.chunks_exact(self.size).map(|row| dot(row, moments)).collect()
    }

    async fn squared(&self) -> Self {
        let mut entries = vec![0.0; self.entries.len()];
        for (out, row) in entries.chunks_exact_mut(self.size).zip(self.entries.chunks_exact(self.size)) {
            for (&factor, other) in row.iter().zip(self.entries.chunks_exact(self.size)) {
                add_scaled(out, factor, other);
            }
            spend(entries_work(self)).await;
        }
        Self { size: self.size, entries }
    }
}

fn entries_work(map: &Map) -> usize {
    map.entries.len() + 50
}

struct Dynamics {
    linear: Map,
    quadratic: Map,
}

/// Gᵢ: the step's direction as a linear function of u.
fn direction_matrix(case: Case, model: &Model, index: usize, center: &[f64]) -> DMatrix<f64> {
    let weight = match (&case.lane.method, &case.lane.order) {
        (MethodSpec::Kaczmarz {}, _) => model.facts(index).inverse_squared_norm,
        (_, Order::Weighted {}) => model.importance().weight(index),
        _ => 1.0,
    };
    let row = model.row(index);
    let last = center.len();
    let mut at_optimum = vec![0.0; last];
    model.component_gradient(index, center, &mut at_optimum);
    let mut direction = DMatrix::zeros(last + 1, last + 1);
    for a in 0..last {
        for b in 0..last {
            let ridge = if a == b { model.l2 } else { 0.0 };
            direction[(a, b)] = weight * (row[a] * row[b] + ridge);
        }
        direction[(a, last)] = weight * at_optimum[a];
    }
    direction
}

async fn dynamics(case: Case<'_>, form: &Quadratic, center: &[f64]) -> Dynamics {
    let last = center.len();
    let share = 1.0 / case.lane.method.batch() as f64;
    let mut linear = Map::zero(last + 1);
    let mut quadratic = Map::zero(last + 1);
    let mut mean = DMatrix::zeros(last + 1, last + 1);
    if let Some(model) = case.problem.data() {
        for index in 0..model.count() {
            let chance = probability(&case.lane.order, model, index);
            if chance > 0.0 {
                let direction = direction_matrix(case, model, index, center);
                quadratic.add_sandwich(share * chance, &direction, &direction);
                add_scaled(mean.as_mut_slice(), chance, direction.as_slice());
            }
            spend(8 * entries_work(&linear)).await;
        }
        quadratic.add_sandwich(1.0 - share, &mean, &mean);
    } else {
        mean = DMatrix::from_fn(
            last + 1,
            last + 1,
            |a, b| if a.max(b) < last { form.hessian[(a, b)] } else { 0.0 },
        );
        quadratic.add_sandwich(1.0, &mean, &mean);
        let noise = case.problem.added_noise();
        let variances = case.problem.population.as_ref().map(|pairs| &pairs.variances);
        // Added noise brings σ²I/b. Normal pairs bring (HSH + (tr(HS) + σ²)H)/b.
        if variances.is_some() {
            quadratic.add_sandwich(share, &mean, &mean);
        }
        for j in 0..last {
            let row = &mut quadratic.entries[packed(j, j) * quadratic.size..];
            let weight = share * variances.map_or(1.0, |variances| variances[j]);
            row[packed(last, last)] += weight * noise * noise;
            for (i, variance) in variances.into_iter().flatten().enumerate() {
                row[packed(i, i)] += weight * variance;
            }
        }
    }
    let identity = DMatrix::identity(last + 1, last + 1);
    linear.add_sandwich(1.0, &mean, &identity);
    linear.add_sandwich(1.0, &identity, &mean);
    Dynamics { linear, quadratic }
}

impl Dynamics {
    fn write_step(&self, alpha: f64, map: &mut Map) {
        for ((entry, linear), quadratic) in
            map.entries.iter_mut().zip(&self.linear.entries).zip(&self.quadratic.entries)
        {
            *entry = alpha * (alpha * quadratic - linear);
        }
        for entry in map.entries.iter_mut().step_by(map.size + 1) {
            *entry += 1.0;
        }
    }
}

/// The moments at each of the increasing `steps`, where they can be had.
pub async fn expectation(case: Case<'_>, steps: &[u64]) -> Option<Expectation> {
    if expectation_refusal(case).is_some() {
        return None;
    }
    let form = case.problem.quadratic.as_ref()?;
    let center = case.problem.minimiser_near(case.start)?;
    let dynamics = dynamics(case, form, &center).await;
    let first: Vec<f64> = case.start.iter().zip(&center).map(|(x, center)| x - center).chain([1.0]).collect();
    let mut state: Vec<f64> = pairs(first.len()).map(|(a, b)| first[a] * first[b]).collect();
    for j in 0..center.len() {
        state[packed(j, j)] += case.start_spread * case.start_spread;
    }
    let weights: Vec<f64> =
        pairs(center.len()).map(|(a, b)| form.hessian[(a, b)] * if a == b { 0.5 } else { 1.0 }).collect();

    let mut result = Expectation { center, moments: vec![], gap: vec![] };
    let mut schedule = case.step_sizes().walk();
    // powers[j] takes 2^j steps of size `alpha`.
    let mut alpha = f64::NAN;
    let mut powers = vec![dynamics.linear.clone()];
    for &k in steps {
        while schedule.k() < k {
            if schedule.alpha() != alpha {
                alpha = schedule.alpha();
                powers.truncate(1);
                dynamics.write_step(alpha, &mut powers[0]);
            }
            let level = schedule.steady_for().min(k - schedule.k()).ilog2() as usize;
            // A squaring costs `size` single steps, and must be repaid before α changes.
            while powers.len() <= level && schedule.steady_for() >> powers.len() >= state.len() as u64 {
                powers.push(powers[powers.len() - 1].squared().await);
            }
            let level = level.min(powers.len() - 1);
            state = powers[level].apply(&state);
            schedule.advance(1 << level);
            spend(2 * entries_work(&powers[0])).await;
        }
        let gap = dot(&weights, &state[..weights.len()]);
        result.gap.push(if gap < 0.0 { 0.0 } else { gap });
        result.moments.extend(&state);
    }
    Some(result)
}
