//! What a lane will cost in evaluations, multiplications and memory, without running it.

use super::typed::REMEMBERED;
use super::{Work, definition};
use crate::problem::Problem;
use crate::scenario::{Form, Lane, Order, Outline, Scenario, StepRule, limits};

pub(super) fn one_batch(lane: &Lane, _: &Outline) -> f64 {
    lane.method.batch() as f64
}

/// Of a method that takes gradients and then moves x once.
pub(super) fn gradient_work(_: &Lane, problem: &Outline) -> Work {
    Work { for_each_evaluation: problem.row_work() as f64 + 20.0, besides: problem.dimension() as f64 }
}

pub fn evaluations_per_step(lane: &Lane, problem: &Outline) -> f64 {
    (definition(&lane.method).evaluations)(lane, problem)
}

/// The steps that a lane may take: up to the `limit`, and no more than are sure to use up the `budget`.
pub fn steps_within(limit: Option<u64>, budget: Option<u64>, lane: &Lane, outline: &Outline) -> u64 {
    let Some(budget) = budget else { return limit.unwrap_or(0) };
    let least = if lane.searches() { 2.0 * outline.rows as f64 } else { evaluations_per_step(lane, outline) };
    // Typed code may never spend anything.
    let usual = if least > 0.0 { limits::STEPS } else { budget };
    limit.unwrap_or(usual).min((budget as f64 / least).ceil() as u64)
}

pub fn steps_allowed(scenario: &Scenario, lane: &Lane) -> u64 {
    steps_within(scenario.step_limit, scenario.budget(), lane, &scenario.problem.outline())
}

/// What a schedule knows as T: the scenario's steps, or without those the lane's own.
pub fn horizon(scenario: &Scenario, lane: &Lane) -> u64 {
    scenario.step_limit.unwrap_or_else(|| steps_allowed(scenario, lane))
}

/// Multiplications in a typical step, roughly.
pub fn step_work(lane: &Lane, problem: &Outline) -> f64 {
    let Work { for_each_evaluation, besides } = (definition(&lane.method).work)(lane, problem);
    let factor = match &lane.step {
        StepRule::Formula { factor, .. } => factor.factor().map_or(0, |factor| factor.work),
        _ => 0,
    };
    evaluations_per_step(lane, problem) * (for_each_evaluation + 4.0) + besides + factor as f64
}

/// The same on a solved problem. The outline does not say how long a function takes to evaluate.
pub fn step_work_on(lane: &Lane, problem: &Problem) -> usize {
    step_work(lane, &problem.outline) as usize
        + if problem.sum().is_some() { 0 } else { problem.gradient_work() }
}

/// Numbers that one run holds.
pub fn state_size(lane: &Lane, problem: &Outline) -> f64 {
    let table = if definition(&lane.method).has_table {
        problem.rows.saturating_mul(problem.dimension() + 1)
    } else {
        0
    };
    let permutation =
        if matches!(lane.order, Order::ShuffleOnce {} | Order::Reshuffle {}) { problem.rows / 2 } else { 0 };
    // What typed variables hold is counted as they grow. This is the size of their empty shells.
    let program = lane.method.code().and_then(|code| code.program().ok());
    let variables = program.map_or(0, |program| 8 * program.scope.names.len() + 130);
    let draws =
        if program.is_some() && problem.form == Form::Pairs { REMEMBERED * (problem.width + 2) } else { 0 };
    (table + permutation + variables + draws + 6 * problem.dimension() + 60) as f64
}
