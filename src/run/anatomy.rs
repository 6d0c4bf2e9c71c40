//! One step taken apart: what was sampled, what else could have been, and the objective along it.

use super::{Experiment, is_in_range};
use crate::base::matrix::column;
use crate::base::pace::spend;
use crate::base::vector::{add_scaled, dot, largest, plus, squared_distance, squared_norm};
use crate::method::{Detail, Fork, Swarm, definition, probability};
use crate::scenario::{MethodSpec, Order};

const MOST_ALTERNATIVES: usize = 300;
const SECTION_POINTS: usize = 81;

pub struct Anatomy {
    pub k: u64,
    pub alpha: f64,
    pub from: Vec<f64>,
    pub to: Vec<f64>,
    /// Where the step would land without its prox or projection.
    pub unshrunk: Option<Vec<f64>>,
    pub rows: Vec<usize>,
    pub alternatives: Option<Alternatives>,
    /// Where the true gradient leads with the same step size.
    pub gradient_step: Vec<f64>,
    pub details: Vec<Detail>,
    pub section: Option<Section>,
}

/// Where other draws would have led.
pub struct Alternatives {
    pub points: Vec<Vec<f64>>,
    pub mean: Vec<f64>,
    /// Whether every possible draw is there, which makes the mean exact.
    pub is_complete: bool,
    variance: f64,
}

