//! The named numbers of the experiment on screen, which lessons and the glossary quote.

use crate::base::number::{grouped, short};
use crate::base::vector::{squared_distance, squared_norm};
use crate::lesson::Expression;
use crate::plot::{LaneScene, Scene};
use crate::problem::GlobalBounds;
use crate::run::is_measurable;
use crate::scenario::Quantity;
use crate::theory::{Crossing, Theorem, theorems};

/// `None` where the number does not exist.
fn of_problem(lane: &LaneScene, name: &str) -> Option<f64> {
    let (problem, start) = (&lane.experiment.problem, &lane.experiment.start);
    let (outline, constants) = (problem.outline, problem.constants);
    match name {
        "n" => outline.loss.map(|_| outline.rows as f64),
        "d" => Some(outline.dimension() as f64),
        "L" => constants.smoothness.or_else(|| Some(GlobalBounds::of(&problem.spec)?.smoothness)),
        "L_max" => constants.max_smoothness,
        "mu" => (outline.convex && outline.offers.theory).then_some(constants.strong_convexity),
        "kappa" => Some(constants.smoothness? / constants.strong_convexity),
        "sigma2" => constants.noise_at_optimum,
        "lambda" => outline.loss.map(|_| outline.l2),
        "tau" => outline.loss.map(|_| outline.regulariser.l1),
        "F_star" => problem.optimum.value,
        "D" => Some(squared_distance(start, &problem.minimiser_near(start)?).sqrt()),
        "gap0" => problem.optimum.value.map(|_| problem.gap(start)),
        _ => None,
    }
}

fn has_overflowed(lane: &LaneScene) -> bool {
    lane.trace.ending.is_some()
        && lane.trace.len() < lane.checkpoints.len()
        && lane.position >= lane.trace.len() as f64
}

/// These come from the shared plot's own records, so they need it to show the gap.
fn of_ensemble(scene: &Scene, lane: &LaneScene, name: &str) -> Option<f64> {
    let summary =
        lane.ensemble.raw.get(lane.record()?).filter(|_| scene.scenario.view.quantity == Quantity::Gap)?;
    match name {
        "mean_gap" => Some(summary.mean),
        "median_gap" => Some(summary.median),
        _ => None,
    }
}

/// These read the whole run, not the playhead: when the plotted quantity first came down to ε.
fn of_target(scene: &Scene, lane: &LaneScene, name: &str) -> Option<f64> {
    let level = scene.scenario.view.epsilon?;
    let when = |measure: &dyn Fn(Crossing) -> f64| lane.trace.reaches(level).map_or(f64::INFINITY, measure);
    match name {
        "epsilon" => Some(level),
        "steps_to_epsilon" => Some(when(&|crossing| crossing.k as f64)),
        "passes_to_epsilon" => Some(when(&|crossing| passes(lane, crossing.record))),
        _ => None,
    }
}

fn passes(lane: &LaneScene, record: usize) -> f64 {
    lane.trace.cost[record] as f64 / lane.experiment.problem.outline.rows as f64
}

/// A lane's number at the playhead.
pub fn reading(scene: &Scene, name: &str, lane: usize) -> Option<f64> {
    let lane = scene.lanes.get(lane)?;
    let value = of_problem(lane, name)
        .or_else(|| of_lane(lane, name))
        .or_else(|| of_ensemble(scene, lane, name))
        .or_else(|| of_target(scene, lane, name));
    value.filter(|value| !value.is_nan())
}

fn of_lane(lane: &LaneScene, name: &str) -> Option<f64> {
    let (spec, problem) = (&lane.experiment.lane, &lane.experiment.problem);
    let root_in_theorem = |symbol: &str| {
        let mut theorems = theorems(lane.experiment.case());
        theorems.sort_by_key(|theorem| !theorem.holds());
        let number =
            |theorem: &Theorem| theorem.numbers.iter().find(|entry| entry.0 == symbol).map(|entry| entry.1);
        theorems.iter().filter_map(number).find(|value| value.is_finite()).map(f64::sqrt)
    };
    let record = || lane.record();
    match name {
        "B" => root_in_theorem(Theorem::NOISE),
        "L_g" => root_in_theorem(Theorem::GROWTH),
        "beta" => Some(spec.method.momentum()),
        "batch" => Some(spec.method.batch() as f64),
        "alpha" => Some(lane.experiment.step_sizes().at(lane.trace.k[record()?])),
        "k" => Some(lane.trace.k[record()?] as f64),
        "cost" => Some(lane.trace.cost[record()?] as f64),
        "size" => Some(spec.step.size()),
        "passes" => Some(passes(lane, record()?)),
        "x1" => lane.trace.iterate(record()?).first().copied(),
        "x2" => lane.trace.iterate(record()?).get(1).copied(),
        "zeros" => Some(lane.trace.iterate(record()?).iter().filter(|entry| **entry == 0.0).count() as f64),
        "gap" | "F" | "distance" | "slope" if has_overflowed(lane) => Some(f64::INFINITY),
        "gap" => problem.optimum.value.and(Some(lane.trace.gap_at(record()?, &lane.experiment.problem))),
        "average_gap" => {
            Some(problem.gap(lane.trace.average_x.chunks_exact(problem.dimension()).nth(record()?)?))
        }
        "expected_gap" => lane.prediction.expectation.as_ref()?.gap.get(record()?).copied(),
        "test_loss" => problem.test_loss(lane.trace.iterate(record()?)),
        "population_gap" => Some(problem.population.as_ref()?.population_gap(lane.trace.iterate(record()?))),
        "norm" => Some(squared_norm(lane.trace.iterate(record()?)).sqrt()),
        "margin" if is_measurable(Quantity::Margin, problem) => {
            Some(problem.data()?.geometric_margin(lane.trace.iterate(record()?)))
        }
        "test_error" => problem.error_rate(problem.held_out.as_ref(), lane.trace.iterate(record()?)),
        "error_rate" => problem.error_rate(problem.points(), lane.trace.iterate(record()?)),
        "image_error" => Some(problem.scan()?.image_error(lane.trace.iterate(record()?))),
        "F" => Some(problem.value(lane.trace.iterate(record()?))),
        "slope" => Some(squared_norm(&problem.gradient_at(lane.trace.iterate(record()?))).sqrt()),
        "distance" => {
            let x = lane.trace.iterate(record()?);
            Some(squared_distance(x, &problem.minimiser_near(x)?).sqrt())
        }
        _ => None,
    }
}

pub fn value_in(scene: &Scene, expression: &Expression) -> Option<f64> {
    expression.value(&|name, lane| reading(scene, name, lane))
}

/// A value as a sentence quotes it: a count in full, and the rest to three figures.
pub fn quoted(value: f64) -> String {
    let is_count = value.fract() == 0.0 && (0.0..1e9).contains(&value);
    if is_count { grouped(value as u64) } else { short(value) }
}
