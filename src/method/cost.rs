//! What a lane will cost in evaluations, multiplications and memory, without running it.

use crate::code::Habits;
use crate::problem::Problem;
use crate::scenario::{Lane, MethodSpec, Order, Outline, Scenario, StepRule};

/// Component evaluations in a typical step.
fn evaluations_per_step(lane: &Lane, problem: &Outline) -> f64 {
    let rows = problem.rows as f64;
    match (&lane.method, &lane.step, &lane.order) {
        (MethodSpec::Code(code), ..) => sure_evaluations(code.habits(), problem),
        (MethodSpec::Gd { .. }, StepRule::Backtracking { .. }, _) => 6.0 * rows,
        (MethodSpec::RandomLineSearch {}, ..) => 10.0 * rows,
        (MethodSpec::Gd { .. } | MethodSpec::Newton {}, ..) | (_, _, Order::Greedy {}) => rows,
        (MethodSpec::Svrg { inner, .. }, ..) => 2.0 + rows / *inner as f64,
        (method, ..) => method.batch() as f64,
    }
}

/// The least that a step of typed code can cost. A column of A costs n/d.
fn sure_evaluations(habits: Habits, problem: &Outline) -> f64 {
    let rows = problem.rows as f64;
    let reading = if habits.reads_data { (rows / problem.width as f64).min(1.0) } else { 0.0 };
    habits.evaluations as f64 + habits.passes as f64 * rows + reading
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
    let dimension = problem.dimension() as f64;
    let row = problem.row_work() as f64;
    let (per_evaluation, solve) = match lane.method {
        // Softmax with no penalty always has a singular Hessian, which takes an SVD.
        MethodSpec::Newton {} => {
            let is_singular = problem.outputs > 1 && problem.l2 == 0.0;
            (dimension * dimension / 2.0, if is_singular { 30.0 } else { 1.0 } * dimension.powi(3) + 500.0)
        }
        MethodSpec::Kaczmarz {} => (row, 0.0),
        MethodSpec::Code(ref code) => {
            (row + 20.0, (code.habits().operations as f64 + 1.0) * (dimension + 5.0))
        }
        _ => (row + 20.0, dimension),
    };
    let factor = match &lane.step {
        StepRule::Formula { factor, .. } => factor.factor().map_or(0, |factor| factor.work),
        _ => 0,
    };
    evaluations_per_step(lane, problem) * (per_evaluation + 4.0) + solve + factor as f64
}

/// The same on a solved problem. The outline does not say how long a function takes to evaluate.
pub fn step_work_on(lane: &Lane, problem: &Problem) -> usize {
    step_work(lane, &problem.outline) as usize
        + if problem.sum().is_some() { 0 } else { problem.gradient_work() }
}

/// Numbers that one run holds.
pub fn state_size(lane: &Lane, problem: &Outline) -> f64 {
    let table = if matches!(lane.method, MethodSpec::Sag { .. } | MethodSpec::Saga { .. }) {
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