/// f(x + t·s) for the step s, so that t = 1 is the next iterate.
pub struct Section {
    pub curve: Vec<[f64; 2]>,
    pub value: f64,
    /// ∇f(x)ᵀs
    pub slope: f64,
    pub landing: f64,
    /// A quadratic model is value + slope·t + ½·bend·t².
    pub surrogate: Option<(&'static str, f64)>,
    /// The last trials that backtracking rejected: t, f there, and their model's bend.
    pub rejected: Vec<[f64; 3]>,
}

pub(super) async fn stepped(swarm: &Swarm, fork: Fork) -> Swarm {
    let mut copy = swarm.fork(fork);
    copy.advance_to(swarm.k() + 1).await;
    copy
}

/// The step from x_k to x_{k+1}, or `None` if the run does not survive it.
pub async fn dissect(experiment: &Experiment, k: u64) -> Option<Anatomy> {
    let Experiment { problem, lane, .. } = experiment;
    let mut before = experiment.swarm(1);
    before.advance_to(k).await;
    let after = stepped(&before, Fork::Faithful).await;
    let from = before.iterates().to_vec();
    let to = after.iterates().to_vec();
    if !(is_in_range(&from) && is_in_range(&to)) {
        return None;
    }
    let alpha = after.found_alpha().unwrap_or(before.next_alpha());
    let details = after.explain(&before);
    let has_prox = !problem.outline.regulariser.is_zero() && definition(&lane.method).has_prox;
    let unshrunk = match after.found_alpha() {
        _ if !has_prox => None,
        Some(alpha) => Some(plus(&from, -alpha, &problem.gradient_at(&from))),
        None => Some(stepped(&before, Fork::WithoutRegulariser).await.iterates().to_vec()),
    };
    let is_foreseen = lane.order != Order::Greedy {} && lane.method.has_fixed_batch();
    let mut anatomy = Anatomy {
        rows: if is_foreseen { before.coming_rows() } else { after.last_row().into_iter().collect() },
        alternatives: alternatives(experiment, &before).await,
        gradient_step: gradient_step(experiment, &from, alpha, &details),
        section: None,
        k,
        alpha,
        from,
        to,
        unshrunk,
        details,
    };
    anatomy.section = section(experiment, &anatomy).await;
    Some(anatomy)
}

fn gradient_step(experiment: &Experiment, from: &[f64], alpha: f64, details: &[Detail]) -> Vec<f64> {
    let problem = &experiment.problem;
    // Kaczmarz in weighted order is sgd with the step α·n/‖A‖_F².
    let alpha = match (&experiment.lane.method, problem.sum()) {
        (MethodSpec::Kaczmarz {}, Some(model)) if model.importance().total() > 0.0 => {
            alpha * model.count() as f64 / model.importance().total()
        }
        _ => alpha,
    };
    let mut point = plus(from, -alpha, &problem.gradient_at(from));
    for detail in details {
        if let Detail::Momentum(carried) = detail {
            add_scaled(&mut point, 1.0, carried);
        }
    }
    problem.outline.regulariser.prox(&mut point, alpha);
    point
}

async fn alternatives(experiment: &Experiment, before: &Swarm) -> Option<Alternatives> {
    let Experiment { problem, lane, .. } = experiment;
    let has_own_chance = lane.dropout > 0
        || lane.method == MethodSpec::RandomLineSearch {}
        || lane.method.code().is_some_and(|code| code.habits().has_own_chance);
    let samples = definition(&lane.method).samples();
    let is_random = samples || has_own_chance;
    // They could not be drawn on a picture.
    if !is_random || !problem.outline.offers.theory || lane.order == (Order::Greedy {}) {
        return None;
    }
    let copy_work = before.size();
    let most = (20_000_000 / copy_work).clamp(8, MOST_ALTERNATIVES);
    let takes_one_row =
        samples && lane.method.batch() == 1 && lane.method.has_fixed_batch() && !has_own_chance;
    let listed = problem.sum().filter(|model| takes_one_row && model.count() <= most);
    let mut points = vec![];
    let mut chances = vec![];
    for index in 0..listed.map_or(most, |model| model.count()) {
        let (fork, chance) = match listed {
            Some(model) => (Fork::OnRow(index), probability(&lane.order, model, index)),
            None => (Fork::Reseeded(index as u32), 1.0 / most as f64),
        };
        if chance > 0.0 {
            let after = stepped(before, fork).await;
            if after.mistake().is_some() {
                return None;
            }
            points.push(after.iterates().to_vec());
            chances.push(chance);
        }
        spend(copy_work + 200).await;
    }
    // Averaging the displacements, not the points, keeps their digits near the optimum.
    let from = before.iterates();
    let mut drift = vec![0.0; from.len()];
    for (point, &chance) in points.iter().zip(&chances) {
        add_scaled(&mut drift, chance, &plus(point, -1.0, from));
    }
    let mean = plus(from, 1.0, &drift);
    let variance =
        points.iter().zip(&chances).map(|(point, chance)| chance * squared_distance(point, &mean)).sum();
    Some(Alternatives { points, mean, is_complete: listed.is_some(), variance })
}

/// The variance of the next step, over α².
pub(super) async fn direction_variance(experiment: &Experiment, swarm: &Swarm) -> f64 {
    let spread = alternatives(experiment, &swarm.fork(Fork::WithoutRegulariser)).await;
    spread.map_or(0.0, |spread| spread.variance / (swarm.next_alpha() * swarm.next_alpha()))
}

async fn section(experiment: &Experiment, step: &Anatomy) -> Option<Section> {
    let problem = &experiment.problem;
    let from = &step.from;
    let displacement = plus(&step.to, -1.0, &step.from);
    let length = squared_norm(&displacement);
    if !length.is_normal() {
        return None;
    }
    let along = |t: f64| problem.smooth_value(&plus(from, t, &displacement));
    let surrogate = match experiment.lane.method {
        MethodSpec::Gd { .. } => Some(("surrogate, curvature 1/α", length / step.alpha)),
        MethodSpec::Newton {} => Some((
            "Newton's model",
            dot((problem.hessian(from) * column(&displacement)).as_slice(), &displacement),
        )),
        _ => problem.constants.smoothness.map(|smoothness| ("surrogate, curvature L", length * smoothness)),
    };
    let mut rejected = vec![];
    for detail in &step.details {
        // With a prox the trials leave the line of the step.
        if let (Detail::Rejected(trials), None) = (detail, &step.unshrunk) {
            let last = trials.iter().rev().take(2).map(|(alpha, _)| alpha);
            rejected
                .extend(last.map(|alpha| [alpha / step.alpha, along(alpha / step.alpha), length / alpha]));
        }
    }
    let reach = 1.15 * largest(rejected.iter().map(|trial| trial[0]).chain([2.0]));
    let mut curve = vec![];
    for point in 0..SECTION_POINTS {
        let t = reach * (1.25 * point as f64 / (SECTION_POINTS - 1) as f64 - 0.25);
        curve.push([t, along(t)]);
        spend(problem.gradient_work()).await;
    }
    let slope = dot(&problem.gradient_at(from), &displacement);
    Some(Section { curve, value: along(0.0), slope, landing: along(1.0), surrogate, rejected })
}
