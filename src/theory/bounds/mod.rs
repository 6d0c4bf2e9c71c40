//! The theorems that apply to each method.

mod descent;
mod linear_rates;
mod scheduled;
mod stochastic;

use super::facts::Facts;
use super::{Case, Theorem};
use crate::scenario::{Lane, MethodSpec, StepRule};

type Statement = fn(&Facts) -> Theorem;

fn statements(lane: &Lane) -> &'static [Statement] {
    match lane.method {
        MethodSpec::Gd { .. } if matches!(lane.step, StepRule::Backtracking { .. }) => &[
            descent::gd_backtracking,
            descent::gd_convex,
            descent::gd_strongly_convex,
            descent::gd_stationary,
        ],
        MethodSpec::Gd { momentum, nesterov } if momentum > 0.0 || nesterov => {
            &[descent::nesterov, descent::gd_convex, descent::gd_strongly_convex, descent::gd_stationary]
        }
        MethodSpec::Gd { .. } => &[descent::gd_convex, descent::gd_strongly_convex, descent::gd_stationary],
        MethodSpec::Sgd { .. } => &[
            stochastic::sg_noise_ball,
            stochastic::sg_recursion,
            stochastic::sg_averaged,
            stochastic::prox_sg,
            stochastic::sg_convex,
            stochastic::sg_stationary,
        ],
        MethodSpec::Kaczmarz {} => &[linear_rates::kaczmarz],
        MethodSpec::Svrg { .. } => &[linear_rates::svrg],
        MethodSpec::Saga { .. } => &[linear_rates::saga, linear_rates::saga_convex],
        MethodSpec::Sag { .. } => &[linear_rates::sag],
        MethodSpec::RandomLineSearch {} => &[linear_rates::random_line_search],
        _ => &[],
    }
}

/// Every theorem on the lane's method, whether or not it holds.
pub fn theorems(case: Case) -> Vec<Theorem> {
    // Every theorem needs x* or μ, and neither is computed for a scan.
    if !case.problem.outline.offers.theory {
        return vec![];
    }
    let facts = Facts::new(case);
    let mut theorems = vec![];
    for statement in statements(case.lane) {
        let mut theorem = scheduled::adapted(statement(&facts), &facts);
        if let Some(lane) = &theorem.adopted {
            let is_usable = lane.step.size().is_normal() && lane.step.size() > 0.0;
            if !is_usable || !statement(&facts.of_lane(lane)).holds() {
                theorem.adopted = None;
            }
        }
        theorem.is_on_average |= case.start_spread > 0.0;
        theorem.ball = theorem.ball.filter(|&ball| ball > 0.0 && theorem.holds());
        theorems.push(theorem);
    }
    theorems
}
