//! What a lane will cost in evaluations, multiplications and memory, without running it.

use super::{Work, definition};
use crate::problem::Problem;
use crate::scenario::{Lane, Order, Outline, Scenario, StepRule};

pub(super) fn one_batch(lane: &Lane, _: &Outline) -> f64 {
    lane.method.batch() as f64
}

/// Of a method that takes gradients and then moves x once.
pub(super) fn gradient_work(_: &Lane, problem: &Outline) -> Work {
    Work { for_each_evaluation: problem.row_work() as f64 + 20.0, besides: problem.dimension() as f64 }
}

fn evaluations_per_step(lane: &Lane, problem: &Outline) -> f64 {
    (definition(&lane.method).evaluations)(lane, problem)
}

/// The steps that a lane may take: the scenario's, or fewer if they are sure to use up its budget.
pub fn steps_allowed(scenario: &Scenario, lane: &Lane) -> u64 {
    let Some(budget) = scenario.budget() else { return scenario.steps };
    let outline = scenario.problem.outline();
    let least =
        if lane.searches() { 2.0 * outline.rows as f64 } else { evaluations_per_step(lane, &outline) };
    scenario.steps.min((budget as f64 / least).ceil() as u64)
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
    (table + permutation + variables + 6 * problem.dimension() + 60) as f64
}
