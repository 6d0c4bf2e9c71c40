//! Step sizes that work, derived from a problem's constants.

use super::likeness;
use crate::base::number::rounded;
use crate::method::{StepKind, definition, horizon};
use crate::problem::{Problem, Scales};
use crate::scenario::{Lane, Loss, MethodSpec, Order, Scenario, StepRule};
use crate::theory::landmarks;

pub fn with_lanes_tuned(scenario: &Scenario, lanes: &[usize], problem: &Problem) -> Scenario {
    let mut result = scenario.clone();
    for (index, lane) in result.lanes.iter_mut().enumerate() {
        if lanes.contains(&index) {
            *lane = tuned(lane.clone(), scenario, problem);
        }
    }
    result
}

pub fn tuned(lane: Lane, scenario: &Scenario, problem: &Problem) -> Lane {
    let step = tuned_step(&Lane { method: likeness(&lane.method), ..lane.clone() }, scenario, problem);
    Lane { step, ..lane }
}

fn tuned_step(lane: &Lane, scenario: &Scenario, problem: &Problem) -> StepRule {
    let scales = problem.scales(&scenario.start);
    let usual = (definition(&lane.method).step_size)(scales);
    let is_sgd = matches!(lane.method, MethodSpec::Sgd { .. } | MethodSpec::ProximalPoint {});
    let has_bounded_slope =
        matches!(problem.outline.loss, Some(Loss::Logistic | Loss::Hinge | Loss::Softmax));
    // A rule that decays can afford to start boldly.
    let daring = if has_bounded_slope { 4.0 } else { 1.0 };
    let bold = if is_sgd { (daring / scales.max_curvature).min(1.0 / scales.curvature) } else { usual };
    let step = match (&lane.step, &lane.method) {
        (StepRule::Backtracking { .. }, _) => lane.step.with_size(16.0 * usual),
        (&StepRule::Power { exponent: 1.0, hold, cap, .. }, _) => {
            // α_k ≈ 1/(μk) in the end, unless the run would be over before that.
            let ideal = 1.0 / (bold * problem.constants.strong_convexity);
            let offset = ideal.min(horizon(scenario, lane) as f64 / 10.0).round().max(1.0);
            StepRule::Power { size: bold * offset, exponent: 1.0, hold, offset, cap }
        }
        (StepRule::Power { .. } | StepRule::Epochs { .. } | StepRule::Formula { .. }, _) => {
            lane.step.with_size(bold)
        }
        // In a fixed order, every entry of the table is up to n steps old. A scan has too few passes to outlast that.
        (_, MethodSpec::Sag { .. }) if lane.order == (Order::Cyclic {}) || problem.outline.is_scan() => {
            StepRule::constant(usual.min(daring.sqrt() / (problem.outline.rows as f64 * scales.curvature)))
        }
        // Neighbouring rays make nearly the same correction, and in a cycle these add up.
        (_, MethodSpec::Saga { .. } | MethodSpec::Svrg { .. })
            if lane.order == (Order::Cyclic {}) && problem.outline.is_scan() =>
        {
            StepRule::constant(usual / 6.0)
        }
        (_, MethodSpec::Sgd { momentum, .. }) => {
            StepRule::constant(usual * (1.0 - momentum).max(0.01).sqrt())
        }
        // These move about α a step, so a short run needs longer steps to arrive.
        (_, MethodSpec::Rmsprop { .. } | MethodSpec::Adam { .. }) => {
            StepRule::constant(usual * (150.0 / horizon(scenario, lane) as f64).clamp(1.0, 5.0))
        }
        _ => StepRule::constant(usual),
    };
    // A size with a name keeps all its digits, so that its theorem applies.
    let is_named = matches!(lane.method, MethodSpec::Gd { .. } | MethodSpec::Saga { .. })
        && step.constant_size().is_some();
    let size = if is_named { step.size() } else { rounded(step.size(), 2) };
    step.with_size(size.clamp(1e-300, 1e300))
}

/// The range of the step-size slider. It does not depend on the size or the start, so that it holds still.
pub fn slider_span(lane: &Lane, problem: &Problem) -> (f64, f64) {
    let lane = &Lane { method: likeness(&lane.method), ..lane.clone() };
    if definition(&lane.method).step_kind == StepKind::Relaxation {
        return (0.02, 4.0);
    }
    let scales: Scales = problem.scales(&problem.spec.default_start(1));
    let usual = (definition(&lane.method).step_size)(scales);
    let top = landmarks(&lane.method, problem).last().map_or(4.0 * usual, |mark| mark.size);
    let has_bounded_slope =
        problem.outline.loss.is_some_and(|loss| loss != Loss::Squared && loss != Loss::SquaredHinge);
    let is_forgiving = has_bounded_slope
        || lane.method == (MethodSpec::ProximalPoint {})
        || lane.method.code().is_some()
        || !matches!(lane.step, StepRule::Constant { .. } | StepRule::Formula { .. });
    let (low, high) =
        (usual / 50.0, top * if is_forgiving { 100.0 } else { 5.0 } * lane.step.size_per_first_step());
    (rounded(low.clamp(1e-290, 1e280), 1), rounded(high.clamp(1e-280, 1e290), 1))
}
