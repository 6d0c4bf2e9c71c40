//! Step sizes with a name: the slider's marks, and the limit that explains a divergence.

use super::momentum::edge;
use crate::method::{StepKind, definition};
use crate::problem::Problem;
use crate::scenario::{Loss, MethodSpec};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Landmark {
    pub name: &'static str,
    pub size: f64,
}

fn over(name: &'static str, numerator: f64, constant: Option<f64>) -> Option<Landmark> {
    Some(Landmark { name, size: numerator / constant? }).filter(|mark| mark.size.is_normal())
}

/// In increasing order.
pub fn landmarks(method: &MethodSpec, problem: &Problem) -> Vec<Landmark> {
    let mean = problem.constants.smoothness;
    let most = problem.constants.max_smoothness;
    let mut marks = vec![];
    match definition(method).step_kind {
        StepKind::Relaxation => {
            marks.push(Landmark { name: "1", size: 1.0 });
            marks.push(Landmark { name: "2", size: 2.0 });
        }
        StepKind::Distance | StepKind::Unused => {}
        StepKind::TimesGradient | StepKind::Typed => {
            let is_distinct = !matches!(method, MethodSpec::Gd { .. }) && most > mean.map(|mean| 1.5 * mean);
            if is_distinct {
                marks.extend(over("1/Lₘₐₓ", 1.0, most));
            }
            marks.extend(over("1/L", 1.0, mean));
            marks.extend(over("2/L", 2.0, mean));
        }
    }
    marks
}

/// The largest of the method's known limits that the step size `alpha` exceeds.
pub fn stability_limit(method: &MethodSpec, problem: &Problem, alpha: f64) -> Option<Landmark> {
    use MethodSpec::*;
    // L is the curvature far from x* only on a quadratic. Elsewhere a step well above 2/L may converge.
    if problem.outline.loss.is_some_and(|loss| loss != Loss::Squared) && *method != (Newton {}) {
        return penalty_limit(method, problem).filter(|limit| alpha > limit.size);
    }
    let mean = problem.constants.smoothness;
    let most = problem.constants.max_smoothness;
    let beta = method.momentum();
    let full = match method {
        Kaczmarz {} | Newton {} => over("", 2.0, Some(1.0)),
        Gd { nesterov: true, .. } | Sgd { nesterov: true, .. } if beta > 0.0 => {
            over("2(1+β)/((1+2β)L)", edge(beta, true), mean)
        }
        _ if beta > 0.0 => over("2(1+β)/L", edge(beta, false), mean),
        Gd { .. } | Sgd { .. } | Sag { .. } | Saga { .. } | Svrg { .. } => over("2/L", 2.0, mean),
        _ => None,
    };
    let is_sampled = matches!(method, Sgd { .. } | Sag { .. } | Saga { .. } | Svrg { .. });
    let sampled = if is_sampled { over("2/Lₘₐₓ", 2.0, most) } else { None };
    let is_exceeded = |limit: &Landmark| alpha > limit.size;
    full.filter(is_exceeded).or(sampled.filter(is_exceeded))
}

/// Far out, a loss of bounded slope counts for nothing, and each step multiplies x by 1 − αλ.
fn penalty_limit(method: &MethodSpec, problem: &Problem) -> Option<Landmark> {
    let is_plain =
        matches!(method, MethodSpec::Gd { .. } | MethodSpec::Sgd { .. }) && method.momentum() == 0.0;
    let has_bounded_slope =
        problem.outline.loss != Some(Loss::SquaredHinge) && problem.outline.offers.linear_model;
    over("2/λ", 2.0, Some(problem.outline.l2)).filter(|_| is_plain && has_bounded_slope)
}
